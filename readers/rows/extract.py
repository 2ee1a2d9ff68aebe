"""A chunk's readings, still on the local clock. This is the work that threads share."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from readers.cells.conventions import Conventions
from readers.cells.numerals import BLANK, Numbers, read_numbers
from readers.cells.shapes import distinct
from readers.cells.stamps import Stamps
from readers.clock import DAY
from readers.errors import quoted
from readers.formats.block import Block, Chunk
from readers.rows.calculated import check_calculated
from readers.rows.dating import stamps_of
from readers.rows.faults import Faults
from readers.rows.flagging import Rows, count_codes
from readers.rows.observations import Observations
from readers.rows.oddrows import account_for_undated, check_ragged
from readers.rows.selection import selected
from readers.rows.values import readings_of
from readers.structure.binding import Binding
from readers.structure.header import Heading, bare_unit
from readers.structure.layout import Layout
from readers.structure.plan import Plan
from readers.structure.unit_text import is_known, units_in

_UNIT_FOLLOWS = "\x1f"
_Part = tuple[Rows, dict[int, Binding]]


@dataclass
class Run:
    """Rows in the file's order: all of a wide table, or those of one tag or time column."""

    local: np.ndarray
    offsets: np.ndarray | None
    lines: np.ndarray
    values: dict[Binding, np.ndarray]


@dataclass
class Extract:
    runs: list[Run]
    found: Observations
    fraction: float


def extract(plan: Plan, conventions: Conventions, chunk: Chunk) -> Extract:
    block = chunk.block(plan.request(conventions.decimal))
    if plan.layout.parts:
        block.widths = None  # a cell that slipped would put a number among the dates
    found, runs = Observations(Faults(plan.source.name)), []
    counts: list[tuple[int, Counter[str]]] = []
    for section in plan.sections:
        own = Observations(Faults(plan.source.name))
        runs += _runs(section, block, conventions, own)
        counts.append((own.rows_read, own.skipped))
        found.update(own)
    # Time columns share their rows, which are counted as the longest of them sees them.
    found.rows_read, found.skipped = max(counts, key=lambda count: count[0])
    return Extract(runs, found, chunk.fraction)


def _runs(plan: Plan, block: Block, conventions: Conventions, found: Observations) -> list[Run]:
    stamps = _stamps(plan, block, conventions, found)
    numbers = {column: _numbers(plan, block, column, conventions) for column in plan.values}
    kept = selected(plan, block, stamps.valid, numbers.values(), found)
    if not kept.all():
        stamps.valid = stamps.valid & kept
    if plan.layout.tag is None:
        counted, parts = kept, [(_dated(stamps), plan.bindings)]
    else:
        counted, parts = _by_tag(plan, block, stamps, numbers, found)
        counted &= kept
    check_calculated(plan, block, stamps.valid, counted)
    if not stamps.valid.all():
        relevant = {column: _only(counted, each) for column, each in numbers.items()}
        account_for_undated(
            plan, block, stamps.valid, relevant, conventions, found, local=stamps.local, kept=kept
        )
    if block.widths is not None:
        check_ragged(plan, block, stamps.valid & counted, numbers, found)
    runs = []
    for rows, bindings in parts:
        if len(lines := block.lines[rows]):
            tag = "" if plan.layout.tag is None else next(iter(bindings.values())).heading
            count_codes(plan, block, rows, numbers, tag, found)
            values = {
                column: readings_of(plan, block, rows, column, numbers[column], binding, found)
                for column, binding in bindings.items()
            }
            offsets = None if stamps.offsets is None else stamps.offsets[rows]
            run = Run(stamps.local[rows], offsets, lines, {bindings[c]: values[c] for c in values})
            runs.append(_hour_by_hour(plan, run, values) if plan.layout.hours else run)
            found.rows_read += len(lines)
            found.bindings |= dict.fromkeys(run.values, int(lines[0]))
    return runs


def _stamps(plan: Plan, block: Block, conventions: Conventions, found: Observations) -> Stamps:
    layout = plan.layout
    if layout.half is not None:
        last = layout.stamp_columns[-1]
        whole = pc.binary_join_element_wise(block.text[last], block.text[layout.half], " ")
        block = replace(block, text=block.text | {last: pc.utf8_trim_whitespace(whole)})
    stamps = stamps_of(plan, block, conventions, found)
    if layout.hours and stamps.valid.any():
        if layout.tag is not None and layout.date[0] in block.text:
            _date_each_tag(stamps, block.text[layout.date[0]], block.text[layout.tag])
        stamps.valid &= stamps.local % DAY == 0
        found.stamp_kinds.setdefault("time", int(block.lines[np.argmax(stamps.valid)]))
        if plan.stated_offset is not None:
            stamps.set_offsets(slice(None), plan.stated_offset)
    return stamps


