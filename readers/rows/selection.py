"""Which rows of a table are to be read: those of one line (``where``), without dated totals."""

from collections.abc import Iterable

import numpy as np

from readers.cells.numerals import Numbers
from readers.cells.shapes import distinct
from readers.errors import Ambiguous, listed, quoted
from readers.formats.block import Block
from readers.options import ANY
from readers.rows.observations import Observations
from readers.structure.marks import line_name
from readers.structure.plan import Plan
from readers.words import is_total

_MOST_CHOICES = 50


def selected(
    plan: Plan, block: Block, dated: np.ndarray, numbers: Iterable[Numbers], found: Observations
) -> np.ndarray:
    """False for each row of another line, or that is called a total. A title names no line."""
    kept = np.ones(len(block.lines), bool)
    for column, wanted in plan.layout.where.items():
        for cell, rows in distinct(block.text[column]) if wanted != ANY else ():
            if line_name(cell) == line_name(wanted):
                continue
            if cell.strip():
                kept[rows] = False
                if dated[rows].any() and len(found.other_lines) < _MOST_CHOICES:
                    found.other_lines.setdefault((column, cell.strip()), int(block.lines[rows[0]]))
                continue
            filled = np.any([np.isfinite(each.values[rows]) for each in numbers], axis=0)
            kept[rows[dated[rows] & filled]] = False
            found.faults.add(
                plan.layout.label(column),
                "It is not said where a reading belongs",
                "Fill this column in every row.",
                block.lines,
                rows[dated[rows] & filled],
                lambda _: "empty",
            )
    found.skipped["other line"] += int((~kept).sum())
    for column in plan.layout.captions:
        for rows in (rows for cell, rows in distinct(block.text[column]) if is_total(cell)):
            found.skipped["total"] += int(kept[rows].sum())
            kept[rows] = False
    return kept


def which_rows(plan: Plan, column: int, cells: Iterable[str], problem: str = "") -> Ambiguous:
    names, heading = list(dict.fromkeys(cells))[:_MOST_CHOICES], plan.layout.name_of(column)
    header = plan.layout.header
    given = {k: v for k, v in plan.source.options.where.items() if header.column_of(k) != column}
    problem = problem or "The table seems to hold the readings of several lines or plants"
    return Ambiguous(
        f"{plan.source.name}, column {quoted(heading)}: {problem}: {listed(map(quoted, names))}. "
        "Which rows are this project's?",
        "where",
        (
            *((given | {heading: name}, f"those with {quoted(name)}") for name in names),
            (given | {heading: ANY}, "all of them: they are readings of one line"),
        ),
    )


def ask_if_none_selected(plan: Plan, found: Observations) -> None:
    if found.other_lines and not (found.rows_read or found.other_tags or found.faults.kinds):
        column = next(iter(found.other_lines))[0]
        cells = (cell for own, cell in found.other_lines if own == column)
        problem = f"No row to be read has {quoted(plan.layout.where[column])}. The rows have"
        raise which_rows(plan, column, cells, problem)
