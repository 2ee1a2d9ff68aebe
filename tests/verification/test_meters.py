"""A plant with its own meters, from the trace to the signed package."""

import io
import re
import zipfile
from datetime import date
from html import unescape
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from calculations.presentation import RunView
from cdmportal.cli import main
from findings import pins
from jobs import services as jobs
from methodologies.core.errors import Refusal
from methodologies.core.notes import Notice
from monitoring.models import State
from projects.files import read_stored
from readers.folder import open_folder
from signing import authority
from tests.api.client import Api
from tests.methodologies.tools.logs import changed
from tests.support import ROOT, one_line
from tests.verification import steps
from tests.verification.test_checks import checks_of
from tests.world import client_of, work
from verification import resubmission, sampling, services
from verification.checks import history
from verification.checks.subject import Subject
from verification.models import Report
from verification.sandbox import ReadingChange, SettingChange, changeable_columns
from verification.services import workbench

pytestmark = pytest.mark.django_db
SAMPLE = ROOT / "tests" / "data" / "meters" / "weak-acid"
STRENGTH, SECONDARY, COUNTER = "acid_strength [%]", "n2o_secondary [ppmv]", "weak_acid [kg]"
FORMULA = "weak_acid * (acid_strength - dissolved)"
MORE = """
[constants]
dissolved = "0.1 %"

[sources]
"constants.dissolved" = "Laboratory method 7"

[[files]]
path = "counter.csv"
counters = { weak_acid = true }

[[instruments]]
name = "FQI-2400"
parameter = "weak_acid"
start = 2013-01-01
accuracy = "1 %"
range = ["0 t/h", "90 t/h"]
interval_months = 12
calibrations = [{ date = 2013-01-01 }]

[[instruments]]
name = "AI-2310"
parameter = "n2o_secondary"
start = 2013-01-01
accuracy = "2 %"
range = ["0 ppmv", "300 ppmv"]
interval_months = 12
calibrations = [{ date = 2013-01-01 }]
"""
OVER_RANGE = 30  # a row of the hourly log


def plant(folder, edit=lambda hourly: None, settings=lambda text: text):
    """Weak acid from a counter in kg, a laboratory strength, and one reading over range."""
    hourly = pd.read_csv(SAMPLE / "hourly.csv")
    hourly.loc[OVER_RANGE, SECONDARY] = 300
    edit(hourly)
    counted = np.append(0, (hourly.pop("weak_acid [t]").fillna(0) * 1000).round().cumsum())
    times = pd.date_range("2013-03-09", periods=len(counted), freq="h")
    text = (SAMPLE / "project.toml").read_text().replace("weak_acid * acid_strength", FORMULA)
    folder.mkdir()
    (folder / "project.toml").write_text(settings(text + MORE))
    hourly.to_csv(folder / "hourly.csv", index=False)
    counter = pd.DataFrame({"time": times, COUNTER: counted + 5e6})
    counter.to_csv(folder / "counter.csv", index=False)
    return folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return plant(tmp_path_factory.mktemp("meters") / "plant")


@pytest.fixture(scope="module")
def _submitted(shared_world, folder):
    run = shared_world.ready_to_submit(folder).runs.last()
    return services.submit(user=shared_world.editor, run=run)


@pytest.fixture
def world(shared_world):
    return shared_world


def column(run, name, kind="reading"):
    return next(q for q in run.traced.quantities if (q.source, q.kind) == (name, kind))


def follow(client, page, words):
    address = re.search(rf'<a href="([^"]+)">\s*{words}', page)[1]
    return one_line(client.get(unescape(address)).text)


def test_the_trace_leads_through_the_formula_to_a_laboratory_row_and_a_counters_two(
    world, submission
):
    run, client = submission.run, client_of(world.verifier)
    acid = one_line(client.get(RunView(run).link(column(run, "acid", "equation"), 11).url).text)
    assert f"acid = {FORMULA}" in acid
    assert "Laboratory method 7" in follow(client, acid, "Dissolved")
    strength = follow(client, acid, "Acid strength")
    assert "Laboratory value" in strength
    assert "2013-03-09 08:00" in follow(client, strength, "hourly.csv, row 10")
    counter = follow(client, acid, "Weak acid")
    assert re.search(r"In the file’s unit, that is <strong>6\d,\d{3}</strong> kg", counter)
    for line, time in ((13, "11:00"), (14, "12:00")):
        rows = follow(client, counter, f"row {line}<")
        assert f"2013-03-09 {time}" in rows
        assert "<th>weak_acid" in rows


