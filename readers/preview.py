"""A first look at a file, for the page on which its columns are mapped."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from methodologies.core.errors import Refusal
from methodologies.core.readings import Parameter
from methodologies.core.units import is_unit
from readers import limits
from readers.cells.dateforms import is_date
from readers.cells.numerals import decimal_evidence, read_numbers
from readers.cells.stamps import read_clock, read_stamps
from readers.clock import SECOND
from readers.context import Context
from readers.formats.block import Request
from readers.options import FileOptions
from readers.rows.extract import tags_of
from readers.source import Source
from readers.stream.counter import rises_like_a_counter
from readers.structure.binding import Binder, stated_unit, try_convert
from readers.structure.header import Heading
from readers.structure.layout import Layout
from readers.structure.plan import description_of, layout_of
from readers.structure.suggest import Candidate, guesses, needs_conversion
from readers.structure.table import Table, open_table
from readers.words import fold

ROWS, SAMPLES = 8, 3
_MOST_GUESSES = 300  # columns or tags
_JUDGED = 20  # values of each

_Stamp = tuple[str, ...]  # the cells that date a row
_Cells = list[tuple[_Stamp, str]]


@dataclass(frozen=True)
class Suggestion:
    """``name`` is empty for a column to ignore, and ``unit`` for a plain number."""

    heading: str
    samples: tuple[str, ...]
    name: str
    unit: str
    certain: bool
    stated: str = ""  # the unit that the file itself gives
    rises: bool = False  # as a counter's readings do
    first: tuple[tuple[int, float | None], ...] = ()  # seconds on the file's clock, and values
    coded: bool = False  # it may hold flags, which is asked unless the mapping names it


@dataclass(frozen=True)
class Preview:
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    sheets: tuple[str, ...]
    description: str
    signature: str  # the same for files with the same headings and units
    columns: tuple[Suggestion, ...]


def preview(
    source: Source, parameters: Sequence[Parameter], expected: Mapping[str, str]
) -> Preview:
    items = tuple(name.partition(".")[2] for name in expected)
    binder = Binder(source.options, Context(tuple(parameters), "UTC", None, items))
    table = open_table(source)
    layout = layout_of(source, table, binder)
    headings = layout.header.headings
    if layout.tag is None:
        stamps = [tuple(map(row.cell, layout.stamp_columns)) for row in layout.sample]
        samples = {
            headings[column]: list(
                zip(stamps, (r.cell(column) for r in layout.sample), strict=True)
            )
            for column in layout.values
        }
    else:
        samples = _tags(source, table, layout)
    shape = [(fold(heading.label), fold(heading.unit)) for heading in headings if heading.label]
    return Preview(
        headings=tuple(heading.label for heading in headings),
        rows=tuple(tuple(map(row.cell, range(len(headings)))) for row in layout.sample[:ROWS]),
        sheets=table.sheets,
        description=description_of(table, layout) + ".",
        signature=hashlib.sha256(json.dumps(shape).encode()).hexdigest(),
        columns=tuple(_suggestions(samples, layout, binder, expected)),
    )


def _tags(source: Source, table: Table, layout: Layout) -> dict[Heading, _Cells]:
    """A file that is sorted by time shows its tags early. One sorted by tag is read to its end."""
    assert layout.tag is not None
    date, value = layout.date[0], layout.values[0]
    wanted = (*layout.stamp_columns, value, layout.tag, layout.unit)
    columns = tuple({column for column in wanted if column is not None})
    samples: dict[str, tuple[Heading, _Cells]] = {}
    for chunk in table.grid.chunks(layout.first_line):
        block, known = chunk.block(Request(layout.width, columns)), len(samples)
        tags = tags_of(block, layout.tag, layout.unit)
        for tag, rows in tags:
            first = {c: block.text[c].take(rows[:_JUDGED]).to_pylist() for c in columns}
            is_dated = any(is_date(cell, bare=True) and len(cell) > 4 for cell in first[date])
            if tag.label and (layout.date[1:] or is_dated):
                stamps = zip(*(first[column] for column in layout.stamp_columns), strict=True)
                samples.setdefault(tag.label, (tag, list(zip(stamps, first[value], strict=True))))
            if len(samples) > limits.MAX_TAGS:
                raise Refusal(f"{source.name} has more than {limits.MAX_TAGS:,} tags.")
        if len(samples) == known and any(
            (np.diff(rows) > 1).mean() > 0.5 for _, rows in tags if len(rows) > 1
        ):
            break
    return dict(samples.values())


def _numbers(cells: list[str], decimal: str | None) -> np.ndarray:
    text = pa.array(cells, pa.string())
    votes = decimal_evidence(text)[0]
    return read_numbers(text, decimal or ("," if votes[","] > votes["."] else ".")).values


def _seconds(stamps: list[_Stamp], layout: Layout, options: FileOptions) -> dict[_Stamp, int]:
    """On the file's own clock. Where the order of dates is open, the one that keeps them closer."""
    parts = len(layout.date)
    dates = pa.array(["-".join(stamp[:parts]) for stamp in stamps], pa.string())
    orders = (True, False) if options.day_first is None else (options.day_first,)
    read = min(
        (read_stamps(dates, day_first, "UTC") for day_first in orders),
        key=lambda s: (-s.valid.sum(), np.ptp(s.local[s.valid]) if s.valid.any() else 0),
    )
    if layout.clock is not None:
        clocks = pa.array([stamp[parts] for stamp in stamps], pa.string())
        clock = read_clock(clocks, "UTC", ends=options.timestamps == "end")
        read.local, read.valid = read.local + clock.local, read.valid & clock.valid
    return {stamps[at]: int(read.local[at] // SECOND) for at in np.flatnonzero(read.valid)}


def _suggestions(
    samples: dict[Heading, _Cells], layout: Layout, binder: Binder, expected: Mapping[str, str]
) -> Iterator[Suggestion]:
    options = binder.options
    known = {
        heading: _known(heading, binder, expected) for heading in samples if binder.knows(heading)
    }
    taken = {name for name, _, _ in known.values()}
    candidates = [
        Candidate(name, unit, binder.parameters[name.partition(".")[0]])
        for name, unit in expected.items()
        if name not in taken and name.partition(".")[0] in binder.parameters
    ]
    others = [heading for heading in samples if heading not in known][:_MOST_GUESSES]
    filled = {h: [cell for _, cell in cells if cell][:_JUDGED] for h, cells in samples.items()}
    numbers = {h: _numbers(filled[h], options.decimal) for h in (*known, *others)}
    finite = {heading: values[np.isfinite(values)] for heading, values in numbers.items()}
    guessed = guesses(
        {h: finite[h].tolist() for h in others if len(finite[h]) or not filled[h]}, candidates
    )
    heads = {heading: samples[heading][: ROWS + 1] for heading in numbers}
    stamps = dict.fromkeys(stamp for head in heads.values() for stamp, _ in head)
    seconds = _seconds(list(stamps), layout, options)
    for heading in samples:
        name, unit, certain = known.get(heading) or (*guessed.get(heading, ("", "")), False)
        values, stated = iter(numbers.get(heading, ())), stated_unit(heading)
        head = [(at, next(values) if cell else np.nan) for at, cell in heads.get(heading, ())]
        yield Suggestion(
            *(heading.label, tuple(filled[heading][:SAMPLES]), name),
            *("" if unit == "1" else unit, certain),
            stated=stated if is_unit(stated) else "",
            rises=rises_like_a_counter(finite.get(heading, np.empty(0))),
            first=tuple(
                (seconds[at], float(value) if np.isfinite(value) else None)
                for at, value in head
                if at in seconds
            ),
        )


def _known(heading: Heading, binder: Binder, expected: Mapping[str, str]) -> tuple[str, str, bool]:
    """A canonical heading is not certain without a unit that fits."""
    target = binder.target(heading)
    if target is None:
        return "", "", not binder.options.columns[binder.key(heading) or ""]
    name, given = target
    parameter = binder.parameters[name.partition(".")[0]]
    for unit in (given,) if given else (stated_unit(heading), ""):
        if try_convert(unit, parameter):
            return name, unit, True
    if needs_conversion(unit := given or stated_unit(heading), parameter):
        return name, unit, False
    return name, expected.get(name, parameter.units[0]), False
