"""Leakage, and the defaults of Table 2 (R38).

``name`` is the column of gas that a term is worked out for.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from methodologies.am0050 import equations
from methodologies.am0050.plant import Year
from methodologies.am0050.settings import GAS, DefaultMethane
from methodologies.core.expression import Plain, Quantity, Term, constant
from methodologies.core.gwp import potential
from methodologies.core.phrases import column, either, say, setting
from methodologies.core.versioned import Equation
from methodologies.tools.fuels import VOLUME
from methodologies.tools.records import Absent, if_used

# The upper ends of Table 2's ranges as printed, in Gg per million m3, which is kg/Sm3.
_TABLE_2 = {
    "developed": {
        "production": 2.3e-3,
        "sweet": 10.3e-3,
        "sour": 9.7e-5,
        "transmission": 4.8e-4,
        "storage": 2.5e-5,
        "distribution": 1.1e-3,
    },
    "developing": {
        "production": 2.4e-2,
        "sweet": 1.1e-3,
        "sour": 2.2e-4,
        "transmission": 1.1e-3,
        "storage": 5.8e-5,
        "distribution": 2.5e-3,
    },
}
# From production to distribution: the least sum of its lower ends, and the most of its upper ones.
TABLE_2_SPAN = (
    3.8e-4 + 9.7e-5 + 6.6e-5 + 2.5e-5 + 1.1e-3,
    2.4e-2 + 1.1e-3 + 1.1e-3 + 5.8e-5 + 2.5e-3,
)
_PLANTS = {"sweet": "sweet gas plants", "sour": "sour gas plants"}


def leakage(year: Year) -> Quantity:
    term = _upstream(year, "gas_feed")
    _price_furnace_gas(year)
    return year.named(equations.leakage, term)


def _upstream(year: Year, name: str) -> Term:
    use = year.plant.fuels.consumed(name, year.span)

    def part(equation: Equation[Any], of: Callable[[Year, str], Term]) -> Quantity:
        term = if_used(use, partial(of, year, name))
        return year.named(equation, 0 * use if term is None else term)

    counts_raw_gas = year.plant.text.has(equations.raw_gas_co2)
    return equations.leakage(
        part(equations.upstream_methane, methane),
        part(equations.raw_gas_co2, raw_gas_co2) if counts_raw_gas else None,
        part(equations.lng_supply, lng),
    )


def methane(year: Year, name: str) -> Term:
    plant, given = year.plant, year.plant.settings.gas.upstream_ch4
    energy = plant.fuels.energy(name, GAS, year.span)
    if isinstance(given, DefaultMethane):
        factor = default_methane_factor(year, name, given)
    else:
        title = "Upstream methane of the gas"
        factor = plant.once(
            given.quantity("EF_NG_upstream_CH4", title=title, key="gas.upstream_ch4")
        )
    gwp = potential("ch4", plant.settings, year.span.year)
    return equations.upstream_methane(energy, factor, gwp)


def default_methane_factor(year: Year, name: str, choice: DefaultMethane) -> Quantity:
    stages = [
        year.plant.once(
            constant(
                f"EF_CH4_{stage}",
                _TABLE_2[choice.default][stage],
                title=f"Methane from {_PLANTS.get(stage, stage)}",
                unit="kgCH4/Sm3",
                source=f"AM0050 Table 2, {choice.default} countries, upper value",
            )
        )
        for stage in ("production", choice.processing, "transmission", "storage", "distribution")
    ]
    return year.apply(equations.default_methane_factor, stages, _ncv_per_volume(year, name))


def _volume(year: Year, name: str) -> Quantity:
    return year.total(year.plant.fuels.column(name, GAS, VOLUME))


def _ncv_per_volume(year: Year, name: str) -> Quantity:
    fuels = year.plant.fuels
    (amount, ncv), *others = fuels.with_ncv(name, GAS, year.span)
    if amount.unit == VOLUME and not others:
        return ncv
    volume = _volume(year, name)
    if volume.value == 0:
        words = "{} is 0 for {}, so it has no calorific value per volume."
        raise Absent(say(words, column(name), year.dates))
    term = fuels.energy(name, GAS, year.span) / volume
    return year.equation("NCV_NG", term, "Net calorific value of the gas per volume", unit="TJ/Nm3")


def raw_gas_co2(year: Year, name: str) -> Term:
    plant = year.plant
    share = plant.gas_setting("raw_co2_fraction", "r_CO2", "CO₂ in the raw gas, by volume")
    if share is None:
        plant.notes.warn(
            "raw_co2_not_given",
            say(
                "{} is not given, so the raw gas is taken to hold 5 % CO₂ or less and eq. 23 adds "
                "nothing. The project needs evidence of that.",
                setting("gas.raw_co2_fraction"),
            ),
            title="The CO₂ in the raw gas is not given",
        )
        return Plain(0.0)
    volume = if_used(equations.raw_gas_counts(share), partial(_volume, year, name))
    if volume is None:
        return 0 * share
    density = constant(
        "rho_CO2",
        0.001978,
        title="Density of CO₂",
        unit="tCO2/Nm3",
        source="AM0050 03.0.0, default",
    )
    return equations.raw_gas_co2(volume, share, plant.once(density))


def lng(year: Year, name: str) -> Term:
    plant = year.plant
    if not plant.settings.gas.lng:
        if plant.settings.gas.lng_factor:
            plant.notes.warn(
                "lng_factor_unused",
                say(
                    "{} is given, but {} is {}, so no LNG leakage is counted.",
                    *(setting("gas.lng_factor"), setting("gas.lng"), either("false", "not ticked")),
                ),
                title="The LNG factor is not used",
            )
        return Plain(0.0)
    symbol, title = "EF_CO2_upstream_LNG", "Upstream CO₂ of LNG"
    factor = plant.gas_setting("lng_factor", symbol, title)
    if factor is None:
        factor = plant.once(
            constant(symbol, 6, title=title, unit="tCO2/TJ", source="AM0050, default for LNG")
        )
    return equations.lng_supply(plant.fuels.energy(name, GAS, year.span), factor)


def _price_furnace_gas(year: Year) -> None:
    if GAS not in year.plant.fuels.burnt("furnace_fuel", year.span):
        return
    try:
        tonnes = _upstream(Year(year.plant, year.span), f"furnace_fuel.{GAS}").value
        effect = f"would add {tonnes:,.1f} tCO2e"
    except Absent:
        tonnes, effect = None, "would add more, which takes the gas density to work out"
    year.warn(
        "furnace_gas_leakage",
        "leakage counts the gas used as feed, as the equations define it. The text also speaks "
        f"of gas that is burnt: the furnaces' gas {effect}.",
        tonnes=tonnes,
        parameters=(f"furnace_fuel.{GAS}",),
        title="Leakage leaves out the furnaces' gas",
    )
