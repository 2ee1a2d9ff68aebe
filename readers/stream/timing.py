"""How long one record of a column lasts, and so where each reading starts and ends."""

import re
from dataclasses import dataclass

import numpy as np

from methodologies.core.errors import Refusal
from readers import words
from readers.clock import DAY, HOUR, MINUTE, SECOND, to_local, to_utc
from readers.errors import Ambiguous, quoted
from readers.options import INTERVAL
from readers.stream.pace import Pace
from readers.structure.binding import Binding
from readers.structure.plan import Plan

MONTH, QUARTER = CALENDAR = -1, -3  # in place of a length: minus the months
_SHORTEST_MONTH = 28 * DAY - HOUR
_SHIFTS = (8 * HOUR, 12 * HOUR)
_UNITS = {"s": SECOND, "min": MINUTE, "h": HOUR, "d": DAY}


def _is_daily(gap: int) -> bool:
    return DAY - HOUR <= gap <= DAY + HOUR


def _months(local: np.ndarray) -> np.ndarray:
    return local.view("datetime64[ns]").astype("datetime64[M]")


def _first_moments(months: np.ndarray) -> np.ndarray:
    return months.astype("datetime64[ns]").view(np.int64)


@dataclass(frozen=True)
class Cadence:
    """What shows the length of a column's records."""

    plan: Plan
    binding: Binding
    pace: Pace
    kinds: frozenset[str]  # of the file's time stamps

    def length(self) -> int:
        """An amount covers the time to the next one. A level only speaks for its own row."""
        declared, rows = self._declared(), self.pace.rows.median
        if "quarter" in self.kinds:
            return QUARTER
        if self.binding.parameter.quarterly and not declared and self._is_quarterly():
            return QUARTER
        if "month" in self.kinds:
            return QUARTER if declared == QUARTER else MONTH
        if self.binding.scale.additive and not self.binding.counter:
            return declared or self._of_amounts()
        if not rows:
            return declared or self._of_lone_level()
        if rows >= _SHORTEST_MONTH and (
            declared in CALENDAR or self._is_monthly(self.pace.rows.few)
        ):
            return declared or MONTH
        return DAY if rows >= DAY - HOUR else min(rows, declared) if declared > 0 else rows

    def _declared(self) -> int:
        text = self.plan.source.options.interval or ""
        match = INTERVAL.fullmatch(text)
        if match and match[1]:
            return int(match[1]) * _UNITS[match[2]]
        return {"quarter": QUARTER, "month": MONTH, "day": DAY, "": 0}[text]

    def _is_quarterly(self) -> bool:
        """Whether each record is dated by the first month of a calendar quarter, or by its last."""
        times = self.pace.cells.few
        if len(times) < 2 or self.pace.cells.median < 3 * _SHORTEST_MONTH:
            return False
        local = to_local(self.plan.zone, np.array(times))
        places = set((_months(local).astype(np.int64) % 3).tolist())
        at_edge = (_months(local - DAY) != _months(local), _months(local + DAY) != _months(local))
        is_last = places == {2} and ("month" in self.kinds or at_edge[1].all())
        return bool(is_last or (places == {0} and at_edge[0].all()))

    def _of_amounts(self) -> int:
        cells, rows = self.pace.cells, self.pace.rows.median
        gap = cells.median
        if not gap and not rows:
            return self._of_lone_amount()
        if gap >= _SHORTEST_MONTH and self._is_monthly(cells.few):
            return MONTH
        if not gap and rows >= _SHORTEST_MONTH and self._is_monthly(self.pace.rows.few):
            return MONTH
        if _is_daily(gap) or _is_daily(rows):
            return DAY
        if gap > rows and cells.share(gap) < 0.5 and cells.share(rows) >= 0.2:
            return rows  # empty cells here and there, not a longer record
        is_regular = cells.counts[gap] >= 3 and gap < DAY
        if gap and (gap <= HOUR or gap in _SHIFTS or is_regular):
            return gap
        raise self._question()

    def _of_lone_amount(self) -> int:
        if not self._is_dated():
            raise self._question()
        if self._heading_says(words.MONTH):
            return MONTH
        if self._is_monthly(self.pace.rows.few) and not self._heading_says(words.DAY):
            raise self._question()
        return DAY

    def _of_lone_level(self) -> int:
        if self._is_dated():
            return MONTH if self._heading_says(words.MONTH) else DAY
        bucket = self.plan.context.bucket
        return round(bucket.total_seconds()) * SECOND if bucket else SECOND

    def _is_dated(self) -> bool:
        """Whether a lone record has a date and no time of day that means anything."""
        bucket = self.plan.context.bucket
        return "time" not in self.kinds or (bucket is not None and bucket.days >= 1)

    def _heading_says(self, pattern: re.Pattern[str]) -> bool:
        return words.says(pattern, self.plan.layout.stamp_heading)

    def _is_monthly(self, times: list[int]) -> bool:
        """Whether all are on a month's first day, or all on its last."""
        local = to_local(self.plan.zone, np.array(times))
        on_first = _months(local - DAY) != _months(local)
        on_last = _months(local + DAY) != _months(local)
        # Midnight on another clock falls in the evening of the last day, yet starts a month.
        is_plain = "offset" not in self.kinds or (local % DAY == 0).all()
        return bool(on_first.all() or (on_last.all() and is_plain)) or (
            self._heading_says(words.MONTH) and bool(is_plain)
        )

    def _question(self) -> Ambiguous:
        gap, bucket = self.pace.cells.median, self.plan.context.bucket
        choices = {"day": "one day"}
        if bucket is None or bucket.days >= 1:
            choices["month"] = "the calendar month of its date"
        if self.binding.parameter.quarterly:
            choices["quarter"] = "the calendar quarter of its date"
        if "time" in self.kinds:
            choices |= {
                "1 h": "one hour",
                "8 h": "a shift of 8 hours",
                "12 h": "a shift of 12 hours",
            }
        if gap and gap % HOUR == 0 and gap < _SHORTEST_MONTH:
            length = f"{gap // DAY} d" if gap % DAY == 0 else f"{gap // HOUR} h"
            choices.setdefault(length, "the time from one record to the next")
        return Ambiguous(
            f"{self.plan.source.name}, column {quoted(self.binding.heading)}: The time stamps do "
            "not show how long a record lasts. What does one amount cover?",
            "interval",
            choices.items(),
        )

    def check(self, length: int) -> None:
        place = f"{self.plan.source.name}, column {quoted(self.binding.heading)}"
        if self.binding.per_day and length != DAY:
            raise Refusal(
                f"{place}: {self.binding.spelling} is a daily rate, but the records are not daily. "
                f"Give the amount per record, in {self.binding.change.unit}."
            )
        if length == QUARTER and not self.binding.parameter.quarterly:
            raise Refusal(
                f"{place}: The records are quarterly, which the methodology does not allow for "
                "this parameter. Give one for each day or each month."
            )
        if length in CALENDAR and (times := self.pace.cells.few):
            starts, _ = _calendar_months(self.plan, np.array(times), self.kinds, -length)
            if len(set(starts.tolist())) < len(times):
                noun = "month" if length == MONTH else "quarter"
                raise Refusal(
                    f"{place}: The records are {noun}ly, but a {noun} has several of them."
                )


