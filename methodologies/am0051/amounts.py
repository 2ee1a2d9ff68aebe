"""Acid and other amounts per period, from masses, rates, counters, or shift and daily records."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from methodologies.am0051.period_values import PeriodValues, tally
from methodologies.am0051.timeline import Timeline
from methodologies.core.errors import Refusal, problem
from methodologies.core.notes import Notes, Weight
from methodologies.core.phrases import column as named
from methodologies.core.phrases import in_file, say, series, when
from methodologies.core.readings import Column, Parameter
from methodologies.core.words import duration
from methodologies.meters.rows import LATE, counted, edges_of

HOUR = pd.Timedelta(hours=1)
LONGEST_RECORD = pd.Timedelta(hours=25)  # a day on which the clocks go back


def amounts_per_period(
    parameter: Parameter,
    columns: Sequence[Column],
    timeline: Timeline,
    operating: np.ndarray,
    notes: Notes,
    *,
    is_acid: bool = True,
) -> PeriodValues:
    """``is_acid`` holds for the acid, and for a meter that gives nothing else."""
    counters = [column for column in columns if column.counter]
    others = [column for column in columns if not column.counter]
    # Stamps that wander by a few seconds do not make a record longer than a period.
    long = [column for column in others if column.spacing > timeline.step * 1.05]
    rates = [column for column in others if not parameter.scale_of(column.unit).additive]
    parts = [
        _masses([c for c in others if c not in (*long, *rates)], timeline, columns),
        scaled(tally([c for c in rates if c not in long], timeline).means, timeline.step / HOUR),
        *(_spread(column, column in rates, timeline, operating) for column in long),
        *([counted(counters, timeline.edges, operating)] if counters else []),
    ]
    for column in (*long, *counters):
        _warn_of_long_records(column, timeline, notes, is_acid=is_acid)
    return either_of(parts, timeline, columns)


def scaled(found: PeriodValues, factor: float) -> PeriodValues:
    """A rate as an amount, or the reverse (R63)."""
    origins = [replace(origin, scale=origin.scale * factor) for origin in found.origins]
    return replace(found, values=found.values * factor, origins=origins)


def either_of(
    parts: Sequence[PeriodValues], timeline: Timeline, columns: Sequence[Column]
) -> PeriodValues:
    stacked = np.array([part.values for part in parts])
    _refuse_double((~np.isnan(stacked)).sum(axis=0) > 1, timeline, columns)
    found = PeriodValues(
        np.fmax.reduce(stacked),
        [origin for part in parts for origin in part.origins],
        {row: remark for part in parts for row, remark in part.remarks.items()},
    )
    for part in parts:
        found.mark_over(np.asarray(part.over))
    return found


def _refuse_double(double: np.ndarray, timeline: Timeline, columns: Sequence[Column]) -> None:
    if double.any():
        places = (say('{} ("{}")', in_file(column.file), column.heading) for column in columns)
        message = say(
            "{} is recorded more than once for {}, in {}. Keep one record for those dates.",
            *(named(columns[0].name), timeline.dates(double), series(places, between=" and ")),
        )
        raise Refusal(problem("records_double", message, "Periods are recorded twice"))


def _masses(
    columns: Sequence[Column], timeline: Timeline, everything: Sequence[Column]
) -> PeriodValues:
    found = tally(columns, timeline)
    half_an_interval = found.coverage / np.maximum(found.count, 1) / 2
    if len(columns) > 1:
        _refuse_double(found.coverage > 1 + half_an_interval, timeline, everything)
    sums = PeriodValues(np.where(found.count > 0, found.total, np.nan), found.origins)
    incomplete = (found.count > 0) & (found.coverage < 1 - half_an_interval)
    sums.discard(incomplete, "The records do not cover the whole period.")
    sums.mark_over(found.over > 0)
    return sums


def _spread(
    column: Column, is_rate: bool, timeline: Timeline, operating: np.ndarray
) -> PeriodValues:
    if column.spacing > LONGEST_RECORD:
        raise Refusal(
            say(
                '{}, column "{}": {} is recorded only every {}. '
                "Supply hourly, shift or daily records.",
                *(in_file(column.file), column.heading),
                *(named(column.name), duration(column.spacing)),
            )
        )
    buckets, size = column.buckets, len(timeline.table)
    ends = buckets["end"].clip(upper=buckets["start"].shift(-1).fillna(buckets["end"]))
    masses = buckets["total"]
    if is_rate:
        masses = masses / buckets["count"] * (ends - buckets["start"]).dt.total_seconds() / 3600
    firsts, stops = timeline.first_rows_from(buckets["start"]), timeline.first_rows_from(ends)

    found, unit = PeriodValues(np.full(size, np.nan), []), column.unit.removesuffix("/h")
    fed_by = np.full(size, -1)
    for number in np.flatnonzero((firsts >= 0) & (stops <= size) & (stops > firsts)):
        rows, mass = slice(firsts[number], stops[number]), masses.iloc[number]
        # Acid booked on a standstill day still counts towards the capacity.
        takers = operating[rows] if operating[rows].any() else ~operating[rows]
        found.values[rows] = takers * mass / takers.sum()
        fed_by[rows] = number
        remark = (
            f"A record of {mass:,.6g} {unit}, spread over its {takers.sum()} operating periods."
        )
        found.remarks.update(dict.fromkeys(range(rows.start, rows.stop), remark))
    fed = np.flatnonzero(fed_by >= 0)
    if len(fed):
        origin = column.origin(fed_by[fed], fed)
        found.origins.append(replace(origin, unit="", scale=1.0) if is_rate else origin)
        found.mark_over((fed_by >= 0) & (column.part("over")[fed_by] > 0))
    return found


def _warn_of_long_records(
    column: Column, timeline: Timeline, notes: Notes, *, is_acid: bool
) -> None:
    starts, ends = edges_of(column)
    if not column.counter:
        ends = np.minimum(ends, np.append(starts[1:], ends[-1:]))
    row_starts, row_ends = timeline.edges
    claimed, closes = row_starts[timeline.claimed], row_ends[-1] + LATE * column.counter
    is_long = ends - starts > timeline.step.value * 1.05
    is_used = (ends <= closes) & (ends > claimed[0]) if len(claimed) else False
    what = "acid" if column.name == "acid" else named(column.name)
    if (is_long & is_used).any():
        apart = pd.Timedelta((ends - starts)[is_long & is_used].max())
        spacing = f"up to {duration(apart)} apart" if column.counter else ""
        notes.warn(
            "acid_spread" if is_acid else "records_spread",
            say(
                "{} records {} {}. Each record is spread evenly over the operating periods "
                "that it covers; the verifier needs a justification.",
                *(in_file(column.file), what, spacing or f"every {duration(column.spacing)}"),
            ),
            title=f"{'Acid records' if is_acid else 'Records'} are longer than a period",
            weight=Weight.ATTENTION if is_acid else Weight.ANSWER,
            parameters=(column.name,),
        )
    if ((starts < row_ends[-1]) & (ends > closes)).any():
        notes.warn(
            "acid_past_end" if is_acid else "record_past_end",
            say(
                "The last {} record in {} includes {} from after {}, so it is not used.",
                *(what, in_file(column.file), "production" if is_acid else "an amount"),
                when(timeline.table.label(-1)[:10]),
            ),
            title=f"{'An acid record' if is_acid else 'A record'} runs past the end",
            parameters=(column.name,),
        )
