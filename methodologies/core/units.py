"""Units as plant sheets write them.

Only the units that are defined here are known, with the sizes that a plant means by ``MT``, ``ton``
and ``kcal``. Any other is refused, never guessed.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TypeVar

import numpy as np

from methodologies.core.errors import Refusal
from methodologies.core.unit_sizes import Size, sizes_of

_Value = TypeVar("_Value", float, np.ndarray)

_DEFINITIONS = """
t = [mass] = MT = MTs = ton = tons = tonne = tonnes = Te = TM = tonelada = toneladas \
= т = тонн = 吨 = 噸 = 톤 = トン
kg = 1e-3 t = kgs = кг = 千克 = 公斤
g = 1e-6 t
mg = 1e-9 t
ug = 1e-12 t = μg
kt = 1e3 t = Gg
lb = 0.45359237 kg = lbs
short_ton = 2000 lb
long_ton = 2240 lb
Nm3 = [gas] = NCM = нм3
Sm3 = 273.15 / 288.15 Nm3 = SCM
kNm3 = 1e3 Nm3
kSm3 = 1e3 Sm3 = kSCM
MMSCM = 1e6 Sm3 = MMSm3
m3 = [volume] = Am3
L = 1e-3 m3 = ltr = litre = litres = liter = liters = dm3
kL = m3 = kilolitre = kilolitres = kiloliter = kiloliters
cm3 = 1e-6 m3 = mL
ppmv = 44.013 / 22.414 mg / Nm3 = ppm = vppm = vpm = ppmvd
ppbv = 1e-3 ppmv = ppb = vppb
h = [time] = hr = hrs = hour = hours = ч
min = h / 60 = minute = minutes
s = h / 3600 = sec
d = 24 h = day = days = сут
tph = t / h = MTPH
tpd = t / d = MTPD
STPH = short_ton / h
STPD = short_ton / d
SCMH = Sm3 / h
SCMD = Sm3 / d
MMSCMD = MMSCM / d
mm = [length]
um = 1e-3 mm = μm = micron = microns
cm = 10 mm
m = 1e3 mm
GJ = [energy]
TJ = 1e3 GJ
PJ = 1e6 GJ
MJ = 1e-3 GJ
kJ = 1e-6 GJ
kcal = 4.1868 kJ
Mcal = 1e3 kcal
Gcal = 1e6 kcal = MMkcal
MMBtu = 1.05505585262 GJ
Btu = 1e-6 MMBtu
MWh = 3.6 GJ
kWh = 1e-3 MWh
MW = MWh / h
kW = kWh / h
GWh = 1e3 MWh
K = [temperature] = kelvin
degC = K; offset: 273.15 = C = celsius
degF = 5 / 9 K; offset: 2298.35 / 9 = F = fahrenheit
kPa = [pressure] = кПа
Pa = 1e-3 kPa
hPa = 0.1 kPa
MPa = 1e3 kPa = МПа
bar = 100 kPa = бар
mbar = 0.1 kPa
atm = 101.325 kPa
ata = 98.0665 kPa
psia = 6.894757293168 kPa
barg = 100 kPa; offset: 101.325
mbarg = 0.1 kPa; offset: 101.325
kPag = kPa; offset: 101.325
MPag = 1000 kPa; offset: 101.325
atg = 98.0665 kPa; offset: 101.325
psig = 6.894757293168 kPa; offset: 101.325
mol = [substance]
kmol = 1e3 mol
tCO2 = [carbon_dioxide] = tCO2e
kgCO2 = 1e-3 tCO2 = kgCO2e
gCO2 = 1e-6 tCO2 = gCO2e
tCH4 = [methane]
kgCH4 = 1e-3 tCH4
percent = 0.01 = pct
"""

# Case is ignored, except in these: a mega- or milli- prefix would make them something else.
_NOT_BY_CASE = {"Mt", "mT", "Mg", "Mm", "M", "G", "S", "mJ", "mPa", "mPag", "mWh", "Mbar", "Mbarg"}
_NOT_BY_CASE |= {"ML", "Ml", "mW", "мПа"}

# A share of a gas, for a meter in % or a concentration. It is no mass fraction.
_BY_VOLUME = r"(mole?|vol(ume)?|v/v)\.?"
_GAS_PERCENT = rf"^({_BY_VOLUME} ?-?%|% ?\(?(by )?{_BY_VOLUME}\)?)$"
_CONCENTRATIONS = ("ppmv", "ppbv", "mg/Nm3", "t/Nm3")
_PPM_IN_A_PERCENT = 1e4
_RESPELLINGS = (
    (r"\^([23])", r"\1"),
    (r"(?<=[a-z])\.(?=$|/)", ""),
    (r" per ", "/"),
    (r"[ ·.](h|d|kg|t|[NS]m3)[-−]1$", r"/\1"),
    (r" ?/ ?", "/"),
    (r"^(1|-|fraction|ratio|mass fraction|dimensionless)?$", "dimensionless"),
    (r"^((wt|mass|w/w)\.? ?-?)?%( ?\(?(by )?(wt\.?|w/w|m/m|mass|weight)\)?)?$", "percent"),
    (_GAS_PERCENT, "percent"),
    (r"^(°|o|deg(?:rees?|\.)?[ _]?) ?(C|F|celsius|fahrenheit)$", r"\2"),
    (r"^(°|deg\.? ?)K$", "K"),
    (r"^(pp[mb]) ?\(?(v|vol|v/v)\)?$", r"\1v"),
    (r"^[μu]mol/mol$", "ppmv"),
    (r"^nmol/mol$", "ppbv"),
    (r"^kgf?/cm2[ _-]?\(?g(auge)?\)?$", "atg"),
    (r"^kgf?/cm2[ _-]?(\(?a(bs)?\)?)?$", "ata"),
    (r"^(m?bar|kPa|MPa|psi)[ _-]?\(?(g|gauge|ü)\)?$", r"\1g"),
    (r"^(m?bar|kPa|MPa)[ _-]?\(?a(bs)?\)?$", r"\1"),
    (r"^psi[ _-]?\(?a(bs)?\)?$", "psia"),
    (r"\bm3 ?(?:\(n\)|n\b)", "Nm3"),
    (r"\b([NS]) m3", r"\1m3"),
    (r"^(?:1000|'000) ?(Nm3|Sm3|SCM)\b", r"k\1"),
    (r"^metric (ton(ne)?s?)\b", "t"),
    (r"^(short|sh\.?|US)[ _-]?(tons?|tn)\b|^tons? \((short|US)\)", "short_ton"),
    (r"^long[ _-]?tons?\b|^tons? \(long\)", "long_ton"),
    (r"\b(t|kg|g) (CO2e?|CH4)\b", r"\1\2"),
    (r" ?(N2O|HNO3)\b", ""),
)


@dataclass(frozen=True)
class Conversion:
    """``value in unit = given value × scale + offset``."""

    unit: str
    scale: float
    offset: float

    def back(self, value: _Value) -> _Value:
        """In the unit that was given."""
        return (value - self.offset) / self.scale


@cache
def _sizes() -> dict[str, Size]:
    return sizes_of(_DEFINITIONS)


@cache
def _names() -> dict[str, str]:
    """Every name and alias, case-folded, with the unit that it stands for."""
    names = {"dimensionless": "dimensionless"}
    for line in _DEFINITIONS.strip().splitlines():
        name, _, *aliases = line.split(" = ")
        names |= {alias.casefold(): name for alias in (name, *aliases)}
    return names


def _respelt(spelling: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", spelling).split())
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return text


def _lookup(text: str) -> str | None:
    """A defined unit, or one over another, by their own names."""
    parts = text.split("/")
    if len(parts) > 2 or any(p in _NOT_BY_CASE or p.casefold() not in _names() for p in parts):
        return None
    return "/".join(_names()[part.casefold()] for part in parts)


def is_unit(spelling: str) -> bool:
    return _lookup(_respelt(spelling)) is not None


def has_own_zero(spelling: str) -> bool:
    """As degC and gauge pressures have."""
    return is_unit(spelling) and in_base_units(spelling) is None


def standard(spelling: str, *, compound: bool = False) -> str:
    """The engine's own spelling. ``compound`` also admits a product, such as kJ/(kg·K)."""
    if compound and not is_unit(spelling):
        parts = [re.findall(r"[^\s·*/()]+", side) for side in spelling.split("/", 1)]
        if all(parts) and all(in_base_units(part) for side in parts for part in side):
            above, *below = ("·".join(map(standard, side)) for side in parts)
            return "/".join((above, *(f"({side})" for side in below)))
    _parse(spelling)
    known = _lookup(_respelt(spelling)) or ""
    if "/" in known and any(map(has_own_zero, known.split("/"))):
        raise Refusal(f'"{spelling}" needs kelvin or an absolute pressure.')
    return known.replace("percent", "%").replace("dimensionless", "1")


