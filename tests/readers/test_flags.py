import pytest

from methodologies.core.notes import Weight
from tests.readers.plant import codes, hourly, question, read, refusal, table, totals

TAGS = {"FI-1": "flow [Nm3/h]", "FQ-2": "acid [t]"}
ALL = [1, 2, 3, 4, 5, 6]


def flagged(heading, usual, odd, *, before=False):
    """The third reading has the odd flag."""
    flags = [usual, usual, odd, usual, usual, usual]
    cells = [f"{f},{n}" if before else f"{n},{f}" for n, f in zip(ALL, flags, strict=True)]
    return hourly(
        cells, f"time,{heading},flow [Nm3/h]" if before else f"time,flow [Nm3/h],{heading}"
    )


@pytest.mark.parametrize("before", [False, True])
@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("Alarm", "0", "1"),
        ("AnalyserFault", "False", "True"),
        ("Flag", "N", "D"),
        ("State", "Measuring", "Zero gas"),
        ("Mode", "1", "3"),
        ("Code", "2", "5"),
        ("Flag", "t", "f"),
        ("Status", "All parameters are within their limits", "Zero gas"),
        ("Confidence", "100", "0"),
        ("Confidence (%)", "100", "37.5"),
        ("Состояние", "Норма", "Отказ"),
        ("监测标记", "N", "C"),
        ("XA-2150", "0", "1"),
        ("Tila", "Mittaus", "Huolto"),
        ("Merkki", "", "*"),
        ("Info", "", "Calibration"),
        ("", "V", "I"),
    ],
)
def test_a_flag_under_any_heading_is_asked_about_and_then_applied(heading, usual, odd, before):
    content = flagged(heading, usual, odd, before=before)
    asked = question(content)
    assert (asked.option, f'"{odd}" (row 4)' in asked.question) == ("good_quality", True)
    results = [totals(read(content, good_quality=answer)) for answer, _ in asked.choices]
    assert [1, 2, 4, 5, 6] in results
    assert results[-1] == ALL
    if usual:
        reading = read(content, good_quality=[usual])
        assert totals(reading) == [1, 2, 4, 5, 6]
        assert list(reading.account.flagged.values()) == [1]


def test_a_flag_that_changes_only_late_in_the_file_is_asked_about(small_chunks):
    for usual, odd in (("0", "1"), ("", "X")):
        content = hourly([f"5,{usual}"] * 450 + [f"5,{odd}"], "time,flow [Nm3/h],K")
        assert "row 452" in question(content).question
        assert len(totals(read(content, columns={"K": ""}))) == 451


def test_a_flag_that_is_raised_throughout_is_asked_about():
    assert question(flagged("Alarm", "1", "1")).option == "good_quality"


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Alarm", "0 0 0 0 0 0"),
        ("Alarm limit", "1500 1500 1500 1500 1500 1500"),
        ("State", "Gujarat Gujarat Gujarat Gujarat Gujarat Gujarat"),
        ("Vuoro", "A A B B C C"),
        ("Remarks", "_ _ maintenance _ _ _"),
        ("Huom", "_ _ Pump_changed_at_noon _ _ _"),
        ("Coal", "0 0 12.5 0 0 0"),
        ("Coal (t)", "0 0 12 0 0 0"),
        ("Set point", "890 890 890 890 885 885"),
        ("Record", "1 2 3 4 5 6"),
        ("Plant status", "Running Running Stopped Running Running Running"),
    ],
)
def test_other_columns_are_not_asked_about(heading, cells):
    rows = [f"{n},{c.replace('_', ' ').strip()}" for n, c in zip(ALL, cells.split(), strict=True)]
    assert totals(read(hourly(rows, f"time,flow [Nm3/h],{heading}"))) == ALL


def test_a_general_list_of_flags_is_not_applied_to_a_measurement():
    content = hourly(["1,0,0", "2,0,0", "3,0,7"], "time,flow [Nm3/h],Status,Trucks")
    assert '"Trucks"' in question(content, good_quality=["0"]).question
    assert totals(read(content, good_quality=["0", "Trucks = *"])) == [1, 2, 3]


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("FI-1,Kz,FQ-2,Kz", "1,D,2,N", "3,N,4,N"),
        ("Status,FI-1,Status,FQ-2", "D,1,N,2", "N,3,N,4"),
        ("FI-1,FQ-2,Flag FQ-2,Flag FI-1", "1,2,N,D", "3,4,N,N"),
        ("FI-1,FQ-2,FI-1_State,FQ-2_State", "1,2,D,N", "3,4,N,N"),
        ("FI-1,Status,Alarm,FQ-2,Status,Alarm", "1,N,D,2,N,N", "3,N,N,4,N,N"),
    ],
)
def test_a_flag_is_about_its_own_column_wherever_it_stands(heading, first, second):
    content = hourly([first, second, second], f"time,{heading}")
    answer = question(content, columns=TAGS).choices
    for good in (["N"], *(value for value, words in answer if words == "valid: N")):
        reading = read(content, columns=TAGS, good_quality=good)
        assert (totals(reading, "flow"), totals(reading, "acid")) == ([3, 3], [2, 4, 4])


