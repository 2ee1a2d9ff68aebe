"""One parameter's way through a file: its cells come in time order, and single readings go out."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import timedelta
from typing import Any

import numpy as np

from readers.cells.numerals import BLANK
from readers.cells.over_range import coded, is_coded
from readers.clock import HOUR, shown, to_utc
from readers.errors import Ambiguous
from readers.rows.observations import Observations
from readers.stream.buckets import Singles
from readers.stream.counter import Counter, Trend
from readers.stream.pace import Pace
from readers.stream.repeats import ask_about_lines, refuse_twelve_hours, which_value
from readers.stream.series import SAME, Series, merged, tidy
from readers.stream.timing import CALENDAR, Cadence, intervals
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
    parts: int = 0  # amounts that were added to another of their stamp
    equal_parts: int = 0  # and had its value
    _held: Series | None = None  # its last record ends where the next batch begins
    _before: int | None = None
    trend: Trend = field(default_factory=Trend)  # of amounts that may be a counter's readings
    counter: Counter | None = None
    _knows_its_line: bool = False  # no column tells the rows of one time apart

    def __post_init__(self) -> None:
        if self.binding.counter:
            self.counter = Counter(self.binding.restart)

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
        singles = Singles(starts, ends, series.values, series.lines, last_lines=series.last_lines)
        filled = np.isfinite(series.values)
        if self.counter:
            singles = self._counted(self.counter, series, singles)
        elif not filled.all():
            singles = singles[filled]
        # An amount's counter may have been given a rate's unit.
        is_amount = self.binding.scale.additive or self.binding.parameter.scales[0].additive
        if is_amount and self.binding.counter is None:
            self.trend.add(singles.values, singles.starts)
        if len(singles):
            self.sink(self.binding.name, self._within_range(singles))
        self._held, self._before = None, int(series.times[-1])

    def _counted(self, counter: Counter, series: Series, records: Singles) -> Singles:
        """A counter is read at an instant. A month's stamp stands for its start or its end."""
        if self.length in CALENDAR:
            is_end = self.plan.ends | (series.times - records.starts > records.ends - series.times)
            series = replace(series, times=np.where(is_end, records.ends, records.starts))
        series = series[np.isfinite(series.values) & ~is_coded(series.values)]
        self.found.faults.add(
            self.binding.heading,
            "The counter is above the reading at which it starts again",
            "Correct that reading under the file's counters.",
            series.lines,
            np.flatnonzero(series.values > (counter.restart or np.inf) * (1 + SAME)),
            lambda at: f"{self.binding.change.back(series.values[at]):.10g}",
        )
        return counter.amounts(series) if len(series) else records[:0]

    def _within_range(self, singles: Singles) -> Singles:
        """A reading at the top of its instrument's range is over range, and is its own bound."""
        values, unit = singles.values, self.binding.change.unit
        for top in self.binding.tops:
            days = np.array([top.first, top.last + timedelta(days=1)], "datetime64[ns]")
            edges = to_utc(self.plan.context.timezone, days.view(np.int64))
            rows = slice(*singles.starts.searchsorted(edges))
            limit: Any = top.value - SAME * abs(top.value)
            if top.unit != unit:  # one is a rate and the other an amount, or they do not compare
                if top.unit != f"{unit}/h":
                    continue
                limit = limit * (singles.ends[rows] - singles.starts[rows]) / HOUR
            if (over := (values[rows] >= limit) & ~is_coded(values[rows])).any():
                values = values.copy()
                values[rows] = np.where(over, coded(values[rows]), values[rows])
        return replace(singles, values=values)

    def _tidied(self, series: Series) -> Series:
        result, plan = tidy(series), self.plan
        first, second = result.clashes
        is_amount = self.binding.scale.additive and not self.binding.counter
        if len(second) and not self.found.faults.kinds and not self._knows_its_line:
            ask_about_lines(plan, int(first.lines[0]), int(second.lines[0]))
            refuse_twelve_hours(plan, series)
            self._knows_its_line = True
        if how := plan.source.options.repeated_stamps:
            if adds := how == "sum" and is_amount:
                self.parts += result.repeats + len(second)
                self.equal_parts += result.repeats
            return merged(series, adds=adds)
        self.repeats += result.repeats
        # A few such times are mistakes. If most are, it is the logger's habit.
        if len(np.unique(second.times)) > max(2, len(result.series) / 2):
            example = f"rows {first.lines[0]} and {second.lines[0]}"
            is_timed = "time" in self.found.stamp_kinds
            raise which_value(
                plan, self.binding.heading, example, is_amount=is_amount, is_timed=is_timed
            )
        self.found.faults.add(
            self.binding.heading,
            "A time has two different values",
            "Keep one of them. If they are different readings, give each its own time, with "
            "seconds and AM or PM where needed, or say how repeated stamps are to be read "
            "(repeated_stamps). Near a clock change, check the time zone.",
            second.lines,
            np.arange(len(second)),
            lambda at: f"{shown(self.plan.zone, second.times[at])}, as in row {first.lines[at]}",
        )
        return result.series
