"""Most of these start from the clean week of nitric acid data, and spoil one thing."""

import io
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculations.services import start_run
from findings import services as findings
from methodologies.core.cross_checks import Monitored, cross_checks_of
from methodologies.core.errors import Refusal
from monitoring.services.periods import change_period, open_period
from monitoring.services.uploads import replace_readings
from readers.folder import open_folder
from tests.support import EXAMPLES, EXPORTS
from tests.verification import steps
from tests.world import client_of, work
from verification import resubmission, services
from verification.checks import history
from verification.checks.check import Outcome, materiality, threshold
from verification.checks.independent import comparisons_of
from verification.checks.subject import Subject
from verification.checks.suite import run_checks
from verification.checks.what_if import change_in_reductions
from verification.selectors import current_totals
from verification.services import workbench

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("brief_reports")]
CLEAN = EXPORTS / "clean"
SECONDARY, ACID = "n2o_secondary [ppmv]", "acid [t]"


@pytest.fixture
def world(shared_world):
    return shared_world


def checks_of(run):
    subject = Subject(run)
    return {check.key: check for check in run_checks(subject, current_totals(subject))}


def setting(column, rows, value):
    def edit(text):
        table = pd.read_csv(io.StringIO(text))
        table.loc[rows, column] = value(table.loc[rows, column]) if callable(value) else value
        return table.to_csv(index=False)

    return edit


def spoilt(world, tmp_path, edits):
    return world.ready_to_submit(steps.edited_copy(tmp_path / "plant", edits)).runs.last()


def reductions(run):
    return sum(vintage["reductions"] for vintage in run.result["vintages"])


@pytest.mark.parametrize(
    ("scale", "yearly", "percent"),
    [
        ("large", 500_000, 0.5),
        ("large", 499_999, 1),
        ("large", 300_001, 1),
        ("large", 300_000, 2),
        ("small", 60_000, 5),
        ("micro", 20_000, 10),
    ],
)
def test_the_threshold_follows_scale_and_yearly_reductions(scale, yearly, percent):
    assert threshold(scale, yearly)[0] == percent


def test_a_short_period_is_scaled_to_a_year_to_find_its_threshold(submission):
    claimed = submission.run.result["creditable"]
    found = materiality("large", submission.run.traced)
    assert found.yearly == pytest.approx(claimed * 365 / 7)
    assert found.tonnes == pytest.approx(claimed * threshold("large", found.yearly)[0] / 100)


def test_the_proponent_saw_the_checks_that_the_submission_keeps(world, submission):
    assert submission.checks == list(checks_of(submission.run).values())
    page = client_of(world.editor).get(reverse("submit", args=[submission.run_id])).text
    assert all(check.title in page for check in submission.checks)


def test_clean_data_passes(submission):
    found = checks_of(submission.run)
    assert all(found[k].passed for k in ("flat-lines", "outliers", "replaced", "balance-ammonia"))
    assert found["exclusions"].detail.startswith("3 periods")


@pytest.mark.parametrize("name", ["nitric-acid", "ammonia-urea-v03", "renewable-co2"])
def test_a_trace_that_is_worked_out_again_gives_the_same_result(name):
    result = open_folder(EXAMPLES / name).calculate()
    rows, own = Monitored(result), cross_checks_of(result.methodology)
    copies = {reading: reading.value.copy() for reading in rows.readings}
    assert change_in_reductions(result, copies) == pytest.approx(0, abs=1e-6)
    assert own.credit(rows).sum() == pytest.approx(sum(v.reductions.value for v in result.vintages))
    filled = {row for reading in rows.readings for row in own.filled(reading)}
    assert len(filled) == sum(vintage.periods.get("filled", 0) for vintage in result.vintages)


def test_an_outlier_is_priced_at_what_it_did_to_the_result(world, submission, tmp_path):
    run = spoilt(world, tmp_path, {"hourly.csv": setting(SECONDARY, [5], 900)})
    found = checks_of(run)["outliers"]
    assert "2013-03-09 05:00" in found.detail
    assert found.basis.startswith("more")
    assert found.tonnes == pytest.approx(reductions(submission.run) - reductions(run), rel=0.03)


def test_a_flat_line_and_a_filled_gap_name_their_hours(world, tmp_path):
    def edit(text):
        return setting(ACID, [3, 4], np.nan)(setting(SECONDARY, range(10, 18), 111)(text))

    run = spoilt(world, tmp_path, {"hourly.csv": edit})
    found, hourly = checks_of(run), reductions(run) / 168
    assert "8 periods (2013-03-09 10:00 to 2013-03-09 17:00)" in found["flat-lines"].detail
    assert "HNO₃) in 2 periods" in found["filled"].detail
    assert found["flat-lines"].tonnes == pytest.approx(8 * hourly, rel=0.2)


