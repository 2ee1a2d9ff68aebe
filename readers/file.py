"""Reading one file."""

from collections import defaultdict
from dataclasses import dataclass

import pandas as pd

from methodologies.core.errors import Refusal
from methodologies.core.readings import Column, Readings
from readers import limits
from readers.cache import Cache, cache_key, recall, store
from readers.clock import DAY
from readers.context import Context, Progress
from readers.review.account import Account, account_of
from readers.review.notices import notices_of
from readers.review.plausibility import with_warnings
from readers.review.verdict import judge
from readers.source import Source
from readers.stream.buckets import Singles, Table, as_frame, joined, reduce
from readers.stream.scan import scan
from readers.stream.timing import CALENDAR
from readers.stream.track import Sink, Track
from readers.structure.plan import make_plan


@dataclass(frozen=True)
class FileReading:
    readings: Readings
    account: Account


def read_file(
    source: Source,
    context: Context,
    *,
    cache: Cache | None = None,
    progress: Progress | None = None,
) -> FileReading:
    reading = read_buckets(source, context, cache, progress)
    return FileReading(with_warnings(reading.readings, context), reading.account)


def read_buckets(
    source: Source, context: Context, cache: Cache | None, progress: Progress | None
) -> FileReading:
    """Without the warnings about values, which depend on the readings that are used in the end."""
    key = cache_key([source], context)
    if kept := recall(cache, key):
        reading = FileReading(kept[0], Account(**kept[1]))
    else:
        reading = _parse(source, context, progress)
        store(cache, key, reading.readings, reading.account.as_json())
    if progress:
        progress(1.0)
    return reading


def _parse(source: Source, context: Context, progress: Progress | None) -> FileReading:
    parts: dict[str, list[Table]] = defaultdict(list)

    def keep(name: str, singles: Singles) -> None:
        parts[name].append(reduce(singles, context.of(name)))
        if (
            context.of(name).bucket is None
            and sum(len(p["start"]) for p in parts[name]) > limits.MAX_SINGLE_READINGS
        ):
            raise Refusal(
                f"{source.name} has more than {limits.MAX_SINGLE_READINGS:,} readings of {name}. "
                "For a history, a test or a value that holds, export means over a minute or more."
            )

    def start_again() -> Sink:
        parts.clear()
        return keep

    done = scan(make_plan(source, context), start_again, progress)
    tables = {
        name: joined(parts.pop(name), context.of(name), counter=bool(track.counter))
        for name, track in done.tracks.items()
        if name in parts
    }
    judge(done, tables)
    columns = tuple(_column(done.tracks[name], as_frame(table)) for name, table in tables.items())
    return FileReading(Readings(columns, tuple(notices_of(done))), account_of(done, columns))


def _column(track: Track, buckets: pd.DataFrame) -> Column:
    """Amounts are as far apart as they are long: a missing one must not stretch its neighbours."""
    binding, length = track.binding, track.length or 0
    spacing = track.pace.readings.median
    is_amount = binding.scale.additive and not binding.counter
    if length in CALENDAR and (is_amount or not spacing):
        spacing = (buckets["end"] - buckets["start"]).quantile(0.5, interpolation="lower").value
    elif is_amount or (
        not spacing
        and (length == DAY or track.plan.source.options.interval or track.pace.rows.median)
    ):
        spacing = length
    file, unit = track.plan.source.name, binding.change.unit
    written = "" if binding.per_day else binding.spelling
    apart, counter = pd.Timedelta(spacing), bool(binding.counter)
    return Column(binding.name, unit, file, binding.heading, apart, buckets, written, counter)
