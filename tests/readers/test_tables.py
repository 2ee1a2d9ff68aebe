import pytest

from tests.readers.plant import buckets, codes, hourly, question, read, refusal, table, totals

ROWS = ("2013-03-20 00:00,14000,38", "2013-03-20 01:00,14100,39", "2013-03-20 02:00,14200,37")
CANONICAL = "time,flow [Nm3/h],acid [t]"
TAGS = {"FI-1": "flow [Nm3/h]", "FQ-2": "acid [t]"}


def both(reading):
    return totals(reading, "flow"), totals(reading, "acid")


BOTH = ([14000, 14100, 14200], [38, 39, 37])


@pytest.mark.parametrize(
    "heading",
    [
        " TIME , FLOW [NM3/H] , ACID [T] ",
        "Zeit,Flow (Nm³/hr),Acid (MT)",
        ",flow [Nm3/h],acid [t]",
        "when,flow [Nm3/h],acid [t]",
        "time,flow,acid\n,Nm3/h,t",
        "time,flow,acid\nyyyy-mm-dd,[Nm3/h],[t]\n",
        ",Nm3/h,t\ntime,flow,acid",
        '"time","flow\n[Nm3/h]","acid\n[t]"',
        f"Plant report\n\nFrom:,2013-03-20,To:,2013-03-21\nRows,3\n{CANONICAL}",
        f"2013-03-21,Report,7\n\n{CANONICAL}",
        f"Date:,20/03/2013\nPlant,Unit 2,Line,A,Shift,B\n\n{CANONICAL}",
        f",Inputs,Outputs\n{CANONICAL}",
        f"sep=,\n{CANONICAL}",
        f"{CANONICAL}\nDesign,15000,40",
    ],
)
def test_the_header_is_found_however_it_is_dressed(heading):
    assert both(read(table(*ROWS, heading=heading))) == BOTH


@pytest.mark.parametrize(
    ("heading", "columns"),
    [
        ("time,fi-1 ,FQ-2", TAGS),
        ("Tag,FI-1,FQ-2\nDescription,Feed,Product\nUnit,Nm3/h,t", TAGS),
        ("time,Feed,Product\n,FI-1,FQ-2", TAGS),
        ("time,FI-1,FQ-2\n,Nm3/h,t", {"FI-1": "flow", "FQ-2": "acid"}),
        ("time,2101,2400", {"2101": "flow [Nm3/h]", "2400": "acid [t]"}),
        ("time,Line,\n,In,Out", {"Line In": "flow [Nm3/h]", "Line Out": "acid [t]"}),
        (",Feed,Product\ntime,PV,PV", {"Feed PV": "flow [Nm3/h]", "Product PV": "acid [t]"}),
    ],
)
def test_any_row_of_the_header_can_be_mapped(heading, columns):
    assert both(read(table(*ROWS, heading=heading), columns=columns)) == BOTH


def test_rows_that_are_not_readings_are_skipped_and_counted():
    rows = (ROWS[0], "", "Subtotal,14000,38", CANONICAL, ROWS[1], ",,", ROWS[2], "Printed by A.N.")
    reading = read("Title\n" + table(*rows, heading=CANONICAL))
    assert both(reading) == BOTH
    assert reading.account.rows_read == 3
    assert reading.account.rows_skipped == {
        "title": 1,
        "header": 2,
        "blank": 2,
        "total": 1,
        "note": 1,
    }
    assert buckets(reading)["first_line"].tolist() == [3, 7, 9]


def test_a_note_with_numbers_at_the_end_is_skipped_with_a_warning():
    assert codes(read(table(*ROWS, "Target,15000,40", heading=CANONICAL))) == {"undated_numbers"}


@pytest.mark.parametrize(
    "second", ["time,acid [t],flow [Nm3/h]", "time,flow [Nm3/h],acid [kg]", ",Sm3/h,kg"]
)
def test_a_second_table_with_other_columns_is_refused(second):
    message = refusal(table(*ROWS, second, "2013-03-20 03:00,38,14000", heading=CANONICAL))
    assert "row 5" in message


