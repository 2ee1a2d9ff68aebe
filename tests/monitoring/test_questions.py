"""A slip is questioned as it is saved or read, and again where the verifier must answer it."""

import html
import re

import pytest
from django.urls import reverse

from methodologies.core.errors import Refusal
from monitoring.services.records import save_record
from monitoring.services.uploads import withdraw
from tests.support import EXAMPLES, MISTAKES, fields_of, one_line
from tests.verification import steps
from tests.world import client_of
from verification import services

pytestmark = pytest.mark.django_db


@pytest.fixture
def world(shared_world):
    return shared_world


def test_a_suspect_parameter_is_saved_and_questioned_at_once_until_it_is_mended(world):
    project, client = world.imported(EXAMPLES / "ammonia-urea-v03").project, client_of(world.editor)
    url = reverse("parameters", args=[project.pk, "baseline"])
    form = fields_of(client.get(url).text)
    (urea,) = (name for name, value in form.items() if value == "525868")
    page = client.post(url, form | {urea: "525.868"}, follow=True)
    assert page.redirect_chain == [(url, 302)]
    assert (
        "“Baseline › Baseline years › 2009 › Urea produced” is probably a thousand times"
        in page.text
    )
    project.refresh_from_db()
    assert project.parameters["baseline"]["years"][0]["urea"] == "525.868 t"
    assert "A baseline year does not fit" in client.get(project.get_absolute_url()).text
    shown = client.get(reverse("api-parameters", args=[project.pk, "baseline"])).json()
    assert [warning["settings"] for warning in shown["warnings"]] == [["baseline.years.1.urea"]]

    page = client.post(url, form, follow=True)
    assert page.redirect_chain == [(project.get_absolute_url(), 302)]
    assert "does not fit" not in one_line(page.text)


def test_a_parameter_is_questioned_while_the_other_sections_are_still_empty(world):
    project = world.imported(EXAMPLES / "ammonia-urea-v03").project
    project.parameters = {"gas": {"upstream_ch4": "296 kgCH4/TJ"}}
    project.save()
    client, url = client_of(world.editor), reverse("parameters", args=[project.pk, "gas"])
    assert "Are these values right?" not in one_line(client.get(url).text)
    project.parameters = {"gas": {"upstream_ch4": "0.296 kgCH4/TJ"}}
    project.save()
    assert "is 0.296 kgCH₄/TJ, outside the span" in client.get(url).text


def test_a_suspect_file_is_questioned_on_its_page_and_an_honest_one_moves_on(world):
    period, client = world.imported(), client_of(world.editor)
    (honest,) = period.project.uploads.all()
    assert client.get(f"{honest.get_absolute_url()}?follow").status_code == 302
    withdraw(user=world.editor, upload=honest, reason="Another export.")
    upload = world.upload(period, (MISTAKES / "mg-labelled-ppm" / "hourly.csv").read_bytes())
    page = client.get(f"{upload.get_absolute_url()}?follow").text
    assert "Is this file right?" in page
    assert "(readings.csv, rows 2 to 169)" in page
    assert "probably in mg/Nm3, and labelled ppmv" in page
    assert "Check its values" in client.get(reverse("period-data", args=[period.pk])).text


def test_a_file_is_not_blamed_for_a_parameter(world):
    (upload,) = world.imported(MISTAKES / "baseline-urea-separator").project.uploads.all()
    assert not upload.is_questioned
    (upload,) = world.imported(MISTAKES / "urea-typo").project.uploads.all()
    assert upload.is_questioned


@pytest.mark.parametrize("folder", sorted(MISTAKES.iterdir()), ids=lambda folder: folder.name)
def test_each_mistake_leads_the_warnings_links_to_its_place_and_must_be_answered(world, folder):
    run, client = world.ready_to_submit(folder).runs.last(), client_of(world.editor)
    page = one_line(client.get(run.get_absolute_url()).text)
    first = page.partition('<ul class="notices"> ')[2].partition('<li class="attention">')[0]
    assert first.startswith('<li class="answer">')
    places = re.findall(r'<a class="place" href="([^"]+)"', first)
    assert places
    for url in places:
        assert client.get(html.unescape(url)).status_code == 200
    submission = services.submit(user=world.editor, run=run)
    with pytest.raises(Refusal, match="has not been answered"):
        steps.propose(world, submission)


def test_a_warning_links_to_its_own_row_and_a_users_text_stays_text(world, tmp_path):
    run, client = world.imported(MISTAKES / "urea-typo").runs.last(), client_of(world.editor)
    page = one_line(client.get(run.get_absolute_url()).text)
    found = re.findall(r'class="place" href="([^"]+)">([^<]+)', page)
    links = {words: html.unescape(url) for url, words in reversed(found)}
    assert "1 row" in one_line(client.get(links["See the readings"]).text)
    assert "2014-01-21" in client.get(links["See the file’s rows"]).text

    markup = {"project.toml": lambda text: text.replace("poor abatement", "<b>{0} {x}</b>")}
    folder = steps.edited_copy(tmp_path / "plant", markup, MISTAKES / "days-excluded")
    page = client.get(world.imported(folder).runs.last().get_absolute_url()).text
    assert "&lt;b&gt;{0} {x}&lt;/b&gt;" in page


def test_a_record_that_names_another_campaigns_test_is_questioned_beside_the_records(world):
    period, client = world.imported(EXAMPLES / "nitric-acid"), client_of(world.editor)
    url = reverse("period-data", args=[period.pk])
    assert "Are these records right?" not in one_line(client.get(url).text)
    record = period.project.records.get(key="secondary_campaigns", data__name="S2")
    data = record.data | {"ndf_test": "ndf-test-1.csv"}
    save_record(user=world.editor, project=period.project, key=record.key, data=data, record=record)
    assert "One NDF test serves two campaigns" in client.get(url).text
