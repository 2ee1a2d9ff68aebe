"""The CDM tool for project or leakage CO2 emissions from fossil fuel combustion (R34).

Its equations have no number here, since the trace gives the methodology's own.
"""

from collections.abc import Callable
from functools import partial

from methodologies.core.errors import problem
from methodologies.core.expression import Quantity, Term, add_all, equation, with_unit
from methodologies.core.phrases import column, either, say, when
from methodologies.core.vintages import Span
from methodologies.tools.fuels import MASS, Fuels
from methodologies.tools.properties import while_used
from methodologies.tools.records import Absent, if_used, scope_of

CO2 = with_unit(44, "tCO2")  # for each 12 t of carbon


def co2_of(carbon: Term) -> Term:
    return carbon * CO2 / with_unit(12, "t")


def by_carbon(fuels: Fuels, name: str, fuel: str, vintage: Span, fraction: Quantity) -> Term:
    """Option A: Σ mass × carbon fraction × 44/12, in tCO2."""
    records, mass = fuels.records, fuels.column(name, fuel, MASS)
    if fraction.table is None:
        return co2_of(records.total(mass, vintage) * fraction)
    term = while_used(mass, mass * fraction)
    carbon = records.derive("C_FC", term, "Carbon in the fuel", "t", fuel, "R31")
    return co2_of(records.total(carbon, vintage))


def by_energy(fuels: Fuels, name: str, fuel: str, vintage: Span) -> Term:
    """Option B: quantity × NCV × CO2 factor, in tCO2."""
    return fuels.energy(name, fuel, vintage) * fuels.factor(fuel, "upper")


def over_fuels(
    fuels: Fuels, parameter: str, vintage: Span, term_of: Callable[[str, str], Term]
) -> Term:
    """Σ over the fuels that have a ``parameter.fuel`` column. An unused one needs no properties."""
    items = fuels.records.items(parameter)
    if not items:
        message = say(
            "No {} column has records for {}. {} for each fuel{}, with 0 if none was burnt.",
            column(parameter, f"{parameter}.<fuel>"),
            when(vintage.start, vintage.end),
            fuels.records.cure(parameter),
            either(f", such as {parameter}.natural_gas", " that is burnt there"),
        )
        raise Absent(problem("records_missing", message, "Records are missing"))
    terms = []
    for fuel in items:
        name = f"{parameter}.{fuel}"
        use = fuels.consumed(name, vintage)
        term = if_used(use, partial(term_of, name, fuel))
        terms.append(0 * use if term is None else term)
    return add_all(terms)


def energy_emissions(fuels: Fuels, parameter: str, vintage: Span) -> Term:
    """Σ quantity × NCV × CO2 factor over the fuels of a boiler or a power plant, in tCO2."""
    return over_fuels(fuels, parameter, vintage, partial(by_energy, fuels, vintage=vintage))


def project_emissions(fuels: Fuels, parameter: str, vintage: Span) -> Term:
    """PE_FC: option A for a fuel with a carbon fraction, option B for the others."""

    def of_fuel(name: str, fuel: str) -> Quantity:
        if (analyses := fuels.analyses(fuel)) is None:
            option, term = "B", by_energy(fuels, name, fuel, vintage)
        else:
            fraction = fuels.properties.daily(
                analyses,
                fuels.column(name, fuel, MASS),
                fill="highest",
                stand_in=fuels.setting(fuel, "carbon_fraction"),
                key=f"fuels.{fuel}.carbon_fraction",
            )
            option, term = "A", by_carbon(fuels, name, fuel, vintage, fraction)
        return equation(
            "PE_FC",
            term,
            title=f"CO₂ from burning the fuel (fossil-fuel tool, option {option})",
            unit="tCO2",
            scope=scope_of(fuel, vintage.label),
            rules=("R34",),
        )

    return over_fuels(fuels, parameter, vintage, of_fuel)
