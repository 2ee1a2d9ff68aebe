"""Which columns date the readings: one for all, one for each tag, or the headings themselves."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from readers import words
from readers.cells.dateforms import clock_form, is_serial, stamp_form
from readers.cells.numerals import is_number
from readers.cells.shapes import shape_of
from readers.cells.stamps import read_clock
from readers.clock import DAY, HOUR
from readers.structure.columns import Columns
from readers.structure.header import Heading
from readers.words import fold, says

_MIDNIGHT = re.compile(r"^\S+[-/.]\d+[-/.]\d+$|[ T]0?0:00(:00(\.0+)?)?$| 12:00(:00)? AM$")
_NUMBERED_HOUR = re.compile(
    r"(?:h|hr|he|hour|hora|heure|std|stunde|hour ending)?[ ._-]?(\d\d?)(?: ?[^\W\d]{1,4}\.?)?",
    re.IGNORECASE,
)
_MOST_OF_A_DAY = 0.75  # of its hours occur, if a column without a known heading holds the hour
_IN_STEP = 0.75  # of the rows follow the one above by at most one step in such a column


class Section(NamedTuple):
    """A time column, and the values that it dates."""

    date: tuple[int, ...]
    clock: int | None
    values: tuple[int, ...]


def pick(columns: Columns, candidates: list[int], ends: bool) -> int:
    """Of a start and an end column, the one that the options describe."""
    fitting = (column for column in candidates if columns.named(words.ENDING, column) == ends)
    return next(fitting, candidates[0])


def date_columns(columns: Columns, ends: bool) -> tuple[tuple[int, ...], list[int]]:
    """The one that dates the rows, or the year, month and day; and the other columns of dates."""
    counts = {column: columns.dates(column) for column in range(columns.header.width)}
    dated = [c for c, count in counts.items() if count > len(columns.cells(c)) / 2]
    # A tag's name may stand over its time column, but five digits under it are a reading.
    dated = [c for c in dated if c in columns.unknown or not columns.mostly(is_number, c)]
    most = max((counts[column] for column in (*columns.unknown, *dated)), default=0)
    dated = dated or [column for column in columns.unknown if counts[column] == most > 0]
    if not dated:
        year, month, day = (
            columns.first(p, columns.unknown) for p in (words.YEAR, words.MONTH, words.DAY)
        )
        if year is None or month is None:
            return (0,) if 0 in columns.unknown and columns.mostly(is_serial, 0) else (), []
        return ((year, month) if day is None else (year, month, day)), []
    full = [column for column in dated if counts[column] >= most / 50]
    named = [column for column in full if columns.named(words.TIME, column)] or full or dated
    finest = max(_detail(columns, column) for column in named)
    chosen = pick(columns, [c for c in named if _detail(columns, c) == finest], ends)
    return (chosen,), [column for column in dated if column != chosen]


def _detail(columns: Columns, column: int) -> int:
    """0 for months, 1 for days, 2 for times of day."""
    forms = (stamp_form(shape) for shape in set(map(shape_of, columns.cells(column))))
    return max((1 + form.is_timed - form.is_month for form in forms if form), default=0)


def _has_own_times(columns: Columns, date: tuple[int, ...]) -> bool:
    if date[1:] or _detail(columns, date[0]) < 2:
        return False
    return not all(map(_MIDNIGHT.search, columns.cells(date[0])))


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
        clocks = [column for column in clocks if not columns.mostly(is_number, column)]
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
    is_whole = np.ptp(each) + step >= DAY and len(each) * step >= _MOST_OF_A_DAY * DAY
    return bool(is_whole and (in_step or is_shuffled))


def hours_across(columns: Columns, date: tuple[int, ...], ends: bool) -> dict[int, int]:
    """The time of day of each column, if the headings are times and each row is a day.

    Three written times are enough. Bare numbers must be a day's hours, from 0 or 1, so that a
    month's days and numbered channels are not taken for them.
    """
    if _has_own_times(columns, date) or (not date[1:] and _detail(columns, date[0]) == 0):
        return {}
    for row in (columns.header.main, *columns.header.rows):
        cells = {c: row.cell(c) for c in range(columns.header.width) if c not in date}
        written = {c: cell for c, cell in cells.items() if ":" in cell}
        clock = read_clock(pa.array(written.values(), pa.string()), "UTC", ends=ends)
        if clock.valid.sum() >= 3:
            times = zip(written, clock.local.tolist(), clock.valid, strict=True)
            hours = {column: time for column, time, is_valid in times if is_valid}
            last = max(hours)
            return hours | {last: hours[last] or DAY} if hours[min(hours)] else hours
        numbers = {
            column: int(match[1])
            for column, cell in cells.items()
            if (match := _NUMBERED_HOUR.fullmatch(cell)) and _holds_numbers(columns, column)
        }
        is_a_day = set(numbers.values()) in (set(range(24)), set(range(1, 25)))
        if is_a_day and not set(numbers) & set(columns.known):
            return {column: number * HOUR for column, number in numbers.items()}
    return {}


def _holds_numbers(columns: Columns, column: int) -> bool:
    cells = columns.cells(column)
    return not cells or any(map(is_number, cells))


def sections(columns: Columns, dated: list[int], rest: list[int], ends: bool) -> list[Section]:
    """Where time columns take turns with values, each dates those up to the next. Else none.

    A column of dates under another heading, such as the day of a calibration, dates nothing,
    unless every value has such a column of its own.
    """
    main = columns.header.main
    filled = [column for column in rest if columns.label(column) or columns.cells(column)]
    numeric = [c for c in filled if any(map(is_number, columns.cells(c)))]
    is_paired = len(dated) > 1 and all(
        c + 1 in filled or c + 1 in rest[-1:] or not columns.cells(c) for c in dated
    )
    is_paired = is_paired and len(dated) >= len(numeric)
    starts = [
        column
        for column in dated
        if is_paired
        or column == dated[0]
        or says(words.TIME, main.cell(column) or "time")
        or fold(main.cell(column)) == fold(main.cell(dated[0]))
    ]
    # A time column may also follow its value.
    follows = bool(numeric) and numeric[0] < starts[0] and numeric[-1] < starts[-1]
    edges = [-1, *starts] if follows else [-1, *starts[1:], columns.header.width]
    found, waiting = [], []
    for start, low, high in zip(starts, edges, edges[1:], strict=False):
        own = [column for column in filled if low < column < high]
        waiting.append(start)
        clocks = clock_columns(columns, (start,), [c for c in own if c in columns.unknown])
        if values := tuple(column for column in own if column not in clocks):
            finest = max(_detail(columns, column) for column in waiting)
            date = pick(columns, [c for c in waiting if _detail(columns, c) == finest], ends)
            found.append(Section((date,), pick(columns, clocks, ends) if clocks else None, values))
            waiting = []
    is_alike = len({columns.named(words.ENDING, section.date[0]) for section in found}) == 1
    return found if found[1:] and is_alike else []


def named_by_time(columns: Columns, parts: list[Section]) -> dict[int, Heading]:
    """A tag's name often stands over its time column, and "Value" or nothing over its values."""
    header, amended = columns.header, {}
    above = [
        row
        for row in header.titles[-3:]
        if all(row.cell(part.date[0]) or row.cell(part.values[0]) for part in parts)
    ]
    for section in parts:
        column, over = section.values[0], header.headings[section.date[0]]
        cells = [row.cell(section.date[0]) or row.cell(column) for row in above]
        cells += [row.cell(section.date[0]) for row in header.rows]
        names = [cell for cell in cells if cell and not says(words.TIME, cell)]
        own = header.headings[column]
        is_nameless = not header.main.cell(column) or columns.named(words.VALUE, column)
        has_twin = sum(heading.name == own.name for heading in header.headings) > 1
        if names and (is_nameless or has_twin):
            amended[column] = replace(
                own,
                label=names[0],
                aliases=(*names, *own.aliases),
                unit=own.unit or over.unit,
                texts=(*own.texts, *names),
            )
            amended[section.date[0]] = Heading(name := f"{names[0]} time", (name,), "")
    return amended