@lru_cache(maxsize=1024)
def in_base_units(spelling: str) -> tuple[float, dict[str, float]] | None:
    """A unit's size and dimensions. None if it is unknown, or has a zero of its own like degC."""
    if (known := _lookup(_respelt(spelling))) is None:
        return None
    size = _size(known)
    if size is None or size.zero:
        return None
    return float(size.factor), {name: float(power) for name, power in size.dimensions.items()}


def _size(known: str) -> Size | None:
    """None for a ratio such as degC/h, in which a unit's own zero has no meaning."""
    above, _, below = known.partition("/")
    if below in ("", "dimensionless"):
        return _sizes()[above]
    top, bottom = _sizes()[above], _sizes()[below]
    return None if above != below and (top.zero or bottom.zero) else top.times(bottom, -1)


def _parse(spelling: str) -> str:
    text = _respelt(spelling)
    if text.casefold() == "psi":
        raise Refusal(f'"{spelling}" may be gauge or absolute. Write psig or psia.')
    known = _lookup(text)
    if known is None:
        raise Refusal(f'"{spelling}" is not a unit that is known here.')
    return known


def as_normal(spelling: str) -> str:
    """With Nm3 in place of a bare m3, which a plant may have meant by it."""
    return re.sub(r"(^|/)m3\b", r"\1Nm3", _respelt(spelling), flags=re.IGNORECASE)


