"""Files of a plant's own meters: uploading them, and the runs, bars and templates that follow."""

import io
import json
import tomllib
import zipfile

import pandas as pd
import pytest
from django.urls import reverse

from calculations.exports import settings_file, write_folder
from calculations.inputs import gather
from calculations.services import start_run
from methodologies.core.settings import METERING_KEYS
from monitoring.coverage import bars
from monitoring.services.records import save_record
from monitoring.services.uploads import set_options
from readers import file as file_reader
from readers.folder import open_folder
from tests.monitoring.metered import METERS, WEAK_ACID, changed_copy, declare, without_readings
from tests.monitoring.test_uploads import answer, confirm_mapping
from tests.support import EXAMPLES, assert_subset, fields_of, one_line
from tests.world import client_of, work

SAMPLES = ("weak-acid", "two-burners", "gas-by-invoice", "acid-counter", "over-range")
WEAK, COUNTER = METERS / "weak-acid", METERS / "acid-counter"
HOURLY = (WEAK / "hourly.csv").read_bytes()
ACID = "Nitric acid produced (100 % HNO₃)"


def assert_expected(folder, result):
    assert_subset(json.loads((folder / "expected.json").read_text()), result)


def calculated(world, period):
    run = start_run(user=world.editor, period=period)
    work()
    run.refresh_from_db()
    assert run.result, run.job.problems
    return run


def shares(period):
    in_use = period.project.uploads.filter(state="ready")
    return {bar.title: bar.share for bar in bars(period.project, in_use, period.span)}


def remap(world, upload, **changes):
    set_options(user=world.editor, upload=upload, changes=changes, confirm=True)
    work()
    upload.refresh_from_db()


def as_file(table):
    return table.to_csv(index=False).encode()


@pytest.fixture
def undeclared(world):
    """The weak acid sample's period, before anyone has declared its meters."""
    period = without_readings(world, WEAK)
    declare(world, period.project, {})
    return period


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_gives_its_result_by_upload(world, name):
    folder = METERS / name
    period, client = without_readings(world, folder), client_of(world.editor)
    for entry in tomllib.loads((folder / "project.toml").read_text())["files"]:
        with (folder / entry["path"]).open("rb") as file:
            client.post(reverse("period-upload", args=[period.pk]), {"file": file})
        work()
        upload = period.project.uploads.last()
        if upload.state == "mapping":
            confirm_mapping(world, upload, entry)
        if upload.state == "question":
            (restart,) = entry["counters"].values()
            answer(world, "upload-mapping", upload, {"restart_0": restart})
        assert upload.state == "ready", upload.problems
    assert_expected(folder, period.runs.last().result)


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_gives_its_result_by_import(world, name):
    run = world.imported(METERS / name).runs.get()
    assert_expected(METERS / name, run.result)
    given = tomllib.loads((METERS / name / "project.toml").read_text())
    written = tomllib.loads(settings_file(run))
    assert all(written.get(key) == given.get(key) for key in (*METERING_KEYS, "files"))


def test_an_export_keeps_all_that_the_import_declared(world, tmp_path):
    instrument = {"name": "AT-1", "parameter": "n2o_secondary", "accuracy": "2 %"}
    instrument |= {"start": "2013-01-01", "interval_months": 12, "range": [0, "300 ppmv"]}
    instrument |= {"calibrations": [{"date": "2013-01-01"}]}
    declared = {
        "meters": {"weak": {"title": "Weak acid", "unit": "t"}},
        "constants": {"share": 1.0, "none": "0 t"},
        "derived": {"acid": "max(weak * share, none)"},
        "instruments": [instrument],
        "files": [
            {"path": "hourly.csv"},
            {
                "path": "counter.csv",
                "columns": {"FQI-2400": "weak [t]"},
                "counters": {"FQI-2400": 10000},
            },
        ],
    }
    period = world.imported(changed_copy(COUNTER, tmp_path / "given", **declared))
    write_folder(period.runs.get(), archive := io.BytesIO())
    zipfile.ZipFile(archive).extractall(tmp_path)
    written = tomllib.loads((tmp_path / "project" / "project.toml").read_text())
    written = json.loads(json.dumps(written, default=str))
    assert {key: written[key] for key in declared} == declared
    assert_expected(COUNTER, open_folder(tmp_path / "project").calculate().as_json())
    page = client_of(world.editor).get(reverse("period-data", args=[period.pk])).text
    assert "0 to 300 ppmv" in page


