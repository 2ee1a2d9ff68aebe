"""A header's rows as one heading for each column, with its names and its unit."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

from methodologies.core.units import is_unit
from readers import words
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
        """Words that most rows have beyond the headings are a column too. Numbers have slipped."""
        headed = max(len(row.cells) for row in self.rows)
        longer = [row.cells[headed:] for row in self.body if any(row.cells[headed:])]
        if len(longer) <= len(self.body) / 2 or any(map(is_number, chain(*longer))):
            return headed
        return headed + Counter(map(len, longer)).most_common(1)[0][0]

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
        unit_row = next((r for r in self.rows if r is not self.main and is_unit_row(r)), None)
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
        headings: list[Heading] = []
        for column in range(self.width):
            joined = _joined(naming, column)
            is_enough = own[column] and repeats[fold(own[column])] == 1 and not is_merged
            label = " ".join((own[column] if is_enough else joined).split())
            cells = tuple(filter(None, (row.cell(column) for row in naming)))
            unit = bare_unit(unit_row.cell(column)) if unit_row else self._stray_unit(column)
            aliases = (label, *cells, joined, f"{label} {unit}", f"{label} ({unit})")
            names = tuple(dict.fromkeys(filter(None, aliases))) if label or unit else ()
            of_group = tuple(filter(looks_like_unit, units_in(joined)))
            if column and not unit and 0 < len(cells) < len(headings[-1].texts):
                of_group += tuple(filter(None, [unit_of(headings[-1].unit)]))  # a merged cell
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


def is_unit_row(row: Row) -> bool:
    cells = [bare_unit(cell) for cell in filled(row) if not says(words.TIME, cell)]
    if says(words.UNIT, row.cell(0)) and not has_time_word(row) and not has_numbers(row):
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


def filled(row: Row) -> list[str]:
    return [cell.strip() for cell in row.cells if cell.strip()]


def has_time_word(row: Row) -> bool:
    return any(says(words.TIME, cell) for cell in row.cells)


def has_numbers(row: Row) -> bool:
    return any(is_number(cell) or is_known(suffix_of(cell) or "?") for cell in row.cells)
