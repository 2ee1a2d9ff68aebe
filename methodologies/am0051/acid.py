"""The released names of what `amounts` now does for any column."""

from collections.abc import Sequence

import numpy as np

from methodologies.am0051.amounts import HOUR, LONGEST_RECORD, amounts_per_period
from methodologies.am0051.parameters import ACID
from methodologies.am0051.period_values import PeriodValues
from methodologies.am0051.timeline import Timeline
from methodologies.core.notes import Notes
from methodologies.core.readings import Column

__all__ = ["HOUR", "LONGEST_RECORD", "acid_per_period"]


def acid_per_period(
    columns: Sequence[Column], timeline: Timeline, ammonia: np.ndarray, notes: Notes
) -> PeriodValues:
    return amounts_per_period(ACID, columns, timeline, ~(ammonia <= 0), notes)
