"""How one file is going to be read, as far as its head and its options show."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from methodologies.core.errors import Refusal
from methodologies.core.validation import suggestion
from readers import words
from readers.cells.numerals import is_number
from readers.clock import DAY, HOUR, MINUTE
from readers.context import Context
from readers.errors import Ambiguous, listed, quoted
from readers.formats.block import Request
from readers.source import Source
from readers.structure.binding import Binder, Binding, refuse_twins, split_unit
from readers.structure.layout import Layout, find_layout
from readers.structure.table import Table, no_readings, open_table

_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?")
_UTC = re.compile(r"\b(?:UTC|GMT)\b ?(?:([-+])(\d\d?)(?::?(\d\d))?)?", re.IGNORECASE)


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
        match = _UTC.search(self.layout.stamp_heading.replace("_", " "))
        if match is None or self.source.options.timezone:
            return None
        offset = int(match[2] or 0) * HOUR + int(match[3] or 0) * MINUTE
        return -offset if match[1] == "-" else offset

    def flags(self, column: int) -> list[int]:
        return [c for c in self.layout.flags[column] if c not in self._mapped]

    def watched(self, column: int) -> list[int]:
        return [c for c in self.layout.watched.get(column, ()) if c not in self._mapped]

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
        wanted = (*stamps, *self.values, *marks, *units, *layout.where, layout.tag, layout.unit)
        request = Request(layout.width, tuple(sorted({c for c in wanted if c is not None})))
        if decimal is None:
            return request
        return replace(request, numbers=self.values, decimal=decimal, iso_stamps=self._iso_column)

    @cached_property
    def _iso_column(self) -> int | None:
        first, *more = self.layout.stamp_columns
        is_iso = all(_ISO_TIME.fullmatch(row.cell(first)) for row in self.layout.sample)
        return first if is_iso and not more and not self.layout.parts else None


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
    _check_alignment(plan)
    _check_where(plan)
    _check_other_times(plan)
    _check_hours(plan)
    _ask_about_stamps(plan)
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
    if layout.header.is_absent and headings and not binder.options.columns:
        raise Refusal(
            f"{source.name} has no headings: row {layout.first_line} is a reading already. Add "
            f"them, or map each column by its place, as in {quoted(headings[0].label)} = "
            '"parameter [unit]".'
        )
    refuse_unmatched(binder, found, [h.label for h in headings if not binder.knows(h)], bindings)
    return dict.fromkeys(layout.values, bindings[series[0]]) if layout.hours else bindings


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


def _check_alignment(plan: Plan) -> None:
    header = plan.layout.header
    beyond = [row for row in plan.layout.sample if any(map(is_number, row.cells[header.width :]))]
    if len(beyond) > len(plan.layout.sample) / 2 and not header.is_absent:
        raise Refusal(
            f"{plan.source.name}: Row {beyond[0].line} has {len(beyond[0].cells)} cells, but the "
            f"headings in row {header.main.line} have {header.width}. If numbers contain the "
            "separator, export the file with semicolons or quotation marks."
        )


def _check_where(plan: Plan) -> None:
    header = plan.layout.header
    for name in plan.source.options.where:
        if header.column_of(name) is None:
            labels = [heading.label for heading in header.headings]
            raise Refusal(
                f"{plan.source.name} has no column {quoted(name)}. Correct or remove that entry of "
                f"the rows to read (where).{suggestion(name, labels)}"
            )


def _check_hours(plan: Plan) -> None:
    hours = list(plan.layout.hours.items())
    for (_, earlier), (column, later) in pairwise(hours):
        if later < earlier:
            raise Refusal(
                f"{plan.source.name}, column {quoted(plan.layout.label(column))}: The hours go "
                "back past midnight but the date stays. Give each row one calendar day."
            )


def _check_other_times(plan: Plan) -> None:
    """A time column among the values that is not the tags' own, such as the end after a start."""
    layout = plan.layout
    if layout.parts:
        return
    own = layout.stamp_columns
    for column in layout.other_times:
        is_between = min(layout.values, default=0) < column < max(plan.values, default=0)
        differing = (r for r in layout.sample if r.cell(column) not in map(r.cell, own))
        is_stamp = words.says(words.TIME, layout.header.main.cell(column) or "time")
        if is_between and is_stamp and (row := next(differing, None)):
            raise Refusal(
                f"{plan.source.name} has several time columns, and they differ in row {row.line}. "
                "Export all tags against one time column, or with one reading a row."
            )


def _ask_about_stamps(plan: Plan) -> None:
    options, layout = plan.source.options, plan.layout
    last = layout.label(layout.stamp_columns[-1])
    is_ending = words.says(words.ENDING, last) and not re.search("month|day", last, re.IGNORECASE)
    if layout.hours and max(layout.hours.values()) == DAY:
        last, is_ending = layout.label(max(layout.hours)), True
    if options.timestamps is None and is_ending:
        raise Ambiguous(
            f"{options.path}: The heading {quoted(last)} suggests that a time stamp marks the end "
            "of its interval. Does it?",
            "timestamps",
            (("end", "it marks the end"), ("start", "it marks the start")),
        )
    if options.timezone or plan.stated_offset is not None or plan.zone == "UTC":
        return
    for row in layout.header.titles:
        text = " ".join(row.cells)
        match = _UTC.search(text)
        if match and not match[1] and not re.search(r"\d:\d\d", text):
            raise Ambiguous(
                f"{options.path}: Row {row.line} mentions UTC. Which clock are the times on?",
                "timezone",
                (("UTC", "UTC"), (plan.zone, "the project's")),
            )
