"""Daily and monthly records as readings on the rows of one table.

The table has a row per month when no record is shorter, and a row per day otherwise.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from methodologies.calibration.moves import Moves, moved
from methodologies.core.errors import Refusal
from methodologies.core.expression import Origin, Quantity, Table
from methodologies.core.notes import Notice
from methodologies.core.phrases import Phrase, runs, say
from methodologies.core.phrases import column as named
from methodologies.core.readings import Parameter, Readings
from methodologies.core.vintages import Span
from methodologies.meters.rows import NOT_A_VALUE, RowValues, held, is_never_zero
from methodologies.tools import coverage
from methodologies.tools.days import LONGEST_MONTH, Days, Laid, first_date, lay


class RecordRows:
    """What was read. `Records` adds formulas and totals."""

    def __init__(
        self, readings: Readings, span: Span, parameters: Sequence[Parameter], of: str, moves: Moves
    ) -> None:
        self.span, self._of, self._moves = span, of, moves
        self._parameters = {parameter.name: parameter for parameter in parameters}
        self._metering = readings.metering
        self._days = Days.of(span)

        everything = [lay(column, self._days) for column in readings.columns]
        files = {laid.column.file for laid in everything if len(laid.day)}
        self._laid: dict[str, list[Laid]] = {}
        for laid in everything:
            # A file that lies wholly after the span must not change anything (R4).
            began = first_date(laid.column, span.zone) <= self._days.dates[-1]
            if laid.column.file in files or began.any():
                self._laid.setdefault(laid.column.name, []).append(laid)

        self.monthly = bool(files) and all((laid.days > 1).all() for laid in everything)
        if self.monthly and span.counted != span:  # every year to date must have the same rows
            counted = Days.of(span.counted)
            self.monthly = all((lay(c, counted).days > 1).all() for c in readings.columns)
        months = self._days.dates.astype("datetime64[M]")
        self._row_of_day = (
            (months - months[0]).astype(int) if self.monthly else np.arange(span.days)
        )
        starts = self._days.starts[np.flatnonzero(np.diff(self._row_of_day, prepend=-1))]
        name, labels = ("Months", "%Y-%m") if self.monthly else ("Days", "%Y-%m-%d")
        self.table = Table(f"{name} of {of}" if of else name, starts, labels)

    def parameter(self, name: str) -> Parameter:
        return self._metering.meters.get(name) or self._parameters[name.partition(".")[0]]

    def days(self) -> Quantity:
        """The days in each row."""
        return Quantity(
            symbol=f"D{self.subscript}",
            title="Days",
            unit="d",
            kind="constant",
            value=np.bincount(self._row_of_day).astype(float),
            table=self.table,
            source="The calendar",
        )

    def _hours(self) -> Quantity:
        hours = np.bincount(self._row_of_day, self._days.hours)
        symbol = f"T{self.subscript}"
        return replace(RecordRows.days(self), symbol=symbol, title="Hours", unit="h", value=hours)

    def dates(self, rows: np.ndarray) -> Phrase:
        """The rows that are True, in words: "2012-07-03 to 2012-07-05, 2012-08-01"."""
        return runs(self.table, rows, "months" if self.monthly else "days")

    def titled(self, name: str) -> Phrase:
        """A column by its key and its title, or on pages by its title alone."""
        return named(name, f"{name} ({self.parameter(name).title})")

    def _what(self, name: str) -> Phrase:
        return say("{}{}", self.titled(name), f" in {self._of}" if self._of else "")

    def _dates_of_days(self, days: np.ndarray) -> Phrase:
        return self.dates(np.bincount(self._row_of_day, days) > 0)

    @property
    def subscript(self) -> str:
        return "_m" if self.monthly else "_d"

    def _present(self, name: str) -> list[Laid]:
        return [laid for laid in self._laid.get(name, ()) if len(laid.day)]

    def _over_range(self, name: str) -> list[Notice]:
        if not (columns := [laid for laid in self._present(name) if np.isnan(laid.total).any()]):
            return []
        return coverage.over_range(self._what(name), columns, self._dates_of_days, self.span.days)

    def _uncovered(self, name: str) -> list[Notice]:
        return coverage.faults(self._what(name), self._laid[name], self._days, self._dates_of_days)

    def _readings(self, name: str, *, is_amount: bool) -> dict[str, Quantity]:
        """A parameter's columns by unit."""
        if over := self._over_range(name):
            raise Refusal(*over)
        found = {}
        for unit in self.parameter(name).units:
            if columns := [laid for laid in self._present(name) if laid.column.unit == unit]:
                read = self._amount(columns) if is_amount else self._level(columns)
                found[unit] = self._traced(name, read, columns, unit)
        return found

    def _meter(self, name: str) -> Quantity:
        """It may have gaps even if it is an amount, since zero times one is zero (R61)."""
        meter, present = self.parameter(name), self._present(name)
        is_amount, faults = meter.scales[0].additive, self._over_range(name)
        if is_amount and present:
            gaps = (coverage.MISSING[0], coverage.PARTIAL[0])
            faults += [fault for fault in self._uncovered(name) if fault.code not in gaps]
        if faults:
            raise Refusal(*faults)
        if meter.holds_for:
            starts, ends = self._days.edges
            heads = np.flatnonzero(np.diff(self._row_of_day, prepend=-1))
            columns = [laid.column for laid in self._laid.get(name, ())]
            read = held(columns, meter, (starts[heads], np.maximum.reduceat(ends, heads)))
        elif is_amount:
            read = self._amount(present)
            lacking = np.bincount(self._row_of_day, ~coverage.is_whole(present, self._days)) > 0
            read.discard(lacking, "The records do not cover all of it.")
        else:
            read = self._level(present, zero_counts=not is_never_zero(meter))
        return self._traced(name, read, present, "")

    def _traced(self, name: str, read: RowValues, columns: list[Laid], unit: str) -> Quantity:
        reading = read.reading(name, self.parameter(name), self.table, unit)
        symbol, item = reading.symbol + self.subscript, name.partition(".")[2]
        shift = self._shift(name, columns, read.values)
        return moved(replace(reading, symbol=symbol, scope=item), shift)

    def _shift(self, name: str, columns: list[Laid], values: np.ndarray) -> Quantity | None:
        monthly = np.zeros(len(self.table), dtype=bool)
        for laid in columns:
            monthly[self._row_of_day[laid.day[laid.days > 1]]] = True
        return self._moves.shift(name, self.table, values, monthly=monthly)

    def _per_row(self, laid: Laid) -> tuple[np.ndarray, np.ndarray]:
        """The rows that a column feeds, and its first entry for each."""
        return np.unique(self._row_of_day[laid.day], return_index=True)

    def _origin(self, laid: Laid) -> Origin:
        rows, entries = self._per_row(laid)
        lines = (laid.first_line[entries], laid.last_line[entries], laid.count[entries])
        return laid.column.origin_of(rows, *lines)

    def _amount(self, columns: list[Laid]) -> RowValues:
        values, fed = np.zeros(len(self.table)), np.zeros(len(self.table), dtype=bool)
        remarks: dict[int, str] = {}
        for laid in columns:
            rows, entries = self._per_row(laid)
            days, whole = np.bincount(self._row_of_day)[rows], laid.days
            parts = np.where(whole[entries] > days, whole[entries] / days, 1)
            values[rows] += laid.total[entries] / parts
            fed[rows] = True
            if laid.column.counter:
                remarks |= dict.fromkeys(
                    rows.tolist(), "From the differences of a counter's readings."
                )
            for place in np.flatnonzero(parts > 1):
                entry = entries[place]
                noun = "quarter" if whole[entry] > LONGEST_MONTH else "month"
                remarks[int(rows[place])] = (
                    f"{days[place]}/{whole[entry]} of the {noun}'s record of "
                    f"{laid.total[entry]:,.10g} {laid.column.unit}."
                )
        remarks |= dict.fromkeys(np.flatnonzero(~fed).tolist(), "Recorded in the other unit.")
        return RowValues(values, list(map(self._origin, columns)), remarks)

    def _level(self, columns: list[Laid], *, zero_counts: bool = False) -> RowValues:
        """A log sheet's 0 for an NCV or a pressure means "not measured"."""
        sums, counts = np.zeros(len(self.table)), np.zeros(len(self.table))
        zero = np.zeros(len(self.table), dtype=bool)
        for laid in columns:
            rows, entries = self._per_row(laid)
            sums[rows] += laid.total[entries]
            counts[rows] += laid.count[entries]
            zero[rows] |= laid.has_zero[entries] & (not zero_counts)
        values = np.where(zero | (counts == 0), np.nan, sums / np.maximum(counts, 1))
        remarks = dict.fromkeys(np.flatnonzero(zero).tolist(), NOT_A_VALUE)
        return RowValues(values, list(map(self._origin, columns)), remarks)
