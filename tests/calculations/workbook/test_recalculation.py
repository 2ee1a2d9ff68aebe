"""LibreOffice, given only the inputs and the formulas, must reach the engine's numbers."""

import io
from dataclasses import dataclass
from datetime import date
from functools import cache

import openpyxl
import pandas as pd
import pytest

from calculations.workbook import write
from methodologies import catalogue
from methodologies.core.result import TOTALS
from readers.folder import open_folder
from tests.calculations.workbook import made_up, office
from tests.methodologies.am0050 import paper
from tests.methodologies.am0051 import paper as acid
from tests.methodologies.calibration.meters import coupled_vintages, meter
from tests.methodologies.design import designs
from tests.methodologies.tools.logs import changed, run, settings_of
from tests.methodologies.years import uneven
from tests.support import EXAMPLES, ROOT, YEARS


@dataclass(frozen=True)
class Change:
    """One setting and one reading: how the engine is given each, and what its cell becomes."""

    example: str
    key: str
    given: str
    cell: float
    file: str
    heading: str
    stamp: str
    place: tuple[str, str, str]  # sheet, symbol and row label


UREA = Change(
    *("ammonia-urea-v01", "fuels.natural_gas.co2_factor", "55 tCO2/TJ", 55),
    *("daily.csv", "gas_feed [Nm3]", "2008-04-02", ("Days", "F_NG_PJ_d", "2008-04-02")),
)
CHANGES = {
    ("AM0027", "02"): Change(
        *("renewable-co2", "compounds.sodium_bicarbonate.historic_maximum", "9000 t", 9000),
        *("monthly.csv", "nonrenewable_co2 [t]", "2012-08", ("Months", "m_nr_m", "2012-08")),
    ),
    ("AM0050", "01"): UREA,
    ("AM0050", "02"): UREA,
    ("AM0050", "02.1"): UREA,
    ("AM0050", "03.0.0"): Change(
        *("ammonia-urea-v03", "gas.raw_co2_fraction", "4 %", 0.04),
        *("daily.csv", "urea [t]", "2012-07-02", ("Days", "P_Urea_PJ_d", "2012-07-02")),
    ),
    ("AM0051", "02"): Change(
        *("nitric-acid", "capacity", "300000 t", 300_000),
        *("hourly.csv", "acid [t]", "2013-01-05 10:00", ("Periods", "P_HNO3", "2013-01-05 10:00")),
    ),
}
LOWERED = 0.9
# Three weeks of the nitric acid plant: a new year, new campaigns and a regulation.
SHORTENED = {
    "period": {"start": "2012-12-29", "end": "2013-01-20"},
    "regulations.1.start": "2013-01-10",
}
every_version = pytest.mark.parametrize("version", list(CHANGES), ids=" ".join)


@cache
def example(version, *, with_changes=False):
    change = CHANGES[version]
    folder = EXAMPLES / change.example
    document = changed(open_folder(folder).document, {"version": version[1]})
    files = {file.name: pd.read_csv(file, index_col=0) for file in folder.glob("*.csv")}
    if "hourly.csv" in files:
        document = changed(document, SHORTENED)
        files["hourly.csv"] = files["hourly.csv"].loc["2012-12-25":"2013-01-21"]
    if with_changes:
        document = changed(document, {change.key: change.given})
        frame = files[change.file]
        row = pd.to_datetime(frame.index) == change.stamp
        frame.loc[row, change.heading] *= LOWERED
    return run(document, files)


def rare_options():
    """Gaps, gas by mass, IPCC defaults, a floor and a pinned GWP, over two vintages."""
    columns = paper.CDR | {
        paper.GAS: None,
        "gas_feed [t]": [100, 120, 0, 130],
        paper.DENSITY: [0.8, None, 0.75, 0.7],
        paper.CARBON: [0.75, 0.7, None, 0.72],
        paper.GAS_NCV: None,
        "furnace_fuel.tar [t]": 0,
        "cdr_steam_temperature [K]": [700, None, 700, 690],
    }
    changes = paper.WITH_CDR | paper.period("2012-12-30", "2013-01-02")
    changes |= {
        "gwp.ch4": 21,
        "fuels.natural_gas": {"ipcc": "natural_gas", "carbon_fraction": 0.74},
        "gas.upstream_ch4": {"default": "developed", "processing": "sour"},
    }
    return paper.v03(columns, changes, start="2012-12-30", count=4)


def lapsed_acid_plant(accuracy="2 %"):
    """Lapses over a filled gap and an NDF test, beside a forecast."""
    frame = acid.hours(pc=[2000] * 10 + [None] + [2100] * 13)
    return acid.calculate(
        frame,
        {"test.csv": acid.ndf_test()},
        secondary_campaigns=[acid.secondary(ndf_test="test.csv")],
        instruments=[meter("n2o_primary", accuracy), meter("n2o_secondary", found="-6 %")],
        ex_ante={"production": "400000 t", "plant_pressure": "high", "destroyed": 0.9},
    )


def lapsed_urea_plant():
    """Lapses across a new year, beside a forecast that uses every part of the methodology."""
    folder, data, design = designs.example(designs.UREA_03)
    changes = {
        "period": {"start": "2012-12-25", "end": "2013-01-05"},
        "ex_ante": design["parameters"]["ex_ante"],
        "instruments": [meter("gas_feed", calibrated=["2013-01-03"])],
    }
    methodology, settings = settings_of(changed(folder.document, changes | {"files": None}))
    return methodology.calculate(settings, data)


