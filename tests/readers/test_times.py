import pandas as pd
import pytest

from tests.readers.plant import (
    buckets,
    codes,
    hourly,
    question,
    read,
    refusal,
    starts,
    table,
    totals,
)

BUCHAREST = "Europe/Bucharest"


@pytest.mark.parametrize(
    "stamp",
    [
        "2013-03-20 14:00", "2013-03-20T14:00:00.000", "2013/3/20 14:00", "20.03.2013 14:00:00",
        "3/20/13 14:00", "3/20/2013 2:00 PM", "3/20/2013 2:00:00\u202fpm", "20/03/2013 2:00 p. m.",
        "20-Mar-2013 14:00", "20MAR2013:14:00:00", "Mar 20, 2013 2 PM", "20th March 2013, 14:00",
        "20 de marzo de 2013 14:00", "20 março 2013 14h00", "mer. 20 mars 2013 14:00",
        "20. März 2013 14.00 Uhr", "20-Mrz-2013 14:00", "Wed 20/03/2013 14:00", "201303201400",
        "20130320T140000", "41353.5833333", "41353.5833", "41353,583333333336", "1363788000",
        "1363788000000", "2013-03-20T14:00Z", "2013-03-20 19:30:00+05:30", "2013-03-20 11:00-0300",
        "2013-03-20 14:00 UTC", " 2013-03-20 14:00 ",
    ],
)  # fmt: skip
def test_a_time_stamp_is_read_as_people_write_it(stamp):
    reading = read(table(f"{stamp};5", heading="time;flow [Nm3/h]"))
    assert buckets(reading)["start"].tolist() == [pd.Timestamp("2013-03-20 14:00")]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Date;Time", "2013-03-20;14:00"),
        ("Hora;Fecha", "2:00 PM;20/03/2013"),
        ("Date;Hour", "2013-03-20;14"),
        ("Date;Time", "2013-03-20;1400"),
        ("Date;Time", "41353;0.583333"),
        ("Date;Time", "2013-03-20 00:00:00;14:00:00"),
        ("Date;Time", "2013-03-20;14:00-15:00"),
        ("Date;", "2013-03-20;14:00"),
        ("Year;Month;Day;Hour", "2013;3;20;14"),
        ("Date;Timestamp", "2013-03-20;2013-03-20 14:00"),
        ("From;To", "2013-03-20 14:00;2013-03-20 15:00"),
        ("Time (GMT+05:30)", "2013-03-20 19:30"),
    ],
)
def test_a_time_stamp_may_take_several_columns(heading, cells):
    reading = read(table(f"{cells};5", heading=f"{heading};flow [Nm3/h]"))
    assert starts(reading) == ["2013-03-20 14:00"]


def test_twelve_o_clock_is_midnight_or_noon():
    content = table("3/20/2013 12:00 AM,1", "3/20/2013 12:00 PM,2")
    assert starts(read(content)) == ["2013-03-20 00:00", "2013-03-20 12:00"]


def test_a_days_running_hours_are_not_its_time_of_day():
    content = table("2013-03-20,23:30,5", "2013-03-21,24:00,6", heading="Date,On stream,acid [t]")
    assert starts(read(content)) == ["2013-03-20 00:00", "2013-03-21 00:00"]


@pytest.mark.parametrize(
    "stamp",
    ["2013-02-30 01:00", "2013-03-20 25:00", "2013-03-20 14:00 PM", "20 Jui 2013", "0213-03-20",
     "2013-03-20 01:00 EST", "", "ditto"],
)  # fmt: skip
def test_a_reading_with_a_broken_stamp_is_refused(stamp):
    assert "row 3" in refusal(table("2013-03-20 00:00,1", f"{stamp},2", "2013-03-20 02:00,3"))


def test_a_broken_stamp_in_the_first_or_last_row_is_refused_too():
    rows = ["2013-03-20 01:00,1", "2013-03-20 02:00,2"]
    assert "row 2" in refusal(table("2O13-03-20 00:00,1", *rows))
    assert "row 4" in refusal(table(*rows, "2013-03-2x 03:00,1"))


@pytest.mark.parametrize(("day_first", "start"), [(True, "2013-04-03"), (False, "2013-03-04")])
def test_an_order_that_no_date_settles_is_asked_about(day_first, start):
    content = table("03/04/2013 00:00,1", "03/04/2013 01:00,2")
    asked = question(content)
    assert asked.option == "day_first"
    assert 'row 2, column "time": "03/04/2013 00:00"' in asked.question
    assert starts(read(content, day_first=day_first))[0] == f"{start} 00:00"


def test_a_date_far_down_the_file_settles_the_order(small_chunks):
    times = pd.date_range("2013-04-01", "2013-04-13", freq="30min")
    assert starts(read(table(*(f"{t:%d/%m/%Y %H:%M},1" for t in times))))[0] == "2013-04-01 00:00"


def test_a_file_cannot_have_both_orders():
    assert "row 4" in refusal(table("13/04/2013,1", "14/04/2013,2", "04/15/2013,3"))


