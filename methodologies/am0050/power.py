"""The emission factor of electricity, by the text's own options or the electricity tool."""

from dataclasses import replace
from functools import partial

from methodologies.am0050 import equations
from methodologies.am0050.plant import Year
from methodologies.am0050.settings import MixedSupply
from methodologies.core.expression import Quantity, Term
from methodologies.core.phrases import column, say, setting
from methodologies.tools import electricity, fossil_fuel
from methodologies.tools.records import Absent, if_used

_ONE_SOURCE = replace(equations.mixed_factor, numbers={})  # options 1 and 2 have no number
_BY_TOOL = replace(equations.captive_factor, rules=("R36",))


def captive_intensity(year: Year) -> Term:
    """Σ fuel × NCV × factor / generation, in tCO2/MWh."""
    return equations.captive_factor(*_captive_records(year), as_printed=False)


def _captive_records(year: Year) -> tuple[Term, Quantity]:
    emissions = fossil_fuel.energy_emissions(year.plant.fuels, "captive_fuel", year.span)
    generation = year.total("captive_generation")
    if generation.value == 0:
        raise Absent(
            say(
                "{} is 0 for {}, so captive power has no emission factor. "
                "Correct the records, or {}.",
                *(column("captive_generation"), year.dates, setting("electricity.source")),
            )
        )
    if emissions.value == 0:
        words = "the captive plant made power without emitting CO₂. Check the {} columns."
        year.warn(
            "no_fuel", say(words, column("captive_fuel")), title="Energy was made without fuel"
        )
    return emissions, generation


def captive_factor(year: Year, supply: MixedSupply, captive_use: float) -> Quantity:
    """Eq. 15, with or without its 44/12 (R35). ``captive_use`` is the MWh that it applies to."""
    emissions, generation = _captive_records(year)
    at_stake = captive_use * (emissions / generation).value * (44 / 12 - 1)
    printed = supply.captive_factor == "printed"
    if printed and at_stake:
        year.deduct("The factor 44/12 printed in eq. 15 (R35)", at_stake)
        year.warn(
            "captive_factor_printed",
            "eq. 15 multiplies by 44/12 although its fuel factors are already CO₂. It is applied "
            f"as printed, which costs {at_stake:,.1f} tCO2e.",
            tonnes=at_stake,
            settings=("electricity.captive_factor",),
            title="Equation 15 is applied as printed",
        )
    elif not printed:
        year.warn(
            "captive_factor_corrected",
            f"the project drops the 44/12 that eq. 15 prints. That credits {at_stake:,.1f} tCO2e "
            "more than the text as printed.",
            tonnes=at_stake,
            settings=("electricity.captive_factor",),
            title="Equation 15 is applied without its 44/12",
        )
    return year.apply(equations.captive_factor, emissions, generation, as_printed=printed)


def mixed_factor(year: Year, supply: MixedSupply, use: Quantity) -> Quantity:
    """Options 1 to 3 up to version 02.1; the third is eq. 16."""
    name = partial(year.named, _ONE_SOURCE)
    grid = year.plant.once(electricity.grid_factor(supply, "AM0050, option 1 under eq. 14"))
    if supply.source == "grid":
        return name(grid)
    if supply.source == "captive":
        return name(captive_factor(year, supply, use.value))
    from_grid, from_captive = year.total("grid_electricity"), year.total("captive_electricity")
    both = from_grid + from_captive
    if both.value == 0:
        raise Absent(
            say(
                "{} and {} are both 0 for {}, although {} is not. Correct the records, or {}.",
                *(column("grid_electricity"), column("captive_electricity"), year.dates),
                *(column("cdr_electricity"), setting("electricity.source")),
            )
        )
    captive_use = use.value * from_captive.value / both.value
    captive = if_used(from_captive, partial(captive_factor, year, supply, captive_use))
    return year.apply(equations.mixed_factor, from_grid, grid, from_captive, captive)


def tool_factor(year: Year, supply: electricity.ToolSupply, *, with_losses: bool) -> Term:
    """The factor of version 03.0.0 (R36)."""
    plant = year.plant
    tool = electricity.Tool.of(supply, plant.once)
    if supply.uses_captive and "EF_captive" not in year.values:
        if _has_captive_records(year):
            year.named(_BY_TOOL, captive_intensity(year))
        else:
            year.values["EF_captive"] = tool.captive_default
            year.warn(
                "captive_default",
                "the records show no fuel for the captive power plant, so its power counts at "
                f"{tool.captive_default.value:g} tCO2/MWh.",
                settings=("electricity.captive_default",),
                title="Captive power counts at a default",
            )
    return tool.factor(year.values.get("EF_captive"), with_losses=with_losses)


def _has_captive_records(year: Year) -> bool:
    """Fuel columns that are all zero, whatever was generated, say nothing about the factor."""
    return bool(year.plant.fuels.burnt("captive_fuel", year.span))
