import io
import re
import shutil
import zipfile
from datetime import date

import pytest
import xlsxwriter

from cdmportal.conformance.workbook import recalculated
from readers.formats.arithmetic import worked_out
from tests.readers.plant import DAY, read, refusal, totals, xlsx
from tests.readers.test_formats import DATA, zipped

PLACE = 'a.csv, sheet "Log", row 2, column B ("acid [t]"): This formula was never calculated'
PART = "xl/worksheets/sheet1.xml"


def rows(*cells, more=()):
    days = [[f"2013-03-{20 + n}", cell, 1000 * (n + 1), *more] for n, cell in enumerate(cells)]
    return [["date", "acid [t]", "weighed", "other"], *days]


def written(table, *, manual=False, array=None, **options):
    """By XlsxWriter. A pair is a formula and the value that is stored for it."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, options) as book:
        book.set_calc_mode("manual" if manual else "auto")
        sheet = book.add_worksheet("Log")
        for row, cells in enumerate(table):
            for column, cell in enumerate(cells):
                if isinstance(cell, tuple):
                    sheet.write_formula(row, column, cell[0], None, cell[1])
                else:
                    sheet.write(row, column, cell)
        if array:
            sheet.write_array_formula(*array)
        book.add_worksheet("Notes").write_row(0, 0, ["=1+1", 7])
    return output.getvalue()


def changed(content, part, *changes):
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    for old, new in changes:
        parts[part], count = re.subn(old.encode(), new.encode(), parts[part])
        assert count
    return zipped(parts)


def saved_again(content):
    """As LibreOffice leaves it: with the same values, and no request for a calculation."""
    return changed(content, "xl/workbook.xml", (' fullCalcOnLoad="1"', ""))


PLAIN, OTHER = rows("=C2/1000", "=C3/1000"), rows("=ROUND(C2/1000,1)", "=ROUND(C3/1000,1)")
SHARED = (
    (r"<f>(ROUND\(C2)", r'<f t="shared" ref="B2:B3" si="0">\1'),
    (r"<f>ROUND\(C3[^<]*</f>", '<f t="shared" si="0"/>'),
)
PREFIXED = ((r"<(/?)(?=\w)", r"<\1x:"), ("xmlns=", "xmlns:x="))
NEVER_CALCULATED = {
    "zero": lambda: written(PLAIN),
    "zero of a function": lambda: written(OTHER),
    "manual mode": lambda: written(OTHER, manual=True),
    "1904": lambda: written(OTHER, date_1904=True),
    "empty value": lambda: xlsx(Log=OTHER),
    "no value": lambda: saved_again(changed(written(OTHER), PART, ("<v>0</v>", ""))),
    "one among numbers": lambda: written(rows("=ROUND(C2,1)", 2)),
    "one among values": lambda: written(rows("=C2/1000", ("=C3/1000", 2))),
    "shared": lambda: changed(written(OTHER), PART, *SHARED),
    "prefixed": lambda: changed(written(OTHER), PART, *PREFIXED),
    "no addresses": lambda: changed(written(OTHER), PART, (r' r="\w+"', "")),
    "array": lambda: written(rows(None, None), array=("B2:B3", "{=C2:C3/1000}")),
    "saved again": lambda: saved_again(written(PLAIN)),
    "saved again, other sheet": lambda: saved_again(written(rows("=Notes!B1", 2))),
    "saved again, in steps": lambda: saved_again(written(rows("=D2", "=D3", more=["=C2*2"]))),
}


@pytest.mark.parametrize("kind", NEVER_CALCULATED)
def test_a_formula_that_was_never_calculated_is_refused(kind):
    message = refusal(NEVER_CALCULATED[kind](), bucket=DAY)
    assert PLACE in message
    assert "recalculate it, and save it" in message


def test_an_array_formula_may_begin_in_a_column_that_is_not_read():
    table = [["date", "other", "acid [t]"], ["2013-03-20"], ["2013-03-21"]]
    content = written(table, array=("B2:C3", "{=ROW(B2:C3)}"))
    assert "row 2, column C" in refusal(content, bucket=DAY)


@pytest.mark.parametrize("write", [written, lambda table: xlsx(Log=table)])
@pytest.mark.parametrize(("first", "row"), [("2013-03-20", 3), ("=DATE(2013,3,20)", 2)])
def test_dates_that_were_never_calculated_are_named(write, first, row):
    table = [["date", "acid [t]"], [first, 1], ["=A2+1", 2], ["=A3+1", 3]]
    assert f"row {row}, column A" in refusal(write(table), bucket=DAY)


def test_rows_that_hold_nothing_but_such_formulas_are_not_lost():
    table = [["date", "acid [t]"], [date(2013, 3, 20), 1], ["=A2+1", "=B2"]]
    assert "row 3, column A" in refusal(xlsx(Log=table), bucket=DAY)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (lambda: written(rows("=C2-1000", "=0.1+0.2-0.3")), [0, 0]),
        (lambda: written(rows("=MAX(0,-C2)", ("=MAX(0,C3)", 2000))), [0, 2000]),
        (lambda: saved_again(written(rows("=MAX(0,-C2)", "=MAX(0,-C3)"))), [0, 0]),
    ],
    ids=["plain", "among values", "by a spreadsheet"],
)
def test_a_true_zero_is_read(content, expected):
    assert totals(read(content(), DAY)) == expected


@pytest.mark.parametrize("write", [written, lambda table: xlsx(Log=table)])
def test_formulas_that_are_not_needed_refuse_nothing(write):
    table = [*rows(1.5, 2.5, more=["=C2*2"]), ["Total", "=SUM(B2:B3)"]]
    assert totals(read(write(table), DAY)) == [1.5, 2.5]


@pytest.mark.parametrize(
    ("heading", "options"), [("Quality", {}), ("Alarm", {}), ("Line", {"where": {"Line": "A"}})]
)
def test_a_flag_or_a_line_that_was_never_calculated_is_refused(heading, options):
    table = [["date", "acid [t]", heading], ["2013-03-20", 1, "=T(1)"], ["2013-03-21", 2, "=T(1)"]]
    assert "row 2, column C" in refusal(written(table), bucket=DAY, **options)


def test_only_the_tags_that_are_read_need_their_values():
    days = [
        [f"2013-03-{day}", *cells] for day in (20, 21) for cells in (("FI-1", 4), ("FI-2", "=1+1"))
    ]
    content = written([["date", "tag", "value"], *days])
    assert totals(read(content, DAY, columns={"FI-1": "acid [t]"})) == [4, 4]
    assert "row 3, column C" in refusal(content, bucket=DAY, columns={"FI-2": "acid [t]"})


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ('table:formula="of:=1+1"/>', None),
        ('table:formula="of:=[.B5]/2" office:value-type="float" office:value="0"/>', None),
        ('table:formula="of:=[.B5]*0" office:value-type="float" office:value="0"/>', [0]),
        ('table:formula="of:=T(1)"><text:p/></table:table-cell>', []),
    ],
)
def test_an_open_document_sheet_is_held_to_the_same(cell, expected):
    old = r'<table:table-cell [^>]*office:value="1.234".*?</table:table-cell>'
    content = changed(
        (DATA / "log.ods").read_bytes(), "content.xml", (old, f"<table:table-cell {cell}")
    )
    if expected is None:
        assert re.search("row 4, column B .* never calculated", refusal(content))
    else:
        assert totals(read(content)) == [*expected, 14000, 2.5]


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("-(A1+$B$2)*2/4", -3),
        ("SUM(A1:B2,1)-'My log'!A1", 10),
        ("1E3", 1000),
        *((text, None) for text in ("A1:B2", "1/0", "LOG10(A1)", "A1^2", "SUM(A1:A999)", "50%")),
    ],
)
def test_only_plain_formulas_are_worked_out(formula, result):
    assert worked_out(formula, lambda sheet, place: 3.0) == result


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_calculates_an_absent_value_but_keeps_a_zero(tmp_path):
    books = {tmp_path / "absent.xlsx": xlsx(Log=rows("=MAX(0,-C2)", "=C3/1000", '=""'))}
    books[tmp_path / "zero.xlsx"] = written(PLAIN)
    for path, content in books.items():
        path.write_bytes(content)
    absent, zero = (path.read_bytes() for path in recalculated(list(books), tmp_path))
    assert totals(read(absent, DAY)) == [0, 2]
    assert PLACE in refusal(zero, bucket=DAY)
