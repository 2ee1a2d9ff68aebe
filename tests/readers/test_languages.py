"""Dates and times in other languages, calendars and programs."""

import pandas as pd
import pytest
from babel import Locale
from babel.dates import format_date, format_time

from readers.cells import calendar_words, dateforms
from readers.cells.causes import why_no_date
from readers.words import is_weekday, month_number
from tests.readers.plant import question, read, refusal, starts, table, totals


def stamped(*stamps, heading="time"):
    rows = (f"{stamp};{number}" for number, stamp in enumerate(stamps))
    return table(*rows, heading=f"{heading};flow [Nm3/h]")


@pytest.mark.parametrize(
    "stamp",
    [
        "2013年3月20日 14时00分", "2013年03月20日14時00分00秒", "2013年3月20日 下午2点",
        "13年3月20日 14时",
        "2013年3月20日星期三 下午2:00", "2013/3/20 下午 02:00:00", "2013/3/20 周三 14:00",
        "2013/03/20(水) 14:00", "2013年3月20日（水）14:00", "2013/03/20 午後2:00",
        "２０１３／０３／２０　１４：００", "20-3月 -2013 14:00", "2013. 3. 20. 오후 2:00:00",
        "2013년 3월 20일 수요일 오후 2시 00분", "2013-03-20 (수) PM 2:00",
        "20 марта 2013 г., 14:00:00",
        "среда, 20 марта 2013 г. в 14:00", "20.мар.2013 14:00", "20.03.2013 г. 14 ч. 00 мин.",
        "٢٠\u200f/٣\u200f/٢٠١٣ ٢:٠٠:٠٠ م", "٢٠ مارس ٢٠١٣، ٢:٠٠ م", "20 آذار 2013 14:00",
        "02:00:00 م 20/03/2013", "20 มี.ค. 2013 14:00", "20 Mart 2013 14:00", "20.03.2013 2:00 ÖS",
        "2013. márc. 20. 14:00", "mercoledì 20 marzo 2013 14:00", "20/03/2013 2:00:00 CH",
        "Wed Mar 20 14:00:00 UTC 2013", "Wed Mar 20 14:00:00 2013", "Mar 20, 2013 2:00:00 PM",
        "Wed Mar 20 19:30:00 GMT+05:30 2013", "星期三 三月 20 14:00:00 UTC 2013",
        "2013-03-20T19:30+05:30[Asia/Kolkata]", "20-MAR-2013 02.00.00.000000 PM",
        "Wed Mar 20 2013 19:30:00 GMT+0530 (India Standard Time)", "2013-03-20 14", "2013-03-20T14",
        "2013032014", "20/03/2013 14", "2013-03-20 14-15", "2013-03-20 14:00~15:00",
    ],
)  # fmt: skip
def test_a_stamp_is_read_in_its_language(stamp):
    assert starts(read(stamped(stamp))) == ["2013-03-20 14:00"]


@pytest.mark.parametrize("locale", ["zh", "zh_Hant", "ja", "ko", "ru", "uk", "ar", "ar_SY", "tr"])
@pytest.mark.parametrize("width", ["medium", "long"])
def test_every_month_and_hour_is_read_as_cldr_writes_it(locale, width):
    times = pd.date_range("2013-01-14", periods=24, freq="361h")
    clock = "a h:mm" if locale[:2] in ("zh", "ja", "ko") else "h:mm a"
    stamps = (
        f"{format_date(t, width, locale)} {format_time(t, clock, locale=locale)}" for t in times
    )
    assert starts(read(stamped(*stamps))) == [f"{time:%Y-%m-%d %H:%M}" for time in times]


@pytest.mark.parametrize(
    ("clock", "hour"),
    [("오전 12:00:00", 0), ("오후 12:00:00", 12), ("午後0:00", 12), ("凌晨1:00", 1),
     ("中午12:00", 12), ("下午 13:00", 13),
     ("晚上7:00", 19), ("١٢:٠٠ ص", 0), ("5时", 5), ("５", 5), ("05~06", 5)],
)  # fmt: skip
def test_a_local_time_may_have_its_own_column(clock, hour):
    content = stamped(f"2013-03-20;{clock}", heading="Date;Time")
    assert starts(read(content)) == [f"2013-03-20 {hour:02}:00"]


@pytest.mark.parametrize("month", ["2013年3月", "2013년 3월", "2013. 3.", "март 2013 г.", "мар.13"])
def test_a_month_is_read_in_its_language(month):
    content = table(f"{month};5", heading="x;acid [t]")
    assert read(content, bucket=None).readings.columns[0].spacing == pd.Timedelta(days=31)


@pytest.mark.parametrize("locale", ["en", "es", "es_PE", "pt", "fr", "de", "de_AT"])
def test_no_name_of_the_first_languages_is_turned_away(locale):
    for width in ("wide", "abbreviated"):
        months = Locale.parse(locale).months["format"][width]
        assert [month_number(months[number]) for number in range(1, 13)] == list(range(1, 13))
        days = Locale.parse(locale).days["format"][width].values()
        assert all(is_weekday(day.removesuffix("-feira")) for day in days)


def test_an_iso_file_with_ordinary_headings_loads_no_locale(monkeypatch):
    content = (
        "Report 2013\nFrom 2013-03-20\ntime,flow [Nm3/h],10-FIC-2001,TI 1001,Line 01,炉 2,Status\n"
        "2013-03-20 00:00 UTC,1,Bad Input,2,3,4,Good\n2013-03-20 01:00 UTC,2,1,2,3,4,Good\n"
        "Total 2013,3\n"
    )
    for function in (*vars(calendar_words).values(), *vars(dateforms).values()):
        getattr(function, "cache_clear", lambda: None)()
    monkeypatch.setattr(calendar_words, "_own_data", pytest.fail)
    assert totals(read(content)) == [1, 2]


