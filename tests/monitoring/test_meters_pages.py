"""The page of meters and formulas, and the way to it from a file's columns."""

import json
from urllib.parse import urlencode

import pytest
from django.urls import reverse

from accounts.models import AuditEntry
from monitoring.forms import MappingForm
from monitoring.services.meters import set_meters
from monitoring.services.records import save_record
from monitoring.services.uploads import add_upload, receive
from projects.parameters import missing_parameters
from tests.api.client import file
from tests.monitoring.test_uploads import emptied
from tests.support import EXPORTS, assert_subset, fields_of, one_line, ticks_on
from tests.world import client_of, work

SAMPLES = EXPORTS.parent / "meters"
WEAK_ACID = {
    "meters": {"weak": {"unit": "t"}},
    "constants": {"strength": "58 %"},
    "derived": {"acid": "weak * strength"},
}


class Editor:
    """Keeps to the page that it is on, as a browser does."""

    def __init__(self, world):
        self.world, self.client = world, client_of(world.editor)

    def open(self, route, *args, **query):
        url = reverse(route, args=[getattr(arg, "pk", arg) for arg in args])
        return self._arrive(self.client.get(f"{url}?{urlencode(query)}", follow=True))

    def press(self, **values):
        values = {name.replace("__", "-"): value for name, value in values.items()}
        response = self.client.post(self.url, fields_of(self.html) | values, follow=True)
        work()
        return self._arrive(response)

    def _arrive(self, response):
        assert response.status_code == 200
        self.url, self.html = response.wsgi_request.get_full_path(), response.text
        self.context, self.text = response.context, one_line(response.text)
        return self.text

    def upload(self, project, text, name="plant.csv"):
        received = receive(file(text.encode(), name))
        upload, _ = add_upload(user=self.world.editor, project=project, received=received)
        work()
        upload.refresh_from_db()
        return upload

    @property
    def worked_out(self):
        first = self.context["preview"]["first"]
        assert first.series, first.notes
        result = first.series[-1]
        return result.values, result.unit


@pytest.fixture
def editor(world):
    return Editor(world)


def metered(world, values=WEAK_ACID):
    project = world.project()
    set_meters(user=world.editor, project=project, values=values, sources={})
    return project


def test_a_conversion_is_previewed_and_saved_while_other_parameters_are_missing(world, editor):
    project = world.project()
    rows = "".join(f"2013-03-09 0{h}:{m}0,{60 + h},,x\n" for h in range(4) for m in (0, 3))
    editor.upload(project, f"time,flow [m3/h],other,note\n{rows}")
    editor.upload(project, "time;strength (%)\n08.03.2013 23:00;60,5\n09.03.2013 01:00;50,0\n")
    assert "A formula of your own" in editor.open("formula", project, column="acid")
    editor.open("formula", project, column="acid", conversion="volume-strength")
    page = editor.press(
        solution_volume__0__name="flow",
        solution_volume__0__unit="m3/h",
        strength__0__unit="%",
        strength__0__holds_for="1.5 h",
        density__value="1.35 t/m3",
    )
    assert "Say where this value comes from" in page
    editor.press(density__source="Data sheet <b>7</b>")
    values, unit = editor.worked_out
    half_hours = [60 * 0.605, float("nan"), 61 * 0.5, 61 * 0.5, 62 * 0.5, float("nan")]
    assert values[:6] == pytest.approx([x * 1.35 / 2 for x in half_hours], nan_ok=True)
    assert unit == "t"
    project.refresh_from_db()
    assert project.parameters == {}

    assert "Data sheet &lt;b&gt;7" in editor.press(save="1")
    project.refresh_from_db()
    assert project.parameters["derived"] == {"acid": "flow * density * strength"}
    assert project.sources == {"constants.density": "Data sheet <b>7</b>"}
    assert AuditEntry.objects.filter(action="parameters.set", project_id=project.pk).count() == 1


def test_an_own_formula_has_its_fault_marked_and_its_doubt_shown(world, editor):
    project = metered(world)
    editor.open("formula", project, column="acid", conversion="own")
    assert "weak * <mark>&lt;</mark>b&gt;" in editor.press(formula="weak * <b>")
    assert "weak + <mark>strength</mark>" in editor.press(formula="weak + strength", save="1")
    page = editor.press(
        formula="weak * share / 100",
        constant__0__name="share",
        constant__0__value="58",
        constant__0__source="Lab",
        save="1",
    )
    assert "It has the factor 100" in page
    project.refresh_from_db()
    assert project.parameters["constants"] == {"share": "58"}


