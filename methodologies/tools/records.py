"""Daily and monthly records as columns of one table.

The table has a row per month when no record is shorter, and a row per day otherwise.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from methodologies.calibration.moves import Moves, moved
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import Origin, Quantity, Table, Term, equation, total
from methodologies.core.notes import Notice
from methodologies.core.phrases import Phrase, runs, say, series, when
from methodologies.core.phrases import column as named
from methodologies.core.readings import Parameter, Readings
from methodologies.core.vintages import Span
from methodologies.meters.rows import NOT_A_VALUE, RowValues, held, is_never_zero
from methodologies.tools import coverage
from methodologies.tools.days import LONGEST_MONTH, Days, Laid, first_date, lay
from methodologies.tools.record_formulas import RecordFormulas

T = TypeVar("T")


class Absent(Refusal):
    """A whole column or value is lacking. That matters only if something was consumed."""


def if_used(use: Term, work_out: Callable[[], T]) -> T | None:
    """None in place of a refusal when the factor that cannot be had would multiply nothing."""
    try:
        return work_out()
    except Absent:
        if use.value > 0:
            raise
        return None


def scope_of(*parts: object) -> str:
    return ", ".join(str(part) for part in parts if part)


class Records:
    """A quantity (tonnes, MWh) must cover every day once. A level (an NCV) may have gaps."""

    def __init__(
        self,
        readings: Readings,
        span: Span,
        parameters: Sequence[Parameter],
        *,
        of: str = "",
        moves: Moves | None = None,
    ) -> None:
        self.span = span
        self.used: set[str] = set()
        self._of = of
        self._moves = moves or readings.moves or Moves()
        self._parameters = {parameter.name: parameter for parameter in parameters}
        self._metering = readings.metering
        self._days = Days.of(span)
        self._columns: dict[str, dict[str, Quantity]] = {}
        self._totals: dict[tuple[Quantity, Span], Quantity] = {}
        self._derived: dict[tuple[str, str], Quantity] = {}
        self._rows: dict[Span, range] = {}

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
        self._formulas = RecordFormulas(
            self._metering,
            self._operand,
            self._hours(),
            subscript=self.subscript,
            moves=self._moves,
            has_readings=lambda name: any(
                len(laid.column.buckets) for laid in self._laid.get(name, ())
            ),
        )

    @property
    def names(self) -> list[str]:
        """The parameters' columns, read or derived. A history has only those that it can give."""
        derived = (n for n in self._metering.formulas if not self._of or self._formulas.is_fed(n))
        return sorted({*self._laid, *derived} - self._metering.meters.keys())

    def items(self, parameter: str) -> list[str]:
        """The fuels, feedstocks or compounds that have a ``parameter.item`` column."""
        return [name.partition(".")[2] for name in self.names if name.startswith(f"{parameter}.")]

    def parameter(self, name: str) -> Parameter:
        return self._metering.meters.get(name) or self._parameters[name.partition(".")[0]]

    def cure(self, name: str) -> str:
        """How to supply what is lacking, as the start of a sentence."""
        if not self._formulas.derives(name):
            return "Add the column"
        return say("Add readings of {}", series(map(named, self._formulas.sources(name))))

    def has_monthly_records(self, name: str) -> bool:
        behind = (
            laid for source in self._formulas.sources(name) for laid in self._laid.get(source, ())
        )
        return any((laid.days > 1).any() for laid in behind)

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
        return replace(Records.days(self), symbol=symbol, title="Hours", unit="h", value=hours)

    def is_ever_positive(self, name: str) -> bool:
        if self._formulas.derives(name):
            return any((column.value > 0).any() for column in self._formulas.columns(name).values())
        return any((laid.total > 0).any() for laid in self._laid.get(name, ()))

    def rows(self, span: Span) -> range:
        if span not in self._rows:
            self._rows[span] = span.rows(self.table)
        return self._rows[span]

    def dates(self, rows: np.ndarray) -> Phrase:
        """The rows that are True, in words: "2012-07-03 to 2012-07-05, 2012-08-01"."""
        return runs(self.table, rows, "months" if self.monthly else "days")

    def titled(self, name: str) -> Phrase:
        """A column by its key and its title, or on pages by its title alone."""
        return named(name, f"{name} ({self.parameter(name).title})")

    def require(self, names: Iterable[str]) -> None:
        """Refuse, naming every fault at once, unless these quantities are complete."""
        if problems := [fault for name in dict.fromkeys(names) for fault in self.faults(name)]:
            raise Refusal(*problems)

    def faults(self, name: str) -> list[Notice]:
        """Why a quantity cannot be added up over the span."""
        what = self._what(name)
        if self._formulas.derives(name):
            return self._formulas.faults(name, what, self.dates)
        columns = self._laid.get(name, [])
        if not columns:
            message = say(
                "{} has no records for {}. Add its column, with 0 if there was none.",
                what,
                when(self.span.start, self.span.end),
            )
            code, title = coverage.MISSING
            return [problem(code, message, title)]
        over = coverage.over_range(what, columns, self._dates_of_days, self.span.days)
        return [*over, *coverage.faults(what, columns, self._days, self._dates_of_days)]

    def _what(self, name: str) -> Phrase:
        return say("{}{}", self.titled(name), f" in {self._of}" if self._of else "")

    def _dates_of_days(self, days: np.ndarray) -> Phrase:
        return self.dates(np.bincount(self._row_of_day, days) > 0)

    def amounts(self, name: str) -> dict[str, Quantity]:
        """A quantity's columns by unit: two if it changes between mass and volume."""
        if name not in self._columns:
            if problems := self.faults(name):
                raise (Refusal if name in self.names else Absent)(*problems)
            self._read(name, self._amount)
        return self._columns[name]

    def amount(self, name: str) -> Quantity:
        (column,) = self.amounts(name).values()
        return column

    def levels(self, name: str) -> dict[str, Quantity]:
        """A level's columns by unit: the mean of each row's readings, NaN where there is none."""
        if name not in self._columns:
            self._read(name, self._level)
        return self._columns[name]

    def total(self, column: Quantity | str, span: Span) -> Quantity:
        """The sum over a vintage. Its symbol is the column's, without the row's subscript."""
        column = self.amount(column) if isinstance(column, str) else column
        if (column, span) not in self._totals:
            self._totals[column, span] = equation(
                column.symbol.removesuffix(self.subscript),
                total(column, self.rows(span)),
                title=column.title,
                unit=column.unit,
                scope=scope_of(column.scope, self._of or span.label),
            )
        return self._totals[column, span]

    def derive(
        self, symbol: str, term: Term, title: str, unit: str, scope: str = "", *rules: str
    ) -> Quantity:
        """Name a column that is worked out row by row. Each vintage that asks gets the same."""
        found = equation(
            symbol + self.subscript, term, title=title, unit=unit, scope=scope, rules=rules
        )
        return self._derived.setdefault((symbol, scope), found)

    @property
    def subscript(self) -> str:
        return "_m" if self.monthly else "_d"

    def _read(
        self, name: str, reduce: Callable[[list[Laid]], tuple[np.ndarray, dict[int, str]]]
    ) -> None:
        self.used.add(name)
        if self._formulas.derives(name):
            self._columns[name] = self._formulas.columns(name)
            return
        parameter = self.parameter(name)
        present = [laid for laid in self._laid.get(name, ()) if len(laid.day)]
        if over := coverage.over_range(
            self._what(name), present, self._dates_of_days, self.span.days
        ):
            raise Refusal(*over)
        self._columns[name] = {}
        for unit in parameter.units:
            if columns := [laid for laid in present if laid.column.unit == unit]:
                values, remarks = reduce(columns)
                reading = Quantity(
                    symbol=parameter.symbol + self.subscript,
                    title=parameter.title,
                    unit="" if unit == "1" else unit,
                    kind="reading",
                    value=values,
                    table=self.table,
                    scope=name.partition(".")[2],
                    source=name,
                    origins=tuple(map(self._origin, columns)),
                    remarks=remarks,
                )
                self._columns[name][unit] = moved(reading, self._shift(name, columns, values))

    def _operand(self, name: str) -> Quantity:
        """What a formula uses. A meter may have gaps, since zero times one is zero."""
        parameter = self.parameter(name)
        is_amount = parameter.scales[0].additive
        if not parameter.own:
            found = list((self.amounts if is_amount else self.levels)(name).values())
            if len(found) > 1:
                words = "{} is recorded in two units, but a formula needs it in one. Convert one."
                raise Refusal(say(words, self._what(name)))
            if found:
                return found[0]
        columns = self._laid.get(name, [])
        present = [laid for laid in columns if len(laid.day)]
        gaps = (coverage.MISSING[0], coverage.PARTIAL[0])
        faults = self.faults(name) if columns else []
        if faults := [
            f for f in faults if f.code == "over_range" or (is_amount and f.code not in gaps)
        ]:
            raise Refusal(*faults)
        if parameter.holds_for:
            starts, ends = self._days.edges
            heads = np.flatnonzero(np.diff(self._row_of_day, prepend=-1))
            rows = starts[heads], np.maximum.reduceat(ends, heads)
            read = held([laid.column for laid in columns], parameter, rows)
        else:
            values, remarks = (
                self._amount(present)
                if is_amount
                else self._level(present, zero_counts=not is_never_zero(parameter))
            )
            read = RowValues(values, list(map(self._origin, present)), remarks)
        if is_amount:
            lacking = np.bincount(self._row_of_day, ~coverage.is_whole(present, self._days)) > 0
            read.discard(lacking, "The records do not cover all of it.")
        reading = read.reading(name, parameter, self.table)
        reading = replace(
            reading, symbol=reading.symbol + self.subscript, scope=name.partition(".")[2]
        )
        return moved(reading, self._shift(name, present, reading.value))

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

    def _amount(self, columns: list[Laid]) -> tuple[np.ndarray, dict[int, str]]:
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
        return values, remarks

    def _level(
        self, columns: list[Laid], *, zero_counts: bool = False
    ) -> tuple[np.ndarray, dict[int, str]]:
        """A log sheet's 0 for an NCV or a pressure means "not measured"."""
        sums, counts = np.zeros(len(self.table)), np.zeros(len(self.table))
        zero = np.zeros(len(self.table), dtype=bool)
        for laid in columns:
            rows, entries = self._per_row(laid)
            sums[rows] += laid.total[entries]
            counts[rows] += laid.count[entries]
            zero[rows] |= laid.has_zero[entries] & (not zero_counts)
        values = np.where(zero | (counts == 0), np.nan, sums / np.maximum(counts, 1))
        return values, dict.fromkeys(np.flatnonzero(zero).tolist(), NOT_A_VALUE)

    def months(self, span: Span) -> list[tuple[str, range]]:
        """Each calendar month of a vintage, with its rows."""
        rows = self.rows(span)
        starts: pd.DatetimeIndex = self.table.starts[rows.start : rows.stop]
        months, heads = np.unique(starts.year * 100 + starts.month, return_index=True)
        edges = [*(rows.start + heads).tolist(), rows.stop]
        return [
            (f"{month // 100}-{month % 100:02}", range(edges[place], edges[place + 1]))
            for place, month in enumerate(months)
        ]
