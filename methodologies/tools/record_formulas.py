"""The columns of `Records` that formulas give (R61)."""

from collections.abc import Callable

import numpy as np

from methodologies.calibration.moves import Moves, moved
from methodologies.core.errors import problem
from methodologies.core.expression import Plain, Quantity, equation, where
from methodologies.core.notes import Notice
from methodologies.core.phrases import column, say, series
from methodologies.meters.metering import Metering
from methodologies.meters.workings import Workings
from methodologies.tools import coverage


class RecordFormulas:
    """``read`` gives a meter or a parameter on the rows, and ``hours`` each row's length."""

    def __init__(
        self,
        metering: Metering,
        read: Callable[[str], Quantity],
        hours: Quantity,
        *,
        subscript: str,
        moves: Moves,
        has_readings: Callable[[str], bool],
    ) -> None:
        self._metering, self._subscript, self._moves = metering, subscript, moves
        self._has_readings = has_readings
        self._workings = Workings(
            metering, read, lambda: hours, finish=self._finish, is_read=has_readings
        )
        self.derives, self.sources = self._workings.derives, self._workings.sources

    def is_fed(self, name: str) -> bool:
        """Whether anything that its formula needs was read."""
        return any(map(self._has_readings, self.sources(name)))

    def of(self, name: str) -> Quantity:
        if not self._moves.directions:  # a lapse may push a difference just below zero
            self._workings.refuse_impossible(name)
        return self._workings.of(name)

    def columns(self, name: str) -> dict[str, Quantity]:
        """By unit, as `Records.levels` gives them."""
        if not self.is_fed(name) or np.isnan((derived := self.of(name)).value).all():
            return {}
        return {derived.unit or "1": derived}

    def faults(self, name: str, what: str, dates: Callable[[np.ndarray], str]) -> list[Notice]:
        """``what`` names the quantity, and ``dates`` puts rows into words."""
        if not (gaps := np.isnan(self.of(name).value)).any():
            return []
        lacking = [
            say("{} has no value for {}", column(source), dates(empty))
            for source in self.sources(name)
            if (empty := gaps & np.isnan(self._workings.of(source).value)).any()
        ]
        cure = (
            " Add the records. A stopped plant records 0, a counter needs a reading at each end of "
            "the days, and a laboratory value can be declared to hold until the next."
        )
        message = say(
            "{} cannot be worked out for {}: {}.{}",
            *(what, dates(gaps), series(lacking) or "its formula divides by zero"),
            cure if lacking else " Correct the readings, or guard the divisor with max().",
        )
        code, title = coverage.MISSING
        return [problem(code, message, title)]

    def _finish(self, name: str, derived: Quantity) -> Quantity:
        parameter = self._metering.known(name)
        assert derived.definition is not None
        term = derived.definition
        if not parameter.scales[0].additive and (derived.value == 0).any():
            term = where(term.equals(0), Plain(np.nan, unit=derived.unit), term)  # not measured
        derived = equation(
            derived.symbol + self._subscript,
            term,
            title=derived.title,
            unit=derived.unit,
            scope=derived.scope,
            rules=derived.rules,
        )
        return moved(derived, self._moves.shift_if_listed(name, derived))
