"""Single readings, and their sums per time bucket."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from readers.clock import DAY, SECOND, offsets_at
from readers.context import Context

_COMBINE = {
    "start": np.minimum,
    "end": np.maximum,
    "total": np.add,
    "count": np.add,
    "low": np.minimum,
    "high": np.maximum,
    "first_line": np.minimum,
    "last_line": np.maximum,
}
Table = dict[str, np.ndarray]  # the columns of `Column.buckets`, with times as integers


@dataclass(frozen=True)
class Singles:
    """Readings in order of their starts."""

    starts: np.ndarray
    ends: np.ndarray
    values: np.ndarray
    lines: np.ndarray

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: np.ndarray | slice) -> "Singles":
        return Singles(self.starts[rows], self.ends[rows], self.values[rows], self.lines[rows])


def bucket_keys(context: Context, starts: np.ndarray) -> np.ndarray:
    """A number that readings share exactly if they are in the same bucket."""
    if context.bucket is None:
        return starts
    size = round(context.bucket.total_seconds()) * SECOND
    offsets = offsets_at(context.timezone, starts)
    # A day is one bucket however long it is, but a repeated hour is two.
    return (starts + (offsets if size >= DAY else offsets % size)) // size


def _firsts(keys: np.ndarray) -> np.ndarray:
    return np.append(0, np.flatnonzero(keys[1:] != keys[:-1]) + 1)


def reduce(singles: Singles, context: Context) -> Table:
    firsts = _firsts(bucket_keys(context, singles.starts))
    stops = np.append(firsts[1:], len(singles))
    return {
        "start": singles.starts[firsts],
        "end": singles.ends[stops - 1],
        "total": np.add.reduceat(singles.values, firsts),
        "count": stops - firsts,
        "low": np.minimum.reduceat(singles.values, firsts),
        "high": np.maximum.reduceat(singles.values, firsts),
        "first_line": np.minimum.reduceat(singles.lines, firsts),
        "last_line": np.maximum.reduceat(singles.lines, firsts),
    }


def joined(parts: list[Table], context: Context) -> Table:
    """Parts of one column as its buckets. A bucket may be in several parts."""
    whole = {name: np.concatenate([part[name] for part in parts]) for name in _COMBINE}
    order = np.argsort(whole["start"], kind="stable")
    firsts = _firsts(bucket_keys(context, whole["start"][order]))
    return {name: how.reduceat(whole[name][order], firsts) for name, how in _COMBINE.items()}


def combine(parts: list[Table], context: Context) -> pd.DataFrame:
    return as_frame(joined(parts, context))


def as_frame(table: Table) -> pd.DataFrame:
    times = {name: table[name].view("datetime64[ns]") for name in ("start", "end")}
    return pd.DataFrame({name: times.get(name, table[name]) for name in _COMBINE})


def as_table(buckets: pd.DataFrame, *names: str) -> Table:
    """The columns that are named, or else all. Each takes pandas a while to hand over."""
    table = {name: buckets[name].to_numpy() for name in names or _COMBINE}
    return table | {name: table[name].view(np.int64) for name in ("start", "end") if name in table}
