import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.trace import storage, typeset
from methodologies import catalogue
from methodologies.core import dimensions
from methodologies.core.expression import Quantity, Table
from methodologies.meters import formula
from methodologies.meters.declared import Meter
from methodologies.meters.formula import FormulaError
from methodologies.meters.planning import Unsound
from methodologies.meters.workings import Workings

NITRIC, UREA = catalogue.find("AM0051", "02"), catalogue.find("AM0050", "03.0.0")
UNITS = {
    **dict.fromkeys("abc", "1"),
    "weak": "t",
    "strength": "%",
    "flow": "kg/h",
    "line": "t/d",
    "total": "Nm3",
    "actual": "m3/h",
    "hot": "degC",
    "hotter": "degF",
    "gauge": "barg",
    "small": "kPa",
}
CONSTANTS = {"rho": "0.76 kg/Nm3", "normal": "2.6958 Nm3*K/(m3*kPa)", "hour": "1 h", "two": "2 K"}
ROW = Table("Rows", pd.DatetimeIndex([0], tz="UTC"))
SEEDED = settings(max_examples=300, derandomize=True, deadline=None, database=None)


def metering(derived, methodology=NITRIC, meters=UNITS, constants=CONSTANTS):
    own = {name: Meter(unit=unit) for name, unit in meters.items()}
    return methodology.metering({"meters": own, "constants": constants, "derived": derived})


def worked_out(name, text, hours=1, **values):
    plan = metering({name: text})

    def read(meter):
        unit, value = plan.parameter(meter).shown_unit, np.array([values[meter]], float)
        return Quantity(symbol=meter, title="", unit=unit, kind="reading", value=value, table=ROW)

    length = Quantity(symbol="T", title="", unit="h", kind="constant", value=hours)
    found = Workings(plan, read, lambda: length).of(name)
    assert not list(dimensions.faults([found]))
    return found


def ratio(text, **values):
    return worked_out("air_ammonia_ratio", text, **values).value[0]


def fault(derived, **more):
    with pytest.raises(Unsound) as caught:
        metering(derived, **more)
    return caught.value.faults[0]


@pytest.mark.parametrize(
    ("name", "text", "values", "expected"),
    [
        ("acid", "weak * strength", {"weak": 60, "strength": 58}, 34.8),
        ("acid", "weak × (1 − strength)", {"weak": 60, "strength": 40}, 36),
        ("acid", "flow + line", {"flow": 2000, "line": 48, "hours": 0.25}, 1),
        ("acid", "max(weak - flow * hour, 0)", {"weak": 1, "flow": 2000}, 0),
        ("ammonia_flow", "flow / rho", {"flow": 760}, 1000),
        ("ammonia_flow", "total", {"total": 250, "hours": 0.25}, 1000),
        (
            "air_ammonia_ratio",
            "total / (flow / rho)",
            {"total": 4500, "flow": 760, "hours": 0.5},
            9,
        ),
        ("oxidation_temperature", "(hot + hotter) / 2", {"hot": 880, "hotter": 1652}, 890),
        ("oxidation_temperature", "hot - two", {"hot": 880}, 878),
        ("oxidation_pressure", "gauge - small", {"gauge": 3.5, "small": 1.325}, 4.5),
        (
            "reactor_gas_flow",
            "actual * (gauge / hot) * normal",
            {"actual": 1000, "gauge": 1.01325, "hot": 273.15},
            1000 * 202.65 / 546.3 * 2.6958,
        ),
    ],
)
def test_units_are_converted_on_the_way(name, text, values, expected):
    assert worked_out(name, text, **values).value[0] == pytest.approx(expected)


