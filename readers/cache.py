"""Keeping what was read, so that a big file is parsed once."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any, Protocol

import pandas as pd
import pyarrow as pa

from methodologies.core.notes import Notice
from methodologies.core.readings import Column, Readings
from methodologies.core.version import __version__
from methodologies.core.zones import TZDATA
from readers.context import Context
from readers.source import Source

FORMAT = 4  # raise it with every change to what a file is read as
_NOTE = b"cdmportal"


class Cache(Protocol):
    def get(self, key: str) -> bytes | None: ...

    def put(self, key: str, data: bytes) -> object: ...


def cache_key(sources: Sequence[Source], context: Context, *more: object) -> str | None:
    """None if a source has no digest. Only what affects reading is part of the key."""
    if not all(source.sha256 for source in sources):
        return None
    files = [(s.sha256, s.options.model_dump(exclude={"replaces"})) for s in sources]
    tops = context.metering.tops
    parameters = [
        (p.name, p.item, p.scales, p.quarterly, p.own, bool(p.holds_for))
        for p in sorted(context.parameters, key=lambda parameter: parameter.name)
    ]
    wanted = (parameters, context.timezone, context.bucket, context.items, tops)
    text = json.dumps(
        [FORMAT, __version__, TZDATA, files, wanted, more], sort_keys=True, default=repr
    )
    return hashlib.sha256(text.encode()).hexdigest()


def store(cache: Cache | None, key: str | None, readings: Readings, extra: Any = None) -> None:
    """All columns' buckets go into one Parquet table, and the rest into its metadata."""
    if cache is None or key is None:
        return
    from pyarrow import parquet

    frames = [column.buckets for column in readings.columns] or [pd.DataFrame()]
    note = {
        "columns": [
            (
                c.name,
                c.unit,
                c.file,
                c.heading,
                c.written,
                c.spacing.value,
                c.counter,
                len(c.buckets),
            )
            for c in readings.columns
        ],
        "notices": [notice.as_json() for notice in readings.notices],
        "extra": extra,
    }
    table = pa.Table.from_pandas(pd.concat(frames), preserve_index=False)
    output = pa.BufferOutputStream()
    table = table.replace_schema_metadata({_NOTE: json.dumps(note)})
    parquet.write_table(table, output, compression="zstd", write_page_checksum=True)
    cache.put(key, output.getvalue().to_pybytes())


def recall(cache: Cache | None, key: str | None) -> tuple[Readings, Any] | None:
    """A damaged entry counts as none: the original is read again."""
    data = cache.get(key) if cache is not None and key is not None else None
    if data is None:
        return None
    from pyarrow import parquet

    try:
        table = parquet.ParquetFile(pa.BufferReader(data), page_checksum_verification=True).read()
        note = json.loads((table.schema.metadata or {})[_NOTE])
    except (pa.ArrowException, OSError, KeyError, ValueError):
        return None
    columns, start = [], 0
    for name, unit, file, heading, written, spacing, counter, size in note["columns"]:
        buckets, apart = table.slice(start, size).to_pandas(), pd.Timedelta(spacing)
        columns.append(Column(name, unit, file, heading, apart, buckets, written, counter))
        start += size
    notices = tuple(map(Notice.from_json, note["notices"]))
    return Readings(tuple(columns), notices), note["extra"]