def test_other_words_and_colours_change_no_check(world, tmp_path):
    def edit(text):
        return setting(ACID, [3, 4], np.nan)(setting(SECONDARY, range(30, 60), np.nan)(text))

    def verdicts():
        return {key: (check.outcome, check.tonnes) for key, check in checks_of(run).items()}

    run = spoilt(world, tmp_path, {"hourly.csv": edit})
    before, result = verdicts(), run.traced
    assert before["filled"][1] > 0 < before["gaps"][1]
    for reading in result.readings:
        vars(reading).update(title="Reworded", remarks=dict.fromkeys(reading.remarks, "Reworded"))
    for status in result.calendar.legend:
        vars(status).update(title="Reworded", tone="idle")
    assert run.traced is result
    assert verdicts() == before


def test_more_acid_than_the_ammonia_can_give_fails_the_balance(world, tmp_path):
    run = spoilt(world, tmp_path, {"hourly.csv": setting(ACID, slice(None), lambda t: t * 1.2)})
    found = checks_of(run)
    assert found["balance-ammonia"].needs_attention
    assert found["balance-ammonia"].tonnes > 0
    assert found["caps"].tonnes == pytest.approx(
        run.result["vintages"][0]["deductions"][3]["tonnes"]
    )


def test_a_late_calibration_shows_its_tonnes(world, submission, tmp_path):
    meter = """
[[instruments]]
name = "FI-1"
parameter = "ammonia_flow"
accuracy = "0.5 %"
interval_months = 12
start = 2012-01-01
"""
    run = spoilt(world, tmp_path, {"project.toml": lambda text: text + meter})
    found = checks_of(run)["calibration"]
    assert found.needs_attention
    assert found.tonnes == pytest.approx(reductions(submission.run) - reductions(run))


@pytest.mark.parametrize("answer", ["assessment", "CL"])
def test_an_implausible_value_must_be_answered_before_a_positive_opinion(world, tmp_path, answer):
    run = spoilt(world, tmp_path, {"hourly.csv": setting("n2o_primary [ppmv]", [5], 90_000)})
    submission = services.submit(user=world.editor, run=run)
    about = {"user": world.verifier, "submission": submission, "key": "warning-implausible_value"}
    far = workbench.raise_from_check(**about, kind="FAR")
    findings.close(user=world.verifier, finding=far, text="A FAR answers nothing.")
    with pytest.raises(Refusal, match="implausible value” has not been answered"):
        steps.propose(world, submission)
    if answer == "CL":
        finding = workbench.raise_from_check(**about, kind="CL")
        findings.close(user=world.verifier, finding=finding, text="Explained.")
    else:
        workbench.assess_check(**about, text="The log confirms it.")
    assert steps.propose(world, submission).positive

    services.return_submission(user=world.verifier, submission=submission, reason="Again.")
    with pytest.raises(Refusal, match="has not been answered"):
        steps.propose(world, services.submit(user=world.editor, run=run))


def test_a_warning_on_applicability_must_be_answered(world, tmp_path):
    edits = {"project.toml": lambda text: 'preparation_emissions = "900 t"\n' + text}
    folder = steps.edited_copy(tmp_path / "plant", edits, EXAMPLES / "renewable-co2")
    first = world.submitted(folder).checks[0]
    assert (first.key, first.outcome) == (
        "warning-applicability_preparation_emissions",
        Outcome.ANSWER,
    )


def test_an_independent_total_is_priced_as_the_engine_would(world, tmp_path):
    folder = EXAMPLES / "ammonia-urea-v03"
    run = world.ready_to_submit(folder).runs.last()
    urea = next(c for c in comparisons_of(Subject(run)) if c.key == "urea-t")
    assert urea.metered == pytest.approx(pd.read_csv(folder / "daily.csv")["urea [t]"].sum())
    assert checks_of(run)["total-urea-t"].outcome == Outcome.NOT_DONE

    posted = {"value": urea.metered * 0.9 / 1000, "unit": "kt", "source": "Stock counts"}
    evidence = SimpleUploadedFile("stock.txt", b"Synthetic")
    client_of(world.editor).post(
        reverse("total", args=[run.pk, urea.key]), posted | {"evidence": evidence}
    )
    found = checks_of(run)["total-urea-t"]
    edits = {"daily.csv": setting("urea [t]", slice(None), lambda t: t * 0.9)}
    lower = open_folder(steps.edited_copy(tmp_path / "plant", edits, folder)).calculate()
    assert found.needs_attention
    assert found.tonnes == pytest.approx(
        reductions(run) - sum(v.reductions.value for v in lower.vintages)
    )

    steps.enter_total(world, run, urea.key, urea.metered * 1.0001)
    assert checks_of(run)["total-urea-t"].passed