@pytest.mark.parametrize("heading", ["Alarm,Status,FI-1,FQ-2", "FI-1,FQ-2,Alarm,Status"])
def test_flags_that_stand_together_are_about_every_column(heading):
    rows = [
        {"Alarm": a, "Status": s, "FI-1": 1, "FQ-2": 2} for a, s in ("00", "40", "04", "00", "00")
    ]
    cells = [",".join(str(row[name]) for name in heading.split(",")) for row in rows]
    reading = read(hourly(cells, f"time,{heading}"), columns=TAGS, good_quality=["0"])
    assert (totals(reading, "flow"), totals(reading, "acid")) == ([1] * 3, [2] * 3)


OPPOSITE = ["1,0,{on}", "2,1,{on}", "3,0,0", "4,0,{on}", "5,0,{on}"]


@pytest.mark.parametrize(("heading", "on"), [("OPCQuality", 192), ("Valid", 1)])
def test_a_column_that_explains_itself_is_not_held_to_anothers_codes(heading, on):
    content = hourly([r.format(on=on) for r in OPPOSITE], f"time,flow [Nm3/h],Quality,{heading}")
    for good in (["0"], ["0", str(on)], question(content).choices[0][0]):
        if good != ["0", "1"]:
            assert totals(read(content, good_quality=good)) == [1, 4, 5]


@pytest.mark.parametrize("given", [None, ["0"], ["1"], ["0", "1"]])
def test_opposite_codes_are_settled_column_by_column(given):
    content = hourly([r.format(on=1) for r in OPPOSITE], "time,flow [Nm3/h],Status,Mode flag")
    good = question(content, good_quality=given).choices[0][0]
    assert good[-1] in ("Status = 0", "Mode flag = 1")
    reading = read(content, good_quality=[*good, "Status = 0", "mode flag=1"])
    assert (totals(reading), codes(reading)) == ([1, 4, 5], set())


def test_many_digital_tags_take_one_answer():
    content = hourly(["1,0,1", "2,0,1", "3,1,0"], "time,flow [Nm3/h],XV-1,XV-2")
    assert totals(read(content, good_quality=question(content).choices[-1][0])) == [1, 2, 3]


def test_with_one_reading_a_row_a_column_that_only_describes_the_tag_is_no_flag():
    rows = ["FI-1,1,Feed,0"] * 8 + ["FQ-2,2,Product,0"] * 2
    content = hourly(rows, "time,Tag,Value,Kuvaus,Häiriö")
    assert totals(read(content, columns=TAGS), "acid") == [2, 2]
    late = hourly([*rows, "FQ-2,2,Product,1"], "time,Tag,Value,Kuvaus,Häiriö")
    assert '"Häiriö"' in question(late, columns=TAGS).question


def test_a_heading_that_denies_is_not_read_as_its_opposite():
    assert question(flagged("Not valid", "0", "1")).option == "good_quality"


def test_flags_that_are_not_applied_draw_a_warning():
    content = flagged("Quality", "Good", "Bad")
    for options in ({"columns": {"Quality": ""}}, {"good_quality": ["Quality = *"]}):
        assert "flags_ignored" in codes(read(content, **options))
    tags = hourly(["FI-1,1", "FI-1.Status,0", "FI-1,2"], "time,Tag,Value")
    assert "flags_ignored" in codes(read(tags, columns={"FI-1": "flow [Nm3/h]"}))


def test_a_flag_after_a_tags_mean_and_maximum_is_about_both():
    heading = "time,FI-1 mean,FI-1 max,Status,FQ-2 mean,FQ-2 max,Status"
    content = hourly(["1,9,Bad,2,9,Good", "3,9,Good,4,9,Good"], heading)
    reading = read(content, columns={f"{tag} mean": name for tag, name in TAGS.items()})
    assert (totals(reading, "flow"), totals(reading, "acid")) == ([3], [2, 4])


def test_a_flag_that_seems_to_be_about_an_unread_column_draws_a_warning():
    cells = ["1,45.5,Bad", "2,45.6,Good"]
    general = read(hourly(cells, "time,flow [Nm3/h],Analyser temp,Analyser status"))
    assert "flags_ignored" in codes(general)
    assert "flags_ignored" not in codes(read(hourly(cells, "time,flow [Nm3/h],TI-9,TI-9 status")))


