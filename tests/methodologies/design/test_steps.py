import json
import subprocess
import sys
from dataclasses import replace

import pytest

from methodologies import catalogue
from methodologies.core.schema import describe
from methodologies.design.steps import steps
from tests.methodologies.design.designs import (
    ACID,
    ALL,
    SALTS,
    UREA_01,
    assess,
    dossier,
    example,
    step,
    table,
)
from tests.support import ROOT

every_version = pytest.mark.parametrize(
    "methodology", catalogue.everything(), ids=lambda m: f"{m.code} {m.version}"
)


@pytest.mark.parametrize("name", ALL)
def test_each_examples_design_passes_every_step_and_covers_its_monitoring_period(name):
    given = dossier(name)
    found = {each.key: each.assess(given).problems for each in steps(given.methodology)}
    assert found == dict.fromkeys(found, ())
    period = example(name)[0].settings.period
    assert given.crediting.start <= period.start <= period.end <= given.crediting.end


@every_version
def test_no_step_of_an_empty_design_is_complete(methodology):
    empty = replace(dossier(SALTS), methodology=methodology, settings=None, answers={})
    assert all(each.assess(empty).problems for each in steps(methodology))


@every_version
def test_every_form_can_be_generated_and_saved_empty_or_as_prefilled(methodology):
    for each in (each for each in steps(methodology) if each.model):
        assert not any(node.required for node in describe(each.model).children)
        prefilled = json.loads(json.dumps(each.initial(None)))
        assert each.model.model_validate(prefilled).model_fields_set == set(prefilled)


@pytest.mark.parametrize("name", ALL)
def test_complete_answers_do_not_make_up_for_missing_parameters_or_files(name):
    given = replace(dossier(name), settings=None)
    for key in ("applicability", "monitoring_plan", "estimate"):
        assert step(given.methodology, key).assess(given).problems


def test_an_answer_that_no_longer_fits_its_model_is_a_problem_and_not_a_crash():
    (problem,) = assess(ACID, "description", {"host_country": "XX"}).problems
    assert problem.startswith("Description, host_country")


def test_countries_are_offered_by_name_and_evidence_as_files():
    form = describe(step(dossier(ACID).methodology, "description").model)
    assert dict(form.child("host_country").choices)["IN"] == "India"
    assert form.child("evidence").children[0].kind == "file"


@pytest.mark.parametrize(
    ("name", "scale", "fits"), [(SALTS, "micro", True), (UREA_01, "small", False)]
)
def test_the_scale_must_hold_the_estimate(name, scale, fits):
    assert (not assess(name, "description", {"scale": scale}).problems) == fits


def test_a_part_of_a_year_counts_towards_the_scale_at_its_yearly_rate():
    short = dossier(ACID, {"crediting.end": "2012-09-19", "description.scale": "small"})
    assert short.estimate.years[0].reductions.value < 60_000
    (problem,) = step(short.methodology, "description").assess(short).problems
    assert f"{315_000 * 0.007 * 0.85 * 310:,.0f}"[:-1] in problem


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"boundary.1.co2": True}, "does not count its CO₂"),
        ({"boundary.2.n2o": False}, "counts its N₂O"),
        ({"boundary.2.justification": " "}, 'fill in "Justification"'),
        ({"boundary.2.source": "Stack"}, 'add the project source "Tail gas'),
        ({"participants": None}, 'Fill in "Participants"'),
    ],
)
def test_a_description_that_is_incomplete_or_departs_from_the_boundary_says_where(changes, words):
    assert words in assess(ACID, "description", changes).problems[0]


def test_the_monitoring_plan_must_cover_what_the_fixed_parameters_call_for():
    (problem,) = assess(ACID, "monitoring_plan", parameters={"reactor_gas": "measured"}).problems
    assert problem.startswith("Add a monitored parameter for reactor_gas_flow. ")


def test_the_prefilled_plan_lacks_only_who_is_responsible_and_how_records_are_kept():
    given = dossier(UREA_01)
    plan = step(given.methodology, "monitoring_plan")
    prefilled = replace(given, answers={plan.key: plan.initial(given.settings)})
    assert plan.assess(prefilled).problems == (
        'Fill in "Responsibilities".',
        'Fill in "Archiving".',
    )


def test_each_permitted_range_is_drawn_over_the_history_and_is_the_calculations_own():
    found = assess(ACID, "operating_conditions")
    result = example(ACID)[0].calculate()
    temperature = found.figures[0]
    assert len(found.figures) == 4
    assert (temperature.low, temperature.high) == tuple(
        result.values[symbol].value for symbol in ("TEMP_min", "TEMP_max")
    )
    assert f"{sum(temperature.counts):,} readings" in result.values["TEMP_min"].source
    assert [holes.value for (holes,) in table(found, "Sampling probe").values()] == [42]


@pytest.mark.parametrize(("name", "key"), [(ACID, "operating_conditions"), (SALTS, "estimate")])
def test_a_history_that_has_not_been_read_is_a_problem(name, key):
    given = replace(dossier(name), referenced={})
    assert "history.csv has not been read" in step(given.methodology, key).assess(given).problems[0]


def test_a_calculation_does_not_import_the_design():
    code = (
        "import sys; from methodologies import catalogue; catalogue.everything(); "
        "print([name for name in sys.modules if '.design' in name])"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.strip() == "[]"
