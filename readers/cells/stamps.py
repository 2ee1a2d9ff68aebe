"""Cells to time stamps."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from methodologies.core.fields import FIRST_YEAR, LAST_YEAR
from readers.cells.conventions import Unsettled
from readers.cells.dateforms import Form, clock_form, day_form, stamp_form
from readers.cells.scripts import in_plain_signs
from readers.cells.shapes import Group, by_shape
from readers.cells.zones import ANY_NAME, is_name_of, offsets_by_name
from readers.clock import DAY, HOUR, MINUTE, SECOND

NO_OFFSET = np.iinfo(np.int64).min
_MONTH_STARTS = (
    np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-02", dtype="datetime64[M]")
    .astype("datetime64[D]")
    .astype(np.int64)
)
EARLIEST, LATEST = int(_MONTH_STARTS[0]) * DAY, int(_MONTH_STARTS[-1]) * DAY
_SERIAL_OF_1970 = 25569
# Years of two digits that are not read. In Thailand, 56 is 2556 of the Buddhist era, or 2013.
THAI_YEARS = range(50, FIRST_YEAR % 100)
_MOST_SHIFTS = 4  # in a day

Part = tuple[np.ndarray, np.ndarray]  # values, and which of them are valid


@dataclass
class Stamps:
    local: np.ndarray  # the clock's reading, as written
    valid: np.ndarray
    offsets: np.ndarray | None = None  # from UTC, or NO_OFFSET
    # A row of each kind that occurs: "month" (also for a "quarter"), "day", "time", "24:00",
    # and "hour 24" if that follows a date without its minutes.
    kinds: dict[str, int] = field(default_factory=dict)

    @classmethod
    def empty(cls, size: int) -> "Stamps":
        return cls(np.zeros(size, np.int64), np.zeros(size, bool))

    def set_offsets(self, rows: np.ndarray | slice, offsets: np.ndarray | int) -> None:
        if self.offsets is None:
            self.offsets = np.full(len(self.local), NO_OFFSET)
        self.offsets[rows] = offsets

    def fill_down(self, ditto: np.ndarray) -> None:
        """Each row that is True takes the stamp of the nearest other row above it."""
        if ditto.any():
            above = np.maximum.accumulate(np.where(ditto, 0, np.arange(len(ditto))))
            self.local, self.valid = self.local[above], self.valid[above]
            self.offsets = None if self.offsets is None else self.offsets[above]

    def note(self, kind: str, rows: np.ndarray) -> None:
        if len(rows):
            self.kinds.setdefault(kind, int(rows[0]))


def _field(group: Group, form: Form, name: str) -> np.ndarray:
    return group.integers(form.digits.get(name, range(0)))


def date_numbers(
    group: Group, form: Form, day_first: bool | None, year_first: bool | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Year, month and day, unchecked. A year of one digit is 0, and one of two gets its century."""
    year, month, day = (_field(group, form, name) for name in ("year", "month", "day"))
    month += form.month or 0
    width = len(form.digits["year"])
    if "first" in form.digits:
        day, month = _field(group, form, "first"), _field(group, form, "second")
    if form.has_open_year and year_first is None and (day != year).any():
        raise Unsettled("year_first")
    if form.has_open_year and year_first:
        year, day, width = day, year, len(form.digits.get("first") or form.digits["day"])
    elif "first" in form.digits and "marked" not in form.words and not day_first:
        if day_first is None and (day != month).any():
            raise Unsettled("day_first")
        day, month = month, day
    if width <= 2:
        year = (year + np.where(year >= FIRST_YEAR % 100, 1900, 2000)) * (width == 2)
    if "quarter" in form.digits:
        month = _field(group, form, "quarter") * 3 - 2
    return year, month, day + form.is_month


def days_of(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> Part:
    """Days since 1970."""
    valid = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12) & (day >= 1)
    number = ((year - FIRST_YEAR) * 12 + month - 1) * valid
    days = _MONTH_STARTS[number] + (day - 1)
    return days, valid & (days < _MONTH_STARTS[number + 1])


def _dates(group: Group, form: Form, day_first: bool | None, year_first: bool | None) -> Part:
    year, month, day = date_numbers(group, form, day_first, year_first)
    days, valid = days_of(year, month, day)
    if len(form.digits["year"]) <= 2:
        valid &= (year % 100 < THAI_YEARS.start) | (year % 100 >= THAI_YEARS.stop)
    return days * DAY, valid


