"""One crediting year as consecutive monitoring periods, from the import to the signed package."""

import io
import json
import re
import zipfile
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from calculations.imports import begin_import
from calculations.inputs import gather
from calculations.services import start_run
from cdmportal.cli import main
from cdmportal.demo import zipped
from methodologies.core.errors import Refusal
from monitoring.services.periods import change_period, open_period
from monitoring.services.uploads import receive, replace_readings
from projects.files import read_stored
from projects.models import Project
from readers.folder import open_folder
from signing import authority
from tests.support import EXAMPLES, YEARS, assert_subset, fields_of, one_line
from tests.verification import steps
from tests.world import client_of, work
from verification import services
from verification.checks.check import Outcome
from verification.checks.subject import Subject
from verification.checks.suite import run_checks
from verification.models import Report
from verification.services import workbench

pytestmark = pytest.mark.django_db
SECOND_HALF = YEARS / "second-half-on-naphtha"
APRIL, OCTOBER = date(2014, 4, 1), date(2014, 10, 1)


@pytest.fixture
def world(shared_world):
    return shared_world


def calculated(world, period):
    run = start_run(user=world.editor, period=period)
    work()
    run.refresh_from_db()
    return run


def checks_of(run):
    return {check.key: check for check in run_checks(Subject(run))}


def answer_all(world, submission):
    for check in submission.checks:
        if check.must_be_answered:
            workbench.assess_check(
                user=world.verifier, submission=submission, key=check.key, text="Seen."
            )


def verified(world, run, **more):
    submission = services.submit(user=world.editor, run=run)
    answer_all(world, submission)
    report = steps.sign(world, submission, **more)
    work()
    return Report.objects.get(pk=report.pk)


def halves(world, folder=SECOND_HALF):
    second = world.ready_to_submit(folder, open_earlier=True)
    return second.project.periods.first(), second


@pytest.mark.parametrize("folder", sorted(YEARS.iterdir()), ids=lambda folder: folder.name)
def test_each_uneven_year_gives_its_expected_result_in_the_portal(world, folder):
    expected = json.loads((folder / "expected.json").read_text())
    assert_subset(expected, world.ready_to_submit(folder, open_earlier=True).runs.last().result)


@pytest.mark.parametrize(
    ("folder", "cut"),
    [
        (YEARS / "april-to-march", date(2014, 8, 17)),
        (EXAMPLES / "ammonia-urea-v03", date(2013, 3, 1)),
    ],
    ids=("april-to-march", "ammonia-urea-v03"),
)
def test_two_consecutive_periods_add_up_to_the_expected_result(world, folder, cut):
    first = world.imported(folder)
    end = first.end
    change_period(
        user=world.editor,
        period=first,
        start=first.start,
        end=date.fromordinal(cut.toordinal() - 1),
    )
    second = open_period(user=world.editor, project=first.project, start=cut, end=end)
    vintages = [
        v for period in (first, second) for v in calculated(world, period).result["vintages"]
    ]
    for expected in json.loads((folder / "expected.json").read_text())["vintages"]:
        tonnes = sum(v["reductions"] for v in vintages if v["year"] == expected["year"])
        assert tonnes == pytest.approx(expected["reductions"], rel=1e-9)


def test_the_year_counts_back_as_far_as_an_unbroken_run_of_periods_leads(world):
    period = world.imported(SECOND_HALF)
    project = period.project

    def counted_from():
        document = gather(period).document
        assert document["crediting_start"] == "2014-04-01"
        return document.get("counted_from")

    assert counted_from() == "2014-10-01"
    assert checks_of(period.runs.last())["warning-days_not_counted"].must_be_answered
    open_period(user=world.editor, project=project, start=APRIL, end=date(2014, 5, 31))
    open_period(user=world.editor, project=project, start=date(2014, 7, 1), end=date(2014, 9, 30))
    assert counted_from() == "2014-07-01"
    open_period(user=world.editor, project=project, start=date(2014, 6, 1), end=date(2014, 6, 30))
    assert counted_from() is None
    assert calculated(world, period).result["creditable"] == 34_251


def test_a_file_that_ends_before_the_period_is_part_of_its_run(world, tmp_path):
    heading, *rows = (SECOND_HALF / "daily.csv").read_text().splitlines(keepends=True)
    late = {"daily.csv": lambda text: "".join([heading, *rows[183:]])}
    first, second = halves(world, steps.edited_copy(tmp_path / "plant", late, SECOND_HALF))
    page = client_of(world.editor).get(second.get_absolute_url()).text
    assert one_line(page).count("is missing for 1 Apr 2014 to 30 Sep 2014") == 1
    assert "Upload them to the monitoring period that they belong to" in page
    assert "gas_feed" not in page
    world.upload(first, "".join([heading, *rows[:183]]).encode(), "first half.csv")
    assert calculated(world, second).result["creditable"] == 34_251


def test_the_import_form_offers_the_folders_crediting_start_and_its_earlier_days(world):
    archive = receive(ContentFile(zipped(SECOND_HALF), name="plant.zip"))
    url = begin_import(user=world.editor, received=archive).get_absolute_url()
    work()
    client = client_of(world.editor)
    client.post(url, fields_of(client.get(url).text) | {"open_earlier": "on"})
    work()
    first, second = Project.objects.latest("created_at").periods.all()
    assert (first.start, second.start) == (APRIL, OCTOBER)
    assert second.runs.last().result["creditable"] == 34_251


