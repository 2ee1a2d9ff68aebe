"""The energy of the CO₂ recovery plant."""

from functools import partial

from methodologies.am0050 import equations, power
from methodologies.am0050.boiler import Boiler
from methodologies.am0050.plant import Year
from methodologies.am0050.settings import MixedSupply
from methodologies.core.expression import Plain, Quantity
from methodologies.tools.electricity import ToolSupply
from methodologies.tools.records import if_used


def recovery_emissions(year: Year, boiler: Boiler) -> Quantity:
    if not year.plant.settings.cdr.installed:
        return year.named(equations.recovery, Plain(0.0))
    parts = electricity_emissions(year), steam_emissions(year, boiler)
    return year.apply(equations.recovery, *parts)


def electricity_emissions(year: Year) -> Quantity:
    use, supply = year.total("cdr_electricity"), year.plant.settings.electricity

    def factor() -> Quantity:
        if isinstance(supply, MixedSupply):
            return power.mixed_factor(year, supply, use)
        assert isinstance(supply, ToolSupply), "the settings were validated"
        return year.equation(
            "EF_elec",
            power.tool_factor(year, supply, with_losses=True),
            "Emission factor of electricity, with losses (electricity tool)",
            unit="tCO2/MWh",
            rules=("R36",),
        )

    found = if_used(use, factor)
    return year.apply(equations.recovery_electricity, use, Plain(0.0) if found is None else found)


def steam_emissions(year: Year, boiler: Boiler) -> Quantity:
    use = year.total("cdr_steam")
    steam = if_used(use, partial(boiler.steam, year, use))
    if steam is None:
        return year.named(equations.recovery_steam, use * 0)
    energy = year.apply(equations.recovery_steam_energy, use, *steam.enthalpies)
    return year.apply(equations.recovery_steam, energy, steam.factor)
