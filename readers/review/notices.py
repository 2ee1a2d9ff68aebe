"""Warnings about how a file was read."""

import re
from collections import defaultdict
from collections.abc import Iterator

from methodologies.core.notes import Notice, Weight
from methodologies.core.phrases import in_file, say
from readers.errors import listed, quoted
from readers.options import ANY
from readers.review import counters
from readers.review.verdict import tags_found
from readers.stream.scan import Pass
from readers.stream.track import Track
from readers.structure.header import Heading
from readers.structure.marks import doubting_remarks, entries_of, is_named_as_flag
from readers.structure.plan import absent_keys
from readers.structure.unit_text import is_known
from readers.words import FLAG, mentions, split

_TITLES = {
    "columns_ignored": "Columns that were not read",
    "columns_absent": "Mapped columns that the file lacks",
    "flags_ignored": "Flags that were not applied",
    "columns_empty": "Columns without a reading",
    "missing_marker": "A number that marks a missing value",
    "stamps_may_be_ends": "Time stamps may mark ends",
    "percent_format": "Cells formatted as percent",
    "implausible_percent": "Percentages may be fractions",
    "undated_numbers": "Numbers without a date",
    "ragged_rows": "Rows of different lengths",
    "repeated_hour": "An hour that the clock repeated",
}
_REMARKS = {
    "percent_format": "Percentages below 1, first in row {line}, were taken for cells that are "
    "formatted as percent: 0.739 was read as 73.9 %.",
    "implausible_percent": "A meter in % has no value above 1, from row {line} on. A cell that is "
    "formatted as percent shows 58 % but holds 0.58, which was read as 0.58 %. If that is so, "
    "give the column the unit 1.",
    "undated_numbers": "Row {line} has numbers but no date, and was skipped as a note.",
    "ragged_rows": "Some rows have another number of cells than the rest, first row {line}. "
    "They were read from the left; check that their values are in the right columns.",
    "repeated_hour": "The rows are not in time order, so the two readings of an hour that the "
    "clock repeated (row {line}) may be swapped. Time stamps with offsets avoid that.",
}


def headings_of(done: Pass) -> list[Heading]:
    layout = done.plan.layout
    if layout.tag is not None:
        return [*tags_found(done), *layout.spare]
    return [layout.heading(column) for column in layout.values[: 1 if layout.hours else None]]


def ignored_by(done: Pass) -> list[Heading]:
    read = {binding.heading for binding in done.found.bindings}
    return [heading for heading in headings_of(done) if heading.label not in read]


def notices_of(done: Pass) -> Iterator[Notice]:
    for code, message in _remarks(done):
        place = in_file(done.plan.source.name, done.found.remarks.get(code, 0))
        yield Notice(code, say("{}: {}", place, message), title=_TITLES[code])
    yield from _doubted_in_remarks(done)
    for name, track in done.tracks.items():
        if track.binding.is_overruled:
            yield _overruled(track)
        if track.binding.is_taken_as_normal:
            yield _taken_as_normal(track)
        if track.parts:
            yield _added(track, done.found.rows_read)
        if track.counter:
            file, binding = done.plan.source.name, track.binding
            yield from counters.notices(track.counter, name, file, binding.heading, binding.change)


def _doubted_in_remarks(done: Pass) -> Iterator[Notice]:
    """Prose cannot be applied as flags are, so it is only pointed out."""
    layout = done.plan.layout
    rows = sorted(
        (line, cell)
        for (column, cell), line in done.found.code_lines.items()
        if column not in layout.marks and doubting_remarks(layout.header.headings[column], [cell])
    )
    if rows:
        message = say(
            "{}: A remark speaks of an instrument, but the readings beside it count: {}. Check "
            "that they are valid.",
            in_file(done.plan.source.name, rows[0][0]),
            listed(f"{quoted(cell)} (row {line})" for line, cell in rows),
        )
        yield Notice("remark_on_reading", message, title="A remark may put a reading in doubt")


def _overruled(track: Track) -> Notice:
    """A unit that is not known may mean the same. A known one changes the figure."""
    binding = track.binding
    message = say(
        "{}: {} is given in {}, but was read in {}, as the options say.",
        in_file(track.plan.source.name, 0),
        *map(quoted, (binding.heading, binding.stated, binding.spelling)),
    )
    return Notice(
        "unit_overruled",
        message,
        title="The mapping overrules a file's unit",
        weight=Weight.ANSWER if is_known(binding.stated) else Weight.ATTENTION,
        parameters=(binding.name,),
    )


