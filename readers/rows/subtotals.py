"""Telling a subtotal by its arithmetic, whatever language its label is in."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from readers.cells.numerals import Numbers
from readers.clock import DAY

_CLOSE = 1e-3  # a report may add up its figures before it rounds them
# These bound the work on a chunk full of bad dates: sums are tried for a few rows of a few labels.
_LABELS, _TRIES, _MOST_WITH_A_LABEL = 100, 4, 1000


@dataclass
class Totals:
    """A chunk's undated rows. One that is proved a total vouches for all with its label."""

    local: np.ndarray
    dated: np.ndarray  # the places of the dated rows
    numbers: Mapping[int, Numbers]
    proved: dict[str, int]  # each label, with a line
    _seen: Counter[str] = field(default_factory=Counter)

    def includes(self, place: int, label: str, line: int) -> bool:
        self._seen[label] += 1
        if label and label in self.proved:
            return True
        tries = _TRIES if label else _TRIES * _LABELS
        is_tried = self._seen[label] <= tries and len(self._seen) <= _LABELS
        if is_tried and is_subtotal(place, self.local, self.dated, self.numbers, label):
            self.proved.setdefault(label, line)
            return True
        return False

    def may_include(self, label: str) -> bool:
        """Whether to wait for a later row with this label."""
        return len(self._seen) <= _LABELS and self._seen[label] < _MOST_WITH_A_LABEL


def is_subtotal(
    place: int,
    local: np.ndarray,
    dated: np.ndarray,
    numbers: Mapping[int, Numbers],
    label: str,
) -> bool:
    """Whether an undated row sums up the rows above it. ``dated`` are the places of dated rows.

    One sum is proof. A mean or an extreme is like any reading, so then the row must have a label,
    all its numbers must fit, and no reading may be missing where it stands.
    """
    count = int(dated.searchsorted(place))
    own = {c: n.values[place] for c, n in numbers.items() if np.isfinite(n.values[place])}
    # Two rows fit by chance too easily for a label that may be a date, as in "Jul-2012".
    least = 3 if "0" in label else 2
    for start in _starts(local[dated[:count]], dated[:count]) if count > 1 and own else ():
        above = {c: (v := numbers[c].values[dated[start:count]])[np.isfinite(v)] for c in own}
        if any(np.count_nonzero(v) >= least and _fits(own[c], v.sum()) for c, v in above.items()):
            return True
        is_alike = all(
            len(v) > least
            and any(_fits(own[c], figure) for figure in (v.mean(), v.min(), v.max(), len(v)))
            for c, v in above.items()
        )
        if label and is_alike and not _has_gap(local[dated], count):
            return True
    return False


def _starts(local: np.ndarray, places: np.ndarray) -> Iterator[int]:
    """A subtotal goes back to the last one, to the start of a day, month or year, or to row 1."""
    days = (local // DAY).astype("datetime64[D]")
    groups = (
        places - np.arange(len(places)),
        days,
        *(days.astype(f"datetime64[{u}]") for u in "MY"),
    )
    starts = {int(np.flatnonzero(group != group[-1]).max(initial=-1)) + 1 for group in groups}
    return iter(sorted({0, *starts}, reverse=True))


def _fits(written: float, exact: float) -> bool:
    digits = next((d for d in range(7) if round(written, d) == written), 7)
    return abs(written - exact) <= max(
        _CLOSE * abs(exact), min(0.5 * 10.0**-digits, abs(exact) / 50)
    )


def _has_gap(local: np.ndarray, at: int) -> bool:
    steps = np.abs(np.diff(local))
    return at < len(local) and bool(steps[at - 1] > 1.5 * np.median(steps))
