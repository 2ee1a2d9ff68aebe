"""Records day by day, gaps and all, for checks that run before any calculation."""

from contextlib import suppress
from datetime import timedelta

import numpy as np
import pandas as pd

from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity, Table
from methodologies.core.phrases import Phrase
from methodologies.core.readings import Readings
from methodologies.core.slips import rows_of_file
from methodologies.core.vintages import Span
from methodologies.meters.rows import RowValues, held, is_never_zero
from methodologies.meters.workings import Workings
from methodologies.tools.days import Days, Laid, lay

_YEAR = timedelta(days=364)


class Daily:
    """The days of ``span``, and as many before it as make a year to compare them with."""

    def __init__(self, readings: Readings, span: Span) -> None:
        self._days = Days.of(Span(min(span.start, span.end - _YEAR), span.end, span.zone))
        self._readings, self._metering = readings, readings.metering
        self._workings = Workings(self._metering, self._operand, self._hours)
        self._laid: dict[str, list[Laid]] = {}
        self.table = Table("Days", self._days.starts, "%Y-%m-%d")
        self.checked = self._days.dates >= np.datetime64(span.start)
        self.months = self._days.dates.astype("datetime64[M]").astype(int)

    def _of(self, name: str) -> list[Laid]:
        if name not in self._laid:
            self._laid[name] = [lay(column, self._days) for column in self._readings.of(name)]
        return self._laid[name]

    def amounts(self, name: str, unit: str) -> np.ndarray:
        """A longer record is spread over its days. NaN unless the whole day is recorded."""
        if name in self._metering.formulas:
            return self._derived(name, unit)
        values, hours = np.zeros((2, len(self.table)))
        for laid in self._of(name):
            if laid.column.unit == unit and not laid.odd:
                values[laid.day] += laid.total / laid.days
                hours[laid.day] += laid.hours + laid.slack
        return np.where(hours > self._days.hours, values, np.nan)

    def levels(self, name: str, unit: str) -> np.ndarray:
        """NaN where there is no reading above zero."""
        if name in self._metering.formulas:
            values = self._derived(name, unit)
            return np.where(values > 0, values, np.nan)
        return self._means(name, unit, zero_counts=False)

    def _means(self, name: str, unit: str, *, zero_counts: bool) -> np.ndarray:
        values = np.full(len(self.table), np.nan)
        for laid in self._of(name):
            if laid.column.unit == unit:
                values[laid.day] = np.where(
                    laid.has_zero & (not zero_counts), np.nan, laid.total / laid.count
                )
        return values

    def _derived(self, name: str, unit: str) -> np.ndarray:
        with suppress(Refusal):  # the calculation says so
            if ((derived := self._workings.of(name)).unit or "1") == unit:
                return derived.value
        return np.full(len(self.table), np.nan)

    def _operand(self, name: str) -> Quantity:
        parameter, columns = self._metering.known(name), self._readings.of(name)
        unit = columns[0].unit if columns else parameter.units[0]
        if parameter.holds_for:
            values = held(columns, parameter, self._days.edges).values
        elif parameter.scales[0].additive:
            values = self.amounts(name, unit)
        else:
            values = self._means(
                name, unit, zero_counts=parameter.own and not is_never_zero(parameter)
            )
        return RowValues(values, []).reading(name, parameter, self.table, unit)

    def _hours(self) -> Quantity:
        hours = self._days.hours
        return Quantity(
            symbol="T", title="", unit="h", kind="constant", value=hours, table=self.table
        )

    def record_days(self, names: list[str]) -> np.ndarray:
        """For each day, the length of the longest record that covers it."""
        days = np.ones(len(self.table), dtype=int)
        for laid in (laid for name in self._metering.sources(*names) for laid in self._of(name)):
            days[laid.day] = np.maximum(days[laid.day], laid.days)
        return days

    def lines(self, name: str, chosen: np.ndarray) -> Phrase:
        for laid in (laid for source in self._metering.sources(name) for laid in self._of(source)):
            if (here := chosen[laid.day]).any():
                return rows_of_file(laid.column.file, laid.first_line[here], laid.last_line[here])
        return Phrase()

    def factors(self, chosen: np.ndarray, by: np.ndarray | float) -> pd.Series:
        return pd.Series(np.where(chosen, by, 1), self.table.starts)
