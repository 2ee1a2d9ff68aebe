"""Daily and monthly records as columns, read or given by formulas, and their totals."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np
import pandas as pd

from methodologies.calibration.moves import Moves
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import Quantity, Term, equation, total
from methodologies.core.notes import Notice
from methodologies.core.phrases import column as named
from methodologies.core.phrases import say, series, when
from methodologies.core.readings import Parameter, Readings
from methodologies.core.vintages import Span
from methodologies.tools import coverage
from methodologies.tools.record_formulas import RecordFormulas
from methodologies.tools.record_rows import RecordRows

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


class Records(RecordRows):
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
        super().__init__(readings, span, parameters, of, moves or readings.moves or Moves())
        self.used: set[str] = set()
        self._columns: dict[str, dict[str, Quantity]] = {}
        self._totals: dict[tuple[Quantity, Span], Quantity] = {}
        self._derived: dict[tuple[str, str], Quantity] = {}
        self._rows: dict[Span, range] = {}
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

    def cure(self, name: str) -> str:
        """How to supply what is lacking, as the start of a sentence."""
        if not self._formulas.derives(name):
            return "Add the column"
        if self._moves.directions:  # as read it had values, such as a composition that added up
            words = "The move leaves its formula without a value. List the instrument for {} itself"
            return say(words, named(name))
        return say("Add readings of {}", series(map(named, self._formulas.sources(name))))

    def has_monthly_records(self, name: str) -> bool:
        behind = (
            laid for source in self._formulas.sources(name) for laid in self._laid.get(source, ())
        )
        return any((laid.days > 1).any() for laid in behind)

    def is_ever_positive(self, name: str) -> bool:
        if self._formulas.derives(name):
            return any((column.value > 0).any() for column in self._formulas.columns(name).values())
        return any((laid.total > 0).any() for laid in self._laid.get(name, ()))

    def rows(self, span: Span) -> range:
        if span not in self._rows:
            self._rows[span] = span.rows(self.table)
        return self._rows[span]

    def require(self, names: Iterable[str]) -> None:
        """Refuse, naming every fault at once, unless these quantities are complete."""
        if problems := [fault for name in dict.fromkeys(names) for fault in self.faults(name)]:
            raise Refusal(*problems)

    def faults(self, name: str) -> list[Notice]:
        """Why a quantity cannot be added up over the span."""
        what = self._what(name)
        if self._formulas.derives(name):
            return self._formulas.faults(name, what, self.dates)
        if name not in self._laid:
            message = say(
                "{} has no records for {}. Add its column, with 0 if there was none.",
                what,
                when(self.span.start, self.span.end),
            )
            code, title = coverage.MISSING
            return [problem(code, message, title)]
        return [*self._over_range(name), *self._uncovered(name)]

    def amounts(self, name: str) -> dict[str, Quantity]:
        """A quantity's columns by unit: two if it changes between mass and volume."""
        if name not in self._columns:
            if problems := self.faults(name):
                raise (Refusal if name in self.names else Absent)(*problems)
            self._read(name, is_amount=True)
        return self._columns[name]

    def amount(self, name: str) -> Quantity:
        (column,) = self.amounts(name).values()
        return column

    def levels(self, name: str) -> dict[str, Quantity]:
        """A level's columns by unit: the mean of each row's readings, NaN where there is none."""
        if name not in self._columns:
            self._read(name, is_amount=False)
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

    def _read(self, name: str, *, is_amount: bool) -> None:
        self.used.add(name)
        if self._formulas.derives(name):
            self._columns[name] = self._formulas.columns(name)
        else:
            self._columns[name] = self._readings(name, is_amount=is_amount)

    def _operand(self, name: str) -> Quantity:
        """What a formula uses. A parameter is the same column as elsewhere in the trace."""
        parameter = self.parameter(name)
        read = self.amounts if parameter.scales[0].additive else self.levels
        found = [] if parameter.own else list(read(name).values())
        if len(found) > 1:
            words = "{} is recorded in two units, but a formula needs it in one. Convert one."
            raise Refusal(say(words, self._what(name)))
        return found[0] if found else self._meter(name)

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
