"""Any column on the periods: a parameter as it was read, a meter, or what a formula gives."""

import numpy as np

from methodologies.am0051.amounts import HOUR, amounts_per_period, either_of, scaled
from methodologies.am0051.parameters import ACID, AMMONIA, MONITORED, SECONDARY
from methodologies.am0051.period_values import MINIMUM_COVERAGE, PeriodValues, Tally, tally
from methodologies.am0051.timeline import Timeline
from methodologies.calibration.moves import Moves, moved
from methodologies.core.expression import Quantity, Term, with_unit
from methodologies.core.notes import Notes
from methodologies.core.readings import Column, Parameter, Readings
from methodologies.meters.metering import Metering
from methodologies.meters.rows import NOT_A_VALUE, held, is_never_zero
from methodologies.meters.workings import Workings


class Sources:
    """``length`` is that of a period, as the trace has it."""

    def __init__(
        self, readings: Readings, timeline: Timeline, notes: Notes, length: Term | None = None
    ) -> None:
        self._readings, self.timeline, self._notes = readings, timeline, notes
        self.metering = readings.metering if readings.metering.declared else Metering(MONITORED)
        self.moves = readings.moves or Moves()
        self.length = with_unit(timeline.step / HOUR, "h") if length is None else length
        self.tallies: dict[str, Tally] = {}  # of the columns that are averaged
        self._values: dict[str, PeriodValues] = {}
        self._shifts: dict[str, Quantity | None] = {}
        self.workings = Workings(
            self.metering, self._reading, lambda: self.length, finish=self.with_own_lapse
        )

    def users(self, name: str) -> list[Parameter]:
        """The parameters that a column gives, itself among them if it is one."""
        return [p for p in MONITORED if name in self.metering.behind(p.name)]

    def values(self, name: str) -> PeriodValues:
        """As read. A formula's are from its meters after their moves (R5)."""
        if name not in self._values:
            is_derived = self.workings.derives(name)
            self._values[name] = self._derived(name) if is_derived else self._laid(name)
        return self._values[name]

    def shift(self, name: str) -> Quantity | None:
        if name not in self._shifts:
            self._shifts[name] = self.moves.shift(
                name, self.timeline.table, self.values(name).values
            )
        return self._shifts[name]

    def with_own_lapse(self, name: str, derived: Quantity) -> Quantity:
        """An instrument may be listed for a parameter that has a formula."""
        if name not in self._shifts:
            self._shifts[name] = self.moves.shift_if_listed(name, derived)
        return moved(derived, self._shifts[name])

    def outlet_analysers(self) -> list[str]:
        """The columns whose readings over range count as N₂O that was not destroyed (R21)."""
        sources = self.metering.sources(SECONDARY.name)
        return [
            n for n in sources if self.metering.known(n).analyser and self.users(n) == [SECONDARY]
        ]

    def _reading(self, name: str) -> Quantity:
        reading = self.values(name).reading(name, self.metering.known(name), self.timeline.table)
        return moved(reading, self.shift(name))

    def _derived(self, name: str) -> PeriodValues:
        found = PeriodValues(self.workings.of(name).value.copy(), [])
        sources = {source: self.values(source) for source in self.workings.sources(name)}
        for source, read in sources.items():
            lacking = np.flatnonzero(np.isnan(read.values) & np.isnan(found.values)).tolist()
            words = f"“{self.metering.known(source).title}” has no value."
            found.remarks |= dict.fromkeys(lacking, words)
        for row in np.flatnonzero(np.isnan(found.values)).tolist():
            found.remarks.setdefault(row, "The formula divides by zero.")
        for source, read in sources.items():
            if source not in self.outlet_analysers():
                found.mark_over(read.over & np.isnan(found.values))
        return found

    def _laid(self, name: str) -> PeriodValues:
        parameter, columns, timeline = (
            self.metering.known(name),
            self._readings.of(name),
            self.timeline,
        )
        if parameter.holds_for:
            return held(columns, parameter, timeline.edges)
        if parameter.scales[0].additive:
            return self._amounts(parameter, columns)
        totals = [column for column in columns if parameter.scale_of(column.unit).additive]
        found = self.tallies[name] = tally([c for c in columns if c not in totals], timeline)
        means = found.means_in_range if name in self.outlet_analysers() else found.means
        if parameter.analyser:
            thin = (found.count > 0) & (found.coverage < MINIMUM_COVERAGE * (1 - 1e-9))
            means.discard(thin, "The readings cover less than 8/60 of the period.")
            means.mark_over(thin & (found.over > 0))
        if is_never_zero(parameter):
            means.discard(means.values <= 0, NOT_A_VALUE)
        if not totals:
            return means
        self._notes.touch("R63")
        rates = scaled(self._amounts(parameter, totals), HOUR / timeline.step)
        return either_of([means, rates], timeline, columns)

    def _amounts(self, parameter: Parameter, columns: list[Column]) -> PeriodValues:
        """Whether the plant operates is told by the ammonia, so its own records spread evenly."""
        users = self.users(parameter.name)
        operating = np.ones(len(self.timeline.table), dtype=bool)
        if AMMONIA not in users:
            operating = ~(self.values(AMMONIA.name).values <= 0)
        return amounts_per_period(
            parameter, columns, self.timeline, operating, self._notes, is_acid=users == [ACID]
        )
