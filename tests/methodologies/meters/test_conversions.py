"""Each expected number is worked out here by plain arithmetic, apart from the catalogue."""

import math

import pytest

from methodologies import catalogue
from methodologies.core.errors import Refusal
from methodologies.core.units import conversion
from methodologies.meters.conversions import CONVERSIONS, offered_for, taking
from methodologies.meters.editing import Declared, Fill, Named
from methodologies.meters.formula import FormulaError
from methodologies.meters.planning import Unsound
from methodologies.meters.slots import Constant
from methodologies.meters.trial import tried

ACID, UREA = Declared(catalogue.find("AM0051", "02")), Declared(catalogue.find("AM0050", "03.0.0"))
BY_KEY = {each.key: each for each in CONVERSIONS}
NAN = math.nan


def applied(declared, column, key, **slots):
    """A slot is a fixed value, or its meters as {name: unit}. One without a unit exists."""
    fills = {
        slot: Fill(fixed=Constant(given, "Data sheet"))
        if isinstance(given, str)
        else Fill([Named(name, {"unit": unit} if unit else None) for name, unit in given.items()])
        for slot, given in slots.items()
    }
    return declared.converted(column, BY_KEY[key], fills)


def value(declared, column, unit, hours=1.0, **readings):
    given = {name: (declared.meters[name]["unit"], [read]) for name, read in readings.items()}
    own, (result,) = tried(declared.metering(), column, given, [hours])
    return conversion(unit, own).back(result)


def faults(*args, **slots):
    with pytest.raises(Unsound) as caught:
        applied(*args, **slots)
    return {path: str(error) for path, error in caught.value.faults}


GAS = {"methane": 88, "ethane": 5, "propane": 2, "ib": 0.4, "nb": 0.6, "co2": 2.5, "n2": 1.5}
ANALYSIS = {
    **{name: {name: "mol %"} for name in ("methane", "ethane", "propane")},
    "butane": {"ib": "mol %", "nb": "mol %"},
    "carbon_dioxide": {"co2": "mol %"},
    "nitrogen": {"n2": "%"},
}
MOLAR_MASS = (88 * 16.043 + 5 * 30.07 + 2 * 44.097 + 58.124 + 2.5 * 44.009 + 1.5 * 28.014) / 100
CARBON = 12.011 * (88 + 2 * 5 + 3 * 2 + 4 * 1 + 2.5) / 100
PIPE = {"temperature": {"t": "degC"}, "pressure": {"p": "barg"}}
NORMAL = (350 + 101.325) / 101.325 * 273.15 / (273.15 + 150)

