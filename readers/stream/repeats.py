"""What to ask when one time has several different readings."""

from collections import defaultdict

import numpy as np

from methodologies.core.errors import Refusal
from readers import words
from readers.cells.numerals import is_number
from readers.clock import DAY, HOUR, to_local
from readers.errors import Ambiguous, quoted
from readers.formats.block import Row
from readers.rows.selection import which_rows
from readers.stream.series import Series
from readers.structure.marks import names_lines, normal
from readers.structure.plan import Plan

_MOST_LINES = 20  # a column with more different cells numbers the rows, and names no line


def ask_about_lines(plan: Plan, first_line: int, second_line: int) -> None:
    """Two rows with one time may differ in a column that names their line."""
    layout = plan.layout
    pair = [_row(plan, line) for line in (first_line, second_line)]
    used = {*plan.request().columns} - {c for own in layout.watched.values() for c in own}
    used |= {*layout.other_times, *layout.where, *layout.marks}
    for column, heading in enumerate(layout.header.headings):
        cells = [row.cell(column) for row in (*pair, *layout.sample)]
        if column in used or not all(cells) or normal(cells[0]) == normal(cells[1]):
            continue
        if words.mentions(words.NO_FLAG, heading.name) or words.mentions(words.FLAG, heading.name):
            continue
        is_label = all((cell.isdigit() and len(cell) < 3) or not is_number(cell) for cell in cells)
        is_few = len(set(cells)) <= min(_MOST_LINES, max(2, len(layout.sample) / 2))
        # Numbers among bare dates are more likely some hours of the day.
        is_few = is_few and (layout.clock is not None or len(set(filter(str.isdigit, cells))) < 5)
        if names_lines(heading, cells) or (is_label and is_few and _parts_the_rows(plan, column)):
            raise which_rows(plan, column, cells)


def _row(plan: Plan, line: int) -> Row:
    rows = (row for chunk in plan.table.grid.chunks(line, small=True) for row in chunk.rows())
    return next(rows)


def _parts_the_rows(plan: Plan, column: int) -> bool:
    """Whether hardly any time occurs twice for one of its names."""
    layout, seen = plan.layout, defaultdict(set)
    keys = (*layout.stamp_columns, *(() if layout.tag is None else (layout.tag,)))
    for row in layout.sample:
        seen[row.cell(column)].add(tuple(map(row.cell, keys)))
    return sum(map(len, seen.values())) >= 0.9 * len(layout.sample)


def which_value(
    plan: Plan, heading: str, example: str, *, is_amount: bool, is_timed: bool
) -> Ambiguous:
    cause = (
        "The stamps may have lost their seconds. If the file holds two exports, correct it instead."
        if is_timed
        else "The dates have no time of day. If a column holds it, give that the heading Time "
        "instead."
    )
    choices = [("mean", "each is a reading of the same thing: take their mean")]
    if is_amount or any(binding.scale.additive for binding in plan.bindings.values()):
        choices += [("sum", "each amount is a part: add them up, and take the mean of the rest")]
    return Ambiguous(
        f"{plan.source.name}, column {quoted(heading)}: A time has two different values, and most "
        f"times have several, first in {example}. {cause} How are they to be read?",
        "repeated_stamps",
        choices,
    )


def refuse_twelve_hours(plan: Plan, series: Series) -> None:
    """Day and night would be merged."""
    hours = np.unique(to_local(plan.zone, series.times) % DAY // HOUR)
    if hours.tolist() == list(range(1, 13)):
        raise Refusal(
            f"{plan.source.name}, column {quoted(plan.layout.stamp_heading)}: A time has two "
            "different values, and the hours run from 1 to 12 with no AM or PM. Export the times "
            "with those, or from 0 to 23."
        )
