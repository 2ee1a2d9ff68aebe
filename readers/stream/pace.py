"""How far apart a column's cells are."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from readers.cells.numerals import BLANK
from readers.clock import MINUTE, SECOND
from readers.stream.series import Series

_FEW = 400  # more than the months of the longest span


@dataclass
class Gaps:
    """The gaps between successive times, which arrive in order."""

    counts: Counter[int] = field(default_factory=Counter)
    last: int | None = None
    few: list[int] = field(default_factory=list)  # the first times themselves

    def add(self, times: np.ndarray, within: Counter[int]) -> None:
        if len(times):
            self.counts.update(within)
            if self.last is not None:
                self.counts.update(_count(np.array([self.last, times[0]])))
            self.last = int(times[-1])
            self.few += times[: _FEW - len(self.few)].tolist()

    @property
    def median(self) -> int:
        """The lower one of an even number, so that it is a gap that occurs. Zero without gaps."""
        remaining = (self.counts.total() + 1) // 2
        for gap in sorted(self.counts):
            remaining -= self.counts[gap]
            if remaining <= 0:
                return gap
        return 0

    def share(self, gap: int) -> float:
        return self.counts[gap] / max(1, self.counts.total())


def _rounded(gap: int) -> int:
    """Without the wander of a logger's stamps."""
    grid = MINUTE if gap >= 10 * MINUTE else SECOND if gap >= 10 * SECOND else SECOND // 10
    return (gap + grid // 2) // grid * grid or gap


def _count(times: np.ndarray) -> Counter[int]:
    gaps = times[1:] - times[:-1]
    if not len(gaps):
        return Counter()
    usual = gaps[len(gaps) // 2]
    others = gaps[gaps != usual]
    counts = Counter({_rounded(int(usual)): len(gaps) - len(others)})
    if not len(others):
        return counts
    millisecond = SECOND // 1000
    sizes, numbers = np.unique(-(-others // millisecond) * millisecond, return_counts=True)
    for size, number in zip(sizes.tolist(), numbers.tolist(), strict=True):
        counts[_rounded(size)] += number
    return counts


@dataclass
class Pace:
    rows: Gaps = field(default_factory=Gaps)
    cells: Gaps = field(default_factory=Gaps)  # those that are not empty
    readings: Gaps = field(default_factory=Gaps)

    def add(self, series: Series) -> None:
        times, counts = series.times, _count(series.times)
        self.rows.add(times, counts)
        for gaps, kept in (
            (self.cells, series.values != BLANK),
            (self.readings, np.isfinite(series.values)),
        ):
            if np.count_nonzero(kept) != len(times):
                times = series.times[kept]
                counts = _count(times)
            gaps.add(times, counts)
