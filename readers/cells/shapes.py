"""Sorting text cells by shape, so that each shape is understood once and converted as a whole.

The shape of ``09.03.2013`` is ``00.00.0000``. A million cells have only a handful of shapes, and
within one shape every digit has a fixed place.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

ZERO = ord("0")
LONGEST = 64  # characters; a longer cell is neither a number nor a time stamp
_TO_ZERO = str.maketrans("123456789", "0" * 9)


def shape_of(text: str) -> str:
    return text.translate(_TO_ZERO)


def places(shape: str, start: int, end: int) -> range:
    """The bytes that a shape's characters from ``start`` to ``end`` take up."""
    return range(len(shape[:start].encode()), len(shape[:end].encode()))


def _bytes_of(cells: pa.StringArray) -> tuple[np.ndarray, np.ndarray]:
    _, offsets, data = cells.buffers()
    ends = np.frombuffer(offsets, np.int32, len(cells) + 1, cells.offset * 4)
    return ends - ends[0], np.frombuffer(data or b"", np.uint8)[ends[0] : ends[-1]]


def strings(ends: np.ndarray, data: np.ndarray) -> pa.StringArray:
    return pa.StringArray.from_buffers(len(ends) - 1, pa.py_buffer(ends), pa.py_buffer(data))


@dataclass
class Group:
    """The cells of one shape. ``rows`` are their places in the column."""

    shape: str
    rows: np.ndarray
    column: pa.StringArray

    @cached_property
    def matrix(self) -> np.ndarray:
        """One row of bytes per cell."""
        whole = len(self.rows) == len(self.column)
        cells = self.column if whole else self.column.take(self.rows)
        return _bytes_of(cells)[1].reshape(len(self.rows), -1)

    def integers(self, digits: range) -> np.ndarray:
        total: np.ndarray = np.zeros(len(self.rows), np.int32 if len(digits) < 9 else np.int64)
        for place in digits:
            total *= 10
            total += self.matrix[:, place] - ZERO
        return total


def by_code(codes: np.ndarray, count: int) -> list[np.ndarray]:
    """For each code from 0 up, the places that hold it."""
    if count == 1:
        return [np.arange(len(codes))]
    order = np.argsort(codes.astype(np.uint16) if count < 2**16 else codes, kind="stable")
    return np.split(order, np.cumsum(np.bincount(codes, minlength=count))[:-1])


def distinct(cells: pa.StringArray) -> list[tuple[str, np.ndarray]]:
    """Each different text, with the places that hold it."""
    if not len(cells):
        return []
    coded = pc.dictionary_encode(cells)
    texts = coded.dictionary.to_pylist()
    return list(zip(texts, by_code(coded.indices.to_numpy(), len(texts)), strict=True))


def by_shape(cells: pa.StringArray) -> list[Group]:
    if not len(cells):
        return []
    ends, data = _bytes_of(cells)
    digits = data - ZERO
    digits *= digits < 10
    return [Group(shape, rows, cells) for shape, rows in distinct(strings(ends, data - digits))]
