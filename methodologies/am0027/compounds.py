"""A compound's fixed values, and the CO₂ that a tonne of it holds (R53)."""

import math
from dataclasses import dataclass

from methodologies.am0027.formula import parse
from methodologies.am0027.settings import Compound
from methodologies.core.expression import Quantity, constant, equation, with_unit
from methodologies.core.fields import Amount
from methodologies.core.notes import Notes
from methodologies.core.phrases import say, setting

_MASS_TOLERANCE = 0.005  # admits a molar mass that was rounded to a whole number


@dataclass(frozen=True, eq=False)
class Product:
    name: str
    atoms: Quantity
    molar_mass: Quantity
    factor: Quantity
    releasing_share: Quantity
    historic_maximum: Quantity

    @property
    def column(self) -> str:
        return f"production.{self.name}"


def product(name: str, compound: Compound, notes: Notes) -> Product:
    def given(amount: Amount, symbol: str, title: str, key: str) -> Quantity:
        return amount.quantity(symbol, title=title, key=f"compounds.{name}.{key}", scope=name)

    def of_formula(symbol: str, title: str, key: str, unit: str) -> Quantity:
        value = getattr(parse(compound.formula or ""), key)
        source = f"The formula {compound.formula} (compounds.{name}.formula)"
        return constant(symbol, value, title=title, unit=unit, source=source, scope=name)

    n = ("N", "Carbon atoms that dissociate", "carbon_atoms")
    m = ("M", "Molar mass", "molar_mass")
    count, mass = compound.carbon_atoms, compound.molar_mass
    atoms = given(Amount(float(count), "1"), *n) if count else of_formula(*n, "")
    molar_mass = given(mass, *m) if mass else of_formula(*m, "g/mol")
    if mass and compound.formula:
        expected = parse(compound.formula).molar_mass
        if not math.isclose(mass.value, expected, rel_tol=_MASS_TOLERANCE):
            notes.warn(
                "molar_mass",
                say(
                    "{} is {:g} g/mol and is used, but {} weighs {:.3f} g/mol. Check both.",
                    *(setting(f"compounds.{name}.molar_mass"), mass.value),
                    *(compound.formula, expected),
                ),
                title="A molar mass does not fit its formula",
            )
    return Product(
        name,
        atoms,
        molar_mass,
        emission_factor(name, atoms, molar_mass),
        given(compound.releasing_share, "s", "Share that releases its CO₂", "releasing_share"),
        given(compound.historic_maximum, "m_max", "Historic maximum per year", "historic_maximum"),
    )


def emission_factor(name: str, atoms: Quantity, molar_mass: Quantity) -> Quantity:
    """EF_CA = 44 (N/M), in tCO2 per tonne. The text gives it no number."""
    return equation(
        "EF_CA",
        with_unit(44, "gCO2/mol") * (atoms / molar_mass),
        title="CO₂ in a tonne of the compound",
        unit="tCO2/t",
        scope=name,
        rules=("R53",),
    )
