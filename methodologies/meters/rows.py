"""Readings on the rows of a table, where they reach across rows: held values and counters."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from methodologies.core import dimensions
from methodologies.core.expression import Origin, Quantity, Table
from methodologies.core.readings import Column, Parameter

LATE = 60 * 10**9  # nanoseconds by which a counter's closing reading may follow the period's end
UNCOVERED = 1 / 60 + 1e-9  # of a row, which a counter's wandering stamps may leave out
OVER_RANGE = "A reading was over range."
NOT_A_VALUE = "A reading of 0 is not a measurement, so this row has no value."
Edges = tuple[np.ndarray, np.ndarray]  # starts and ends, in nanoseconds


@dataclass
class RowValues:
    values: np.ndarray  # NaN where there is none
    origins: list[Origin]
    remarks: dict[int, str] = field(default_factory=dict)
    over: np.ndarray | bool = False  # the rows with a reading over range (R21)

    def discard(self, rows: np.ndarray, why: str) -> None:
        self.values[rows] = np.nan
        self.remarks.update(dict.fromkeys(np.flatnonzero(rows).tolist(), why))

    def mark_over(self, rows: np.ndarray) -> None:
        if rows.any():
            self.over = self.over | rows
            self.discard(rows, OVER_RANGE)

    def reading(self, name: str, parameter: Parameter, table: Table, unit: str = "") -> Quantity:
        return Quantity(
            symbol=parameter.symbol,
            title=parameter.title,
            unit=parameter.shown_unit if unit in ("", "1") else unit,
            kind="reading",
            value=self.values,
            table=table,
            source=name,
            origins=tuple(self.origins),
            remarks=self.remarks,
            rules=("R60",) * parameter.own,
        )


def is_rate(meter: Parameter) -> bool:
    return dict(dimensions.parse(meter.units[0]).dimension).get("[time]", 0) < 0


def is_never_zero(meter: Parameter) -> bool:
    """A log sheet's 0 for a density or a calorific value means "not measured"."""
    powers = dict(dimensions.parse(meter.units[0]).dimension)
    is_property = min(powers.values(), default=0) < 0 and not is_rate(meter)
    return meter.own and is_property and not meter.analyser


def edges_of(column: Column) -> Edges:
    starts, ends = (column.buckets[edge].to_numpy("datetime64[ns]") for edge in ("start", "end"))
    return starts.view(np.int64), ends.view(np.int64)


def overlaps(intervals: Edges, rows: Edges) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each meeting of an interval with a row: their two numbers, and the time they share."""
    firsts = rows[1].searchsorted(intervals[0], "right")
    counts = np.maximum(rows[0].searchsorted(intervals[1]) - firsts, 0)
    entry = np.repeat(np.arange(len(counts)), counts)
    row = firsts[entry] + np.arange(len(entry)) - np.repeat(np.cumsum(counts) - counts, counts)
    ends = np.minimum(intervals[1][entry], rows[1][row])
    return entry, row, (ends - np.maximum(intervals[0][entry], rows[0][row])).astype(float)


def origin_of(column: Column, buckets: np.ndarray, rows: np.ndarray) -> list[Origin]:
    """One entry for each row, although several buckets may feed it. ``rows`` never fall."""
    if not len(rows):
        return []
    heads = np.flatnonzero(np.diff(rows, prepend=-1))
    first, last, count = (column.part(n)[buckets] for n in ("first_line", "last_line", "count"))
    lines = np.minimum.reduceat(first, heads), np.maximum.reduceat(last, heads)
    return [column.origin_of(rows[heads], *lines, np.add.reduceat(count, heads))]


def held(columns: Sequence[Column], meter: Parameter, rows: Edges) -> RowValues:
    """Each value stands until the next (R60). A row with several has their mean over time."""
    assert meter.holds_for is not None
    size = len(rows[0])
    found = RowValues(np.full(size, np.nan), [])
    if not columns:
        return found
    owners = np.repeat(np.arange(len(columns)), [len(column.buckets) for column in columns])
    places = np.concatenate([np.arange(len(column.buckets)) for column in columns])
    times = np.concatenate([edges_of(column)[0] for column in columns])
    values = np.concatenate([column.part("total") / column.part("count") for column in columns])
    order = np.argsort(times, kind="stable")
    order = order[values[order] != 0] if is_never_zero(meter) else order
    times = times[order]
    ends = times + round(meter.holds_for.total_seconds()) * 10**9
    ends[:-1] = np.minimum(ends[:-1], times[1:])
    entry, row, shared = overlaps((times, ends), rows)
    sample, covered = order[entry], np.bincount(row, shared, size)
    mean = np.bincount(row, values[sample] * (shared / covered[row]), size)
    found.values = np.where(covered > 0, mean, np.nan)
    for number, column in enumerate(columns):
        own = owners[sample] == number
        found.origins += origin_of(column, places[sample[own]], row[own])
    is_older = np.bincount(row, times[entry] < rows[0][row], size) > 0
    several = np.bincount(row, minlength=size) > 1
    for chosen, words in (
        (is_older, "An earlier value still holds."),
        (several, "The mean of several values, each for as long as it held."),
    ):
        found.remarks |= dict.fromkeys(np.flatnonzero(chosen).tolist(), words)
    found.mark_over((covered > 0) & np.isnan(mean))
    return found


def counted(columns: Sequence[Column], rows: Edges, operating: np.ndarray) -> RowValues:
    """Each interval's amount goes to the operating rows that it covers, by time (R62).

    Without any it goes to all of them. An interval that runs past the last row is not used (R4).
    """
    size = len(operating)
    total, covered = np.zeros((2, size))
    spread, over = np.zeros((2, size), dtype=bool)
    origins = []
    for column in columns:
        starts, ends = edges_of(column)
        entry, row, shared = overlaps((starts, ends), rows)
        kept = (ends[entry] <= rows[1][-1] + LATE) & (starts[entry] >= rows[0][0] - LATE)
        entry, row, shared = entry[kept], row[kept], shared[kept]
        is_idle = np.bincount(entry, shared * operating[row], len(starts))[entry] <= LATE
        weights = shared * (operating[row] | is_idle)
        shares = weights / np.bincount(entry, weights, len(starts))[entry]
        total += np.bincount(row, column.part("total")[entry] * shares, size)
        covered += np.bincount(row, shared, size)
        spread[row[shared < (ends - starts)[entry] - LATE]] = True
        over[row[column.part("over")[entry] > 0]] = True
        origins += origin_of(column, entry, row)
    found = RowValues(np.where(covered > 0, total, np.nan), origins)
    for chosen, words in (
        (covered > 0, "The difference between a counter's readings."),
        (spread, "A share of the difference between a counter's readings, by operating time."),
    ):
        found.remarks |= dict.fromkeys(np.flatnonzero(chosen).tolist(), words)
    found.discard((covered > 0) & np.isnan(total), "The counter fell.")
    is_partial = (covered > 0) & (covered < (rows[1] - rows[0]) * (1 - UNCOVERED))
    found.discard(is_partial, "The counter's readings do not cover the whole period.")
    found.mark_over(over)
    return found
