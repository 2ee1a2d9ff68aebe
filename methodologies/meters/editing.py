"""Changes to a project's meters, constants and formulas. Each gives a new, sound `Declared`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from pydantic import TypeAdapter, ValidationError

from methodologies.core.errors import Refusal
from methodologies.core.fields import split_amount
from methodologies.core.methodology import Methodology
from methodologies.core.readings import Parameter, titled
from methodologies.core.schema import Path
from methodologies.core.settings import METERING_KEYS
from methodologies.core.units import standard
from methodologies.core.words import listing
from methodologies.meters.conversions import CONVERSIONS
from methodologies.meters.declared import Constants, Formulas, Meters
from methodologies.meters.formula import names_in, written
from methodologies.meters.metering import Metering
from methodologies.meters.planning import Fault, Unsound, plan
from methodologies.meters.slots import Constant, Conversion, Slot, converts

_SHAPES: dict[str, TypeAdapter[Any]] = {
    key: TypeAdapter(shape)
    for key, shape in zip(METERING_KEYS, (Meters, Constants, Formulas), strict=True)
}
_CITED = "constants."
# The catalogue's own sources, each with the values that it vouches for.
_VOUCHED = [
    constant
    for conversion in CONVERSIONS
    for known in (conversion.constants, *(slot.known for slot in conversion.slots))
    for constant in known.values()
]


@dataclass(frozen=True)
class Named:
    """A meter or a parameter that exists, or with ``new`` the table of a meter to declare."""

    name: str
    new: Mapping[str, str] | None = None


@dataclass(frozen=True)
class Fill:
    meters: Sequence[Named] = ()
    fixed: Constant | None = None


def _unsound(path: Path, message: str) -> Unsound:
    return Unsound([(path, ValueError(message))])


def _is_share(value: str) -> bool:
    number, unit = split_amount(value)
    most = 100 if converts(unit, "%") and standard(unit) == "%" else 1
    return converts(unit, "%") and 0 <= float(number) <= most


def _source_fault(constant: Constant) -> str:
    if not constant.source.strip():
        return "Say where this value comes from."
    if constant not in _VOUCHED and any(constant.source == each.source for each in _VOUCHED):
        return "This is the source of another value. Say where yours comes from."
    return ""


@dataclass(frozen=True)
class Declared:
    """As ``project.toml`` holds them. A change raises `Unsound`, with paths among its arguments."""

    methodology: Methodology
    meters: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    constants: Mapping[str, Constant] = field(default_factory=dict)
    derived: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, methodology: Methodology, document: Mapping[str, Any]) -> "Declared":
        meters, values, derived = (document.get(key, {}) for key in METERING_KEYS)
        cited = document.get("sources", {})
        constants = {
            name: Constant(str(value), cited.get(_CITED + name) or cited.get("constants", ""))
            for name, value in values.items()
        }
        return cls(methodology, meters, constants, derived)

    @property
    def values(self) -> dict[str, Any]:
        constants = {name: constant.value for name, constant in self.constants.items()}
        tables = (self.meters, constants, self.derived)
        return {key: dict(table) for key, table in zip(METERING_KEYS, tables, strict=True) if table}

    @property
    def sources(self) -> dict[str, str]:
        return {_CITED + name: constant.source for name, constant in self.constants.items()}

    def metering(self) -> Metering:
        """Raises `Unsound`, with the paths of ``project.toml``."""
        parts, values = [], self.values
        for key, shape in _SHAPES.items():
            try:
                parts.append(shape.validate_python(values.get(key, {})))
            except ValidationError as invalid:
                raise Unsound(list(_faults_of(key, invalid))) from None
        return plan((*self.methodology.parameters, *self.methodology.tested), *parts)

    def users(self, name: str) -> list[str]:
        """The columns whose formulas name it."""
        return [c for c, text in self.derived.items() if name in (t.text for t in names_in(text))]

    def title(self, column: str) -> str:
        return titled(column, self.methodology.parameter(column))

    def is_free(self, name: str) -> bool:
        taken = (known.lower() for known in (*self.meters, *self.constants))
        return name.lower() not in taken and self.methodology.parameter(name.lower()) is None

    def free_name(self, wish: str) -> str:
        return next(filter(self.is_free, _numbered(wish)))

    def with_meter(self, name: str, table: Mapping[str, Any], *, is_new: bool) -> "Declared":
        self._require_free(name, is_new)
        return replace(self, meters={**self.meters, name: dict(table)})._checked("meters", name)

    def with_constant(self, name: str, constant: Constant, *, is_new: bool) -> "Declared":
        self._require_free(name, is_new)
        changed = replace(self, constants={**self.constants, name: constant})
        changed._checked("constants", name, whole=("value",))
        if fault := _source_fault(constant):
            raise _unsound(("source",), fault)
        was = self.constants.get(name)
        if was and "%" in was.value and _is_share(was.value) and not _is_share(constant.value):
            raise _unsound(("value",), "This is a share, from 0 to 100 %. Write it with its %.")
        return changed

    def with_formula(self, column: str, text: str) -> "Declared":
        """Constants that only the former formula used go with it."""
        changed = replace(self, derived={**self.derived, column: text})
        return changed._checked("derived", column, whole=("formula",))._tidied(self)

    def without(self, key: str, name: str) -> "Declared":
        if key != "derived" and (users := self.users(name)):
            raise Refusal(
                f"{name} is used to work out {listing([self.title(c) for c in users])}. Change or "
                f"remove {'that formula' if len(users) == 1 else 'those formulas'} first."
            )
        kept: Any = {other: entry for other, entry in getattr(self, key).items() if other != name}
        return replace(self, **{key: kept})._checked(key, name)._tidied(self)

    def converted(self, column: str, how: Conversion, fills: Mapping[str, Fill]) -> "Declared":
        """Paths start with a slot's key, and go on with a meter's place in it."""
        parameter = self.methodology.parameter(column)
        if parameter is None or not how.gives(parameter):
            raise _unsound((), f"This conversion cannot give {self.title(column)}.")
        others = {name: text for name, text in self.derived.items() if name != column}
        filling = _Filling(replace(self, derived=others)._tidied(self), column, parameter)
        for slot in how.slots:
            filling.fill(slot, fills.get(slot.key, Fill()))
        if filling.faults:
            raise Unsound(filling.faults)
        return filling.finished(how)

    def _require_free(self, name: str, is_new: bool) -> None:
        if is_new and not self.is_free(name):
            raise _unsound(("name",), f"The name {name} is in use. Choose another.")

    def _checked(self, key: str, name: str, whole: Path = ()) -> "Declared":
        """``whole`` is the path for a fault of this entry as a whole."""
        try:
            self.metering()
        except Unsound as unsound:
            raise Unsound([self._placed(f, (key, name), whole) for f in unsound.faults]) from None
        return self

    def _placed(self, fault: Fault, entry: Path, whole: Path) -> Fault:
        path, error = fault
        if path[:2] == entry:
            return ("name",) if path[2:] == ("[key]",) else path[2:] or whole, error
        if path[0] == "derived" and path[1:]:
            words = f"The formula for {self.title(str(path[1]))} would no longer work. {error}"
            return (), ValueError(words)
        return (), error

    def _tidied(self, before: "Declared") -> "Declared":
        kept = {n: c for n, c in self.constants.items() if self.users(n) or not before.users(n)}
        return replace(self, constants=kept)


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}_{number}" for number in count(2))


def _faults_of(key: str, invalid: ValidationError) -> Iterator[Fault]:
    for error in invalid.errors():
        words = error["ctx"]["error"] if error["type"] == "value_error" else f"{error['msg']}."
        yield (key, *error["loc"]), ValueError(str(words))


class _Filling:
    """Declares what each slot needs, and gathers every fault."""

    def __init__(self, declared: Declared, column: str, parameter: Parameter) -> None:
        self._declared, self._column, self._parameter = declared, column, parameter
        self._terms: dict[str, str] = {}
        self._named: set[str] = set()
        self._fixed: dict[str, tuple[str, Constant]] = {}  # by slot: a name and its value
        self.faults: list[Fault] = []

    def _fault(self, path: Path, message: str) -> None:
        self.faults.append((path, ValueError(message)))

    def fill(self, slot: Slot, fill: Fill) -> None:
        given = len(fill.meters)
        if fill.fixed and given:
            self._fault((slot.key, "value"), "Give a meter or a fixed value, not both.")
        elif fill.fixed:
            self._fix(slot, fill.fixed)
        elif given < slot.fewest:
            wanted = "a meter" if slot.fewest == 1 else f"{slot.fewest} meters or more"
            self._fault((slot.key,), f"Name {wanted}{', or a fixed value' if slot.fixed else ''}.")
        elif given > 1 and not slot.several:
            self._fault((slot.key,), "Name only one meter.")
        elif given:
            self._add_up(slot, fill.meters)

    def _fix(self, slot: Slot, constant: Constant) -> None:
        try:
            if slot.fixed is None:
                raise ValueError("This must be measured, so name a meter.")
            slot.fixed.read(constant.value)
        except ValueError as error:
            self._fault((slot.key, "value"), str(error))
        if fault := _source_fault(constant):
            self._fault((slot.key, "source"), fault)
        self._fixed[slot.key] = slot.name_for(self._column), constant

    def _add_up(self, slot: Slot, meters: Sequence[Named]) -> None:
        units = []
        for place, named in enumerate(meters):
            try:
                units.append(self._units(slot, named))
            except Unsound as unsound:
                self.faults += [((slot.key, place, *path), e) for path, e in unsound.faults]
        if units and not any(all(converts(u, *each) for each in units) for u in units[0]):
            unlike = listing(list(dict.fromkeys(each[0] for each in units)))
            self._fault((slot.key,), f"Meters in {unlike} cannot be added up.")
        names = " + ".join(written(named.name) for named in meters)
        self._terms[slot.key] = f"({names})" if meters[1:] else names

    def _units(self, slot: Slot, named: Named) -> tuple[str, ...]:
        """Those that it can come in."""
        if named.name in self._named:
            raise _unsound(("name",), f"{named.name} is named twice.")
        self._named.add(named.name)
        if named.new is not None:
            self._declared = self._declared.with_meter(named.name, named.new, is_new=True)
        parameter = self._declared.methodology.parameter(named.name)
        if meter := self._declared.meters.get(named.name):
            units: tuple[str, ...] = (meter["unit"],)
        elif parameter and slot.parameters and named.name != self._column:
            units = parameter.row_units
        else:
            raise _unsound(("name",), f"{named.name} is not a meter. Give a unit to declare it.")
        if not all(slot.takes(unit, self._parameter) for unit in units):
            words = f"This needs {slot.wants(self._parameter)}, not {' or '.join(units)}."
            raise _unsound(("unit" if named.new else "name",), words)
        return tuple(map(standard, units))

    def _constant(self, wish: str, constant: Constant) -> str:
        """Its name. One of the same name and another value is left alone."""
        declared = self._declared
        name = next(
            name
            for name in _numbered(wish)
            if declared.constants.get(name) == constant or declared.is_free(name)
        )
        self._declared = replace(declared, constants={**declared.constants, name: constant})
        return name

    def finished(self, how: Conversion) -> Declared:
        had = self._declared.constants
        wishes = (self._fixed | {key: (key, own) for key, own in how.constants.items()}).items()
        text = how.write(self._terms | {key: self._constant(*wish) for key, wish in wishes})
        text = _plainly(text, self._declared)
        try:
            done = self._declared.with_formula(self._column, text)
        except Unsound as unsound:
            raise Unsound([((), ValueError(_problem(e))) for _, e in unsound.faults]) from None
        used = {n: c for n, c in done.constants.items() if n in had or done.users(n)}
        return replace(done, constants=used)


def _problem(error: ValueError) -> str:
    """Nobody typed this formula, so a place in it would mean nothing."""
    return getattr(error, "problem", str(error))


def _plainly(text: str, declared: Declared) -> str:
    """``amount * (1 / x)`` is zero where the amount is and x is missing. No constant is missing."""
    for name in declared.constants:
        text = text.replace(f" * (1 / {name})", f" / {name}")
    return text
