"""Measuring every required parameter, and judging how well it was covered (R10)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from methodologies.am0051.over_range import Breakthrough, breakthrough
from methodologies.am0051.parameters import (
    ACID,
    AMMONIA,
    ANALYSERS,
    ASKED_SPACING,
    PRIMARY,
    SECONDARY,
)
from methodologies.am0051.period_values import PeriodValues
from methodologies.am0051.permitted import lowest_running_flow
from methodologies.am0051.sources import Sources
from methodologies.am0051.timeline import Timeline
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import Origin, Quantity, Term
from methodologies.core.notes import Notes
from methodologies.core.phrases import column as named
from methodologies.core.phrases import in_file, say, series, when
from methodologies.core.readings import Column, Parameter, Readings
from methodologies.core.words import duration

FULL_COVERAGE = 0.99  # a logger drops a sample now and then


@dataclass(frozen=True)
class Measurements:
    of: dict[Parameter, PeriodValues]
    stopped: np.ndarray  # test 3 of R12, whatever the period's status
    shifts: Mapping[Parameter, Quantity | None] = field(default_factory=dict)  # still to apply
    sources: Sources | None = None
    breakthrough: Breakthrough | None = None

    @property
    def values(self) -> dict[Parameter, np.ndarray]:
        return {parameter: measured.values for parameter, measured in self.of.items()}

    @property
    def over(self) -> dict[Parameter, np.ndarray]:
        """The periods with a reading over range (R21)."""
        none = np.zeros(len(self.stopped), dtype=bool)
        found = {parameter: none | measured.over for parameter, measured in self.of.items()}
        if self.breakthrough:
            found[SECONDARY] |= self.breakthrough.share > 0
        return found

    def origins_over_range(self, parameter: Parameter) -> list[Origin]:
        """Those of the columns behind a parameter that have such a reading."""
        if (sources := self.sources) is None:
            return []
        return [
            origin
            for name in sources.workings.sources(parameter.name)
            if np.any(sources.values(name).over) or name in sources.outlet_analysers()
            for origin in sources.values(name).origins
        ]

    def shifted(self, shifts: Mapping[Parameter, Quantity | None]) -> "Measurements":
        """After the moves of R5 and the counting of R21. A stop stays a stop."""
        of = dict(self.of)
        for parameter, shift in shifts.items():
            if shift is not None:
                values = of[parameter].values * (1 + shift.value)
                of[parameter] = replace(of[parameter], values=values)
        if self.breakthrough:
            values = self.breakthrough.counted(of[SECONDARY].values, of[PRIMARY].values)
            of[SECONDARY] = replace(of[SECONDARY], values=values, over=self.over[SECONDARY])
        return replace(self, of=of, shifts={}, breakthrough=None)


def measure(
    required: tuple[Parameter, ...],
    readings: Readings,
    timeline: Timeline,
    notes: Notes,
    length: Term | None = None,
) -> Measurements:
    notes.touch("R10")
    sources = Sources(readings, timeline, notes, length)
    names = sources.metering.sources(*(parameter.name for parameter in required))
    _require([sources.metering.known(name) for name in names], readings, timeline)
    of = {parameter: sources.values(parameter.name) for parameter in required}
    ammonia = of[AMMONIA].values
    stopped = (ammonia <= 0) | (np.isnan(ammonia) & (of[ACID].values <= 0))
    watched, over = timeline.claimed & ~stopped, breakthrough(sources)
    derived = [parameter for parameter in required if sources.workings.derives(parameter.name)]
    if derived and not sources.moves.directions:
        running = ammonia > lowest_running_flow(pd.Series(ammonia))  # a ratio of drifts is anything
        for parameter in derived:
            sources.workings.refuse_impossible(parameter.name, running | (parameter is AMMONIA))

    for analyser in ANALYSERS:
        dead = (of[analyser].values <= 0) & ~stopped
        dead &= over.share == 0 if over and analyser is SECONDARY else True
        of[analyser].discard(dead, "The analyser read zero or less while the plant ran.")
        if (dead & watched).any():
            notes.warn(
                "dead_analyser",
                say(
                    "{} read zero or less while the plant ran in {}. "
                    "Those values count as missing.",
                    *(named(analyser.name), timeline.dates(dead & watched)),
                ),
                title="An analyser was dead",
            )
    for name in (name for name in names if name in sources.tallies):
        found = sources.tallies[name]
        partial = watched & (found.count > 0) & (found.coverage < FULL_COVERAGE)
        if partial.any():
            notes.warn(
                "partial_coverage",
                say(
                    "Readings of {} cover only part of {}. The verifier needs a justification.",
                    *(named(name), timeline.dates(partial)),
                ),
                title="Periods are only partly covered",
            )
    _warn_of_sparse_readings(names, sources, readings, notes)
    shifts = {p: sources.shift(p.name) for p in required if p not in derived}
    return Measurements(of, stopped, shifts, sources, over)


def _require(required: list[Parameter], readings: Readings, timeline: Timeline) -> None:
    def is_read(column: Column, parameter: Parameter) -> bool:
        if parameter.holds_for:
            return bool(len(column.buckets))
        _, buckets = timeline.near(column)
        begun = timeline.rows_of(buckets["start"]) < timeline.period.stop
        return bool(
            (begun & (timeline.first_rows_from(buckets["end"]) > timeline.period.start)).any()
        )

    if absent := [p.name for p in required if not any(is_read(c, p) for c in readings.of(p.name))]:
        table, period = timeline.table, timeline.period
        message = say(
            "There is no reading of {} from {}. Add a file for those dates, or map its columns.",
            series(map(named, absent)),
            when(table.label(period[0]), table.label(period[-1])),
        )
        raise Refusal(problem("records_missing", message, "Readings are missing"))


def _warn_of_sparse_readings(
    names: list[str], sources: Sources, readings: Readings, notes: Notes
) -> None:
    """A meter should be read as often as what it gives, and an analyser's helpers as the rest."""
    sparse, timeline = defaultdict(list), sources.timeline
    for parameter in map(sources.metering.known, names):
        alike = [p for p in sources.users(parameter.name) if p.analyser == parameter.analyser]
        asked = ASKED_SPACING.get(parameter) or min(ASKED_SPACING[p] for p in alike or [ACID])
        for column in () if parameter.holds_for else readings.of(parameter.name):
            rows = timeline.rows_of(timeline.near(column)[1]["start"])
            used = timeline.claimed[rows[(rows >= 0) & (rows < timeline.period.stop)]].any()
            is_amount = parameter.scale_of(column.unit).additive
            if used and not is_amount and column.spacing.total_seconds() > asked * 1.05:
                sparse[column.file, duration(column.spacing)].append(parameter.name)
    for (file, spacing), columns in sparse.items():
        notes.warn(
            "sparse_readings",
            say(
                "{} has one value every {} for {}. The methodology asks for N₂O every 2 seconds "
                "and the rest every 1 or 2 minutes, so the verifier should check how these values "
                "were averaged.",
                *(in_file(file), spacing, series(map(named, columns))),
            ),
            title="Sparse readings",
        )
