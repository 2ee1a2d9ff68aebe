import pytest

from methodologies.core.errors import Refusal
from methodologies.core.units import _DEFINITIONS, conversion, is_unit

SM3 = 273.15 / 288.15
SPELLINGS = {
    ("t", 1): ["MT", "mt", "Tonnes", "TON", "metric tons", "t HNO3", "T."],
    ("t", 1e-3): ["kg", "KG", "Kgs"],
    ("t", 0.90718474): ["short tons", "Short Ton", "sh tn", "US tons", "tons (short)"],
    ("t", 1.0160469088): ["long tons"],
    ("t/h", 0.90718474): ["short tons/h", "STPH", "short tons per hour"],
    ("kg", 1e3): ["т", "Тонн", "吨", "噸", "톤", "トン"],
    ("g", 1e3): ["кг", "千克", "公斤"],
    ("Nm3/d", 24): ["нм³/ч"],
    ("kg/d", 1e3): ["т/сут"],
    ("кПа", 100): ["бар"],
    ("Pa", 1e6): ["МПа"],
    ("ppbv", 1e3): ["ppmvd", "µmol/mol", "umol/mol"],
    ("ppmv", 1e-3): ["ppb", "PPBV", "ppb (v)", "nmol/mol"],
    ("ppmv", 1e4): ["vol%", "Vol.-%", "% vol", "% v/v", "% by volume", "mol %"],
    ("mg/Nm3", 1e-3): ["µg/Nm3", "ug/Nm3"],
    ("t/h", 1): ["TPH", "MT/hr", "t per hour", "t h-1", "tHNO3/h"],
    ("t/h", 1 / 24): ["MTPD", "t/day"],
    ("Nm3", 1): ["Nm³", "NM3", "nm^3", "m3N", "m³(n)", "N m3"],
    ("Nm3", SM3): ["Sm³", "SCM", "scm"],
    ("Nm3", 1e3): ["kNm3", "1000 Nm3", "'000 Nm3"],
    ("Nm3", 1e6 * SM3): ["MMSCM"],
    ("Nm3/h", SM3): ["SCMH", "Sm3 / Hr"],
    ("mg/Nm3", 44.013 / 22.414): ["ppmv", "PPM", "ppm (v)", "ppm vol", "ppmv N2O"],
    ("mg/Nm3", 1): ["MG/NM3", "mg N2O/Nm3", "mg/m3N"],
    ("GJ/t", 4.1868e-3): ["kcal/kg", "KCal/Kg"],
    ("GJ/t", 1): ["MJ/kg", "gj/t", "TJ/Gg"],
    ("GJ", 1.05505585262): ["MMBtu", "MMBTU"],
    ("MWh", 1e-3): ["kWh", "KWH"],
    ("MWh", 1): ["mwh", "MWH"],
    ("degC", 1): ["°C", "ºC", "℃", "deg C", "Deg. C", "DEGC", "oC", "° C", "degrees Celsius"],
    ("degC", -272.15): ["K", "°K", "kelvin"],
    ("degC", -31 / 1.8): ["°F", "degF"],
    ("kPa", 100): ["bar", "BARA", "bar(a)", "bar abs"],
    ("kPa", 201.325): ["barg", "bar (g)", "Bar-G", "bar gauge", "barü"],
    ("kPa", 199.3915): ["kg/cm2(g)", "Kg/cm²g", "kgf/cm2 (G)", "atg"],
    ("kPa", 98.0665): ["kg/cm2(a)", "ata"],
    ("kPa", 1000): ["MPa", "Mpa", "MPA"],
    ("kPa", 108.219757293168): ["psig", "psi(g)"],
    ("um", 1): ["µm", "μm", "microns"],
    ("1", 0.01): ["%", "wt%", "wt. %", "% w/w", "% (wt)", "mass %", "percent"],
    ("1", 1): ["", "-", "fraction"],
}


@pytest.mark.parametrize(
    ("spelling", "unit", "value"),
    [(spelling, *meaning) for meaning, spellings in SPELLINGS.items() for spelling in spellings],
)
def test_one_of_each_spelling_is_what_a_plant_means_by_it(spelling, unit, value):
    change = conversion(spelling, unit)
    assert change.scale + change.offset == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize(
    "spelling",
    ["Mt", "Mg", "mPa", "mWh", "MSCM", "MNm3", "ms", "Ts", "ppmw", "ppt", "st",
     "kg N2O-N", "t/h/h", "2*t", "t**2", "10 t", "psi", "ML"],
)  # fmt: skip
def test_a_spelling_that_could_mean_something_else_is_refused(spelling):
    assert not is_unit(spelling)
    with pytest.raises(Refusal):
        conversion(spelling, "t", "Nm3", "kPa", "MWh", "mm", "1", "t/Nm3", "Nm3/h")


@pytest.mark.parametrize(
    ("spelling", "own", "value"),
    [("m3", "L", 1000), ("kg/m³", "g/cm3", 0.001), ("M3/H", "kL/d", 24)],
)
def test_actual_volumes_are_only_for_a_plants_own_meters(spelling, own, value):
    assert conversion(spelling, own).scale == pytest.approx(value)
    with pytest.raises(Refusal):
        conversion(spelling, "t", "Nm3", "1", "t/Nm3", "Nm3/h")


@pytest.mark.parametrize("spelling", ["mol %", "vol %"])
def test_a_share_of_a_gas_is_no_mass_fraction(spelling):
    assert conversion(spelling, "%").scale == 1
    with pytest.raises(Refusal):
        conversion(spelling, "1")


def test_no_two_units_differ_only_in_case():
    lines = [line.split(" = ") for line in _DEFINITIONS.strip().splitlines()]
    names = [name.casefold() for first, _, *aliases in lines for name in (first, *aliases)]
    assert len(names) == len(set(names))


def test_a_unit_with_its_own_zero_is_converted_exactly_and_makes_no_ratio():
    change = conversion("degC", "degF")
    assert (change.scale, change.offset) == (1.8, 32)
    with pytest.raises(Refusal, match="cannot be converted"):
        conversion("degC/h", "K/h")


def test_the_first_target_of_the_same_dimension_is_taken():
    assert conversion("kg/h", "t", "t/h").unit == "t/h"


def test_a_bare_cubic_metre_asks_for_its_conditions():
    with pytest.raises(Refusal, match=r"Nm3 .* or Sm3"):
        conversion("m3/h", "Nm3/h")


def test_a_gauge_pressure_or_a_temperature_makes_no_rate():
    for spelling in ("degC/h", "barg/h"):
        with pytest.raises(Refusal):
            conversion(spelling, "degC", "kPa", "t/h")