def test_only_zero_times_a_missing_value_has_a_value():
    assert ratio("a * b", a=0, b=math.nan) == ratio("b * a * b", a=0, b=math.nan) == 0
    for text in ("a + b", "c * b", "a / b", "c / a", "a / a", "min(c, b)", "max(c, c / a)"):
        assert math.isnan(ratio(text, a=0, b=math.nan, c=2)), text


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("weak * strenght", "strenght", 'Did you mean "strength"?'),
        ("weak + flow", "flow", '"flow" is in kg/h, but "weak" is in t'),
        ("min(weak, (hot))", "(hot)", "cannot be compared"),
        ("weak * hot", "weak * hot", "cannot be converted to t"),
        ("actual * hour", "actual * hour", "actual volume is not a normal one"),
        ("weak * 58 %", "%", "Write a share as a number"),
        ("weak * 0,58", ",", "decimal point"),
        ("weak + 5 t", "t", '"t" is not a meter'),
        ("weak * (a + b", "(", "never closed"),
        ("weak * a)", ")", "never opened"),
        ("weak *", "", "ends where"),
        ("weak ** 2", "*", "stands where"),
        ("weak / (1 - 1)", "(1 - 1)", "divides by zero"),
        ("max(weak)", "max(weak)", "two values or more"),
        ("weak * 1e999", "1e999", "too large"),
        ("rho * hour * rho / rho", None, "needs a meter"),
        ("acid * a", "acid", "circle: acid needs acid"),
        ("__import__('os').system('true')", "_", "no meaning"),
        ("weak.real", "weak.real", "is not a meter"),
        (" ", "", "empty"),
    ],
)
def test_an_error_points_at_its_place(text, place, words):
    path, error = fault({"acid": text})
    assert path == ("derived", "acid")
    assert words in error.problem
    assert text[error.start : error.end] == (text if place is None else place)


def test_a_circle_is_named_once():
    derived = {"ammonia_flow": "reactor_gas_flow * a", "reactor_gas_flow": "ammonia_flow * b"}
    with pytest.raises(Unsound) as caught:
        metering(derived | {"air_ammonia_ratio": "reactor_gas_flow / ammonia_flow"})
    (problem,) = caught.value.problems
    assert "ammonia_flow needs reactor_gas_flow needs ammonia_flow" in problem


def test_names_must_be_known_and_distinct():
    assert 'Did you mean "acid"' in str(fault({"acids": "weak"})[1])
    assert "Only a parameter" in str(fault({"weak": "weak"})[1])
    assert "Only a parameter" in str(fault({"feed": "weak"}, methodology=UREA)[1])
    assert fault({}, meters={"Acid": "t"})[0] == ("meters", "Acid")
    assert fault({}, constants={"WEAK": "1"})[0] == ("constants", "WEAK")


def test_a_parameter_with_two_units_may_come_in_either():
    derived = {"furnace_fuel.natural_gas": "total - gas_feed", "feed.fuel-oil": "weak"}
    found = metering(derived | {"furnace_fuel.oil": '"feed.fuel-oil" * a'}, UREA)
    assert found.sources("furnace_fuel.natural_gas", "furnace_fuel.oil") == [
        *("total", "gas_feed", "weak", "a")
    ]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [("weak * strength / 100", "factor 100"), ("flow * hour", "fixed"), ("weak * 0.58", "")],
)
def test_a_formula_that_converts_by_hand_is_doubted(text, doubt):
    doubts = metering({"acid": text}).formulas["acid"].doubts
    assert [doubt in words for words in doubts] == [True] * bool(doubt)


@pytest.mark.parametrize(
    ("within", "beyond", "words"),
    [
        ("a".ljust(formula.LONGEST), "a".ljust(formula.LONGEST + 1), "1,000 characters"),
        ("(" * 20 + "a" + ")" * 20, "(" * 21 + "a" + ")" * 21, "20 brackets"),
        ("+".join("a" * 51), "+".join("a" * 52), "50 operations"),
    ],
)
def test_the_limits_hold_exactly(within, beyond, words):
    assert ratio(within, a=1) >= 1
    assert words in fault({"air_ammonia_ratio": beyond})[1].problem


def test_the_depth_counts_the_formulas_that_one_uses():
    derived = {"ammonia_flow": "flow / rho" + " * a" * 30}
    derived["reactor_gas_flow"] = "ammonia_flow" + " * a" * 30
    assert fault(derived)[0] == ("derived", "reactor_gas_flow")


