import re

import pytest

from readers.preview import preview
from tests.readers.plant import (
    DAY,
    PARAMETERS,
    buckets,
    codes,
    hourly,
    question,
    read,
    refusal,
    source,
    starts,
    table,
    totals,
    xlsx,
)

TAGS = {"FI-1": "flow [Nm3/h]", "FQ-2": "acid [t]"}
PAIRS = (
    "2013-03-20 00:00,14000,,2013-03-20 00:00,38",
    "2013-03-20 01:07,14100,,2013-03-20 01:00,39",
    ",,,2013-03-20 02:00,37",
)


def both(reading):
    return totals(reading, "flow"), totals(reading, "acid")


def seen(content, **options):
    return preview(source(content, **options), PARAMETERS, {})


@pytest.mark.parametrize(
    "heading",
    [
        "Date,FI-1,,Date,FQ-2",
        ",FI-1,,,FQ-2",
        "FI-1 Time,FI-1,,FQ-2 Time,FQ-2",
        "FI-1 Time,FI-1 ValueY,,FQ-2 Time,FQ-2 ValueY",
        "TimeA,FI-1,,TimeB,FQ-2",
        "Aika,FI-1,,Aika.1,FQ-2",
        "FI-1,,,FQ-2,",
        "FI-1,,,FQ-2,\nTimestamp,Value,,Timestamp,Value",
        ",FI-1,,,FQ-2\nTime,Value,,Time,Value\n,Nm3/h,,,t",
    ],
)
def test_each_tag_is_dated_by_its_own_time_column(heading):
    reading = read(table(*PAIRS, heading=heading), columns=TAGS)
    assert both(reading) == ([14000, 14100], [38, 39, 37])
    assert starts(reading, "flow") == ["2013-03-20 00:00", "2013-03-20 01:07"]
    assert buckets(reading, "acid")["first_line"].tolist()[-1] == 4 + heading.count("\n")
    assert not codes(reading)


def test_time_columns_that_part_only_late_in_the_file_are_followed():
    times = [f"2013-03-{day:02} {hour:02}:00" for day in range(1, 21) for hour in range(24)]
    rows = [f"{time},1,{time},2" for time in times]
    content = table(*rows, "2013-03-21 00:00,1,2013-03-21 05:00,2", heading="t,FI-1,t,FQ-2")
    assert starts(read(content, columns=TAGS), "acid")[-1] == "2013-03-21 05:00"


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Date,Time,FI-1,Date,Time,FQ-2", "20.03.2013,{0}:30,1{0},21.03.2013,{0}:00,2{0}"),
        ("FI-1,Time,FQ-2,Time", "1{0},2013-03-20 {0}:30,2{0},2013-03-21 {0}:00"),
        ("Time,FI-1,Q,Time,FQ-2,Q", "2013-03-20 {0}:30,1{0},Good,2013-03-21 {0}:00,2{0},Good"),
    ],
)
def test_a_tags_own_columns_may_be_in_any_order(heading, row):
    reading = read(table(*map(row.format, (1, 2, 3)), heading=heading), columns=TAGS)
    assert both(reading) == ([11, 12, 13], [21, 22, 23])
    assert (starts(reading, "flow")[0], starts(reading, "acid")[0]) == (
        "2013-03-20 01:30",
        "2013-03-21 01:00",
    )


@pytest.mark.parametrize("heading", ["Time,FI-1,Time,FQ-2", ",FI-1,,FQ-2", "FI-1,,FQ-2,"])
def test_a_tag_that_begins_late_is_dated_by_its_own_time_column_too(heading):
    rows = [f"2013-03-{1 + n // 24:02} {n % 24:02}:00,1,," for n in range(450)]
    rows += [f"2013-03-20 0{n}:00,1,2013-03-25 0{n}:00,7" for n in (1, 2)]
    assert (
        starts(read(table(*rows, heading=heading), columns=TAGS), "acid")[0] == "2013-03-25 01:00"
    )


def test_rows_may_end_where_their_last_tags_do():
    rows = ["2013-03-20 00:00,1,2013-03-20 00:00,3", *(f"2013-03-20 0{n}:00,2" for n in (1, 2, 3))]
    reading = read(table(*rows, heading="Time,FQ-2,Time,FI-1"), columns=TAGS)
    assert both(reading) == ([3], [1, 2, 2, 2])