def test_javas_abbreviation_tells_the_repeated_hour_apart():
    stamps = [f"Sun Oct 28 02:00:00 {name} 2012" for name in ("CET", "CEST")]
    reading = read(stamped(*stamps), zone="Europe/Berlin")
    assert (starts(reading), totals(reading)) == (["2012-10-28 00:00", "2012-10-28 01:00"], [1, 0])


def test_an_abbreviation_must_be_the_zones_own():
    content = stamped("Sat Mar 09 06:00:00 IST 2013")
    assert starts(read(content, zone="Asia/Kolkata", bucket=None)) == ["2013-03-09 00:30"]
    assert "row 2" in refusal(content, zone="Asia/Shanghai")
    assert "row 2" in refusal(content, timezone="Asia/Shanghai")


def test_javas_standard_time_in_summer_is_not_read_as_summer_time():
    content = stamped("Mon Jul 01 01:00:00 EST 2013")
    assert "on that date" in refusal(content, zone="America/New_York")
    assert starts(read(content, timezone="Etc/GMT+5")) == ["2013-07-01 06:00"]
    assert "row 2" in refusal(content.replace("EST", "EDT"), timezone="Etc/GMT+5")


def test_a_zone_without_an_abbreviation_must_be_named_for_the_file():
    content = stamped("Sat Mar 09 07:00:00 ICT 2013")
    assert "row 2" in refusal(content, zone="Asia/Bangkok")
    assert starts(read(content, timezone="Asia/Bangkok")) == ["2013-03-09 00:00"]


@pytest.mark.parametrize("timestamps", ["start", "end"])
@pytest.mark.parametrize("sign", "~-")
def test_a_span_may_follow_the_date(sign, timestamps):
    content = stamped(*(f"2013-03-20 {h}:00{sign}{(h + 1) % 24:02}:00" for h in (21, 22, 23)))
    wanted = [f"2013-03-20 {hour}:00" for hour in (21, 22, 23)]
    assert starts(read(content, timestamps=timestamps)) == wanted


def test_numbers_may_have_arabic_digits_and_marks():
    content = table("٢٠١٣/٠٣/٢٠;١٤٬٠٣١٫٥", "٢٠١٣/٠٣/٢١;\u200f۹۸٫۲۵", heading="x;flow [Nm3/h]")
    assert totals(read(content)) == [14031.5, 98.25]


def test_bare_hours_that_run_to_24_are_asked_about():
    content = stamped("2013032023", "2013032024")
    assert question(content).option == "timestamps"
    assert starts(read(content, timestamps="end")) == ["2013-03-20 22:00", "2013-03-20 23:00"]


def test_shift_numbers_after_a_date_are_not_hours():
    assert "row 2" in refusal(stamped(*(f"2013-03-{d} {n}" for d in (20, 21) for n in (1, 2, 3))))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9 Mar", "It has no year."),
        ("Mar  9 14:00:00", "It has no year."),
        ("9 Mar 14:00:00", "It has no year."),
        ("3月9日 0时", "It has no year."),
        ("14:00", "It has a time but no date."),
        ("31.02.2013", "There is no 31 February."),
        ("2013022905", "There is no 29 February in 2013."),
        ("2013-13-09", "There is no month 13."),
        ("2013-03-09 25:00", "Its time of day does not exist."),
        ("9 มี.ค. 2556", "The year 2556 is outside 1980 to 2100. It seems to be a year of the Thai"),
        ("20/3/56", "may be 2556 of the Thai calendar"),
        ("56/03/20", "may be 2556 of the Thai calendar"),
        ("102/03/09", "Minguo"),
        ("١٤٣٤/٠٤/٢٧", "Hijri"),
        ("平成25年3月9日", "another calendar"),
        ("H25.3.9", "another calendar"),
        ("9 Foo 2013", '"Foo" is not the name of a month.'),
        ("9 listopad 2013", '"listopad" may be October or November.'),
        ("2013-03-09 01:00 EST", '"EST" is not known as a name of the time zone UTC'),
        ("2013-W10-6", "This form of date is not known."),
    ],
)
def test_a_date_that_cannot_be_used_is_refused_and_has_a_cause(text, cause):
    assert text in refusal(stamped(text, text, text))
    assert cause in why_no_date(text, "UTC")


@pytest.mark.parametrize("text", ["", "Total", "12.5", "Line 1", "2013-03-09", "13.3.9"])
def test_other_cells_have_no_cause(text):
    assert why_no_date(text) == ""


@pytest.mark.parametrize(
    ("encoding", "stamp"),
    [("gbk", "2013年3月9日 {}:00"), ("big5", "2013/03/09 上午 {}:00"), ("cp1251", "9.мар.13 {}:00"),
     ("cp932", "2013年3月9日 {}時"), ("cp949", "2013년 3월 9일 {}:00"),
     ("cp1256", "2013/03/09 {}:00 ص")],
)  # fmt: skip
def test_the_dates_show_the_code_page(encoding, stamp):
    content = stamped(*map(stamp.format, (1, 2, 3))).encode(encoding)
    assert starts(read(content)) == [f"2013-03-09 0{hour}:00" for hour in (1, 2, 3)]
