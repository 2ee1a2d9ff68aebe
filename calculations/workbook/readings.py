"""The formulas in columns of readings: a change of unit, and a value that holds."""

from itertools import pairwise

import numpy as np

from calculations.trace.file_units import FileUnit, held_from
from calculations.workbook.formulas import ROW, Formulas, digits_of
from calculations.workbook.layout import Layout
from methodologies.core.expression import Quantity


def formulas(reading: Quantity, layout: Layout) -> dict[Quantity, Formulas]:
    """For a column and its columns in the files' units. Those that have none are left out."""
    firsts = held_from(reading)
    texts = _repeating(reading, firsts, layout)
    found = {}
    for column, unit in layout.as_in_files[reading].items():
        found[column] = _repeating(column, firsts, layout)
        texts[~np.isnan(column.value)] = "=" + converted(layout[column].letters + ROW, unit)
    found[reading] = texts
    return {column: _runs(own) for column, own in found.items() if (own != "").any()}


def converted(operand: str, unit: FileUnit, padding: str = "") -> str:
    parts = [operand]
    if unit.scale != 1:
        parts += ["*", digits_of(unit.scale)]
    if unit.offset:
        parts += ["+" if unit.offset > 0 else "-", digits_of(abs(unit.offset))]
    return padding.join(parts)


def _repeating(column: Quantity, firsts: np.ndarray, layout: Layout) -> np.ndarray:
    """One record is one input, so that changing it reaches every row that it stands for."""
    place, texts = layout[column], np.full(len(firsts), "", dtype=object)
    rows = np.flatnonzero((firsts != np.arange(len(firsts))) & ~np.isnan(column.value))
    texts[rows] = [f"={place.letters}${place.row + first + 1}" for first in firsts[rows].tolist()]
    return texts


def _runs(texts: np.ndarray) -> Formulas:
    edges = [0, *(np.flatnonzero(texts[1:] != texts[:-1]) + 1).tolist(), len(texts)]
    return [(range(start, stop), texts[start]) for start, stop in pairwise(edges)]
