"""A first look at a file, for the page on which its columns are mapped."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from methodologies.core.errors import Refusal
from methodologies.core.readings import Parameter
from readers import limits
from readers.cells.dateforms import is_date
from readers.cells.numerals import decimal_evidence, read_numbers
from readers.cells.order import likeliest_stamps
from readers.cells.stamps import read_clock
from readers.clock import HOUR, MINUTE, SECOND
from readers.context import Context
from readers.formats.block import Request
from readers.options import FileOptions
from readers.rows.extract import tags_of
from readers.source import Source
from readers.stream.counter import rises_like_a_counter
from readers.structure.binding import Binder, stated_unit, try_convert
from readers.structure.header import Heading
from readers.structure.layout import Layout
from readers.structure.marks import is_watched
from readers.structure.plan import description_of, layout_of
from readers.structure.suggest import Candidate, guess_unit, guesses, needs_conversion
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
    samples = _columns(layout) if layout.tag is None else _tags(source, table, layout)
    shape = [(fold(heading.label), fold(heading.unit)) for heading in headings if heading.label]
    return Preview(
        headings=tuple(heading.label for heading in headings),
        rows=tuple(tuple(map(row.cell, range(len(headings)))) for row in layout.sample[:ROWS]),
        sheets=table.sheets,
        description=description_of(table, layout) + ".",
        signature=hashlib.sha256(json.dumps(shape).encode()).hexdigest(),
        columns=tuple(_suggestions(samples, layout, binder, expected)),
    )


def _columns(layout: Layout) -> dict[Heading, _Cells]:
    if layout.hours:
        days = [
            (tuple(map(r.cell, layout.date)), list(map(r.cell, layout.hours)))
            for r in layout.sample
        ]
        return {layout.heading(layout.values[0]): _by_hour(layout, days)}
    return {
        layout.heading(column): [
            (tuple(map(row.cell, section.stamp_columns)), row.cell(column)) for row in layout.sample
        ]
        for section in layout.sections
        for column in section.values
    }


def _by_hour(layout: Layout, days: Sequence[tuple[_Stamp, Sequence[str]]]) -> _Cells:
    clocks = [f"{time // HOUR:02}:{time % HOUR // MINUTE:02}" for time in layout.hours.values()]
    return [
        ((*day, clock), cell)
        for day, cells in days[:_JUDGED]
        for clock, cell in zip(clocks, cells, strict=True)
    ]


def _tags(source: Source, table: Table, layout: Layout) -> dict[Heading, _Cells]:
    """A file that is sorted by time shows its tags early. One sorted by tag is read to its end."""
    assert layout.tag is not None
    date = layout.date[0]
    wanted = (*layout.stamp_columns, *layout.values, layout.tag, layout.unit)
    columns = tuple({column for column in wanted if column is not None})
    samples: dict[str, tuple[Heading, _Cells]] = {}
    for chunk in table.grid.chunks(layout.first_line):
        block, known = chunk.block(Request(layout.width, columns)), len(samples)
        tags = tags_of(block, layout.tag, layout.unit, layout)
        for tag, rows in tags:
            first = {c: block.text[c].take(rows[:_JUDGED]).to_pylist() for c in columns}
            is_dated = any(is_date(cell, bare=True) and len(cell) > 4 for cell in first[date])
            if tag.label and (layout.date[1:] or layout.hours or is_dated):
                stamps = zip(*(first[column] for column in layout.stamp_columns), strict=True)
                values = zip(*(first[column] for column in layout.values), strict=True)
                own = list(zip(stamps, values, strict=True))
                cells = _by_hour(layout, own) if layout.hours else [(at, v) for at, (v,) in own]
                samples.setdefault(tag.label, (tag, cells))
            if len(samples) > limits.MAX_TAGS:
                raise Refusal(f"{source.name} has more than {limits.MAX_TAGS:,} tags.")
        if len(samples) == known and any(
            (np.diff(rows) > 1).mean() > 0.5 for _, rows in tags if len(rows) > 1
        ):
            break
    return dict(samples.values())


def _numbers(cells: list[str], decimal: str | None, unit: str) -> np.ndarray:
    text = pa.array(cells, pa.string())
    votes = decimal_evidence(text)[0]
    return read_numbers(text, decimal or ("," if votes[","] > votes["."] else "."), unit).values


def _seconds(stamps: list[_Stamp], layout: Layout, options: FileOptions) -> dict[_Stamp, int]:
    """On the file's own clock. Where the order of dates is open, the one that keeps them closer."""
    parts = len(layout.date)
    dates = pa.array(["-".join(stamp[:parts]) for stamp in stamps], pa.string())
    read = likeliest_stamps(dates, options.day_first, options.year_first)
    if any(stamp[parts:] for stamp in stamps):
        clocks = pa.array([(*stamp, "00:00")[parts] for stamp in stamps], pa.string())
        clock = read_clock(clocks, "UTC", ends=options.timestamps == "end")
        read.local, read.valid = read.local + clock.local, read.valid & clock.valid
    return {stamps[at]: int(read.local[at] // SECOND) for at in np.flatnonzero(read.valid)}


def _suggestions(
    samples: dict[Heading, _Cells], layout: Layout, binder: Binder, expected: Mapping[str, str]
) -> Iterator[Suggestion]:
    options = binder.options
    known = {heading: _known(heading, binder) for heading in samples if binder.knows(heading)}
    taken = {name for name, _, _ in known.values()}
    candidates = [
        Candidate(name, unit, binder.parameters[name.partition(".")[0]])
        for name, unit in expected.items()
        if name not in taken and name.partition(".")[0] in binder.parameters
    ]
    others = [heading for heading in samples if heading not in known][:_MOST_GUESSES]
    filled = {h: [cell for _, cell in cells if cell][:_JUDGED] for h, cells in samples.items()}
    numbers = {h: _numbers(filled[h], options.decimal, h.unit) for h in (*known, *others)}
    finite = {heading: values[np.isfinite(values)] for heading, values in numbers.items()}
    beside = [(name, unit) for name, unit, _ in known.values() if unit]
    guessed = guesses(
        {h: finite[h].tolist() for h in others if len(finite[h]) or not filled[h]},
        candidates,
        beside,
    )
    beside += [(guessed.get(h, ("", ""))[0], stated_unit(h)) for h in others if stated_unit(h)]
    for heading, (name, unit, certain) in known.items():
        if name and not (unit or certain):
            own = Candidate(name, expected.get(name, ""), binder.parameters[name.partition(".")[0]])
            known[heading] = name, guess_unit(heading, own, finite[heading].tolist(), beside), False
    heads = {heading: samples[heading][: ROWS + 1] for heading in numbers}
    stamps = dict.fromkeys(stamp for head in heads.values() for stamp, _ in head)
    seconds = _seconds(list(stamps), layout, options)
    for heading in samples:
        name, unit, certain = known.get(heading) or (*guessed.get(heading, ("", "")), False)
        values = iter(numbers.get(heading, ()))
        stated = stated_unit(heading, binder.parameters.get(name.partition(".")[0]))
        head = [(at, next(values) if cell else np.nan) for at, cell in heads.get(heading, ())]
        yield Suggestion(
            *(heading.label, tuple(filled[heading][:SAMPLES]), name),
            *("" if unit == "1" else unit, certain),
            stated=stated,
            coded=layout.tag is None and is_watched(heading, [c for _, c in samples[heading]]),
            rises=rises_like_a_counter(finite.get(heading, np.empty(0))),
            first=tuple(
                (seconds[at], float(value) if np.isfinite(value) else None)
                for at, value in head
                if at in seconds
            ),
        )


def _known(heading: Heading, binder: Binder) -> tuple[str, str, bool]:
    """A canonical heading is not certain without a unit that fits."""
    target = binder.target(heading)
    if target is None:
        return "", "", not binder.options.columns[binder.key(heading) or ""]
    name, given = target
    parameter = binder.parameters[name.partition(".")[0]]
    unit = given or stated_unit(heading, parameter)
    if try_convert(unit, parameter):
        return name, unit, True
    if needs_conversion(unit, parameter):
        return name, unit, False
    return name, "", False
