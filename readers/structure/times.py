"""Which columns date the readings: a date and a time of day, or hours across the columns."""

import re

import numpy as np
import pyarrow as pa

from readers import words
from readers.cells.causes import why_no_date
from readers.cells.dateforms import clock_form, is_packed, is_serial, stamp_form
from readers.cells.numerals import is_number
from readers.cells.order import likeliest_stamps
from readers.cells.shapes import shape_of
from readers.cells.stamps import read_clock
from readers.clock import DAY, HOUR
from readers.structure.columns import Columns

_NUMBERED_HOUR = re.compile(
    r"(?:h|hr|he|hour|hora|heure|std|stunde|hour ending)?[ ._-]?"
    r"(\d\d?)(?: ?(?![ap]\.?m)[^\W\d]{1,4}\.?)?",
    re.IGNORECASE,
)
_MOST_OF_A_DAY = 0.75  # of its hours occur, if a column without a known heading holds the hour
_IN_STEP = 0.75  # of the rows follow the one above by at most one step in such a column


def pick(columns: Columns, candidates: list[int], ends: bool) -> int:
    """Of a start and an end column, the one that the options describe."""
    fitting = (column for column in candidates if columns.named(words.ENDING, column) == ends)
    return next(fitting, candidates[0])


def date_columns(columns: Columns, ends: bool) -> tuple[tuple[int, ...], list[int]]:
    """The one that dates the rows, or the year, month and day; and the other columns of dates."""
    counts = {column: columns.dates(column) for column in range(columns.header.width)}
    dated = [c for c, count in counts.items() if count > len(columns.cells(c)) / 2]
    # A tag's name may stand over its time column, but five digits under it are a reading.
    dated = [c for c in dated if c in columns.unknown or not columns.is_numeric(c)]
    most = max((counts[column] for column in (*columns.unknown, *dated)), default=0)
    dated = dated or [column for column in columns.unknown if counts[column] == most > 0]
    if not dated:
        year, month, day = (
            columns.first(p, columns.unknown) for p in (words.YEAR, words.MONTH, words.DAY)
        )
        if year is None or month is None:
            packed = [c for c in columns.unknown if columns.mostly(is_packed, c)]
            # Beside stamps that cannot be read, such a number is a counter or a lot.
            if packed and any(
                why_no_date(cell) and not is_packed(cell) and not clock_form(shape_of(cell))
                for cell in columns.rows[0].cells
            ):
                packed = []
            serial = [c for c in columns.unknown[:1] if not c and columns.mostly(is_serial, c)]
            return tuple((packed or serial)[:1]), packed[1:]
        return ((year, month) if day is None else (year, month, day)), []
    full = [column for column in dated if counts[column] >= most / 50]
    named = [column for column in full if columns.named(words.TIME, column)] or full or dated
    finest = max(detail(columns, column) for column in named)
    chosen = pick(columns, [c for c in named if detail(columns, c) == finest], ends)
    return (chosen,), [column for column in dated if column != chosen]


def detail(columns: Columns, column: int) -> int:
    """0 for months, 1 for days, 2 for times of day."""
    forms = (stamp_form(shape) for shape in columns.shapes(column))
    return max((1 + form.is_timed - form.is_month for form in forms if form), default=0)


def _has_own_times(columns: Columns, date: tuple[int, ...]) -> bool:
    if date[1:] or detail(columns, date[0]) < 2:
        return False
    stamps = likeliest_stamps(pa.array(columns.cells(date[0]), pa.string()), None, None)
    return not stamps.valid.any() or bool((stamps.local[stamps.valid] % DAY).any())


