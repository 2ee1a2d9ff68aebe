"""Refusing a sheet whose readings depend on a formula that was never calculated."""

import numpy as np
import pyarrow.compute as pc

from readers.formats.block import Block
from readers.formats.uncalculated import UNCALCULATED, refuse_uncalculated
from readers.structure.plan import Plan


def check_calculated(plan: Plan, block: Block, dated: np.ndarray, counted: np.ndarray) -> None:
    """A total row has no date, and a row of another tag is not ``counted``: neither is needed."""
    if plan.table.grid.separator:
        return
    file, layout = plan.source.name, plan.layout
    for column, cells in block.text.items():
        refuse_uncalculated(file, (row.cell(column) for row in layout.header.rows))
        needed = pc.starts_with(cells, UNCALCULATED).to_numpy(zero_copy_only=False)
        if column not in layout.stamp_columns:
            needed = needed & dated & (counted if column in plan.values else True)
        refuse_uncalculated(file, cells.filter(needed).to_pylist(), layout.label(column))
