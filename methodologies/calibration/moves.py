"""Moving a column of readings on the days of a lapse, as an equation on what was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from methodologies.core.expression import Quantity, Table, constant, equation, piecewise, where

RULE = "R5"
_CALIBRATED = constant(
    "d_0", 0, title="No move", unit="", source="No listed instrument had lapsed on these days"
)


@dataclass(frozen=True, eq=False)
class Lapse:
    """Days within one calendar year, both inclusive. ``error`` is a share of the reading."""

    instrument: str
    column: str
    first: date
    last: date
    error: Quantity
    without_result: date | None = None  # the calibration that ended it, if it states no error


@dataclass(frozen=True)
class Case:
    """What gets a direction: a lapse in the monitoring data, or in the ``test`` of that name."""

    lapse: Lapse
    test: str = ""

    @property
    def scope(self) -> str:
        lapse = self.lapse
        return ", ".join(filter(None, (lapse.instrument, f"from {lapse.first}", self.test)))


Directions = Mapping[Case, int]  # 1 is up and -1 down; a case that is absent stays as read


def days_of(table: Table) -> np.ndarray:
    return table.starts.tz_localize(None).to_numpy().astype("datetime64[D]")


@dataclass
class Moves:
    """One trial of directions. It notes which columns were read, and which cases they met."""

    lapses: Sequence[Lapse] = ()
    directions: Directions = field(default_factory=dict)
    read: dict[str, list[tuple[Table, np.ndarray]]] = field(default_factory=dict)
    met: dict[Case, Quantity] = field(default_factory=dict)  # with its signed error
    shifts: list[Quantity] = field(default_factory=list)  # all that `shift` has given

    def shift(
        self,
        column: str,
        table: Table,
        values: np.ndarray,
        *,
        test: str = "",
        monthly: np.ndarray | bool = False,
    ) -> Quantity | None:
        """The share by which each row moves; None if no reading lies in a lapse.

        A ``monthly`` row comes from a month's record, all of which moves if any day had lapsed.
        Where lapses overlap, the larger error applies.
        """
        present = ~np.isnan(values)
        self.read.setdefault(column, []).append((table, present))
        lapses = [lapse for lapse in self.lapses if lapse.column == column]
        if not lapses:
            return None
        lapses.sort(key=lambda lapse: lapse.error.value)
        days, owners = days_of(table), np.full(len(table), -1)
        months = days.astype("datetime64[M]")
        for number, lapse in enumerate(lapses):
            first, last = np.datetime64(lapse.first), np.datetime64(lapse.last)
            in_month = (months >= first.astype(months.dtype)) & (
                months <= last.astype(months.dtype)
            )
            rows = np.where(monthly, in_month, (days >= first) & (days <= last))
            if (rows & present).any():
                owners[rows] = number
        if (owners < 0).all():
            return None
        edges = [0, *(np.flatnonzero(np.diff(owners)) + 1).tolist(), len(table)]
        pieces = [
            (
                rows,
                self._signed(Case(lapses[n], test)) if (n := owners[rows[0]]) >= 0 else _CALIBRATED,
            )
            for rows in map(range, edges, edges[1:])
        ]
        shift = equation(
            "d_cal",
            piecewise(table, pieces),
            title="Move of the readings for lapsed calibration",
            unit="",
            scope=column,
            rules=(RULE,),
        )
        self.shifts.append(shift)
        return shift

    def shift_if_listed(self, column: str, derived: Quantity, *, test: str = "") -> Quantity | None:
        """For a parameter that a formula gives. Its meters need instruments, but it does not."""
        assert derived.table is not None
        if not any(lapse.column == column for lapse in self.lapses):
            return None
        return self.shift(column, derived.table, derived.value, test=test)

    def _signed(self, case: Case) -> Quantity:
        if case not in self.met:
            direction = Quantity(
                symbol="s_cal",
                title="Direction that credits less",
                unit="",
                kind="screening",
                value=float(self.directions.get(case, 0)),
                scope=case.scope,
                source="By calculating each: 1 is up, −1 is down, 0 if neither credits less",
                rules=(RULE,),
            )
            self.met[case] = equation(
                "d_lapse",
                direction * case.lapse.error,
                title=f"Move of the readings from {case.lapse.first} to {case.lapse.last}",
                unit="",
                scope=case.scope,
                rules=(RULE,),
            )
        return self.met[case]


def unmoved_symbol(quantity: Quantity) -> str:
    """The same for a column of readings, whether or not a lapse moves it."""
    is_reading = quantity.kind == "reading"
    return quantity.symbol.removesuffix("_read") if is_reading else quantity.symbol


def as_read(reading: Quantity, is_moved: bool) -> Quantity:
    """Readings that are moved give up their symbol to the moved values."""
    symbol, title = unmoved_symbol(reading), reading.title.removesuffix(", as read")
    if is_moved:
        symbol, title = f"{symbol}_read", f"{title}, as read"
    return replace(reading, symbol=symbol, title=title)


def moved(reading: Quantity, shift: Quantity | None, filled: Quantity | None = None) -> Quantity:
    """``reading`` after its shift, under the same symbol. Rows that are ``filled`` stay."""
    if shift is None:
        return reading
    raw = as_read(reading, True)
    term = raw * (1 + shift)
    return equation(
        reading.symbol,
        term if filled is None else where(filled.equals(1), raw, term),
        title=reading.title,
        unit=reading.unit,
        scope=reading.scope,
        rules=(RULE,),
    )
