"""Electricity and steam beyond what the plant used before."""

from functools import partial

from methodologies.am0050 import equations, power
from methodologies.am0050.boiler import Boiler
from methodologies.am0050.history import History, utility_ratio
from methodologies.am0050.plant import Plant, Year
from methodologies.core.expression import Plain, Quantity, maximum
from methodologies.tools.electricity import ToolSupply
from methodologies.tools.records import if_used


class Utilities:
    def __init__(self, plant: Plant, history: History, supply: ToolSupply) -> None:
        ratio = partial(utility_ratio, plant, history)
        self._supply = supply
        self._power_ratio = ratio("utility_electricity", "EC_utility_elec", "Electricity")
        self._steam_ratio = ratio("utility_steam", "SC_utility", "Steam")
        self._boiler = Boiler(plant, "utility")

    def emissions(self, year: Year) -> Quantity:
        parts = self.electricity_emissions(year), self.steam_emissions(year)
        return year.apply(equations.utilities, *parts)

    def electricity_emissions(self, year: Year) -> Quantity:
        use = year.total("utility_electricity")
        extra = equations.additional(use, self._power_ratio, year.total("urea"))

        def factor() -> Quantity:
            return year.equation(
                "EF_utility_elec",
                power.tool_factor(year, self._supply, with_losses=False),
                "Emission factor of electricity, without losses",
                unit="tCO2/MWh",
                rules=("R36",),
            )

        found = if_used(extra, factor)
        return year.apply(
            equations.utility_electricity, extra, Plain(0.0) if found is None else found
        )

    def steam_emissions(self, year: Year) -> Quantity:
        use = year.total("utility_steam")
        extra = equations.additional(use, self._steam_ratio, year.total("urea"))
        steam = if_used(extra, partial(self._boiler.steam, year, use))
        if steam is None:
            return year.named(equations.utility_steam, maximum(extra, 0) * 0)
        energy = year.apply(equations.utility_steam_energy, extra, *steam.enthalpies)
        return year.apply(equations.utility_steam, energy, steam.factor)
