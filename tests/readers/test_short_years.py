"""Dates such as 13.03.09, whose year may stand at either end."""

import pandas as pd
import pytest

from readers.errors import Ambiguous
from readers.folder import open_folder
from readers.load import load
from tests.readers.plant import codes, question, read, refusal, source, starts, table
from tests.support import EXPORTS

YEAR_FIRST = ("%y.%m.%d", "%y/%m/%d", "%y-%m-%d", "%y-%b-%d", "%y%m%d", "%y. %-m. %-d.")
YEAR_LAST = ("%d.%m.%y", "%m/%d/%y", "%-m/%-d/%y", "%d-%b-%y", "%d%m%y")


def dated(times, form, heading="time,flow [Nm3/h]"):
    return table(*(f"{time.strftime(form)},1" for time in times), heading=heading)


def shown(times):
    return [f"{time:%Y-%m-%d %H:%M}" for time in sorted(times)]


@pytest.mark.parametrize("form", YEAR_FIRST)
@pytest.mark.parametrize("day", ["09", "14"])
def test_one_day_is_asked_about_with_both_dates_in_words(form, day):
    times = pd.date_range(f"2013-03-{day}", periods=24, freq="h")
    content = dated(times, f"{form} %H:%M")
    if "%-d" not in form or day == "14":
        asked = question(content)
        assert (asked.option, "row 2" in asked.question) == ("year_first", True)
        assert asked.choices == (
            (True, f"year first: {int(day)} March 2013"),
            (False, f"year last: 13 March 20{day}"),
        )
    assert starts(read(content, year_first=True)) == shown(times)


@pytest.mark.parametrize("options", [{"year_first": False}, {"day_first": True}])
def test_either_option_puts_the_year_last(options):
    assert starts(read(table("13.03.09,1"), **options)) == ["2009-03-13 00:00"]


def test_the_day_is_asked_about_after_the_year():
    content = table("09.03.13,1")
    assert question(content).choices[1] == (False, "year last: 9 March 2013 or 3 September 2013")
    assert question(content, year_first=False).option == "day_first"


@pytest.mark.parametrize("form", YEAR_FIRST + YEAR_LAST)
@pytest.mark.parametrize(("every", "count"), [("6h", 8), ("-1D", 7), ("7D", 9)])
def test_dates_that_follow_one_another_show_the_order(form, every, count):
    times = pd.date_range("2013-03-20", periods=count, freq=every)
    assert starts(read(dated(times, f"{form} %H:%M"))) == shown(times)


def test_a_second_day_far_down_the_file_shows_the_order(small_chunks):
    times = pd.date_range("2013-03-13", "2013-03-14 03:00", freq="5min")
    assert starts(read(dated(times, "%y.%m.%d %H:%M"), bucket=None)) == shown(times)


@pytest.mark.parametrize("form", ["%y.%m.%d", "%d-%b-%y"])
@pytest.mark.parametrize("every", ["MS", "ME", "QE"])
def test_calendar_records_show_the_order(form, every):
    times = pd.date_range("2013-01-01", periods=4, freq=every)
    assert starts(read(dated(times, form))) == starts(read(dated(times, "%Y-%m-%d")))


def test_dates_that_were_sorted_as_text_are_not_taken_for_a_run():
    times = sorted(pd.date_range("2013-01-01", "2013-12-31"), key=lambda t: f"{t:%d%m}")
    assert starts(read(dated(times, "%d.%m.%y"))) == shown(times)


@pytest.mark.parametrize(
    "cells",
    [
        ("13.03.09", "13.03.10", "13.03.11"),  # three days, or an analysis each year
        [f"01.04.{year}" for year in range(10, 17)],  # a week, or seven financial years
        ("15.01.13", "15.02.13", "15.03.13"),
        ("13.06.28", "14.05.28", "15.06.28"),  # a sample each year, or three in one summer
        ("31.02.13",),  # a slip, which must not turn into 2031
    ],
)
def test_dates_that_make_sense_in_both_orders_are_asked_about(cells):
    assert question(table(*(f"{cell},1" for cell in cells))).option == "year_first"


