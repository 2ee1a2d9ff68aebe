"""The reader's questions on an upload's page: answering, taking back and remembering."""

import io
import tomllib
import zipfile

import pytest
import tomli_w
from django.urls import reverse

from calculations.exports import write_folder
from calculations.services import start_run
from design.snapshot import dossier_of, take
from monitoring.question_form import flags_to_tick
from monitoring.services.uploads import add_upload, receive
from tests.api.client import Api, file
from tests.monitoring.metered import changed_copy, declare
from tests.monitoring.test_metered_uploads import remap
from tests.monitoring.test_meters_pages import Editor
from tests.monitoring.test_uploads import CLEAN, emptied
from tests.support import EXPORTS, fields_of, ticks_on
from tests.world import work


def hours(heading, *rows, day=9, each=1):
    lines = (f"2013-03-{day:02} {n // each:02}:00,{row}\n" for n, row in enumerate(rows))
    return (f"time,{heading}\n" if heading else "") + "".join(lines)


def flagged(day=9, heading="acid [t],Flag"):
    return hours(heading, *(f"38.5,{flag}" for flag in "NNNNNNNNKCM"), day=day)


def two_lines(day=9):
    return hours("Line,acid [t]", *["A,38.5", "B,20.5"] * 4, day=day, each=2)


class Owner(Editor):
    def __init__(self, world):
        super().__init__(world)
        self.project = world.project()

    def sends(self, text):
        return self.upload(self.project, text)

    def answers(self, upload, words):
        self.open("upload", upload)
        (number,) = (n for n, (_, w) in enumerate(upload.question["choices"]) if words in w)
        self.press(answer=number)
        upload.refresh_from_db()

    def maps(self, upload, **fields):
        self.open("upload-mapping", upload)
        self.press(**ticks_on(self.html) | fields)
        upload.refresh_from_db()


@pytest.fixture
def owner(world):
    return Owner(world)


@pytest.mark.parametrize(
    ("option", "text", "words", "value", "is_remembered"),
    [
        ("where", two_lines, '"B"', {"Line": "B"}, True),
        ("good_quality", flagged, "valid: N, ", None, True),
        (
            "year_first",
            lambda day: hours("acid [t]", 38.5, 39.5, day=day).replace("2013-03-", "13.03."),
            "year first",
            True,
            True,
        ),
        *(
            (
                "repeated_stamps",
                lambda day: hours("acid [t]", *[18.5, 19.5] * 6, day=day, each=2),
                words,
                value,
                value == "mean",
            )
            for words, value in (("their mean", "mean"), ("add them up", "sum"))
        ),
    ],
)
def test_an_answer_is_kept_remembered_and_taken_back(
    owner, option, text, words, value, is_remembered
):
    upload = owner.sends(text(9))
    assert (upload.state, upload.question["option"]) == ("question", option)
    owner.answers(upload, words)
    value = value or upload.options[option]
    owner.maps(upload)
    assert (upload.state, upload.options[option]) == ("ready", value)
    following = owner.sends(text(10))
    assert following.options[option] == value
    assert following.state == ("ready" if is_remembered else "mapping")
    owner.maps(upload, **{option: ""})
    assert (upload.state, upload.question["option"]) == ("question", option)


def test_a_pushed_day_with_a_short_year_is_read_if_only_one_order_fits_an_open_period(world):
    period, api = emptied(world), Api(world.editor)

    def pushed(day):
        return api.push(
            period.project, hours("acid [t]", 38.5, 39.5).replace("2013-03-09", day).encode()
        )

    for day in (10, 11):
        upload = pushed(f"{day}-Mar-13")
        assert (upload["state"], upload["options"]) == ("ready", {"year_first": False})
        assert upload["first"] == f"2013-03-{day - 1:02}T18:30:00Z"
        assert "year_taken_last" in [each["code"] for each in upload["account"]["warnings"]]
    assert pushed("13-Mar-12")["question"]["option"] == "year_first"


def test_a_stored_history_of_one_day_with_a_short_year_stays_in_the_design(world):
    project = world.project()
    text = hours("oxidation_temperature [degC]", 893.5, 888.5).replace("2013-03-09", "20-Mar-12")
    received = receive(file(text.encode(), "history.csv"))
    upload, _ = add_upload(
        user=world.editor, project=project, received=received, purpose="permitted.history"
    )
    work()
    upload.refresh_from_db()
    del upload.account["units"], upload.options["year_first"]
    upload.save()
    project.parameters = {"permitted": {"history": "history.csv"}}
    (readings,) = dossier_of(project, take(project)).referenced.values()
    assert str(readings.columns[0].buckets["start"].iloc[0]) == "2012-03-19 18:30:00"


