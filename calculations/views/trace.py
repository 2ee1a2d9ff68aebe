"""The trace: one page per quantity, and per row of a column."""

import uuid
from typing import Any

import numpy as np
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString

from accounts.requests import SignedIn
from calculations.presentation import RunView, headings_of
from calculations.selectors import finished_run, page_context
from calculations.trace import typeset
from calculations.trace.reading import lines_behind, uses
from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity, Table, walk
from pages.requests import whole_number
from readers.excerpt import excerpt

ROWS_PER_PAGE = 48
KINDS = {
    "equation": "Calculated",
    "setting": "Fixed parameter",
    "constant": "Constant",
    "reading": "Reading",
    "screening": "Screening decision",
}


def step(request: SignedIn, pk: uuid.UUID, place: int) -> HttpResponse:
    run = finished_run(request.user, pk)
    view = RunView(run)
    result = view.result
    if place >= len(result.quantities):
        raise Http404
    quantity = result.quantities[place]
    table = quantity.table
    row = None if table is None else whole_number(request, "row", len(table))
    paths = [file["entry"]["path"] for file in run.files]
    context: dict[str, Any] = {
        "this": view.link(quantity, row),
        "quantity": quantity,
        "kind": _kind(view, quantity),
        "formula": view.formula_of(quantity),
        "name": view.formula_names.get(quantity) or _own_name(view, quantity),
        "in_file": view.in_file(quantity, row),
        "cited": result.source_of(quantity) if quantity.kind == "setting" else "",
        "operands": [
            (
                view.link(use.quantity, use.row, use.rows),
                _rows_in_words(use.quantity.table, use.rows) if use.row is None else "",
                _kind(view, use.quantity),
                view.formula_names.get(use.quantity) or _own_name(view, use.quantity),
                view.in_file(use.quantity, use.row),
            )
            for use in uses(quantity, row)
        ],
        "lines": [(lines, paths.index(lines.file)) for lines in lines_behind(quantity, row)],
        "rules": [rule for rule in result.rules if rule.code in quantity.rules],
        "equations": _equations(quantity, row),
    }
    if table is not None and row is None:
        context |= _column(request, view, quantity, table)
    elif table is not None and row is not None:
        context |= _one_row(view, quantity, table, row)
    return render(request, "calculations/trace.html", page_context(run) | context)


def _own_name(view: RunView, quantity: Quantity) -> str:
    """What the project's formulas call one of its meters or constants."""
    if quantity.kind == "setting":
        table, _, name = quantity.source.partition(".")
        return name if table == "constants" else ""
    is_meter = quantity.kind == "reading" and quantity.source in view.metering.meters
    return quantity.source if is_meter else ""


def _kind(view: RunView, quantity: Quantity) -> str:
    if view.formula_of(quantity):
        return "The project’s formula"
    if not _own_name(view, quantity):
        return KINDS[quantity.kind]
    if quantity.kind == "setting":
        return "The project’s constant"
    return "Laboratory value" if view.holds(quantity) else "Meter"


def _equations(quantity: Quantity, row: int | None) -> list[SafeString]:
    """The browser sets the MathML, in which `typeset` has escaped all text."""
    if quantity.definition is None:
        return []
    forms = filter(None, (typeset.in_symbols(quantity), typeset.with_values(quantity, row)))
    return [SafeString(mathml) for mathml in forms]


def _rows_in_words(table: Table | None, rows: range | None) -> str:
    if table is None:
        return ""
    rows = range(len(table)) if rows is None else rows
    return (
        f"{len(rows):,} rows, {table.label(rows[0])} to {table.label(rows[-1])}"
        if rows
        else "No rows"
    )


def _status_of(view: RunView, quantity: Quantity, table: Table) -> tuple[Quantity | None, int]:
    """The statuses that a column goes with, and the offset from its rows to theirs.

    A year to date on a table of its own has its own statuses, or shares another table's.
    """
    if (calendar := view.result.calendar) is None:
        return None, 0
    if calendar.status.table is table and quantity.symbol != calendar.status.symbol:
        return calendar.status, 0
    for status in reversed(walk([quantity])):
        if status.symbol == calendar.status.symbol and status.table is not None:
            return status, table.offset_in(status.table)
    return None, 0


def _column(request: SignedIn, view: RunView, quantity: Quantity, table: Table) -> dict[str, Any]:
    first = whole_number(request, "from", len(table)) or 0
    rows = np.arange(first, whole_number(request, "to", len(table) + 1) or len(table))
    (status, offset), wanted = _status_of(view, quantity, table), request.GET.get("status")
    if status is not None and wanted:
        rows = rows[status.value[rows + offset] == wanted]
    page = Paginator(rows.tolist(), ROWS_PER_PAGE).get_page(request.GET.get("page"))
    titles = {code: title for code, title, _, _ in view.legend}
    return {
        "page": page,
        "rows": [
            (
                table.label(row),
                view.link(quantity, row),
                view.status_title(status.value[row + offset]) if status is not None else "",
                quantity.remarks.get(row, ""),
                view.in_file(quantity, row),
            )
            for row in page
        ],
        "statuses": titles if status is not None else {},
        "wanted": wanted,
        "is_converted": bool(view.file_units(quantity)),
        "is_status": quantity is status,
    }


def _one_row(view: RunView, quantity: Quantity, table: Table, row: int) -> dict[str, Any]:
    status, offset = _status_of(view, quantity, table)
    at, its_table = row + offset, table if status is None else status.table
    beside = [q for q in view.result.quantities if q.table is its_table and q.kind == "reading"]
    return {
        "label": table.label(row),
        "remark": "" if quantity is status else quantity.remarks.get(row, ""),
        "status": view.link(status, at) if status is not None else None,
        "status_title": view.status_title(status.value[at]) if status is not None else "",
        "why": status.remarks.get(at, "") if status is not None else "",
        "remarked": [
            (view.link(q, at), q.remarks[at])
            for q in beside
            if at in q.remarks and q is not quantity
        ],
        "results": [
            view.link(series, row)
            for chart in view.result.charts
            for series in chart.series
            if quantity is status and series.table is table and series.kind == "equation"
        ],
        "whole": view.link(quantity),
        "previous": view.link(quantity, row - 1) if row else None,
        "following": view.link(quantity, row + 1) if row + 1 < len(table) else None,
    }


def original_rows(request: SignedIn, pk: uuid.UUID, number: int) -> HttpResponse:
    run = finished_run(request.user, pk)
    first, last = (whole_number(request, name, 2**31) for name in ("first", "last"))
    if number >= len(run.files) or not first or not last or last < first:
        raise Http404
    source = run.sources[number]
    try:
        rows, headings = excerpt(source, first, last, limit=ROWS_PER_PAGE), headings_of(run, source)
    except Refusal as refusal:  # an earlier release took the file
        messages.warning(request, f"Download the file to see its rows. {refusal}")
        rows, headings = [], ()
    context = {
        "file": run.files[number],
        "number": number,
        "first": first,
        "last": last,
        "headings": headings,
        "rows": rows,
        "next": rows[-1][0] + 1 if rows and rows[-1][0] < last else None,
    }
    return render(request, "calculations/original_rows.html", page_context(run) | context)