@pytest.mark.parametrize(
    ("above", "heading", "cell", "date"),
    [
        ("", "time", "03/20/13", "2013-03-20"),
        ("", "time", "98.03.09", "1998-03-09"),
        ("", "time", "13.3.9", "2013-03-09"),
        ("", "time", "9-Mar-13", "2013-03-09"),
        ("", "time", "13.03.13", "2013-03-13"),
        ("", "time", "20 Mar '13", "2013-03-20"),
        ("", "time", "Sat 13-03-09", "2013-03-09"),
        ("", "time", "Fri 13-03-09", "2009-03-13"),
        ("", "Date (YY/MM/DD)", "13/03/09", "2013-03-09"),
        ("", "Date (dd-mmm-yy)", "09-Mar-13", "2013-03-09"),
        ("Report for 2013-03-09\n", "time", "13.03.09", "2013-03-09"),
        ("Report for 9 March 2013\n", "time", "09-Mar-13", "2013-03-09"),
    ],
)
def test_one_date_may_show_its_order(above, heading, cell, date):
    content = above + table(f"{cell} 00:00,1", heading=f"{heading},flow [Nm3/h]")
    assert starts(read(content)) == [f"{date} 00:00"]


def test_one_mistyped_date_does_not_turn_the_others_round():
    assert "row 4" in refusal(table(*(f"{day}.03.13,1" for day in (20, 21, 42, 23, 24, 25))))


@pytest.mark.parametrize(
    ("form", "options"), [("%y-%m-%d", {"day_first": True}), ("%d.%m.%y", {"year_first": True})]
)
def test_an_option_that_makes_years_of_the_days_is_refused(form, options):
    content = dated(pd.date_range("2013-03-01", periods=8), form)
    assert "where the year is" in refusal(content, **options)


@pytest.mark.parametrize(
    ("form", "every", "heading"),
    [
        ("%y%m%d", "D", "Date"),
        ("%y%m%d,%H:%M", "6h", "Date,Time"),
        ("%y%m%d%H%M", "3h", "Time"),
        ("%y%m%d%H%M%S", "3h", "Time"),
        ("%d%m%Y", "D", "Date"),
    ],
)
@pytest.mark.parametrize("start", ["2013-03-09", "2020-12-03"])
def test_dates_without_separators_are_not_months_or_unix_time(form, every, heading, start):
    times = pd.date_range(start, periods=20, freq=every)
    assert starts(read(dated(times, form, f"{heading},flow [Nm3/h]"))) == shown(times)


@pytest.mark.parametrize(("every", "count"), [("h", 4), ("min", 90)])
def test_part_of_a_day_in_ten_digits_is_not_unix_time(every, count):
    times = pd.date_range("2013-03-20", periods=count, freq=every)
    assert starts(read(dated(times, "%y%m%d%H%M"), bucket=None, year_first=True)) == shown(times)


def test_six_digits_that_are_all_months_stay_months():
    times = pd.date_range("2012-01-01", periods=12, freq="MS")
    assert starts(read(dated(times, "%Y%m", "Month,flow [Nm3/h]"))) == shown(times)


def test_every_time_column_gives_evidence():
    rows = ("13.03.09 00:00,1,13.03.09 00:00,2", "13.03.09 01:00,1,13.04.09 01:00,3")
    heading = "time,flow [Nm3/h],time,heat [degC]"
    assert question(table(*rows, heading=heading)).option == "year_first"
    content = table(*rows, ",,13.4.9 02:00,4", heading=heading)
    assert starts(read(content), "flow")[0] == "2013-03-09 00:00"


def loaded(form):
    """The clean week, as one file a day."""
    folder = open_folder(EXPORTS / "clean")
    rows = pd.read_csv(EXPORTS / "clean" / "hourly.csv", index_col=0, parse_dates=True)
    files = [
        source(day.to_csv(date_format=f"{form} %H:%M"), f"{date}.csv")
        for date, day in rows.groupby(rows.index.date)
    ]
    return load(folder.methodology, folder.settings, files).monitoring


def test_the_period_confirms_that_the_year_is_last_with_a_warning():
    short, whole = loaded("%d-%b-%y"), loaded("%Y-%m-%d")
    assert starts(short, "n2o_primary") == starts(whole, "n2o_primary")
    assert codes(short) - codes(whole) == {"year_taken_last"}


def test_the_period_never_puts_the_year_first():
    with pytest.raises(Ambiguous, match="year first: 9 March 2013"):
        loaded("%y.%m.%d")
