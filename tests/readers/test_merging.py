import io
from dataclasses import replace

import pandas as pd
import pytest

from methodologies.core.errors import Refusal
from readers.errors import Conflict
from readers.file import read_file
from readers.merge import read_files
from tests.readers.plant import (
    DAY,
    Memory,
    buckets,
    codes,
    context,
    hourly,
    source,
    table,
    totals,
)

ACID = "time,acid [t]"


def merge(*sources, **more):
    return read_files(sources, context(), **more)


def unopenable(original):
    def refuse():
        raise AssertionError("The file was opened.")

    return replace(original, open=refuse)


def test_a_reading_in_two_files_counts_once(small_chunks):
    amounts = [number * 77 % 200 for number in range(200)]
    first = source(hourly(amounts[:100], ACID, every="10min"))
    second = source(hourly(amounts[43:], ACID, "2013-03-20 07:10", "10min"), "b.csv")
    readings = merge(first, second)
    assert sum(totals(readings)) == sum(range(200))
    assert buckets(readings)["count"].sum() == 200


def test_files_that_meet_inside_a_bucket_both_keep_their_readings():
    first = source(hourly([1, 2, 3], every="10min"))
    second = source(hourly([4, 5, 6], start="2013-03-20 00:30", every="10min"), "b.csv")
    assert totals(merge(first, second)) == [6, 15]


def test_the_same_reading_in_another_unit_is_no_conflict():
    second = source(hourly([38100, 39200], "time,acid [kg]"), "b.csv")
    assert totals(merge(source(hourly([38.1, 39.2], ACID)), second)) == [38.1, 39.2]


def test_different_values_are_a_conflict_that_names_both_places():
    second = source(hourly([7, 4], start="2013-03-20 02:00"), "b.csv")
    with pytest.raises(Conflict) as caught:
        merge(source(hourly([1, 2, 3])), second)
    assert caught.value.files == ("a.csv", "b.csv")
    assert "a.csv, row 4 (3 Nm3/h for 2013-03-20 02:00) against b.csv, row 2 (7" in str(
        caught.value
    )


def test_swapped_values_are_a_conflict_although_their_sums_agree():
    with pytest.raises(Conflict):
        merge(source(hourly([1, 2], every="1min")), source(hourly([2, 1], every="1min"), "b.csv"))


@pytest.mark.parametrize("order", [1, -1])
def test_a_correction_replaces_only_what_it_covers(order):
    fix = source(hourly([2, 7, ""], start="2013-03-20 01:00"), "b.csv", replaces=["a.csv"])
    readings = merge(*[source(hourly([1, 2, 3, 4])), fix][::order])
    assert totals(readings) == [1, 2, 7, 4]
    assert [n.message for n in readings.notices] == ["b.csv replaces readings in a.csv: 1 of flow."]


def test_a_correction_of_a_correction_wins_over_both():
    files = [
        source(hourly([1, 1, 1])),
        source(hourly([2, 2]), "b.csv", replaces=["a.csv"]),
        source(hourly([3, 3], start="2013-03-20 01:00"), "c.csv", replaces=["b.csv"]),
    ]
    assert totals(merge(*files)) == [2, 3, 3]


def test_two_corrections_of_one_file_can_still_conflict():
    fixes = (source(hourly([n, n]), f"{n}.csv", replaces=["a.csv"]) for n in (2, 3))
    with pytest.raises(Conflict) as caught:
        merge(source(hourly([1, 1])), *fixes)
    assert caught.value.files == ("2.csv", "3.csv")


def test_files_cannot_replace_each_other():
    with pytest.raises(Refusal, match="replace each other"):
        merge(source("x", replaces=["b.csv"]), source("y", "b.csv", replaces=["a.csv"]))


