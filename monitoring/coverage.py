"""Which stretches of time have readings, per column."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np
import pandas as pd

from methodologies.core.readings import Column, Parameter, Readings
from methodologies.core.vintages import Span
from monitoring.approved import in_force
from monitoring.models import Upload
from monitoring.selectors import column_title, declared_in, expected_columns
from projects.models import Project

Stretches = list[list[int]]  # start and end in Unix seconds

_BRIDGED_SECONDS = 3599  # a rotating analyser's pauses are not gaps in the chart


def _joined(starts: np.ndarray, ends: np.ndarray) -> Stretches:
    if not len(starts):
        return []
    order = np.argsort(starts)
    starts, reach = starts[order], np.maximum.accumulate(ends[order])
    breaks = np.flatnonzero(starts[1:] - reach[:-1] > _BRIDGED_SECONDS)
    return np.column_stack([starts[np.r_[0, breaks + 1]], reach[np.r_[breaks, -1]]]).tolist()


def _with_readings(column: Column) -> pd.DataFrame:
    """An interval in which a counter fell has none. A reading over range is one."""
    return column.buckets[~np.isnan(column.part("total")) | (column.part("over") > 0)]


def covered(readings: Readings, parameters: Sequence[Parameter] = ()) -> dict[str, Stretches]:
    """A value that holds covers the time for which it does, however far off the next one is."""
    held = {p.name: int(p.holds_for.total_seconds()) for p in parameters if p.holds_for}

    def seconds(name: str, edge: str) -> np.ndarray:
        parts = [_with_readings(c)[edge].to_numpy("datetime64[s]") for c in readings.of(name)]
        return np.concatenate(parts).astype(np.int64)

    def stretches(name: str) -> Stretches:
        starts = seconds(name, "start")
        return _joined(starts, starts + held[name] if name in held else seconds(name, "end"))

    return {name: stretches(name) for name in dict.fromkeys(c.name for c in readings.columns)}


@dataclass(frozen=True)
class Bar:
    """One column over a span. Places and shares are in per cent of the span."""

    title: str
    pieces: list[tuple[float, float]]  # start, width
    is_derived: bool = False  # it covers the times that all of its formula's meters do
    is_meter: bool = False

    @property
    def share(self) -> str:
        """Rounded down, so that 100 means all of it."""
        return f"{int(sum(width for _, width in self.pieces) * 10 + 1e-6) / 10:g}"


def bars(project: Project, uploads: Iterable[Upload], span: Span) -> list[Bar]:
    """By the design that runs of those days keep to."""
    design = in_force(project, span.start)
    metering, read = declared_in(design), _read(list(uploads))
    names = dict.fromkeys(filter(metering.parameter, (*expected_columns(design), *read)))
    stretches = {name: read.get(name, []) for name in names if name not in metering.formulas}
    for name in metering.formulas:
        if (sources := metering.sources(name)) and stretches.keys() >= set(sources):
            stretches[name] = reduce(_shared, (stretches[source] for source in sources))
    opens, closes = span.opens.timestamp(), span.closes.timestamp()
    found = []
    for name, pairs in stretches.items():
        places = (np.clip(pairs, opens, closes) - opens) * 100 / (closes - opens)
        pieces = [(start, end - start) for start, end in places.tolist() if end > start]
        kinds = (name in metering.formulas, name in metering.meters)
        found.append(Bar(column_title(design, name), pieces, *kinds))
    return found


def _read(uploads: Sequence[Upload]) -> dict[str, Stretches]:
    """A counter also covers the time from one file's last reading to the next file's first."""
    found: dict[str, Stretches] = {}
    for name in dict.fromkeys(
        name for upload in uploads for name in (*upload.coverage, *upload.counters)
    ):
        pairs = [pair for upload in uploads for pair in upload.coverage.get(name, ())]
        counted = sorted(upload.counters[name] for upload in uploads if name in upload.counters)
        pairs += [[end, start] for (_, end), (start, _) in pairwise(counted) if start > end]
        found[name] = _joined(*np.array(pairs).reshape(-1, 2).T)
    return found


def _shared(ours: Stretches, theirs: Stretches) -> Stretches:
    """Each is in order, and does not overlap itself."""
    edges = sorted(
        edge for start, end in (*ours, *theirs) for edge in ((start, True), (end, False))
    )
    found, depth = [], 0
    for (time, opens), (following, _) in pairwise(edges):
        depth += 1 if opens else -1
        if depth == 2:
            found.append([time, following])
    return found
