"""What a file's dates prove about the order of their day, month and year.

13.03.09 is 9 March 2013 or 13 March 2009. Of two readings, the wrong one takes days for years, so
it scatters the dates over years where the right one keeps them together.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from readers.cells.stamps import Stamps, date_numbers, dated_groups, days_of, read_stamps
from readers.clock import DAY

_SLIPS = 0.2  # up to this share of impossible dates may be typing errors, and proves nothing
_LEAP = 300  # days; a step from one year to the next is longer, even if the month goes back
_SCATTER = 5  # dates are scattered if they span this many times as long as in the other reading
_LONGEST_RUN = 15 * 366  # days; dates that were sorted as text run on for 30 years, read wrongly
# A few yearly records, such as analyses on each 13 March, look like days with the year first. A
# week does not, and nor do a quarter's monthly records, or days that have several times each.
FEWEST_DAYS, _FEWEST_MONTHS, _TIMES_A_DAY = 7, 3, 3
_DAY_0 = datetime(1970, 1, 1)
_SAYS_FIRST = re.compile(r"\byy\W?mmm?\W?dd", re.IGNORECASE)
_SAYS_LAST = re.compile(r"\b(dd\W?m(mm?|on)|mm\W?dd)\W?yy\b|\btt\.mm\.jj\b", re.IGNORECASE)
_WHOLE_DATE = re.compile(
    r"(?<!\d)(?:\d{4}[-/.年]\d\d?[-/.月]\d\d?|\d\d?[-/. ]\w{1,9}[-/. ]\d{4})(?!\d)"
)

_ORDERS = {"year": (None, True), "day": (True, False), "month": (False, False)}  # what comes first
_Date = tuple[int | None, ...]  # its day number in each of those orders, if it has one


def readings_of(cells: pa.StringArray) -> Iterator[tuple[_Date, int, int]]:
    """Each different date with an open year, with its first row and its number of rows.

    A day that its month lacks, such as 31 April, is taken for a slip and runs into the next month.
    """
    for group, form in dated_groups(cells):
        if not form.has_open_year:
            continue
        columns = []
        for day_first, year_first in _ORDERS.values():
            year, month, day = date_numbers(group, form, day_first, year_first)
            starts, possible = days_of(year, month, np.ones_like(day))
            days = starts + day - 1
            if form.weekdays:
                possible &= np.isin((days + _DAY_0.weekday()) % 7, list(form.weekdays))
            columns.append(np.where(possible & (day >= 1) & (day <= 31), days, 0))
        keys = (columns[0] << 32) + (columns[1] << 16) + columns[2]
        _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
        for at, count in zip(firsts, counts, strict=True):
            yield tuple(int(c[at]) or None for c in columns), int(group.rows[at]), int(count)


@dataclass(frozen=True)
class _Reading:
    """A file's different dates in one order, as they first occur."""

    days: np.ndarray
    impossible: float  # the share of its rows that have no date in this order

    @cached_property
    def span(self) -> int:
        return int(np.ptp(self.days)) if len(self.days) else 0

    @property
    def runs_on(self) -> bool:
        """Forwards or backwards, without a leap."""
        steps = np.diff(self.days)
        is_sorted = (steps > 0).all() or (steps < 0).all()
        is_close = (np.abs(steps) < _LEAP).all() and self.span <= _LONGEST_RUN
        return bool(is_sorted and is_close and not self.impossible)

    @property
    def marks_months(self) -> bool:
        """All on the first or all on the last day of a month, as calendar records are."""
        dates = self.days.astype("datetime64[D]")
        both = (dates, dates + np.timedelta64(1, "D"))
        return len(dates) > 1 and any((d == d.astype("datetime64[M]")).all() for d in both)

    @property
    def is_daily(self) -> bool:
        return self.span < 2 * len(self.days)

    def has_one_each(self, period: str) -> bool:
        """One date in each month ("M") or year ("Y"), as regular samples have."""
        periods = np.sort(self.days.astype("datetime64[D]").astype(f"datetime64[{period}]"))
        is_whole = len(periods) > 1 and not self.impossible and self.span <= _LONGEST_RUN
        return bool(is_whole and (np.diff(periods).astype(int) == 1).all())

    def beats(self, rival: "_Reading", *, fewest: int, timed: bool) -> bool:
        if self.impossible > _SLIPS or len(self.days) < 2 or (rival.marks_months and not timed):
            return False
        if self.marks_months and self.runs_on and not rival.is_daily:
            return len(self.days) >= min(fewest, _FEWEST_MONTHS)
        is_regular = rival.has_one_each("M") or (rival.has_one_each("Y") and not self.is_daily)
        if is_regular and not timed:
            return False
        is_scattered = rival.span >= max(_LEAP, _SCATTER * self.span)
        is_enough = timed or len(self.days) >= fewest
        return is_enough and (is_scattered or (self.runs_on and not rival.runs_on))