def test_the_verifier_must_answer_for_flags_that_are_not_applied():
    reading = read(flagged("Quality", "Good", "Bad"), good_quality=["Quality = *"])
    weights = {notice.code: notice.weight for notice in reading.readings.notices}
    assert weights["flags_ignored"] == Weight.ANSWER


@pytest.mark.parametrize(
    "heading",
    [
        "FI-1,FQ-2,Status 1,Status 2",
        "FI-1,FQ-2,Status,Status",
        "FI-1,FQ-2,Alarm1,Alarm2",
        "Q1,Q2,FI-1,FQ-2",
    ],
)
def test_as_many_flags_of_a_kind_as_values_are_taken_in_order(heading):
    rows = [["1,2", "Bad,Good"], ["3,4", "Good,Bad"], ["5,6", "Good,Good"]]
    cells = [",".join(row if heading.startswith("F") else row[::-1]) for row in rows]
    reading = read(hourly([f"{c}," for c in cells], f"time,{heading},Remarks"), columns=TAGS)
    assert (totals(reading, "flow"), totals(reading, "acid")) == ([3, 5], [2, 6])


def test_alarms_whose_numbers_are_not_the_values_are_about_every_column():
    content = hourly(["1,2,1,0", "3,4,0,1", "5,6,0,0"], "time,FQ-2,FI-1,Alarm 1,Alarm 2")
    reading = read(content, columns=TAGS, good_quality=["0"])
    assert (totals(reading, "acid"), totals(reading, "flow")) == ([5], [6])


def test_flags_beyond_the_headings_are_a_column():
    assert totals(read(hourly(["1,Good", "2,Bad", "3,Good"]))) == [1, 3]
    letters = hourly(["1,V", "2,I", "3,V"])
    assert totals(read(letters, good_quality=question(letters).choices[0][0])) == [1, 3]


def test_a_lone_flag_beyond_the_headings_is_refused_with_its_row(small_chunks):
    message = refusal(hourly([*["5"] * 450, "5,CAL", "5"]))
    assert 'beyond the headings in row 452 ("CAL")' in message


def test_the_rest_of_a_remark_beyond_the_headings_is_no_flag():
    content = hourly(["1,", "2,Pump changed, ok", *["3,"] * 4], "time,flow [Nm3/h],Remarks")
    assert totals(read(content)) == [1, 2, 3, 3, 3, 3]


def test_a_status_word_with_a_code_for_each_bit_is_asked_about():
    content = hourly(["1,0"] * 30 + [f"9,{2**bit}" for bit in range(12)], "time,flow [Nm3/h],XW-21")
    assert totals(read(content, good_quality=question(content).choices[0][0])) == [1] * 30
    days = (f"2013-03-{day:02},5,{max(day - 20, 0)}" for day in range(1, 32))
    assert totals(read(table(*days, heading="date,acid [t],Wagons"))) == [5] * 31


def test_letters_of_which_none_prevails_are_asked_about():
    content = hourly(["1,M", "2,Z", "3,M", "4,S"], "time,flow [Nm3/h],Tila")
    assert totals(read(content, good_quality=question(content).choices[0][0])) == [1, 3]


@pytest.mark.parametrize("remark", ["Analyser calibration", "invalid", "калибровка"])
def test_short_remarks_on_the_instrument_are_flags(remark, small_chunks):
    content = hourly([*["5,"] * 450, f"9,{remark}"], "time,flow [Nm3/h],Remarks")
    assert totals(read(content, good_quality=question(content).choices[0][0])) == [5] * 450
    assert codes(read(content, columns={"Remarks": ""})) == {"remark_on_reading"}


@pytest.mark.parametrize(
    ("remark", "every"),
    [("The analyser was on zero gas for most of this hour", "1h"), ("Calibration", "1D")],
)
def test_prose_or_a_days_remark_on_the_instrument_draws_a_warning(remark, every):
    def noticed(text):
        rows = [f"2013-03-{20 + n},{n},{text * (n == 2)}" for n in ALL]
        timed = hourly([row.partition(",")[2] for row in rows], "time,acid [t],Remarks")
        reading = read(timed if every == "1h" else table(*rows, heading="date,acid [t],Remarks"))
        assert totals(reading) == ALL
        return [n for n in reading.readings.notices if n.code == "remark_on_reading"]

    (notice,) = noticed(remark)
    assert (notice.rows, remark[:20] in notice.message) == ((3, 3), True)
    assert noticed("A pump was changed in the afternoon shift") == []


def test_a_tags_row_may_leave_out_an_empty_remark_at_its_end():
    rows = [f"FI-1,{n}" + ",Pump changed" * (n != 3) for n in ALL]
    assert totals(read(hourly(rows, "time,Tag,Value,Comment"), columns=TAGS)) == ALL
