"""Tables with a time column for each tag, as historians export them."""

import re
from dataclasses import replace
from typing import NamedTuple

from readers import words
from readers.cells.numerals import is_number
from readers.structure.columns import Columns
from readers.structure.headings import Heading
from readers.structure.times import clock_columns, detail, pick
from readers.words import says

_SURE_PAIRS = 3  # of a time and a value, whatever their headings; two may be chance


class Section(NamedTuple):
    """A time column, and the values that it dates."""

    date: tuple[int, ...]
    clock: int | None
    values: tuple[int, ...]


def find_sections(columns: Columns, dated: list[int], rest: list[int], ends: bool) -> list[Section]:
    """Where time columns take turns with values, each dates those up to the next. Else none."""
    starts = _time_columns(columns, dated, rest)
    if len(starts) < 2:
        return []
    filled = [
        c
        for c in rest
        if c not in starts and (columns.label(c) or columns.cells(c) or c - 1 in starts)
    ]
    # A time column may also follow its value.
    follows = bool(filled) and filled[0] < starts[0] and filled[-1] < starts[-1]
    edges = [-1, *starts] if follows else [-1, *starts[1:], columns.header.width]
    found: list[Section] = []
    waiting = []  # time columns with no value after them, such as a start before its end
    for start, low, high in zip(starts, edges, edges[1:], strict=False):
        own = [column for column in filled if low < column < high]
        waiting.append(start)
        clocks = _clocks(columns, start, own, found[-1:])
        if values := tuple(column for column in own if column not in clocks):
            finest = max(detail(columns, column) for column in waiting)
            date = pick(columns, [c for c in waiting if detail(columns, c) == finest], ends)
            found.append(Section((date,), pick(columns, clocks, ends) if clocks else None, values))
            waiting = []
    return found if found[1:] else []


def _clocks(columns: Columns, date: int, among: list[int], earlier: list[Section]) -> list[int]:
    """A tag without a reading in the head of the file is laid out like the one before it."""
    if columns.cells(date) or not earlier:
        return clock_columns(columns, (date,), [c for c in among if c in columns.unknown])
    return [] if earlier[0].clock is None else [date + earlier[0].clock - earlier[0].date[0]]


def _time_columns(columns: Columns, dated: list[int], rest: list[int]) -> list[int]:
    """Those that are headed alike. "Sample date" beside "Date" is a remark, and dates nothing."""
    main = columns.header.main
    numeric = [column for column in rest if any(map(is_number, columns.cells(column)))]
    if len(dated) >= max(_SURE_PAIRS, len(numeric)) and {c - 1 for c in numeric} <= set(dated):
        starts = dated
    else:
        starts = [column for column in dated if _is_alike(columns, dated[0], column)]
    # A tag may have no reading in the head of the file, and then neither a date.
    late = [
        column
        for column in rest
        if column > dated[0]
        and not columns.cells(column)
        and column + 1 < columns.header.width
        and not columns.cells(column + 1)
        and (main.cell(column) or main.cell(column + 1))
        and bool(main.cell(column)) == bool(main.cell(dated[0]))
        and _is_alike(columns, dated[0], column)
    ]
    return sorted({*starts, *(c for c in late if c - 1 not in late)})


def _is_alike(columns: Columns, first: int, other: int) -> bool:
    """Apart from the tag's name: "Time" and "Time 2", or "Flow time" and "Acid time"."""
    main = columns.header.main
    if not any(_is_named(columns, column + 1) for column in (first, other)):
        return other + 1 < columns.header.width or first == other
    ours, theirs = (words.split(main.cell(column)) for column in (first, other))
    said = [
        [w for w in each if says(words.TIME, w) or says(words.ENDING, w)] for each in (ours, theirs)
    ]
    rests = [
        [w for w in each if w not in own and len(w) > 1 and not w.isdigit()]
        for each, own in zip((ours, theirs), said, strict=True)
    ]
    stems = [re.sub(r"\d+", "", "".join(each)) for each in (ours, theirs)]
    is_qualified_alike = bool(said[0]) and said[0] == said[1] and bool(rests[0]) == bool(rests[1])
    return stems[0] == stems[1] or is_qualified_alike or (not theirs and bool(columns.cells(other)))


def _is_named(columns: Columns, column: int) -> bool:
    """Otherwise its tag's name may stand over its time column."""
    cell = columns.header.main.cell(column)
    return bool(cell) and not says(words.VALUE, cell)


def named_by_time(columns: Columns, parts: list[Section]) -> dict[int, Heading]:
    """A tag's name often stands over its time column, and "Value" or nothing over its values."""
    header, amended = columns.header, {}
    above = [
        row
        for row in header.titles[-3:]
        if all(row.cell(part.date[0]) or row.cell(part.values[0]) for part in parts)
    ]
    for section in parts:
        date, column = section.date[0], section.values[0]
        over, own = header.headings[date], header.headings[column]
        cells = [row.cell(date) or row.cell(column) for row in above]
        cells += [row.cell(date) for row in header.rows]
        names = [cell for cell in cells if cell and not says(words.TIME, cell)]
        has_twin = sum(heading.name == own.name for heading in header.headings) > 1
        if names and (has_twin or not _is_named(columns, column)):
            amended[column] = replace(
                own,
                label=names[0],
                aliases=(*names, *own.aliases),
                unit=own.unit or over.unit,
                texts=(*own.texts, *names),
            )
            amended[date] = Heading(name := f"{names[0]} time", (name,), "")
        elif (tag := own.name.rpartition(" ")[0]) and tag == over.name.rpartition(" ")[0]:
            amended[column] = replace(own, aliases=(*own.aliases, tag))  # "FI-1 ValueY"
    return amended
