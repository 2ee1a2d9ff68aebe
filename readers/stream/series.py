"""One parameter's cells in time order, each instant once."""

from dataclasses import dataclass

import numpy as np

from readers.cells.numerals import BLANK
from readers.cells.over_range import is_coded

SAME = 1e-9  # values that differ by less than this share are the same reading


@dataclass(frozen=True)
class Series:
    """A value is a reading, NaN for a status word, `BLANK`, or `over_range.coded`."""

    times: np.ndarray
    values: np.ndarray
    lines: np.ndarray
    last_lines: np.ndarray | None = None  # where several rows make one reading

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, rows: np.ndarray | slice) -> "Series":
        last = None if self.last_lines is None else self.last_lines[rows]
        return Series(self.times[rows], self.values[rows], self.lines[rows], last)

    @classmethod
    def joined(cls, parts: list["Series"]) -> "Series":
        fields = zip(*((part.times, part.values, part.lines) for part in parts), strict=True)
        return cls(*map(np.concatenate, fields))

    @property
    def is_tidy(self) -> bool:
        return bool((self.times[1:] > self.times[:-1]).all())

    def in_order(self) -> "Series":
        return self[np.argsort(self.times, kind="stable")]


def differ(ours: np.ndarray, theirs: np.ndarray) -> np.ndarray:
    return ~np.isclose(ours, theirs, rtol=SAME, atol=0, equal_nan=True)


@dataclass(frozen=True)
class Tidied:
    series: Series
    repeats: int  # readings that were there twice with the same value
    clashes: tuple[Series, Series]  # pairs of different readings for one instant


def tidy(series: Series) -> Tidied:
    """Where an instant has several cells, a reading wins over a status word or an empty cell."""
    rank = np.where(np.isfinite(series.values), 0, np.where(series.values == BLANK, 2, 1))
    ordered = series[np.lexsort((series.lines, rank, series.times))]
    is_first = np.diff(ordered.times, prepend=ordered.times[0] - 1) != 0
    again = np.flatnonzero(~is_first & np.isfinite(ordered.values))
    kept = ordered[is_first]
    firsts, seconds = kept[(np.cumsum(is_first) - 1)[again]], ordered[again]
    clash = differ(firsts.values, seconds.values)
    return Tidied(kept, int((~clash).sum()), (firsts[clash], seconds[clash]))


def merged(series: Series, *, adds: bool) -> Series:
    """The mean or the sum of each instant's readings. One over range makes it over range.

    A part that is missing makes a sum missing.
    """
    ordered = series.in_order()
    firsts = np.flatnonzero(np.diff(ordered.times, prepend=ordered.times[0] - 1))
    filled = np.isfinite(ordered.values)
    counts = np.add.reduceat(filled.astype(int), firsts)
    totals = np.add.reduceat(np.where(filled, ordered.values, 0), firsts)
    highest = np.maximum.reduceat(np.where(filled, ordered.values, BLANK), firsts)
    is_due = np.logical_or.reduceat(np.isnan(ordered.values), firsts)
    values = np.where(counts > 0, totals / (1 if adds else np.maximum(counts, 1)), BLANK)
    values = np.where(is_due & ((counts == 0) | adds), np.nan, values)
    first, last = (how.reduceat(ordered.lines, firsts) for how in (np.minimum, np.maximum))
    return Series(ordered.times[firsts], np.where(is_coded(highest), highest, values), first, last)
