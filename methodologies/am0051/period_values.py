"""One parameter's readings as one value per period (R10)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from methodologies.am0051.timeline import Timeline
from methodologies.core.expression import Origin
from methodologies.core.readings import Column

MINIMUM_COVERAGE = 8 / 60


@dataclass
class PeriodValues:
    values: np.ndarray  # NaN where there is none
    origins: list[Origin]
    remarks: dict[int, str] = field(default_factory=dict)

    def discard(self, rows: np.ndarray, why: str) -> None:
        self.values[rows] = np.nan
        self.remarks.update(dict.fromkeys(np.flatnonzero(rows).tolist(), why))


@dataclass(frozen=True)
class Tally:
    """Per period: the sum and number of readings, and the share of the period that they cover."""

    total: np.ndarray
    count: np.ndarray
    coverage: np.ndarray
    origins: list[Origin]

    @property
    def mean(self) -> np.ndarray:
        return self.total / np.where(self.count > 0, self.count, np.nan)


def tally(columns: Sequence[Column], timeline: Timeline) -> Tally:
    size = len(timeline.table)
    total, count, coverage = np.zeros((3, size))
    origins = []
    for column in columns:
        skipped, buckets = timeline.near(column)
        rows = timeline.rows_of(buckets["start"])
        kept = np.flatnonzero((rows >= 0) & (rows < size))
        rows = rows[kept]
        total += np.bincount(rows, buckets["total"].to_numpy()[kept], size)
        counted = np.bincount(rows, buckets["count"].to_numpy()[kept], size)
        count += counted
        coverage += counted * (pd.Timedelta(column.spacing) / timeline.step)
        if len(kept):
            origins.append(column.origin(skipped + kept, rows))
    return Tally(total, count, coverage, origins)