def test_only_constants_need_a_source(world, editor):
    project = metered(world)
    assert "Give the source of: strength" in dict(missing_parameters(project))
    editor.open("meter-edit", project, "constants", "strength")
    assert "This is a share" in editor.press(value="59", source="Laboratory")
    editor.press(value="59 %")
    project.refresh_from_db()
    assert not [words for words, url in missing_parameters(project) if "/meters/" in url]


def test_what_is_in_use_is_not_removed_or_spoilt(world, editor):
    project = metered(world)

    def remove(key, name):
        url = reverse("meter-delete", args=[project.pk, key, name])
        return one_line(editor.client.post(url, follow=True).text)

    assert "weak is used to work out Nitric acid" in remove("meters", "weak")
    editor.open("meter-edit", project, "meters", "weak")
    assert "would no longer work" in editor.press(unit="m3")
    instrument = {"name": "FT-1", "parameter": "weak", "start": "2013-01-01", "accuracy": "2 %"}
    instrument |= {"interval_months": 12, "range": ["0 t/h", "90 t/h"]}
    save_record(user=world.editor, project=project, key="instruments", data=instrument)
    assert "Removed the formula" in remove("derived", "acid")
    assert "The instrument “FT-1” measures weak" in remove("meters", "weak")
    assert "The range of the instrument" in editor.press(unit="m3")
    project.refresh_from_db()
    assert project.parameters == {"meters": WEAK_ACID["meters"]}


@pytest.mark.parametrize("state", ["locked", "review"])
def test_a_closed_design_refuses_every_change_and_says_where_to_go(world, editor, state):
    project = metered(world)
    upload = editor.upload(project, "time,ammonia_flow [kg/h]\n2013-03-09 00:00,10800\n")
    project.design_state = state
    project.save()
    design = reverse("design", args=[project.pk])
    assert "Remove" not in editor.open("meters", project)
    page = editor.open("upload-mapping", upload)
    assert f'A conversion is a <a href="{design}">change of the design' in page
    assert 'name="convert"' not in page
    editor.open("formula", project, column="acid", conversion="own")
    editor.press(formula="weak", save="1")
    editor.open("meter-edit", project, "constants", "strength")
    editor.press(value="99 %", source="A wish")
    editor.client.post(reverse("meter-delete", args=[project.pk, "derived", "acid"]))
    project.refresh_from_db()
    assert project.parameters == WEAK_ACID


@pytest.mark.parametrize(
    ("heading", "offered"),
    [
        ("ammonia_flow [kg/h]", "mass-to-normal"),
        ("NH3 flow (t/h)", "mass-to-normal"),
        ("Ammonia flow (m3/h)", "actual-to-normal"),
        ("Acid (m3/h)", "volume-strength"),
        ("Weak acid (t)", "strength"),
        ("Acid (t)", None),
    ],
)
def test_the_mapping_page_offers_what_a_column_calls_for(world, editor, heading, offered):
    upload = editor.upload(world.project(), f"time,{heading}\n2013-03-09 00:00,40\n")
    page = editor.open("upload-mapping", upload)
    assert f'value="0:{offered}"' in page if offered else 'value="0:' not in page


def test_choices_are_kept_on_the_way_to_a_conversion_and_back(world, editor):
    project = world.project()
    rows = "2013-03-09 00:00,20,18000,880\n2013-03-09 01:00,21,17000,881\n"
    upload = editor.upload(project, f"time,FQ-1,FQ-2,X\n{rows}")
    editor.open("upload-mapping", upload)
    chosen = {"name_0": "acid", "unit_0": "t", "name_1": "acid", "unit_1": "kg"}
    page = editor.press(**chosen, name_2="oxidation_temperature", unit_2="degC", timestamps="end")
    assert "holds this too" in page
    assert 'value="1:sum"' in page
    editor.press(convert="1:sum")
    assert editor.worked_out == (pytest.approx([38, 38]), "t")
    assert "chosen twice" in editor.press(meter__1__from="column:0", save="1")
    editor.press(meter__1__from="column:1", save="1")
    assert 'value="acid"' not in editor.html
    editor.press(**ticks_on(editor.html))
    upload.refresh_from_db()
    columns = {"FQ-1": "fq_1 [t]", "FQ-2": "fq_2 [kg]", "X": "oxidation_temperature [degC]"}
    assert (upload.state, upload.options) == ("ready", {"timestamps": "end", "columns": columns})