def test_a_time_under_another_heading_does_not_date_the_columns_after_it():
    cells = ["1,2013-03-01 07:17,2", "3,2013-03-01 09:42,4"]
    reading = read(hourly(cells, "time,FI-1,FI-1_TMx,FQ-2"), columns=TAGS)
    assert starts(reading, "acid") == ["2013-03-20 00:00", "2013-03-20 01:00"]
    sampled = hourly(cells, "time,FI-1,Sample time,FQ-2")
    assert "several time columns" in refusal(sampled, columns=TAGS)


def test_times_that_may_be_a_tags_own_are_not_passed_over():
    listed = ["1,2013-03-20 00:00,2", "3,2013-03-20 06:00,4", "5,,"]
    assert "several time" in refusal(hourly(listed, "time,FI-1,Sampled,FQ-2"), columns=TAGS)
    grouped = hourly(["2013-03-25 00:00,1,2", "2013-03-25 01:00,3,4"], "Time 1,Time 2,FI-1,FQ-2")
    assert "several time" in refusal(grouped, columns=TAGS)


def test_a_day_of_calibration_among_the_values_dates_nothing():
    content = hourly(["1,2012-12-31,5,2", "3,2012-12-31,5,4"], "time,FI-1,Calibrated,Span,FQ-2")
    assert starts(read(content, columns=TAGS), "acid") == ["2013-03-20 00:00", "2013-03-20 01:00"]


def across(hours, first="Tag,Date", tags=tuple(TAGS), more=""):
    rows = [
        ",".join(
            (*filter(None, [tag]), f"2013-03-{day}", *(str(day * n + h % 7) for h in range(24)))
        )
        for day in (20, 21)
        for n, tag in enumerate(tags, start=1)
    ]
    heading = ",".join((first, *hours))
    return table(*(row + ",99" * bool(more) for row in rows), heading=heading + more)


@pytest.mark.parametrize(
    ("form", "first", "more"),
    [
        ("{:02}:00", "Tag,Date", ""),
        ("{}:00", "Parameter,Day", ",Total"),
        ("{}", "Тег,Сутки", ""),
        ("H{:02}", "Tag,Date", ",Mean"),
        ("{:02}00", "Tag,Date", ""),
        ("{}时", "名称,日期", ""),
    ],
)
def test_hours_may_run_across_the_columns(form, first, more):
    reading = read(across(map(form.format, range(24)), first, more=more), columns=TAGS)
    assert totals(reading, "acid") == [day * 2 + hour % 7 for day in (20, 21) for hour in range(24)]
    assert starts(reading, "flow")[25] == "2013-03-21 01:00"
    assert buckets(reading, "acid")["first_line"].tolist() == [3] * 24 + [5] * 24


def test_hours_across_may_be_spans_or_have_am_and_pm_and_a_date_may_be_printed_once():
    spans = across(f"{hour}-{hour + 1}" for hour in range(24))
    halves = across(f"{hour % 12 or 12} {'AP'[hour // 12]}M" for hour in range(24))
    once = re.sub(r"FQ-2,[-0-9]+", "FQ-2,", spans)
    for content in (spans, halves, once):
        reading = read(content, columns=TAGS)
        assert (starts(reading, "acid")[37], totals(reading, "acid")[37]) == (
            "2013-03-21 13:00",
            48,
        )


@pytest.mark.parametrize(("midnight", "first"), [("T00:00Z", "00:00"), ("T00:00-02:00", "02:00")])
def test_a_date_that_is_printed_once_gives_its_offset_to_every_tag(midnight, first):
    dated = re.sub(r"2013-03-\d\d", rf"\g<0>{midnight}", across(f"{h}:00" for h in range(24)))
    reading = read(re.sub(r"FQ-2,[^,]+", "FQ-2,", dated), zone="Asia/Shanghai", columns=TAGS)
    assert starts(reading, "acid") == starts(reading, "flow")
    assert starts(reading, "acid")[0] == f"2013-03-20 {first}"