def clock_columns(columns: Columns, date: tuple[int, ...], among: list[int]) -> list[int]:
    """Columns with the time of day, unless the dates have their own."""
    if _has_own_times(columns, date):
        return []
    clocks = [
        column
        for column in among
        if column not in date and columns.mostly(lambda cell: clock_form(shape_of(cell)), column)
    ]
    # With one row a day it may be a duration, such as the day's running hours.
    days = [" ".join(map(row.cell, date)) for row in columns.rows]
    repeat = len(set(days)) < len(days)
    if not repeat and len(days) > 2:
        clocks = [column for column in clocks if not columns.is_numeric(column)]
    if named := [column for column in clocks if columns.named(words.CLOCK, column)]:
        return named
    is_bare = columns.header.is_absent
    written = (
        column
        for column in clocks
        if columns.mostly(lambda cell: ":" in cell, column)
        and (repeat or is_bare or not columns.label(column))
    )
    # Times in a form that is not known are refused as such, and not left out.
    unreadable = (
        column
        for column in (among if repeat else ())
        if column not in (*date, *clocks) and columns.mostly(re.compile(r"\d:\d\d").search, column)
    )
    return [*written, *(c for c in clocks if _goes_round(columns, c, date)), *unreadable][:1]


def _goes_round(columns: Columns, column: int, date: tuple[int, ...]) -> bool:
    """Whether it steps evenly through a whole day, as no number of a shift or a line does."""
    rows = [row for row in columns.header.body if row.cell(column)]
    days = [row.cell(date[-1]) for row in rows]
    clock = read_clock(pa.array([row.cell(column) for row in rows], pa.string()), "UTC", ends=False)
    times = clock.local[clock.valid]
    each = np.unique(times)
    if len(each) < 2 or clock.valid.mean() < _IN_STEP or len(set(days)) == len(days):
        return False
    step, moves = np.diff(each).min(), np.diff(times) % DAY
    in_step = np.isin(moves, (0, step, DAY - step)).mean() >= _IN_STEP
    is_shuffled = len(each) >= 23 and len(set(zip(days, times, strict=False))) == len(times)
    return _fill_a_day(each) and bool(in_step or is_shuffled)


def _fill_a_day(times: np.ndarray) -> bool:
    each = np.unique(times)
    step = np.diff(each).min(initial=DAY)
    return len(each) > 1 and bool(
        np.ptp(each) + step >= DAY and len(each) * step >= _MOST_OF_A_DAY * DAY
    )


def half_column(columns: Columns, clock: int) -> int | None:
    """The column beside the time of day that holds its AM and PM."""
    for column in (c for c in (clock + 1, clock - 1) if c in columns.unknown):
        cells = set(columns.cells(column))
        if 0 < len(cells) <= 2 and not any(re.search(r"\d|^[A-Za-z]$", cell) for cell in cells):
            forms = (clock_form(f"00:00 {cell}") for cell in cells)
            if all(form and "half" in form.words for form in forms):
                return column
    return None


def hours_across(columns: Columns, date: tuple[int, ...], ends: bool) -> dict[int, int]:
    """The time of day of each column, if the headings are times and each row is a day.

    Three times like 06:00 are enough. Other forms must fill a day, so that a month's days and
    numbered channels are not taken for them.
    """
    if _has_own_times(columns, date) or (not date[1:] and detail(columns, date[0]) == 0):
        return {}
    for row in (columns.header.main, *columns.header.rows):
        cells = {c: row.cell(c) for c in range(columns.header.width) if c not in date}
        numbers = {
            column: int(match[1])
            for column, cell in cells.items()
            if (match := _NUMBERED_HOUR.fullmatch(cell)) and _holds_numbers(columns, column)
        }
        is_a_day = set(numbers.values()) in (set(range(24)), set(range(1, 25)))
        if is_a_day and not set(numbers) & set(columns.known):
            return {column: number * HOUR for column, number in numbers.items()}
        written = {c: x for c, x in cells.items() if x[2:] and clock_form(shape_of(x))}
        clock = read_clock(pa.array(written.values(), pa.string()), "UTC", ends=ends)
        times = zip(written, clock.local.tolist(), clock.valid, strict=True)
        hours = {column: time for column, time, is_valid in times if is_valid}
        is_plain = sum(":" in written[column] for column in hours) >= 3
        if is_plain or (len(hours) >= 12 and _fill_a_day(clock.local[clock.valid])):
            last = max(hours)
            return hours | {last: hours[last] or DAY} if hours[min(hours)] else hours
    return {}


def _holds_numbers(columns: Columns, column: int) -> bool:
    cells = columns.cells(column)
    return not cells or any(map(is_number, cells))
