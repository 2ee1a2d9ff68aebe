import io
import shutil
import zipfile
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from calculations.exports import request_export
from calculations.imports import begin_import
from calculations.inputs import gather
from calculations.services import calculate, start_run
from cdmportal.demo import zipped
from methodologies.core.errors import Refusal
from monitoring.services.periods import open_period
from monitoring.services.records import save_record
from monitoring.services.uploads import receive
from projects.files import read_stored
from projects.models import Project
from readers.folder import open_folder
from tests.support import EXAMPLES, EXPORTS, assert_subset, with_crediting_start
from tests.world import client_of, work

CLEAN = (EXPORTS / "clean" / "hourly.csv").read_bytes()


def exclude(world, period, day):
    data = {"start": f"{day}T00:00", "end": f"{day}T06:00", "reason": "shut-down"}
    save_record(user=world.editor, project=period.project, key="exclusions", data=data)


@pytest.mark.parametrize("folder", sorted(EXAMPLES.iterdir()), ids=lambda folder: folder.name)
@pytest.mark.usefixtures("real_charts")
def test_an_imported_folder_gives_its_result_and_so_does_its_export(world, folder, tmp_path):
    run = world.imported(folder).runs.get()
    assert_subset(with_crediting_start(folder, run.document)["vintages"], run.result["vintages"])
    assert all(b"<path" in read_stored(run.figures[name]) for name in ("chart-0", "waterfall"))
    export = request_export(user=world.viewer, run=run, kind="folder")
    work()
    export.refresh_from_db()
    zipfile.ZipFile(io.BytesIO(read_stored(export.sha256))).extractall(tmp_path)
    again = open_folder(tmp_path / "project").calculate().as_json()
    assert_subset(run.result["vintages"], again["vintages"])


def test_an_import_with_a_bad_file_creates_nothing(world, tmp_path):
    folder = shutil.copytree(EXPORTS / "clean", tmp_path / "plant")
    (folder / "hourly.csv").write_bytes(CLEAN.replace(b"888.1,4.659", b"888.1,4.6x9"))
    pending = begin_import(
        user=world.editor, received=receive(ContentFile(zipped(folder), name="p.zip"))
    )
    work()
    page = client_of(world.editor).get(pending.get_absolute_url()).text
    assert all(part in page for part in ("hourly.csv", "row 3", "No project was created"))
    assert not Project.objects.exists()


def test_a_run_keeps_its_inputs_and_a_change_makes_a_new_one(world):
    period = world.imported()
    first = period.runs.get()
    assert start_run(user=world.editor, period=period) == first
    exclude(world, period, "2013-03-10")
    assert "out of date" in client_of(world.editor).get(period.get_absolute_url()).text
    second = start_run(user=world.editor, period=period)
    exclude(world, period, "2013-03-11")  # while the second run is still queued
    work()
    calculate(first.job)
    assert [run.result["vintages"][0]["periods"]["excluded"] for run in period.runs.all()] == [3, 9]
    assert len(second.document["exclusions"]) == 2


def test_later_files_and_records_neither_outdate_a_run_nor_enter_it(world):
    period = world.imported()
    world.upload(period, CLEAN.replace(b"2013-03-", b"2013-04-"), "april.csv")
    exclude(world, period, "2013-04-10")
    assert gather(period).fingerprint == period.runs.get().fingerprint


def test_a_later_period_reuses_earlier_files_for_its_campaign_factors(world):
    project = world.imported().project
    april = open_period(
        user=world.editor, project=project, start=date(2013, 4, 9), end=date(2013, 4, 15)
    )
    with pytest.raises(Refusal, match="Upload readings"):
        start_run(user=world.editor, period=april)
    world.upload(april, CLEAN.replace(b"2013-03-", b"2013-04-"), "april.csv")
    assert [file["entry"]["path"] for file in april.runs.get().files] == ["hourly.csv", "april.csv"]


def test_an_incomplete_project_lists_what_is_missing(world):
    period = open_period(
        user=world.editor, project=world.project(), start=date(2013, 1, 1), end=date(2013, 1, 31)
    )
    page = client_of(world.editor).get(period.get_absolute_url()).text
    assert "Enter the fixed parameters: Measurement uncertainties" in page
    assert "Add the first secondary campaign" in page


def test_the_engines_refusal_is_shown_on_the_period(world):
    period = world.imported(EXAMPLES / "renewable-co2")
    later = open_period(
        user=world.editor, project=period.project, start=date(2013, 7, 1), end=date(2013, 9, 30)
    )
    heading, july, august = (
        (EXAMPLES / "renewable-co2" / "monthly.csv").read_bytes().splitlines(True)[:3]
    )
    world.upload(later, (heading + july + august).replace(b"2012-", b"2013-"))
    page = client_of(world.editor).get(later.get_absolute_url()).text
    assert "was refused" in page
    assert (
        client_of(world.editor).get(reverse("run", args=[later.runs.get().pk])).status_code == 404
    )
