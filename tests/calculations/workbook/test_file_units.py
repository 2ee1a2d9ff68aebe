"""Readings stand in the file's own unit, and a project's formulas follow them."""

import re
from dataclasses import replace

import numpy as np
import pytest

from calculations.trace import typeset
from calculations.workbook.formulas import in_symbols
from methodologies.core.expression import Origin, Plain, with_unit
from methodologies.core.readings import Parameter, Scale
from methodologies.core.units import conversion
from methodologies.meters.declared import Meter
from methodologies.meters.formula import LONGEST
from methodologies.meters.planning import plan
from methodologies.meters.workings import Workings
from tests.calculations.workbook import made_up, office

NAN = np.nan
METERS = {
    "a": ("t", [10, 0, 5, 0, 8, 0]),
    "b": ("%", [50, NAN, NAN, 40, 60, 30]),
    "c": ("%", [25, 20, 20, 0, 80, NAN]),
}
FORMULAS = {
    "product": ("a * b * k", [2.5, 0, NAN, 0, 2.4, 0]),
    "ratio": ("a * (b / c)", [20, 0, NAN, 0, 6, 0]),
    "quotient": ("a * b / c", [20, 0, NAN, NAN, 6, NAN]),
    "least": ("min(b, c) * a", [2.5, 0, NAN, 0, 4.8, 0]),
    "most": ("max(a * b, a * c, a / 100)", [5, 0, NAN, 0, 6.4, 0]),
}


def origin(spelling, unit, rows, lines=None, file="log.csv"):
    change, rows = conversion(spelling, unit), np.array(rows)
    lines = rows + 2 if lines is None else np.array(lines)
    spans = (lines, lines, np.ones(len(rows), int))
    return Origin(file, spelling, rows, *spans, spelling, change.scale, change.offset)


def pressures():
    """From two files in gauge units, with a filled row and a row that both feed."""
    origins = (origin("barg", "kPa", [0, 1, 2, 3]), origin("psig", "kPa", [3, 4], file="b.csv"))
    values = [3.58 * 100 + 101.325, 101.325, 400, 410, 50 * 6.894757293168 + 101.325, NAN]
    more = {"origins": origins, "filled": (2,), "remarks": {2: "Filled."}}
    return made_up.column("p", values, made_up.table(count=6), unit="kPa", **more)


def laboratory():
    rows = made_up.table()
    held = origin("%", "1", range(4), lines=[2, 2, 2, 5])
    strength = made_up.column("w", [0.58, 0.58, 0.58, 0.6], rows, origins=(held,))
    mass = made_up.column("m", [10.0] * 4, rows, unit="t", origins=(origin("MT", "t", range(4)),))
    return made_up.result([made_up.named("acid", mass * strength)])


def derived(formulas, meters=METERS):
    rows = made_up.table(count=6)
    parameters = [Parameter(n, n, n, (Scale("t", additive=True),), "", "") for n in formulas]
    declared = {name: Meter(unit=unit) for name, (unit, _) in meters.items()}
    metering = plan(parameters, declared, {"k": "50 %", "q": "1 kg"}, formulas)

    def read(name):
        unit, values = meters[name]
        return made_up.column(name, np.array(values, float), rows, unit=unit)

    workings = Workings(metering, read, lambda: with_unit(1, "h"))
    columns = tuple(map(workings.of, formulas))
    return made_up.result(columns, derived=columns)


def cells(book, heading):
    (top,) = (cell for cell in book["Rows"][6] if cell.value == heading)
    return [row[top.column - 1] for row in book["Rows"].iter_rows(min_row=7)]


def values(book, heading):
    return [cell.value for cell in cells(book, heading)]


def test_each_unit_of_a_column_has_its_own_inputs_and_a_filled_row_has_none():
    book = office.exported(made_up.result([pressures()]))
    assert [cell.value for cell in book["Rows"][5][1:4]] == ["barg", "psig", "kPa"]
    assert values(book, "p_file1") == [3.58, 0, None, None, None, None]
    assert values(book, "p_file2") == [None, None, None, None, 50, None]
    assert values(book, "p") == [
        *("=B7*100+101.325", "=B8*100+101.325", 400, 410, "=C11*6.894757293168+101.325", None)
    ]
    assert values(book, "Remarks")[2] == "p: Filled."


