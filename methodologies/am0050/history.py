"""The ratios of the three baseline years (R32, R37). They hold for every vintage."""

from dataclasses import dataclass
from datetime import date

from methodologies.am0050 import equations
from methodologies.am0050.baseline_settings import BurntFuel
from methodologies.am0050.plant import Plant
from methodologies.am0050.settings import GAS
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import Quantity, Term, equation, minimum
from methodologies.core.phrases import say, setting, when
from methodologies.tools.fuels import MASS
from methodologies.tools.records import scope_of

# Several times what a plant on naphtha or coal needs for a tonne of urea.
_HIGHEST_PLAUSIBLE = {"SFC": 2.5, "SEC": 0.03}


@dataclass(frozen=True, eq=False)
class History:
    urea: tuple[Quantity, ...]  # in the order of the settings
    feed_ratio: Quantity
    carbon_fraction: Quantity
    energy_ratio: Quantity


def history(plant: Plant) -> History:
    urea = tuple(yearly(plant, "urea", "P_Urea_BL", "Urea produced"))
    found = History(
        urea, specific_feed(plant, urea), carbon_fraction(plant), specific_energy(plant, urea)
    )
    _check(plant, found)
    return found


def yearly(plant: Plant, key: str, symbol: str, title: str) -> list[Quantity]:
    """One key of each baseline year."""
    return [
        getattr(entry, key).quantity(
            symbol, title=title, key=f"baseline.years.{place}.{key}", scope=str(entry.year)
        )
        for place, entry in enumerate(plant.settings.baseline.years, 1)
    ]


def specific_feed(plant: Plant, urea: tuple[Quantity, ...]) -> Quantity:
    feed = [
        amount.quantity(
            "F_BL",
            title="Feed",
            key=f"baseline.years.{place}.feed.{feedstock}",
            scope=scope_of(feedstock, entry.year),
        )
        for place, entry in enumerate(plant.settings.baseline.years, 1)
        for feedstock, amount in entry.feed.items()
    ]
    return equations.specific_feed.named(plant.text.key, equations.specific_feed(feed, urea))


def carbon_fraction(plant: Plant) -> Quantity:
    baseline = plant.settings.baseline
    fractions = [
        baseline.carbon_fraction[feedstock].quantity(
            "CF",
            title="Carbon fraction before the switch",
            key=f"baseline.carbon_fraction.{feedstock}",
            scope=feedstock,
        )
        for feedstock in baseline.feedstocks
    ]
    title = "Lowest carbon fraction of the baseline feed"
    return equation("CF_BL", minimum(*fractions), title=title, unit="", rules=("R32",))


def specific_energy(plant: Plant, urea: tuple[Quantity, ...]) -> Quantity:
    energy = [
        _energy(plant, fuel, burnt, f"baseline.years.{place}.furnace_fuel.{fuel}", entry.year)
        for place, entry in enumerate(plant.settings.baseline.years, 1)
        for fuel, burnt in entry.furnace_fuel.items()
        if burnt.quantity.value > 0
    ]
    return equations.specific_energy.named(plant.text.key, equations.specific_energy(energy, urea))


def _energy(plant: Plant, fuel: str, burnt: BurntFuel, key: str, year: int) -> Term:
    scope = scope_of(fuel, year)
    amount = burnt.quantity.quantity(
        "FC_BL", title="Fuel burnt in the furnaces", key=f"{key}.quantity", scope=scope
    )
    ncv = (
        burnt.ncv.quantity("NCV_BL", title="Net calorific value", key=f"{key}.ncv", scope=scope)
        if burnt.ncv
        else plant.fuels.fixed(fuel, "ncv", "lower")
    )
    assert ncv is not None, "the settings were validated"
    if ncv.unit == f"TJ/{amount.unit}":
        return amount * ncv
    density = plant.fuels.setting(fuel, "density")
    assert density is not None, "the settings were validated"
    return (amount / density if amount.unit == MASS else amount * density) * ncv


def utility_ratio(plant: Plant, found: History, key: str, symbol: str, what: str) -> Quantity:
    used = yearly(plant, key, f"{symbol}_BL", f"{what} used by the plant")
    return equation(
        f"r_{symbol}_BL",
        equations.utility_ratio(used, found.urea),
        title=f"{what} per tonne of urea before the switch",
        unit=f"{used[0].unit}/t",
        rules=("R37",),
    )


def _check(plant: Plant, found: History) -> None:
    baseline, start = plant.settings.baseline, plant.settings.period.start
    last = max(entry.year for entry in baseline.years)
    years = setting("baseline.years")
    if start <= date(last, 1, 1):
        message = say(
            "{} runs to {}, but the days to be counted start on {}. "
            "Give the three years before the feed switch.",
            *(years, last, when(start)),
        )
        raise Refusal(problem("baseline_too_late", message, "The baseline years are too late"))
    if start.year == last:
        plant.notes.warn(
            "applicability_baseline_years",
            say(
                "The last baseline year is {}, and the days counted start on {}. "
                "That holds only if the plant's year ended before the feed switch.",
                *(last, when(start)),
            ),
            title="The baseline years may overlap the project",
            settings=("baseline.years",),
        )
    if GAS in (*baseline.feedstocks, *baseline.furnace_fuels):
        plant.notes.warn(
            "applicability_gas_in_baseline",
            "The baseline years show natural gas. The methodology applies only to plants that "
            "used none before the project.",
            title="Natural gas was used before the project",
            settings=("baseline.years",),
        )
    for ratio in (found.feed_ratio, found.energy_ratio):
        if ratio.value > _HIGHEST_PLAUSIBLE[ratio.symbol]:
            plant.notes.warn(
                "implausible_setting",
                say(
                    "{} ({}) is {:.4g} {} of urea, far more than a plant needs. "
                    "Check the figures and units of {}.",
                    *(ratio.title, ratio.symbol, ratio.value, ratio.unit, years),
                ),
                title="Unlikely fixed parameters",
            )