def test_a_chain_of_formulas_has_the_same_limit_and_takes_no_long_way_round():
    def chain(length):
        links = {f"feed.f{n}": "(" * 20 + f"feed.f{n + 1}" + ")" * 20 for n in range(length)}
        return links | {f"feed.f{length}": "weak"}

    assert metering(chain(50), UREA).sources("feed.f0") == ["weak"]
    for derived in (chain(99), dict(reversed(chain(51).items()))):
        assert "50 operations" in fault(derived, methodology=UREA)[1].problem
    ladder = {f"feed.{a}{n}": f"feed.x{n + 1} + feed.y{n + 1}" for a in "xy" for n in range(24)}
    assert metering(ladder, UREA).sources("feed.x0") == ["feed.x24", "feed.y24"]


def test_the_deepest_formula_is_calculated_and_stored(week):
    before = week.calculate()
    week.log["big [t]"], week.log["nil [kg]"] = week.log.pop("acid [t]"), 0
    week.declare({"acid": "nil + (" * 20 + "big" + " + nil" * 30 + ")" * 20}, big="t", nil="kg")
    week.settings["crediting_start"] = "2012-03-12"
    week.settings["counted_from"] = "2013-03-09"
    result = storage.load(storage.dump(week.calculate()))
    assert result.vintages[0].baseline.value == pytest.approx(before.vintages[0].baseline.value)
    assert all(typeset.in_symbols(q) for q in result.quantities if q.definition is not None)


PIECES = [*UNITS, *CONSTANTS, "acid", "min", "max", "0", "1", "100", "1e308", "1e-320", ".", "e"]
PIECES += [*"+-*/(),\"' ", "×", "\0", "٣", "%"]


@SEEDED
@given(
    st.one_of(st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=14).map(" ".join))
)
def test_any_text_is_a_formula_or_an_error_with_a_place(text):
    try:
        metering({"air_ammonia_ratio": text})
    except Unsound as unsound:
        error = unsound.faults[0][1]
        assert isinstance(error, FormulaError)
        assert 0 <= error.start <= error.end <= len(text)
    else:
        values = dict.fromkeys((*UNITS, "acid"), 2.0)
        assert not np.isinf(ratio(text, **values))


VALUES = {"a": 3.0, "b": -0.5, "c": 7.25}
_WAYS = {
    "+": lambda x, y: x + y,
    "-": lambda x, y: x - y,
    "*": lambda x, y: x * y,
    "/": lambda x, y: x / y if y else math.nan,
}


def _joined(parts):
    """Text, value and binding, with only the brackets that arithmetic needs."""
    (left, x, left_binds), sign, (right, y, right_binds) = parts
    if sign in ("min", "max"):
        return f"{sign}({left}, {right})", float(getattr(np, f"{sign}imum")(x, y)), 3
    binds = 1 if sign in "+-" else 2
    left = f"({left})" if left_binds < binds else left
    right = f"({right})" if right_binds <= binds else right
    return (
        f"{left} {sign} {right}",
        0.0 if sign == "*" and 0 in (x, y) else _WAYS[sign](x, y),
        binds,
    )


LEAVES = [(name, value, 3) for name, value in VALUES.items()] + [("-a", -3.0, 3)]
TREES = st.recursive(
    st.sampled_from(LEAVES),
    lambda trees: st.tuples(trees, st.sampled_from([*_WAYS, "min", "max"]), trees).map(_joined),
    max_leaves=12,
)


@SEEDED
@given(TREES)
def test_a_formula_follows_the_rules_of_arithmetic(tree):
    text, expected, _ = tree
    assert ratio(text, **VALUES) == pytest.approx(expected, nan_ok=True)


SOUND = st.recursive(
    st.sampled_from([*UNITS, *CONSTANTS, "0", "1", "1000", "1e308"]),
    lambda texts: st.tuples(texts, st.sampled_from("+-*/,"), texts).map(
        lambda parts: f"{'max' * (parts[1] == ',')}({' '.join(parts)})"
    ),
    max_leaves=5,
)


@SEEDED
@given(st.sampled_from([p.name for p in NITRIC.parameters]), SOUND)
def test_a_formula_that_is_accepted_passes_the_engines_own_check_of_units(name, text):
    try:
        metering({name: text})
    except Unsound:
        return
    found = worked_out(name, text, **dict.fromkeys(UNITS, 2.0))
    assert (found.unit or "1") == NITRIC.parameter(name).units[0]
    assert not np.isinf(found.value[0])
