"""The units that are guessed for headings that give none."""

import pytest

from methodologies import catalogue
from readers.preview import preview
from tests.readers.plant import hourly, source

UREA = catalogue.find("AM0050", "02.1").parameters
NITRIC = catalogue.find("AM0051", "02").parameters
USUAL = {
    "gas_feed": "Nm3",
    "gas_density": "kg/Nm3",
    "furnace_fuel.natural_gas": "Nm3",
    "furnace_fuel.naphtha": "t",
    "furnace_fuel.offgas": "t",
    "ncv.natural_gas": "MJ/Nm3",
    "ncv.naphtha": "GJ/t",
    "ncv.offgas": "GJ/t",
    "ammonia_flow": "Nm3/h",
    "acid": "t",
    "n2o_primary": "ppmv",
    "n2o_secondary": "ppmv",
}


@pytest.mark.parametrize(
    ("headings", "row", "name", "unit"),
    [
        ("NG Feed (Sm³),NG density", "598909,0.735", "gas_density", "kg/Sm3"),
        ("NG Feed (SCM),NG density", "598909,0.735", "gas_density", "kg/Sm3"),
        ("NG Feed (Nm3),NG density", "598909,0.735", "gas_density", "kg/Nm3"),
        ("NG Feed (Nm3),NG NCV", "598909,8479", "ncv.natural_gas", "kcal/Nm3"),
        ("NG Feed (Sm3),NG Fuel (m3)", "598909,191929", "furnace_fuel.natural_gas", "Sm3"),
        ("NG Feed (Sm3),NG Fuel", "598909,191929", "furnace_fuel.natural_gas", "Sm3"),
        ("NG Feed (Sm3),Naphtha NCV", "598909,10525", "ncv.naphtha", "kcal/kg"),
        ("NG Feed (Sm3),Naphtha Fuel", "598909,18", "furnace_fuel.naphtha", "t"),
        ("Offgas Fuel (Sm3),Offgas NCV", "5989,21", "ncv.offgas", "MJ/Sm3"),
        ("NG Feed (Nm3),NG Fuel (Sm3),NG NCV", "5989,1919,8479", "ncv.natural_gas", "kcal/Sm3"),
        ("N2O inlet (mg/Nm3),N2O outlet", "2000,210", "n2o_secondary", "mg/Nm3"),
        ("NH3 flow (kg/h),HNO3", "10000,38", "acid", "t"),
        # Nothing supports one of these.
        ("NG Feed (Nm3),NG Fuel (Sm3),NG density", "5989,1919,0.735", "gas_density", ""),
        ("NG Fuel (t),NG NCV", "140,8479", "ncv.natural_gas", ""),
        ("NG Feed (Sm3),NG density", "598909,17", "gas_density", ""),
        ("NG Feed (Sm3),NG density", "598909,", "gas_density", ""),
        ("NH3 flow (Nm3/h),HNO3 (quintals)", "14000,380", "acid", ""),
    ],
)
def test_a_guessed_unit_follows_the_files_other_units(headings, row, name, unit):
    seen = preview(source(hourly([row] * 3, f"time,{headings}")), (*UREA, *NITRIC), USUAL)
    last = seen.columns[-1]
    assert (last.name, last.unit, last.certain) == (name, unit, False)
