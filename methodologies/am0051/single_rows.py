"""A history or a test as one row for each time stamp, with formulas where it lacks a column."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from methodologies.am0051.parameters import MONITORED, TAIL_GAS
from methodologies.calibration.moves import Moves, moved
from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity, Table
from methodologies.core.phrases import column as named
from methodologies.core.phrases import in_file, say, series
from methodologies.core.readings import Column, Parameter, Readings
from methodologies.core.vintages import local_times
from methodologies.meters.metering import Metering
from methodologies.meters.rows import NOT_A_VALUE, RowValues, edges_of, held, is_never_zero
from methodologies.meters.workings import Workings

_HOUR = 3600e9  # nanoseconds


class SingleRows:
    """The meters behind the parameters in ``moving`` meet ``moves``. The rest stays as read."""

    def __init__(
        self,
        readings: Readings,
        parameters: Sequence[Parameter],
        file: str,
        *,
        name: str = "",
        scope: str = "",
        zone: str = "UTC",
        moves: Moves | None = None,
        moving: Collection[Parameter] = (),
    ) -> None:
        self._readings, self._file, self._scope = readings, file, scope
        own = readings.metering
        self._metering = own if own.declared else Metering((*MONITORED, TAIL_GAS))
        self.workings = Workings(
            self._metering,
            self._reading,
            lambda: self._hours,
            finish=lambda name, derived: replace(derived, scope=scope),
            is_read=lambda name: bool(readings.of(name)),
        )
        self._moves = moves or Moves()
        derived = (p.name for p in moving if self.workings.derives(p.name))
        self._moving = {source for name in derived for source in self.workings.sources(name)}
        sources = dict.fromkeys(s for p in parameters for s in self.workings.sources(p.name))
        self._require(parameters, sources)
        columns = [column for source in sources for column in readings.of(source)]
        self.columns = [c for c in columns if not self._metering.known(c.name).holds_for] or columns
        self._starts = np.unique(np.concatenate([edges_of(c)[0] for c in self.columns]))
        self.index = pd.DatetimeIndex(self._starts.view("datetime64[ns]"))
        self.table = Table(name, local_times(self.index, zone), "%Y-%m-%d %H:%M:%S")

    def _require(self, parameters: Sequence[Parameter], sources: Collection[str]) -> None:
        if not (absent := [source for source in sources if not self._readings.of(source)]):
            return
        derived = [p.name for p in parameters if self.workings.derives(p.name)]
        derived = [name for name in derived if {*absent} & {*self.workings.sources(name)}]
        instead = say(", or else give {}", series(map(named, derived))) if derived else ""
        words = "{} has no readings of {}. Add or map those columns{}."
        raise Refusal(say(words, in_file(self._file), series(map(named, absent), ", "), instead))

    def of(self, name: str) -> Quantity:
        return self.workings.of(name)

    def _rows(self, column: Column) -> np.ndarray:
        return self._starts.searchsorted(edges_of(column)[0])

    def _reading(self, name: str) -> Quantity:
        parameter, columns = self._metering.known(name), self._readings.of(name)
        found = RowValues(np.full(len(self.table), np.nan), [])
        if parameter.holds_for:
            found = held(columns, parameter, (self._starts, self._starts + 1))
        for column in () if parameter.holds_for else columns:
            rows, values = self._rows(column), column.part("total")
            origin = column.origin(np.arange(len(rows)), rows)
            if column.unit not in parameter.row_units:  # R63
                hours = np.diff(edges_of(column), axis=0)[0] / _HOUR
                values = values * hours if parameter.scales[0].additive else values / hours
                origin = replace(origin, unit="", scale=1.0)
            found.values[rows] = values
            found.origins.append(origin)
        if is_never_zero(parameter):
            found.discard(found.values <= 0, NOT_A_VALUE)
        reading = replace(found.reading(name, parameter, self.table), scope=self._scope)
        if name not in self._moving:
            return reading
        return moved(reading, self._moves.shift(name, self.table, reading.value, test=self._file))

    @cached_property
    def _hours(self) -> Quantity:
        """An amount's record shows its own length better than a level's does."""
        hours = np.full(len(self.table), np.nan)
        for column in sorted(
            self.columns, key=lambda c: self._metering.known(c.name).scales[0].additive
        ):
            hours[self._rows(column)] = np.diff(edges_of(column), axis=0)[0] / _HOUR
        return Quantity(
            symbol="T_row",
            title="Length of the record",
            unit="h",
            kind="constant",
            value=hours,
            table=self.table,
            scope=self._scope,
            source="The file's time stamps",
        )