@pytest.mark.parametrize("mapping", [None, {"weak_acid [t]": "", "acid_strength [%]": ""}])
def test_a_file_is_read_again_once_its_meters_are_declared(world, undeclared, mapping):
    upload = world.upload(undeclared, HOURLY)
    if mapping:
        remap(world, upload, columns=mapping)
    assert upload.state == ("ready" if mapping else "mapping")
    declare(world, undeclared.project, WEAK_ACID)
    assert shares(undeclared)["Acid strength"] == "100"
    assert_expected(WEAK, undeclared.runs.last().result)


def test_a_file_that_was_mapped_to_what_is_now_derived_stops_the_run_until_it_is_mapped_anew(
    world, undeclared
):
    upload = world.upload(undeclared, HOURLY)
    remap(world, upload, columns={"weak_acid [t]": "acid [t]"})
    declare(world, undeclared.project, WEAK_ACID)
    (blocker,) = gather(undeclared).blockers
    assert ACID in blocker.text
    assert blocker.url == upload.get_absolute_url()
    remap(world, upload, columns={"weak_acid [t]": "weak_acid [t]"})
    assert_expected(WEAK, undeclared.runs.last().result)


def test_the_data_page_says_where_a_meter_without_readings_may_be(world, undeclared):
    upload = world.upload(undeclared, HOURLY.replace(b"acid_strength", b"AI-7"))
    remap(world, upload, columns={"AI-7 [%]": ""})
    declare(world, undeclared.project, WEAK_ACID)
    page = one_line(client_of(world.editor).get(reverse("period-data", args=[undeclared.pk])).text)
    assert "No file in use has readings of Acid strength for these dates." in page
    assert f'is read: <a href="{upload.get_absolute_url()}">' in page


def test_a_column_that_may_be_an_absent_meter_is_asked_about(world):
    upload = world.upload(without_readings(world, WEAK), HOURLY.replace(b"acid_strength [%]", b"Q"))
    assert upload.state == "mapping"


def test_a_file_stays_in_use_when_one_of_its_meters_is_removed(world):
    period = without_readings(world, WEAK)
    upload = world.upload(period, HOURLY)
    remap(world, upload, columns={"acid_strength [%]": "acid_strength [%]"})
    fixed = {"constants": {"strength": "58 %"}, "derived": {"acid": "weak_acid * strength"}}
    declare(world, period.project, {"meters": {"weak_acid": {"unit": "t"}}, **fixed})
    upload.refresh_from_db()
    assert (upload.state, upload.account["ignored"]) == ("ready", ["acid_strength [%]"])


def test_readings_of_a_derived_parameter_are_refused_at_upload(world):
    period = without_readings(world, WEAK)
    upload = world.upload(period, (METERS / "over-range" / "hourly.csv").read_bytes())
    assert upload.state == "refused"
    assert "acid [t]" in upload.problems[0]
    assert "formula" in upload.problems[0]
    declare(world, period.project, {})
    upload.refresh_from_db()
    assert upload.state == "ready"


def test_a_counter_is_remembered_and_its_files_around_the_period_enter_the_run(world):
    period = without_readings(world, COUNTER)
    world.upload(period, (COUNTER / "hourly.csv").read_bytes(), "hourly.csv")
    table = pd.read_csv(COUNTER / "counter.csv")
    middle = world.upload(period, as_file(table[1:-1]), "middle.csv")
    remap(world, middle, columns={"FQI-2400": "acid [t]"}, counters={"FQI-2400": 10000})
    start, end = table["FQI-2400"].iloc[[0, -1]]
    around = {
        "before.csv": {"2013-03-08 23:00": start - 40, "2013-03-09 00:00": start},
        "after.csv": {"2013-03-16 00:00": end, "2013-03-16 01:00": end + 40},
        "long after.csv": {"2013-03-16 02:00": end + 80, "2013-03-16 03:00": end + 120},
    }
    for name, readings in around.items():
        content = as_file(pd.DataFrame(readings.items(), columns=table.columns))
        assert world.upload(period, content, name).counters.keys() == {"acid"}
    run = calculated(world, period)
    names = [file["entry"]["path"] for file in run.files]
    assert names[1:] == ["middle.csv", "before.csv", "after.csv"]
    assert_expected(COUNTER, run.result)
    assert shares(period)[ACID] == "100"


