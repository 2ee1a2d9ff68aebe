import io
import json
import tomllib

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from monitoring.coverage import bars
from monitoring.models import Upload
from monitoring.services.uploads import safe_name, withdraw
from projects.files import read_stored
from tests.support import EXAMPLES, EXPORTS, assert_subset, fields_of, ticks_on
from tests.world import client_of, work

CLEAN = (EXPORTS / "clean" / "hourly.csv").read_bytes()


def emptied(world, folder=EXPORTS / "clean"):
    """A period with its parameters and records, but without readings."""
    period = world.imported(folder)
    for upload in period.project.uploads.filter(purpose=""):
        withdraw(user=world.editor, upload=upload, reason="Test")
    return period


def answer(world, route, upload, changes):
    client, url = client_of(world.editor), reverse(route, args=[upload.pk])
    response = client.post(url, fields_of(client.get(url).text) | changes)
    work()
    upload.refresh_from_db()
    return response


def confirm_mapping(world, upload, entry):
    """Fills in the mapping page as the folder's [[files]] entry says."""
    form = {key: entry[key] for key in ("timezone", "timestamps") if key in entry}
    for number, column in enumerate(upload.preview["columns"]):
        if "columns" in entry:
            name, _, unit = entry["columns"].get(column["heading"], "").partition(" [")
            form |= {f"name_{number}": name, f"unit_{number}": unit.rstrip("]")}
    form |= ticks_on(client_of(world.editor).get(reverse("upload-mapping", args=[upload.pk])).text)
    assert answer(world, "upload-mapping", upload, form).status_code == 302


@pytest.mark.parametrize("folder", sorted(EXPORTS.iterdir()), ids=lambda folder: folder.name)
def test_every_export_gives_its_expected_result_by_upload(world, folder):
    period = emptied(world, folder)
    for entry in tomllib.loads((folder / "project.toml").read_text())["files"]:
        upload = world.upload(period, (folder / entry["path"]).read_bytes(), entry["path"])
        if upload.state == "question":
            choices = [value for value, _ in upload.question["choices"]]
            answer(
                world, "upload", upload, {"answer": choices.index(entry[upload.question["option"]])}
            )
        if upload.state == "mapping" or "timestamps" in entry:
            confirm_mapping(world, upload, entry)
        assert upload.state == "ready", upload.problems
    run = period.runs.last()
    assert run.number > 1
    assert_subset(json.loads((folder / "expected.json").read_text()), run.result)


def test_a_mapping_is_remembered_for_the_next_file_of_that_shape(world):
    folder = EXPORTS / "logger-utc"
    period, lines = emptied(world, folder), (folder / "logger.dat").read_bytes().splitlines(True)
    first = world.upload(period, b"".join(lines[:100]), "logger.dat")
    assert first.state == "mapping"
    confirm_mapping(world, first, tomllib.loads((folder / "project.toml").read_text())["files"][0])
    second = world.upload(period, b"".join(lines[:4] + lines[100:]), "logger.dat")
    assert (second.state, second.options) == ("ready", first.options)
    assert period.runs.last().result["creditable"] == 9851


def test_a_wrong_unit_is_refused_on_the_mapping_page(world):
    upload = world.imported().project.uploads.get()
    response = answer(world, "upload-mapping", upload, {"unit_2": "m3/h"})
    assert "Nm3 (0 °C) or Sm3" in response.text
    assert upload.options == {}


def test_the_same_file_twice_changes_nothing(world):
    period = world.imported()
    assert world.upload(period, CLEAN, "copy.csv").name == "hourly.csv"
    assert (period.project.uploads.count(), period.runs.count()) == (1, 1)


def test_a_bad_file_names_its_row_and_column_and_none_of_it_is_used(world):
    period = world.imported()
    upload = world.upload(period, CLEAN.replace(b"4.659", b"4.6\x0059x"), "bad.csv")
    assert upload.state == "refused"
    assert "bad.csv" in upload.problems[0]
    assert (upload.coverage, period.runs.count()) == ({}, 1)
    typo = world.upload(period, CLEAN.replace(b"888.1,4.659", b"888.1,4.6x9"), "typo.csv")
    assert all(part in typo.problems[0] for part in ("typo.csv", "row 3", "oxidation_pressure"))


