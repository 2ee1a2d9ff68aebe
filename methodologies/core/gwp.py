"""Global warming potentials by programme and vintage (R2)."""

from dataclasses import replace
from typing import Literal

from methodologies.core.expression import Quantity, constant
from methodologies.core.settings import Settings

Gas = Literal["ch4", "n2o"]

# From which vintage on, the values, and what they are.
_POTENTIALS: dict[str, tuple[tuple[int, dict[Gas, float], str], ...]] = {
    "cdm": (
        (0, {"ch4": 21, "n2o": 310}, "CDM value for vintages up to 2012"),
        (2013, {"ch4": 25, "n2o": 298}, "CDM value for vintages 2013 to 2020"),
        (2021, {"ch4": 21, "n2o": 265}, "CDM value for vintages from 2021"),
    ),
    "article-6.4": ((0, {"ch4": 28, "n2o": 265}, "Article 6.4 value"),),
}


def first_year_of_potentials(settings: Settings, year: int) -> int:
    """The same for two vintages that have the same GWPs."""
    return max(row[0] for row in _POTENTIALS[settings.programme] if row[0] <= year)


def potential(gas: Gas, settings: Settings, year: int) -> Quantity:
    """The project's pinned GWP, or else the programme's for that vintage."""
    symbol, title = f"GWP_{gas.upper()}", f"Global warming potential of {gas.upper()}"
    unit = f"tCO2e/t{gas.upper()}"
    if pinned := getattr(settings.gwp, gas):
        given = pinned.quantity(symbol, title=title, key=f"gwp.{gas}", scope=str(year))
        return replace(given, unit=unit)
    _, values, source = [row for row in _POTENTIALS[settings.programme] if row[0] <= year][-1]
    return constant(symbol, values[gas], title=title, unit=unit, source=source, scope=str(year))


def is_potential(quantity: Quantity) -> bool:
    return quantity.symbol.startswith("GWP_")
