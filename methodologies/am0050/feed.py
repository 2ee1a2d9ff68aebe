"""Project emissions from feed: each day's carbon, and the floor of R33."""

from dataclasses import replace

from methodologies.am0050 import equations
from methodologies.am0050.plant import Plant, Year, feed_analyses
from methodologies.am0050.settings import GAS
from methodologies.core.expression import Plain, Quantity, Term, add_all, maximum, where
from methodologies.tools.fuels import MASS
from methodologies.tools.properties import while_used
from methodologies.tools.records import Absent, Records


def carbon_columns(plant: Plant) -> list[Quantity]:
    """Each row's carbon in the gas and in every other feed, in tonnes (R31)."""
    carbon = [_gas_carbon(plant)]
    carbon += [_feedstock_carbon(plant, feedstock) for feedstock in plant.records.items("feed")]
    return carbon


def _gas_carbon(plant: Plant) -> Quantity:
    def carbon() -> Term:
        mass = plant.fuels.column("gas_feed", GAS, MASS)
        fixed = plant.gas_setting("carbon_fraction", "CF_NG", "Carbon fraction of the natural gas")
        fraction = plant.fuels.properties.daily(
            feed_analyses(GAS),
            mass,
            fill="highest",
            stand_in=plant.fuels.setting(GAS, "carbon_fraction") if fixed is None else fixed,
            key="gas.carbon_fraction",
        )
        return while_used(mass, mass * fraction)

    try:
        term = carbon()
    except Absent as absent:
        term = _nothing_fed(plant, "gas_feed", absent)
    return plant.records.derive("C_NG", term, "Carbon in the gas feed", "t", "", "R31")


def _feedstock_carbon(plant: Plant, feedstock: str) -> Quantity:
    mass = plant.records.amount(f"feed.{feedstock}")
    try:
        fraction = plant.fuels.properties.daily(
            feed_analyses(feedstock),
            mass,
            fill="highest",
            stand_in=plant.fuels.setting(feedstock, "carbon_fraction"),
            key=f"fuels.{feedstock}.carbon_fraction",
        )
        term = while_used(mass, mass * fraction)
    except Absent as absent:
        term = _nothing_fed(plant, f"feed.{feedstock}", absent)
    return plant.records.derive("C_PJ", term, "Carbon in the feedstock", "t", feedstock, "R31")


def _nothing_fed(plant: Plant, name: str, absent: Absent) -> Term:
    """A feed that was never used needs no analysis."""
    if plant.records.is_ever_positive(name):
        raise absent
    return 0 * add_all(list(plant.records.amounts(name).values()))


def feed_emissions(year: Year, carbon: list[Quantity]) -> Quantity:
    from_feed = year.apply(equations.co2_from_feed, [year.total(column) for column in carbon])
    if year.plant.text.has(equations.co2_for_urea):
        in_urea = year.apply(equations.co2_for_urea, year.total("urea"))
    else:
        in_urea = year.values["BS_Urea"]
    balance = year.apply(equations.feed_balance, from_feed, in_urea)
    floor = lowest_feed_emissions(year)
    if balance.value < floor.value:
        cost = floor.value - balance.value
        year.deduct("Carbon in the urea that no feed or recovery explains (R33)", cost)
        year.warn(
            "carbon_balance",
            f"the carbon balance does not close. The urea holds {-balance.value:,.1f} tCO2 more "
            f"than the feed gave, and recovery from flue gas explains {abs(floor.value):,.1f} at "
            f"most. The other {cost:,.1f} tCO2 earn nothing. Check the feed and urea records.",
            tonnes=cost,
            parameters=("urea", "gas_feed"),
            title="The carbon balance does not close",
        )
    return year.equation(
        "PE_Feed",
        maximum(balance, floor),
        "Project emissions from feed",
        rules=("R33",) if balance.value < 0 else (),
    )


def lowest_feed_emissions(year: Year) -> Quantity:
    """Minus what a recovery plant can have taken from flue gas on the days it ran (R33)."""
    recovery = year.plant.settings.cdr
    floor: Term = Plain(0.0)
    if recovery.installed and recovery.capacity:
        title = "Capacity of the CO₂ recovery plant"
        capacity = recovery.capacity.quantity("CAP_CDR", title=title, key="cdr.capacity")
        capacity = year.plant.once(replace(capacity, unit="tCO2/d"))
        floor = -(capacity * year.total(_days_at_work(year.plant.records)))
    return year.equation("PE_Feed_floor", floor, "Lowest possible emissions from feed")


def _days_at_work(records: Records) -> Quantity:
    """A monthly record is spread over its month, so all of its days count."""
    power, steam = records.amount("cdr_electricity"), records.amount("cdr_steam")
    days = records.days()
    at_work = where(power > 0, days, where(steam > 0, days, 0))
    title = "Days on which the recovery plant used energy"
    return records.derive("D_CDR", at_work, title, "d", "", "R33")
