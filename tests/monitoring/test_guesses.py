"""Guesses on the mapping page, and the units that are shown afterwards."""

import pytest
from django.urls import reverse

from monitoring.guesses import usual_units
from tests.api.client import Api
from tests.monitoring.test_meters_pages import Editor
from tests.support import fields_of, one_line, ticks_on
from tests.world import client_of

HEADINGS = "time,NH3 flow,Gauze temperature (degC),acid [t]"
LOG = f"{HEADINGS}\n2013-03-09 00:00,14031,893,38\n2013-03-09 01:00,14661,888,40\n"


@pytest.fixture
def editor(world):
    return Editor(world)


@pytest.fixture
def upload(world, editor):
    upload = editor.upload(world.project(), LOG)
    editor.open("upload-mapping", upload)
    return upload


def state(upload):
    upload.refresh_from_db()
    return upload.state


def test_each_guess_must_be_ticked_and_none_is_beforehand(editor, upload):
    ticks, untouched = ticks_on(editor.html), editor.html
    assert list(ticks) == ["confirm_name_0", "confirm_unit_0", "confirm_name_1"]
    assert not ticks.keys() & fields_of(untouched).keys()
    assert "The file says <strong>degC</strong>" in editor.text
    for left_out in ticks:
        editor.html = untouched
        assert "is a guess" in editor.press(**{box: "on" for box in ticks if box != left_out})
        assert state(upload) == "mapping"
    editor.press(**ticks)
    assert state(upload) == "ready"
    assert not ticks_on(editor.open("upload-mapping", upload))
    following = editor.upload(upload.project, LOG.replace("03-09", "03-10"))
    assert following.state == "ready"


def test_a_guess_that_was_changed_needs_no_tick_but_its_unit_still_does(editor, upload):
    page = editor.press(name_0="reactor_gas_flow", name_1="")
    assert ("This unit is a guess" in page, "This parameter is a guess" in page) == (True, False)
    editor.press(unit_0="Sm3/h")
    assert state(upload) == "ready"
    assert upload.account["units"] == {"reactor_gas_flow": "Sm3/h", "acid": "t"}


def test_the_way_to_a_conversion_and_back_ticks_nothing(editor, upload):
    editor.press(confirm_name_1="on", convert="2")
    editor.open("upload-mapping", upload, kept="")
    assert [box for box in fields_of(editor.html) if "confirm" in box] == ["confirm_name_1"]


def test_the_api_says_what_is_a_guess_and_confirms_it_as_before(world, upload):
    api = Api(world.editor)
    columns = api.get(f"uploads/{upload.pk}/")["preview"]["columns"]
    assert [(c["guessed"], c["stated"]) for c in columns] == [
        (["name", "unit"], ""),
        (["name"], "degC"),
        ([], "t"),
    ]
    api.post(f"uploads/{upload.pk}/mapping/", 202)
    assert state(upload) == "ready"


def test_a_guess_follows_the_projects_other_files(world, editor):
    project = world.project()
    editor.upload(project, "time,reactor_gas_flow [Sm3/h]\n2013-03-09 00:00,140000\n")
    upload = editor.upload(project, LOG)
    assert upload.preview["columns"][0]["unit"] == usual_units(upload)["ammonia_flow"] == "Sm3/h"


def test_an_overruled_unit_is_shown_to_the_owner_and_stays_with_the_run(world, editor):
    period = world.imported()
    upload = period.project.uploads.get()
    editor.open("upload-mapping", upload)
    editor.press(unit_2="Sm3/h")
    assert "Which is right?" in editor.open("upload", upload)
    editor.press(answer="0")
    overruled = "Sm³/h <strong>(the file says Nm³/h)</strong>"
    assert overruled in editor.open("upload", upload)
    run = period.runs.last()

    editor.open("upload-mapping", upload)
    editor.press(unit_5="mg/Nm3")  # the answer was about another column
    assert (state(upload), upload.question["option"]) == ("question", "units")
    page = editor.open("run-inputs", run)
    assert overruled in page
    assert "Overrule the file’s unit" in page


def test_an_upload_and_a_run_from_before_units_were_recorded_show_them(world):
    period = world.ready_to_submit()
    upload, run = period.project.uploads.get(purpose=""), period.runs.last()
    for key in ("units", "stated", "flagged"):
        del upload.account[key]
    upload.save()
    run.files = [{k: v for k, v in file.items() if k != "account"} for file in run.files]
    run.submitted = True
    run.save()
    for user, route, thing in (
        (world.viewer, "upload", upload),
        (world.verifier, "run-inputs", run),
    ):
        page = one_line(client_of(user).get(reverse(route, args=[thing.pk])).text)
        assert ("Nm³/h <" in page, "Not recorded" in page) == (True, False)
