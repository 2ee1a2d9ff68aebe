"""What a methodology offers a verifier beyond its result.

A methodology's package may hold a module ``cross_checks`` with a `CrossChecks` named ``CHECKS``.
None of it changes a result.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from methodologies.core.expression import Quantity, Table, Term
from methodologies.core.readings import Parameter
from methodologies.core.result import Outcome, Vintage
from methodologies.core.vintages import Span


class Monitored:
    """A result's rows (hours, days or months) and the readings in them."""

    def __init__(self, result: Outcome) -> None:
        table = result.table
        assert table is not None
        self.result = result
        self.table: Table = table
        self.readings = [q for q in result.readings if q.table is table]
        self.derived = list(result.derived)

    def of(self, parameter: Parameter) -> list[Quantity]:
        """One column, or one per fuel, feedstock or compound. It may be a formula's."""
        derived = [q for q in self.derived if parameter.is_read_by(q)]
        names = {q.source for q in derived}
        read = [q for q in self.readings if parameter.is_read_by(q) and q.source not in names]
        return [*read, *derived]

    def of_column(self, name: str, parameter: Parameter | None) -> list[Quantity]:
        """For a name such as "feed.naphtha": one column for each unit that it is recorded in."""
        item = name.partition(".")[2]
        found = self.of(parameter) if parameter else []
        return [q for q in found if q.scope == item or q.source == name]

    def charted(self, symbol: str) -> Quantity:
        """A column that a chart draws, which unlike others spans all the crediting years."""
        return next(q for chart in self.result.charts for q in chart.series if q.symbol == symbol)

    def rows_of(self, vintage: Vintage) -> np.ndarray:
        rows = Span(vintage.start, vintage.end, str(self.table.starts.tz)).rows(self.table)
        chosen = np.zeros(len(self.table), dtype=bool)
        chosen[rows.start : rows.stop] = True
        return chosen

    @cached_property
    def in_period(self) -> np.ndarray:
        """The table may start earlier than the monitoring period."""
        return np.logical_or.reduce([self.rows_of(vintage) for vintage in self.result.vintages])

    def total(self, reading: Quantity) -> float:
        return float(np.nansum(reading.value[self.in_period]))


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A total of the readings, for which the proponent gives another from other records."""

    key: str
    title: str
    source: str  # where the independent total comes from
    metered: float
    unit: str
    readings: tuple[Quantity, ...]  # those that ``metered`` is proportional to
    tolerance: float = 0.02


@dataclass(frozen=True, kw_only=True)
class Balance:
    """Readings set against each other. Each of ``cures`` is a factor that alone would close it."""

    key: str
    title: str
    detail: str
    about: Quantity
    cures: tuple[tuple[Quantity, float], ...] = ()


@dataclass(frozen=True)
class Cap:
    """Production in a vintage, and that vintage's share of an annual cap, in tonnes."""

    title: str
    produced: float
    share: Term  # the annual cap times the vintage's share of the year, as the trace has it
    about: Quantity

    @property
    def allowed(self) -> float:
        return self.share.value


def against_records(
    rows: Monitored, parameter: Parameter, source: str, tolerance: float = 0.02
) -> Iterable[Comparison]:
    """For a parameter that is an amount per row: a comparison for each of its columns."""
    for reading in rows.of(parameter):
        item = f": {reading.scope.replace('_', ' ')}" if reading.scope else ""
        yield Comparison(
            key="-".join(filter(None, (parameter.name, reading.scope, reading.unit))),
            title=parameter.title + item,
            source=source,
            metered=rows.total(reading),
            unit=reading.unit,
            readings=(reading,),
            tolerance=tolerance,
        )


def _evenly(rows: Monitored) -> np.ndarray:
    credit = np.zeros(len(rows.table))
    for vintage in rows.result.vintages:
        here = rows.rows_of(vintage)
        credit[here] = vintage.reductions.value / here.sum()
    return credit


@dataclass(frozen=True, kw_only=True)
class CrossChecks:
    comparisons: Callable[[Monitored], Iterable[Comparison]] = lambda rows: ()
    balances: Callable[[Monitored], Iterable[Balance]] = lambda rows: ()
    caps: Callable[[Monitored, Vintage], Iterable[Cap]] = lambda rows, vintage: ()
    # tCO2e by row, adding up to the reductions. By default each row has an even share.
    credit: Callable[[Monitored], np.ndarray] = _evenly
    # The rows in which a column holds a value that was not measured.
    filled: Callable[[Quantity], list[int]] = lambda reading: list(reading.filled)


def cross_checks_of(code: str) -> CrossChecks:
    from methodologies import catalogue  # which imports this module, by way of `Methodology`

    module = catalogue.module_of(code, "cross_checks")
    return module.CHECKS if module else CrossChecks()