def test_an_ambiguous_date_order_is_asked(world):
    period = emptied(world)
    content = b"".join(CLEAN.splitlines(True)[:25]).replace(b"2013-03-09", b"09/03/2013")
    upload = world.upload(period, content)
    assert (upload.state, upload.question["option"]) == ("question", "day_first")
    day_first = [value for value, _ in upload.question["choices"]].index(True)
    answer(world, "upload", upload, {"answer": day_first})
    assert upload.dates == "9 Mar 2013 to 9 Mar 2013"


def test_a_conflict_asks_why_and_keeps_the_old_file(world):
    period = world.imported()
    old = period.project.uploads.get()
    new = world.upload(period, CLEAN.replace(b"1062.5,110.3", b"1062.5,210.3"), "hourly.csv")
    assert (new.name, new.state, period.runs.count()) == ("hourly (2).csv", "conflict", 1)
    answer(world, "upload", new, {"reason": ""})
    assert new.state == "conflict"
    answer(world, "upload", new, {"reason": "Mistyped."})
    first, second = period.runs.all()
    assert (first.result["creditable"], second.result["creditable"]) == (9851, 9842)
    assert second.files[1]["reason"] == "Mistyped."
    assert read_stored(old.sha256) == CLEAN


def test_the_account_and_the_coverage_show_what_is_missing(world):
    period = emptied(world)
    lines = CLEAN.splitlines(True)
    upload = world.upload(
        period, b"Unit 2\n" + b"".join(lines[:43]).replace(b"888.1,", b"Bad Input,")
    )
    assert upload.account["rows_read"] == 42
    assert upload.account["missing"]["oxidation_temperature"] == 1
    assert sum(upload.account["rows_skipped"].values()) >= 1
    shares = {bar.title: bar.share for bar in bars(period.project, [upload], period.span)}
    assert (shares["Ammonia flow"], shares["Oxidation temperature"]) == ("25", "24.4")


def test_a_filled_in_template_is_read_without_questions(world):
    period = emptied(world)
    response = client_of(world.viewer).get(reverse("template", args=[period.project_id, "xlsx"]))
    book = openpyxl.load_workbook(io.BytesIO(response.getvalue()))
    for line in CLEAN.decode().splitlines()[1:]:
        stamp, *cells = line.split(",")
        book.worksheets[0].append([stamp, *(float(cell) if cell else None for cell in cells)])
    book.save(filled := io.BytesIO())
    assert world.upload(period, filled.getvalue(), "readings.xlsx").state == "ready"
    assert period.runs.last().result["creditable"] == 9851


def test_typed_monthly_figures_give_the_same_result_as_their_file(world):
    folder = EXAMPLES / "renewable-co2"
    period, client = emptied(world, folder), client_of(world.editor)
    url = reverse("period-figures", args=[period.pk])
    form = fields_of(client.get(url).text)
    headings, *rows = (
        line.split(",") for line in (folder / "monthly.csv").read_text().splitlines()
    )
    for month, *cells in rows:
        for heading, cell in zip(headings[1:], cells, strict=True):
            form[f"{heading.split()[0]}@{month}"] = cell
    assert "not possible" in client.post(url, form | {"nonrenewable_co2@2012-07": "-5"}).text
    client.post(url, form)
    work()
    assert (period.runs.last().number, period.runs.last().result["creditable"]) == (2, 9326)


def test_an_empty_or_oversized_upload_stores_nothing(world):
    period, client = emptied(world), client_of(world.editor)
    url = reverse("period-upload", args=[period.pk])
    assert (
        "is empty" in client.post(url, {"file": SimpleUploadedFile("a.csv", b"")}, follow=True).text
    )
    assert client.post(url, CONTENT_LENGTH=str(3 * 1024**3)).status_code == 413
    assert not Upload.objects.exclude(state="withdrawn").exists()


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("..\\..\\a.csv", "a.csv"),
        ('a"\r\n.csv', "a___.csv"),
        ("..", "file"),
        ("données.csv", "données.csv"),
    ],
)
def test_a_files_name_is_safe_in_a_header_and_in_an_archive(given, name):
    assert safe_name(given) == name