def test_the_api_gives_the_formula_and_a_counters_amount_in_its_files_unit(world, submission):
    run, api = submission.run, Api(world.verifier)
    place = run.traced.quantities.index(column(run, "acid", "equation"))
    acid = api.get(f"runs/{run.pk}/trace/{place}/?row=11")
    assert (acid["formula"], acid["in_file"]) == (FORMULA, None)
    (meter,) = (used for used in acid["operands"] if used["source"] == "weak_acid")
    url = f"runs/{run.pk}/trace/{meter['place']}/"
    step = api.get(f"{url}?row=11")
    assert step["in_file"] == {"value": pytest.approx(step["value"] * 1000), "unit": "kg"}
    assert api.rows(f"{url}rows/")[11]["in_file"] == step["in_file"]
    (lines,) = step["lines"]
    assert (lines["first"], lines["last"], lines["counter"]) == (13, 14, True)


def test_a_warning_and_a_finding_can_point_at_a_meter(submission):
    run, view = submission.run, RunView(submission.run)
    url = view.link(column(run, "weak_acid")).url
    assert view.places(Notice("x", "", parameters=("weak_acid",))) == [("See the readings", url)]
    offered = {pin.url for pin in pins.choices(run.period.project, run)["Monitored parameters"]}
    assert {url, view.link(column(run, "acid", "equation")).url} <= offered
    in_design = pins.choices(run.period.project, None)["Monitored parameters"]
    assert "Acid strength" in [pin.label for pin in in_design]


def test_every_sampled_value_can_be_ticked_against_its_file(submission, folder):
    files = {name: pd.read_csv(folder / name) for name in ("hourly.csv", "counter.csv")}
    drawn, population = sampling.draw(submission.run, "abc", 10_000)
    assert population == files["hourly.csv"].iloc[:, 1:].notna().sum().sum() + 168
    for entry in drawn:
        (heading,) = (h for h in files[entry.file] if h.startswith(entry.heading))
        first, last = files[entry.file][heading][[entry.first - 2, entry.last - 2]]
        if heading == COUNTER:
            assert (entry.value, entry.unit) == (last - first, "kg")
            assert f"row {entry.first} to that in row {entry.last}" in entry.note
        elif (heading, first) == (SECONDARY, 300):
            assert entry.value is None
            assert "over range" in entry.note.lower()
        else:
            assert entry.value == pytest.approx(first), entry


@pytest.mark.usefixtures("brief_reports")
def test_values_read_between_the_hours_are_not_passed_off_as_the_files(world, tmp_path):
    folder = plant(tmp_path / "plant", lambda hourly: hourly.pop(STRENGTH))
    tested = pd.date_range("2013-03-08 23:30", periods=22, freq="8h")
    laboratory = pd.DataFrame({"time": tested, STRENGTH: 58 + np.arange(22) % 3})
    laboratory.to_csv(folder / "laboratory.csv", index=False)
    counter = pd.read_csv(folder / "counter.csv", parse_dates=["time"])
    counter.loc[5, "time"] += pd.Timedelta(minutes=5)
    counter.to_csv(folder / "counter.csv", index=False)
    with (folder / "project.toml").open("a") as settings:
        settings.write('[[files]]\npath = "laboratory.csv"\n')
    drawn, _ = sampling.draw(world.imported(folder).runs.get(), "abc", 10_000)
    strengths = [entry.value for entry in drawn if entry.file == "laboratory.csv"]
    assert strengths[:21] == pytest.approx(laboratory[STRENGTH][:21].tolist())
    shares = [entry.time for entry in drawn if entry.note.startswith("A share of the difference")]
    assert shares == ["2013-03-09 04:00", "2013-03-09 05:00"]


def changing(heading, rows, value):
    def edit(hourly):
        hourly.loc[rows, heading] = value(hourly.loc[rows, heading]) if callable(value) else value

    return {"edit": edit}


def hours(first, last):
    start = pd.Timestamp("2013-03-09")
    return [(start + pd.Timedelta(hours=row)).isoformat() for row in (first, last + 1)]


@pytest.mark.parametrize(
    ("change", "edits"),
    [
        (
            SettingChange("constants.dissolved", "30 %"),
            {"settings": lambda text: text.replace('"0.1 %"', '"30 %"')},
        ),
        (ReadingChange("acid_strength", *hours(8, 8), "20 %"), changing(STRENGTH, 8, 20)),
        (
            ReadingChange("weak_acid", *hours(0, 9), percent=-100),
            changing("weak_acid [t]", range(10), 0),
        ),
        (
            ReadingChange("n2o_secondary", *hours(OVER_RANGE, OVER_RANGE), "100 ppmv"),
            changing(SECONDARY, OVER_RANGE, 100),
        ),
        (
            ReadingChange("n2o_secondary", *hours(20, 40), percent=170),
            changing(SECONDARY, range(20, 41), lambda values: values * 2.7),
        ),
        (
            ReadingChange("weak_acid", *hours(3, 4), "95 t"),
            changing("weak_acid [t]", [3, 4], 95),
        ),
    ],
    ids=["constant", "laboratory", "counter", "was over range", "goes over range", "too fast"],
)
def test_a_trial_gives_what_an_edited_folder_gives(world, submission, tmp_path, change, edits):
    trial = workbench.start_trial(user=world.verifier, submission=submission, change=change)
    jobs.run(trial.job_id)
    trial.refresh_from_db()
    expected = open_folder(plant(tmp_path / "plant", **edits)).calculate().vintages[0]
    found, submitted = trial.result["vintages"][0], submission.run.result["vintages"][0]
    assert found["reductions"] == pytest.approx(expected.reductions.value, rel=1e-9)
    assert found["values"]["P_HNO3"] == pytest.approx(expected.values["P_HNO3"].value, rel=1e-9)
    assert found["values"] != submitted["values"]


