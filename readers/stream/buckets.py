"""Single readings, and their sums per time bucket."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from readers.cells.over_range import bound_of, is_coded
from readers.clock import DAY, SECOND, offsets_at
from readers.context import Context

_COMBINE = {
    "start": np.minimum,
    "end": np.maximum,
    "total": np.add,
    "count": np.add,
    "low": np.fmin,
    "high": np.fmax,
    "first_line": np.minimum,
    "last_line": np.maximum,
    "over": np.add,
    "bound": np.maximum,
    "rest": np.add,
}
_STRIDE = 32  # readings
Table = dict[str, np.ndarray]  # the columns of `Column.buckets`, with times as integers


@dataclass(frozen=True)
class Singles:
    """Readings in order of their starts."""

    starts: np.ndarray
    ends: np.ndarray
    values: np.ndarray
    lines: np.ndarray
    closing: np.ndarray | None = None  # a counter's: the lines of the readings at the ends
    last_lines: np.ndarray | None = None  # where several rows make one reading

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: np.ndarray | slice) -> "Singles":
        more = (None if lines is None else lines[rows] for lines in (self.closing, self.last_lines))
        return Singles(
            self.starts[rows], self.ends[rows], self.values[rows], self.lines[rows], *more
        )


def bucket_keys(context: Context, starts: np.ndarray) -> np.ndarray:
    """A number that readings share exactly if they are in the same bucket."""
    if context.bucket is None:
        return starts
    size = round(context.bucket.total_seconds()) * SECOND
    offsets = offsets_at(context.timezone, starts)
    # A day is one bucket however long it is, but a repeated hour is two.
    return (starts + (offsets if size >= DAY else offsets % size)) // size


def _firsts(context: Context, starts: np.ndarray, ends: np.ndarray | None) -> np.ndarray:
    """With ``ends``, an interval that runs into the next bucket is one by itself."""
    keys = bucket_keys(context, starts)
    if ends is not None:
        keys = 2 * keys + (bucket_keys(context, ends - 1) != keys)
    return np.append(0, np.flatnonzero(keys[1:] != keys[:-1]) + 1)


def _firsts_of_many(context: Context, starts: np.ndarray) -> np.ndarray:
    """Where a bucket has many readings, only the strides in which one ends need be searched."""
    marks = np.append(np.arange(0, len(starts) - 1, _STRIDE), len(starts) - 1)
    changing = _firsts(context, starts[marks], None)[1:] - 1
    if len(changing) > len(marks) / 4:
        return _firsts(context, starts, None)
    rows = np.append(0, marks[changing, None] + np.arange(1, _STRIDE + 1)).clip(max=marks[-1])
    return rows[_firsts(context, starts[rows], None)]


def reduce(singles: Singles, context: Context) -> Table:
    if singles.closing is None:
        firsts = _firsts_of_many(context, singles.starts)
    else:
        firsts = _firsts(context, singles.starts, singles.ends)
    stops = np.append(firsts[1:], len(singles))
    table = {
        "start": singles.starts[firsts],
        "end": singles.ends[stops - 1],
        "total": np.add.reduceat(singles.values, firsts),
        "count": stops - firsts,
        "low": np.minimum.reduceat(singles.values, firsts),
        "high": np.maximum.reduceat(singles.values, firsts),
        "first_line": np.minimum.reduceat(singles.lines, firsts),
        "last_line": np.maximum.reduceat(singles.lines, firsts),
    }
    if singles.last_lines is not None:
        last = np.maximum.reduceat(singles.last_lines, firsts)
        table["last_line"] = np.maximum(table["last_line"], last)
    if singles.closing is not None:
        for name in ("first_line", "last_line"):
            how = _COMBINE[name]
            table[name] = how(table[name], how.reduceat(singles.closing, firsts))
    if not (is_coded(table["high"]) | np.isnan(table["high"])).any():
        none = np.zeros(len(firsts))
        return table | {"over": none, "bound": none, "rest": table["total"]}
    over = is_coded(singles.values)
    others = np.where(over, np.nan, singles.values)
    return table | {
        "total": np.add.reduceat(others, firsts),
        "low": np.fmin.reduceat(others, firsts),
        "high": np.fmax.reduceat(others, firsts),
        "over": np.add.reduceat(over.astype(float), firsts),
        "bound": np.maximum.reduceat(bound_of(singles.values), firsts),
        "rest": np.add.reduceat(np.where(over, 0, singles.values), firsts),
    }


def joined(parts: list[Table], context: Context, *, counter: bool = False) -> Table:
    """Parts of one column as its buckets. A bucket may be in several parts."""
    whole = {name: np.concatenate([part[name] for part in parts]) for name in _COMBINE}
    order = np.argsort(whole["start"], kind="stable")
    firsts = _firsts(context, whole["start"][order], whole["end"][order] if counter else None)
    return {name: how.reduceat(whole[name][order], firsts) for name, how in _COMBINE.items()}


def combine(parts: list[Table], context: Context, *, counter: bool = False) -> pd.DataFrame:
    return as_frame(joined(parts, context, counter=counter))


def as_frame(table: Table) -> pd.DataFrame:
    times = {name: table[name].view("datetime64[ns]") for name in ("start", "end")}
    return pd.DataFrame({name: times.get(name, table[name]) for name in _COMBINE})


def as_table(buckets: pd.DataFrame, *names: str) -> Table:
    """The columns that are named, or else all. Each takes pandas a while to hand over."""
    table = {name: buckets[name].to_numpy() for name in names or _COMBINE}
    return table | {name: table[name].view(np.int64) for name in ("start", "end") if name in table}
