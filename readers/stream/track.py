"""One parameter's way through a file: its cells come in time order, and single readings go out."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from readers.cells.numerals import BLANK
from readers.clock import HOUR, shown
from readers.errors import Ambiguous
from readers.rows.observations import Observations
from readers.stream.buckets import Singles
from readers.stream.pace import Pace
from readers.stream.series import Series, tidy
from readers.stream.timing import Cadence, intervals
from readers.structure.binding import Binding
from readers.structure.plan import Plan

Sink = Callable[[str, Singles], None]


class Disorder(Exception):
    """A batch is not later than the one before it, so the file has to be sorted first."""


@dataclass
class Track:
    """Unless ``length`` is known from an earlier pass, the first batch gives a guess at it."""

    plan: Plan
    binding: Binding
    sink: Sink
    found: Observations
    length: int | None = None
    pace: Pace = field(default_factory=Pace)
    missing: int = 0
    repeats: int = 0
    _held: Series | None = None  # its last record ends where the next batch begins
    _before: int | None = None

    @property
    def cadence(self) -> Cadence:
        return Cadence(self.plan, self.binding, self.pace, frozenset(self.found.stamp_kinds))

    evidence = cadence  # its released name

    def add(self, series: Series) -> None:
        if not series.is_tidy:
            series = self._tidied(series)
        if self.pace.rows.last is not None and series.times[0] <= self.pace.rows.last:
            raise Disorder
        self.pace.add(series)
        self.missing += len(series) - int(np.count_nonzero(np.isfinite(series.values)))
        if self.binding.scale.additive:
            series = series[series.values != BLANK]
        if len(series):
            self.flush(int(series.times[0]))
            self._held = series

    def flush(self, following: int | None = None) -> None:
        if (series := self._held) is None:
            return
        cadence = self.cadence
        if self.length is None:
            try:
                self.length = cadence.length()
            except Ambiguous:  # the rest of the file may yet show it
                self.length = HOUR
        neighbour = self._before if self.plan.ends else following
        starts, ends = intervals(self.plan, series.times, neighbour, self.length, cadence.kinds)
        singles = Singles(starts, ends, series.values, series.lines)
        filled = np.isfinite(series.values)
        if filled.any():
            self.sink(self.binding.name, singles if filled.all() else singles[filled])
        self._held, self._before = None, int(series.times[-1])

    def _tidied(self, series: Series) -> Series:
        result = tidy(series)
        self.repeats += result.repeats
        first, second = result.clashes
        self.found.faults.add(
            self.binding.heading,
            "A time has two different values",
            "Keep one of them. If they are different readings, give each its own time, with "
            "seconds and AM or PM where needed; near a clock change, check the time zone.",
            second.lines,
            np.arange(len(second)),
            lambda at: f"{shown(self.plan.zone, second.times[at])}, as in row {first.lines[at]}",
        )
        return result.series
