"""A chunk's readings, still on the local clock. This is the work that threads share."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from readers.cells.conventions import Conventions
from readers.cells.numerals import Numbers, read_numbers
from readers.cells.over_range import coded
from readers.cells.shapes import distinct
from readers.cells.stamps import Stamps
from readers.errors import quoted
from readers.formats.block import Block, Chunk
from readers.rows.dating import stamps_of
from readers.rows.faults import Faults
from readers.rows.observations import Observations
from readers.rows.oddrows import account_for_undated, check_ragged
from readers.rows.screening import screen, with_percent_format
from readers.structure import quality
from readers.structure.binding import Binding
from readers.structure.header import Heading, bare_unit
from readers.structure.plan import Plan

Rows = np.ndarray | slice
_UNIT_FOLLOWS = "\x1f"


@dataclass
class Run:
    """Rows in the file's order: all of a wide table, or those of one tag."""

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
    found = Observations(Faults(plan.source.name))
    stamps = stamps_of(plan, block, conventions, found)
    numbers = {column: _numbers(plan, block, column, conventions) for column in plan.values}
    if plan.layout.tag is None:
        counted = np.ones(len(block.lines), bool)
        parts = [(_dated(stamps), plan.bindings)]
    else:
        counted, parts = _by_tag(plan, block, stamps, numbers, found)
    if not stamps.valid.all():
        relevant = {column: _only(counted, each) for column, each in numbers.items()}
        account_for_undated(plan, block, stamps.valid, relevant, conventions, found)
    if block.widths is not None:
        check_ragged(plan, block, stamps.valid & counted, numbers, found)
    runs = []
    for rows, bindings in parts:
        lines = block.lines[rows]
        if len(lines):
            values = {
                binding: _readings(plan, block, rows, column, numbers[column], binding, found)
                for column, binding in bindings.items()
            }
            offsets = None if stamps.offsets is None else stamps.offsets[rows]
            runs.append(Run(stamps.local[rows], offsets, lines, values))
            found.rows_read += len(lines)
            found.bindings |= dict.fromkeys(values, int(lines[0]))
    return Extract(runs, found, chunk.fraction)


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
    unit = plan.bindings[column].spelling if column in plan.bindings else ""
    numbers = read_numbers(block.untyped(column), conventions.decimal, unit)
    if typed is not None:
        numbers.values = np.where(np.isnan(typed), numbers.values, typed)
    return numbers


def tags_of(block: Block, tag: int, unit: int | None) -> list[tuple[Heading, np.ndarray]]:
    """Each tag as a heading, with its rows."""
    cells = pc.utf8_trim_whitespace(block.text[tag])
    if unit is not None:
        units = pc.utf8_trim_whitespace(block.text[unit])
        cells = pc.binary_join_element_wise(cells, units, pa.scalar(_UNIT_FOLLOWS))
    parts = ((text.partition(_UNIT_FOLLOWS), rows) for text, rows in distinct(cells))
    return [(Heading(name, (name,), bare_unit(given)), rows) for (name, _, given), rows in parts]


def _by_tag(
    plan: Plan, block: Block, stamps: Stamps, numbers: dict[int, Numbers], found: Observations
) -> tuple[np.ndarray, list[tuple[Rows, dict[int, Binding]]]]:
    """Which rows belong to a tag that is read, and those tags."""
    assert plan.layout.tag is not None
    (column,) = plan.values
    counted = np.zeros(len(block.lines), bool)
    parts: list[tuple[Rows, dict[int, Binding]]] = []
    for heading, everywhere in tags_of(block, plan.layout.tag, plan.layout.unit):
        rows = everywhere[stamps.valid[everywhere]]
        if plan.binder.knows(heading) and (binding := plan.binder.bind(heading)):
            counted[everywhere] = True
            parts.append((rows, {column: binding}))
        elif not heading.label:
            found.skipped["blank"] += len(rows)
            found.faults.add(
                plan.layout.label(plan.layout.tag),
                "A value has no tag",
                "Give the tag in every row.",
                block.lines,
                rows[np.isfinite(numbers[column].values[rows])],
                lambda row: quoted(block.row(row).cell(column)),
            )
        elif len(rows):
            found.other_tags.setdefault(heading.label, int(block.lines[rows[0]]))
            found.skipped["other tag"] += len(rows)
    return counted, parts


def _readings(
    plan: Plan,
    block: Block,
    rows: Rows,
    column: int,
    everything: Numbers,
    binding: Binding,
    found: Observations,
) -> np.ndarray:
    numbers, lines = everything.take(rows), block.lines[rows]
    for flag in plan.flags(column):
        invalid, over = _flagged(plan, block, rows, flag, np.isfinite(numbers.values), found)
        if over.any():
            numbers.mark_over(over)
        numbers.values = np.where(invalid, np.nan, numbers.values)
        numbers.unreadable = numbers.unreadable & ~invalid
    if numbers.unreadable.any():
        places = np.arange(len(block.lines))[rows]
        found.faults.add(
            binding.heading,
            "There is no readable number",
            "Write it with the same decimal mark as the others, or leave the cell empty.",
            lines,
            np.flatnonzero(numbers.unreadable),
            lambda row: quoted(block.row(places[row]).cell(column)),
        )
    if not plan.table.grid.separator:
        numbers.values = with_percent_format(numbers, lines, binding, found)
    values = screen(numbers, lines, binding, plan.source.options, found)
    if numbers.over is None:
        return values
    bounds = numbers.over * binding.change.scale + binding.change.offset
    return np.where(np.isnan(bounds), values, coded(bounds))


def _flagged(
    plan: Plan, block: Block, rows: Rows, column: int, filled: np.ndarray, found: Observations
) -> tuple[np.ndarray, np.ndarray]:
    """The rows that are invalid, and those that are over range."""
    flags = block.text[column] if isinstance(rows, slice) else block.text[column].take(rows)
    invalid, over = np.zeros((2, len(flags)), bool)
    for flag, places in distinct(flags):
        verdict = quality.judge(flag, column, plan.layout, plan.source.options.good_quality)
        if quality.is_over_range(flag, column, plan.layout):
            over[places] = True
        elif verdict is False:
            invalid[places] = True
        elif flag.strip() and filled[places].any():
            seen = found.good_flags if verdict else found.unknown_flags
            seen.setdefault(flag.strip(), int(block.lines[rows][places[0]]))
            invalid[places] = not verdict
    return invalid, over