def test_any_set_of_flags_can_be_ticked(owner):
    upload = owner.sends(flagged())
    owner.open("upload", upload)
    ticked = [flags_to_tick(upload).index(f"Flag = {flag}") for flag in "NM"]
    assert "Choose an answer" in owner.press(answer="ticked")
    assert "not both" in owner.press(answer="0", flags=ticked)
    owner.press(answer="ticked", flags=ticked)
    page = owner.open("upload", upload)
    assert "Flag = N; Flag = M" in page
    assert "Flag: 2" in page
    owner.maps(upload, good_quality="N\r\nK\r\nM")
    assert upload.account["flagged"] == {"Flag": 1}


def test_the_api_ticks_flags_column_by_column_and_takes_them_back(world, owner):
    rows = ["38.5,0,1"] * 8 + ["38.5,4,1", "38.5,5,1", "38.5,0,0"]
    upload, api = owner.sends(hours("acid [t],Alarm,Run flag", *rows)), Api(world.editor)
    url, valid = f"uploads/{upload.pk}/", {"1", "Alarm = 0", "Alarm = 5"}
    assert ("flags",) in api.faults("POST", f"{url}answer/", flags=["Alarm = 7"])
    for _ in range(2):
        offered = api.get(url)["question"]["flags"]
        api.post(f"{url}answer/", 202, flags=sorted(valid.intersection(offered)))
    shown = api.get(url)
    assert set(shown["options"]["good_quality"]) == valid
    assert shown["account"]["flagged"] == {"Alarm": 1, "Run flag": 1}
    api.post(f"{url}mapping/", 202, good_quality=None)
    assert api.get(url)["question"]["option"] == "good_quality"


def test_a_coded_column_is_ignored_only_on_purpose_and_only_in_that_file(owner):
    heading = "HNO3 (t),Mode,Spare"
    rows = [f"38.5,{mode},{n}.5" for n, mode in enumerate("NNNNNNNNCC")]
    upload = owner.sends(hours(heading, *rows))
    owner.maps(upload)
    assert upload.options["columns"] == {"HNO3 (t)": "acid [t]", "Spare": ""}
    assert (upload.state, upload.question["option"]) == ("question", "good_quality")
    owner.maps(upload, ignore_1="on")
    assert (upload.state, upload.options["columns"]["Mode"]) == ("ready", "")
    assert fields_of(owner.open("upload-mapping", upload))["ignore_1"] == "on"
    assert owner.sends(hours(heading, *rows, day=10)).state == "question"
    owner.maps(upload, ignore_1="")
    assert upload.state == "question"


@pytest.mark.parametrize(
    ("heading", "usual", "odd"), [("HNO3 (t)", "V", "I"), ("HNO3 (t),Remarks", "", "Calibration")]
)
def test_flags_without_a_heading_or_among_remarks_outlast_the_mapping(owner, heading, usual, odd):
    upload = owner.sends(hours(heading, *[f"38.5,{usual}"] * 8, f"39.5,{odd}"))
    owner.maps(upload)
    owner.open("upload", upload)
    owner.press(answer=0)
    upload.refresh_from_db()
    assert (upload.state, list(upload.account["flagged"].values())) == ("ready", [1])


def test_a_file_without_headings_is_shown_before_it_takes_over_a_mapping(owner):
    owner.maps(owner.sends(hours("", 38.5, 39.5, 37.5)), name_0="acid", unit_0="t")
    following = owner.sends(hours("", 893.5, 888.5, 890.5, day=10))
    page = owner.open("upload-mapping", following)
    assert (following.state, fields_of(page)["name_0"], ticks_on(page)) == ("mapping", "acid", {})
    assert "have no headings" in page


def test_an_overruled_unit_is_remembered_only_while_the_file_states_the_same(owner):
    def sent(day, unit):
        return owner.sends(hours("Tag,Value,Unit", *[f"FQI-2400,38.5,{unit}"] * 3, day=day))

    first = sent(9, "kg")
    owner.maps(first, unit_0="t")
    owner.answers(first, "the mapping")
    assert [sent(10, "kg").state, sent(11, "lb").state] == ["ready", "question"]


