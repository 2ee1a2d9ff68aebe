"""What each column of a table is for: time, tag, value, unit or flag."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

from readers import words
from readers.cells.dateforms import is_date
from readers.cells.numerals import is_number
from readers.formats.block import Row
from readers.options import ANY, FileOptions
from readers.structure import times
from readers.structure.columns import Columns, Known, owners
from readers.structure.headings import Header, Heading
from readers.structure.marks import find_marks, line_name, marks_of, normal
from readers.structure.sections import Section, find_sections, named_by_time
from readers.structure.stated import is_unit_column, statements, with_units
from readers.structure.tags import tag_and_value

__all__ = ["Known", "Layout", "find_layout"]


@dataclass(frozen=True)
class Layout:
    header: Header
    sample: list[Row]  # dated rows from the head of the file
    date: tuple[int, ...]  # one column, or the year, month and day
    clock: int | None
    other_times: tuple[int, ...]
    values: tuple[int, ...]
    flags: dict[int, tuple[int, ...]]  # each value column's quality columns
    tag: int | None = None  # with one reading a row, or one tag's day
    unit: int | None = None  # of each tag
    watched: dict[int, tuple[int, ...]] = field(default_factory=dict)  # may be flags, or lines
    units: dict[int, int] = field(default_factory=dict)  # a value column's unit column
    where: dict[int, str] = field(default_factory=dict)  # what the rows to be read have there
    hours: dict[int, int] = field(default_factory=dict)  # a value column's time of day
    parts: tuple[Section, ...] = ()  # with a time column for each tag
    half: int | None = None  # AM and PM, in a column of their own
    captions: tuple[int, ...] = ()  # where a row with a date may yet be called a total
    descriptions: tuple[int, ...] = ()  # of each tag, in words

    @cached_property
    def sections(self) -> tuple["Layout", ...]:
        """The table as one table for each time column."""
        own = (replace(self, date=d, clock=c, values=v, parts=()) for d, c, v in self.parts)
        return tuple(own) or (self,)

    @property
    def stamp_columns(self) -> tuple[int, ...]:
        return self.date if self.clock is None else (*self.date, self.clock)

    @property
    def stamp_heading(self) -> str:
        return " ".join(map(self.label, self.stamp_columns)).strip()

    @cached_property
    def marks(self) -> list[int]:
        """All the flag columns."""
        return sorted({flag for each in self.flags.values() for flag in each})

    @cached_property
    def codes(self) -> dict[int, Counter[str]]:
        """How often the head of the file has each code, in the flag and the watched columns."""
        columns = {*self.marks, *(column for each in self.watched.values() for column in each)}
        return {c: Counter(normal(row.cell(c)) for row in self.sample) for c in columns}

    @cached_property
    def usual(self) -> dict[int, str]:
        return {column: counts.most_common(1)[0][0] for column, counts in self.codes.items()}

    @cached_property
    def tag_hints(self) -> tuple[str, ...]:
        """Units that the values' heading or a title gives, which may be any tag's."""
        heading = self.header.headings[self.values[0]]
        return (*(() if self.hours else statements(heading)), *heading.hints)

    @property
    def spare(self) -> list[Heading]:
        """With tags in a column, the columns that play no part."""
        used = {*self.stamp_columns, *self.other_times, *self.values, *self.marks, *self.where}
        used |= {column for column in (self.tag, self.unit, self.half) if column is not None}
        return [
            h for column, h in enumerate(self.header.headings) if h.label and column not in used
        ]

    @property
    def first_line(self) -> int:
        return self.header.body[0].line

    @cached_property
    def width(self) -> int:
        """The usual number of cells in a row. Tags with time columns of their own end apart."""
        if self.parts:
            return max(len(row.cells) for row in self.sample)
        return Counter(len(row.cells) for row in self.sample).most_common(1)[0][0]

    def label(self, column: int) -> str:
        return self.header.headings[column].label

    def name_of(self, column: int) -> str:
        """A name that the options can give to this column and no other."""
        return self.header.headings[column].aliases[0]

    def heading(self, column: int) -> Heading:
        """Of a value column. Hours across the columns are one series, which a title may name."""
        if not self.hours:
            return self.header.headings[column]
        above = (r for r in (*self.header.titles, *self.header.rows) if r is not self.header.main)
        texts = tuple(cell.strip() for row in above for cell in row.cells if cell.strip())[:20]
        first = self.header.headings[self.values[0]]
        return Heading("values", ("values", *texts), first.unit, texts, first.hints)


def find_layout(
    header: Header, known: Known, *, ends: bool, options: FileOptions | None = None
) -> Layout | None:
    columns = Columns(header, known)
    date, others = times.date_columns(columns, ends)
    if not date:
        return None
    dated = sorted((date[0], *others))
    rest = [column for column in range(header.width) if column not in (*date, *others)]
    parts = find_sections(columns, dated, rest, ends)
    columns.rows = [row for row in header.body if _is_dated(row, date, parts)]
    if not columns.rows:
        return None
    where = _where(header, options.where if options else {})
    layout = Layout(header, columns.rows, date, None, tuple(others), (), {}, where=where)
    layout = _with_times(layout, columns, parts, [c for c in rest if c not in where], ends)
    if amended := named_by_time(columns, parts):
        rows, columns = columns.rows, Columns(header.with_headings(amended), known)
        columns.rows = rows
    good = options.good_quality if options else None
    layout = _with_tags(layout, columns, known, good) or _with_columns(layout, columns, good)
    stated = with_units(columns, layout.values, layout.units, in_cells=layout.tag is None)
    layout = replace(layout, header=columns.header.with_headings(stated))
    wanted = {column: line_name(cell) for column, cell in where.items() if cell != ANY}
    own = [r for r in layout.sample if all(line_name(r.cell(c)) == wanted[c] for c in wanted)]
    return replace(layout, sample=own or layout.sample)


def _is_dated(row: Row, date: tuple[int, ...], parts: list[Section]) -> bool:
    if date[1:]:
        return row.cell(date[0]).isdigit()
    firsts = chain(date, (part.date[0] for part in parts))
    return any(is_date(row.cell(column), bare=True) for column in firsts)


def _where(header: Header, wanted: Mapping[str, str]) -> dict[int, str]:
    found = {header.column_of(name): cell for name, cell in wanted.items()}
    return {column: cell for column, cell in found.items() if column is not None}


def _with_times(
    layout: Layout, columns: Columns, parts: list[Section], rest: list[int], ends: bool
) -> Layout:
    """``values`` are, for now, all the columns that do not date the rows."""
    if parts:
        values = tuple(column for part in parts for column in part.values if column in rest)
        date, clock, _ = parts[0]
        return replace(layout, date=date, clock=clock, values=values, parts=tuple(parts))
    if hours := times.hours_across(columns, layout.date, ends):
        return replace(layout, values=tuple(rest), hours=hours)
    clocks = times.clock_columns(columns, layout.date, [c for c in rest if c in columns.unknown])
    clock = times.pick(columns, clocks, ends) if clocks else None
    others = (*layout.other_times, *(column for column in clocks if column != clock))
    half = times.half_column(columns, layout.date[-1] if clock is None else clock)
    values = tuple(column for column in rest if column not in (*clocks, half))
    captions = tuple(c for c in values if c in columns.unknown and _has_totals(columns, c))
    return replace(
        layout, clock=clock, other_times=others, values=values, half=half, captions=captions
    )


def _has_totals(columns: Columns, column: int) -> bool:
    """Among empty cells, or shifts and hours. "Average" among other words is a judgement."""
    cells = columns.cells(column)
    if all(map(is_number, columns.shapes(column))):
        return False
    others = [cell for cell in cells if not words.is_total(cell)]
    is_bare = all(len(cell) <= 2 or any(map(str.isdigit, cell)) for cell in others)
    return is_bare and 0 < len(cells) - len(others) < len(columns.rows) / 3


def _with_tags(
    layout: Layout, columns: Columns, known: Known, good: list[str] | None
) -> Layout | None:
    """If a column names the tag of each row."""
    rest = [column for column in layout.values if column not in layout.hours]
    is_one_series = layout.hours and known(replace(layout, values=tuple(layout.hours)).heading(0))
    if layout.parts or columns.known or is_one_series:
        return None
    tag, value = tag_and_value(columns, rest, known, across=bool(layout.hours))
    values = tuple(layout.hours) or (() if value is None else (value,))
    if tag is None or not values:
        return None
    layout = replace(layout, captions=tuple(c for c in layout.captions if c != tag))
    spare = [column for column in rest if column not in (tag, *values)]
    units = [column for column in spare if is_unit_column(columns, column)]
    unit = min(units, key=lambda column: not columns.named(words.UNIT, column), default=None)
    flags, watched = find_marks(columns, [c for c in spare if c != unit], good, sure=True)
    return replace(
        layout,
        values=values,
        flags=marks_of(columns.header, values, flags, watched),
        watched=marks_of(columns.header, values, watched, flags),
        descriptions=tuple(c for c in spare if c != unit and columns.mostly(_has_words, c)),
        tag=tag,
        unit=unit,
    )


def _has_words(cell: str) -> bool:
    return " " in cell and not is_number(cell)


def _with_columns(layout: Layout, columns: Columns, good: list[str] | None) -> Layout:
    """A column for each parameter, or for each hour of one."""
    header = columns.header
    free = [c for c in layout.values if c not in columns.known and c not in layout.hours]
    beside = [column for column in free if is_unit_column(columns, column)]
    flags, watched = find_marks(columns, [c for c in free if c not in beside], good, sure=False)
    values = tuple(layout.hours) or tuple(
        column
        for column in layout.values
        if column not in (*flags, *beside) and (columns.label(column) or column in columns.known)
    )
    flagged: dict[int, tuple[int, ...]] = {}
    doubted: dict[int, tuple[int, ...]] = {}
    parts = []
    for part in layout.parts or (Section(layout.date, layout.clock, layout.values),):
        own, sure, unsure = ([c for c in x if c in part.values] for x in (values, flags, watched))
        flagged |= marks_of(header, own, sure, unsure)
        doubted |= marks_of(header, own, unsure, sure)
        parts += [part._replace(values=tuple(own))] if layout.parts else []
    measured = [column for column in values if column not in watched]
    units: dict[int, int] = {}
    for unit, owned in owners(header, measured, beside).items():
        near = [c for c in owned if c < unit][-1:] or owned[:1]
        units |= dict.fromkeys(owned if layout.hours else near, unit)
    return replace(
        layout, values=values, flags=flagged, watched=doubted, units=units, parts=tuple(parts)
    )
