"""Project emissions from the furnaces, by the text's own equation or the fossil-fuel tool."""

from dataclasses import replace
from functools import partial

from methodologies.am0050 import equations
from methodologies.am0050.plant import Year
from methodologies.core.expression import Quantity, minimum
from methodologies.core.phrases import column, say
from methodologies.tools import fossil_fuel

_FUEL = "furnace_fuel"


def heat_emissions(year: Year) -> Quantity:
    fuels = year.plant.fuels
    if year.plant.text.has(equations.project_heat):
        heat = at_lowest_factor(year)
    else:
        by_tool = fossil_fuel.project_emissions(fuels, _FUEL, year.span)
        heat = year.named(equations.project_heat, by_tool)
    if year.total("urea").value > 0 and not fuels.burnt(_FUEL, year.span):
        year.warn(
            "applicability_no_furnace_fuel",
            say(
                "urea was made, but the furnaces burnt no fuel. The methodology applies only where "
                "fossil fuel heats the feed. Check the {} columns.",
                column(_FUEL),
            ),
            title="The furnaces burnt no fuel",
        )
    return heat


def at_lowest_factor(year: Year) -> Quantity:
    """As printed: all the energy at the factor of the cleanest fossil fuel (R34)."""
    fuels = year.plant.fuels
    energy = fossil_fuel.over_fuels(
        fuels, _FUEL, year.span, partial(fuels.energy, vintage=year.span)
    )
    factors = [fuels.factor(fuel, "upper") for fuel in fuels.burnt(_FUEL, year.span)]
    fossil = [factor for factor in factors if factor.value > 0]
    if not fossil:
        return year.named(replace(equations.project_heat, rules=()), 0 * energy)
    factor = year.equation(
        "EF_CO2_PJ",
        minimum(*fossil),
        "Lowest factor of the year's furnace fuels",
        unit="tCO2/TJ",
    )
    heat = year.apply(equations.project_heat, energy, factor)
    if len({factor.value for factor in factors}) > 1:
        gain = fossil_fuel.energy_emissions(fuels, _FUEL, year.span).value - heat.value
        year.warn(
            "lowest_furnace_factor",
            f"eq. 12 counts all furnace fuel at {factor.value:g} tCO2/TJ. With each fuel's own "
            f"factor, project emissions would be {abs(gain):,.1f} tCO2 "
            f"{'higher' if gain > 0 else 'lower'}.",
            tonnes=gain,
            title="All furnace fuel counts at the lowest factor",
        )
    return heat
