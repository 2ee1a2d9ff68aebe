"""Rows without a time stamp, or with the wrong number of cells. None is dropped unexplained."""

import re
from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pyarrow.compute as pc

from methodologies.core.units import is_unit
from readers import words
from readers.cells.causes import why_no_date
from readers.cells.conventions import Conventions
from readers.cells.numerals import BLANK, Numbers, is_number
from readers.cells.shapes import shape_of
from readers.errors import quoted
from readers.formats.block import Block, Row
from readers.rows.faults import ENOUGH, Faults
from readers.rows.observations import Observations
from readers.rows.subtotals import Totals
from readers.structure.binding import try_convert
from readers.structure.columns import holds_remarks
from readers.structure.header import bare_unit
from readers.structure.marks import may_be_a_flag
from readers.structure.plan import Plan
from readers.words import fold, says

# A whole row in one cell, as it comes with another separator or a stray quotation mark.
_UNSPLIT_ROW = re.compile(r"\W*\d{1,4}[-/. ]\w{1,9}[^,;\t|]*[,;\t|]\W*\d")
_RARE = 0.2  # more ragged rows than this share are the exporter's habit


def account_for_undated(
    plan: Plan,
    block: Block,
    dated: np.ndarray,
    numbers: Mapping[int, Numbers],
    conventions: Conventions,
    found: Observations,
    *,
    local: np.ndarray | None = None,
    kept: np.ndarray | bool = True,
) -> None:
    """With the ``local`` times, subtotals are told. Rows that are not ``kept`` are left alone."""
    has_number = np.any([np.isfinite(n.values) for n in numbers.values()], axis=0)
    has_digits = has_number | np.any([n.unreadable for n in numbers.values()], axis=0)
    blank = np.all([n.values == BLANK for n in numbers.values()], axis=0) & ~dated & kept
    for column in plan.layout.stamp_columns:
        if column in block.text:
            lengths = pc.binary_length(pc.utf8_trim_whitespace(block.text[column]))
            blank &= lengths.to_numpy() == 0
    found.skipped["blank"] += int(blank.sum())
    inside = np.flatnonzero(dated)
    kinds, labelled = defaultdict(list), defaultdict(list)
    totals = None if local is None else Totals(local, inside, numbers, found.totals)
    for place in np.flatnonzero(~dated & ~blank & kept).tolist():
        is_inside = bool(len(inside)) and inside[0] < place < inside[-1]
        has_value = has_digits[place] if is_inside else has_number[place]
        row = block.row(place)
        kind = _kind(plan, row, bool(has_value), is_inside)
        label = _label(plan, row) if kind in ("note", "undated") and has_number[place] else None
        if totals and label is not None and totals.includes(place, label, row.line):
            kind = "total"
        elif totals and label and kind == "undated" and totals.may_include(label):
            labelled[label].append(place)
            continue
        elif totals and kind == "note" and _begins_a_line(row, totals.local, inside, place):
            kind = "other table"
        kinds[kind].append(place)
        if kind == "note" and has_number[place]:
            found.remarks.setdefault("undated_numbers", int(block.lines[place]))
        if len(kinds["undated"]) >= ENOUGH:
            break
    _report_undated(plan, block, kinds.pop("undated", []), conventions, found.faults)
    for label, places in labelled.items():
        faults = found.labelled.setdefault(label, Faults(plan.source.name))
        _report_undated(plan, block, places, conventions, faults)
    found.faults.add(
        "",
        "Other headings, units or lines begin",
        "Put each table in a file of its own.",
        block.lines,
        np.array(kinds.pop("other table", []), int),
        lambda place: quoted(", ".join(block.row(place).cells)),
    )
    found.skipped.update({kind: len(places) for kind, places in kinds.items()})


def _report_undated(
    plan: Plan, block: Block, places: list[int], conventions: Conventions, faults: Faults
) -> None:
    if not places:
        return
    order = {True: ", day first", False: ", month first", None: ""}[conventions.day_first]
    order = ", year first" if conventions.year_first else order
    reason = why_no_date(_stamp(plan, block.row(places[0])), plan.zone, conventions.day_first)
    faults.add(
        plan.layout.stamp_heading,
        "The date or time cannot be read",
        f"{reason} Write it like the others{order}, or as 2013-03-31 14:00.".lstrip(),
        block.lines,
        np.array(places, int),
        lambda place: quoted(_stamp(plan, block.row(place))),
    )


