"""Formulas worked out on the rows of one table (R61, R63)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from methodologies.core import dimensions
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import Quantity, Term, equation, over, times, with_unit
from methodologies.core.phrases import column, measured, runs, say, series, setting
from methodologies.core.readings import Parameter
from methodologies.core.units import conversion, has_own_zero
from methodologies.meters.formula import FormulaError, Value, named, parse
from methodologies.meters.metering import Metering

RULE = "R61"
_ABSOLUTE = ("K", "kPa")
_DRIFT = 0.05  # of the highest value: how far below zero a meter may read at standstill
_ROUNDING = 1e-9


def operand(quantity: Quantity, parameter: Parameter | None, depth: int = 0) -> Value:
    """Temperatures enter as kelvin, and pressures as absolute. A constant has no parameter."""
    term: Term = quantity
    if has_own_zero(quantity.unit):
        change = conversion(quantity.unit, *_ABSOLUTE)
        factor = with_unit(change.scale, f"{change.unit}/{quantity.unit}")
        term = quantity * factor + with_unit(change.offset, change.unit)
    is_amount = parameter is not None and dimensions.is_summed(quantity.unit)
    return Value(term, int(is_amount), depth)


def fitted(value: Value, parameter: Parameter, hours: Callable[[], Term]) -> tuple[Term, str, bool]:
    """The term in a unit of the parameter, that unit, and whether it is of the wrong kind.

    A rate stands for an amount, and an amount for a rate, by the ``hours`` of each row.
    """
    is_amount = parameter.scales[0].additive
    for unit in parameter.row_units:
        if _fits(value.term, unit):
            return _in_unit(value.term, unit), unit, value.growth != is_amount
    bridge = None if value.growth is None else {1: times, -1: over}.get(is_amount - value.growth)
    for unit in parameter.row_units:
        if bridge and _fits(bridge(value.term, with_unit(1, "h")), unit):
            return _in_unit(bridge(value.term, hours()), unit), unit, False
    wanted = " or ".join("a plain number" if unit == "1" else unit for unit in parameter.units)
    bases = dict(value.unit.dimension if value.unit else ())
    hint = (
        " An actual volume is not a normal one: convert it by its temperature and pressure, or "
        "to a mass by its density."
        if bases.get("[volume]", 0) > 0
        else ""
    )
    raise FormulaError(
        f"The result is {named(value.unit)}, which cannot be converted to {wanted}.{hint}",
        *(value.start, value.end),
    )


def _absolute(unit: str) -> str:
    return conversion(unit, *_ABSOLUTE).unit if has_own_zero(unit) else unit


def _fits(term: Term, unit: str) -> bool:
    given = dimensions.unit_of(term)
    return given is None or given.dimension == dimensions.parse(_absolute(unit)).dimension


def _in_unit(term: Term, unit: str) -> Term:
    term = dimensions.converted(term, _absolute(unit))
    if not has_own_zero(unit):
        return term
    change = conversion(unit, *_ABSOLUTE)
    factor = with_unit(change.scale, f"{change.unit}/{unit}")
    return (term - with_unit(change.offset, change.unit)) / factor


class Workings:
    """``read`` gives any column that is not derived, and ``finish`` has the last word on the rest.

    A parameter for which ``is_read`` holds is taken as it was read, although it has a formula.
    """

    def __init__(
        self,
        metering: Metering,
        read: Callable[[str], Quantity],
        hours: Callable[[], Term],
        *,
        finish: Callable[[str, Quantity], Quantity] = lambda name, quantity: quantity,
        is_read: Callable[[str], bool] = lambda name: False,
    ) -> None:
        self._metering, self._read, self._hours = metering, read, hours
        self._finish, self._is_read = finish, is_read
        self._done: dict[str, Quantity] = {}

    def derives(self, name: str) -> bool:
        return name in self._metering.formulas and not self._is_read(name)

    def sources(self, name: str) -> list[str]:
        """As `Metering.sources`, but stopping at a parameter that was read."""
        behind = self._metering.behind(name, read=self._is_read)
        return [source for source in behind if not self.derives(source)]

    def of(self, name: str) -> Quantity:
        for each in () if name in self._done else self._metering.behind(name, read=self._is_read):
            if each not in self._done:
                self._done[each] = self._derived(each) if self.derives(each) else self._read(each)
        return self._done[name]

    def _operand(self, name: str) -> Value:
        if name in self._metering.constants:
            return operand(self._metering.constants[name], None)
        return operand(self.of(name), self._metering.parameter(name))

    def _derived(self, name: str) -> Quantity:
        parameter = self._metering.known(name)
        try:
            value = parse(self._metering.formulas[name].text, self._operand)
            term, unit, is_odd = fitted(value, parameter, self._hours)
        except FormulaError as error:  # a parameter that it uses was read in its other unit
            words = "The formula for {} does not fit the units of the readings. {}"
            message = say(words, setting(f"derived.{name}", name), error)
            raise Refusal(problem("formula_unit", message, "A formula does not fit")) from None
        is_bridged = not is_odd and value.growth != parameter.scale_of(unit).additive
        quantity = equation(
            parameter.symbol,
            term,
            title=parameter.title,
            unit="" if unit == "1" else unit,
            scope=name.partition(".")[2],
            rules=(RULE, "R63") if is_bridged else (RULE,),
        )
        return replace(self._finish(name, quantity), source=name)

    def refuse_impossible(self, name: str, watched: np.ndarray | bool = True) -> None:
        """What would be refused in a file is refused from a formula too."""
        quantity, parameter = self.of(name), self._metering.known(name)
        assert quantity.table is not None
        values, scale = quantity.value, parameter.scale_of(quantity.unit)
        least, most = scale.possible
        size = np.abs(values[np.isfinite(values)]).max(initial=0)
        slack = size * (_DRIFT if scale.drifts else _ROUNDING)
        wrong = watched & ((values < least - slack) | (values > most + _ROUNDING * abs(most)))
        if wrong.any():
            message = say(
                "The formula for {} gives an impossible value for {}, first {}. Check the formula, "
                "and the readings and units of {}.",
                column(name),
                runs(quantity.table, wrong, "rows"),
                measured(values[wrong][0], quantity.unit, name),
                series(map(column, self.sources(name))),
            )
            raise Refusal(problem("formula_impossible", message, "A formula's value is impossible"))