def test_co2_is_set_against_what_the_compounds_hold(world):
    run = world.ready_to_submit(EXAMPLES / "renewable-co2").runs.last()
    made = pd.read_csv(EXAMPLES / "renewable-co2" / "monthly.csv").iloc[:, 1:4].sum().to_numpy()
    held = (44 * made / np.array([84.007, 79.056, 100.087])).sum()
    steps.enter_total(world, run, "stoichiometry", held * 0.8)
    found = checks_of(run)["total-stoichiometry"]
    assert f"{held:,.1f} t" in found.detail
    assert found.needs_attention


def test_the_result_is_set_against_the_estimate(submission):
    subject, vintage = Subject(submission.run), submission.run.traced.vintages[0]
    predicted = replace(vintage.reductions, value=vintage.reductions.value / 2)
    subject.pin = lambda quantity=None: None
    subject.result = replace(
        subject.result,
        vintages=(replace(vintage, values={**vintage.values, "ER_pred": predicted}),),
    )
    (found,) = history.estimate(subject)
    assert found.needs_attention
    assert "100.0 % above" in found.detail
    assert found.tonnes == pytest.approx(predicted.value)


def calculated(world, period):
    run = start_run(user=world.editor, period=period)
    work()
    run.refresh_from_db()
    return run


def test_a_later_period_is_set_against_the_verified_one(world, tmp_path):
    tiny = {"project.toml": lambda text: text.replace('"320000 t"', '"5000 t"')}
    first = spoilt(world, tmp_path, tiny).period
    change_period(user=world.editor, period=first, start=first.start, end=date(2013, 3, 13))
    earlier = services.submit(user=world.editor, run=calculated(world, first))
    assert {check.key: check for check in earlier.checks}["caps-year"].passed
    steps.sign(world, earlier)
    second = open_period(
        user=world.editor, project=first.project, start=date(2013, 3, 14), end=date(2013, 3, 15)
    )
    found = checks_of(calculated(world, second))
    assert found["caps-year"].needs_attention
    assert "9 Mar 2013 to 15 Mar 2013" in found["caps-year"].detail
    assert "against 5,000 t for the whole year" in found["caps-year"].detail
    assert "of the 5 days submitted before" in found["earlier-periods"].detail
    assert found["earlier-inputs"].passed

    campaign = first.project.records.get(key="secondary_campaigns")
    campaign.data |= {"ndf": 0.99, "end": "2013-06-01T00:00:00"}
    campaign.save()
    first.project.records.filter(key="exclusions").delete()
    rewritten = checks_of(calculated(world, second))["earlier-inputs"]
    assert rewritten.must_be_answered
    changed, removed = rewritten.detail.splitlines()
    assert "was 0.9082, and is 0.99" in changed
    assert "has been removed" in removed


def test_a_resubmission_shows_the_replaced_readings_and_their_tonnes(world, submission):
    services.return_submission(user=world.verifier, submission=submission, reason="Correct it.")
    lines = setting(SECONDARY, [0, 1], 200)((CLEAN / "hourly.csv").read_text()).splitlines()
    upload = world.upload(submission.period, "\n".join(lines[:3]).encode(), "corrected.csv")
    replace_readings(user=world.editor, upload=upload, reason="The analyser was misread.")
    work()
    again = services.submit(user=world.editor, run=calculated(world, submission.period))

    replaced = {check.key: check for check in again.checks}["replaced"]
    assert "corrected.csv replaces readings of hourly.csv. The analyser" in replaced.detail
    assert replaced.tonnes == pytest.approx(Subject(again.run).credit[:2].sum())
    found = resubmission.compare(again)
    assert found.readings == [
        ("N₂O after the secondary catalyst", 2, "2013-03-09 00:00 to 2013-03-09 01:00")
    ]
    assert found.tonnes[-1].change == again.calculated["2013"] - submission.calculated["2013"] < 0
    assert "files.corrected.csv.sha256" in [change.key for change in found.inputs]


@pytest.mark.parametrize(
    ("folder", "old", "new"),
    [
        (CLEAN, "start = 2013-03-09T00:00:00", "start = 2013-03-16T00:00:00"),  # no campaign
        (EXAMPLES / "renewable-co2", "end = 2013-06-30", "end = 2012-07-31"),  # a single row
        (EXPORTS / "plant-log-csv", "", ""),
        (EXPORTS / "rotating-analyser", "", ""),
    ],
    ids=["no campaign", "one month", "a plant log", "two files"],
)
@pytest.mark.usefixtures("real_charts")
def test_unusual_runs_are_checked_and_sampled_too(world, tmp_path, folder, old, new):
    edits = {"project.toml": lambda text: text.replace(old, new)}
    submission = world.submitted(steps.edited_copy(tmp_path / "plant", edits, folder))
    page = client_of(world.verifier).get(submission.get_absolute_url()).text
    assert "Outliers" in page
    assert all(np.isfinite(check.tonnes or 0) for check in submission.checks)
    sample = workbench.draw_sample(user=world.verifier, submission=submission, seed="1", size=3)
    assert sample.readings.count() == 3
