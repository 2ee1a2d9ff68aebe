"""Following a figure down to the rows of the original file."""

import math
from typing import Any
from uuid import UUID

import numpy as np

from api.core.errors import fault
from api.core.operations import Call, found, nth
from api.core.routes import Routes
from api.resources.runs import finished
from api.resources.trace_shown import (
    Annex,
    Excerpt,
    TraceNode,
    TraceRow,
    TraceStep,
    WhichLines,
    WhichNodes,
    WhichRow,
    WhichRows,
)
from calculations.presentation import RunView, headings_of
from calculations.trace import typeset
from calculations.trace.reading import lines_behind, uses
from methodologies.core.expression import Quantity
from readers.excerpt import excerpt

at = Routes("Trace")
MOST_LINES = 200


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic | np.ndarray) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _node(quantity: Quantity, place: int, row: int | None = None) -> dict[str, Any]:
    table = quantity.table
    names = ("symbol", "title", "scope", "kind", "number", "unit")
    return {name: getattr(quantity, name) for name in names} | {
        "place": place,
        "value": _plain(quantity.at(row)) if table is None or row is not None else None,
        "length": None if table is None else len(table),
        "row": row,
    }


@at("runs/<uuid:pk>/trace/", "api-trace").get(lists=TraceNode, query=WhichNodes)
def list_trace(call: Call, pk: UUID) -> list[dict[str, Any]]:
    """Every quantity of a run, operands first."""
    quantities, wanted = finished(call, pk).traced.quantities, call.query.items()
    return [
        _node(quantity, place)
        for place, quantity in enumerate(quantities)
        if all(getattr(quantity, name) == value for name, value in wanted)
    ]


@at("runs/<uuid:pk>/trace/<int:place>/", "api-trace-step").get(gives=TraceStep, query=WhichRow)
def get_trace_step(call: Call, pk: UUID, place: int) -> dict[str, Any]:
    """One quantity, or one row of it, with what it came from."""
    run = finished(call, pk)
    view, result, row = RunView(run), run.traced, call.query.get("row")
    quantity = nth(result.quantities, place)
    if row is not None and (quantity.table is None or row >= len(quantity.table)):
        raise fault(("row",), "This quantity has no such row.")
    places = {known: number for number, known in enumerate(result.quantities)}
    paths = [file["entry"]["path"] for file in run.files]
    is_equation = quantity.definition is not None
    forms = (
        (typeset.in_symbols(quantity), typeset.with_values(quantity, row)) if is_equation else ()
    )
    return _node(quantity, place, row) | {
        "label": quantity.table.label(row) if quantity.table and row is not None else "",
        "remark": "" if row is None else quantity.remarks.get(row, ""),
        "source": quantity.source,
        "formula": view.formula_of(quantity),
        "in_file": view.in_file(quantity, row),
        "cited": result.source_of(quantity) if quantity.kind == "setting" else "",
        "equations": [mathml for mathml in forms if mathml],
        "operands": [
            _node(use.quantity, places[use.quantity], use.row)
            | {"rows": None if use.rows is None else [use.rows.start, use.rows.stop]}
            | {"source": use.quantity.source}
            for use in uses(quantity, row)
        ],
        "lines": [
            vars(lines) | {"file_number": paths.index(lines.file)}
            for lines in lines_behind(quantity, row)
        ],
        "rules": [rule for rule in result.rules if rule.code in quantity.rules],
    }


@at("runs/<uuid:pk>/tables/", "api-run-tables").get(lists=Annex)
def list_tables(call: Call, pk: UUID) -> list[dict[str, Any]]:
    """The methodology's own tables beside a result, such as one of campaigns."""
    result = finished(call, pk).traced
    places = {known: number for number, known in enumerate(result.quantities)}

    def cell(entry: str | Quantity) -> dict[str, Any]:
        if isinstance(entry, str):
            return {"value": entry, "unit": "", "place": None}
        return _node(entry, places[entry])

    return [
        vars(annex) | {"rows": [[cell(entry) for entry in row] for row in annex.rows]}
        for annex in result.annexes
    ]


class _Rows:
    """Only one page of a long column is ever described."""

    def __init__(self, view: RunView, quantity: Quantity, wanted: str | None) -> None:
        self.view, self.quantity, self.table = view, quantity, found(quantity.table)
        status = view.result.calendar.status if view.result.calendar else None
        self.codes = np.full(len(self.table), "")
        if status is not None and status.table is self.table:
            self.codes = status.value
        self.rows = np.flatnonzero(self.codes == wanted) if wanted else np.arange(len(self.table))

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, page: slice) -> list[dict[str, Any]]:
        return [
            {
                "row": row,
                "label": self.table.label(row),
                "value": _plain(self.quantity.at(row)),
                "in_file": self.view.in_file(self.quantity, row),
                "status": self.codes[row],
                "remark": self.quantity.remarks.get(row, ""),
            }
            for row in self.rows[page].tolist()
        ]


@at("runs/<uuid:pk>/trace/<int:place>/rows/", "api-trace-rows").get(lists=TraceRow, query=WhichRows)
def list_trace_rows(call: Call, pk: UUID, place: int) -> _Rows:
    """The rows of a column."""
    view = RunView(finished(call, pk))
    return _Rows(view, nth(view.result.quantities, place), call.query.get("status"))


@at("runs/<uuid:pk>/files/<int:number>/rows/", "api-run-file-rows").get(
    gives=Excerpt, query=WhichLines
)
def get_source_rows(call: Call, pk: UUID, number: int) -> dict[str, Any]:
    """Lines of one of a run's files, as the plant wrote them. Up to 200 at a time."""
    run = finished(call, pk)
    source, first, last = nth(run.sources, number), call.query["first"], call.query["last"]
    if last < first:
        raise fault(("last",), "This is before the first line.")
    rows = excerpt(source, first, last, limit=MOST_LINES + 1)
    return {
        "headings": headings_of(run, source),
        "lines": [{"line": line, "cells": cells} for line, cells in rows[:MOST_LINES]],
        "next": rows[-1][0] if len(rows) > MOST_LINES else None,
    }
