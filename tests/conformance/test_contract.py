"""A new maintainer's mistakes stop the calculation, and are named."""

import pytest

import methodologies
from calculations.inputs import Inputs
from methodologies import catalogue
from methodologies.core.errors import BrokenContract
from methodologies.core.version import ENGINE
from methodologies.core.vintages import monitoring_span
from readers.folder import open_folder
from tests.conformance import flare
from tests.methodologies.am0051 import paper as acid
from tests.methodologies.calibration.meters import meter
from tests.support import one_line
from tests.world import body, client_of

CALCULATION, PROJECT = "calculation.py", "examples/flare/project.toml"
RECORDS = "Records(data.monitoring, span, MONITORED)"
LAPSED = (
    PROJECT,
    "[[files]]",
    """[[instruments]]
name = "FT-1"
parameter = "gas"
start = 2012-01-01
accuracy = "5 %"
interval_months = 12

[[files]]""",
)


def calculate(folder):
    return open_folder(folder).calculate()


def reductions(result):
    return [vintage.reductions.value for vintage in result.vintages]


def test_the_example_gives_what_its_equations_say(install):
    # 300,000 and 250,000 Nm3 at 0.36 kg, at a GWP of 21 and 25, less 30 and 26 MWh at 0.5.
    assert reductions(calculate(install())) == pytest.approx([108 * 21 - 15, 90 * 25 - 13])


def test_a_lapse_costs_without_a_word_about_moves_in_the_methodology(install):
    result = calculate(install(LAPSED))
    assert reductions(result) == pytest.approx([0.95 * 108 * 21 - 15, 0.95 * 90 * 25 - 13])
    assert "calibration_lapsed" in [notice.code for notice in result.warnings]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('converted(V * w, "tCH4")', "V * w", r"BE \(eq. 1\) declares tCO2e .* factor of 1,000\."),
        ('converted(V * w, "tCH4")', "V * w / 1000", r"BE \(eq. 1\) has a bare factor of 1000"),
        ('"tCH4") * GWP', '"tCH4") / 1000 * GWP', "has a bare factor of 1000"),
        ('"tCH4") * GWP', '"tCH4")', "declares tCO2e but gives tCH4, which is another dimension"),
        ("BE - PE", "BE - EC", 'ER .* applies "subtract" to tCO2e and MWh'),
        ('unit="tCO2e", source', 'unit="kgCO2e", source', "LE .* must be in tCO2e, not kgCO2e"),
        ("BE - PE", "BE + PE", "above the baseline less project emissions"),
        ("creditable(ER)", "creditable(BE)", r"must be creditable\(reductions\)"),
        ("year.year)", "settings.period.start.year - 1)", "GWP_CH4 is that of 2011"),
        ("end=year.end", "end=year.start", "one Vintage for each"),
        (
            RECORDS,
            "Records(Readings(data.monitoring.columns), span, MONITORED)",
            "gas did not meet",
        ),
    ],
)
def test_a_mistake_stops_the_calculation(install, old, new, words):
    with pytest.raises(BrokenContract, match=f"XM0001: .*{words}"):
        calculate(install((CALCULATION, old, new)))


def test_the_estimate_is_held_to_its_units_too(install):
    folder = open_folder(install((CALCULATION, 'converted(V * w, "tCH4")', "V * w")))
    forecast = {"ex_ante": {"gas": "1 Nm3", "electricity": "1 MWh"}}
    settings = folder.methodology.settings.model_validate(folder.document | forecast)
    with pytest.raises(BrokenContract, match="factor of 1,000"):
        folder.methodology.estimate(settings, monitoring_span(settings), {})


def test_a_result_without_readings_is_stopped(install):
    typed = '[constant("x", 1, title="", unit=unit, source="") for unit in ("Nm3", "MWh")]'
    edit = (CALCULATION, 'records.total("gas", year), records.total("electricity", year)', typed)
    with pytest.raises(BrokenContract, match="no tonne leads back to a meter"):
        calculate(install(edit))


def test_own_columns_must_be_in_the_unit_that_was_read(monkeypatch):
    monkeypatch.setattr("methodologies.core.readings.Parameter.shown_unit", "kg")
    with pytest.raises(BrokenContract, match="P_HNO3 is read in t or t/h, not kg"):
        acid.calculate(acid.hours())


def test_own_columns_must_use_the_move_that_they_ask_for(monkeypatch):
    monkeypatch.setattr("methodologies.am0051.columns.moved", lambda reading, *rest: reading)
    with pytest.raises(BrokenContract, match="uses w_N2O_PC as it was read"):
        acid.calculate(acid.hours(), instruments=[meter("n2o_primary")])


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("__init__.py", "VERSIONS =", "VERSION ="), "gas_flaring must list"),
        (("__init__.py", '"XM0001"', '"AM0051"'), "am0051 and gas_flaring both declare AM0051"),
        (("__init__.py", '"XM0001"', '"XM 1/2"'), "up to 20 letters"),
        (("design.py", None, None), "with a module design"),
    ],
)
def test_a_package_that_cannot_be_used_is_not_passed_over(install, edit, words):
    install(edit)
    with pytest.raises(BrokenContract, match=words):
        catalogue.everything()


def test_a_package_of_our_own_may_have_any_name(install, tmp_path, monkeypatch):
    install(("__init__.py", '"XM0001"', '"XM0002"'))
    flare.copy(tmp_path / "own" / "ams_iii_d", [("__init__.py", '"XM0001"', '"AMS-III.D"')])
    monkeypatch.setattr(methodologies, "__path__", [*methodologies.__path__, str(tmp_path / "own")])
    assert catalogue.find("AMS-III.D", "01") in catalogue.everything()


def test_another_release_of_the_package_is_another_engine(install):
    seen = []
    for version in ("1.0", "1.1"):
        folder = open_folder(install(version=version))
        assert folder.calculate().engine == f"{ENGINE}+gas-flaring-{version}"
        seen.append(Inputs({"methodology": "XM0001", "version": "01"}).fingerprint)
    assert seen[0] != seen[1]


def test_a_result_without_charts_has_no_empty_card(install, world):
    body(world.verifier).accreditations.update(sectoral_scope=13)
    run = world.imported(install()).runs.get()
    page = one_line(client_of(world.editor).get(run.get_absolute_url()).text)
    assert "From gross to creditable" in page
    assert '<section class="card"> </section>' not in page
