"""A counter's readings as the amounts between them (R62), and how an undeclared one is known."""

from dataclasses import dataclass, field

import numpy as np

from readers.clock import HOUR
from readers.stream.buckets import Singles
from readers.stream.series import Series

_EXPLAINED = 3  # times the usual rate: the most that a counter which ran over can have counted
_JUMP = 5  # times the usual rate
_RISES = 11
_LONG_ENOUGH = 6 * HOUR  # a shorter rise may be a start-up
_EXAMPLES = 5


@dataclass(frozen=True)
class Oddity:
    """An interval that is missing ("fell"), or that counts but is hard to believe."""

    kind: str  # "fell", "jumped" or "turned"
    opening: float
    closing: float
    first_line: int
    last_line: int


@dataclass
class Counter:
    """Takes batches of readings in time order. ``restart`` is None if it never starts again."""

    restart: float | None
    usual: float = 0  # amount per nanosecond while it counts; 0 until that is known
    first: Series | None = None
    last: Series | None = None
    oddities: list[Oddity] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)  # of the oddities, by kind
    _just_fell: bool = False

    def amounts(self, batch: Series) -> Singles:
        """NaN for an interval that is missing."""
        read = batch if self.last is None else Series.joined([self.last, batch])
        self.first, self.last = self.first or batch[:1], batch[-1:]
        steps, lengths = np.diff(read.values), np.diff(read.times)
        if (rose := steps > 0).sum() > (1 if self.usual else 0):
            rate = np.quantile(steps[rose] / lengths[rose], 0.75, method="lower")
            self.usual = max(self.usual, float(rate))
        amounts = np.where(steps < 0, steps + (self.restart or np.nan), steps)
        most = _EXPLAINED * self.usual * lengths if self.usual else (self.restart or 0) / 2
        fell = (steps < 0) & ~((amounts >= 0) & (amounts <= most))
        jumped = rose & (steps > _JUMP * self.usual * lengths)
        # A reading that drops out or spikes spoils the intervals on both sides of it.
        around = np.concatenate([[self._just_fell], fell, [False]])
        self._just_fell = bool(around[-2])
        lost = fell | ((steps > most) & (around[:-2] | around[2:]))
        typical = np.median(amounts[~lost] / lengths[~lost]) if (~lost).any() else 0
        turned = ~lost & (typical * lengths > amounts + (self.restart or np.inf) * 0.75)
        for kind, chosen in (("fell", lost), ("jumped", jumped & ~lost), ("turned", turned)):
            self._note(kind, np.flatnonzero(chosen), read)
        times, lines = read.times, read.lines
        values = np.where(lost, np.nan, amounts)
        return Singles(times[:-1], times[1:], values, lines[:-1], lines[1:])

    def _note(self, kind: str, places: np.ndarray, read: Series) -> None:
        before = self.counts.get(kind, 0)
        if len(places):
            self.counts[kind] = before + len(places)
        for at in places[: max(0, _EXAMPLES - before)]:
            values, lines = read.values[at : at + 2].tolist(), read.lines[at : at + 2].tolist()
            self.oddities.append(Oddity(kind, values[0], values[1], lines[0], lines[1]))


@dataclass
class Trend:
    """Amounts go up and down alike. A counter only falls when it starts again."""

    rises: int = 0
    dips: int = 0
    restarts: int = 0
    _last: float = np.nan
    _times: tuple[int, ...] = ()

    def add(self, values: np.ndarray, times: np.ndarray | None = None) -> None:
        if not len(values) or self.dips > 1000 + self.rises / 10:
            return
        before, self._last = np.append(self._last, values[:-1]), values[-1]
        restarts = int((values < before / 2).sum())
        self.rises += int((values > before).sum())
        self.dips += int((values < before).sum()) - restarts
        self.restarts += restarts
        if times is not None:
            self._times = (*self._times, int(times[0]))[0], int(times[-1])

    @property
    def is_counter(self) -> bool:
        is_brief = bool(self._times) and self._times[1] - self._times[0] < _LONG_ENOUGH
        is_steady = self.dips <= self.rises / 20 and self.restarts <= self.rises / 6
        return self.rises >= _RISES and is_steady and not is_brief


def rises_like_a_counter(values: np.ndarray) -> bool:
    trend = Trend()
    trend.add(np.asarray(values, float))
    return trend.is_counter