def _date_each_tag(stamps: Stamps, dates: pa.StringArray, tags: pa.StringArray) -> None:
    """A report may print the date only beside a day's first tag."""
    has_date, has_tag = (pc.binary_length(cells).to_numpy() > 0 for cells in (dates, tags))
    stamps.fill_down(has_tag & ~has_date)


def _hour_by_hour(plan: Plan, days: Run, values: dict[int, np.ndarray]) -> Run:
    hours = np.array([plan.layout.hours[column] for column in values])
    (binding,) = days.values
    offsets = None if days.offsets is None else days.offsets.repeat(len(hours))
    every = np.stack(list(values.values()), axis=1).ravel()
    # A column for the hour that autumn repeats is empty on all other days.
    is_spare = np.tile(np.diff(hours, prepend=-1) == 0, len(days.lines)) & (every == BLANK)
    local, lines = (days.local[:, None] + hours).ravel(), days.lines.repeat(len(hours))
    own = ~is_spare
    return Run(
        local[own], offsets if offsets is None else offsets[own], lines[own], {binding: every[own]}
    )


def _dated(stamps: Stamps) -> Rows:
    return slice(None) if stamps.valid.all() else np.flatnonzero(stamps.valid)


def _only(counted: np.ndarray, numbers: Numbers) -> Numbers:
    """Without the numbers of tags that are not read."""
    values = np.where(counted | ~np.isfinite(numbers.values), numbers.values, np.nan)
    return Numbers(values, numbers.unreadable & counted, numbers.grouped, numbers.percent)


def _numbers(plan: Plan, block: Block, column: int, conventions: Conventions) -> Numbers:
    typed = block.numbers.get(column)
    if column not in block.text:
        unreadable, grouped, percent = np.zeros((3, len(block.lines)), bool)
        return Numbers(block.numbers[column], unreadable, grouped, percent)
    binding = plan.bindings.get(column)
    unit = plan.layout.heading(column).unit or binding.spelling if binding else ""
    numbers = read_numbers(block.untyped(column), conventions.decimal, unit)
    if typed is not None:
        numbers.values = np.where(np.isnan(typed), numbers.values, typed)
    return numbers


def tags_of(
    block: Block, tag: int, unit: int | None, layout: Layout | None = None
) -> list[tuple[Heading, np.ndarray]]:
    """Each tag as a heading, with its rows. The ``layout`` knows where else a unit may be."""
    cells = pc.utf8_trim_whitespace(block.text[tag])
    if unit is not None:
        units = pc.utf8_trim_whitespace(block.text[unit])
        cells = pc.binary_join_element_wise(cells, units, pa.scalar(_UNIT_FOLLOWS))
    parts = ((text.partition(_UNIT_FOLLOWS), rows) for text, rows in distinct(cells))
    return [
        (Heading(name, (name,), bare_unit(given), hints=_hints(block, rows, layout)), rows)
        for (name, _, given), rows in parts
    ]


def _hints(block: Block, rows: np.ndarray, layout: Layout | None) -> tuple[str, ...]:
    """Units in the tag's description, and those that are given for all tags."""
    if layout is None:
        return ()
    texts = (block.row(int(rows[0])).cell(column) for column in layout.descriptions)
    return (*(u for text in texts for u in units_in(text) if is_known(u)), *layout.tag_hints)


def _by_tag(
    plan: Plan, block: Block, stamps: Stamps, numbers: dict[int, Numbers], found: Observations
) -> tuple[np.ndarray, list[_Part]]:
    """Which rows belong to a tag that is read, and those tags."""
    layout = plan.layout
    assert layout.tag is not None
    counted = np.zeros(len(block.lines), bool)
    parts: list[_Part] = []
    for heading, everywhere in tags_of(block, layout.tag, layout.unit, layout):
        rows = everywhere[stamps.valid[everywhere]]
        if plan.binder.knows(heading) and not len(rows):
            counted[everywhere] = plan.binder.wants(heading)
        elif plan.binder.knows(heading) and (binding := plan.binder.bind(heading)):
            counted[everywhere] = True
            parts.append((rows, dict.fromkeys(plan.values, binding)))
        elif not heading.label:
            found.skipped["blank"] += len(rows)
            filled = np.any([np.isfinite(each.values[rows]) for each in numbers.values()], axis=0)
            found.faults.add(
                layout.label(layout.tag),
                "A value has no tag",
                "Give the tag in every row.",
                block.lines,
                rows[filled],
                lambda row: quoted(block.row(row).cell(plan.values[0])),
            )
        elif len(rows):
            found.other_tags.setdefault(heading.label, int(block.lines[rows[0]]))
            found.skipped["other tag"] += len(rows)
    return counted, parts
