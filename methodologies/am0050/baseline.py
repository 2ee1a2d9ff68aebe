"""Baseline emissions of one year, and what they show about applicability."""

from methodologies.am0050 import equations
from methodologies.am0050.history import History
from methodologies.am0050.plant import Year
from methodologies.core.expression import Quantity, minimum
from methodologies.core.phrases import either, say
from methodologies.core.vintages import share_of_year

_RAISED_OUTPUT = 1.1  # version 03.0.0 allows a tenth more capacity; earlier ones allow none


def baseline_emissions(year: Year, history: History) -> Quantity:
    parts = feed_emissions(year, history), heat_emissions(year, history)
    _check_output(year, history)
    if year.plant.text.has(equations.capped_baseline):
        return capped(year, history, year.apply(equations.unadjusted_baseline, *parts))
    return year.apply(equations.baseline, *parts)


def capped(year: Year, history: History, unadjusted: Quantity) -> Quantity:
    urea = year.total("urea")
    cap = year.apply(equations.production_cap, history.urea, share_of_year(year.span))
    baseline = year.apply(equations.capped_baseline, unadjusted, cap, urea)
    if urea.value > cap.value:
        cost = unadjusted.value - baseline.value
        year.deduct("Production above the baseline years' mean (eq. 1)", cost)
        year.warn(
            "production_capped",
            f"the plant made {urea.value:,.0f} t of urea, and the baseline counts for "
            f"{cap.value:,.0f} t. That costs {cost:,.1f} tCO2e.",
            tonnes=cost,
            parameters=("urea",),
            title="Production is above its cap",
        )
    return baseline


def feed_emissions(year: Year, history: History) -> Quantity:
    urea = year.total("urea")
    year.values |= {"SFC": history.feed_ratio, "CF_BL": history.carbon_fraction}
    from_feed = year.apply(
        equations.co2_from_old_feed, urea, history.feed_ratio, history.carbon_fraction
    )
    in_urea = year.apply(equations.co2_in_urea, urea)
    surplus = year.apply(equations.baseline_feed, from_feed, in_urea)
    if surplus.value <= 0 < urea.value:
        year.plant.notes.touch("R33")
        year.warn(
            "applicability_no_surplus_carbon",
            say(
                "{} is {:,.1f} tCO2, so the old feed had no more carbon than the urea needs. The "
                "methodology applies only to plants that vented a surplus.",
                either("BE_Feed", "the baseline from feed"),
                surplus.value,
            ),
            settings=("baseline",),
            title="The old feed had no surplus of carbon",
        )
    return surplus


def heat_emissions(year: Year, history: History) -> Quantity:
    plant = year.plant
    year.values["SEC"] = history.energy_ratio
    burnt = {*plant.settings.baseline.furnace_fuels, *plant.fuels.burnt("furnace_fuel", year.span)}
    factor = year.equation(
        "EF_CO2_BL",
        minimum(*(plant.fuels.factor(fuel, "lower") for fuel in sorted(burnt))),
        "Lowest factor of the furnace fuels, before the switch or in the year",
        unit="tCO2/TJ",
        rules=("R32",),
    )
    return year.apply(equations.baseline_heat, year.total("urea"), history.energy_ratio, factor)


def _check_output(year: Year, history: History) -> None:
    best = max(urea.value for urea in history.urea) * share_of_year(year.span).value
    if (ratio := year.total("urea").value / best) > _RAISED_OUTPUT:
        year.warn(
            "applicability_capacity",
            f"urea was made at {ratio:.0%} of the best baseline year's rate. Check that the "
            "project has not raised the plant's capacity beyond what the methodology allows.",
            parameters=("urea",),
            title="The plant's capacity may have grown",
        )
