"""Laying one column's time buckets on the local days of a span."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from methodologies.core.readings import Column
from methodologies.core.vintages import Span, local_times
from methodologies.meters.rows import LATE, UNCOVERED, Edges, edges_of, overlaps

_HOUR = np.timedelta64(1, "h")
_NANOSECONDS = 3600e9  # of an hour
LONGEST_MONTH = 31
_SHORTEST_DAY, _LONGEST_DAY = 23, 25  # hours, at a clock change


@dataclass(frozen=True, eq=False)
class Days:
    """The calendar of a span: each day's date, first moment and length in hours."""

    dates: np.ndarray
    starts: pd.DatetimeIndex
    hours: np.ndarray
    zone: str

    @classmethod
    def of(cls, span: Span) -> "Days":
        dates = np.datetime64(span.start) + np.arange(span.days + 1)
        edges = _midnights(dates, span.zone)
        hours = np.diff(edges.tz_convert(None).to_numpy()) / _HOUR
        return cls(dates[:-1], edges[:-1], hours, span.zone)

    @property
    def edges(self) -> Edges:
        starts = self.starts.tz_convert(None).to_numpy("datetime64[ns]").view(np.int64)
        return starts, starts + np.rint(self.hours * _NANOSECONDS).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Laid:
    """Arrays with one entry per day that a column says something about.

    A monthly or quarterly record appears on each of its days, with its whole ``total`` each time.
    """

    column: Column
    day: np.ndarray  # counted from the span's first day
    total: np.ndarray
    count: np.ndarray
    has_zero: np.ndarray
    first_line: np.ndarray
    last_line: np.ndarray
    days: np.ndarray  # the days that the record stands for: 1, or those of its month or quarter
    hours: np.ndarray  # how much of the day the readings cover
    slack: np.ndarray  # half a reading's interval, in hours: less than that is not a gap
    cut: str  # "month" or "quarter", if such a record reaches outside the span
    odd: bool  # a record is longer than a day, but not a calendar month or quarter


def local_dates(moments: pd.Series, zone: str) -> np.ndarray:
    clock = local_times(pd.Index(moments), zone).tz_localize(None)
    return clock.to_numpy().astype("datetime64[D]")


_ARRAYS: WeakKeyDictionary[Column, dict[str, dict[str, np.ndarray]]] = WeakKeyDictionary()


def _arrays(column: Column, zone: str) -> dict[str, np.ndarray]:
    """A column's buckets with their local dates. Each year to date lays the same ones again."""
    by_zone = _ARRAYS.setdefault(column, {})
    if zone not in by_zone:
        arrays = {str(name): values.to_numpy() for name, values in column.buckets.items()}
        dates = {
            f"{edge}_date": local_dates(column.buckets[edge], zone) for edge in ("start", "end")
        }
        by_zone[zone] = arrays | dates
    return by_zone[zone]


def first_date(column: Column, zone: str) -> np.ndarray:
    """Empty for a column without readings."""
    return _arrays(column, zone)["start_date"][:1]


def lay(column: Column, calendar: Days) -> Laid:
    buckets = _arrays(column, calendar.zone)
    first, end, count = buckets["start_date"], buckets["end_date"], buckets["count"]
    length = (buckets["end"] - buckets["start"]) / _HOUR
    month = first.astype("datetime64[M]")
    monthly = (count == 1) & (first == month) & ((end == month + 1) | (end == month + 3))
    if column.counter and not (monthly & ~np.isnan(buckets["total"])).all():
        return _lay_counter(column, calendar)
    days = np.where(monthly, (end - first).astype(int), 1)

    bucket = np.repeat(np.arange(len(count)), days)
    into_record = np.arange(len(bucket)) - np.repeat(np.cumsum(days) - days, days)
    day = (first - calendar.dates[0]).astype(int)[bucket] + into_record
    inside = (day >= 0) & (day < len(calendar.dates))
    longest_cut = days[bucket[1:][(inside[1:] != inside[:-1]) & (bucket[1:] == bucket[:-1])]].max(
        initial=0
    )
    cut = "" if not longest_cut else "month" if longest_cut <= LONGEST_MONTH else "quarter"
    bucket, day = bucket[inside], day[inside]

    spacing = column.spacing / pd.Timedelta(hours=1)
    whole = ((count == 1) & (length >= _SHORTEST_DAY))[bucket]
    covered = np.minimum(count * spacing, length) if spacing else length
    hours = np.where(whole, calendar.hours[day], covered[bucket])
    slack = np.where(whole, calendar.hours[day], hours / count[bucket]) / 2

    # A file that a setting names has a bucket per reading, so a day may have several.
    heads = np.flatnonzero(np.diff(day, prepend=-1))
    return Laid(
        column=column,
        day=day[heads],
        total=np.add.reduceat(buckets["total"][bucket], heads),
        count=np.add.reduceat(count[bucket], heads),
        has_zero=np.minimum.reduceat(buckets["low"][bucket], heads) <= 0,
        first_line=np.minimum.reduceat(buckets["first_line"][bucket], heads),
        last_line=np.maximum.reduceat(buckets["last_line"][bucket], heads),
        days=days[bucket][heads],
        hours=np.add.reduceat(hours, heads),
        slack=np.minimum.reduceat(slack, heads),
        cut=cut,
        odd=bool(((count == 1) & (length > _LONGEST_DAY) & ~monthly)[bucket].any()),
    )


def _lay_counter(column: Column, calendar: Days) -> Laid:
    """Each interval is shared among its days by time, unless it runs past the last (R4, R62).

    A counter that is read once a day or less often counts as read at the nearest midnight.
    """
    (starts, ends), days = edges_of(column), calendar.edges
    if column.spacing >= pd.Timedelta(hours=_SHORTEST_DAY):
        starts, ends = (_nearest_midnight(times, calendar.zone) for times in (starts, ends))
        ends = np.maximum(ends, starts + 1)
    totals = column.part("total")
    bucket, day, shared = overlaps((starts, ends), days)
    kept = (ends[bucket] <= days[1][-1] + LATE) & ~(np.isnan(totals) & (column.part("over") == 0))[
        bucket
    ]
    bucket, day, shared = bucket[kept], day[kept], shared[kept]
    heads = np.flatnonzero(np.diff(day, prepend=-1))
    return Laid(
        column=column,
        day=day[heads],
        total=np.add.reduceat(totals[bucket] * (shared / (ends - starts)[bucket]), heads),
        count=np.add.reduceat(column.part("count")[bucket], heads),
        has_zero=np.zeros(len(heads), dtype=bool),
        first_line=np.minimum.reduceat(column.part("first_line")[bucket], heads),
        last_line=np.maximum.reduceat(column.part("last_line")[bucket], heads),
        days=np.ones(len(heads), dtype=int),
        hours=np.add.reduceat(shared, heads) / _NANOSECONDS,
        slack=np.full(len(heads), 24 * UNCOVERED),
        cut="",
        odd=False,
    )


def _nearest_midnight(times: np.ndarray, zone: str) -> np.ndarray:
    dates = local_dates(pd.Series(times.view("datetime64[ns]") + 12 * _HOUR), zone)
    return _midnights(dates, zone).tz_convert(None).to_numpy("datetime64[ns]").view(np.int64)


def _midnights(dates: np.ndarray, zone: str) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(dates.astype("datetime64[ns]")).tz_localize(
        zone, ambiguous=np.ones(len(dates), dtype=bool), nonexistent="shift_forward"
    )
