import numpy as np
import pytest

from readers.errors import Conflict
from readers.merge import read_files
from tests.readers.plant import buckets, context, hourly, read, source, table, totals, xlsx

N2O = "time,n2o [ppmv]"


def over(reading):
    return buckets(reading)[["over", "bound"]].to_numpy().tolist()


@pytest.mark.parametrize(
    "word",
    ["Over Range", "OVR", "over-range", "OverRange", "+OVER", "O/R", "Out of range", ">>>>",
     "> max", "#OVERFLOW", "Fuera de rango", "Hors échelle", "Messbereichsüberschreitung",
     "超量程", "レンジオーバー", "Вне диапазона"],
)  # fmt: skip
def test_a_word_says_so(word):
    reading = read(hourly([100, word, 102], N2O))
    assert over(reading) == [[0, 0], [1, 0], [0, 0]]
    assert totals(reading) == pytest.approx([100, np.nan, 102], nan_ok=True)


@pytest.mark.parametrize("word", ["Bad", "Under Range", "-OVER", "Changeover", "Out of range low"])
def test_other_words_are_gaps(word):
    assert over(read(hourly([100, word, 102], N2O))) == [[0, 0], [0, 0]]


def test_a_bound_is_converted_like_a_reading():
    content = hourly(["880,5", ">1273,15", "≥ 1373,15"], "time,heat [K]", separator=";")
    assert np.ravel(over(read(content))) == pytest.approx([0, 0, 1, 1000, 1, 1100])
    sheet = xlsx(
        Log=[["time", "n2o [ppmv]"], ["2013-03-20 00:00", 9], ["2013-03-20 01:00", ">300"]]
    )
    assert over(read(sheet, path="a.xlsx")) == [[0, 0], [1, 300]]


@pytest.mark.parametrize(
    ("good", "flag", "options"),
    [
        ("Good", "Over Range", {}),
        ("192", "194", {}),
        ("OK", "OVR", {"good_quality": ["OK", "OVR"]}),
    ],
)
def test_a_flag_says_so_and_makes_the_value_a_bound(good, flag, options):
    rows = (f"2013-03-20 00:00,100,{good}", f"2013-03-20 01:00,300,{flag}")
    assert over(read(table(*rows, heading=f"{N2O},quality"), **options)) == [[0, 0], [1, 300]]


def test_a_bucket_keeps_the_sum_of_its_other_readings(small_chunks):
    (bucket,) = buckets(read(hourly([10, ">300", "OVR"] * 20, N2O, every="1min"))).itertuples()
    assert (bucket.count, bucket.over, bucket.bound, bucket.rest, bucket.high) == (
        60,
        40,
        300,
        200,
        10,
    )


def test_it_is_repeated_disputed_and_replaced_like_a_reading():
    first = source(hourly([100, "OVR"], N2O))
    again = source(hourly([100, "OVR", 102], N2O), "b.csv")
    assert buckets(read_files([first, again], context()))["over"].sum() == 1
    with pytest.raises(Conflict, match="over range for"):
        read_files([first, source(hourly([100, 101], N2O), "b.csv")], context())
    mended = source(hourly([100, 101], N2O), "b.csv", replaces=["a.csv"])
    assert totals(read_files([first, mended], context())) == [100, 101]