def _label(plan: Plan, row: Row) -> str | None:
    """The shape of the words in front of a row's numbers. None for a garbled stamp or an error."""
    layout = plan.layout
    front = dict.fromkeys((*layout.stamp_columns, *range(min(layout.values))))
    text = fold(" ".join(row.cell(c) for c in front if c != layout.tag and c not in layout.where))
    is_worded = re.search(r"[a-z]{2}|[^\W\da-z_]", text) and not re.search(r"#|\d:\d\d", text)
    return shape_of(text) if is_worded or not text else None


def _stamp(plan: Plan, row: Row) -> str:
    return " ".join(map(row.cell, plan.layout.stamp_columns)).strip()


def _kind(plan: Plan, row: Row, has_number: bool, is_inside: bool) -> str:
    layout, stamp = plan.layout, _stamp(plan, row)
    columns = (*layout.stamp_columns, *plan.values)
    for heading_row in layout.header.rows:
        if all(fold(row.cell(c)) == fold(heading_row.cell(c)) for c in columns):
            return "header"
    if _starts_another_table(plan, row):
        return "other table"
    numbering = [cell.strip(" ()") for cell in row.cells if cell.strip()]
    if not is_inside and numbering == [str(n) for n in range(1, max(2, len(numbering)) + 1)]:
        return "header"
    labels = (*layout.stamp_columns, *range(min(plan.values)))
    if any(says(words.TOTAL, row.cell(column)) for column in labels if column != layout.tag):
        return "total"
    if not has_number:
        return "undated" if _UNSPLIT_ROW.match(row.cell(0)[:200]) else "note"
    is_label = not any(map(str.isdigit, stamp))
    return "note" if is_label and not is_inside else "undated"


def _begins_a_line(row: Row, local: np.ndarray, dated: np.ndarray, place: int) -> bool:
    """A caption such as "Line B", after which the times start again."""
    name = words.plain(" ".join(row.cells)).rpartition(" ")[0]
    if not says(words.LINE, name) or not 1 < (above := int(dated.searchsorted(place))) < len(dated):
        return False
    first, last, following = local[dated[[0, above - 1, above]]]
    return bool(following < last if first < last else following > last)


def _starts_another_table(plan: Plan, row: Row) -> bool:
    header = plan.layout.header
    names = {fold(header.main.cell(c)) for c in (*plan.layout.stamp_columns, *plan.values)} - {""}
    if names & set(map(fold, row.cells)) and not any(map(is_number, row.cells)):
        return sum(bool(cell.strip()) for cell in row.cells) > len(plan.values) / 2 + 0.5
    for column, binding in plan.bindings.items():
        unit = bare_unit(row.cell(column))
        if unit and not is_number(unit) and is_unit(unit):
            change = try_convert(unit, binding.parameter)
            if change not in (None, binding.change) and unit != header.headings[column].unit:
                return True
    return False


def check_ragged(
    plan: Plan, block: Block, dated: np.ndarray, numbers: Mapping[int, Numbers], found: Observations
) -> None:
    """A lost or stray separator moves values into other columns, where they stand out."""
    assert block.widths is not None
    width = plan.layout.width
    ragged = dated & (block.widths != width)
    suspect, flagged = np.zeros((2, len(ragged)), bool)
    headed = plan.layout.header.width
    for place in np.flatnonzero(ragged & (block.widths > headed)).tolist():
        row = block.row(place)
        suspect[place] = any(map(is_number, row.cells[headed:]))
        # After a remark it is the rest of that remark.
        is_apart = headed - 1 in plan.values or " " not in row.cell(headed - 1)
        flagged[place] = is_apart and not suspect[place] and may_be_a_flag(row.cell(headed))
    found.faults.add(
        "",
        "What may be a flag stands beyond the headings",
        "Give its column a heading.",
        block.lines,
        np.flatnonzero(flagged),
        lambda place: quoted(block.row(place).cell(headed)),
    )
    if 0 < ragged.sum() <= max(1, _RARE * dated.sum()):
        found.remarks["ragged_rows"] = int(block.lines[np.argmax(ragged)])
        for column in numbers.values() if plan.layout.tag is None else ():
            values = column.values
            usual = values[dated & ~ragged & (values > 0) & np.isfinite(values)]
            if len(usual):
                low, high = np.percentile(usual, (10, 90))
                suspect |= ragged & (values > 0) & ((values < low / 1.5) | (values > high * 1.5))
        if plan.layout.tag is not None:
            headings = plan.layout.header.headings
            needed = (c for c in plan.request().columns if not holds_remarks(headings[c]))
            suspect |= ragged & (block.widths <= max(needed))
    widths = block.widths
    found.faults.add(
        "",
        f"Rows have {width} cells, but values seem to be out of place",
        "Look for a lost or stray separator, or a line that was cut short.",
        block.lines,
        np.flatnonzero(suspect),
        lambda place: f"{widths[place]} cells",
    )
