"""Finding the header among a file's first rows."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import median

from methodologies.core.units import is_unit
from readers import limits, words
from readers.cells.dateforms import is_date, is_serial
from readers.cells.numerals import is_number, suffix_of
from readers.formats.block import Row
from readers.structure.unit_text import (
    bare_unit,
    is_known,
    is_word_too,
    looks_like_unit,
    unit_of,
    units_in,
)
from readers.words import fold, says

__all__ = ["Header", "Heading", "bare_unit", "find_header", "without_header"]
_MOST_ROWS_ABOVE = 4  # that still describe the columns, unless they are a recorder's block


@dataclass(frozen=True)
class Heading:
    """``label`` is unique in its file. Any alias can be mapped."""

    label: str
    aliases: tuple[str, ...]
    unit: str  # from a unit row, a unit column or the cells
    texts: tuple[str, ...] = ()  # what the header's rows say in this column
    hints: tuple[str, ...] = ()  # units that are given for its group, or for the whole table

    @property
    def name(self) -> str:
        """Without the number that tells it from its twins."""
        return re.sub(r" #\d+$", "", self.label)


@dataclass(frozen=True)
class Header:
    main: Row  # of empty cells and at line 0, if the file has no headings
    rows: list[Row]  # the main row, and those around it that also describe the columns
    titles: list[Row]
    body: list[Row]  # as much of the rest as the head of the file holds
    amended: Mapping[int, Heading] = field(default_factory=dict)

    @property
    def is_absent(self) -> bool:
        return not self.main.line

    @cached_property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    @cached_property
    def headings(self) -> list[Heading]:
        return [self.amended.get(c, own) for c, own in enumerate(_numbered(self._written()))]

    def with_headings(self, amended: Mapping[int, Heading]) -> "Header":
        return replace(self, amended={**self.amended, **amended}) if amended else self

    def column_of(self, name: str) -> int | None:
        found = (c for c, h in enumerate(self.headings) if fold(name) in map(fold, h.aliases))
        return next(found, None)

    def _written(self) -> list[Heading]:
        if self.is_absent:
            return [Heading(f"column {column + 1}", (), "") for column in range(self.width)]
        unit_row = next((r for r in self.rows if r is not self.main and _is_unit_row(r)), None)
        naming = [row for row in self.rows if row is not unit_row]
        own = [self.main.cell(column) for column in range(self.width)]
        repeats = Counter(map(fold, own))
        # Empty cells above a lower row's headings are the rest of a merged cell.
        is_merged = any(
            not own[column] and any(own[1:column]) and row.cell(column)
            for row in naming
            if row.line > self.main.line
            for column in range(self.width)
        )
        headings = []
        for column in range(self.width):
            joined = _joined(naming, column)
            is_enough = own[column] and repeats[fold(own[column])] == 1 and not is_merged
            label = " ".join((own[column] if is_enough else joined).split())
            cells = tuple(filter(None, (row.cell(column) for row in naming)))
            unit = bare_unit(unit_row.cell(column)) if unit_row else self._stray_unit(column)
            aliases = (label, *cells, joined, f"{label} {unit}", f"{label} ({unit})")
            names = tuple(dict.fromkeys(filter(None, aliases))) if label or unit else ()
            of_group = tuple(filter(looks_like_unit, units_in(joined)))
            headings.append(Heading(label, names, unit, cells, of_group))
        return headings

    def _stray_unit(self, column: int) -> str:
        """A unit in a row whose other units are unknown here."""
        cells = (row.cell(column) for row in self.rows if row is not self.main)
        stray = (cell for cell in cells if bare_unit(cell) != cell or len(cell.split()) <= 2)
        return next((bare_unit(c) for c in stray if _is_only_a_unit(c)), "")


def _is_only_a_unit(cell: str) -> bool:
    """ "Acid (kg)" is a name with a unit."""
    is_bracketed = bare_unit(cell) != cell
    if is_bracketed:
        return any(units_in(cell))
    return looks_like_unit(unit_of(cell)) and (is_known(unit_of(cell)) or not {*"(["} & {*cell})


def _numbered(headings: list[Heading]) -> list[Heading]:
    """The second "N2O" is "N2O #2", and any column is also "column 3"."""
    taken = {fold(alias) for heading in headings for alias in heading.aliases}
    twins = Counter(fold(heading.label) for heading in headings)
    seen: Counter[str] = Counter()
    numbered = []
    for column, heading in enumerate(headings):
        label, aliases = heading.label, heading.aliases
        seen[fold(label)] += 1
        own = f"{label} #{seen[fold(label)]}"
        if label and twins[fold(label)] > 1 and fold(own) not in taken:
            label, aliases = own if seen[fold(label)] > 1 else label, (own, *aliases)
        if (place := f"column {column + 1}") not in taken:
            aliases += (place,)
        numbered.append(replace(heading, label=label, aliases=aliases))
    return numbered


def _is_unit_row(row: Row) -> bool:
    cells = [bare_unit(cell) for cell in _filled(row) if not says(words.TIME, cell)]
    if says(words.UNIT, row.cell(0)) and not _has_time_word(row) and not _has_numbers(row):
        return bool(cells[1:])
    cells = [
        c for c in cells if c and not is_word_too(c) and fold(c) not in ("rn", "unit", "units")
    ]
    known = sum(is_unit(cell) or is_unit(fold(cell).replace("m3", "Nm3")) for cell in cells)
    return known > 0 and known >= len(cells) / 3


def _joined(rows: list[Row], column: int) -> str:
    parts: list[str] = []
    for row in reversed(rows):
        leftwards = range(column, 0, -1) if parts and column else (column,)
        if part := next(filter(None, map(row.cell, leftwards)), ""):
            parts.append(part)
    return " ".join(reversed(parts))


def _filled(row: Row) -> list[str]:
    return [cell.strip() for cell in row.cells if cell.strip()]


def _dated_rows(rows: list[Row]) -> dict[int, list[int]]:
    """For each column, the places of the rows that have a date there."""
    dated: dict[int, list[int]] = {}
    announced: set[int] = set()
    years: set[int] = set()
    for place, row in enumerate(rows):
        for column, cell in enumerate(row.cells[: limits.MAX_COLUMNS]):
            is_year = column in years and cell.strip().isdigit() and len(cell.strip()) == 4
            if is_year or is_date(cell, bare=column in announced):
                dated.setdefault(column, []).append(place)
            elif not dated.get(column, [])[2:] and cell.strip()[:1] not in "0123456789":
                if says(words.TIME, cell):
                    announced.add(column)
                if says(words.YEAR, cell):
                    years.add(column)
    return dated


def _has_time_word(row: Row) -> bool:
    return any(says(words.TIME, cell) for cell in row.cells)


def _has_numbers(row: Row) -> bool:
    return any(is_number(cell) or is_known(suffix_of(cell) or "?") for cell in row.cells)


def _numbers_channels(row: Row) -> bool:
    """A label, and then the numbers of channels or hours: 0001, 0002, or 1, 2, 3."""
    cells = _filled(row)
    numbers = [cell for cell in cells if cell.isascii() and cell.isdigit()]
    if not numbers or is_number(cells[0]) or len(set(numbers)) < len(numbers):
        return False
    counts = [int(number[:9]) - place for place, number in enumerate(numbers)]
    is_padded = all(len(number) > 2 and number[0] == "0" for number in numbers)
    return says(words.CHANNEL, cells[0]) or is_padded or (len(counts) > 2 and len(set(counts)) == 1)


def _could_name_columns(row: Row) -> bool:
    cells = _filled(row)
    texts = sum(not is_number(cell) for cell in cells)
    if not cells or any(is_date(cell, bare=False) for cell in cells):
        return False
    is_named = texts > len(cells) / 2 or _has_time_word(row) or _numbers_channels(row)
    return len(row.cells) > 1 and is_named


def _date_column(rows: list[Row]) -> tuple[int, list[int]]:
    """The column that dates most rows, and the places of those rows."""
    serials = [place for place, row in enumerate(rows) if is_serial(row.cell(0))]
    dated = _dated_rows(rows) or {0: serials}
    if not any(dated.values()):
        return 0, []
    column = max(dated, key=lambda c: (dated[c][-1] > len(rows) / 2, len(dated[c]), dated[c][-1]))
    return column, dated[column]


def without_header(rows: list[Row]) -> Header | None:
    """Where `find_header` finds none. Two readings are needed, since one may be a title."""
    readings = [place for place in _date_column(rows)[1] if _has_numbers(rows[place])]
    readings = [place for place in readings if len(_filled(rows[place])) > 1]
    if len(readings) < 2 or readings[0] >= limits.MAX_HEADER_ROWS:
        return None
    first = readings[0]
    width = Counter(len(rows[place].cells) for place in readings).most_common(1)[0][0]
    # Numbers over the readings are headings, or a reading with a faulty date. Neither may be lost.
    if first and len(_filled(above := rows[first - 1])) > max(1, width / 2):
        if not any(map(str.isdigit, above.cell(0)[:1])):
            return Header(above, [above], rows[: first - 1], rows[first:])
        first -= 1
    main = Row(0, [""] * width)
    return Header(main, [main], rows[:first], rows[first:])


def find_header(rows: list[Row]) -> Header | None:
    """The header is the row above the readings that names the time, or else the fullest one."""
    column, dated = _date_column(rows)
    if not dated:
        return None
    candidates: list[int] = []
    places = set(dated)
    for place, row in enumerate(rows[: min(dated[-1], limits.MAX_HEADER_ROWS)]):
        is_reading = place in places and _has_numbers(row)
        if is_reading and any(rows[c].cell(column) or column == 0 for c in candidates):
            widest = max(len(_filled(rows[c])) for c in candidates)
            if widest >= len(_filled(row)) / 2 and place + 1 in places:
                break
        if place not in places and _could_name_columns(row):
            candidates.append(place)
    # A few words over wide readings are a title.
    width = median(len(_filled(rows[place])) for place in dated)
    if not any(len(rows[c].cells) > width / 2 or _has_time_word(rows[c]) for c in candidates):
        return None
    return _around(rows, _main_row(rows, candidates, column), places, candidates)


def _main_row(rows: list[Row], candidates: list[int], date_column: int) -> int:
    if rows[0].cell(0) == "TOA5" and 1 in candidates:
        return 1
    widest = max(len(_filled(rows[place])) for place in candidates)

    def rank(place: int) -> tuple[bool, bool, bool, int]:
        row = rows[place]
        count = len(_filled(row))
        names = not _is_unit_row(row)
        is_wide = count > widest / 2 or len(_filled(rows[place + 1])) >= widest - 1
        has_time = says(words.TIME, row.cell(date_column)) and is_wide
        return names, has_time, says(words.CHANNEL, row.cell(0)) and is_wide, count

    return max(candidates, key=rank)


def _around(rows: list[Row], main: int, dated: set[int], candidates: list[int]) -> Header:
    first = last = main
    while first and _could_name_columns(rows[first - 1]) and main - first < _MOST_ROWS_ABOVE:
        above = rows[first - 1]
        is_title = above.cell(0) and len(_filled(above)) < len(_filled(rows[main]))
        if is_title or above.cell(0) == "TOA5":
            break
        first -= 1
    # A recorder writes a block of labelled rows from its channels on, with gaps and numbers in it.
    channels = (p for p in candidates if p <= main and says(words.CHANNEL, rows[p].cell(0)))
    block = next((p for p in channels if len(rows[p].cells) >= len(rows[main].cells)), None)
    first = first if block is None else min(first, block)
    below = range(main + 1, min((place for place in dated if place > main), default=main))
    is_block = block is not None or _numbers_channels(rows[main])
    ends = [p for p in below if _is_unit_row(rows[p]) or (is_block and p in candidates)]
    for place in below:
        row = rows[place]
        is_numeric = _has_numbers(row) and not _is_unit_row(row)
        if row.cell(0)[:1].isdigit() or (is_numeric and place > max(ends, default=0)):
            break
        if _filled(row):
            last = place
    own = [
        row
        for row in rows[first : last + 1]
        if row is rows[main] or (any(row.cells[1:]) and _describes(row))
    ]
    return Header(rows[main], own, rows[:first], rows[last + 1 :])


def _describes(row: Row) -> bool:
    """A row of ranges or set points names nothing."""
    return _could_name_columns(row) or not _has_numbers(row) or _is_unit_row(row)
