"""The order of work: ranges, NDFs, periods, emissions, vintages."""

from dataclasses import replace

import numpy as np

from methodologies.am0051 import equations, ndf, notices, uncertainty, yearly
from methodologies.am0051.annexes import annexes
from methodologies.am0051.columns import as_columns, explained
from methodologies.am0051.emissions import emissions
from methodologies.am0051.measurement import Measurements, measure
from methodologies.am0051.parameters import ACID
from methodologies.am0051.permitted import bounds_of, permitted_ranges
from methodologies.am0051.screening import Screened, screen
from methodologies.am0051.settings import NitricAcidSettings
from methodologies.am0051.timeline import lay_out
from methodologies.core.notes import Notes
from methodologies.core.readings import Data
from methodologies.core.result import Annex, Chart, Outcome
from methodologies.core.vintages import monitoring_span


def work_out(settings: NitricAcidSettings, data: Data, notes: Notes) -> Outcome:
    notes.touch("R11")
    span = monitoring_span(settings)
    u = uncertainty.declared(settings.uncertainty)
    length = settings.period_length.quantity("T_p", title="Length of a period", key="period_length")
    ranges = permitted_ranges(settings.permitted, data)
    evidence = ndf.gather(settings, data, ranges)
    ndfs = ndf.factors(evidence, u)
    timeline = lay_out(settings, data.monitoring)
    measurements = measure(settings.required, data.monitoring, timeline, notes, length)

    def credit(trial: Screened) -> np.ndarray:
        columns = as_columns(trial, timeline.table)
        found = emissions(columns, timeline, ndfs, u, length, timeline.limits)
        return found.baseline.value - found.project.value

    shifts = measurements.shifts
    moved = measurements.shifted(shifts)
    screened = screen(moved, timeline, ranges, credit)
    columns = explained(screened, measurements, shifts, timeline, ranges)

    # The same periods and values, with the deductions of `yearly.STEPS` switched on one by one.
    was_b = screened.status == "B"
    all_a = as_columns(
        replace(
            screened, status=np.where(was_b, "A", screened.status), metered=screened.metered | was_b
        ),
        timeline.table,
    )
    certain = uncertainty.NONE
    final = emissions(columns, timeline, ndfs, u, length, timeline.limits)
    stages = [
        emissions(all_a, timeline, ndf.factors(evidence, certain), certain, length, ()),
        emissions(all_a, timeline, ndfs, u, length, ()),
        emissions(columns, timeline, ndfs, u, length, ()),
        final,
    ]
    made = yearly.production(settings, columns, measurements)
    vintages = [
        yearly.vintage(part, settings, columns, made, stages, screened.filled)
        for part in span.vintages()
    ]

    def tonnes(trial: Measurements) -> float:
        return yearly.worth(
            credit(screen(trial, timeline, ranges, credit)), vintages, span, timeline.table
        )

    notices.warn_of_periods(screened, timeline, notes)
    notices.warn_of_campaigns(ndfs, final.factors, measurements, timeline, notes)
    notices.warn_of_over_range(moved, screened, timeline, tonnes, notes)
    for vintage in vintages:
        notices.warn_of_capacity(vintage, notes)

    holes = equations.probe_holes(
        settings.reactor_diameter.quantity("D_RC", title="Reactor diameter", key="reactor_diameter")
    )
    tables = [
        *annexes(ranges, ndfs, final.factors),
        Annex("Sampling probe", ("Item", "Number"), ((holes.title, holes),)),
    ]
    return Outcome(
        vintages=tuple(vintages),
        charts=(
            Chart("N₂O per period", (final.baseline, final.project)),
            Chart("Nitric acid per period", (columns.of[ACID],)),
        ),
        calendar=yearly.calendar(columns, final, screened.filled),
        annexes=tuple(tables),
        values={quantity.symbol: quantity for quantity in (holes, *bounds_of(ranges))},
    )