def _fraction(group: Group, form: Form) -> np.ndarray | int:
    digits = form.digits.get("fraction")
    return group.integers(digits).astype(np.int64) * 10 ** (9 - len(digits)) if digits else 0


def _times(group: Group, form: Form) -> Part:
    hour, minute, second = (_field(group, form, name) for name in ("hour", "minute", "seconds"))
    valid = (minute < 60) & (second < 60)
    if form.hours:
        fits = np.isin(np.arange(24), list(form.hours))
        early, late = fits[hour % 12], fits[hour % 12 + 12]
        # East Asian clocks also write 0:30 and 13:00 after their word for PM.
        is_usual = (hour <= 12) & ((hour > 0) | early)
        valid &= (early != late) & (is_usual | (late & (hour < 24) & ("local" in form.words)))
        hour = hour % 12 + 12 * late.astype(hour.dtype)
    times = (hour * 3600 + minute * 60 + second).astype(np.int64) * SECOND + _fraction(group, form)
    return times, valid & (times <= DAY)


def _share_of_day(group: Group, form: Form) -> np.ndarray:
    """A spreadsheet's fraction of a day, on the roundest time that its digits allow."""
    step = DAY / 10 ** len(form.digits.get("share", ()))
    exact = _field(group, form, "share") * step
    times = np.rint(exact / SECOND) * SECOND
    for grid in (MINUTE, HOUR) if step < HOUR else ():
        nearest = np.rint(exact / grid) * grid
        times = np.where(np.abs(nearest - exact) <= step / 2, nearest, times)
    return times.astype(np.int64)


