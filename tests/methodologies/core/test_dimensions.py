import pytest

from calculations.trace import typeset
from calculations.workbook.formulas import in_symbols
from methodologies.core import expression as x
from methodologies.core.dimensions import converted, faults, is_amount
from methodologies.core.errors import BrokenContract
from methodologies.core.operators import OPERATORS
from tests.calculations.workbook import made_up

ROWS = made_up.table(count=2)


def of(unit, value=2.0):
    return x.constant("a", value, title="", unit=unit, source="")


def column(unit):
    return made_up.column("c", [1.0, 2.0], ROWS, unit=unit)


def said(term, unit):
    return " ".join(faults([x.equation("y", term, title="", unit=unit)]))


@pytest.mark.parametrize(
    ("term", "unit"),
    [
        (of("Nm3/h") * of("t/Nm3") * of("h") * (1 - of("")), "tN2O"),
        (of("tN2O") * of("tCO2e/tN2O") - of("tCO2"), "tCO2e"),
        (of("kg/t") * of("kt"), "t"),
        (x.sqrt(of("t") ** 2 + of("t") * of("t")), "t"),
        (x.where(of("MWh") > 0, of("t"), 0), "t"),
        (0 * (of("t") + of("Nm3")), "tCO2"),
        (x.total(column("t")) / x.mean(column("d")), "t/d"),
        (of("tC") * x.with_unit(44, "tCO2") / x.with_unit(12, "tC"), "tCO2"),
        (of("t") * of("km") * of("tCO2/(t·km)"), "tCO2"),
        (of("degC") - of("degC"), "degC"),
        (of("") ** of(""), ""),
    ],
)
def test_units_that_fit(term, unit):
    assert said(term, unit) == ""


@pytest.mark.parametrize(
    ("term", "unit", "words"),
    [
        (of("kg/t") * of("t"), "t", "gives kg, which differs by a factor of 1,000"),
        (of("Sm3") * of("t/Nm3"), "t", "factor of 1.054915"),
        (of("MWh") * of("tCO2/TJ"), "tCO2", "factor of 277.7778"),
        (of("t/h") * of("min"), "t", "factor of 60"),
        (of("Nm3/h") * of("t/Nm3"), "t", "another dimension"),
        (of("t") * 44 / 12, "tCO2", "another dimension"),
        (of("tN2O"), "tCO2e", "another dimension"),
        (of("t") * (1 - of("%")), "t", '"subtract" to a plain number and %'),
        (x.minimum(of("t"), of("kg")), "t", '"minimum" to t and kg'),
        (x.maximum(of("t"), 5), "t", '"maximum" to t and a plain number'),
        (x.where(of("mm") > 600, 1, 0), "", '"greater" to mm and a plain number'),
        (x.where(of("") > 0, of("t"), of("kg")), "t", '"where" to t and kg'),
        (x.piecewise(ROWS, [(range(1), of("t")), (range(1, 2), of("kg"))]), "t", '"piecewise"'),
        (x.total(column("kg")), "t", "factor of 1,000"),
        (of("degC") + of("K"), "K", "another dimension"),
        (of("bar") - of("barg"), "bar", "another dimension"),
        (of("t") ** of(""), "t", "a power that can change"),
        (of("") ** of("t"), "", "an exponent in t"),
        (of("t") * 1e-6, "t", "bare factor of 1e-06"),
        (of("t") / 100, "t", "bare factor of 100"),
    ],
)
def test_units_that_do_not(term, unit, words):
    assert words in said(term, unit)


@pytest.mark.parametrize(
    ("given", "unit", "value", "formula"),
    [
        ("kg/t", "t/t", 0.002, "a / (1000 kg/t)"),
        ("MWh", "GJ", 7.2, "a * (3.6 GJ/MWh)"),
        ("%", "", 0.02, "a / (100 %)"),
        ("t", "tonnes", 2, "a"),
    ],
)
def test_a_conversion_shows_its_factor_with_a_unit(given, unit, value, formula):
    step = x.equation("y", converted(of(given), unit), title="", unit=unit)
    assert (step.value, in_symbols(step)) == (pytest.approx(value), formula)
    assert list(faults([step])) == []
    assert formula[5:-1] in typeset.spoken(typeset.in_symbols(step)).replace(",", "")


def test_a_conversion_must_be_one():
    with pytest.raises(BrokenContract, match="t cannot be converted to tCO2"):
        converted(of("t"), "tCO2")
    with pytest.raises(BrokenContract, match="does not convert"):
        converted(of("t/Sm3"), "t/Nm3", written=(273.15, 288.15))


def test_only_amounts_add_up_over_the_pieces_of_a_year():
    units = ["t", "tCO2e", "MWh", "d", "tC", "", "t/d", "t/t", "%", "ppmv", "degC", "K", "bar"]
    assert [unit for unit in units if is_amount(unit)] == ["t", "tCO2e", "MWh", "d", "tC"]


def test_every_operator_is_recalculated_in_a_spreadsheet_and_can_be_typeset():
    def operators(term):
        if isinstance(term, x.Operation):
            yield term.operator
            yield from (name for operand in term.operands for name in operators(operand))

    steps = [q for q in made_up.awkward().quantities if q.definition is not None]
    used = {name for step in steps for name in operators(step.definition)}
    assert OPERATORS.keys() - used == {"aligned"}  # the workbooks of crediting years have that
    assert all(typeset.in_symbols(step).count("<math") == 1 for step in steps)
