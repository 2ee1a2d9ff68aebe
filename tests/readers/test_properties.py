"""Seeded: whatever dialect a table is written in, it reads back the same."""

import csv
import gzip
import io
import random

import numpy as np
import pandas as pd
import pytest

from readers.file import read_file
from readers.merge import read_files
from tests.readers.dialects import LAYOUTS, ZONE, exported, three_days
from tests.readers.plant import buckets, context, read, source

ZONES = ("UTC", "Asia/Kolkata", "Europe/Bucharest", "America/New_York", "Asia/Kathmandu")
DATES = ("%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d-%b-%y", "%B %d, %Y", "%Y/%m/%d")
CLOCKS = ("%H:%M:%S", "%H:%M", "%I:%M:%S %p", "%H:%M:%S.000", "%H:%M:%S%z")
HEADINGS = {"flow": "flow [Nm3/h]", "acid": "acid [t]"}


def readings_for(luck, zone):
    """Around an autumn clock change, with some readings lost."""
    every = luck.choice(("1h", "30min", "10min"))
    start = "2012-11-03 15:00" if zone == "America/New_York" else "2012-10-27 15:00"
    first = pd.Timestamp(start, tz=zone)
    times = pd.date_range(first, periods=luck.randint(20, 120), freq=every)
    values = {
        name: [np.nan if luck.random() < 0.1 else round(luck.uniform(1, top), 2) for _ in times]
        for name, top in (("flow", 90_000), ("acid", 50))
    }
    return pd.DataFrame(values, index=times)


def written(luck, frame, path="a.csv"):
    date, clock = luck.choice(DATES), luck.choice(CLOCKS)
    decimal = luck.choice(".,")
    marks = str.maketrans({".": decimal, ",": luck.choice(("", " ", "'", ",."[decimal == ","]))})
    is_split, is_long, at_end = (luck.random() < 0.3 for _ in range(3))
    lost = luck.choice(("Bad Input", "#N/A", "NAN", "-9999"))

    def number(value):
        return lost if np.isnan(value) else f"{value:,.2f}".translate(marks)

    rows = []
    for time, *values in frame.shift(int(at_end), freq=frame.index.freq).itertuples():
        parts = [time.strftime(date), time.strftime(clock)]
        stamp, cells = parts if is_split else [" ".join(parts)], list(map(number, values))
        tagged = [[*stamp, *pair] for pair in zip(HEADINGS.values(), cells, strict=True)]
        rows += tagged if is_long else [stamp + cells]
    if "%z" in clock and not is_split:
        rows = luck.sample(rows + rows[:5], len(rows) + 5)
    elif luck.random() < 0.3:
        rows.reverse()
    heading = ["Date", "Time"] if is_split else ["Timestamp"]
    heading += ["Tag", "Value"] if is_long else HEADINGS.values()
    rows = [*luck.choice(([], [["Report"], []])), heading, *rows, *luck.choice(([], [["End"]]))]
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=luck.choice(",;\t|"),
        lineterminator=luck.choice(("\n", "\r\n", "\r")),
        quoting=luck.choice((csv.QUOTE_MINIMAL, csv.QUOTE_ALL)),
    ).writerows(rows)
    data = text.getvalue().encode(luck.choice(("utf-8", "utf-8-sig", "utf-16", "cp1252")))
    options = {"timestamps": "end" if at_end else "start", "day_first": not date.startswith("%m")}
    return source(gzip.compress(data) if luck.random() < 0.2 else data, path, **options)


def assert_hourly_sums(readings, frame):
    for name in HEADINGS:
        got = buckets(readings, name).set_index("start")[["total", "count"]]
        got = got.tz_localize("UTC").tz_convert(frame.index.tz).resample("1h").sum()
        wanted = frame[name].dropna().resample("1h").agg(["sum", "count"])
        assert got.index.tolist() == wanted.index.tolist()
        np.testing.assert_allclose(got, wanted, rtol=1e-12)


@pytest.mark.parametrize("seed", range(80))
def test_a_table_in_a_random_dialect_reads_back_the_same(seed, small_chunks):
    luck = random.Random(seed)
    zone = luck.choice(ZONES)
    frame = readings_for(luck, zone)
    assert_hourly_sums(read_file(written(luck, frame), context(zone=zone)), frame)


@pytest.mark.parametrize("seed", range(15))
def test_overlapping_files_in_random_dialects_read_as_the_one_table(seed, small_chunks):
    luck = random.Random(seed)
    frame = readings_for(luck, "Asia/Kolkata")
    early, late = sorted(luck.sample(range(8, len(frame) - 8), 2))
    parts = (frame[:late], frame[early:], frame[early - 8 : late + 8])
    files = [written(luck, part, f"{number}.csv") for number, part in enumerate(parts)]
    assert_hourly_sums(read_files(files, context(zone="Asia/Kolkata")), frame)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
@pytest.mark.parametrize("seed", range(4))
def test_each_layout_reads_back_the_same_in_a_random_language(seed, layout, request):
    if seed == 3:
        request.getfixturevalue("small_chunks")
    luck = random.Random(f"{layout.__name__} {seed}")
    frame = three_days(luck)
    assert_hourly_sums(read_file(exported(luck, frame, layout), context(zone=ZONE)), frame)


def test_the_size_of_a_chunk_does_not_change_the_buckets(request):
    times = pd.date_range("2013-03-20", periods=3000, freq="2s")
    rows = [f"{time},{number % 97}" for number, time in enumerate(times) if number % 700 < 400]
    content = "\n".join(["time,n2o [ppmv]", *rows])
    whole = buckets(read(content, timestamps="end"))
    request.getfixturevalue("small_chunks")
    pd.testing.assert_frame_equal(buckets(read(content, timestamps="end")), whole)
