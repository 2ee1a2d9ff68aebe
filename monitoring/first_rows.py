"""A formula worked out on the first rows that uploads' previews keep. No file is opened."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import pairwise

from methodologies.core.errors import Refusal
from methodologies.core.readings import Parameter
from methodologies.core.units import conversion
from methodologies.core.words import listing
from methodologies.meters.editing import Declared
from methodologies.meters.slots import converts
from methodologies.meters.trial import tried
from monitoring.file_columns import FileColumn, columns_of
from monitoring.models import Upload
from monitoring.selectors import wanted_columns
from projects.models import Project
from readers.preview import ROWS

Mapped = tuple[Upload, Sequence[FileColumn]]
_LATEST = 30  # uploads that are looked at


@dataclass(frozen=True)
class Series:
    title: str
    unit: str  # empty for a plain number
    values: list[float]


@dataclass(frozen=True)
class FirstRows:
    """The last series is the result. There is none if no file has the meters."""

    notes: list[str]
    files: list[str] = field(default_factory=list)
    times: list[datetime] = field(default_factory=list)  # on the files' clock
    series: list[Series] = field(default_factory=list)

    @property
    def rows(self) -> list[tuple[datetime, list[float]]]:
        return [(at, [s.values[row] for s in self.series]) for row, at in enumerate(self.times)]


@dataclass(frozen=True)
class _Source:
    upload: Upload
    column: FileColumn
    parameter: Parameter

    @property
    def unit(self) -> str:
        column = self.column
        return (
            column.unit or column.stated or (self.parameter.own and self.parameter.units[0]) or ""
        )

    @property
    def readings(self) -> dict[int, float]:
        absent = (None, *self.upload.options.get("missing_values", ()))
        read = sorted((at, math.nan if v in absent else v) for at, v in self.column.first)
        if not (top := self.column.counter):
            return dict(read)
        restart = math.nan if top is True else top
        return {at: b - a + (restart if b < a else 0) for (at, a), (_, b) in pairwise(read)}

    def at(self, times: Sequence[int]) -> list[float]:
        read, holds = self.readings, self.parameter.holds_for
        if holds is None:
            return [read.get(time, math.nan) for time in times]
        latest = [(at, value) for at, value in reversed(read.items()) if not math.isnan(value)]
        longest = holds.total_seconds()
        return [next((v for at, v in latest if 0 <= t - at < longest), math.nan) for t in times]


def _holding(name: str, columns: Sequence[FileColumn]) -> FileColumn | None:
    """The column that is read as this, or that will be once the meter exists."""
    named = (c for c in columns if c.name == name)
    alike = (c for c in columns if not c.name and c.as_name == name.lower())
    return next((column for column in (*named, *alike) if column.first), None)


def _files(project: Project, names: Sequence[str], mapped: Mapped | None) -> list[Mapped]:
    """The one being mapped, then the latest of those that have the most of the meters."""
    stored = project.uploads.exclude(state=Upload.State.WITHDRAWN).order_by("-created_at")
    latest = (upload for upload in stored[:_LATEST] if not mapped or upload != mapped[0])
    others: list[Mapped] = [(upload, columns_of(upload)) for upload in latest]
    others.sort(key=lambda file: sum(_holding(name, file[1]) is None for name in names))
    return [mapped, *others] if mapped else others


def first_rows(
    project: Project, declared: Declared, column: str, mapped: Mapped | None = None
) -> FirstRows:
    metering = declared.metering()
    parameters = {name: p for name in metering.behind(column) if (p := metering.parameter(name))}
    names = metering.sources(column)
    titles = {n: p.title if p.own else declared.title(n) for n, p in parameters.items()}
    sources: dict[str, _Source] = {}
    for upload, columns in _files(project, names, mapped):
        for name in names:
            if name not in sources and (found := _holding(name, columns)):
                sources[name] = _Source(upload, found, parameters[name])
    if absent := [f"“{titles[name]}”" for name in names if name not in sources]:
        return FirstRows([f"No rows can be shown until a file has {listing(absent)}."])
    lead = min(sources.values(), key=lambda source: source.parameter.holds_for is not None)
    times, hours = _rows_of(lead)
    given = {name: (sources[name].unit, sources[name].at(times)) for name in names}
    try:
        unit, values = tried(metering, column, given, hours)
    except Refusal as refusal:
        return FirstRows([f"No rows can be shown. {refusal}"])
    usual = (wanted_columns(project).get(column, ""), *(own for own, _ in given.values()))
    shown = next((u for u in usual if u and unit != "1" and converts(u, unit)), unit)
    result = [conversion(shown, unit).back(value) for value in values]
    read = [(titles[name], *given[name]) for name in names]
    return FirstRows(
        [*_gaps(sources, given), *_oddities(parameters[column], unit, values)],
        list(dict.fromkeys(source.upload.name for source in sources.values())),
        [datetime.fromtimestamp(time, UTC).replace(tzinfo=None) for time in times],
        [
            Series(t, "" if u == "1" else u, v)
            for t, u, v in (*read, (titles[column], shown, result))
        ],
    )


def _rows_of(lead: _Source) -> tuple[list[int], list[float]]:
    """Their times, and their lengths in hours."""
    stamps = sorted({at for at, _ in lead.column.first})
    gaps = [(after - at) / 3600 for at, after in pairwise(stamps)] or [math.nan]
    are_ends = lead.upload.options.get("timestamps") == "end" and not lead.column.counter
    hours = [gaps[0], *gaps] if are_ends else [*gaps, gaps[-1]]
    times = list(lead.readings)[:ROWS]
    return times, hours[: len(times)]


def _gaps(
    sources: Mapping[str, _Source], given: Mapping[str, tuple[str, list[float]]]
) -> Iterator[str]:
    for name, source in sources.items():
        meter, values = source.parameter, given[name][1]
        is_sparse = sum(map(math.isnan, values)) > len(values) / 3
        if is_sparse and meter.own and not meter.holds_for and not meter.scales[0].additive:
            yield (
                f"“{meter.title}” has no value in many rows. If it is a laboratory value, say how "
                "long it holds."
            )


def _oddities(parameter: Parameter, unit: str, values: Sequence[float]) -> Iterator[str]:
    scale = parameter.scale_of(unit)
    measured = [value for value in values if value and not math.isnan(value)]
    if any(
        not low <= v <= high for v in measured for low, high in (scale.possible, scale.plausible)
    ):
        yield "Some results are outside what a plant usually has. Check the units."
