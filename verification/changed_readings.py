"""A column's buckets as the reader would have made them from other readings."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from methodologies.core.readings import Column
from methodologies.core.vintages import instant
from methodologies.meters.metering import Top
from methodologies.meters.rows import edges_of

_PARTS = ("total", "low", "high", "over", "bound", "rest")
_SAME = 1e-9


def _whole(column: Column) -> pd.DataFrame:
    return column.buckets.assign(**{name: column.part(name).astype(float) for name in _PARTS})


def set_to(column: Column, chosen: np.ndarray, level: float) -> Column:
    """That goes for readings that were over range too."""
    buckets = _whole(column)
    buckets.loc[chosen, ["low", "high"]] = level
    buckets.loc[chosen, ["over", "bound"]] = 0
    for name in ("total", "rest"):
        buckets.loc[chosen, name] = level * buckets.loc[chosen, "count"]
    return replace(column, buckets=buckets)


def scaled(column: Column, chosen: np.ndarray, factor: float) -> Column:
    """A reading that was over range has no value to change, and stays so."""
    buckets = _whole(column)
    buckets.loc[chosen, ["low", "high", "total", "rest"]] *= factor
    return replace(column, buckets=buckets)


def within_range(column: Column, chosen: np.ndarray, tops: Sequence[Top], zone: str) -> Column:
    """A changed reading at the top of its instrument's range is over range (R21).

    Of a bucket that lies on both sides of the top, only the highest reading is known to be.
    """
    buckets = _whole(column)
    for top in tops:
        days = (top.first, top.last + timedelta(days=1))
        opens, closes = (instant(day, zone).tz_convert(None) for day in days)
        limit = pd.Series(top.value - _SAME * abs(top.value), buckets.index)
        if top.unit == f"{column.unit}/h":
            starts, ends = edges_of(column)
            limit *= (ends - starts) / pd.Timedelta(hours=1).value / column.part("count")
        elif top.unit != column.unit:
            continue
        in_service = buckets["start"].between(opens, closes, inclusive="left")
        some = chosen & in_service & (buckets["high"] >= limit)
        every = some & (buckets["low"] >= limit)
        buckets.loc[some, "bound"] = buckets[["bound", "high"]].max(axis=1)
        buckets.loc[some, "rest"] -= buckets["high"]
        buckets.loc[some, "over"] += 1
        buckets.loc[some, "total"] = np.nan
        buckets.loc[every, "over"] = buckets["count"]
        buckets.loc[every, ["rest", "low", "high"]] = 0, np.nan, np.nan
    return replace(column, buckets=buckets)