def test_each_hour_may_have_a_flag_beside_it():
    heading = "Tag,Date," + ",".join(f"H{hour:02},V{hour:02}" for hour in range(24))
    rows = [
        f"{tag},2013-03-{day},"
        + ",".join(f"5,{'VN'[(tag, day, h) == ('FI-1', 20, 3)]}" for h in range(24))
        for tag in TAGS
        for day in (20, 21)
    ]
    content = table(*rows, heading=heading)
    reading = read(
        content, columns=TAGS, good_quality=question(content, columns=TAGS).choices[0][0]
    )
    assert reading.account.missing == {"flow": 1, "acid": 0}


def test_hours_from_one_to_24_are_asked_about():
    content = across(map(str, range(1, 25)))
    assert question(content, columns=TAGS).option == "timestamps"
    assert starts(read(content, columns=TAGS, timestamps="end"), "acid")[0] == "2013-03-20 00:00"


def test_hours_without_a_tag_are_one_series_that_a_title_may_name():
    content = across((f"{hour}:00" for hour in range(24)), "Date", [""])
    assert totals(read(content, columns={"values": "acid [t]"}))[:2] == [20, 21]
    assert totals(read("acid [kg]\n" + content))[:2] == [0.02, 0.021]
    (column,) = seen(content).columns
    assert (column.heading, column.first[1][0] - column.first[0][0]) == ("values", 3600)


def test_hours_that_go_back_past_midnight_and_days_across_the_columns_are_refused():
    night = across(f"{(hour + 6) % 24:02}:00" for hour in range(24))
    assert "past midnight" in refusal(night, columns=TAGS)
    days = "Tag,2013-03-20,2013-03-21,2013-03-22\nFI-1,1,2,3\nFQ-2,4,5,6\n"
    assert "across the columns" in refusal(days, columns=TAGS)


@pytest.mark.parametrize(
    ("hours", "second"),
    [
        (range(24), "01:00"),
        (range(0, 2400, 100), "01:00"),
        (range(0, 24, 2), "02:00"),
        ((6, 14, 22), "14:00"),
        ([f"{hour / 24:.6f}" for hour in range(24)], "01:00"),
    ],
)
def test_an_hour_column_is_told_by_its_cells(hours, second):
    rows = [f"{day}.03.2013,{hour},5" for day in (20, 21) for hour in hours]
    reading = read(table(*rows, heading="Päivä,Tunti,flow [Nm3/h]"))
    assert starts(reading)[1] == f"2013-03-20 {second}"


