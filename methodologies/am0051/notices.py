"""Warnings about periods, campaigns and the capacity."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from methodologies.am0051.emissions import PairFactors
from methodologies.am0051.measurement import Measurements
from methodologies.am0051.ndf import Factor
from methodologies.am0051.parameters import SECONDARY
from methodologies.am0051.period_values import PeriodValues
from methodologies.am0051.screening import Screened
from methodologies.am0051.timeline import Timeline
from methodologies.core.notes import Notes, Weight
from methodologies.core.phrases import column, runs, say, when, year_named
from methodologies.core.result import Vintage
from methodologies.core.slips import rows_behind


def warn_of_periods(screened: Screened, timeline: Timeline, notes: Notes) -> None:
    missing, outside = screened.status == "missing", screened.status == "no_campaign"
    if missing.any() or screened.filled.any():
        notes.touch("R13")
    if (missing & timeline.claimed).any():
        dates = timeline.dates(missing & timeline.claimed)
        message = say("Missing data leaves {} without credit.", dates)
        notes.warn("missing_periods", message, title="Periods without data")
    if (missing & ~timeline.claimed).any():
        notes.warn(
            "earlier_periods_missing",
            say(
                "Earlier in the crediting year, {} lack data. They bring nothing forward, and acid "
                "that was not measured counts against the capacity.",
                timeline.dates(missing & ~timeline.claimed),
            ),
            title="Earlier periods of the year lack data",
            weight=Weight.NOTE,
        )
    if timeline.claimed.any() and outside[timeline.claimed].all():
        notes.warn(
            "no_campaign",
            say(
                "None of the {} lies in both a secondary and a primary campaign, so nothing is "
                "credited for them. Check the campaigns' dates.",
                timeline.dates(timeline.claimed),
            ),
            title="No campaign was running",
            settings=("secondary_campaigns", "primary_campaigns"),
        )


def warn_of_campaigns(
    ndfs: Mapping[str, Factor],
    factors: Sequence[PairFactors],
    measurements: Measurements,
    timeline: Timeline,
    notes: Notes,
) -> None:
    for name, factor in ndfs.items():
        if factor.own.value > 1:
            notes.warn(
                "ndf_above_one",
                f'The NDF of campaign "{name}" is {factor.own.value:.4f}. It is taken as 1.',
                title="A decomposition factor is above 1",
                settings=("secondary_campaigns",),
            )
    recorded = np.logical_or.reduce([~np.isnan(values) for values in measurements.values.values()])
    opens = timeline.table.starts[timeline.period.start]
    for entry in factors:
        pair = entry.pair
        absent = (opens - pair.start) // timeline.step - int(
            recorded[pair.rows.start : timeline.period.start].sum()
        )
        if pair.start < opens and absent > 0:
            notes.warn(
                "earlier_data_absent",
                say(
                    "Campaigns {} began on {}, but {:,} of their periods before {} have no "
                    "readings. Their factors for procedure B rest on the readings that are there.",
                    *(pair.name, when(f"{pair.start:%Y-%m-%d %H:%M}"), absent, when(opens.date())),
                ),
                title="A campaign's earlier readings are absent",
            )
        if not pair.catalyst_permitted:
            notes.warn(
                "catalyst_not_permitted",
                f'The catalyst of campaign "{pair.primary}" matches none of the historical ones, '
                "so all of its periods are out of range.",
                title="A primary catalyst is not permitted",
                settings=("primary_campaigns",),
            )


def warn_of_over_range(
    measurements: Measurements,
    screened: Screened,
    timeline: Timeline,
    tonnes: Callable[[Measurements], float],
    notes: Notes,
) -> None:
    """``measurements`` are after their moves. Each cost adds to those before it."""
    is_charged = screened.metered | (screened.status == "B")
    for parameter, over in measurements.over.items():
        chosen = over & (is_charged if parameter is SECONDARY else False)
        counts, chosen = chosen.any(), chosen | (over & (screened.status == "missing"))
        if not (chosen & timeline.claimed).any():
            continue
        values = measurements.of[parameter].values
        others = values[~over & ~np.isnan(values) & ~measurements.stopped & ~timeline.excluded]
        usual = PeriodValues(np.where(over, np.median(others) if len(others) else 0, values), [])
        mended = replace(measurements, of=measurements.of | {parameter: usual})
        cost, measurements = tonnes(mended) - tonnes(measurements), mended
        message = say(
            "{} was over range in {}{}. {} With {} in their place, those days would earn {:,.1f} "
            "tCO2e {}.",
            *(column(parameter.name), runs(timeline.table, chosen, "periods")),
            rows_behind(measurements.origins_over_range(parameter), chosen),
            "Those readings count as if no N₂O was destroyed."
            if counts
            else "Those periods are missing, and are not filled.",
            *("the median of the others" if len(others) else "zero", abs(cost)),
            "more" if cost >= 0 else "less",
        )
        notes.warn("over_range", message, tonnes=cost, title="Readings over range")


def warn_of_capacity(vintage: Vintage, notes: Notes) -> None:
    produced, capacity = (vintage.values[symbol].value for symbol in ("P_HNO3", "P_HNO3_cap"))
    if produced > capacity:
        notes.warn(
            "capacity_reached",
            say(
                "Production in {} counts as {:,.0f} t, above the {:,.0f} t of capacity for those "
                "days. The reductions are scaled down in proportion.",
                *(year_named(vintage.reductions.scope), produced, capacity),
            ),
            tonnes=vintage.deductions[-1].tonnes,
            title="Production is above the capacity",
            parameters=("acid",),
        )
