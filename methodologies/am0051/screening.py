"""Each period's status (R12) and the values that it is worked out with (R13)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from methodologies.am0051.gaps import Gap, candidates, find_gaps
from methodologies.am0051.measurement import Measurements
from methodologies.am0051.parameters import AMMONIA, RATIO, REACTOR_GAS, SECONDARY
from methodologies.am0051.permitted import Ranges, in_range
from methodologies.am0051.timeline import Timeline
from methodologies.core.readings import Parameter
from methodologies.core.result import Meaning, Status

STATUSES = (
    Status("A", "In range (A)", meaning=Meaning.NORMAL),
    Status("B", "Out of range (B)", meaning=Meaning.OUT_OF_RANGE),
    Status("missing", "Data missing", meaning=Meaning.GAP),
    Status("stopped", "Stopped", meaning=Meaning.STOPPED),
    Status("excluded", "Excluded", meaning=Meaning.EXCLUDED),
    Status("no_campaign", "No campaign", meaning=Meaning.OUTSIDE),
)
EARLIER = "earlier"  # before the monitoring period: it informs factors and gaps, and earns nothing


@dataclass(frozen=True)
class Screened:
    values: dict[Parameter, np.ndarray]  # with the gaps filled
    status: np.ndarray
    filled: np.ndarray
    side: np.ndarray  # where filled: 0 from before the gap, 1 from after
    reference: np.ndarray  # the periods s of eq. 8 and 14
    metered: np.ndarray  # project emissions are measured, by eq. 11
    gaps: dict[Parameter, list[Gap]]


def screen(
    measurements: Measurements,
    timeline: Timeline,
    ranges: Ranges,
    credit: Callable[[Screened], np.ndarray],
) -> Screened:
    """``credit`` gives BE − PE per period, by which the fill that credits less is chosen."""
    measured, size = measurements.values, len(timeline.table)
    ordinary = ~timeline.excluded & ~measurements.stopped
    gaps = {p: find_gaps(values, ordinary, timeline.step) for p, values in measured.items()}
    means = {parameter: candidates(found, size) for parameter, found in gaps.items()}

    absent = {parameter: np.isnan(values) for parameter, values in measured.items()}
    absences = np.sum(list(absent.values()), axis=0)
    fillable = np.logical_or.reduce([~np.isnan(pair[0]) for pair in means.values()])
    fillable &= ~np.logical_or.reduce([absent[p] & over for p, over in measurements.over.items()])
    running = ordinary & timeline.in_campaign
    filled = running & timeline.in_period & (absences == 1) & fillable
    reference = running & (absences == 0) & timeline.catalyst_permitted & in_range(ranges, measured)
    flow = (REACTOR_GAS,) if REACTOR_GAS in measured else (AMMONIA, RATIO)
    emissions_known = ~np.logical_or.reduce([absent[p] for p in (*flow, SECONDARY)])

    def with_side(side: np.ndarray) -> Screened:
        values = {
            p: np.where(filled & absent[p], np.where(side, means[p][1], means[p][0]), measured[p])
            for p in measured
        }
        status = np.select(
            [
                ~timeline.in_period,
                ~timeline.in_campaign,
                timeline.excluded,
                measurements.stopped,
                (absences > 0) & ~filled,
                timeline.catalyst_permitted & in_range(ranges, values),
            ],
            [EARLIER, "no_campaign", "excluded", "stopped", "missing", "A"],
            "B",
        )
        metered = (status == "A") | ((status == "excluded") & emissions_known)
        return Screened(values, status, filled, side, reference, metered, gaps)

    before = with_side(np.zeros(size, dtype=int))
    if not filled.any():
        return before
    after = with_side(np.ones(size, dtype=int))
    return with_side((credit(after) < credit(before)).astype(int))
