"""A gas's carbon fraction and density, from its composition in mole %."""

from collections.abc import Mapping
from dataclasses import dataclass

from methodologies.meters.slots import BY_MOLE, Constant, Slot, Terms

_ATOMIC_WEIGHTS = {"C": 12.011, "H": 1.008, "N": 14.007, "O": 15.999, "S": 32.06, "He": 4.0026}
_IUPAC = "From IUPAC's abridged standard atomic weights."


@dataclass(frozen=True)
class Component:
    key: str
    title: str
    atoms: Mapping[str, int]
    cue: str

    @property
    def molar_mass(self) -> str:
        """Its constant's name."""
        return "M_" + "".join(f"{atom}{n if n > 1 else ''}" for atom, n in self.atoms.items())


COMPONENTS = (
    Component("methane", "Methane", {"C": 1, "H": 4}, r"methane|\b(ch4|c1)\b"),
    Component("ethane", "Ethane", {"C": 2, "H": 6}, r"(?<!m)ethane|\bc2(h6)?\b"),
    Component("propane", "Propane", {"C": 3, "H": 8}, r"propane|\bc3(h8)?\b"),
    Component("butane", "Butanes", {"C": 4, "H": 10}, r"butane|\b[in]?c4(h10)?\b"),
    Component("pentane", "Pentanes", {"C": 5, "H": 12}, r"pentane|\b[in]?c5(h12)?\b"),
    Component("hexane", "Hexanes and heavier", {"C": 6, "H": 14}, r"hexane|\bc6(h14)?\b"),
    Component("carbon_dioxide", "Carbon dioxide", {"C": 1, "O": 2}, r"dioxide|\bco2\b"),
    Component("nitrogen", "Nitrogen", {"N": 2}, r"nitrogen|\bn2\b"),
    Component("hydrogen", "Hydrogen", {"H": 2}, r"hydrogen(?!.sul)|\bh2\b"),
    Component("carbon_monoxide", "Carbon monoxide", {"C": 1, "O": 1}, r"monoxide|\bco\b"),
    Component("oxygen", "Oxygen", {"O": 2}, r"oxygen|\bo2\b"),
    Component("hydrogen_sulphide", "Hydrogen sulphide", {"H": 2, "S": 1}, r"sul(ph|f)ide|\bh2s\b"),
    Component("helium", "Helium", {"He": 1}, r"helium|\bhe\b"),
)
SLOTS = tuple(
    Slot(
        part.key,
        part.title,
        ("%",),
        several=part.atoms.get("C", 0) >= 4,  # isomers are reported apart
        fewest=int(part.key == "methane"),
        sampled=True,
        basis=BY_MOLE,
        cue=part.cue,
    )
    for part in COMPONENTS
)


def molar_mass(atoms: Mapping[str, int]) -> Constant:
    mass = sum(_ATOMIC_WEIGHTS[atom] * count for atom, count in atoms.items())
    return Constant(f"{mass:.6g} kg/kmol", _IUPAC)


CONSTANTS = {
    "M_C": molar_mass({"C": 1}),
    **{part.molar_mass: molar_mass(part.atoms) for part in COMPONENTS},
    "molar_volume": Constant("22.414 Nm3/kmol", "An ideal gas at 0 °C and 101.325 kPa."),
    "sum_tolerance": Constant(
        "0.15 %",
        "The portal's allowance for rounding. A composition further from 100 % is missing.",
    ),
}


def _given(terms: Terms) -> list[tuple[Component, str]]:
    return [(part, terms[part.key]) for part in COMPONENTS if part.key in terms]


def _mass(terms: Terms) -> str:
    return " + ".join(f"{share} * {terms[part.molar_mass]}" for part, share in _given(terms))


def _whole(terms: Terms) -> str:
    return " + ".join(share for _, share in _given(terms))


def _if_whole(terms: Terms) -> str:
    """Adds 0, or 0 / 0 where the shares do not make 100 %, which leaves the value missing.

    No guess at the rest is safe: a denser gas has more carbon by volume, but less energy by mass.
    """
    whole = _whole(terms)
    return f"0 / max(0, {terms['sum_tolerance']} - max({whole} - 1, 1 - ({whole})))"


def carbon_fraction(terms: Terms) -> str:
    atoms = ((part.atoms.get("C", 0), share) for part, share in _given(terms))
    carbon = " + ".join(share if n == 1 else f"{n} * {share}" for n, share in atoms if n)
    return f"{terms['M_C']} * ({carbon}) / ({_mass(terms)}) + {_if_whole(terms)}"


def density(terms: Terms) -> str:
    real = f" / {terms['compressibility']}" if "compressibility" in terms else ""
    ideal = f"({_mass(terms)}) / ({_whole(terms)}) / {terms['molar_volume']}"
    return f"{ideal}{real} + {_if_whole(terms)}"
