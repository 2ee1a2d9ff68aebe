"""Monitored parameters, and the form in which their readings reach a methodology."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta

import numpy as np
import pandas as pd

from methodologies.calibration.moves import Moves, unmoved_symbol
from methodologies.core.expression import Origin, Quantity
from methodologies.core.notes import Notice
from methodologies.core.units import conversion
from methodologies.meters.metering import Metering


@dataclass(frozen=True)
class Scale:
    """One way to measure a parameter. Readings are converted to ``unit`` when they are read."""

    unit: str  # "1" for a plain number
    possible: tuple[float, float] = (0.0, math.inf)  # outside: a refusal
    plausible: tuple[float, float] = (-math.inf, math.inf)  # outside, and not zero: a warning
    additive: bool = False  # an amount per record (t, MWh), not a level or a rate
    drifts: bool = False  # its meter may read just below zero at standstill


@dataclass(frozen=True)
class Parameter:
    """Something that a plant monitors. With ``item``, its columns are named ``name.item``."""

    name: str
    symbol: str
    title: str
    scales: tuple[Scale, ...]
    frequency: str
    quality: str  # what the methodology asks for by way of QA/QC
    item: str = ""  # "fuel", "feedstock" or "compound"
    analyser: bool = False  # a run of identical readings is suspicious
    quarterly: bool = False  # one record may cover a calendar quarter
    own: bool = False  # a meter that the project declares (R60)
    holds_for: timedelta | None = None  # a value stands until the next, for at most this long

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(scale.unit for scale in self.scales)

    @property
    def row_units(self) -> tuple[str, ...]:
        """Its units on a table's rows. A scale of the other kind turns into the first (R63)."""
        return tuple(s.unit for s in self.scales if s.additive == self.scales[0].additive)

    def scale_of(self, unit: str) -> Scale:
        return self.scales[self.units.index(unit or "1")]

    @property
    def shown_unit(self) -> str:
        """The first scale's unit, as a `Quantity` carries it."""
        return "" if self.units[0] == "1" else self.units[0]

    def is_read_by(self, reading: Quantity) -> bool:
        """A reading has its column's name as its source, or else the parameter's own symbol."""
        name = reading.source.partition(".")[0]
        return name == self.name or unmoved_symbol(reading) == self.symbol


def titled(column: str, parameter: Parameter | None) -> str:
    """Its parameter's title, with the fuel or compound that it is of."""
    item = column.partition(".")[2]
    return (parameter.title if parameter else column) + (f": {item}" if item else "")


@dataclass(frozen=True, eq=False)
class Column:
    """One parameter's readings from one file, reduced to time buckets.

    ``buckets`` is sorted by time and has no empty bucket; under a heading with only blank cells it
    has no rows. Its columns:

    - ``start``, ``end`` (``datetime64[ns]``, UTC without a zone): where the first reading's
      interval starts and the last one's ends. A daily or monthly record ends on the calendar.
    - ``total``, ``count``, ``low``, ``high``: sum, number and extremes of the values, in ``unit``.
    - ``first_line``, ``last_line``: the rows of the file that hold them, counted from 1.
    - ``over``, ``bound``, ``rest``: how many of them were over range (R21), the highest bound that
      those are known to exceed, and the sum of the others. With any of them ``total`` is NaN.

    A reading belongs to the bucket in which its interval starts, so one that is at least as long
    as a bucket stands alone. So does each value of a meter that holds, and each interval of a
    ``counter`` that runs into the next bucket.
    """

    name: str  # "acid", "feed.naphtha"
    unit: str  # the unit of one of the parameter's scales
    file: str
    heading: str
    spacing: pd.Timedelta  # median spacing of the filled cells; zero if nothing shows it
    buckets: pd.DataFrame
    written: str = ""  # the unit as the file or its mapping spells it
    counter: bool = False  # its amounts are the differences of a counter's readings (R62)

    def part(self, name: str) -> np.ndarray:
        """A column of the buckets. Those on over range may be left out where there is none."""
        if name in self.buckets:
            return self.buckets[name].to_numpy()
        return self.part("total") if name == "rest" else np.zeros(len(self.buckets))

    def origin(self, bucket_numbers: np.ndarray, table_rows: np.ndarray) -> Origin:
        """Record that each of these buckets fed the table row beside it."""
        first, last, count = (
            self.buckets[name].to_numpy()[bucket_numbers]
            for name in ("first_line", "last_line", "count")
        )
        return self.origin_of(table_rows, first, last, count)

    def origin_of(
        self, rows: np.ndarray, first_lines: np.ndarray, last_lines: np.ndarray, counts: np.ndarray
    ) -> Origin:
        spelling = self.written or self.unit
        change = conversion(spelling, self.unit)
        lines = (first_lines, last_lines, counts)
        unit = (spelling, change.scale, change.offset)
        return Origin(self.file, self.heading, rows, *lines, *unit, self.counter)


@dataclass(frozen=True, eq=False)
class Readings:
    """Columns from one or more files. No reading is in two of them."""

    columns: tuple[Column, ...] = ()
    notices: tuple[Notice, ...] = ()
    moves: Moves | None = None  # those of the monitoring data, so that `Records` applies them
    metering: Metering = field(default_factory=Metering)

    def of(self, name: str) -> list[Column]:
        return [column for column in self.columns if column.name == name]

    @property
    def units(self) -> dict[str, str]:
        """The plant's own unit for each column name."""
        return {column.name: column.written for column in self.columns if column.written}

    def items(self, parameter: str) -> list[str]:
        """The fuels, feedstocks or compounds that have a ``parameter.item`` column."""
        names = (*(column.name for column in self.columns), *self.metering.formulas)
        parts = (name.partition(".") for name in names)
        return sorted({item for name, _, item in parts if name == parameter and item})


@dataclass(frozen=True, eq=False)
class Data:
    """Everything that was read for one calculation.

    ``referenced`` holds the files that a setting names (a history, a test) by that name, with one
    bucket per reading. `Records` applies ``moves`` (R5) by itself. A methodology that lays out its
    own columns passes each through them, and `contract` stops one that does not.
    """

    monitoring: Readings
    referenced: Mapping[str, Readings] = field(default_factory=dict)
    moves: Moves = field(default_factory=Moves)

    def moved_by(self, moves: Moves) -> "Data":
        return replace(self, monitoring=replace(self.monitoring, moves=moves), moves=moves)

    def metered_by(self, metering: Metering) -> "Data":
        referenced = {n: replace(part, metering=metering) for n, part in self.referenced.items()}
        monitoring = replace(self.monitoring, metering=metering)
        return replace(self, monitoring=monitoring, referenced=referenced)

    @property
    def notices(self) -> list[Notice]:
        return [n for part in (self.monitoring, *self.referenced.values()) for n in part.notices]

    @property
    def units(self) -> dict[str, str]:
        parts = (*self.referenced.values(), self.monitoring)
        return {name: unit for part in parts for name, unit in part.units.items()}
