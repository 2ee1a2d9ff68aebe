"""A seeded random sample of a run's readings, which anyone can draw again."""

import hashlib
import heapq
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.urls import reverse
from django.utils.http import urlencode

from calculations.models import Run
from calculations.presentation import RunView
from calculations.trace.file_units import back, unit_in
from methodologies.core.cross_checks import Monitored
from methodologies.core.errors import Refusal
from methodologies.core.expression import Origin, Quantity
from methodologies.core.units import conversion
from methodologies.core.words import listing
from verification.checks.readings import name_of

_BRACKETED = re.compile(r"\[([^\]]+)\]\s*$")


@dataclass(frozen=True)
class Drawn:
    """One value that the calculation used, and the rows of the file that it came from."""

    title: str
    time: str
    value: float | None
    unit: str
    file: str
    heading: str
    first: int
    last: int
    count: int
    trace_url: str
    rows_url: str
    note: str = ""  # what a verifier must know to compare it


def _population(view: RunView) -> Iterator[tuple[Quantity, Origin, int]]:
    """A record that is spread over several rows, or holds for several, counts once."""
    rows = Monitored(view.result)
    for reading in rows.readings:
        for origin in reading.origins:
            entries = np.flatnonzero(rows.in_period[origin.rows])
            lines = (origin.first_lines[entries].tolist(), origin.last_lines[entries].tolist())
            spans: dict[tuple[int, int], int] = {}
            for span, entry in zip(zip(*lines, strict=True), entries.tolist(), strict=True):
                spans.setdefault(span, entry)
            holds = view.holds(reading)
            for (first, last), entry in spans.items():
                # In such a row one value gives way to the next, and each is drawn by itself.
                is_change = holds and origin.counts[entry] == 2
                if not (is_change and (first, first) in spans and (last, last) in spans):
                    yield reading, origin, entry


def rank(seed: str, file: str, heading: str, line: int) -> bytes:
    return hashlib.sha256(f"{seed}|{file}|{heading}|{line}".encode()).digest()


def draw(run: Run, seed: str, size: int) -> tuple[list[Drawn], int]:
    """The ``size`` values of lowest `rank`, in time order, and how many there were to draw from."""
    view = RunView(run)
    population = list(_population(view))
    chosen = heapq.nsmallest(
        size, population, lambda p: rank(seed, p[1].file, p[1].heading, p[1].first_lines[p[2]])
    )
    drawn = [_describe(view, *pick) for pick in chosen]
    return sorted(drawn, key=lambda entry: (entry.time, entry.title)), len(population)


def _describe(view: RunView, reading: Quantity, origin: Origin, entry: int) -> Drawn:
    row, run = int(origin.rows[entry]), view.run
    first, last = int(origin.first_lines[entry]), int(origin.last_lines[entry])
    number = [file["entry"]["path"] for file in run.files].index(origin.file)
    shared = origin.rows[(origin.first_lines == first) & (origin.last_lines == last)]
    value = reading.value[shared if _is_difference(origin, first, last) else [row]].sum()
    if np.isnan(value) or row in reading.filled:  # read, but set aside: a dead analyser, say
        value, unit = None, ""
    elif origin.unit:
        value, unit = float(back(origin, value)), unit_in(origin)
    else:
        value, unit = _by_heading(float(value), reading, origin.heading, run.files[number]["entry"])
    assert reading.table is not None
    return Drawn(
        title=name_of(reading),
        time=reading.table.label(row),
        value=value,
        unit=unit,
        file=origin.file,
        heading=origin.heading,
        first=first,
        last=last,
        count=int(origin.counts[entry]),
        trace_url=view.link(reading, row).url,
        rows_url=reverse("run-file-rows", args=[run.pk, number])
        + f"?{urlencode({'first': first, 'last': last})}",
        note=" ".join(_notes(reading, origin, entry, len(shared))),
    )


def _is_difference(origin: Origin, first: int, last: int) -> bool:
    """Whether all that a counter counted between two lines is in rows that have nothing else."""
    firsts, lasts = origin.first_lines, origin.last_lines
    others = (firsts != first) | (lasts != last)
    return origin.counter and not (others & (firsts < last) & (lasts > first)).any()


def _notes(reading: Quantity, origin: Origin, entry: int, rows: int) -> Iterator[str]:
    row, first, last = origin.rows[entry], origin.first_lines[entry], origin.last_lines[entry]
    if _is_difference(origin, first, last) and not np.isnan(reading.value[row]):
        since = f"in row {first}" if last > first else "in the last row of the file before"
        yield f"What the counter rose by from its reading {since} to that in row {last}."
    elif remark := reading.remarks.get(row):
        yield remark
    elif rows > 1:
        yield f"One value, which stands for {rows:,} intervals."
    if others := [o.file for o in reading.origins if o is not origin and row in o.rows]:
        yield f"The value includes readings of {listing(list(dict.fromkeys(others)))}."


def _by_heading(
    value: float, reading: Quantity, heading: str, entry: dict[str, Any]
) -> tuple[float, str]:
    """An older trace does not hold the file's unit, but the heading or its mapping may."""
    if spelt := _BRACKETED.search(entry.get("columns", {}).get(heading) or heading):
        try:
            change = conversion(spelt[1], reading.unit or "1")
        except Refusal:  # a rate that has become an amount
            return value, reading.unit
        return change.back(value), spelt[1]
    return value, reading.unit