@pytest.mark.parametrize(
    "other",
    [
        hourly([24, 24], ACID, every="1D"),
        hourly([1, 1], ACID, "2013-03-20 00:30"),
        hourly([1, 1], "time,acid [t/h]"),
    ],
    ids=["daily", "shifted", "a rate"],
)
def test_amounts_that_overlap_are_never_added_up(other):
    with pytest.raises(Conflict):
        merge(source(hourly([1] * 24, ACID)), source(other, "b.csv"))


def test_daily_records_can_replace_a_monthly_one():
    months = source(table("2013-02,280", "2013-03,999.5", heading="month,acid [t]"))
    days = source(hourly([10] * 31, ACID, "2013-03-01", "1D"), "b.csv", replaces=["a.csv"])
    assert totals(read_files([months, days], context(DAY))) == [280, *[10] * 31]


def test_levels_between_each_others_stamps_are_both_used_with_a_warning():
    readings = merge(
        source(hourly([1, 2])), source(hourly([3, 4], start="2013-03-20 00:30"), "b.csv")
    )
    assert totals(readings) == [1, 3, 2, 4]
    assert codes(readings) == {"readings_interleaved"}


def test_later_readings_neither_count_nor_conflict_nor_warn():
    first = source(hourly([1, 2, 3, 4e6], every="20min"))
    second = source(hourly([8, 9], start="2013-03-20 00:40", every="20min"), "b.csv")
    readings = merge(first, second, until=pd.Timestamp("2013-03-20 00:30", tz="UTC"))
    assert totals(readings) == [3]
    assert not readings.notices


def test_the_faults_of_all_files_are_listed_together():
    with pytest.raises(Refusal, match=r"(?s)a\.csv.*b\.csv"):
        merge(source(hourly(["1x2"])), source(hourly(["3x4"]), "b.csv"))


def test_stored_buckets_spare_opening_the_files_even_where_they_overlap():
    cache = Memory()
    files = [source(hourly([1, 2, 3])), source(hourly([1, 5]), "b.csv", replaces=["a.csv"])]
    fresh = merge(*files, cache=cache)
    stored = merge(*map(unopenable, files), cache=cache)
    pd.testing.assert_frame_equal(buckets(stored), buckets(fresh))
    assert stored.notices == fresh.notices
    assert all(data.startswith(b"PAR1") for data in cache.values())


def test_a_file_that_is_replaced_altogether_can_be_stored_too():
    cache = Memory()
    files = [source(hourly([1, 2])), source(hourly([3, 4]), "b.csv", replaces=["a.csv"])]
    assert totals(merge(*files, cache=cache)) == totals(merge(*files, cache=cache)) == [3, 4]


def test_other_options_or_another_project_do_not_share_stored_buckets():
    cache, content = Memory(), hourly([1, 2])
    read_file(source(content), context(), cache=cache)
    read_file(source(content, timestamps="end"), context(), cache=cache)
    read_file(source(content), context(DAY), cache=cache)
    read_file(source(content), context(zone="Asia/Kolkata"), cache=cache)
    read_file(replace(source(content), sha256=""), context(), cache=cache)
    assert len(cache) == 4


def test_a_damaged_store_is_read_past():
    cache, file = Memory(), source(hourly([1, 2]))
    account = read_file(file, context(), cache=cache).account
    assert read_file(unopenable(file), context(), cache=cache).account == account
    cache.update(dict.fromkeys(cache, b"PAR1 cut short"))
    assert totals(read_file(file, context(), cache=cache)) == [1, 2]


def test_a_file_that_changes_between_two_readings_is_refused():
    versions = [hourly([1, 2, 3])] * 3 + [hourly([1, 2])] * 9
    changing = replace(source(""), open=lambda: io.BytesIO(versions.pop(0).encode()))
    with pytest.raises(Refusal, match="changed"):
        merge(changing, source(hourly([1, 2, 3]), "b.csv"))


def test_progress_rises_to_one(small_chunks):
    steps = []
    merge(source(hourly(range(99))), source(hourly(range(300)), "b.csv"), progress=steps.append)
    assert steps == sorted(steps)
    assert len(set(steps)) > 5
    assert steps[-1] == 1
