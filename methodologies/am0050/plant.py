"""What the equations work on: the plant over the monitoring period, and one year y of it."""

from dataclasses import dataclass, field
from typing import Any, ParamSpec

from methodologies.am0050.settings import GAS, UreaSettings
from methodologies.am0050.texts import TEXTS, text_of
from methodologies.core.expression import Quantity, Term, equation
from methodologies.core.notes import Notes
from methodologies.core.phrases import Phrase, say, when, year_named
from methodologies.core.result import Deduction
from methodologies.core.versioned import Equation
from methodologies.core.vintages import Span
from methodologies.tools.fuels import Fuels, MeasuredDensity
from methodologies.tools.records import Records

P = ParamSpec("P")
# Numbers in the order of `TEXTS`, for released callers. Those of the text are in `equations`.
Numbers = tuple[int | None, int | None]


def feed_analyses(feed: str) -> str:
    return "gas_carbon_fraction" if feed == GAS else f"feed_carbon_fraction.{feed}"


class Plant:
    def __init__(self, settings: UreaSettings, records: Records, notes: Notes) -> None:
        self.settings, self.records, self.notes = settings, records, notes
        self.text = text_of(type(settings))
        self._leaves: dict[tuple[str, str], Quantity] = {}
        density = self.gas_setting("density", "rho_NG", "Density of the natural gas")
        measured = {GAS: MeasuredDensity("gas_density", "gas.density", density)}
        self.fuels = Fuels(settings.fuels, records, notes, measured, feed_analyses)

    def number(self, numbers: Numbers) -> str:
        return str(numbers[TEXTS.index(self.text)] or "")

    def once(self, leaf: Quantity) -> Quantity:
        """The same leaf of the trace for every vintage that uses a setting or a constant."""
        return self._leaves.setdefault((leaf.symbol, leaf.source), leaf)

    def gas_setting(self, key: str, symbol: str, title: str) -> Quantity | None:
        amount = getattr(self.settings.gas, key)
        return self.once(amount.quantity(symbol, title=title, key=f"gas.{key}")) if amount else None


@dataclass
class Year:
    """Collects a vintage's named values and deductions while its equations are worked out."""

    plant: Plant
    span: Span
    values: dict[str, Quantity] = field(default_factory=dict)
    deductions: list[Deduction] = field(default_factory=list)

    def apply(self, equation: Equation[P], *args: P.args, **kwargs: P.kwargs) -> Quantity:
        return self.named(equation, equation(*args, **kwargs))

    def named(self, equation: Equation[Any], term: Term) -> Quantity:
        """``term`` in the equation's place, such as a 0 where its factors cannot be had."""
        return self.keep(equation.named(self.plant.text.key, term, self.span.label))

    def keep(self, quantity: Quantity) -> Quantity:
        self.values[quantity.symbol] = quantity
        return quantity

    def equation(
        self,
        symbol: str,
        definition: Term,
        title: str,
        numbers: Numbers = (None, None),
        *,
        unit: str = "tCO2",
        rules: tuple[str, ...] = (),
    ) -> Quantity:
        """A step that the text describes in words."""
        number, scope = self.plant.number(numbers), self.span.label
        return self.keep(
            equation(
                symbol, definition, title=title, unit=unit, number=number, scope=scope, rules=rules
            )
        )

    def total(self, column: Quantity | str) -> Quantity:
        total = self.plant.records.total(column, self.span)
        if total.scope == self.span.label:
            self.values[total.symbol] = total
        return total

    def warn(self, code: str, message: str, *, tonnes: float | None = None, **more: Any) -> None:
        self.plant.notes.warn(
            code, say("{}: {}", year_named(self.span.label), message), tonnes=tonnes, **more
        )

    def deduct(self, title: str, tonnes: float) -> None:
        if tonnes:
            self.deductions.append(Deduction(title, tonnes))

    @property
    def dates(self) -> Phrase:
        return when(self.span.start, self.span.end)