def _counted(group: Group, form: Form) -> Part:
    """Days since 1900, as spreadsheets count them, or seconds since 1970."""
    if "epoch" in form.digits:
        seconds = np.minimum(_field(group, form, "epoch"), LATEST // SECOND)
        local = seconds * SECOND + _fraction(group, form)
    else:
        days = _field(group, form, "serial").astype(np.int64) - _SERIAL_OF_1970
        local = days * DAY + _share_of_day(group, form)
    return local, (local >= EARLIEST) & (local < LATEST)


def _zones(stamps: Stamps, group: Group, form: Form, zone: str) -> None:
    if "abbreviation" in form.words:
        name = form.words["abbreviation"]
        stamps.valid[group.rows] &= is_name_of(name, zone)
        rows = group.rows[stamps.valid[group.rows]]
        # A program wrote that form, so its CET or CEST tells the repeated hour apart.
        if "trailing" in form.words and len(rows) and zone != ANY_NAME:
            offsets, stamps.valid[rows] = offsets_by_name(name, zone, stamps.local[rows])
            stamps.set_offsets(rows, offsets)
    elif "sign" in form.words:
        hours, minutes = _field(group, form, "zone_hour"), _field(group, form, "zone_minute")
        offsets = (hours * 60 + minutes).astype(np.int64) * MINUTE
        # A span such as 06:00-07:00 looks like an offset, but no clock has so many.
        is_steady = np.ptp(offsets) <= HOUR or "seconds" in form.digits
        stamps.valid[group.rows] &= (hours <= 14) & (minutes < 60) & is_steady
        stamps.set_offsets(group.rows, offsets if form.words["sign"] == "+" else -offsets)
    elif "utc" in form.words or "epoch" in form.digits:
        stamps.set_offsets(group.rows, 0)


def _is_dated_hour(group: Group, form: Form) -> bool:
    """Ten digits such as 2013030905. As Unix time they would lie between 2032 and 2036, and
    few of them would look like this."""
    if "epoch" not in form.digits or "fraction" in form.digits:
        return False
    number = _field(group, form, "epoch")
    year, month, day = number // 10**6, number // 10**4 % 100, number // 100 % 100
    is_day = days_of(year, month, np.ones_like(day))[1] & (day >= 1) & (day <= 31)
    return bool((is_day & (number % 100 <= 24)).mean() > 0.5)


def dated_groups(cells: pa.StringArray) -> list[tuple[Group, Form]]:
    """The cells of each form. Among dates, a bare month is a caption or a subtotal."""
    groups = by_shape(in_plain_signs(cells))
    forms = [(group, form) for group in groups if (form := day_form(group.shape))]
    forms = forms or [(group, form) for group in groups if (form := stamp_form(group.shape))]
    return [(g, form.as_dated_hour() if _is_dated_hour(g, form) else form) for g, form in forms]


def _are_shifts(forms: list[tuple[Group, Form]]) -> bool:
    """Several days with only a 1, 2 or 3 after each date have shifts, not hours."""
    if not forms or any("bare" not in form.words for _, form in forms):
        return False
    numbers = np.concatenate([_field(group, form, "hour") for group, form in forms])
    return len(numbers) > _MOST_SHIFTS and numbers.min() == 1 and numbers.max() <= _MOST_SHIFTS


def _to_end(group: Group, form: Form, starts: np.ndarray) -> np.ndarray:
    """From the start of a span such as 06:00-14:00 to its end."""
    minutes = _field(group, form, "end_hour") * 60 + _field(group, form, "end_minute")
    return (minutes.astype(np.int64) * MINUTE - starts - 1) % DAY + 1


def read_stamps(
    cells: pa.StringArray,
    day_first: bool | None,
    zone: str,
    *,
    year_first: bool | None = False,
    ends: bool = False,
) -> Stamps:
    """An order that is None raises `Unsettled` if a cell depends on it."""
    stamps = Stamps.empty(len(cells))
    forms = dated_groups(cells)
    for group, form in [] if _are_shifts(forms) else forms:
        if "year" in form.digits:
            local, valid = _dates(group, form, day_first, year_first)
        else:
            local, valid = _counted(group, form)
        if "hour" in form.digits:
            times, possible = _times(group, form)
            local, valid = local + times, valid & possible
            stamps.note("24:00", group.rows[valid & (times == DAY)])
            if "minute" not in form.digits:
                stamps.note("hour 24", group.rows[valid & (times == DAY)])
            if ends and "end_hour" in form.digits:
                local += _to_end(group, form, times)
        stamps.local[group.rows], stamps.valid[group.rows] = local, valid
        _zones(stamps, group, form, zone)
        kind = "month" if form.is_month else "time" if form.is_timed else "day"
        stamps.note(kind, group.rows[valid])
        if "quarter" in form.digits:
            stamps.note("quarter", group.rows[valid])
    return stamps


def _whole_numbers(numbers: np.ndarray, *, as_days: bool, as_digits: bool) -> Part:
    """A column of bare numbers holds fractions of a day, times such as 1430, or else hours."""
    numbers = numbers.astype(np.int64)
    if as_days:
        return numbers * DAY, numbers <= 1
    if as_digits:
        times = numbers // 100 * HOUR + numbers % 100 * MINUTE
        return times, (numbers % 100 < 60) & (times <= DAY)
    return numbers * HOUR, numbers <= 24


def read_clock(cells: pa.StringArray, zone: str, *, ends: bool) -> Stamps:
    """Times of day. Of a span such as 06:00-14:00, ``ends`` picks the end."""
    stamps = Stamps.empty(len(cells))
    groups = by_shape(in_plain_signs(cells))
    forms = [(group, form) for group in groups if (form := clock_form(group.shape))]
    as_days = any("share" in f.digits and _field(g, f, "share").any() for g, f in forms)
    as_digits = any(len(form.digits.get("whole", ())) > 2 for _, form in forms)
    for group, form in forms:
        if "hour" in form.digits:
            times, valid = _times(group, form)
        else:
            whole = _field(group, form, "whole") + _field(group, form, "serial")
            times, valid = _whole_numbers(whole, as_days=as_days, as_digits=as_digits)
            times += _share_of_day(group, form)
            valid &= times <= DAY
        stamps.note("24:00", group.rows[valid & (times == DAY)])
        if ends and "end_hour" in form.digits:
            times += _to_end(group, form, times)
        stamps.local[group.rows], stamps.valid[group.rows] = times, valid
        _zones(stamps, group, form, zone)
    return stamps


def order_evidence(cells: pa.StringArray) -> tuple[Counter[bool], int | None]:
    """How many cells prove that the day comes first or second, and a row that proves neither."""
    votes: Counter[bool] = Counter()
    doubt = None
    for group, form in dated_groups(cells):
        if "first" in form.digits and "marked" not in form.words:
            first, second = (group.integers(form.digits[name]) for name in ("first", "second"))
            votes[True] += int(((first > 12) & (first <= 31) & (second <= 12)).sum())
            votes[False] += int(((second > 12) & (second <= 31) & (first <= 12)).sum())
            if doubt is None and (first != second).any():
                doubt = int(group.rows[np.argmax(first != second)])
    return +votes, doubt