@lru_cache(maxsize=1024)
def conversion(spelling: str, *targets: str) -> Conversion:
    """How to turn a value in ``spelling`` into the first of ``targets`` that measures the same."""
    given = _parse(spelling)
    is_of_gas = re.fullmatch(_GAS_PERCENT, " ".join(spelling.split()), flags=re.IGNORECASE)
    if is_of_gas and "%" not in targets and (own := [t for t in targets if t in _CONCENTRATIONS]):
        return Conversion(own[0], conversion("ppmv", own[0]).scale * _PPM_IN_A_PERCENT, 0.0)
    for target in (target for target in targets if target == "%" or not is_of_gas):
        if (known := _parse(target)) == given:
            return Conversion(target, 1.0, 0.0)
        ours, theirs = _size(given), _size(known)
        if ours and theirs and ours.dimensions == theirs.dimensions:
            exact = (ours.factor / theirs.factor, (ours.zero - theirs.zero) / theirs.factor)
            return Conversion(target, *(float(f"{float(number):.15g}") for number in exact))
    if as_normal(spelling) != _respelt(spelling) and any("Nm3" in target for target in targets):
        raise Refusal(
            f'"{spelling}" does not say at which conditions the gas volume is meant. '
            "Write Nm3 (0 °C) or Sm3 (15 °C)."
        )
    wanted = " or ".join("a plain number" if target == "1" else target for target in targets)
    if not spelling.strip():
        raise Refusal(f"A unit is needed, such as {wanted}.")
    raise Refusal(f'"{spelling}" cannot be converted to {wanted}.')
