"""The NDF tests and the operating history: whether they are evidence of what they stand for."""

from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from methodologies.am0051.parameters import AMMONIA, OPERATING, TAIL_GAS
from methodologies.am0051.permitted import TRIMMED, is_running, lowest_running_flow
from methodologies.am0051.settings import SecondaryCampaign
from methodologies.am0051.single_rows import SingleRows
from methodologies.core.errors import Refusal
from methodologies.core.notes import Weight
from methodologies.core.phrases import column, in_file, measured, say, when
from methodologies.core.readings import Data, Readings
from methodologies.core.slips import Given, Slip
from methodologies.core.vintages import Span, local_times

OLDEST_TEST = pd.Timedelta(days=30)
SHORTEST_HISTORY = 100  # days
_DAY = pd.Timedelta(days=1)
_CAMPAIGNS, _HISTORY = {"settings": ("secondary_campaigns",)}, {"settings": ("permitted.history",)}


def slips(given: Given, data: Data) -> Iterator[Slip]:
    zone, period = given["timezone"], given.get("period")
    campaigns = sorted(given.get("secondary_campaigns", ()), key=lambda c: c.bounds(zone)[0])
    if period:
        closes = Span(period.start, period.end, zone).closes
        campaigns = [campaign for campaign in campaigns if campaign.bounds(zone)[0] < closes]
    yield from _tests(campaigns, data, zone)
    for file, readings in data.referenced.items():
        is_named = "permitted" in given and given["permitted"].history == file
        is_test = any(readings.of(name) for name in readings.metering.behind(TAIL_GAS.name))
        if is_named or (not period and not is_test):
            yield from _history(file, readings, campaigns, zone)


def _times(readings: Readings, zone: str) -> pd.DatetimeIndex:
    """The first and the last."""
    starts = [c.buckets["start"] for c in readings.columns if len(c.buckets)]
    return local_times([min(s.iloc[0] for s in starts), max(s.iloc[-1] for s in starts)], zone)


def _tests(campaigns: list[SecondaryCampaign], data: Data, zone: str) -> Iterator[Slip]:
    tested = [(campaign, campaign.ndf_test) for campaign in campaigns if campaign.ndf_test]
    times = {
        file: _times(data.referenced[file], zone) for _, file in tested if file in data.referenced
    }
    for (first, file), (second, other) in combinations(tested, 2):
        overlap = {file, other} <= times.keys() and (
            times[file][0] <= times[other][-1] and times[other][0] <= times[file][-1]
        )
        if file == other or overlap:
            yield Slip(
                "ndf_test_reused",
                "One NDF test serves two campaigns",
                say(
                    'The test of campaign "{}", {}, {} that of campaign "{}". Each campaign needs '
                    "a test of its own, so the wrong file was probably named.",
                    *(second.name, in_file(other)),
                    *("is also" if file == other else "covers the same hours as", first.name),
                ),
                _CAMPAIGNS,
            )
    for campaign, file in tested:
        start = campaign.bounds(zone)[0]
        if file in times and (age := start - times[file][-1]) > OLDEST_TEST:
            yield Slip(
                "ndf_test_old",
                "An NDF test is old",
                say(
                    '{} ends on {}, {:,} days before campaign "{}" starts. It is probably the test '
                    "of an earlier campaign, and may not show the plant as it now is.",
                    *(in_file(file), when(times[file][-1].date()), age.days, campaign.name),
                ),
                _CAMPAIGNS,
            )


def _history(
    file: str, readings: Readings, campaigns: list[SecondaryCampaign], zone: str
) -> Iterator[Slip]:
    try:
        rows = SingleRows(readings, OPERATING, file)
        ammonia = pd.Series(rows.of(AMMONIA.name).value, rows.index)
    except Refusal:  # the calculation says so
        return
    limit = lowest_running_flow(ammonia)
    drifting = ammonia[(ammonia > 0) & (ammonia < limit)]
    times = local_times(ammonia.index[is_running(ammonia)], zone)
    if len(drifting):
        # So few rows would have been trimmed off the ranges anyway.
        is_few = len(drifting) <= (len(drifting) + len(times)) * TRIMMED
        yield Slip(
            "history_standstill",
            "The history's ammonia meter drifts at standstill",
            say(
                "{} has {:,} rows in which {} is above zero but under {}. The meter probably "
                "drifts while the plant stands. They are left out, since they would widen the "
                "permitted ranges.",
                *(in_file(file), len(drifting), column(AMMONIA.name)),
                measured(limit, "Nm3/h", AMMONIA.name, ".4g"),
            ),
            {**_HISTORY, "weight": Weight.ATTENTION if is_few else Weight.ANSWER},
        )
    if not len(times):
        return
    dates = when(times[0].date(), times[-1].date())
    days_apart = max(1, min(c.spacing for c in rows.columns) // _DAY)
    if (days := len(set(times.date)) * days_apart) < SHORTEST_HISTORY:
        yield Slip(
            "history_short",
            "The operating history is short",
            say(
                "{} covers {:,} days of operation, from {}. Five campaigns take far longer, so "
                "part of the history is probably missing.",
                *(in_file(file), days, dates),
            ),
            _HISTORY,
        )
    if campaigns and times[-1] > campaigns[0].bounds(zone)[0]:
        yield Slip(
            "history_overlaps_project",
            "The operating history reaches into the project",
            say(
                '{} runs from {}, into campaign "{}". The export probably went on too long, and '
                "lets the project set its own permitted ranges.",
                *(in_file(file), dates, campaigns[0].name),
            ),
            _HISTORY,
        )
