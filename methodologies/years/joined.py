"""Several crediting years on one table: their readings, statuses, charts and annexes."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from methodologies.calibration.moves import as_read, unmoved_symbol
from methodologies.core.expression import Origin, Quantity, Table, aligned, equation, piecewise
from methodologies.core.result import Annex, Calendar, Chart, Outcome
from methodologies.core.vintages import Span
from methodologies.years.weave import Thread, Weave, key_of, shifted

Year = tuple[Span, Outcome, Thread]


def main_table(outcome: Outcome) -> Table | None:
    """The released name of `Outcome.table`."""
    return outcome.table


class Joined:
    """Each year gives its own rows, and the first one also those before it."""

    def __init__(self, years: Sequence[Year], weave: Weave) -> None:
        """Before anything else is woven, so that every term finds its readings on this table."""
        self._years = years
        self._readings: dict[Hashable, Quantity] = {}
        self._made: dict[tuple[Quantity, ...], Quantity] = {}
        tables = [outcome.table for _, outcome, _ in years]
        self._tables = [table for table in tables if table is not None]
        self._table = tables[0]
        if len(self._tables) < 2:
            return
        starts = pd.DatetimeIndex(reduce(pd.Index.union, (t.starts for t in self._tables)))
        self._table = replace(self._tables[0], starts=starts)
        weave.tables[self._table.name].append(self._table)
        weave.joined = self._table
        columns: dict[Hashable, dict[int, Quantity]] = defaultdict(dict)
        for number, (_, outcome, _) in enumerate(years):
            for quantity in outcome.readings:
                if quantity.table is self._tables[number]:
                    columns[key_of(quantity)][number] = quantity
        for key, parts in columns.items():
            is_moved = any(part.symbol != unmoved_symbol(part) for part in parts.values())
            self._readings[key] = as_read(self._leaf(parts), is_moved)
            weave.known[key].append(self._readings[key])

    def _rows(self, number: int) -> tuple[range, int]:
        """The rows that a year gives, as it counts them, and their offset in the whole table."""
        table, span = self._tables[number], self._years[number][0]
        assert self._table is not None
        return range(span.rows(table).start if number else 0, len(table)), table.offset_in(
            self._table
        )

    def _values(self, parts: dict[int, np.ndarray]) -> np.ndarray:
        runs = []
        for number in range(len(self._years)):
            rows, _ = self._rows(number)
            runs.append(
                parts[number][rows.start :] if number in parts else np.full(len(rows), np.nan)
            )
        return np.concatenate(runs)

    def _leaf(self, parts: dict[int, Quantity]) -> Quantity:
        remarks: dict[int, str] = {}
        origins, filled = defaultdict(list), []
        for number, part in parts.items():
            rows, offset = self._rows(number)
            remarks |= {row + offset: words for row, words in part.remarks.items() if row in rows}
            filled += [row + offset for row in part.filled if row in rows]
            for origin in part.origins:
                origins[origin.file, origin.heading].append(shifted(origin, offset, rows))
        return replace(
            next(iter(parts.values())),
            table=self._table,
            value=self._values({number: part.value for number, part in parts.items()}),
            remarks=remarks,
            filled=tuple(filled),
            origins=tuple(found for found in map(_one_origin, origins.values()) if len(found.rows)),
            basis=(),
        )

    def calendar(self) -> Calendar | None:
        calendars = [outcome.calendar for _, outcome, _ in self._years if outcome.calendar]
        if not calendars:
            return None
        first, status = calendars[0], self._years[0][2](calendars[0].status)
        if len(calendars) == 1:
            return replace(first, status=status)
        basis = (
            *self._readings.values(),
            *(value for value in status.basis if value.table is None),
        )
        status = self._leaf({number: part.status for number, part in enumerate(calendars)})
        marks = {
            name: self._values({number: part.marks[name] for number, part in enumerate(calendars)})
            for name in first.marks
        }
        return Calendar(replace(status, basis=basis), first.legend, marks)

    def charts(self) -> tuple[Chart, ...]:
        charts: dict[str, dict[Hashable, dict[int, Quantity]]] = defaultdict(dict)
        for number, (_, outcome, _) in enumerate(self._years):
            for chart in outcome.charts:
                for series in chart.series:
                    charts[chart.title].setdefault((series.symbol, series.scope), {})[number] = (
                        series
                    )
        return tuple(
            Chart(title, tuple(map(self._series, found.values())))
            for title, found in charts.items()
        )

    def derived(self) -> tuple[Quantity, ...]:
        """A column may be worked out in one year, and be read as it stands in another."""
        outcomes = [outcome for _, outcome, _ in self._years]
        found = []
        for name in dict.fromkeys(q.source for outcome in outcomes for q in outcome.derived):
            parts: dict[int, Quantity] = {}
            for number, outcome in enumerate(outcomes):
                columns = (*outcome.derived, *outcome.readings)
                own = [q for q in columns if q.source == name and q.table is outcome.table]
                parts |= {number: own[0]} if own else {}
            found.append(self._series(parts))
        return tuple(found)

    def _series(self, parts: dict[int, Quantity]) -> Quantity:
        if (key := tuple(parts.values())) not in self._made:
            self._made[key] = self._joined(parts)
        return self._made[key]

    def _joined(self, parts: dict[int, Quantity]) -> Quantity:
        taken = {number: self._years[number][2](part) for number, part in parts.items()}
        first = next(iter(parts.values()))
        if all(key_of(part) in self._readings for part in parts.values()):
            return self._readings[key_of(first)]
        if len(set(taken.values())) == 1 and (only := taken[min(taken)]).table is self._table:
            return only
        assert self._table is not None
        pieces = []
        for number, column in taken.items():
            rows, offset = self._rows(number)
            pieces.append(
                (range(rows.start + offset, rows.stop + offset), aligned(column, self._table))
            )
        term = piecewise(self._table, pieces)
        whole = equation(first.symbol, term, title=first.title, unit=first.unit, scope=first.scope)
        filled = []
        for number, part in parts.items():
            rows, offset = self._rows(number)
            filled += [
                row + offset for row in part.filled if row in rows and part.kind != "reading"
            ]
        return replace(whole, source=first.source, filled=tuple(filled))

    def annexes(self) -> tuple[Annex, ...]:
        """One that is the same in every year stands once. The others say which days they are of."""
        found: dict[str, list[tuple[Span, Annex]]] = defaultdict(list)
        for span, outcome, take in self._years:
            for annex in outcome.annexes:
                rows = tuple(
                    tuple(cell if isinstance(cell, str) else take(cell) for cell in row)
                    for row in annex.rows
                )
                found[annex.title].append((span, replace(annex, rows=rows)))
        annexes = []
        for alike in found.values():
            last = alike[-1][1]
            if all(annex.rows == last.rows[: len(annex.rows)] for _, annex in alike):
                annexes.append(last)
            else:
                annexes += [replace(a, title=f"{a.title}, {span.label}") for span, a in alike]
        return tuple(annexes)


def _one_origin(parts: list[Origin]) -> Origin:
    names = ("rows", "first_lines", "last_lines", "counts")
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in names
    }
    return replace(parts[0], **arrays)