def test_the_sandbox_offers_meters_in_place_of_what_they_give(world, submission):
    offered = changeable_columns(submission.run)
    assert (offered["weak_acid"], "acid" in offered) == ("Weak acid", False)
    for change, words in (
        (ReadingChange("acid", *hours(0, 0), percent=5), "Change weak_acid and acid_strength"),
        (ReadingChange("acid_strength", *hours(0, 0), "-1 %"), "not a possible value"),
        (SettingChange("constants.dissolved", "1 kg"), "cannot be subtracted"),
    ):
        with pytest.raises(Refusal, match=words):
            workbench.start_trial(user=world.verifier, submission=submission, change=change)


@pytest.mark.usefixtures("brief_reports")
def test_held_values_raise_no_alarm_and_a_total_is_set_against_the_derived_acid(world, folder):
    run = world.ready_to_submit(folder).runs.last()
    steps.enter_total(world, run, "acid-t", np.nansum(column(run, "acid", "equation").value) / 2)
    checks = checks_of(run)
    assert checks["flat-lines"].passed
    assert "Acid strength" not in checks["outliers"].detail
    assert checks["balance-ammonia"].passed
    assert "100.00\xa0% apart" in checks["total-acid-t"].detail


@pytest.mark.usefixtures("brief_reports")
def test_a_wrong_laboratory_value_is_one_outlier_and_a_resubmission_shows_the_change(
    world, submission, tmp_path
):
    def edit(hourly):
        hourly.loc[48, STRENGTH] = 85
        hourly.loc[104, STRENGTH] = np.nan

    other = world.ready_to_submit(plant(tmp_path / "plant", edit)).runs.last()
    checks = checks_of(other)
    assert "Acid strength (1, the farthest on 2013-03-11 00:00)" in checks["outliers"].detail
    differ = {title: n for title, n, _ in resubmission._changed_readings(submission.run, other)}
    assert differ["Acid strength"] == differ[column(other, "acid", "equation").title] == 16


def test_a_formula_or_constant_that_changed_since_the_verified_period_must_be_answered(submission):
    document = changed(submission.run.document, {"derived.acid": "weak_acid * acid_strength"})
    earlier = SimpleNamespace(
        state=State.VERIFIED,
        run=SimpleNamespace(document=changed(document, {"constants.dissolved": "2 %"})),
    )
    subject = Subject(submission.run)
    subject.other_periods = [earlier]
    earlier.period = SimpleNamespace(start=date(2013, 1, 1))
    (check,) = history.earlier_inputs(subject)
    assert check.must_be_answered
    assert check.detail.splitlines() == [
        "constants.dissolved was 2 %, and is 0.1 %.",
        f"derived.acid was weak_acid * acid_strength, and is {FORMULA}.",
    ]


@pytest.mark.slow
def test_the_reports_print_the_formula_and_the_package_replays(world, submission, tmp_path, capsys):
    made = steps.sign(world, submission)
    work()
    package = read_stored(Report.objects.get(pk=made.pk).package)
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        for name in ("monitoring-report.pdf", "verification-report.pdf"):
            text = steps.text_of(archive.read(name))
            for words in (FORMULA, "FQI-2400: range 0 t/h to 90 t/h", "Laboratory method 7"):
                assert words in text, name
        text = steps.text_of(archive.read("monitoring-report.pdf"))
    assert "weak_acid is a counter" in text
    assert re.search(r"N₂O after the secondary catalyst ppmv \d+ ", text)
    assert re.search(r"Nitric acid produced \(100 % HNO₃\) t 168 ", text)
    (tmp_path / "package.zip").write_bytes(package)
    (tmp_path / "root.pem").write_text(authority.root().pem)
    status = main(["verify", str(tmp_path / "package.zip"), "--root", str(tmp_path / "root.pem")])
    assert (status, "AUTHENTIC" in capsys.readouterr().out) == (0, True)