def test_an_hour_ending_heading_is_asked_about():
    content = table("2013-03-20,23:00,1", "2013-03-20,24:00,2", heading="Date,Hour ending,acid [t]")
    assert question(content).option == "timestamps"
    assert starts(read(content, timestamps="end")) == ["2013-03-20 22:00", "2013-03-20 23:00"]
    assert starts(read(content, timestamps="start")) == ["2013-03-20 23:00", "2013-03-21 00:00"]


def test_hours_counted_to_24_give_a_warning_until_the_options_settle_them():
    content = table("2013-03-20,23,1", "2013-03-20,24,2", heading="Date,Hour,acid [t]")
    assert codes(read(content)) == {"stamps_may_be_ends"}
    assert not codes(read(content, timestamps="end"))


def test_a_date_printed_once_holds_for_the_rows_below():
    rows = ("2013-03-20,22:00,1", ",23:00,2", "2013-03-21,00:00,3", ",01:00,4")
    assert starts(read(table(*rows, heading="Date,Time,acid [t]")))[1::2] == [
        "2013-03-20 23:00",
        "2013-03-21 01:00",
    ]


def test_a_production_day_that_runs_past_midnight_is_not_put_a_day_early():
    rows = [f"2013-03-20,{hour % 24:02}:00,1" for hour in range(6, 30)]
    assert "row 20" in refusal(table(*rows, heading="Date,Time,acid [t]"))


def test_a_title_that_mentions_utc_is_asked_about():
    content = "All times in UTC\n" + hourly([1, 2])
    assert question(content, zone="Asia/Kolkata").option == "timezone"
    assert starts(read(content, zone="Asia/Kolkata", timezone="UTC"))[0] == "2013-03-20 00:00"


def test_an_offset_in_the_stamp_wins_over_the_options():
    reading = read(table("2013-03-20T05:30+05:30,1"), timezone="America/Lima")
    assert starts(reading) == ["2013-03-20 00:00"]


def test_buckets_follow_the_local_clock():
    reading = read(hourly([1] * 8, every="15min"), zone="Asia/Kolkata")
    assert starts(reading) == ["2013-03-19 18:30", "2013-03-19 19:30"]
    assert totals(reading) == [4, 4]


def autumn(every, order=1, shift="0h"):
    instants = pd.date_range("2012-10-27 20:00", "2012-10-28 05:00", freq=every, tz="UTC")
    local = instants.tz_convert(BUCHAREST).tz_localize(None) + pd.Timedelta(shift)
    return table(*[f"{time},{number}" for number, time in enumerate(local)][::order]), len(local)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("every", ["1h", "15min", "1min"])
def test_a_repeated_hour_is_told_apart_by_row_order(every, order, small_chunks):
    content, count = autumn(every, order)
    reading = read(content, bucket=None, zone=BUCHAREST)
    assert totals(reading) == list(range(count))
    assert buckets(reading)["start"].diff().nunique() == 1


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("every", ["1h", "15min"])
@pytest.mark.parametrize("on_the_old_clock", [True, False])
def test_ends_are_told_apart_on_either_clock(every, order, on_the_old_clock):
    content, count = autumn(every, order, every if on_the_old_clock else "0h")
    reading = read(content, bucket=None, zone=BUCHAREST, timestamps="end")
    assert totals(reading) == list(range(count))
    assert buckets(reading)["start"].diff().nunique() == 1


def test_a_reading_at_a_time_that_the_clock_skipped_is_refused():
    content = hourly([1, 2, 3, 4], start="2013-03-31 02:30", every="30min")
    assert "row 4 (2013-03-31 03:30)" in refusal(content, zone=BUCHAREST)
    assert len(starts(read(content, zone=BUCHAREST, timezone="Etc/GMT-2"))) == 3


def test_an_hourly_logger_on_standard_time_is_noticed_in_spring():
    assert "time zone" in refusal(hourly([1, 2, 3], start="2013-03-31 02:00"), zone=BUCHAREST)


def test_a_row_given_twice_counts_once():
    reading = read(table("2013-03-20 01:00,2", "2013-03-20 00:00,1", "2013-03-20 01:00,2.0"))
    assert totals(reading) == [1, 2]
    assert reading.account.repeated == {"flow": 1}


def test_two_values_for_one_time_are_refused_with_both_rows(small_chunks):
    message = refusal(hourly(range(100)) + "2013-03-20 01:00,7\n")
    assert "row 102 (2013-03-20 01:00, as in row 3)" in message


def test_dates_without_a_year_are_not_taken_for_months():
    assert "where the year is" in refusal(table("Mar 10,1", "Mar 11,2", "Mar 12,3"))


def test_serial_numbers_in_the_first_column_need_no_heading():
    content = table("41353.25,1", "41353.291667,2", heading=",flow [Nm3/h]")
    assert starts(read(content)) == ["2013-03-20 06:00", "2013-03-20 07:00"]


def test_a_year_of_each_tag_in_turn_is_ordinary():
    times = pd.date_range("2013-01-01", "2013-12-31 12:00", freq="12h")
    rows = (f"{time:%d/%m/%y %H:%M},{tag},1" for tag in ("A", "B", "C", "D") for time in times)
    reading = read(table(*rows, heading="time,tag,value"), columns={"C": "flow [Nm3/h]"})
    assert len(totals(reading)) == len(times)
