"""What a conversion is made of: slots, which a plant fills with its meters or a fixed value."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from methodologies.core import dimensions
from methodologies.core.errors import Refusal
from methodologies.core.fields import Measure
from methodologies.core.readings import Parameter
from methodologies.core.units import conversion

Terms = Mapping[str, str]  # by slot: a name, or a sum in brackets. An empty slot is left out.
BY_MASS, BY_MOLE = "mass", "mole"
_BASES = {BY_MASS: r"wt|w/w|m/m|mass|weight", BY_MOLE: r"mol"}


def converts(unit: str, *units: str) -> bool:
    try:
        conversion(unit, *units)
    except Refusal:
        return False
    return True


def amount_or_rate(*units: str) -> tuple[str, ...]:
    """The units of the amounts and flows among these, each in both forms (R63)."""
    amounts = (unit.removesuffix("/h") for unit in units)
    both = (form for u in amounts if dimensions.is_summed(u) for form in (u, f"{u}/h"))
    return tuple(dict.fromkeys(both))


@dataclass(frozen=True)
class Constant:
    value: str
    source: str


@dataclass(frozen=True)
class Slot:
    """One thing that a conversion asks for."""

    key: str
    title: str
    units: tuple[str, ...]  # one of each dimension that fits; none for those of the parameter
    help: str = ""
    several: bool = False  # its meters are added up
    fewest: int = 1
    fixed: Measure | None = None  # what a fixed value must be, if one may replace the meter
    sampled: bool = False  # it may be a laboratory value
    parameters: bool = False  # a parameter of the methodology may stand in it
    basis: str = ""  # of a share: by mass or by mole
    cue: str = ""  # a pattern in the headings that probably belong here
    known: Mapping[str, Constant] = field(default_factory=dict)  # by a word of the column's name

    def units_for(self, parameter: Parameter) -> tuple[str, ...]:
        return self.units or amount_or_rate(*parameter.units)

    def takes(self, unit: str, parameter: Parameter) -> bool:
        other = (words for basis, words in _BASES.items() if self.basis not in ("", basis))
        is_other_share = any(re.search(words, unit, re.IGNORECASE) for words in other)
        return converts(unit, *self.units_for(parameter)) and not is_other_share

    def wants(self, parameter: Parameter) -> str:
        units = " or ".join(self.units_for(parameter))
        return f"a share by {self.basis}, such as {units}" if self.basis else f"a unit like {units}"

    def is_cued_by(self, heading: str) -> bool:
        return bool(self.cue and re.search(self.cue, heading.replace("_", " "), re.IGNORECASE))

    def name_for(self, column: str) -> str:
        """For its constant or a new meter, such as "naphtha_density"."""
        known = (word for word in re.split("[._]", column) if word in self.known)
        stuff = next(known, column.partition(".")[2]).replace("-", "_")
        return f"{stuff[:30]}_{self.key}" if stuff else self.key

    def known_for(self, column: str) -> Constant | None:
        """A value that nature fixes, which the form proposes."""
        return next((self.known[w] for w in re.split("[._]", column) if w in self.known), None)


@dataclass(frozen=True)
class Conversion:
    """Its first slot holds what is converted. ``write`` may name any of ``constants``."""

    key: str
    title: str
    help: str
    gives: Callable[[Parameter], bool]
    slots: tuple[Slot, ...]
    write: Callable[[Terms], str]
    constants: Mapping[str, Constant] = field(default_factory=dict)
    doubt: str = ""  # why a column whose unit fits may still need it, if its first slot is cued

    def slot(self, key: str) -> Slot | None:
        return next((slot for slot in self.slots if slot.key == key), None)