def test_a_composition_finds_its_components_by_their_headings(world, editor):
    project = world.project()
    project.methodology_code, project.methodology_version = "AM0050", "01"
    project.save()
    headings = "date,N2 (mol %),C2H6 (mol %),CH4 (mol %),iC4 (mol %),nC4 (mol %)"
    upload = editor.upload(project, f"{headings}\n2013-03-09,2,6,90,1,1\n2013-03-10,2,6,85,1,1\n")
    editor.open("upload-mapping", upload)
    editor.press(name_1="gas_carbon_fraction", convert="1:composition-carbon")
    mass = 2 * 28.014 + 6 * 30.07 + 90 * 16.043 + 2 * 58.124
    expected = [12.011 * (12 + 90 + 8) / mass, float("nan")]
    assert editor.worked_out == (pytest.approx(expected, nan_ok=True), "")
    editor.press(save="1")
    editor.press()
    upload.refresh_from_db()
    assert (upload.state, len(upload.account["columns"])) == ("ready", 5)
    assert "Meter ch4" in editor.open("project", project)
    editor.open("formula", project, column="feed.…", item="naphtha")
    assert "Existing feedstock: naphtha" in editor.text


def test_a_history_may_hold_a_derived_parameter(world, editor):
    meters = {"meters": {"a": {"unit": "Nm3/h"}}, "derived": {"ammonia_flow": "a"}}
    upload = editor.upload(metered(world, meters), "time,X\n2013-03-09 00:00,1\n")
    for purpose, is_offered in (("", False), ("permitted.history", True)):
        upload.purpose = purpose
        choices = str(MappingForm(upload)["name_0"])
        assert ('"a"' in choices, '"ammonia_flow"' in choices) == (True, is_offered)


def test_another_projects_upload_cannot_be_looked_at(world, editor):
    theirs = editor.upload(world.project(), "time,X\n2013-03-09 00:00,1\n")
    url = reverse("formula", args=[world.project().pk])
    for upload in (theirs.pk, "nonsense"):
        assert editor.client.get(url, {"column": "acid", "upload": upload}).status_code == 404


def test_a_counter_is_recognised_and_its_restart_is_asked_for(world, editor):
    folder = SAMPLES / "acid-counter"
    period = world.imported(folder)
    unmapped = editor.upload(world.project(), (folder / "counter.csv").read_text())
    assert "keep rising, like a counter" in editor.open("upload-mapping", unmapped)
    assert fields_of(editor.html)["unit_0"] == "t"
    upload = period.project.uploads.get(name="counter.csv")
    editor.open("upload-mapping", upload)
    assert fields_of(editor.html)["restart_0"] == "10000"
    assert "above zero" in editor.press(restart_0="0")
    assert "counts an amount" in editor.press(restart_0="10000", unit_0="t/h")
    editor.press(unit_0="t", counter_0="", restart_0="")
    page = editor.open("upload", upload)
    assert "They are a counter" in page
    editor.press(answer="0", restart="10000")
    upload.refresh_from_db()
    assert (upload.state, upload.options["counters"]) == ("ready", {"FQI-2400": 10000})
    assert "Counter</span>" in editor.open("upload", upload)


def test_a_file_with_a_reading_a_row_is_previewed_from_its_counter(world, editor):
    readings = zip(range(4), (9900, 9960, 20, 90), strict=True)
    rows = "".join(f"2013-03-09 0{hour}:00,FQ-9,{value}\n" for hour, value in readings)
    editor.open("upload-mapping", editor.upload(world.project(), f"time,tag,value\n{rows}"))
    editor.press(name_0="acid", unit_0="t", restart_0="10000", convert="0:strength")
    editor.press(strength__value="50 %", strength__source="Contract")
    assert editor.worked_out == (pytest.approx([30, 30, 35]), "t")
    editor.press(save="1")
    assert fields_of(editor.html)["restart_0"] == "10000"


def test_gas_by_invoice_is_set_up_from_its_file_and_gives_the_samples_result(world, editor):
    folder = SAMPLES / "gas-by-invoice"
    period = emptied(world, folder)
    set_meters(user=world.editor, project=period.project, values={}, sources={})
    upload = world.upload(period, (folder / "daily.csv").read_bytes(), "invoices.csv")
    at = {c["heading"].split()[0]: n for n, c in enumerate(upload.preview["columns"])}
    editor.open("upload-mapping", upload)

    def convert(heading, column, key, **values):
        editor.press(**{f"name_{at[heading]}": column}, convert=f"{at[heading]}:{key}")
        assert "Saved the formula" in editor.press(**values, save="1")

    share = {"net_share__value": "90.2 %", "net_share__source": "The supplier"}
    convert("gcv", "ncv.natural_gas", "gross-to-net", **share)
    convert("gas_energy", "gas_feed", "from-energy")
    convert("naphtha_volume", "feed.naphtha", "volume-to-mass")
    editor.press()
    run = period.runs.last()
    assert run.number > 1
    assert_subset(json.loads((folder / "expected.json").read_text()), run.result)
