"""The unit that an expression gives, from the units that its operands declare.

Nothing is converted unseen. A bare number has no unit, and only a literal 0 fits any. CO₂ and CH₄
are dimensions of their own, so a forgotten GWP or 44/12 shows as a forgotten 1000 does. A unit
that `units` does not know, or that has its own zero, is a dimension that nothing converts to.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from methodologies.core.errors import BrokenContract
from methodologies.core.expression import Operation, Plain, Quantity, Term, with_unit
from methodologies.core.operators import Units
from methodologies.core.units import has_own_zero, in_base_units

_LEVELS = {"[temperature]", "[pressure]"}
_HINT = "Use converted() to change a unit, and with_unit() for a number that has one."

Powers = tuple[tuple[str, float], ...]


def _collected(powers: Iterable[tuple[str, float]]) -> Powers:
    sums: dict[str, float] = defaultdict(float)
    for name, power in powers:
        sums[name] += power
    return tuple(sorted((name, power) for name, power in sums.items() if power))


def _in_bases(name: str) -> tuple[float, dict[str, float]]:
    return in_base_units(name) or (1.0, {name: 1.0})


@dataclass(frozen=True, eq=False)
class Unit:
    """A product of named units. `_unit` makes each one once, so that the caches can go by it."""

    powers: Powers

    @cached_property
    def size(self) -> float:
        return math.prod(_in_bases(name)[0] ** power for name, power in self.powers)

    @cached_property
    def dimension(self) -> Powers:
        return _collected(
            (base, own * power)
            for name, power in self.powers
            for base, own in _in_bases(name)[1].items()
        )

    def spelt(self, sign: int) -> str:
        """What stands above the line, or with -1 below it."""
        chosen = [(name, power * sign) for name, power in self.powers if power * sign > 0]
        return "·".join(name if power == 1 else f"{name}^{power:g}" for name, power in chosen)

    def __str__(self) -> str:
        above, below = self.spelt(1) or "1", self.spelt(-1)
        return f"{above}/({below})" if "·" in below else f"{above}/{below}" if below else above


_unit = cache(Unit)
NO_UNIT = _unit(())


@cache
def parse(label: str) -> Unit:
    """Such as "tCO2/TJ" or "kg/(t·km)". All that follows the first "/" is below the line."""
    powers = []
    for sign, side in zip((1, -1), label.split("/", 1), strict=False):
        for part in re.split(r"[·*/()]", side):
            name, _, power = part.strip().partition("^")
            if name not in ("", "1"):
                powers.append((name, sign * float(power or 1)))
    return _unit(_collected(powers))


@cache
def _product(left: Unit, right: Unit, power: float) -> Unit:
    """``left`` × ``right`` to that power."""
    return _unit(_collected((*left.powers, *((n, p * power) for n, p in right.powers))))


@cache
def _is_same(one: Unit, other: Unit) -> bool:
    return one.dimension == other.dimension and math.isclose(one.size, other.size, rel_tol=1e-9)


def is_unit_of(label: str, wanted: str) -> bool:
    return _is_same(parse(label), parse(wanted))


@cache
def is_amount(label: str) -> bool:
    """Whether values in this unit add up over time, as t and MWh do, but not t/d, % or degC."""
    dimension = parse(label).dimension
    is_level = has_own_zero(label) or any(base in _LEVELS or power < 0 for base, power in dimension)
    return bool(dimension) and not is_level


def is_summed(label: str) -> bool:
    """Whether a meter in this unit gives an amount for each record. A tank's level does not."""
    return is_amount(label) and parse(label).dimension != parse("m").dimension


def _named(unit: Unit) -> str:
    return "a plain number" if unit is NO_UNIT else str(unit)


def _mismatch(found: Unit, wanted: Unit) -> str:
    """Ends a sentence that names the two."""
    if found.dimension != wanted.dimension:
        return "which is another dimension"
    ratio = found.size / wanted.size
    return f"which differs by a factor of {max(ratio, 1 / ratio):,.7g}"


