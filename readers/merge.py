"""Several files as one set of readings."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd

from methodologies.core.errors import Refusal
from methodologies.core.notes import Notice
from methodologies.core.readings import Column, Readings
from readers.bridges import bridges
from readers.cache import Cache, cache_key, recall, store
from readers.cells.stamps import LATEST
from readers.context import Context, Progress, part_of
from readers.errors import Ambiguous
from readers.file import FileReading, read_buckets
from readers.overlaps.disputes import Disputes, resolve
from readers.overlaps.referee import Referee, first_overlap
from readers.review.account import Account
from readers.review.counters import refuse_across_files
from readers.review.plausibility import with_warnings
from readers.source import Source
from readers.stream.buckets import as_table, bucket_keys

_FIRST_READ = 0.9  # its share of the progress; the rest is for overlaps


def read_files(
    sources: Sequence[Source],
    context: Context,
    *,
    until: pd.Timestamp | None = None,
    cache: Cache | None = None,
    progress: Progress | None = None,
) -> Readings:
    """Readings that start at or after ``until`` are left out, and cannot conflict."""
    replaces = _precedence(sources)
    limit = 2 * LATEST if until is None else until.as_unit("ns").value
    columns: list[Column] = []
    notices: list[Notice] = []
    headed: dict[str, Column] = {}
    accounts: dict[str, Account] = {}
    each = list(_each(sources, context, cache, part_of(progress, 0, _FIRST_READ)))
    for source, reading in zip(sources, each, strict=True):
        accounts[source.name] = reading.account
        earlier = [cut for column in reading.readings.columns if (cut := _before(column, limit))]
        columns += earlier
        if earlier:
            notices += reading.readings.notices
            headed |= _without_readings(reading, earlier[0], context)
    if disputes := _disputes(columns, context, limit):
        involved = [s for s in sources if any(column.file == s.name for column in disputes)]
        key = cache_key(involved, context, limit, [sorted(replaces[s.name]) for s in involved])
        if kept := recall(cache, key):
            settled = kept[0]
        else:
            step = part_of(progress, _FIRST_READ, 1 - _FIRST_READ)
            glossary = context.glossary(Readings(tuple(disputes)))
            with glossary.explaining():
                settled = resolve(involved, disputes, Referee(context, replaces), limit, step)
            settled = replace(settled, notices=tuple(map(glossary.explained, settled.notices)))
            store(cache, key, settled)
        columns = [column for column in columns if column not in disputes] + list(settled.columns)
        notices += settled.notices
    refuse_across_files(columns, context, {file: own.declared for file, own in accounts.items()})
    between = bridges(accounts, columns, context, limit)
    columns += between.columns
    notices += between.notices
    if progress:
        progress(1.0)
    found = with_warnings(Readings(tuple(columns), tuple(notices)), context)
    blank = (column for name, column in headed.items() if not found.of(name))
    return replace(found, columns=(*found.columns, *blank))


def _without_readings(reading: FileReading, like: Column, context: Context) -> dict[str, Column]:
    """Each of a file's columns, empty. A fuel left blank is missing, which is not "none burnt"."""
    units = {parameter.name: parameter.units[0] for parameter in context.parameters}
    return {
        name: Column(
            name,
            units[name.partition(".")[0]],
            like.file,
            heading,
            pd.Timedelta(0),
            like.buckets[:0],
        )
        for name, heading in reading.account.columns.items()
    }


def _each(
    sources: Sequence[Source], context: Context, cache: Cache | None, progress: Progress | None
) -> Iterator[FileReading]:
    """Every file is tried, so that one refusal covers them all."""
    sizes = [_size(source) if progress and cache is None else 1 for source in sources]
    refusals: list[Refusal] = []
    for number, source in enumerate(sources):
        step = part_of(progress, sum(sizes[:number]) / sum(sizes), sizes[number] / sum(sizes))
        try:
            yield read_buckets(source, context, cache, step)
        except Refusal as refusal:
            refusals.append(refusal)
    if len(refusals) == 1 or (refusals and all(isinstance(r, Ambiguous) for r in refusals)):
        raise refusals[0]
    if refusals:
        raise Refusal(*(notice for refusal in refusals for notice in refusal.notices))


def _size(source: Source) -> int:
    with source.open() as stream:
        return max(1, stream.seek(0, io.SEEK_END))


def _precedence(sources: Sequence[Source]) -> dict[str, set[str]]:
    """Each file with those that it replaces, directly or by way of another."""
    replaces = {source.name: set(source.options.replaces) for source in sources}
    if len(replaces) < len(sources):
        raise Refusal("Two files have the same name. Rename one of them.")
    for middle, theirs in replaces.items():
        for losers in replaces.values():
            if middle in losers:
                losers |= theirs
    if circle := [name for name, losers in replaces.items() if name in losers]:
        raise Refusal(f"{' and '.join(circle)} replace each other. Only one of them can win.")
    return replaces


def _before(column: Column, limit: int) -> Column | None:
    count = int(np.searchsorted(as_table(column.buckets, "start")["start"], limit))
    if count and count == len(column.buckets):
        return column
    return replace(column, buckets=column.buckets.iloc[:count]) if count else None


def _disputes(columns: Sequence[Column], context: Context, limit: int) -> Disputes:
    """The buckets that overlap another file's, or that the limit cuts through."""
    tables = {column: as_table(column.buckets, "start", "end", "count") for column in columns}
    marks = {column: np.zeros(len(column.buckets), bool) for column in columns}
    for column, table in tables.items():
        if table["count"][-1] > 1 and table["end"][-1] > limit:
            last, cut = bucket_keys(context.of(column.name), np.array([table["start"][-1], limit]))
            marks[column][-1] = last == cut
    for name in {column.name for column in columns}:
        for ours, theirs in permutations([column for column in columns if column.name == name], 2):
            mine, other = tables[ours], tables[theirs]
            if mine["start"][0] < other["end"][-1] and other["start"][0] < mine["end"][-1]:
                spans = mine["start"], mine["end"], other["start"], other["end"]
                marks[ours] |= first_overlap(*spans) >= 0
    for column in (column for column in columns if column.counter):
        keys = bucket_keys(context, tables[column]["start"])  # two buckets may share one
        marks[column] = np.isin(keys, keys[marks[column]])
    return {column: marked for column, marked in marks.items() if marked.any()}