@pytest.mark.parametrize(
    ("heading", "stamp"),
    [
        ("Date,Time,AM/PM", "2013-03-20,{half}:00,{word}"),
        ("Time,Half", "2013-03-20 {half:02}:00,{word}"),
        ("Date,Time", "2013-03-20 오전 12:00:00,{hour}:00"),
        ("年,月,日,时", "2013,3,20,{hour}"),
        ("DataTime", "20130320{hour:02}0000"),
        ("Päivä,Tunti", "20130320,{hour}"),
    ],
)
def test_a_stamp_may_be_packed_or_in_parts(heading, stamp):
    stamps = (stamp.format(hour=h, half=h % 12 or 12, word="AP"[h // 12] + "M") for h in range(24))
    reading = read(table(*(f"{each},5" for each in stamps), heading=f"{heading},flow [Nm3/h]"))
    assert starts(reading) == [f"2013-03-20 {hour:02}:00" for hour in range(24)]


def test_hours_from_1_to_24_under_a_heading_that_is_not_understood_are_asked_about():
    content = table(*(f"2013-03-20,{hour},5" for hour in range(1, 25)), heading="a,b,flow [Nm3/h]")
    assert question(content).option == "timestamps"


def test_the_number_of_a_shift_is_no_hour():
    rows = [f"2013-03-{day},{shift},{shift}0" for day in (20, 21, 22) for shift in (1, 2, 3)]
    content = table(*rows, heading="Date,Shift,fuel.oil [t]")
    assert question(content, bucket=DAY).option == "repeated_stamps"
    assert totals(read(content, DAY, repeated_stamps="sum")) == [60, 60, 60]


@pytest.mark.parametrize(
    ("block", "names"),
    [
        ("Ch,0001,0002\nCh Id,1,2\nTag,,\nUnit,Nm3/h,kg\nKind,Ave,Ave\nReadings", ("0001", "0002")),
        ("Ch,CH01,CH02\nTag,FI-1,FQ-2\nRange,20000,50\nUnit,Nm3/h,kg", ("FI-1", "FQ-2")),
        ("Kanava,001,002\nAlue,20000,50\nYksikkö,Nm3/h,kg", ("001", "002")),
        ("Ch,CH01,CH02\nTag,,\nUnit,Nm3/h,kg\nKind,Ave,Ave\nTime,,", ("CH01", "CH02")),
    ],
)
def test_a_recorders_block_of_labelled_rows_is_a_header(block, names):
    content = hourly(["14000,38000", "14100,39000"], f"Recorder\nInterval,1,h\nZone,330\n{block}")
    reading = read(content, columns=dict(zip(names, ("flow", "acid"), strict=True)))
    assert both(reading) == ([14000, 14100], [38, 39])


def test_a_list_of_the_channels_settings_gives_no_column_a_name():
    settings = "CH,Signal,Range,Unit\nCH1,FI-1,20000,Nm3/h\nCH2,FQ-2,50,t\nData\nTime,CH2,CH1"
    content = hourly(["38,14000", "39,14100"], settings)
    assert totals(read(content, columns={"CH1": "flow [Nm3/h]"})) == [14000, 14100]
    assert "no column" in refusal(content, columns={"FI-1": "flow [Nm3/h]"})


def test_of_a_tags_several_figures_the_mean_is_read_or_the_doubt_is_named():
    cells = ["FI-1,1,3,2", "FI-1,4,6,5"]
    columns = {"FI-1": "flow [Nm3/h]"}
    assert totals(read(hourly(cells, "time,Tag,Min,Max,Average"), columns=columns)) == [2, 5]
    assert "which column holds" in refusal(hourly(cells, "time,Tag,a,b,c"), columns=columns)


PLACES = {"column 2": "flow [Nm3/h]", "Column 3": "acid [t]"}
BARE = "20/03/2013 00:00;14000,5;38\n20/03/2013 01:00;14100;39\n"


@pytest.mark.parametrize(
    "content",
    [
        BARE,
        f"Logger 7\n\n{BARE}",
        f"Time;A;B\n{BARE}",
        BARE.replace(",", ".").replace(";", "\t"),
        xlsx(Sheet=[["2013-03-20 00:00", 14000.5, 38], ["2013-03-20 01:00", 14100, 39]]),
    ],
    ids=["bare", "a title", "headings", "tabs", "a workbook"],
)
def test_a_column_can_be_mapped_by_its_place(content):
    assert both(read(content, columns=PLACES)) == ([14000.5, 14100], [38, 39])


def test_a_file_without_headings_keeps_its_first_row_and_says_how_to_map_it():
    assert '"column 2"' in refusal(BARE)
    assert [column.heading for column in seen(BARE).columns] == ["column 2", "column 3"]
    assert "row 1" in refusal(f"20/03/2O13 23:00;1;2\n{BARE}", columns=PLACES)


def test_a_file_without_headings_may_have_one_reading_a_row():
    rows = (f"2013-03-20 0{h}:00,{tag},{h + n}" for h in (0, 1) for n, tag in enumerate(TAGS))
    content = "\n".join(rows)
    assert both(read(content, columns=TAGS)) == ([0, 1], [1, 2])
    assert [column.heading for column in seen(content).columns] == list(TAGS)


def test_the_same_heading_twice_is_told_apart_by_a_number():
    content = hourly(["1,2,3", "4,5,6"], "time,PV,PV,PV")
    assert [column.heading for column in seen(content).columns] == ["PV", "PV #2", "PV #3"]
    twice = {"PV": "flow [Nm3/h]", "pv #2": "", "PV #3": "acid [t]"}
    assert both(read(content, columns=twice)) == ([1, 4], [3, 6])
    assert totals(read(content, columns={"PV #1": "acid [t]"})) == [1, 4]
    assert '"PV #2"' in refusal(content, columns={"PV": "acid [t]"})
    assert "Both" in refusal(hourly(["1,2"], "time,acid,acid\n,t,t"))


def lines(heading, names=("A", "B"), minutes=(0, 0)):
    rows = [
        f"{name},2013-03-20 0{hour}:{minute:02},{n}{hour}"
        for n, (name, minute) in enumerate(zip(names, minutes, strict=True), start=1)
        for hour in range(4)
    ]
    return table(*rows, heading=f"{heading},time,flow [Nm3/h]")


@pytest.mark.parametrize(
    ("heading", "names", "minutes"),
    [
        ("Line", ("A", "B"), (0, 0)),
        ("Unit", ("1", "2"), (0, 0)),
        ("Linja", ("Itä", "Länsi"), (0, 0)),
        ("Stack", ("North", "South"), (0, 30)),
    ],
)
def test_several_lines_in_one_table_are_asked_about(heading, names, minutes, small_chunks):
    content = lines(heading, names, minutes)
    asked = question(content)
    assert (asked.option, asked.choices[1][0]) == ("where", {heading: names[1]})
    reading = read(content, where=asked.choices[1][0])
    assert totals(reading) == [20, 21, 22, 23]
    assert (reading.account.rows_skipped["other line"], codes(reading)) == (4, set())


def test_a_mean_of_repeated_stamps_does_not_hide_two_lines():
    assert question(lines("Linja"), repeated_stamps="mean").option == "where"
    assert totals(read(lines("Linja"), repeated_stamps="mean", where={"Linja": "*"}))[0] == 15


def test_rows_are_chosen_whatever_their_case_and_a_wrong_choice_is_named():
    assert totals(read(lines("Line", ("1.0", "2.0")), where={"line": 2}))[0] == 20
    assert totals(read(lines("Line", ("1.1", "1.10")), where={"Line": "1.10"}))[0] == 20
    assert totals(read(lines("Line"), where={"Line": "b"}))[0] == 20
    assert '"A", "B"' in question(lines("Line"), where={"Line": "C"}).question
    assert 'mean "Line"' in refusal(lines("Line"), where={"Lin": "A"})
    assert "row 6" in refusal(lines("Line", ("A", "")), where={"Line": "A"})


def test_a_second_line_under_a_caption_is_refused():
    second = hourly([3, 4], "Line B,", "2013-03-20 00:30")
    assert "row 5" in refusal(hourly([1, 2], "time,acid [t]\nLine A,") + second)


def repeated(*cells):
    rows = [f"2013-03-20 0{hour}:00,{cell}" for hour in range(4) for cell in cells]
    return table(*rows, heading="time,n2o [ppmv],acid [t]")


def test_several_readings_under_one_stamp_are_asked_about(small_chunks):
    content = repeated("100,10", "100,20", "130,30", "Bad Input,")
    assert question(content).option == "repeated_stamps"
    for how, acid in (("mean", 20), ("sum", 60)):
        reading = read(content, repeated_stamps=how)
        assert (totals(reading, "n2o"), totals(reading, "acid")) == ([110] * 4, [acid] * 4)
    rows = buckets(reading, "n2o")[["first_line", "last_line"]]
    assert rows.to_numpy().tolist()[1] == [6, 9]


@pytest.mark.parametrize(("second", "weight"), [("100,20", "attention"), ("100,10", "answer")])
def test_amounts_that_are_added_up_draw_a_warning_and_equal_ones_must_be_answered(second, weight):
    (notice,) = read(repeated("100,10", second), repeated_stamps="sum").readings.notices
    assert (notice.code, notice.weight.name.lower()) == ("amounts_added", weight)


def test_day_and_night_are_never_merged():
    rows = [f"2013-03-20 {hour % 12 or 12}:00,{hour}" for hour in range(24)]
    assert "no AM or PM" in refusal(table(*rows), repeated_stamps="mean")


def test_a_repeated_stamp_hides_neither_a_reading_over_range_nor_a_missing_part():
    reading = read(repeated("100,10", ">300,Bad Input"), repeated_stamps="sum")
    assert buckets(reading, "n2o")["bound"].tolist() == [300] * 4
    assert reading.account.missing["acid"] == 4


def test_repeated_stamps_in_the_hour_that_autumn_repeats_stay_apart():
    stamps = ("01:00", "02:00", "02:00", "03:00")
    rows = [f"2012-10-28 {at},{10 * n + more}" for n, at in enumerate(stamps) for more in (0, 2)]
    assert totals(read(table(*rows), zone="Europe/Berlin", repeated_stamps="mean")) == [
        1,
        11,
        21,
        31,
    ]


def days(label, figure=sum, count=3):
    rows = []
    for day in range(20, 20 + count):
        values = [day + hour % 5 + 0.25 for hour in range(24)]
        rows += [f"2013-03-{day} {hour:02}:00,{value}" for hour, value in enumerate(values)]
        rows += [f"{label.format(day)},{figure(values):.1f}"]
    return table(*rows, heading="time,acid [t]")


@pytest.mark.parametrize(
    "content",
    [
        days("Yhteensä"),
        days("รวม {}.03.2013"),
        days("Keskiarvo", lambda values: sum(values) / 24),
        days("Σ"),
        days(""),
    ],
    ids=["a sum", "with its date", "a mean", "a sign", "no label"],
)
def test_a_subtotal_is_told_by_its_arithmetic(content):
    reading = read(content)
    assert (len(totals(reading)), reading.account.rows_skipped["total"]) == (72, 3)
    assert not codes(reading)


def test_a_subtotal_may_have_a_stamp_and_its_label_in_a_column_of_its_own():
    content = days("2013-03-{} 23:59:59").replace(":00,", ":00,,").replace(":59,", ":59,Итого,")
    reading = read(content.replace("time,", "time,Note,"))
    assert totals(reading) == totals(read(days("Total")))


def test_a_remark_that_is_also_a_word_for_totals_loses_no_reading():
    cells = [f"5,{word}" for word in ("Fine", "Average", "Fine", "Poor", "Fine", "Poor")]
    assert totals(read(hourly(cells, "time,acid [t],Remarks"))) == [5] * 6


def test_a_subtotal_whose_rows_lie_in_two_chunks_is_known_by_its_label(monkeypatch):
    monkeypatch.setattr("readers.formats.delimited.CHUNK_BYTES", 1000)
    assert len(totals(read(days("Yhteensä", count=9)))) == 9 * 24


def test_a_labelled_row_that_sums_nothing_up_is_refused():
    assert "row 26" in refusal(days("Korjaus", lambda values: 50))
    assert "row 5" in refusal(hourly([5] * 6).replace("2013-03-20 03:00:00", "ditto"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("time;flow [Nm3/h]\n" + "2013-03-20 00:00,1\n" * 3, "by semicolons, but the readings"),
        ("time,a,b\n" + "2013-03-20 00:00;1,5;2,5\n" * 3, "by commas, but the readings"),
        ("Date Time FI-1\n" + "2013-03-20 00:00\t1.5\n" * 3, "by spaces, but the readings"),
        (table(*["20 Mar 14:00,1"] * 3), "no year"),
        (table(*["14:00,1"] * 3), "no date"),
        (table(*["20/03 14:00,2013032009,1"] * 3, heading="a,Lot,flow [Nm3/h]"), "no year"),
        (table(*["2556-03-20 14:00,1"] * 3), "2556"),
        (table(*["2013-W12-3 14:00,1"] * 3), "2013-W12-3"),
        ("note\n" * 250 + hourly([1, 2, 3]), "row 252"),
    ],
    ids=range(9),
)
def test_a_refusal_names_its_real_cause(content, cause):
    assert cause in refusal(content)


@pytest.mark.parametrize("heading", ["Hour", "Tunti"])
def test_whole_hours_may_be_written_with_a_decimal_place(heading):
    rows = (f"2013-03-20,{hour}.0,{hour + 1}" for hour in range(24))
    reading = read(table(*rows, heading=f"Date,{heading},flow [Nm3/h]"))
    assert starts(reading) == [f"2013-03-20 {hour:02}:00" for hour in range(24)]
    assert totals(reading) == list(range(1, 25))
