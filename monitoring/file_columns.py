"""A file's columns as they are mapped so far, and the conversions that they call for."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

from methodologies.core.dimensions import is_summed
from methodologies.core.readings import Parameter
from methodologies.core.units import is_unit
from methodologies.meters.conversions import taking
from methodologies.meters.formula import FUNCTIONS
from methodologies.meters.slots import Conversion, Slot
from monitoring.fit import name_in
from monitoring.models import Upload
from monitoring.selectors import expected_columns, parameters_for, wanted_columns
from projects.models import Project
from readers.structure.binding import split_unit, try_convert
from readers.words import plain


@dataclass(frozen=True)
class FileColumn:
    number: int
    heading: str
    name: str  # what it is read as, if anything
    unit: str
    stated: str  # the file's own unit
    counter: bool | float
    first: Sequence[Sequence[Any]]  # as `readers.preview.Suggestion` has them

    @classmethod
    def of(cls, number: int, column: dict[str, Any], **chosen: Any) -> "FileColumn":
        """``column`` is one of a stored preview's, which may be from an earlier release."""
        given: dict[str, Any] = {"stated": "", "first": (), "number": number, **column, **chosen}
        return cls(**{field.name: given[field.name] for field in fields(cls)})

    @property
    def words(self) -> str:
        """Its heading without the unit."""
        words, unit = split_unit(self.heading)
        return words if words and is_unit(unit) else self.heading

    @property
    def as_name(self) -> str:
        """A meter's name that recalls the heading; empty if it gives none."""
        name = re.sub(r"[^a-z0-9]+", "_", plain(self.words))[:40].strip("_")
        is_reserved = name in FUNCTIONS or name.endswith("_read")
        return name if name[:1].isalpha() and not is_reserved else ""

    def is_twin_of(self, other: "FileColumn") -> bool:
        """Their headings differ in one character, as those of burners A and B do."""
        same_length = len(self.heading) == len(other.heading)
        return same_length and sum(map(str.__ne__, self.heading, other.heading)) == 1

    @property
    def may_count(self) -> bool:
        """Only an amount can come from a counter."""
        return not self.unit or not is_unit(self.unit) or is_summed(self.unit)

    def unit_in(self, slot: Slot, parameter: Parameter) -> str:
        """The unit in which it fits there; empty if it has none."""
        units = filter(None, (self.unit, self.stated))
        return next((unit for unit in units if slot.takes(unit, parameter)), "")


def is_watched(column: dict[str, Any], parameters: Iterable[str]) -> bool:
    """Whether it may hold flags or name a line. A mapping that leaves it out lets the reader ask.

    An earlier release's preview does not say. A parameter's own heading is read if it is left out.
    """
    is_own = name_in(column["heading"]).partition(".")[0] in map(str.lower, parameters)
    return column.get("coded", True) and not is_own


def columns_of(upload: Upload) -> list[FileColumn]:
    """As it was last read. A guess that nobody confirmed gives neither a name nor a unit."""
    counters = upload.options.get("counters", {})
    return [
        FileColumn.of(
            number,
            column,
            **({} if column["certain"] else {"name": "", "unit": ""}),
            counter=counters.get(column["heading"], False),
        )
        for number, column in enumerate(upload.preview.get("columns", ()))
    ]


def possible_columns(project: Project, purpose: str = "", more: Iterable[str] = ()) -> list[str]:
    """Every parameter and meter, with each of the project's fuels or compounds where it has one."""
    known = (*wanted_columns(project, purpose), *expected_columns(project, purpose))
    items = dict.fromkeys(name.partition(".")[2] for name in known if "." in name)
    possible = (
        name
        for p in parameters_for(project, purpose)
        for name in ([f"{p.name}.{item}" for item in items] if p.item else [p.name])
    )
    return list(dict.fromkeys((*known, *possible, *more)))


@dataclass(frozen=True)
class Offer:
    reason: str
    conversions: list[Conversion]


def offer_for(name: str, parameter: Parameter, file: Sequence[FileColumn]) -> Offer | None:
    """For all the columns that were chosen for ``name``."""
    columns = [column for column in file if column.name == name]
    first, found = columns[0], None
    if columns[1:]:
        fitting = taking(parameter, *(column.unit for column in columns))
        ways = [each for each in fitting if not each.doubt or _is_doubted(each, first)]
        reason = f"{len(columns)} columns hold this parameter. Add them up if they are parallel "
        found = Offer(f"{reason}lines. If they measure the same line, use only one.", ways)
    elif first.unit and not try_convert(first.unit, parameter):
        found = Offer(f"{first.unit} needs a conversion.", taking(parameter, first.unit))
    elif first.stated and not try_convert(first.stated, parameter):
        reason = f"The file says {first.stated}. If that is right, it needs a conversion."
        found = Offer(reason, taking(parameter, first.stated))
    elif doubted := [each for each in taking(parameter, first.unit) if _is_doubted(each, first)]:
        found = Offer(doubted[0].doubt, doubted)
    if found is None or not found.conversions:
        return None
    if twin := next((c for c in file if not c.name and c.is_twin_of(first)), None):
        more = f"If “{twin.heading}” is a parallel line, first choose this parameter for it too."
        return Offer(f"{found.reason} {more}", found.conversions)
    return found


def _is_doubted(conversion: Conversion, column: FileColumn) -> bool:
    return bool(conversion.doubt) and conversion.slots[0].is_cued_by(column.heading)
