import gzip
import io
import zipfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest

from methodologies.core.errors import Refusal
from readers import limits
from readers.excerpt import excerpt
from readers.formats import gunzip
from readers.formats.container import open_content
from readers.preview import preview
from tests.readers.plant import (
    DAY,
    PARAMETERS,
    buckets,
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

TEXT = hourly([1.5, 2.5])
DATA = Path(__file__).parent / "data"


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


@pytest.mark.parametrize(
    ("encoding", "heading"),
    [
        ("utf-8-sig", "Débit"), ("utf-16", "Débit"), ("utf-16-be", "Débit"), ("utf-32", "Débit"),
        ("cp1252", "Débit (Nm³/h)"), ("cp850", "Débit (Nm³/h)"), ("cp1250", "Přítok"),
        ("cp1251", "Расход"), ("gbk", "氨流量"), ("cp932", "流量"),
    ],
)  # fmt: skip
def test_a_mapped_heading_is_found_in_any_encoding(encoding, heading):
    content = hourly([1.5, 2.5], f"time,{heading}").encode(encoding)
    assert totals(read(content, columns={heading: "flow [Nm3/h]"})) == [1.5, 2.5]


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n"])
def test_any_line_end_keeps_the_row_numbers(end, small_chunks):
    reading = read(hourly(range(200)).replace("\n", end))
    assert buckets(reading)["first_line"].tolist() == list(range(2, 202))


def test_columns_may_be_lined_up_with_spaces():
    rows = ("2013-03-20  00:00    1.5", "2013-03-20  01:00   12.5")
    content = table(*rows, heading="Date        Time    FI-1")
    assert totals(read(content, columns={"FI-1": "flow [Nm3/h]"})) == [1.5, 12.5]


def test_an_end_of_file_mark_is_not_a_row():
    assert totals(read(TEXT.rstrip() + "\x1a\x00\x00")) == [1.5, 2.5]


@pytest.mark.parametrize(
    "content",
    [gzip.compress(TEXT.encode()), zipped({"x/a.txt": TEXT, "__MACOSX/x/._a.txt": "x"})],
    ids=["gzip", "zip"],
)
def test_a_packed_file_is_told_by_its_content(content):
    assert totals(read(content)) == [1.5, 2.5]
    assert "damaged" in refusal(content[:-12])


def test_an_archive_of_several_files_is_asked_about():
    content = zipped({"a.csv": TEXT, "b.csv": hourly([7, 8])})
    assert dict(question(content).choices).keys() == {"a.csv", "b.csv"}
    assert totals(read(content, member="b.csv")) == [7, 8]


@pytest.mark.parametrize("name", ["log.xls", "log.ods"])
def test_older_and_open_workbooks_are_read(name):
    content = (DATA / name).read_bytes()
    for packed in (content, gzip.compress(content)):
        reading = read(packed)
        assert starts(reading) == ["2013-03-20 00:00", "2013-03-20 01:00", "2013-03-20 03:00"]
        assert totals(reading) == [1.234, 14000, 2.5]


SHEET = [["time", "flow [Nm3/h]"], [datetime(2013, 3, 20), 1.5], [datetime(2013, 3, 20, 1), 2.5]]


def test_the_only_sheet_with_readings_is_read():
    assert totals(read(xlsx(Notes=[["Checked", date(2013, 4, 2)]], Log=SHEET))) == [1.5, 2.5]


def test_several_sheets_with_readings_are_asked_about():
    content = xlsx(March=SHEET, April=SHEET[:2])
    assert question(content).choices == (("March", "March"), ("April", "April"))
    assert totals(read(content, sheet="april")) == [1.5]
    assert 'mean "April"' in refusal(content, sheet="Apirl")


def test_a_sheets_numbers_do_not_depend_on_the_mark_in_its_text_cells():
    rows = [SHEET[0], [SHEET[1][0], 1.234], [SHEET[2][0], "2,5"]]
    assert totals(read(xlsx(Log=rows))) == [1.234, 2.5]


def test_rows_are_numbered_as_on_the_sheet():
    content = xlsx(Log=[[], [], *([None, *row] for row in SHEET)])
    assert buckets(read(content))["first_line"].tolist() == [4, 5]
    assert excerpt(source(content), 5, 5) == [(5, ["", "2013-03-20 01:00:00", "2.5"])]


def test_a_sheets_times_are_rounded_to_the_second_and_reach_24():
    day = date(2013, 3, 20)
    rows = [[day, time(22, 59, 59, 995000), 1], [day, timedelta(hours=24), 2]]
    reading = read(xlsx(Log=[["Date", "Time", "acid [t]"], *rows]), timestamps="end")
    assert starts(reading) == ["2013-03-20 22:00", "2013-03-20 23:00"]


def test_dates_that_a_spreadsheet_has_swapped_are_refused():
    rows = [[date(2013, day, 4), 5] for day in (11, 12)] + [["13/04/2013", 5], ["14/04/2013", 5]]
    assert "swapped" in refusal(xlsx(Log=[["Date", "acid [t]"], *rows]), bucket=DAY)


def test_a_far_off_cell_is_refused_before_it_exhausts_memory():
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "time", 1
    book.save(output)
    assert "stray cells" in refusal(output.getvalue())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\n\n", "empty"),
        (b"\xef\xbb\xbf", "empty"),
        (b"time,flow [Nm3/h]\n", "only one row"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "web page"),
        (bytes(range(256)) * 9, "neither text"),
        (b"\xd0\xcf\x11\xe0" + b"x" * 600, "damaged"),
        (b"2013-03-20,1\n2013-03-21,2\n", "has no headings"),
        (b"time,flow [Nm3/h]\n2013-03-20,Bad\n", "no readings"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_of_readings_is_refused_plainly(content, words):
    assert words in refusal(content)


@pytest.mark.parametrize(
    ("limit", "value", "content", "words"),
    [
        ("MAX_FILE_BYTES", 20, TEXT, "larger than 20 bytes"),
        ("MAX_UNPACKED_BYTES", 20, gzip.compress(TEXT.encode()), "unpacks to more"),
        ("MAX_UNPACKED_BYTES", 20, zipped({"a": TEXT}), "unpacks to more"),
        ("MAX_COLUMNS", 3, hourly(["1,2,3"], "time,flow [Nm3/h],a,b"), "more than 3 columns"),
        ("MAX_LINE_BYTES", 100, TEXT + "x" * 150 + "\n", "line 4 is longer"),
        ("MAX_SPAN_YEARS", 30, TEXT + "2050-01-01 00:00,3\n", "(row 4)"),
        ("MAX_SINGLE_READINGS", 1, TEXT, "more than 1 readings"),
    ],
    ids=lambda value: value if str(value).startswith("MAX") else "",
)
def test_a_file_past_a_limit_is_refused(limit, value, content, words, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    assert words in refusal(content, bucket=None)


ROWS = gzip.compress(b"2013-03-20 02:00:00,1\n" * 50_000)  # 1.1 MB, packed 400 to 1
SWOLLEN = gzip.compress(TEXT.encode()) + ROWS * 20


@pytest.fixture
def small_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 20_000_000)
    monkeypatch.setattr(gunzip, "_STRETCH", 16 * 1024)


@pytest.mark.parametrize(
    "content",
    [SWOLLEN, SWOLLEN[:-4] + bytes(4), zipped({"a.gz": SWOLLEN}), gzip.compress(SWOLLEN)],
    ids=["members", "false size", "in a zip", "in a gzip"],
)
def test_a_gzip_past_the_limit_is_refused_on_opening(content, small_limit):
    with pytest.raises(Refusal, match="unpacks to more"):
        preview(source(content), PARAMETERS, {})


def test_a_gzip_that_swells_later_is_refused_long_before_the_limit(small_limit):
    start = gzip.compress(hourly(range(20_000)).encode())
    with open_content(source(start + ROWS * 200)) as content:
        with pytest.raises(Refusal, match="unpacks to more"):
            all(iter(lambda: content.read(100_000), b""))
        assert 500_000 < content.delivered < limits.MAX_UNPACKED_BYTES


def test_a_gzip_that_had_to_be_counted_is_read_whole(small_limit):
    packed = gzip.compress(TEXT.encode()) + ROWS * 18
    with open_content(source(zipped({"a.gz": packed}))) as content:
        assert b"".join(iter(lambda: content.read(10**6), b"")) == gzip.decompress(packed)


def test_a_gzip_of_ordinary_readings_is_not_counted(monkeypatch):
    text = hourly(range(20_000))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", len(text))
    monkeypatch.setattr(gunzip.Gunzip, "count", lambda self: pytest.fail("unpacked twice"))
    assert totals(read(gzip.compress(text.encode())))[-1] == 19_999


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("twin", ["x/é.csv", "./x//é.csv", "x\\É.CSV", "y/../x/e\u0301.csv."])
def test_a_zip_with_two_files_of_one_name_is_refused(twin):
    content = io.BytesIO(zipped({"x/é.csv": TEXT}))
    with zipfile.ZipFile(content, "a") as archive:
        archive.writestr(twin, hourly([7, 8]))
    assert "two files named" in refusal(content.getvalue(), member="x/é.csv")


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_a_workbook_with_a_sheet_twice_is_refused():
    content, sheet = io.BytesIO(xlsx(Log=SHEET)), "xl/worksheets/sheet1.xml"
    with zipfile.ZipFile(content, "a") as archive:
        archive.writestr(sheet, archive.read(sheet).replace(b"1.5", b"9.5"))
    assert f'two files named "{sheet}"' in refusal(content.getvalue())


def test_a_file_without_line_ends_is_refused_after_its_first_part():
    assert "longer than" in refusal(gzip.compress(b"1," * 5_000_000))


def test_an_excerpt_gives_the_rows_that_a_bucket_names():
    content = "Title\n" + hourly(range(30_000), every="1min")
    first, last = buckets(read(content)).iloc[-1][["first_line", "last_line"]]
    rows = excerpt(source(content), first, last, limit=2)
    assert rows == [
        (29943, ["2013-04-09 19:00:00", "29940"]),
        (29944, ["2013-04-09 19:01:00", "29941"]),
    ]
    assert len(excerpt(source(content), last - 2, last + 9)) == 3


def test_a_cell_formatted_as_percent_is_read_as_it_shows():
    rows = [["Date", "carbon_share [%]"], [date(2013, 3, 20), 0.739], [date(2013, 3, 21), 74]]
    reading = read(xlsx(Log=rows), DAY)
    assert totals(reading) == [0.739, 0.74]
    assert [notice.code for notice in reading.readings.notices] == ["percent_format"]


def test_a_cell_that_is_repeated_without_end_is_refused():
    with zipfile.ZipFile(DATA / "log.ods") as book:
        parts = {name: book.read(name) for name in book.namelist()}
    row = (
        b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        b'table:number-columns-repeated="90" office:value-type="float" office:value="1"/>'
        b"</table:table-row></table:table>"
    )
    parts["content.xml"] = parts["content.xml"].replace(b"</table:table>", row)
    assert "stray cells" in refusal(zipped(parts))