@pytest.mark.parametrize(
    "row",
    [
        "2013-03-20 03:00,38",
        "2013-03-20 03:00,14,200,38",
        "2013-03-20 03:00,14",
        "2013-03-20 03:00;14200;38",
        '2013-03-20 03:00,14200,"3',
    ],
)
def test_a_row_whose_cells_have_slipped_is_refused(row):
    assert "row 5" in refusal(table(*ROWS, row, heading=CANONICAL))


def test_a_row_may_leave_out_its_empty_last_cells():
    reading = read(table(*ROWS, "2013-03-20 03:00,14300", heading=CANONICAL))
    assert both(reading) == ([*BOTH[0], 14300], BOTH[1])


def test_decimal_commas_between_bare_commas_are_refused():
    assert "4 cells" in refusal(table(*(f"{row},5" for row in ROWS), heading=CANONICAL))


def test_an_open_quotation_mark_cannot_swallow_rows():
    rows = (f'{ROWS[0]},"leak', f"{ROWS[1]},", f'{ROWS[2]},fixed"')
    assert "row 2" in refusal(table(*rows, heading=f"{CANONICAL},Remarks"))


def test_remarks_may_have_line_breaks_and_inch_marks(small_chunks):
    remarks = ['"two\nlines, here"', '5" pipe', "", "", ""]
    cells = [f"{number},{remarks[0 if number % 3 else 2]}" for number in range(99)]
    content = hourly([*cells, f"99,{remarks[1]}"], "time,flow [Nm3/h],Remarks")
    assert totals(read(content)) == list(range(100))


def test_unmapped_columns_are_listed_unless_the_mapping_ignores_them():
    content = table(*ROWS, heading="time,flow [Nm3/h],acidd [t]")
    assert read(content).account.ignored == ["acidd [t]"]
    assert codes(read(content)) == {"columns_ignored"}
    assert not codes(read(content, columns={"acidd [t]": ""}))


def test_a_misspelt_mapping_is_refused_with_the_nearest_word():
    content = table(*ROWS, heading="time,FI-1,FQ-2")
    assert 'mean "FQ-2"' in refusal(content, columns={"FI-1": "flow [Nm3/h]", "FQ2": "acid [t]"})
    assert 'mean "acid"' in refusal(content, columns={"FQ-2": "acd [t]"})
    assert "names a parameter" in refusal(content)


def test_two_columns_cannot_be_one_parameter():
    assert "Both" in refusal(table(*ROWS, heading="time,acid [t],acid [t]"))
    assert "Both" in refusal(table(*ROWS, heading="time,FQ-2,FQ-2"), columns=TAGS)


@pytest.mark.parametrize("heading", ["time,FI-1,FQ-2\n,Nm3/h,kg", "time,FI-1,FQ-2 (kg)\n,,"])
def test_a_unit_that_contradicts_the_mapping_is_asked_about(heading):
    content = table(*ROWS, heading=heading)
    columns = {"FI-1": "flow [Nm3/h]", heading.split("\n")[0].split(",")[2]: "acid [t]"}
    assert question(content, columns=columns).option == "units"
    assert totals(read(content, columns=columns, units="file"), "acid")[0] == 0.038
    assert totals(read(content, columns=columns, units="mapping"), "acid")[0] == 38


def test_a_bare_cubic_metre_is_refused_unless_the_mapping_says_which():
    assert "Nm3" in refusal(hourly([1, 2], "time,flow [m3/h]"))
    content = hourly([1, 2], "time,FI-1 (m3/h)")
    assert totals(read(content, columns={"FI-1 (m3/h)": "flow [Nm3/h]"})) == [1, 2]