def _taken_as_normal(track: Track) -> Notice:
    binding = track.binding
    message = say(
        "{}: {} is given in {}, with no temperature or pressure, and was read in {}, as it is "
        "mapped. Check that the meter corrects the volume to those conditions.",
        in_file(track.plan.source.name, 0),
        *map(quoted, (binding.heading, binding.stated, binding.spelling)),
    )
    title = "Cubic metres were taken as corrected"
    return Notice("volume_taken_as_normal", message, title=title, parameters=(binding.name,))


def _added(track: Track, rows: int) -> Notice:
    """Rows that were exported twice are equal, and a stray total is one of few."""
    is_doubtful = track.equal_parts > track.parts / 2 or track.parts < rows / 10
    message = say(
        "{}, column {}: {:,} amounts were added to another with the same time stamp, and {:,} of "
        "them have its value. Check that none is a total, or a row that was exported twice.",
        *(in_file(track.plan.source.name, 0), quoted(track.binding.heading)),
        *(track.parts, track.equal_parts),
    )
    return Notice(
        "amounts_added",
        message,
        title="Amounts under one time stamp were added up",
        weight=Weight.ANSWER if is_doubtful else Weight.ATTENTION,
        parameters=(track.binding.name,),
    )


def _flags_left_out(done: Pass) -> list[str]:
    """Those that are silenced or about no column that is read, and tags that hold flags."""
    layout, binder = done.plan.layout, done.plan.binder
    silenced = [
        heading.label
        for column, heading in enumerate(layout.header.headings)
        if (column in layout.marks and binder.key(heading) is not None)
        or (ANY in entries_of(heading, binder.options.good_quality) and is_named_as_flag(heading))
    ]
    # "Analyser status" was taken to be about "Analyser temperature". A tag's flag is its tag's.
    applied = {mark for column in done.plan.values for mark in layout.flags[column]}
    stray = (layout.label(mark) for mark in layout.marks if mark not in applied)
    silenced += [label for label in stray if label not in silenced and not re.search(r"\d", label)]
    read = {tuple(split(binding.heading)) for binding in done.found.bindings}
    stems = read | {name[:-1] for name in read if name[-1:] in (("pv",), ("value",))}
    tags = ((tag, split(tag)) for tag in done.found.other_tags)
    return silenced + [
        tag for tag, own in tags if tuple(own[:-1]) in stems and mentions(FLAG, " ".join(own[-1:]))
    ]


def _remarks(done: Pass) -> Iterator[tuple[str, str]]:
    binder, found = done.plan.binder, done.found
    if unmapped := [quoted(h.label) for h in ignored_by(done) if binder.key(h) is None]:
        yield "columns_ignored", f"Not mapped to a parameter, so not read: {listed(unmapped, 20)}."
    if absent := absent_keys(binder, set(map(binder.key, headings_of(done)))):
        yield "columns_absent", f"Mapped, but not in the file: {listed(map(quoted, absent))}."
    empty = [t.binding.heading for t in done.tracks.values() if not t.pace.readings.few]
    empty += [b.heading for b in done.plan.bindings.values() if b.name not in done.tracks]
    if empty:
        yield "columns_empty", f"There is no valid reading under {listed(map(quoted, empty))}."
    if flags := listed(map(quoted, _flags_left_out(done))):
        yield "flags_ignored", f"The flags of {flags} were not applied, so every reading counts."
    markers = defaultdict(list)
    for (heading, number), count in found.markers.items():
        markers[number].append(f"{count:,} under {quoted(heading)}")
    for number, places in markers.items():
        yield "missing_marker", f"{number:.10g} was read as a missing value: {listed(places)}."
    for code, line in found.remarks.items():
        yield code, _REMARKS[code].format(line=line)
    if done.plan.source.options.timestamps is None and (sign := _sign_of_ends(done)):
        advice = 'They were read as starts; set timestamps to "end" or "start" to settle it.'
        yield "stamps_may_be_ends", f"{sign}, so its time stamps may mark ends. {advice}"


def _sign_of_ends(done: Pass) -> str:
    if line := done.found.stamp_kinds.get("24:00"):
        return f"Row {line} has the time 24:00"
    is_logger = any(row.cell(0) == "TOA5" for row in done.plan.layout.header.titles)
    return "This is a TOA5 file" if is_logger else ""
