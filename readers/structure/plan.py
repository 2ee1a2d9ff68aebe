"""How one file is going to be read, as far as its head and its options show."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from methodologies.core.errors import Refusal
from methodologies.core.validation import suggestion
from readers.clock import HOUR, MINUTE
from readers.context import Context
from readers.errors import Ambiguous, listed, quoted
from readers.formats.block import Request
from readers.source import Source
from readers.structure.binding import Binder, Binding, refuse_twins, split_unit
from readers.structure.checks import UTC, check_plan
from readers.structure.columns import holds_remarks
from readers.structure.layout import Layout, find_layout
from readers.structure.table import Table, no_readings, open_table

_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?")


@dataclass(frozen=True)
class Plan:
    source: Source
    context: Context
    table: Table
    layout: Layout
    binder: Binder
    bindings: dict[int, Binding]  # by column; with one reading a row, tags are bound as they come

    @property
    def zone(self) -> str:
        return self.source.options.timezone or self.context.timezone

    @property
    def ends(self) -> bool:
        return self.source.options.timestamps == "end"

    @property
    def values(self) -> tuple[int, ...]:
        return tuple(self.bindings) if self.layout.tag is None else self.layout.values

    @cached_property
    def stated_offset(self) -> int | None:
        """The offset in a heading such as "Time (UTC)", unless the options name a zone."""
        match = UTC.search(self.layout.stamp_heading.replace("_", " "))
        if match is None or self.source.options.timezone:
            return None
        offset = int(match[2] or 0) * HOUR + int(match[3] or 0) * MINUTE
        return -offset if match[1] == "-" else offset

    def flags(self, column: int) -> list[int]:
        return [c for c in self.layout.flags[column] if c not in self._mapped]

    def watched(self, column: int) -> list[int]:
        """Remarks that the mapping ignores are not asked about, but may still draw a warning."""
        own, headings = self.layout.watched.get(column, ()), self.layout.header.headings
        return [c for c in own if c not in self._mapped or holds_remarks(headings[c])]

    @cached_property
    def _mapped(self) -> set[int]:
        headings = self.layout.header.headings
        return {c for c in self.layout.codes if self.binder.key(headings[c]) is not None}

    @cached_property
    def sections(self) -> list["Plan"]:
        """One for each time column that dates a column to be read."""
        if not self.layout.parts:
            return [self]
        plans = (
            replace(
                self,
                layout=own,
                bindings={c: b for c, b in self.bindings.items() if c in own.values},
            )
            for own in self.layout.sections
        )
        return [plan for plan in plans if plan.bindings]

    def request(self, decimal: str | None = None) -> Request:
        """With a decimal mark, the parser may convert plain cells on its own."""
        layout = self.layout
        stamps = (column for section in layout.sections for column in section.stamp_columns)
        marks = (mark for c in self.values for mark in (*self.flags(c), *self.watched(c)))
        units = map(layout.units.get, self.values)
        wanted = (*stamps, *self.values, *marks, *units, *layout.where, *layout.captions)
        wanted += (layout.tag, layout.unit, layout.half)
        request = Request(layout.width, tuple(sorted({c for c in wanted if c is not None})))
        if decimal is None:
            return request
        return replace(request, numbers=self.values, decimal=decimal, iso_stamps=self._iso_column)

    @cached_property
    def _iso_column(self) -> int | None:
        first, *more = self.layout.stamp_columns
        is_iso = all(_ISO_TIME.fullmatch(row.cell(first)) for row in self.layout.sample)
        is_alone = not more and not self.layout.parts and self.layout.half is None
        return first if is_iso and is_alone else None


def layout_of(source: Source, table: Table, binder: Binder) -> Layout:
    options = source.options
    layout = find_layout(
        table.header, binder.wants, ends=options.timestamps == "end", options=options
    )
    if layout is None:
        raise no_readings(source.name, [table.header.main, *table.header.body])
    return layout


def description_of(table: Table, layout: Layout) -> str:
    shape = "a column for each parameter" if layout.tag is None else "one reading a row"
    shape = "hours across the columns" if layout.hours else shape
    shape = "a time column for each tag" if layout.parts else shape
    header = layout.header
    headings = "no headings" if header.is_absent else f"headings in row {header.main.line}"
    return f"{table.grid.description}, {headings}, {shape}"


def make_plan(source: Source, context: Context) -> Plan:
    table, binder = open_table(source), Binder(source.options, context)
    layout = layout_of(source, table, binder)
    bindings = _bind_columns(source, layout, binder) if layout.tag is None else {}
    plan = Plan(source, context, table, layout, binder, bindings)
    check_plan(plan)
    return plan


def _bind_columns(source: Source, layout: Layout, binder: Binder) -> dict[int, Binding]:
    bindings, questions = {}, []
    problems: list[str] = []
    series = layout.values[:1] if layout.hours else layout.values
    for column in series:
        try:
            if binding := binder.bind(layout.heading(column)):
                bindings[column] = binding
        except Ambiguous as question:
            questions.append(question)
        except Refusal as refusal:
            problems += refusal.problems
    if problems:
        raise Refusal(*problems)
    if len(questions) > 1:
        choices = (("mapping", "the mapping's units"), ("file", "the file's units"))
        raise Ambiguous(" ".join(each.question for each in questions), "units", choices)
    if questions:
        raise questions[0]
    refuse_twins(source.name, list(bindings.values()))
    headings = [layout.heading(column) for column in series]
    found = {binder.key(heading) for heading in headings}
    _refuse_tags_in_cells(source, layout, absent_keys(binder, found))
    if layout.header.is_absent and headings and not binder.options.columns:
        raise Refusal(
            f"{source.name} has no headings: row {layout.first_line} is a reading already. Add "
            f"them, or map each column by its place, as in {quoted(headings[0].label)} = "
            '"parameter [unit]".'
        )
    refuse_unmatched(binder, found, [h.label for h in headings if not binder.knows(h)], bindings)
    return dict.fromkeys(layout.values, bindings[series[0]]) if layout.hours else bindings


def _refuse_tags_in_cells(source: Source, layout: Layout, absent: list[str]) -> None:
    for row in layout.sample[:50] if absent else ():
        for column in (c for c in layout.values if row.cell(c) in absent):
            raise Refusal(
                f"{source.name}, row {row.line}, column {quoted(layout.label(column))}: The tag "
                f"{quoted(row.cell(column))} stands in a cell, but it is not clear which column "
                "holds its values. Keep one column of tags, and head their values Value."
            )


def absent_keys(binder: Binder, found: set[str | None]) -> list[str]:
    return [key for key, name in binder.options.columns.items() if name and key not in found]


def refuse_unmatched(
    binder: Binder, found: set[str | None], unknown: list[str], bound: object
) -> None:
    """A mapped heading may be absent, unless the file has another that could be meant."""
    file = binder.options.path
    if unknown and (absent := absent_keys(binder, found)):
        raise Refusal(
            *(
                f"{file} has no column or tag {quoted(key)}. Correct or remove that entry of the "
                f"mapping.{suggestion(key, unknown)}"
                for key in absent
            )
        )
    if not bound:
        hint = next(
            filter(None, (binder.nearest(split_unit(each)[0]) for each in unknown[:50])), ""
        )
        raise Refusal(
            f"{file}: None of its headings names a parameter: {listed(map(quoted, unknown))}. "
            f'Map them, or write them as "parameter [unit]".{hint}'
        )
