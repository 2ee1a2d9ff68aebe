"""One parameter's readings as one value per period (R10)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from methodologies.am0051.timeline import Timeline
from methodologies.core.expression import Origin
from methodologies.core.readings import Column
from methodologies.meters.rows import OVER_RANGE, RowValues

MINIMUM_COVERAGE = 8 / 60
PeriodValues = RowValues


@dataclass(frozen=True)
class Tally:
    """Per period: the sum and number of readings, and the share of the period that they cover.

    The last three are as in `Column.buckets`.
    """

    total: np.ndarray
    count: np.ndarray
    coverage: np.ndarray
    origins: list[Origin]
    over: np.ndarray = field(default_factory=lambda: np.zeros(1))
    bound: np.ndarray = field(default_factory=lambda: np.zeros(1))
    rest: np.ndarray = field(default_factory=lambda: np.zeros(1))

    @property
    def mean(self) -> np.ndarray:
        return self.total / np.where(self.count > 0, self.count, np.nan)

    @property
    def means(self) -> PeriodValues:
        found = PeriodValues(self.mean, self.origins)
        found.mark_over(self.over > 0)
        return found

    @property
    def means_in_range(self) -> PeriodValues:
        """Of the readings that were not over range."""
        others = np.where(self.count > self.over, self.count - self.over, np.nan)
        remarks = {
            row: f"{self.over[row]:,.0f} of {self.count[row]:,.0f} readings were over range."
            if self.count[row] > 1
            else OVER_RANGE
            for row in np.flatnonzero(self.over).tolist()
        }
        return PeriodValues(self.rest / others, self.origins, remarks)


def tally(columns: Sequence[Column], timeline: Timeline) -> Tally:
    size = len(timeline.table)
    total, count, coverage, over, bound, rest = np.zeros((6, size))
    origins = []
    for column in columns:
        skipped, buckets = timeline.near(column)
        rows = timeline.rows_of(buckets["start"])
        kept = np.flatnonzero((rows >= 0) & (rows < size))
        rows = rows[kept]
        own = buckets["total"].to_numpy()[kept]
        total += np.bincount(rows, own, size)
        if np.isnan(own).any():
            over += np.bincount(rows, column.part("over")[skipped + kept], size)
            np.maximum.at(bound, rows, column.part("bound")[skipped + kept])
            own = np.where(np.isnan(own), column.part("rest")[skipped + kept], own)
        rest += np.bincount(rows, own, size)
        counted = np.bincount(rows, buckets["count"].to_numpy()[kept], size)
        count += counted
        coverage += counted * (pd.Timedelta(column.spacing) / timeline.step)
        if len(kept):
            origins.append(column.origin(skipped + kept, rows))
    return Tally(total, count, coverage, origins, over, bound, rest)
