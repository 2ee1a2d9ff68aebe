"""Nitric acid per period, from masses, rates, or shift and daily records."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from methodologies.am0051.period_values import PeriodValues, tally
from methodologies.am0051.timeline import Timeline
from methodologies.core.errors import Refusal, problem
from methodologies.core.notes import Notes
from methodologies.core.phrases import column as named
from methodologies.core.phrases import in_file, say, series, when
from methodologies.core.readings import Column
from methodologies.core.words import duration

HOUR = pd.Timedelta(hours=1)
LONGEST_RECORD = pd.Timedelta(hours=25)  # a day on which the clocks go back


def acid_per_period(
    columns: Sequence[Column], timeline: Timeline, ammonia: np.ndarray, notes: Notes
) -> PeriodValues:
    # Stamps that wander by a few seconds do not make a record longer than a period.
    long = [column for column in columns if column.spacing > timeline.step * 1.05]
    short = [column for column in columns if column not in long]
    parts = [
        _masses([column for column in short if column.unit == "t"], timeline, columns),
        _rates([column for column in short if column.unit != "t"], timeline),
        *(_spread(column, timeline, ~(ammonia <= 0), notes) for column in long),
    ]
    stacked = np.array([part.values for part in parts])
    _refuse_double((~np.isnan(stacked)).sum(axis=0) > 1, timeline, columns)
    return PeriodValues(
        np.fmax.reduce(stacked),
        [origin for part in parts for origin in part.origins],
        {row: remark for part in parts for row, remark in part.remarks.items()},
    )


def _refuse_double(double: np.ndarray, timeline: Timeline, columns: Sequence[Column]) -> None:
    if double.any():
        places = (say('{} ("{}")', in_file(column.file), column.heading) for column in columns)
        message = say(
            "{} is recorded more than once for {}, in {}. "
            "Keep one record of production for those dates.",
            *(named("acid"), timeline.dates(double), series(places, between=" and ")),
        )
        raise Refusal(problem("records_double", message, "Periods are recorded twice"))


def _masses(
    columns: Sequence[Column], timeline: Timeline, everything: Sequence[Column]
) -> PeriodValues:
    found = tally(columns, timeline)
    half_an_interval = found.coverage / np.maximum(found.count, 1) / 2
    if len(columns) > 1:
        _refuse_double(found.coverage > 1 + half_an_interval, timeline, everything)
    acid = PeriodValues(np.where(found.count > 0, found.total, np.nan), found.origins)
    incomplete = (found.count > 0) & (found.coverage < 1 - half_an_interval)
    acid.discard(incomplete, "The records do not cover the whole period.")
    return acid


def _rates(columns: Sequence[Column], timeline: Timeline) -> PeriodValues:
    found = tally(columns, timeline)
    return PeriodValues(found.mean * (timeline.step / HOUR), found.origins)


def _spread(
    column: Column, timeline: Timeline, operating: np.ndarray, notes: Notes
) -> PeriodValues:
    if column.spacing > LONGEST_RECORD:
        raise Refusal(
            say(
                '{}, column "{}": acid is recorded only every {}. '
                "Supply hourly, shift or daily records.",
                *(in_file(column.file), column.heading, duration(column.spacing)),
            )
        )
    buckets, size = column.buckets, len(timeline.table)
    ends = buckets["end"].clip(upper=buckets["start"].shift(-1).fillna(buckets["end"]))
    masses = buckets["total"]
    if column.unit != "t":
        masses = masses / buckets["count"] * (ends - buckets["start"]).dt.total_seconds() / 3600
    firsts, stops = timeline.first_rows_from(buckets["start"]), timeline.first_rows_from(ends)

    acid = PeriodValues(np.full(size, np.nan), [])
    fed_by = np.full(size, -1)
    for number in np.flatnonzero((firsts >= 0) & (stops <= size) & (stops > firsts)):
        rows, mass = slice(firsts[number], stops[number]), masses.iloc[number]
        # Acid booked on a standstill day still counts towards the capacity.
        takers = operating[rows] if operating[rows].any() else ~operating[rows]
        acid.values[rows] = takers * mass / takers.sum()
        fed_by[rows] = number
        remark = f"A record of {mass:,.6g} t, spread over its {takers.sum()} operating periods."
        acid.remarks.update(dict.fromkeys(range(rows.start, rows.stop), remark))
    fed = np.flatnonzero(fed_by >= 0)
    if len(fed):
        acid.origins.append(column.origin(fed_by[fed], fed))
    if timeline.claimed[fed].any():
        notes.warn(
            "acid_spread",
            say(
                "{} records acid every {}. Each record is spread evenly over the operating periods "
                "that it covers; the verifier needs a justification.",
                *(in_file(column.file), duration(column.spacing)),
            ),
            title="Acid records are longer than a period",
            parameters=("acid",),
        )
    if ((firsts < size) & (stops > size)).any():
        notes.warn(
            "acid_past_end",
            say(
                "The last acid record in {} includes production from after {}, so it is not used.",
                *(in_file(column.file), when(timeline.table.label(-1)[:10])),
            ),
            title="An acid record runs past the end",
            parameters=("acid",),
        )
    return acid