def test_an_older_trace_keeps_the_engines_unit():
    reading = pressures()
    unknown = tuple(replace(o, unit="", scale=1.0, offset=0.0) for o in reading.origins)
    book = office.exported(made_up.result([replace(reading, origins=unknown)]))
    assert (book["Rows"]["B5"].value, book["Rows"]["B8"].value) == ("kPa", 101.325)


def test_a_value_that_holds_is_one_input_and_names_its_own_row_of_the_file():
    book = office.exported(laboratory())
    assert values(book, "w_file")[::3] == [58, 60]
    assert values(book, "m") == [10] * 4
    assert "m_file" not in [cell.value for cell in book["Rows"][6]]
    assert values(book, 'In log.csv, "%"') == ["row 2", "row 2", "row 2", "row 5"]
    assert values(book, "In log.csv") == ["row 2", "row 3", "row 4", "row 5"]


def test_a_round_number_in_a_formula_has_no_unit():
    quantity = made_up.named("x", made_up.number("n", 2) * Plain(100.0, unit="1"))
    assert in_symbols(quantity) == "n * 100"
    assert typeset.spoken(typeset.with_values(quantity, None)) == "x = 2 × 100 = 200"


def longest(first, argument):
    """As many arguments as a formula has room for."""
    return f"max({first}{f',{argument}' * ((LONGEST - len(first) - 5) // 2)})"


def test_the_longest_formula_is_written_in_parts_that_a_spreadsheet_accepts():
    book = office.exported(derived({"x": longest("a", "q")}))
    formulas = [c.value for row in book["Rows"].iter_rows() for c in row if c.data_type == "f"]
    assert max(map(len, formulas)) <= 8192
    assert max(call.count(",") for f in formulas for call in re.split("[()]", f)) < 255


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    result = derived({name: text for name, (text, _) in FORMULAS.items()})
    given = {name: office.exported(result) for name in ("as written", "edited")}
    for heading, row, value in (("a", 0, 20), ("a", 1, 3), ("c", 4, 0)):
        cells(given["edited"], heading)[row].value = value
    office.setting_cell(given["edited"], "constants.k").value = 25
    given["pressures"] = office.exported(made_up.result([pressures()]))
    cells(given["pressures"], "p_file1")[1].value = 2
    given["laboratory"] = office.exported(laboratory())
    cells(given["laboratory"], "w_file")[0].value = 50
    given["longest"] = office.exported(derived({"x": longest("a", "q"), "y": longest("x", "a")}))
    return office.recalculated(given, tmp_path_factory.mktemp("workbooks"))


@pytest.mark.slow
@pytest.mark.parametrize("name", FORMULAS)
def test_a_formula_recalculates_with_gaps_and_divisions_by_zero(books, name):
    found = np.array(values(books["as written"], name), float)
    assert found == pytest.approx(FORMULAS[name][1], nan_ok=True)


@pytest.mark.slow
def test_a_changed_meter_or_constant_gives_a_new_value_or_an_error_but_no_false_zero(books):
    assert values(books["edited"], "product")[:2] == [2.5, "#N/A"]
    assert values(books["edited"], "ratio") == [40, "#N/A", None, 0, "#DIV/0!", 0]


@pytest.mark.slow
def test_an_input_in_the_files_unit_is_converted(books):
    expected = [459.325, 301.325, 400, 410, 446.0628646584]
    assert values(books["pressures"], "p")[:5] == pytest.approx(expected)


@pytest.mark.slow
def test_a_changed_laboratory_value_reaches_every_row_that_it_stands_for(books):
    assert values(books["laboratory"], "acid") == pytest.approx([5, 5, 5, 6])


@pytest.mark.slow
def test_the_longest_formula_recalculates(books):
    assert values(books["longest"], "y") == pytest.approx([10, 0.001, 5, 0.001, 8, 0.001])