def second_half(urea_in_june=1.0):
    folder = YEARS / "second-half-on-naphtha"
    log = pd.read_csv(folder / "daily.csv", index_col=0)
    log.loc["2014-06-10", "urea [t]"] *= urea_in_june
    return run(open_folder(folder).document, {"daily.csv": log})


OTHERS = {
    "brought forward": second_half,
    "acid over an anniversary": lambda: uneven.acid_plant(2, lapsed=True).calculate(
        date(2012, 12, 27)
    ),
    "salts over two anniversaries": lambda: uneven.salt_plant(2).calculate(date(2012, 10, 1)),
    "rare options": rare_options,
    "awkward operators": made_up.awkward,
    "lapsed acid plant": lapsed_acid_plant,
    "lapsed urea plant": lapsed_urea_plant,
    "vintage held to its readings": coupled_vintages,
    **{
        name: lambda name=name: open_folder(ROOT / "tests" / "data" / "meters" / name).calculate()
        for name in ("two-burners", "gas-by-invoice", "over-range")
    },
}


@cache
def content(case):
    stream = io.BytesIO()
    write(OTHERS[case]() if case in OTHERS else example(case), stream)
    return stream.getvalue()


def opened(case, **options):
    return openpyxl.load_workbook(io.BytesIO(content(case)), **options)


def edited(version):
    change, book = CHANGES[version], opened(version)
    office.setting_cell(book, change.key).value = change.cell
    office.reading_cell(book, *change.place).value *= LOWERED
    return book


def broken():
    book = opened(("AM0027", "02"))
    cell = next(row[3] for row in book["Equations"].iter_rows() if row[0].value == "BE")
    cell.value += "+1"
    return book


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    given = {case: opened(case) for case in (*CHANGES, *OTHERS)}
    formulas = {case: list(office.formula_cells(book)) for case, book in given.items()}
    given |= {("edited", version): edited(version) for version in CHANGES}
    given["broken"] = broken()
    given["earlier reading"] = opened("brought forward")
    office.reading_cell(given["earlier reading"], "Days", "P_Urea_PJ_d", "2014-06-10").value *= 0.6
    given["less accurate"] = opened("lapsed acid plant")
    office.setting_cell(given["less accurate"], "instruments.1.accuracy").value = 0.05
    return office.recalculated(given, tmp_path_factory.mktemp("workbooks")), formulas


def engine(result):
    return {name: sum(getattr(v, name).value for v in result.vintages) for name in TOTALS}


def test_every_version_in_the_catalogue_is_recalculated_here():
    assert set(CHANGES) == {(found.code, found.version) for found in catalogue.everything()}


@every_version
@pytest.mark.slow
def test_the_recalculated_totals_are_the_engines(books, version):
    book = books[0][version]
    assert office.totals(book) == pytest.approx(engine(example(version)), rel=1e-9)
    assert office.named(book, "creditable").value == example(version).creditable


@pytest.mark.slow
@pytest.mark.parametrize("case", [*CHANGES, *OTHERS], ids=str)
def test_every_formula_gives_the_value_that_the_engine_cached_in_its_cell(books, case):
    cached, fresh, cells = opened(case, data_only=True), books[0][case], books[1][case]
    assert len(cells) > 50
    for sheet, cell in cells:
        expected, found = cached[sheet][cell].value, fresh[sheet][cell].value
        assert found == expected or found == pytest.approx(expected, rel=1e-9, abs=0), (sheet, cell)


@every_version
@pytest.mark.slow
def test_changed_input_cells_give_the_engines_result_for_that_change(books, version):
    before, after = engine(example(version)), engine(example(version, with_changes=True))
    assert after["reductions"] != pytest.approx(before["reductions"], rel=1e-4)
    assert office.totals(books[0]["edited", version]) == pytest.approx(after, rel=1e-9)


@pytest.mark.slow
def test_a_changed_accuracy_moves_the_readings_of_a_lapse_as_the_engine_does(books):
    before, after = engine(lapsed_acid_plant()), engine(lapsed_acid_plant("5 %"))
    assert after["reductions"] < 0.95 * before["reductions"]
    # The one filled hour is a screening decision, and keeps its value.
    assert office.totals(books[0]["less accurate"]) == pytest.approx(after, rel=2e-3)


@pytest.mark.slow
def test_a_reading_from_before_the_period_reaches_the_year_to_date_and_what_is_brought_forward(
    books,
):
    before, after = engine(second_half()), engine(second_half(0.6))
    assert after["reductions"] != pytest.approx(before["reductions"], rel=1e-6)
    assert office.totals(books[0]["earlier reading"]) == pytest.approx(after, rel=1e-9)
    rows = {row[0]: row[1:5] for row in books[0]["earlier reading"]["Summary"].values}
    since, to_date, forward, earned = rows["2014-10-01 to 2014-12-31"]
    piece = second_half(0.6).pieces[0]
    assert (since, to_date, forward, earned) == (
        "2014-04-01",
        *map(pytest.approx, (piece.to_date.value, piece.brought_forward.value, piece.earned)),
    )


@pytest.mark.slow
def test_a_wrong_formula_would_be_noticed(books):
    right = engine(example(("AM0027", "02")))["reductions"]
    assert office.totals(books[0]["broken"])["reductions"] == pytest.approx(right + 1, rel=1e-9)