# A plant, a column, a conversion, its slots, readings for half an hour, and the result.
CASES = [
    (UREA, "gas_feed", "sum", {"meter": {"a": "Nm3", "b": "Sm3"}},
     {"a": 1000, "b": 2000}, (1000 + 2000 * 273.15 / 288.15, "Nm3")),
    (ACID, "acid", "sum", {"meter": {"a": "t/h", "b": "kg/h"}},
     {"a": 20, "b": 18000}, (19, "t")),
    (ACID, "acid", "strength", {"solution": {"a": "t"}, "strength": {"s": "wt %"}},
     {"a": 33, "s": 58}, (19.14, "t")),
    (ACID, "acid", "strength", {"solution": {"a": "t"}, "strength": {"s": "%"}},
     {"a": 0, "s": NAN}, (0, "t")),
    (ACID, "acid", "volume-strength",
     {"solution_volume": {"v": "m3/h"}, "density": {"d": "g/cm3"}, "strength": "60 %"},
     {"v": 48, "d": 1.367}, (24 * 1.367 * 0.6, "t")),
    (UREA, "feed.naphtha", "volume-to-mass", {"liquid_volume": {"v": "kL"}, "density": "700 kg/m3"},
     {"v": 65}, (45.5, "t")),
    (ACID, "ammonia_flow", "mass-to-normal",
     {"gas_mass": {"a": "kg/h", "b": "t/h"}, "normal_density": "0.7598 kg/Nm3"},
     {"a": 5600, "b": 5.2}, (10800 / 0.7598, "Nm3/h")),
    (ACID, "ammonia_flow", "mass-to-normal",
     {"gas_mass": {"a": "kg"}, "normal_density": {"d": "kg/Nm3"}},
     {"a": 5400, "d": 0.76}, (10800 / 0.76, "Nm3/h")),
    (ACID, "reactor_gas_flow", "actual-to-normal", {"gas_volume": {"v": "m3/h"}, **PIPE},
     {"v": 50000, "t": 150, "p": 3.5}, (50000 * NORMAL, "Nm3/h")),
    (ACID, "reactor_gas_flow", "actual-to-normal",
     {"gas_volume": {"v": "m3/h"}, **PIPE, "moisture": {"w": "%"}},
     {"v": 50000, "t": 150, "p": 3.5, "w": 16}, (50000 * NORMAL * 0.84, "Nm3/h")),
    (UREA, "gas_feed", "actual-to-normal",
     {"gas_volume": {"a": "m3", "b": "m3"}, "temperature": "302 degF", "pressure": "3.5 barg",
      "compressibility": "0.95"},
     {"a": 300, "b": 200}, (500 * NORMAL / 0.95, "Nm3")),
    (UREA, "gas_feed", "actual-to-normal", {"gas_volume": {"v": "m3"}, **PIPE},
     {"v": 0, "t": NAN, "p": NAN}, (0, "Nm3")),
    (ACID, "reactor_gas_flow", "dry-flow", {"wet_flow": {"v": "Nm3/h"}, "moisture": "16 %"},
     {"v": 100000}, (84000, "Nm3/h")),
    (ACID, "n2o_primary", "dry-concentration",
     {"wet_concentration": {"c": "ppmv"}, "moisture": {"w": "%"}},
     {"c": 840, "w": 16}, (1000, "ppmv")),
    (UREA, "gas_feed", "from-energy",
     {"energy": {"a": "MMBtu", "b": "MMBtu"}, "calorific_value": {"g": "kcal/Sm3"}},
     {"a": 15000, "b": 9000, "g": 9300}, (24000 * 1055055.85262 / 4.1868 / 9300, "Sm3")),
    (UREA, "gas_feed", "from-energy", {"energy": {"a": "GJ"}, "calorific_value": {"g": "GJ/t"}},
     {"a": 0, "g": NAN}, (0, "t")),
    (UREA, "ncv.natural_gas", "gross-to-net",
     {"gross_value": {"g": "MJ/Nm3"}, "net_share": "90.2 %"}, {"g": 41}, (36.982, "MJ/Nm3")),
    (ACID, "air_ammonia_ratio", "ratio",
     {"first_flow": {"a": "kNm3/h"}, "second_flow": {"b": "Nm3/h", "c": "Nm3/h"}},
     {"a": 126, "b": 7500, "c": 6500}, (9, "1")),
    (ACID, "air_ammonia_ratio", "mass-ratio",
     {"first_flow": {"a": "t/h"}, "normal_density": "1.293 kg/Nm3", "second_flow": {"b": "Nm3"}},
     {"a": 162.918, "b": 7000}, (9, "1")),
    (UREA, "gas_carbon_fraction", "composition-carbon", ANALYSIS, GAS, (CARBON / MOLAR_MASS, "1")),
    (UREA, "gas_density", "composition-density", ANALYSIS, GAS, (MOLAR_MASS / 22.414, "kg/Nm3")),
    (UREA, "gas_density", "composition-density", ANALYSIS | {"compressibility": "0.997"},
     GAS, (MOLAR_MASS / 22.414 / 0.997, "kg/Nm3")),
]  # fmt: skip


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[2])
def test_a_conversion_gives_what_arithmetic_does(case):
    plant, column, key, slots, readings, (expected, unit) = case
    declared = applied(plant, column, key, **slots)
    assert value(declared, column, unit, 0.5, **readings) == pytest.approx(expected, rel=1e-9)
    assert declared.metering().formulas[column].doubts == ()
    assert all(c.source and declared.users(name) for name, c in declared.constants.items())


def test_every_conversion_has_a_case():
    assert {case[2] for case in CASES} == set(BY_KEY)


@pytest.mark.parametrize("key", ["composition-carbon", "composition-density"])
def test_a_composition_that_is_not_whole_is_missing(key):
    column, unit = ("gas_density", "kg/Nm3") if "density" in key else ("gas_carbon_fraction", "1")
    declared = applied(UREA, column, key, **ANALYSIS)
    for change in ({"propane": 0}, {"propane": 1.8}, {"n2": 1.7}, {"ethane": NAN}):
        assert math.isnan(value(declared, column, unit, **GAS | change))
    assert math.isnan(value(declared, column, unit, **{n: x / 100 for n, x in GAS.items()}))
    rounded = value(declared, column, unit, **{n: x * 0.999 for n, x in GAS.items()})
    assert rounded == pytest.approx(value(declared, column, unit, **GAS))


def test_a_full_analysis_fits_in_a_formula_and_serves_both_conversions():
    slots = BY_KEY["composition-carbon"].slots
    names = {s.key: [f"i_{s.key}", f"n_{s.key}"] if s.several else [s.key] for s in slots}
    new, known = ({k: dict.fromkeys(v, unit) for k, v in names.items()} for unit in ("%", ""))
    declared = applied(UREA, "gas_carbon_fraction", "composition-carbon", **new)
    both = applied(declared, "gas_density", "composition-density", **known)
    assert both.constants.keys() - declared.constants.keys() == {"molar_volume"}
    masses = {"C5H12": 72.151, "C6H14": 86.178, "H2": 2.016, "CO": 28.01, "H2S": 34.076}
    assert {f: both.constants[f"M_{f}"].value for f in masses} == {
        formula: f"{mass} kg/kmol" for formula, mass in masses.items()
    }


