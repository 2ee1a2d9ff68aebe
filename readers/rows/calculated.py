"""Refusing a sheet whose readings depend on a formula that was never calculated."""

import numpy as np
import pyarrow.compute as pc

from readers.formats.block import Block
from readers.formats.uncalculated import UNCALCULATED, refuse_uncalculated
from readers.options import ANY
from readers.structure.marks import is_named_as_flag
from readers.structure.plan import Plan


def check_calculated(plan: Plan, block: Block, dated: np.ndarray, counted: np.ndarray) -> None:
    """A total row has no date, and a row of another tag is not ``counted``: neither is needed."""
    if plan.table.grid.separator:
        return
    file, layout, headings = plan.source.name, plan.layout, plan.layout.header.headings
    needs: dict[int | None, np.ndarray] = {}
    for column in plan.values:
        watched = (c for c in plan.watched(column) if is_named_as_flag(headings[c]))
        own = (column, layout.units.get(column), *plan.flags(column), *watched)
        needs |= dict.fromkeys(own, dated & counted)
    needs |= dict.fromkeys((layout.tag, layout.unit), dated)
    lines = (column for column, wanted in layout.where.items() if wanted != ANY)
    needs |= dict.fromkeys((*layout.stamp_columns, *lines), np.ones_like(dated))
    for column in sorted(column for column in needs if column is not None):
        refuse_uncalculated(file, (row.cell(column) for row in layout.header.rows))
        cells = block.text[column].filter(needs[column])
        found = cells.filter(pc.starts_with(cells, UNCALCULATED))[:1]
        refuse_uncalculated(file, found.to_pylist(), layout.label(column))