def _calendar_months(
    plan: Plan, times: np.ndarray, kinds: frozenset[str], count: int
) -> tuple[np.ndarray, np.ndarray]:
    local = to_local(plan.zone, times)
    # An end on the 1st closes the month before. A bare month, or its last day, is that month.
    months = _months(local - DAY if plan.ends and "month" not in kinds else local)
    months -= months.astype(np.int64) % count
    zone = plan.context.timezone
    return to_utc(zone, _first_moments(months)), to_utc(zone, _first_moments(months + count))


def intervals(
    plan: Plan, times: np.ndarray, neighbour: int | None, length: int, kinds: frozenset[str]
) -> tuple[np.ndarray, np.ndarray]:
    """Starts and ends. ``neighbour`` is the time just after these, or before if they are ends.

    A record reaches to the next stamp unless that is far enough off to leave a gap.
    """
    if length in CALENDAR:
        return _calendar_months(plan, times, kinds, -length)
    if not plan.ends:
        following = np.append(times[1:], times[-1] + 2 * length if neighbour is None else neighbour)
        return times, _reach(plan.zone, times, following, length)
    both = np.append(times[0] - 2 * length if neighbour is None else neighbour, times)
    if length >= 15 * MINUTE:
        # 23:59 and 23:59:59 are ways of writing the end of the day.
        short = -to_local(plan.zone, both) % (15 * MINUTE)
        closed = both + np.where(short <= MINUTE, short, 0)
        both = closed if (np.diff(closed) > 0).all() else both
    return _reach(plan.zone, both[1:], both[:-1], -length), both[1:]


def _reach(zone: str, times: np.ndarray, others: np.ndarray, length: int) -> np.ndarray:
    gaps, longest = others - times, abs(length) * 3 // 2
    far = np.flatnonzero(gaps >= longest if length > 0 else gaps <= -longest)
    reach = others.copy() if others.base is not None else others
    if len(far) and abs(length) > 2 * HOUR:  # shifts and days follow the wall clock
        # The clock is read a moment before, since a day may start as it skips midnight.
        reach[far] = to_utc(zone, to_local(zone, times[far] - 1) + 1 + length)
    else:
        reach[far] = times[far] + length
    return reach


Evidence = Cadence  # its released name