def unit_of(term: Term) -> Unit | None:
    """None for a term that is 0 in any unit. Raises `BrokenContract` if its parts do not fit."""
    if not isinstance(term, Operation):
        assert isinstance(term, Quantity | Plain)
        return None if _is_zero(term) else parse(term.unit)
    rule, operands = term.kind.units, term.operands
    if rule is Units.PRODUCT or rule is Units.QUOTIENT:
        if _is_zero(operands[0]) or _is_zero(operands[1]):
            return None
        _refuse_bare_conversion(operands)
        left, right = unit_of(operands[0]), unit_of(operands[1])
        return left and right and _product(left, right, 1 if rule is Units.PRODUCT else -1)
    if rule is Units.POWER or rule is Units.ROOT:
        return _raised(operands[0], operands[1] if rule is Units.POWER else Plain(0.5))
    if rule is Units.CHOSEN:
        unit_of(operands[0])
        return _shared(term, operands[1:])
    shared = _shared(term, operands)
    return NO_UNIT if rule is Units.COMPARED else shared


def _is_zero(term: Term) -> bool:
    return isinstance(term, Plain) and term.value == 0


def _refuse_bare_conversion(operands: Iterable[Term]) -> None:
    """Beside units that already fit, a bare 1000 would be a wrong factor that no unit shows."""
    for term in operands:
        number = term.value if isinstance(term, Plain) and not term.unit else ""
        if not isinstance(number, str) and is_conversion_factor(number):
            raise BrokenContract(f"has a bare factor of {term.value:g}")


def is_conversion_factor(number: float) -> bool:
    """Whether it is a power of ten such as 100 or 0.001."""
    digits = math.log10(abs(number)) if number else 0
    return (digits >= 2 or digits <= -3) and math.isclose(digits, round(digits, 0))


def _raised(base: Term, exponent: Term) -> Unit | None:
    if not _is_same(unit := unit_of(exponent) or NO_UNIT, NO_UNIT):
        raise BrokenContract(f"has an exponent in {unit}")
    found = unit_of(base)
    if found is None or _is_same(found, NO_UNIT):
        return found
    if not isinstance(exponent, Plain):
        raise BrokenContract(f"raises {found} to a power that can change")
    return _product(NO_UNIT, found, float(exponent.value))


def _shared(term: Operation, operands: Iterable[Term]) -> Unit | None:
    first = None
    for operand in operands:
        if (unit := unit_of(operand)) is None:
            continue
        first = first or unit
        if not _is_same(unit, first):
            both = f"{_named(first)} and {_named(unit)}"
            raise BrokenContract(f'applies "{term.operator}" to {both}, {_mismatch(unit, first)}')
    return first


def faults(quantities: Iterable[Quantity]) -> Iterator[str]:
    """A sentence for each equation that does not give the unit that it declares."""
    for quantity in quantities:
        if quantity.definition is None:
            continue
        declared = parse(quantity.unit)
        try:
            found = unit_of(quantity.definition)
            if found is not None and not _is_same(found, declared):
                both = f"{_named(declared)} but gives {_named(found)}"
                raise BrokenContract(f"declares {both}, {_mismatch(found, declared)}")
        except BrokenContract as fault:
            number = f" (eq. {quantity.number})" if quantity.number else ""
            yield f"{quantity.symbol}{number} {fault}. {_HINT}"


def converted(term: Term, unit: str, *, written: tuple[float, float] | None = None) -> Term:
    """``term`` in ``unit``, by a factor that shows with its own unit in the trace and workbook.

    ``written`` gives that factor as a fraction that a reader knows, and is checked.
    """
    if (given := unit_of(term)) is None or _is_same(given, parse(unit)):
        return term
    change = _product(parse(unit), given, -1)
    if change.dimension:
        raise BrokenContract(f"{_named(given)} cannot be converted to {unit}.")
    if written:
        above, below = written
        if not math.isclose(above / below * change.size, 1, rel_tol=1e-9):
            raise BrokenContract(f"{above:g}/{below:g} does not convert {given} to {unit}.")
        return term * with_unit(above, change.spelt(1)) / with_unit(below, change.spelt(-1))
    if change.size > 1:
        return term / with_unit(_tidy(change.size), str(_product(NO_UNIT, change, -1)))
    return term * with_unit(_tidy(1 / change.size), str(change))


def _tidy(factor: float) -> float:
    return float(f"{factor:.14g}")
