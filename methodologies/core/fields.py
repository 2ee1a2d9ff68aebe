"""The types that settings are declared with. Forms and report tables are generated from them."""

import math
import re
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, StringConstraints
from pydantic_core import core_schema

from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity
from methodologies.core.readings import Parameter
from methodologies.core.units import conversion, standard

FIRST_YEAR, LAST_YEAR = 1980, 2100
_AMOUNT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*((?![\d,.]).*?)?\s*")


class Model(BaseModel):
    """A table of ``project.toml``. Give each field a ``title``, and a ``description`` as help."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


@dataclass(frozen=True)
class Amount:
    """A number with its unit, converted to one of the units that its `Measure` names."""

    value: float
    unit: str
    written: str = field(default="", compare=False)  # the unit as the project spelt it

    def quantity(self, symbol: str, *, title: str, key: str, scope: str = "") -> Quantity:
        """This amount as a leaf of the trace. ``key`` is its dotted place in ``project.toml``."""
        return Quantity(
            symbol=symbol,
            title=title,
            unit="" if self.unit == "1" else self.unit,
            kind="setting",
            value=self.value,
            source=key,
            scope=scope,
        )


def split_amount(given: object) -> tuple[str, str]:
    """The number and the unit of ``"320000 t"`` or ``0.02``, as written."""
    match = _AMOUNT.fullmatch(str(given)) if isinstance(given, str | int | float) else None
    if match is None:
        raise ValueError(
            f'"{given}" is not a number followed by a unit. '
            "Write the number with a decimal point and no thousands separator."
        )
    return match[1], match[2] or ""


@dataclass(frozen=True)
class Measure:
    """``Annotated[Amount, Measure(("t",), above=0)]`` reads ``"320 kt"`` as 320000 t.

    ``units`` are alternatives of different dimensions ("1" is a plain number), ``offer`` are the
    further spellings that a form lists, and the bounds hold after conversion.
    """

    units: tuple[str, ...]
    offer: tuple[str, ...] = ()
    above: float = -math.inf
    least: float = -math.inf
    most: float = math.inf
    below: float = math.inf

    def read(self, given: object) -> Amount:
        if isinstance(given, Amount):
            return given
        number, spelling = split_amount(given)
        try:
            change = conversion(spelling, *self.units)
        except Refusal as refusal:
            raise ValueError(str(refusal)) from None
        value = float(number) * change.scale + change.offset
        if not math.isfinite(value):
            raise ValueError(f"{given} is too large.")
        unit = "" if change.unit == "1" else f" {change.unit}"
        for holds, words, bound in (
            (value > self.above, "above", self.above),
            (value >= self.least, "at least", self.least),
            (value <= self.most, "at most", self.most),
            (value < self.below, "below", self.below),
        ):
            if not holds:
                share = f" ({bound * 100:g} %)" if bound and "%" in self.offer else ""
                raise ValueError(f"{given} must be {words} {bound:g}{unit}{share}.")
        return Amount(value, change.unit, spelling)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


@dataclass(frozen=True)
class DataFile:
    """``Annotated[str, DataFile(parameters)]`` names a file whose single readings are needed."""

    parameters: tuple[Parameter, ...]


@dataclass(frozen=True)
class EvidenceName:
    """``Annotated[str, EvidenceName()]`` names a document that is kept, and never read."""


Evidence = EvidenceName  # its released name


@dataclass(frozen=True)
class ColumnName:
    """Marks a string that names a monitored column, such as "acid" or "feed.naphtha"."""


@dataclass(frozen=True)
class Record:
    """Marks a top-level list that grows during monitoring, as opposed to a fixed parameter.

    Its entries have a ``start``; those that start after a monitoring period play no part in it.
    """

    noun: str  # one entry, such as "exclusion"


@dataclass(frozen=True)
class Keyed:
    """Says what the keys of a ``dict[Item, ...]`` are, such as "Fuel"."""

    title: str


@dataclass(frozen=True)
class Options:
    """Words for the values of a ``Literal``, in the same order."""

    labels: tuple[str, ...]


class LongText:
    """Marks a string that a form offers several lines for."""


def _calendar_value(given: object, first_year: int = FIRST_YEAR) -> object:
    if isinstance(given, str):
        try:
            given = datetime.fromisoformat(given)
        except ValueError:
            raise ValueError(f'"{given}" is not a date. Write it as 2013-03-31.') from None
    if not isinstance(given, date):
        raise ValueError(f"{given} is not a date. Write it as 2013-03-31.")
    if not first_year <= given.year <= LAST_YEAR:
        raise ValueError(f"The year must be between {first_year} and {LAST_YEAR}.")
    return given


def _old_date(given: object) -> object:
    return _calendar_value(given, first_year=1900)


class FreeUnit:
    """Marks a string that is a number with any unit, such as "0.7598 kg/Nm3"."""


def _any_amount(given: object) -> str:
    if len(str(given)) > 80:
        raise ValueError("Write a number and its unit, in 80 characters at most.")
    number, spelling = split_amount(given)
    try:
        standard(spelling, compound=True)
    except Refusal as refusal:
        raise ValueError(str(refusal)) from None
    if not math.isfinite(float(number)):
        raise ValueError(f"{given} is too large.")
    return str(given)


AnyAmount = Annotated[str, BeforeValidator(_any_amount), FreeUnit()]
Day = Annotated[date, BeforeValidator(_calendar_value)]
PastDay = Annotated[date, BeforeValidator(_old_date)]  # a plant can be older than any record
Moment = Annotated[datetime, BeforeValidator(_calendar_value)]  # local, unless it has an offset
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Item = Annotated[str, StringConstraints(pattern=r"^[A-Za-z][A-Za-z0-9_-]{0,59}$")]
Fraction = Annotated[Amount, Measure(("1",), offer=("%",), least=0, most=1)]