def test_two_lines_of_one_table_are_read_as_two_meters(world, owner):
    meters = {"meters": {"x": {"unit": "t"}, "y": {"unit": "t"}}, "derived": {"acid": "x + y"}}
    declare(world, owner.project, meters)
    first = owner.sends(two_lines().replace("acid [t]", "HNO3 (t)"))
    owner.maps(first, name_1="x", unit_1="t", where="Line = A")
    assert "other rows of it" in owner.open("upload", first)
    owner.client.post(reverse("upload-other-part", args=[first.pk]))
    work()
    second = owner.project.uploads.last()
    assert (second.state, "where" in second.options) == ("mapping", False)
    owner.maps(second, name_1="y")
    owner.answers(second, '"B"')
    assert [(u.state, [*u.account["columns"]]) for u in (first, second)] == [
        ("ready", ["x"]),
        ("ready", ["y"]),
    ]


def test_stored_files_that_now_raise_a_question_lead_from_the_run_to_it(world):
    period, owner = emptied(world), Owner(world)
    heading, *rows = CLEAN.decode().splitlines()
    uploads = []
    for name, part in (("a.csv", rows[:100]), ("b.csv", rows[90:])):
        text = "\n".join([f"{heading},Mode", *(f"{r},{'NC'[n == 95]}" for n, r in enumerate(part))])
        if name == "b.csv":
            text = text.replace(",N", ",C", 1).replace(",Mode", ",State")
        uploads.append(world.upload(period, text.encode(), name))
    for upload in uploads:
        remap(world, upload, columns={"Mode": "", "State": ""})
    before = period.runs.last()
    for upload in uploads:  # as an earlier release left them, which watched no column
        del upload.account["units"]
        upload.options = {}
        upload.save()

    run = start_run(user=world.editor, period=period)
    work()
    page = owner.open("period", period)
    assert "Answer in the file" not in page
    assert all(f'href="{upload.get_absolute_url()}"' in page for upload in uploads)
    for upload in uploads:
        upload.refresh_from_db()
        assert (upload.state, upload.asks) == ("ready", True)
        owner.answers(upload, "about the readings")
        assert (upload.state, upload.problems) == ("ready", [])
    assert period.runs.last().number > run.number
    assert period.runs.last().result["creditable"] == before.result["creditable"] == 9851
    assert rows[0][:16] in owner.open("run-file-rows", before, 0, first=2, last=2)


def test_an_approved_history_that_now_raises_a_question_says_to_change_the_design(world, tmp_path):
    folder = changed_copy(EXPORTS / "clean", tmp_path / "plant")
    heading, *rows = CLEAN.decode().splitlines()
    lines = (f"{row},{'NC'[number == 5]}" for number, row in enumerate(rows))
    (folder / "history.csv").write_text(
        "\n".join([f"{heading},Mode", *lines]).replace("2013", "2012")
    )
    document = tomllib.loads((folder / "project.toml").read_text())
    document["permitted"] = {
        "history": "history.csv",
        "catalysts": document["permitted"]["catalysts"],
    }
    document["files"].append({"path": "history.csv", "columns": {"Mode": ""}})
    (folder / "project.toml").write_text(tomli_w.dumps(document))
    period, owner = world.ready_to_submit(folder), Owner(world)
    history = period.project.uploads.get(name="history.csv")
    del history.account["units"]
    history.options = {}
    history.save()
    crediting = period.project.crediting_periods.get()
    crediting.design["files"] = [history.frozen([])]
    crediting.save()

    owner.open("design", period.project)
    start_run(user=world.editor, period=period)
    work()
    page = owner.open("period", period)
    assert "Which flags" in page
    assert "change the design" in page
    history.refresh_from_db()
    owner.answers(history, "about the readings")
    assert (history.state, history.problems) == ("ready", [])


def test_a_folder_carries_the_options_out_and_in_again(world, tmp_path):
    heading, *rows = CLEAN.decode().splitlines()
    lines = (f"{row[2:10].replace('-', '.')}{row[10:]},{line},N" for row in rows for line in "AB")
    period = emptied(world)
    upload = world.upload(period, "\n".join([f"{heading},Line,Flag", *lines]).encode())
    options = {"year_first": True, "where": {"Line": "A"}, "repeated_stamps": "mean"}
    options |= {"good_quality": ["Flag = N"], "units": "file"}
    remap(world, upload, **options)
    write_folder(period.runs.last(), archive := io.BytesIO())
    zipfile.ZipFile(archive).extractall(tmp_path)
    (entry,) = tomllib.loads((tmp_path / "project" / "project.toml").read_text())["files"]
    assert entry == {"path": upload.name, **options}
    again = world.imported(tmp_path / "project")
    assert again.project.uploads.get().options == options
    assert again.runs.get().result["creditable"] == 9851
