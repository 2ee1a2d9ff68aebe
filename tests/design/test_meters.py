"""Meters and formulas are part of the monitoring plan, and change only with a new version."""

import json

import pandas as pd
import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from calculations.inputs import gather
from calculations.services import start_run
from design import examples
from design.chapters import chapters, difference
from design.services import drafting
from design.snapshot import take
from monitoring.services.records import remove_record, save_record
from monitoring.services.uploads import set_options, withdraw
from projects.models import Project
from tests.monitoring.metered import METERS, WEAK_ACID, changed_copy, declare
from tests.support import EXAMPLES, EXPORTS, assert_subset, fields_of, one_line
from tests.verification.steps import blank_pages
from tests.world import client_of, work

SISTER = EXAMPLES / "nitric-acid-meters"
FORMULA = "(burner_a + burner_b) / ammonia_density"
CATALYST = {
    "supplier": "A",
    "alloy": "Pt95/Rh5",
    "wire_diameter": "76 um",
    "mesh_per_cm": 32,
    "gauzes": 7,
    "form": "flat",
}


def chapter_of(project, key):
    return next(part for part in chapters(project, take(project)) if part["key"] == key)


def register(world, project):
    with blank_pages():
        version = examples.register(
            project, editor=world.editor, validator=world.validator, officer=world.officer
        )
        work()
    project.refresh_from_db()
    return version


def save_plan(world, project):
    client, url = (
        client_of(world.editor),
        reverse("design-step", args=[project.pk, "monitoring_plan"]),
    )
    assert client.post(url, fields_of(client.get(url).text)).status_code == 302


def propose(world, project):
    drafting.propose(user=world.editor, project=project, proposal=Project.Proposal.CHANGE)


def test_the_plan_states_the_meters_and_a_changed_formula_is_a_named_difference(world):
    period = world.imported(SISTER)
    project = period.project
    assert_subset(json.loads((SISTER / "expected.json").read_text()), period.runs.get().result)
    examples.fill_in(project, examples.read(SISTER), editor=world.editor)
    first = register(world, project)
    parts = {part["key"]: json.dumps(part) for part in first.contents}
    for words in (FORMULA, "0.7598 kg/Nm3", "for at most 8 h", "Source of constants"):
        assert [key for key, text in parts.items() if words in text] == ["monitoring_plan"]

    propose(world, project)
    declared = {key: project.parameters[key] for key in ("meters", "constants", "derived")}
    derived = declared["derived"] | {"acid": "weak_acid * acid_strength * 100"}
    declare(world, project, declared | {"derived": derived})
    assert gather(period).document["derived"] == declared["derived"]
    second = register(world, project)
    assert gather(period).document["derived"] == derived
    changes = difference((first.snapshot, first.contents), (second.snapshot, second.contents))
    (change,) = (change for change in changes if "Source" not in change.key)
    assert change.key == "Monitoring plan › Formulas › acid"
    assert change.after.endswith("weak_acid * acid_strength * 100")
    context = {"project": project, "version": second, "snapshot": second.snapshot}
    for page in (
        client_of(world.validator).get(second.get_absolute_url()).text,
        render_to_string("design/design_document.html", context | {"chapters": second.contents}),
        render_to_string("design/validation_report.html", context),
    ):
        assert FORMULA in page
        assert "It has the factor 100." in one_line(page)


def test_a_saved_plan_gets_rows_for_meters_that_came_later(world):
    project = world.designed().project
    rows = project.answers.get(step="monitoring_plan").data["parameters"]
    declare(world, project, WEAK_ACID)
    (problem,) = chapter_of(project, "monitoring_plan")["problems"]
    assert "weak_acid and acid_strength" in problem
    save_plan(world, project)
    *kept, _, strength = project.answers.get(step="monitoring_plan").data["parameters"]
    assert kept == rows
    assert (strength["parameter"], strength["frequency"]) == ("acid_strength", "At least every 8 h")
    assert not chapter_of(project, "monitoring_plan")["problems"]


@pytest.mark.parametrize("is_approved", [True, False])
def test_runs_and_uploads_keep_to_the_approved_design_while_meters_are_proposed(world, is_approved):
    period = world.designed()
    project = period.project
    register(world, project)
    propose(world, project)
    declare(world, project, WEAK_ACID)
    save_plan(world, project)
    before = gather(period).fingerprint

    table = pd.read_csv(METERS / "weak-acid" / "hourly.csv").iloc[:, [0, -2, -1]]
    content = table.to_csv(index=False, header=["time", "FQ-1", "AI-7"]).encode()
    metered = world.upload(period, content, "meters.csv")
    columns = {"FQ-1": "weak_acid [t]", "AI-7": "acid_strength [%]"}
    set_options(user=world.editor, upload=metered, changes={"columns": columns}, confirm=True)
    instrument = {"name": "FT-1", "parameter": "weak_acid", "accuracy": "1 %"}
    instrument |= {"start": "2013-01-01", "interval_months": 12}
    instrument |= {"calibrations": [{"date": "2013-01-01"}]}
    record = save_record(user=world.editor, project=project, key="instruments", data=instrument)
    work()
    assert gather(period).fingerprint == before
    template = client_of(world.editor).get(reverse("template", args=[project.pk, "csv"]))
    assert b",acid [t]" in template.getvalue()
    withdraw(user=world.editor, upload=project.uploads.get(name="hourly.csv"), reason="Test")
    direct = world.upload(period, (EXPORTS / "clean" / "hourly.csv").read_bytes())
    assert direct.state == "ready"

    if is_approved:
        register(world, project)
        assert [blocker.url for blocker in gather(period).blockers] == [direct.get_absolute_url()]
        set_options(
            user=world.editor, upload=direct, changes={"columns": {"acid [t]": ""}}, confirm=True
        )
    else:
        drafting.drop_proposal(user=world.editor, project=project)
        remove_record(user=world.editor, record=record)
    work()
    run = start_run(user=world.editor, period=period)
    work()
    run.refresh_from_db()
    expected = (METERS / "weak-acid" if is_approved else EXPORTS / "clean") / "expected.json"
    (vintage,), (wanted,) = run.result["vintages"], json.loads(expected.read_text())["vintages"]
    assert vintage["values"]["P_HNO3"] == pytest.approx(wanted["values"]["P_HNO3"], rel=0.005)
    assert ("meters.csv" in [file["entry"]["path"] for file in run.files]) == is_approved


def test_a_history_of_meters_gives_the_same_permitted_ranges(world, tmp_path):
    plain = EXAMPLES / "nitric-acid"
    history = pd.read_csv(plain / "history.csv")[:600]
    permitted = {"history": "history.csv", "catalysts": [CATALYST]}
    tables = []
    for folder in (EXPORTS / "clean", SISTER):
        copy = changed_copy(folder, tmp_path / folder.name, permitted=permitted)
        if folder == SISTER:
            ammonia = history.pop("ammonia_flow [Nm3/h]")
            history["air_flow [Nm3/h]"] = ammonia * history.pop("air_ammonia_ratio")
            history["burner_a [kg/h]"] = history["burner_b [kg/h]"] = ammonia * 0.7598 / 2
        history.to_csv(copy / "history.csv", index=False)
        found = chapter_of(world._import(copy, calculate=False).project, "operating_conditions")
        assert not found["problems"]
        tables.append(found["tables"])
    assert tables[0] == tables[1]