def test_an_earlier_laboratory_value_enters_the_run_and_covers_the_time_it_holds(world):
    period, table = without_readings(world, WEAK), pd.read_csv(WEAK / "hourly.csv")
    world.upload(period, as_file(table.drop(columns="acid_strength [%]")), "plant.csv")
    heading = b"time,acid_strength [%]\n"
    world.upload(period, heading + b"2013-03-08 20:00,59\n2013-03-08 22:00,58\n", "lab.csv")
    run = calculated(world, period)
    assert run.result["vintages"][0]["periods"]["A"] == 6
    found = shares(period)
    assert (found["Acid strength"], found[ACID]) == ("3.5", "3.5")  # 6 of 168 hours


def test_a_run_reaches_back_only_for_a_value_that_holds_and_a_counters_last_reading(world):
    period = without_readings(world, METERS / "gas-by-invoice")  # its year starts on 1 January
    declared = {key: period.project.parameters[key] for key in ("meters", "constants", "derived")}
    held = {"gcv": {"unit": "MJ/Nm3", "holds_for": "10 d"}}
    declare(world, period.project, declared | {"meters": declared["meters"] | held})
    files = {
        "expired.csv": "gcv [MJ/Nm3]\n2010-12-01,41\n2010-12-02,41",
        "holding.csv": "gcv [MJ/Nm3]\n2010-12-24,41\n2010-12-25,41",
        "older count.csv": "urea [t]\n2010-10-01,0\n2010-10-02,1500",
        "last count.csv": "urea [t]\n2010-11-01,45000\n2010-11-02,46500",
        "count.csv": "urea [t]\n2011-04-01,270000\n2011-04-02,271500",
    }
    for name, text in files.items():
        upload = world.upload(period, f"date,{text}".encode(), name)
        if "count" in name:
            remap(world, upload, counters={"urea [t]": True})
    used = [file["entry"]["path"] for file in gather(period).files]
    assert used == ["holding.csv", "last count.csv", "count.csv"]


def test_an_interval_in_which_a_counter_fell_is_not_covered(world):
    found = shares(world._import(EXAMPLES / "nitric-acid-meters", calculate=False))
    assert (found["Weak acid to storage"], found[ACID]) == ("99.4", "99.4")  # all but one hour


def test_templates_and_typed_figures_ask_for_meters(world):
    period, client = without_readings(world, METERS / "gas-by-invoice"), client_of(world.editor)
    template = client.get(reverse("template", args=[period.project.pk, "csv"]))
    headings = template.getvalue().decode("utf-8-sig").strip().split(",")
    assert {"gas_energy [GJ]", "gcv [MJ/Nm3]", "naphtha_volume [kL]"} <= set(headings)
    assert not [name for name in headings if name.startswith(("gas_feed", "feed.naphtha"))]
    url = reverse("period-figures", args=[period.pk])
    typed = {"gas_energy@2011-04": "750000", "gas_energy@unit": "MMBtu"}
    client.post(url, fields_of(client.get(url).text) | typed)
    work()
    assert shares(period)["Gas energy"] == "100"


def test_an_instrument_can_be_a_meters_and_have_a_range(world):
    project, client = without_readings(world, WEAK).project, client_of(world.editor)
    url = reverse("record-create", args=[project.pk, "instruments"])
    page = client.get(url).text
    assert '<option value="weak_acid">Weak acid</option>' in page
    assert "HNO₃) (formula)</option>" in page
    typed = {"f.name": "FT-1", "f.parameter": "weak_acid", "f.start": "2013-01-01"}
    typed |= {"f.accuracy": "0.01", "f.interval_months": "12", "f.range.0": "0"}
    form = fields_of(page) | typed
    assert 'role="alert"' in client.post(url, form | {"f.range.1": "90 bar"}).text
    assert client.post(url, form | {"f.range.1": "90 t/h"}).status_code == 302
    assert project.records.get(key="instruments").data["range"] == ["0", "90 t/h"]


def test_a_run_finds_an_upload_in_the_cache_when_instruments_have_ranges(world, monkeypatch):
    period = without_readings(world, WEAK)
    instrument = {"name": "AT-1", "parameter": "n2o_secondary", "accuracy": "2 %"}
    instrument |= {"start": "2013-01-01", "interval_months": 12, "range": ["0", "300 ppmv"]}
    instrument |= {"calibrations": [{"date": "2013-01-01"}]}
    save_record(user=world.editor, project=period.project, key="instruments", data=instrument)
    parsed, parse = [], file_reader._parse
    monkeypatch.setattr(file_reader, "_parse", lambda *given: parsed.append(1) or parse(*given))
    world.upload(period, HOURLY)
    assert_expected(WEAK, period.runs.get().result)
    assert len(parsed) == 1
