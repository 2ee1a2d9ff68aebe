"""A project's meters, constants and formulas, once they have been checked."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from methodologies.core.expression import Quantity

if TYPE_CHECKING:  # readings carry their metering
    from methodologies.core.readings import Parameter


@dataclass(frozen=True)
class Formula:
    text: str
    uses: tuple[str, ...]  # meters and parameters, without the constants
    doubts: tuple[str, ...] = ()  # why it may be wrong, although its units fit


@dataclass(frozen=True)
class Top:
    """The top of the range of a column's instruments on some days, both inclusive (R21)."""

    first: date
    last: date
    value: float
    unit: str


@dataclass(frozen=True, eq=False)
class Metering:
    """Empty for a plant that reads every parameter directly."""

    declared: tuple["Parameter", ...] = ()  # the methodology's parameters
    meters: Mapping[str, "Parameter"] = field(default_factory=dict)
    constants: Mapping[str, Quantity] = field(default_factory=dict)
    formulas: Mapping[str, Formula] = field(default_factory=dict)  # by column name
    tops: Mapping[str, tuple[Top, ...]] = field(default_factory=dict)  # by column name

    def parameter(self, column: str) -> "Parameter | None":
        """A meter is a parameter of the plant's own."""
        name = column.partition(".")[0]
        return self.meters.get(column) or next((p for p in self.declared if p.name == name), None)

    def known(self, column: str) -> "Parameter":
        """`parameter`, for a name that has been checked."""
        parameter = self.parameter(column)
        assert parameter is not None
        return parameter

    @property
    def unused(self) -> list[str]:
        """The meters that no formula uses."""
        used = {name for formula in self.formulas.values() for name in formula.uses}
        return [name for name in self.meters if name not in used]

    def behind(self, *columns: str, read: Callable[[str], bool] = lambda name: False) -> list[str]:
        """These columns and all that their formulas use, each before its users.

        The formula of a column that is ``read`` is not followed.
        """
        found: dict[str, None] = {}

        def visit(name: str) -> None:
            if name not in found:
                is_derived = name in self.formulas and not read(name)
                for used in self.formulas[name].uses if is_derived else ():
                    visit(used)
                found[name] = None

        for column in columns:
            visit(column)
        return list(found)

    def sources(self, *columns: str) -> list[str]:
        """What must be read for these columns. One without a formula is its own source."""
        return [name for name in self.behind(*columns) if name not in self.formulas]

    def recorded(self, columns: Mapping[str, str]) -> dict[str, str]:
        """Columns with their usual units, and in place of each derived one its sources."""
        return {
            name: columns.get(name) or parameter.units[0]
            for name in self.sources(*columns)
            if (parameter := self.parameter(name))
        }

    def readable(self, parameters: Iterable["Parameter"]) -> tuple["Parameter", ...]:
        """What a history or a test may hold for ``parameters``: those, or what gives them."""
        wanted = tuple(parameters)
        derived = (c for c in self.formulas if self.parameter(c) in wanted)
        more = filter(None, map(self.parameter, self.behind(*derived)))
        return tuple(dict.fromkeys((*wanted, *more)))