def test_conversions_are_offered_by_units():
    def keys(plant, column, *units):
        parameter = plant.methodology.parameter(column)
        return [c.key for c in (taking(parameter, *units) if units else offered_for(parameter))]

    assert keys(ACID, "oxidation_temperature") == []
    assert keys(ACID, "n2o_secondary") == ["dry-concentration"]
    assert keys(UREA, "gas_density") == ["composition-density"]
    assert keys(UREA, "gas_carbon_fraction") == ["composition-carbon"]
    assert keys(ACID, "ammonia_flow", "kg/h", "kg/h") == ["mass-to-normal"]
    assert keys(ACID, "ammonia_flow", "m3/h") == ["actual-to-normal"]
    assert keys(ACID, "acid", "t", "t") == ["sum", "strength"]
    assert keys(UREA, "gas_feed", "MMBtu") == ["from-energy"]
    assert keys(UREA, "feed.naphtha", "kL") == ["volume-strength", "volume-to-mass"]


@pytest.mark.parametrize(
    ("slots", "path", "words"),
    [
        ({"strength": "58"}, ("strength", "value"), "at most 1 (100 %)"),
        ({"strength": {}}, ("strength",), "or a fixed value"),
        ({"strength": {"s": "mol %"}}, ("strength", 0, "unit"), "by mass"),
        ({"strength": {"a": ""}}, ("strength", 0, "name"), "named twice"),
        ({"solution": "30 t"}, ("solution", "value"), "must be measured"),
        ({"solution": {"a": "m3"}}, ("solution", 0, "unit"), "not m3"),
        ({"solution": {"a": "firkins"}}, ("solution", 0, "unit"), "not a unit"),
        ({"solution": {"a": "t", "b": "t/h"}}, ("solution",), "cannot be added"),
        ({"solution": {"acid": "t"}}, ("solution", 0, "name"), "in use"),
        ({"solution": {"a + 1": "t"}}, ("solution", 0, "name"), "Start with a letter"),
        ({"solution": {"nobody": ""}}, ("solution", 0, "name"), "not a meter"),
    ],
)
def test_a_fault_is_placed_in_its_slot(slots, path, words):
    given = {"solution": {"a": "t"}, "strength": "58 %"} | slots
    found = faults(ACID, "acid", "strength", **given)
    assert list(found) == [path]
    assert words in found[path]


def burners(density="0.7598 kg/Nm3"):
    slots = {"gas_mass": {"a": "kg/h", "b": "kg/h"}, "normal_density": density}
    return applied(ACID, "ammonia_flow", "mass-to-normal", **slots)


def test_a_derived_parameter_can_feed_a_ratio():
    flows = {"first_flow": {"air": "Nm3/h"}, "second_flow": {"ammonia_flow": ""}}
    declared = applied(burners(), "air_ammonia_ratio", "ratio", **flows)
    assert declared.derived == {
        "ammonia_flow": "(a + b) / ammonia_normal_density",
        "air_ammonia_ratio": "air / ammonia_flow",
    }
    assert value(declared, "air_ammonia_ratio", "1", a=3799, b=3799, air=9e4) == pytest.approx(9)


def test_a_constant_of_another_formula_is_never_overwritten():
    declared = ACID
    for column, meter, moisture in (("n2o_primary", "a", "16 %"), ("n2o_secondary", "b", "2 %")):
        slots = {"wet_concentration": {meter: "ppmv"}, "moisture": moisture}
        declared = applied(declared, column, "dry-concentration", **slots)
    assert declared.values["constants"] == {"moisture": "16 %", "moisture_2": "2 %"}
    assert list(declared.without("derived", "n2o_primary").constants) == ["moisture_2"]


def test_a_proposed_source_vouches_only_for_its_own_value():
    known = BY_KEY["mass-to-normal"].slots[1].known_for("ammonia_flow")
    assert float(known.value.split()[0]) == round(17.031 / 22.414, 4)
    assert BY_KEY["mass-to-normal"].slots[1].known_for("reactor_gas_flow") is None
    assert ACID.with_constant("rho", known, is_new=True).sources == {"constants.rho": known.source}
    for source in (known.source, " "):
        with pytest.raises(Unsound, match="source: "):
            ACID.with_constant("rho", Constant("0.7 kg/Nm3", source), is_new=True)


def test_what_a_formula_needs_cannot_be_removed_or_spoilt():
    with pytest.raises(Refusal, match="a is used to work out Ammonia flow"):
        burners().without("meters", "a")
    with pytest.raises(Unsound, match="formula for Ammonia flow would no longer work"):
        burners().with_meter("a", {"unit": "degC"}, is_new=False)


def test_an_own_formula_keeps_the_place_of_its_fault():
    with pytest.raises(Unsound) as caught:
        burners().with_formula("ammonia_flow", "(a + c) / ammonia_normal_density")
    ((path, error),) = caught.value.faults
    assert isinstance(error, FormulaError)
    assert (path, error.start, error.end) == (("formula",), 5, 6)
