import numpy as np
import pytest

from methodologies import catalogue
from methodologies.core.errors import Refusal
from readers.file import read_file
from readers.merge import read_files
from readers.preview import preview
from readers.stream.counter import rises_like_a_counter
from tests.readers.plant import (
    DAY,
    Memory,
    buckets,
    codes,
    context,
    hourly,
    question,
    read,
    refusal,
    source,
    totals,
)

ACID = "time,acid [t]"
COUNTS = {"acid [t]": True}


def counted(values, restart=True, **more):
    return read(hourly(values, ACID, **more), counters={"acid [t]": restart})


def test_an_amount_is_the_difference_of_two_rows():
    reading = counted([100, 138, 175, "", 251, 251])
    assert totals(reading) == [38, 37, 76, 0]
    assert buckets(reading)[["first_line", "last_line"]].to_numpy().tolist()[1:3] == [
        [3, 4],
        [4, 6],
    ]


def test_the_restart_is_in_the_files_unit():
    content = hourly([9950, 9988, 26, 64], "time,acid [kg]")
    assert totals(read(content, counters={"ACID": 10000})) == [0.038] * 3


@pytest.mark.parametrize(
    ("values", "restart", "expected"),
    [
        ([5000, 5038, 5076, 12, 50], 10000, [38, 38, np.nan, 38]),
        ([9950, 9988, 26, 64], True, [38, np.nan, 38]),
        ([5000, 5038, 5037.9, 5076], 10000, [38, np.nan, 38.1]),
        ([5000, 5038, 0, 5114, 5152, 5190], 10000, [38, np.nan, np.nan, 38, 38]),
        ([5000, 5038, 9000, 5114, 5152, 5190], 10000, [38, np.nan, np.nan, 38, 38]),
    ],
    ids=["reset", "no restart given", "slip", "dropout", "spike"],
)
def test_a_fall_that_running_over_cannot_explain_is_missing(values, restart, expected):
    reading = counted(values, restart)
    assert totals(reading) == pytest.approx(expected, nan_ok=True)
    assert codes(reading) == {"counter_fell"}


def test_a_jump_or_a_possible_whole_turn_counts_but_must_be_answered():
    steady = list(range(0, 380, 38))
    for values, code in (
        ([*steady, 900], "counter_jumped"),
        ([*steady, *[""] * 27, 406], "counter_turned"),
    ):
        (notice,) = counted(values, 1000).readings.notices
        assert (notice.code, notice.weight) == (code, "answer")


def test_readings_in_many_chunks_and_any_order_give_the_same(small_chunks):
    values = np.cumsum(np.arange(601) % 5 + 4)
    heading, *rows = hourly(values % 500, ACID, every="5min").splitlines()
    for order in (rows, rows[::-1]):
        reading = read("\n".join([heading, *order]), counters={"acid": 500})
        assert totals(reading) == np.diff(values[::12]).tolist()


def test_files_that_overlap_or_follow_count_each_interval_once():
    values, cache = np.cumsum(np.arange(61) % 5 + 4), Memory()
    starts = {0: "00:00", 20: "03:20", 40: "06:40", 60: "10:00"}
    files = [
        source(
            hourly(values[at:stop], ACID, f"2013-03-20 {starts[at]}", "10min"),
            f"{at}.csv",
            counters=COUNTS,
        )
        for at, stop in ((0, 27), (20, 40), (40, 59), (60, 61))
    ]
    for _ in ("read", "recalled"):
        readings = read_files(files, context(), cache=cache)
        assert sum(totals(readings)) == values[-1] - values[0]
        assert all(column.counter for column in readings.columns)


def test_a_counter_under_another_heading_is_another_meter():
    first = source(hourly([10, 20], ACID), counters=COUNTS)
    options = {"columns": {"FQ": "acid [t]"}, "counters": {"FQ": True}}
    second = source(hourly([500, 510], "time,FQ", "2013-03-20 02:00"), "b.csv", **options)
    assert totals(read_files([first, second], context())) == [10, 10]


def test_a_tag_may_be_a_counter():
    rows = [f"2013-03-20 0{hour}:00,FQ,{100 + 38 * hour}" for hour in range(3)]
    options = {"columns": {"FQ": "acid [t]"}, "counters": {"FQ": True}}
    reading = read_file(source("\n".join(["time,tag,value", *rows]), **options), context())
    assert totals(reading) == [38, 38]


@pytest.mark.parametrize(
    "values",
    [
        np.arange(30) * 38,
        (9187 + np.arange(60) * 38) % 10000,
        np.arange(72) % 8 * 38,
        np.repeat(np.arange(14) * 38, 4),
    ],
    ids=["rising", "running over", "reset each shift", "mostly standing"],
)
def test_an_undeclared_counter_is_asked_about(values):
    asked = question(hourly(values, ACID))
    assert asked.option == "counters"
    assert [choice for choice, _ in asked.choices] == [COUNTS, {"acid [t]": False}]
    assert rises_like_a_counter(values)


def test_amounts_are_not_taken_for_a_counter():
    noise = np.random.default_rng(1).normal(38, 1, 200).round(1)
    assert not rises_like_a_counter(np.append(np.arange(15) * 2.5, noise))
    assert not codes(read(hourly(np.arange(30) + 1, ACID, every="1min")))


def test_rising_amounts_that_are_declared_no_counter_must_be_answered():
    assert codes(counted(range(38, 38 * 30, 38), False)) == {"running_total"}


def test_a_declaration_that_does_not_fit_is_refused():
    assert "adds up an amount" in refusal(hourly([1, 2]), counters={"flow": True})
    assert 'Did you mean "acid [t]"' in refusal(hourly([1, 2], ACID), counters={"acit [t]": True})
    assert "row 3 (1200)" in refusal(hourly([900, 1200], ACID), counters={"acid": 1000})


def test_an_undeclared_counter_shows_across_files_of_one_record():
    def files(**options):
        days = (hourly([900 * day], ACID, f"2013-03-{day:02}") for day in range(1, 15))
        return [source(text, f"{n}.csv", interval="day", **options) for n, text in enumerate(days)]

    with pytest.raises(Refusal, match="keeps rising from file to file"):
        read_files(files(), context(DAY))
    assert totals(read_files(files(counters=COUNTS), context(DAY))) == [900] * 13
    assert len(totals(read_files(files(counters={"acid": False}), context(DAY)))) == 14


def test_a_counter_is_not_taken_for_a_rate():
    values = 9187 + np.arange(20) * 38
    assert question(hourly(values, "time,acid [kg/h]")).option == "counters"
    nitric = catalogue.find("AM0051", "02").parameters
    for heading, wanted, unit in (("FQI-2400", "acid", "t"), ("NH3 total", "ammonia_flow", "Nm3")):
        expected = {wanted: {"acid": "t", "ammonia_flow": "Nm3/h"}[wanted]}
        (column,) = preview(source(hourly(values, f"time,{heading}")), nitric, expected).columns
        assert (column.name, column.unit, column.rises) == (wanted, unit, True)


def test_a_second_counter_in_small_files_is_noticed_beside_a_declared_one():
    sources = [
        source(
            hourly([f"{5 * n},{100 + 9 * n}"], "time,acid [t],fuel.oil [t]", f"2013-03-20 {n}:00"),
            f"{n}.csv",
            counters={"acid": True},
            interval="1 h",
        )
        for n in range(20)
    ]
    with pytest.raises(Refusal, match="oil keeps rising"):
        read_files(sources, context())
