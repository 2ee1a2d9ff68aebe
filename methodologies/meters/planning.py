"""From what a project declares to its `Metering`, or to every fault with its place."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import lru_cache
from itertools import chain, islice, product
from typing import Any

import numpy as np
import pandas as pd

from methodologies.core import dimensions
from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity, Table, with_unit
from methodologies.core.fields import Amount, split_amount
from methodologies.core.readings import Parameter, Scale
from methodologies.core.schema import Path
from methodologies.core.units import conversion, has_own_zero, standard
from methodologies.core.validation import dotted, suggestion
from methodologies.meters.declared import Meter
from methodologies.meters.formula import (
    DEEPEST,
    TOO_DEEP,
    FormulaError,
    Value,
    factors_in,
    names_in,
    parse,
    tokens,
)
from methodologies.meters.metering import Formula, Metering
from methodologies.meters.workings import fitted, operand

Fault = tuple[Path, ValueError]  # a `FormulaError` also has its place in the formula

_ITEM = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,59}")
_MOST_UNITS_TRIED = 8
_ANY_ROW = Table("", pd.DatetimeIndex([0], tz="UTC"))
# Far above any plant's. A small share of it is how far a meter may drift below zero.
_HIGHEST = {"t/h": 2e3, "Nm3/h": 2e6, "m3/h": 2e6}
_QUALITY = "A meter that is calibrated regularly, to a standard or to its maker's instructions."
_LABORATORY = "An analysis by a laboratory, to a stated method."


class Unsound(Refusal):
    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__(*(f"{dotted(path)}: {error}" for path, error in faults))
        self.faults = tuple(faults)


def plan(
    declared: Sequence[Parameter],
    meters: Mapping[str, Meter],
    constants: Mapping[str, str],
    derived: Mapping[str, str],
) -> Metering:
    """Raises `Unsound`."""
    return _plan(tuple(declared), *(tuple(table.items()) for table in (meters, constants, derived)))


@lru_cache(maxsize=64)  # a page asks several times
def _plan(declared: tuple[Parameter, ...], *tables: tuple[tuple[str, Any], ...]) -> Metering:
    meters, constants, derived = map(dict, tables)
    if faults := list(_clashes(declared, meters, constants)):
        raise Unsound(faults)
    bare = Metering(
        declared,
        {name: _parameter(name, meter) for name, meter in meters.items()},
        {name: _constant(name, written) for name, written in constants.items()},
    )
    checker = _Checker(bare, derived)
    for name in derived:
        checker.check(name)
    if checker.faults:
        raise Unsound([(("derived", name), error) for name, error in checker.faults.items()])
    return _with_analysers(replace(bare, formulas={n: checker.formulas[n] for n in derived}))


def _clashes(
    declared: Sequence[Parameter], meters: Mapping[str, Meter], constants: Mapping[str, str]
) -> Iterator[Fault]:
    """Headings are read in any case, so names must differ by more than that."""
    taken = {parameter.name: "a parameter of the methodology" for parameter in declared}
    for key, names, noun in (("meters", meters, "a meter"), ("constants", constants, "a constant")):
        for name in names:
            if owner := taken.get(name.lower()):
                yield (key, name), ValueError(f"This is the name of {owner}. Choose another.")
            taken[name.lower()] = noun


def _title(name: str) -> str:
    return name[0].upper() + name[1:].replace("_", " ")


def _parameter(name: str, meter: Meter) -> Parameter:
    held = timedelta(hours=meter.holds_for.value) if meter.holds_for else None
    return Parameter(
        name,
        f"M_{name}",
        meter.title or _title(name),
        (_scale(standard(meter.unit)),),
        f"At least every {meter.holds_for.value:g} h" if meter.holds_for else "Continuously",
        _LABORATORY if held else _QUALITY,
        own=True,
        holds_for=held,
    )


def _scale(unit: str) -> Scale:
    if has_own_zero(unit):
        return Scale(unit, possible=(conversion(unit, "K", "kPa").back(0.0), math.inf))
    most = 100.0 if unit == "%" else math.inf
    for usual, highest in _HIGHEST.items():
        if dimensions.parse(unit).dimension == dimensions.parse(usual).dimension:
            most = conversion(unit, usual).back(highest)
    is_amount = dimensions.is_summed(unit)
    return Scale(unit, plausible=(-math.inf, most), additive=is_amount, drifts=True)


def _constant(name: str, written: str) -> Quantity:
    number, spelling = split_amount(written)
    amount = Amount(float(number), standard(spelling, compound=True))
    return amount.quantity(f"K_{name}", title=_title(name), key=f"constants.{name}")


def _with_analysers(metering: Metering) -> Metering:
    """A meter is an analyser if it gives one its concentration. R10 then holds for it too."""
    meters = dict(metering.meters)
    for column in metering.formulas:
        if (parameter := metering.parameter(column)) and parameter.analyser:
            own = [meters[n] for n in metering.sources(column) if n in meters]
            wanted = dimensions.parse(parameter.units[0]).dimension
            alike = [m for m in own if dimensions.parse(m.units[0]).dimension == wanted]
            chosen = alike or [meter for meter in own if not meter.holds_for]
            meters |= {meter.name: replace(meter, analyser=True) for meter in chosen}
    return replace(metering, meters=meters)


class _Follows(Exception):
    """A formula that this one uses is faulty, and has said why."""


class _Checker:
    """Works each formula out on one made-up row, after those that it uses."""

    def __init__(self, metering: Metering, derived: Mapping[str, str]) -> None:
        self._metering, self._derived = metering, derived
        self.formulas: dict[str, Formula] = {}
        self.faults: dict[str, ValueError] = {}
        self._values: dict[str, list[Value]] = {}  # one for each unit that it can come in
        self._open: list[str] = []
        self._failed: set[str] = set()

    def check(self, name: str) -> None:
        if name in self.formulas or name in self._failed:
            return
        self._open.append(name)
        try:
            self.formulas[name] = self._formula(name)
        except (ValueError, _Follows) as error:
            self._failed.add(name)
            if isinstance(error, ValueError):
                self.faults[name] = error
        self._open.pop()

    def _column(self, name: str) -> Parameter | None:
        parameter, (_, dot, item) = self._metering.parameter(name), name.partition(".")
        fits = parameter and (bool(_ITEM.fullmatch(item)) if parameter.item else not dot)
        return parameter if fits else None

    def _nearest(self, name: str, more: Sequence[str] = ()) -> str:
        item = name.partition(".")[2]
        declared = self._metering.declared
        columns = (f"{p.name}.{item or p.item}" if p.item else p.name for p in declared)
        return suggestion(name, (*more, *columns))

    def _formula(self, name: str) -> Formula:
        parameter, text, metering = self._column(name), self._derived[name], self._metering
        if parameter is None or parameter.own:
            raise ValueError(f"Only a parameter can have a formula.{self._nearest(name)}")
        if len(tokens(text)) == 1:
            raise FormulaError("The formula is empty.", 0, 0)
        choices = {}
        for token in names_in(text):
            try:
                choices[token.text] = self._choices(token.text)
            except ValueError as error:
                raise FormulaError(str(error), token.start, token.end) from None
        found, errors = {}, []
        for chosen in _combinations(list(choices.values())):
            try:
                value = parse(text, dict(zip(choices, chosen, strict=True)).__getitem__)
                if value.term.table is None:
                    problem = "A parameter must be measured, so its formula needs a meter."
                    raise FormulaError(problem, value.start, value.end)
                _, unit, is_odd = fitted(value, parameter, lambda: with_unit(1, "h"))
                if value.depth > DEEPEST:
                    raise FormulaError(TOO_DEEP, value.start, value.end)
                found[unit] = value.depth + 1, is_odd
            except FormulaError as error:
                errors.append(error)
        if not found:
            raise errors[0]
        self._values[name] = [_made_up(parameter, u, depth) for u, (depth, _) in found.items()]
        uses = tuple(used for used in choices if used not in metering.constants)
        return Formula(text, uses, tuple(_doubts(text, all(odd for _, odd in found.values()))))

    def _choices(self, name: str) -> list[Value]:
        metering = self._metering
        if name in metering.constants:
            return [operand(metering.constants[name], None)]
        if (parameter := self._column(name)) is None:
            nearest = self._nearest(name, (*metering.meters, *metering.constants))
            raise ValueError(f'"{name}" is not a meter, a constant or a parameter.{nearest}')
        if name not in self._derived or parameter.own:
            return [_made_up(parameter, unit) for unit in parameter.row_units]
        if name in self._open:
            circle = (*self._open[self._open.index(name) :], name)
            raise ValueError(f"The formulas go round in a circle: {' needs '.join(circle)}.")
        if len(self._open) > DEEPEST:
            raise ValueError(TOO_DEEP)
        self.check(name)
        if name in self._failed:
            raise _Follows
        return self._values[name]


def _combinations(choices: list[list[Value]]) -> Iterator[Sequence[Value]]:
    """A parameter such as a gas may be read by mass or by volume. Most often all are alike."""
    last = [tuple(values[-1] for values in choices)] * any(len(values) > 1 for values in choices)
    return chain(islice(product(*choices), _MOST_UNITS_TRIED), last)


def _made_up(parameter: Parameter, unit: str, depth: int = 0) -> Value:
    shown = "" if unit == "1" else unit
    column = Quantity(
        symbol="", title="", unit=shown, kind="reading", value=np.ones(1), table=_ANY_ROW
    )
    return operand(column, parameter, depth)


def _doubts(text: str, is_odd: bool) -> Iterator[str]:
    for token in factors_in(text)[:1]:
        yield (
            f"It has the factor {token.text}. Units, and % too, are converted without it, so a "
            "factor that is meant to do that would count twice."
        )
    if is_odd:
        yield (
            "It has a fixed amount or a fixed length of time, so it can be right for only one "
            "length of record. A rate becomes an amount without that, and an amount a rate."
        )