def long(heading, good, bad):
    rows = [
        f"{time},{tag},{value},{good}"
        for time, *values in (row.split(",") for row in ROWS)
        for tag, value in zip(TAGS, values, strict=True)
    ]
    return table(
        *rows,
        f"2013-03-20 03:00,FI-1,500,{bad}",
        f"2013-03-20 03:00,XV-9,Open,{good}",
        heading=heading,
    )


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("time,Tag,Value,Quality", "Good", "Bad"),
        ("time,TagName,Value,OPCQuality", "192", "0"),
        ("time,Name,Avg,Validity", "1", "0"),
        ("Fecha,Señal,Valor,Estado", "OK", "Uncertain"),
        ("time,Point,Value,Questionable", "False", "True"),
        ("time,Point,Value,Status", "", "Calibration"),
    ],
)
def test_one_reading_a_row_loses_only_its_invalid_readings(heading, good, bad):
    reading = read(long(heading, good, bad), columns=TAGS)
    assert both(reading) == BOTH
    assert reading.account.missing == {"flow": 1, "acid": 0}
    assert reading.account.ignored == ["XV-9"]


def test_a_flag_that_could_mean_either_is_asked_about():
    content = long("time,Tag,Value,Status", "0", "1")
    asked = question(content, columns=TAGS)
    assert (asked.option, asked.choices[0][0]) == ("good_quality", ["0"])
    assert both(read(content, columns=TAGS, good_quality=["0"])) == BOTH


def test_a_unit_column_gives_each_tag_its_unit():
    rows = ("2013-03-20 00:00,acid,38000,kg", "2013-03-20 01:00,acid,39,t")
    assert totals(read(table(*rows, heading="time,parameter,value,unit"))) == [38, 39]


def test_a_value_without_its_tag_is_refused():
    rows = ("2013-03-20 00:00,FI-1,1", "2013-03-20 01:00,,2")
    assert "row 3" in refusal(table(*rows, heading="time,tag,value"), columns=TAGS)


@pytest.mark.parametrize(
    "heading", ["FI-1,FI-1 Quality,FQ-2,FQ-2 Quality", "FI-1,Status,FQ-2,Status"]
)
def test_each_column_may_have_its_own_flag(heading):
    reading = read(hourly(["1,Good,2,Bad", "3,Bad,4,Good"], f"time,{heading}"), columns=TAGS)
    assert both(reading) == ([1], [4])


def test_the_plants_status_is_not_a_quality_flag():
    assert totals(read(hourly(["1,Running", "0,Stopped"], "time,flow [Nm3/h],Status"))) == [1, 0]


def test_a_flag_column_can_be_ignored_on_purpose():
    reading = read(long("time,Tag,Value,Quality", "Good", "Bad"), columns={**TAGS, "Quality": ""})
    assert totals(reading, "flow")[-1] == 500


def test_a_date_in_the_footer_does_not_turn_five_digit_values_into_dates():
    content = table(*ROWS, "Printed,2013-03-21", heading="time,FI-1,FQ-2")
    assert both(read(content, columns=TAGS)) == BOTH


def test_a_total_with_a_date_is_not_a_reading():
    assert both(read(table(*ROWS, "Total 21/03/2013,42300,114", heading=CANONICAL))) == BOTH


@pytest.mark.parametrize(
    "rows",
    [
        ("(1),(2),(3)", *ROWS),
        ("March 2013,,", *ROWS),
        (*ROWS, ",42300,114"),
        (*ROWS, "Printed on 21 March 2013, 10:00"),
    ],
    ids=["column numbers", "a caption", "a total without a label", "a footer"],
)
def test_what_a_report_prints_around_its_rows_is_skipped(rows):
    assert both(read(table(*rows, heading=CANONICAL))) == BOTH


def test_good_and_bad_are_flags_under_any_heading():
    assert both(read(long("time,Tag,Value,Güte", "Good", "Bad"), columns=TAGS)) == BOTH


def test_a_contradiction_is_noticed_among_unknown_units():
    content = hourly(["500,1,1,1"], "time,TI-1,a,b,c\n,Deg F,Volts,mV,rpm")
    assert question(content, columns={"TI-1": "heat [degC]"}).option == "units"
