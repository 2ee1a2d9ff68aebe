"""What became of a file's rows."""

from dataclasses import asdict, dataclass, field
from typing import Any, TypedDict

import pandas as pd

from methodologies.core.readings import Column
from readers.options import ANY
from readers.review.notices import ignored_by
from readers.stream.scan import Pass
from readers.stream.track import Track
from readers.structure.plan import description_of


class CounterEnds(TypedDict):
    """What it takes to count on into the next file. A reading is its time, value and line."""

    first: tuple[int, float, int]
    last: tuple[int, float, int]
    unit: str
    written: str
    restart: float | None
    usual: float
    spacing: int


@dataclass(frozen=True)
class Account:
    rows_read: int
    rows_skipped: dict[str, int]  # by reason
    repeated: dict[str, int]  # readings that were given twice and count once, by column name
    missing: dict[str, int]  # times without a valid reading, by column name
    ignored: list[str]  # headings or tags
    columns: dict[str, str]  # column name, and its heading
    first: str  # the span that the readings cover, as ISO instants in UTC
    last: str
    description: str
    counters: dict[str, CounterEnds] = field(default_factory=dict)  # by column name
    units: dict[str, str] = field(default_factory=dict)  # that each column name was read in
    stated: dict[str, str] = field(default_factory=dict)  # the unit that the file gives, if any
    flagged: dict[str, int] = field(default_factory=dict)  # readings lost, by the flag's heading
    declared: list[str] = field(default_factory=list)  # column names said to be counters, or not

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def account_of(done: Pass, columns: tuple[Column, ...]) -> Account:
    plan, conventions = done.plan, done.conventions
    above = {"title": len(plan.layout.header.titles)}
    above["header"] = plan.layout.first_line - 1 - above["title"]
    skipped = done.found.skipped.copy()
    skipped.update(above)
    details = [description_of(plan.table, plan.layout)]
    if conventions.decimal == ",":
        details.append("decimal commas")
    if conventions.year_first:
        details.append("year first")
    elif conventions.day_first is not None:
        details.append("day first" if conventions.day_first else "month first")
    is_local = "offset" not in done.found.stamp_kinds
    details.append(f"times in {plan.zone}" if is_local else "times with their offset from UTC")
    details.append(f"stamped at the {'end' if plan.ends else 'start'} of each record")
    options = plan.source.options
    details += [f"only rows with {c} under {n}" for n, c in options.where.items() if c != ANY]
    if options.repeated_stamps:
        details.append(f"the {options.repeated_stamps} of the readings under one stamp")
    counters = {name: ends for name, track in done.tracks.items() if (ends := _ends(track))}
    edges = [
        pd.Timestamp(edge[0])
        for ends in counters.values()
        for edge in (ends["first"], ends["last"])
    ]
    edges += [e for c in columns for e in (c.buckets["start"].iloc[0], c.buckets["end"].max())]
    return Account(
        rows_read=done.found.rows_read,
        rows_skipped=dict(+skipped),
        repeated={name: track.repeats for name, track in done.tracks.items() if track.repeats},
        missing={name: track.missing for name, track in done.tracks.items()},
        ignored=[heading.label for heading in ignored_by(done)],
        columns={name: track.binding.heading for name, track in done.tracks.items()},
        first=min(edges).tz_localize("UTC").isoformat(),
        last=max(edges).tz_localize("UTC").isoformat(),
        description=", ".join(details) + ".",
        counters=counters,
        declared=[name for name, t in done.tracks.items() if t.binding.counter is not None],
        flagged=dict(+done.found.flagged),
        units={name: track.binding.spelling for name, track in done.tracks.items()},
        stated={name: t.binding.stated for name, t in done.tracks.items() if t.binding.stated},
    )


def _ends(track: Track) -> CounterEnds | None:
    counter = track.counter
    if counter is None or counter.first is None or counter.last is None:
        return None
    first, last = (
        (int(read.times[0]), float(read.values[0]), int(read.lines[0]))
        for read in (counter.first, counter.last)
    )
    return CounterEnds(
        first=first,
        last=last,
        unit=track.binding.change.unit,
        written=track.binding.spelling,
        restart=counter.restart,
        usual=counter.usual,
        spacing=track.pace.readings.median,
    )
