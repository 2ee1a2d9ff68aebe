"""Reading the single readings of disputed buckets again, and putting the buckets back together."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from methodologies.core.errors import Refusal
from methodologies.core.readings import Column, Readings
from readers.context import Context, Progress, part_of
from readers.overlaps.referee import Referee
from readers.source import Source
from readers.stream.buckets import Singles, Table, as_table, bucket_keys, combine, reduce
from readers.stream.scan import scan
from readers.stream.track import Sink
from readers.structure.plan import make_plan

STRETCH = 500_000  # readings that are compared at a time
_IN_MEMORY = 1024**2  # bytes per column
_RECORD = np.dtype(
    [
        ("starts", "i8"),
        ("ends", "i8"),
        ("values", "f8"),
        ("lines", "i8"),
        ("closing", "i8"),
        ("last_lines", "i8"),
    ]
)

Disputes = Mapping[Column, np.ndarray]  # True for each bucket that has to be looked into


def resolve(
    sources: Sequence[Source],
    disputes: Disputes,
    referee: Referee,
    until: int,
    progress: Progress | None,
) -> Readings:
    """The disputed columns, with each reading in only one of them."""
    context = referee.context
    parts: dict[Column, list[Table]] = defaultdict(list)
    with ExitStack() as stack:
        stores: dict[Column, IO[bytes]] = {
            column: stack.enter_context(SpooledTemporaryFile(_IN_MEMORY)) for column in disputes
        }
        for number, source in enumerate(sources):
            step = part_of(progress, number / len(sources), 1 / len(sources))
            _read_again(source, context, disputes, stores, step)
        for name in dict.fromkeys(column.name for column in disputes):
            rivals = {column: marks for column, marks in disputes.items() if column.name == name}
            for counts in _stretches(rivals):
                claims = {c: _next(stores[c], count, c.counter) for c, count in counts.items()}
                claims = {column: own[own.starts < until] for column, own in claims.items()}
                for column, kept in referee.settle(claims).items():
                    parts[column] += [reduce(kept, context.of(name))] if len(kept) else []
    notices = tuple(referee.conclude())
    for column, marks in disputes.items():
        parts[column] += [as_table(column.buckets[~marks])] if not marks.all() else []
    columns = (
        replace(c, buckets=combine(parts[c], context.of(c.name), counter=c.counter))
        for c in disputes
        if parts[c]
    )
    return Readings(tuple(columns), notices)


def _read_again(
    source: Source,
    context: Context,
    disputes: Disputes,
    stores: Mapping[Column, IO[bytes]],
    progress: Progress | None,
) -> None:
    own = {column.name: column for column in disputes if column.file == source.name}
    tables = {name: as_table(column.buckets[disputes[column]]) for name, column in own.items()}
    wanted = {name: bucket_keys(context.of(name), table["start"]) for name, table in tables.items()}

    def keep(name: str, singles: Singles) -> None:
        if name in own:
            chosen = singles[np.isin(bucket_keys(context.of(name), singles.starts), wanted[name])]
            records = np.empty(len(chosen), _RECORD)
            for part, values in vars(chosen).items():
                records[part] = 0 if values is None else values
            stores[own[name]].write(records.tobytes())

    def start_again() -> Sink:
        for column in own.values():
            stores[column].seek(0)
        return keep

    scan(make_plan(source, context), start_again, progress)
    for name, column in own.items():
        if stores[column].tell() != tables[name]["count"].sum() * _RECORD.itemsize:
            raise Refusal(f"{source.name} changed while it was being read. Try again.")
        stores[column].seek(0)


def _next(store: IO[bytes], count: int, counter: bool) -> Singles:
    records = np.frombuffer(store.read(count * _RECORD.itemsize), _RECORD)
    closing = records["closing"] if counter else None
    return Singles(
        records["starts"],
        records["ends"],
        records["values"],
        records["lines"],
        closing,
        records["last_lines"],
    )


def _stretches(rivals: Disputes) -> Iterator[dict[Column, int]]:
    """How many readings of each column to take next, cut only where no bucket reaches across."""
    tables = [as_table(column.buckets[marks]) for column, marks in rivals.items()]
    owners = np.repeat(np.arange(len(tables)), [len(table["start"]) for table in tables])
    starts, ends, counts = (
        np.concatenate([t[k] for t in tables]) for k in ("start", "end", "count")
    )
    order = np.argsort(starts, kind="stable")
    cuts = np.flatnonzero(starts[order][1:] >= np.maximum.accumulate(ends[order])[:-1]) + 1
    stretch = np.cumsum(counts[order])[cuts - 1] // STRETCH
    for rows in np.split(order, cuts[np.diff(stretch, prepend=0) > 0]):
        totals = np.bincount(owners[rows], counts[rows], len(tables))
        yield {column: int(total) for column, total in zip(rivals, totals, strict=True) if total}
