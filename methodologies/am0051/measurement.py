"""Measuring every required parameter, and judging how well it was covered (R10)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from methodologies.am0051.acid import acid_per_period
from methodologies.am0051.parameters import ACID, AMMONIA, ANALYSERS, ASKED_SPACING
from methodologies.am0051.period_values import MINIMUM_COVERAGE, PeriodValues, tally
from methodologies.am0051.timeline import Timeline
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import Quantity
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

    @property
    def values(self) -> dict[Parameter, np.ndarray]:
        return {parameter: measured.values for parameter, measured in self.of.items()}

    def shifted(self, shifts: Mapping[Parameter, Quantity | None]) -> "Measurements":
        """After the moves of R5. They keep each value's sign, so a stop stays a stop."""
        of = dict(self.of)
        for parameter, shift in shifts.items():
            if shift is not None:
                values = of[parameter].values * (1 + shift.value)
                of[parameter] = replace(of[parameter], values=values)
        return Measurements(of, self.stopped)


def measure(
    required: tuple[Parameter, ...], readings: Readings, timeline: Timeline, notes: Notes
) -> Measurements:
    notes.touch("R10")
    _require(required, readings, timeline)
    tallies = {p: tally(readings.of(p.name), timeline) for p in required if p is not ACID}
    of = {parameter: PeriodValues(t.mean, t.origins) for parameter, t in tallies.items()}
    ammonia = of[AMMONIA].values
    of[ACID] = acid_per_period(readings.of(ACID.name), timeline, ammonia, notes)
    stopped = (ammonia <= 0) | (np.isnan(ammonia) & (of[ACID].values <= 0))
    watched = timeline.claimed & ~stopped

    for analyser in ANALYSERS:
        measured, found = of[analyser], tallies[analyser]
        thin = (found.count > 0) & (found.coverage < MINIMUM_COVERAGE * (1 - 1e-9))
        measured.discard(thin, "The readings cover less than 8/60 of the period.")
        dead = (measured.values <= 0) & ~stopped
        measured.discard(dead, "The analyser read zero or less while the plant ran.")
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
    for parameter, found in tallies.items():
        partial = watched & (found.count > 0) & (found.coverage < FULL_COVERAGE)
        if partial.any():
            notes.warn(
                "partial_coverage",
                say(
                    "Readings of {} cover only part of {}. The verifier needs a justification.",
                    *(named(parameter.name), timeline.dates(partial)),
                ),
                title="Periods are only partly covered",
            )
    _warn_of_sparse_readings(required, readings, timeline, notes)
    return Measurements(of, stopped)


def _require(required: tuple[Parameter, ...], readings: Readings, timeline: Timeline) -> None:
    def is_read(column: Column) -> bool:
        _, buckets = timeline.near(column)
        begun = timeline.rows_of(buckets["start"]) < timeline.period.stop
        return bool(
            (begun & (timeline.first_rows_from(buckets["end"]) > timeline.period.start)).any()
        )

    if absent := [p.name for p in required if not any(map(is_read, readings.of(p.name)))]:
        table, period = timeline.table, timeline.period
        message = say(
            "There is no reading of {} from {}. Add a file for those dates, or map its columns.",
            series(map(named, absent)),
            when(table.label(period[0]), table.label(period[-1])),
        )
        raise Refusal(problem("records_missing", message, "Readings are missing"))


def _warn_of_sparse_readings(
    required: tuple[Parameter, ...], readings: Readings, timeline: Timeline, notes: Notes
) -> None:
    sparse = defaultdict(list)
    for parameter in required:
        for column in readings.of(parameter.name):
            rows = timeline.rows_of(timeline.near(column)[1]["start"])
            used = timeline.claimed[rows[(rows >= 0) & (rows < timeline.period.stop)]].any()
            asked = ASKED_SPACING[parameter]
            if used and column.unit != "t" and column.spacing.total_seconds() > asked * 1.05:
                sparse[column.file, duration(column.spacing)].append(parameter.name)
    for (file, spacing), names in sparse.items():
        notes.warn(
            "sparse_readings",
            say(
                "{} has one value every {} for {}. The methodology asks for N₂O every 2 seconds "
                "and the rest every 1 or 2 minutes, so the verifier should check how these values "
                "were averaged.",
                *(in_file(file), spacing, series(map(named, names))),
            ),
            title="Sparse readings",
        )