@dataclass
class YearEvidence:
    """The dates of a file so far, with the number of rows that have each."""

    above: str  # the text of its titles and headings
    dates: Counter[_Date] = field(default_factory=Counter)
    timed: bool = False

    def add(self, cells: pa.StringArray, clocks: pa.StringArray | None) -> int | None:
        """Returns the first row whose date depends on the place of the year."""
        found = sorted(readings_of(cells), key=lambda each: each[1])
        for date, _, count in found:
            self.dates[date] += count
        if found:
            stamps = cells if clocks is None else pc.binary_join_element_wise(cells, clocks, " ")
            self.timed |= len(pc.unique(stamps)) >= _TIMES_A_DAY * len({each[0] for each in found})
        return next((row for date, row, _ in found if date[0] != date[1]), None)

    def _reading(self, order: int) -> _Reading:
        days = dict.fromkeys(date[order] for date in self.dates if date[order])
        lost = sum(count for date, count in self.dates.items() if not date[order])
        return _Reading(np.array(list(days), np.int64), lost / self.dates.total())

    def year_first(self) -> bool | None:
        if not self.dates:
            return None
        first, *lasts = map(self._reading, range(len(_ORDERS)))
        fewest = min(last.impossible for last in lasts)
        lasts = [last for last in lasts if last.impossible == fewest]
        if first.impossible > _SLIPS and first.impossible >= fewest:
            return False
        if fewest > _SLIPS:
            return True
        timed = self.timed
        is_first = all(first.beats(last, fewest=FEWEST_DAYS, timed=timed) for last in lasts)
        is_last = any(last.beats(first, fewest=2, timed=timed) for last in lasts)
        if not is_first and not is_last:
            named = _days_in(self.above)
            is_first = bool(named & set(first.days) or _SAYS_FIRST.search(self.above))
            is_last = any(named & set(last.days) for last in lasts)
            is_last |= bool(_SAYS_LAST.search(self.above))
        return None if is_first == is_last else is_first


def _days_in(text: str) -> set[int]:
    """The days that a title gives with their whole year, as in "Report for 2013-03-09"."""
    cells = pa.array(_WHOLE_DATE.findall(text)[:20], pa.string())
    readings = (read_stamps(cells, day_first, "UTC") for day_first in (True, False))
    return {int(local) // DAY for read in readings for local in read.local[read.valid]}


def in_words(cell: str) -> tuple[str, str]:
    """A date with its year first, and with its year last."""
    days = next(readings_of(pa.array([cell])))[0]
    texts = [f"{d.day} {d:%B %Y}" if day and (d := _DAY_0 + timedelta(day)) else "" for day in days]
    first, last = texts[0], " or ".join(dict.fromkeys(filter(None, texts[1:])))
    return first or "that is no date", last or "that is no date"


def likeliest_stamps(
    cells: pa.StringArray, day_first: bool | None, year_first: bool | None
) -> Stamps:
    """For a first look at a few rows: of the open orders, the one that keeps them closest."""
    is_open = year_first is None and day_first is None
    readings = (
        read_stamps(cells, day, "UTC", year_first=year)
        for year in ((False, True) if is_open else (bool(year_first),))
        for day in ((True, False) if day_first is None else (day_first,))
    )
    return min(
        readings, key=lambda s: (-s.valid.sum(), np.ptp(s.local[s.valid]) if s.valid.any() else 0)
    )
