"""The interval between one file's last reading of a counter and the next file's first (R62)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from methodologies.core.notes import Notice
from methodologies.core.readings import Column, Readings
from methodologies.core.units import conversion
from readers.context import Context
from readers.review import counters
from readers.review.account import Account, CounterEnds
from readers.stream.buckets import as_frame, as_table, reduce
from readers.stream.counter import Counter
from readers.stream.series import Series
from readers.words import fold

Part = tuple[str, str, CounterEnds]  # with its file and its heading


def bridges(
    accounts: dict[str, Account], columns: Sequence[Column], context: Context, limit: int
) -> Readings:
    """``accounts`` are by file. A counter under another heading may be another meter."""
    parts: dict[tuple[str, str, str], list[Part]] = defaultdict(list)
    for file, account in accounts.items():
        for name, ends in account.counters.items():
            heading = account.columns[name]
            parts[name, fold(heading), ends["unit"]].append((file, heading, ends))
    found: list[Column] = []
    notices: list[Notice] = []
    for (name, _, unit), own in parts.items():
        if not (gaps := list(_gaps(own, limit))):
            continue
        tables = [as_table(c.buckets, "start", "end") for c in columns if c.name == name]
        starts, stops = (
            np.concatenate([np.zeros(0, int), *(t[k] for t in tables)]) for k in ("start", "end")
        )
        usual = max(part[2]["usual"] for part in own if part[2]["first"][0] < limit) or _usual(gaps)
        for earlier, (file, heading, later) in gaps:
            (opens, opening, _), (closes, closing, line) = earlier["last"], later["first"]
            if ((starts < closes) & (stops > opens)).any():
                continue  # another record covers that time
            counter = Counter(later["restart"], usual)
            read = Series(np.array([opens, closes]), np.array([opening, closing]), np.full(2, line))
            buckets = as_frame(reduce(counter.amounts(read), context))
            spacing = pd.Timedelta(later["spacing"] or earlier["spacing"] or closes - opens)
            found.append(
                Column(name, unit, file, heading, spacing, buckets, later["written"], True)
            )
            notices += counters.notices(
                counter, name, file, heading, conversion(later["written"], unit)
            )
    return Readings(tuple(found), tuple(notices))


def _gaps(parts: list[Part], limit: int) -> Iterator[tuple[CounterEnds, Part]]:
    ordered = sorted(parts, key=lambda part: part[2]["first"][0])
    latest = ordered[0][2]
    for before, part in pairwise(ordered):
        latest = max(latest, before[2], key=lambda ends: ends["last"][0])
        if latest["last"][0] < min(part[2]["first"][0], limit):
            yield latest, part


def _usual(gaps: list[tuple[CounterEnds, Part]]) -> float:
    """For files of one reading each, which show no rate by themselves."""
    pairs = ((earlier["last"], later["first"]) for earlier, (_, _, later) in gaps)
    rates = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairs if b[1] > a[1]]
    return float(np.median(rates)) if rates else 0.0