@pytest.mark.slow
@pytest.mark.usefixtures("real_charts")
def test_the_second_period_shows_its_year_everywhere_and_its_package_replays(
    world, tmp_path, capsys
):
    first, second = halves(world)
    with pytest.MonkeyPatch.context() as patch:
        steps.shorten_reports(patch)
        earlier = verified(world, calculated(world, first))
    report = verified(world, run := calculated(world, second))
    whole = open_folder(SECOND_HALF).calculate().pieces[-1].to_date.value
    assert whole - 3 < earlier.total + report.total <= whole
    check = next(c for c in report.submission.checks if c.key == "brought-forward")
    assert check.passed
    assert f"certified {earlier.total:,}.0 tCO₂e" in check.detail

    forward = f"{run.result['pieces'][0]['brought_forward']:,.1f}"
    page = client_of(world.verifier).get(run.get_absolute_url()).text
    (trace,) = re.findall(rf'<a href="([^"]+)">{forward}</a>', page)
    assert "Emission reductions brought forward" in client_of(world.verifier).get(trace).text
    package = read_stored(report.package)
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        for name in (name for name in archive.namelist() if name.endswith(".pdf")):
            text = steps.text_of(archive.read(name))
            assert "How the crediting year adds up" in text
            assert forward in text
    (tmp_path / "package.zip").write_bytes(package)
    (tmp_path / "root.pem").write_text(authority.root().pem)
    assert (
        main(["verify", str(tmp_path / "package.zip"), "--root", str(tmp_path / "root.pem")]) == 0
    )
    assert "34,251" in capsys.readouterr().out


def rewrite_june(world, period, heading, factor):
    names, *rows = (SECOND_HALF / "daily.csv").read_text().splitlines()
    place = names.split(",").index(heading)
    june = [row.split(",") for row in rows if row.startswith("2014-06")]
    text = f"date,{heading}\n" + "".join(f"{row[0]},{float(row[place]) * factor}\n" for row in june)
    upload = world.upload(period, text.encode(), "june.csv")
    replace_readings(user=world.editor, upload=upload, reason="A corrected meter.")
    work()


@pytest.mark.usefixtures("brief_reports")
def test_bringing_forward_less_than_was_certified_must_be_answered_with_its_tonnes(world):
    first, second = halves(world)
    assert checks_of(second.runs.last())["brought-forward"].outcome == Outcome.NOT_DONE
    earlier = verified(world, calculated(world, first))
    rewrite_june(world, second, "gas_feed [Nm3]", 1.2)
    submission = services.submit(user=world.editor, run=calculated(world, second))
    check = next(c for c in submission.checks if c.key == "brought-forward")
    forward = submission.run.result["pieces"][0]["brought_forward"]
    assert check.must_be_answered
    assert check.tonnes == pytest.approx(earlier.total - forward)
    assert check.tonnes > 1000
    with pytest.raises(Refusal, match="Brought forward against what was certified"):
        steps.propose(world, submission)
    assert Report.objects.get(pk=earlier.pk).certified == earlier.certified


@pytest.mark.usefixtures("brief_reports")
def test_a_change_of_gwp_is_no_shortfall(world):
    first = world.ready_to_submit(EXAMPLES / "nitric-acid")
    project = first.project
    project.crediting_periods.update(start=first.start)
    end = first.end
    change_period(user=world.editor, period=first, start=first.start, end=date(2013, 1, 31))
    earlier = verified(world, calculated(world, first))
    second = open_period(user=world.editor, project=project, start=date(2013, 2, 1), end=end)
    run = calculated(world, second)
    assert run.traced.pieces[0].brought_forward.value < earlier.total - 1000
    assert checks_of(run)["brought-forward"].passed
    page = client_of(world.editor).get(run.get_absolute_url()).text
    assert "restated at the new one" in one_line(page)


@pytest.mark.usefixtures("brief_reports")
def test_an_earlier_period_that_comes_second_is_set_against_what_was_brought_forward(world):
    first, second = halves(world)
    verified(world, second.runs.last())
    honest = calculated(world, first)
    assert checks_of(honest)["carried-on"].passed
    rewrite_june(world, first, "gas_feed [Nm3]", 0.9)
    raised = calculated(world, first)
    check = checks_of(raised)["carried-on"]
    assert check.must_be_answered
    assert check.tonnes == pytest.approx(raised.traced.reductions - honest.traced.reductions)


@pytest.mark.usefixtures("brief_reports")
def test_so_is_one_whose_days_the_later_period_left_out(world):
    second = world.ready_to_submit(SECOND_HALF)
    verified(world, second.runs.last())
    first = open_period(
        user=world.editor, project=second.project, start=APRIL, end=date(2014, 9, 30)
    )
    assert checks_of(calculated(world, first))["carried-on"].must_be_answered


def test_every_step_of_a_trace_over_two_years_opens(world):
    run = world.ready_to_submit(YEARS / "season-over-anniversary", open_earlier=True).runs.last()
    client = client_of(world.editor)
    for place, quantity in enumerate(run.traced.quantities):
        row = "" if quantity.table is None else f"?row={len(quantity.table) - 1}"
        assert client.get(reverse("trace", args=[run.pk, place]) + row).status_code == 200


def test_a_claim_that_is_still_with_the_doe_counts_like_a_certified_one(world):
    first, second = halves(world)
    services.submit(user=world.editor, run=calculated(world, first))
    with pytest.MonkeyPatch.context() as patch:
        steps.shorten_reports(patch)
        rewrite_june(world, second, "gas_feed [Nm3]", 1.2)
    check = checks_of(calculated(world, second))["brought-forward"]
    assert check.must_be_answered
    assert "with the DOE" in check.detail
