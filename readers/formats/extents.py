"""How far a workbook's sheets reach, found before they are loaded.

calamine allocates a sheet's whole rectangle, so one far-off cell in a small file could take all
memory and end the process.
"""

import io
import re
import zipfile
from dataclasses import dataclass
from itertools import product
from typing import IO
from xml.parsers import expat

from methodologies.core.errors import Refusal
from readers import limits

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\b[^<>]*?\sr=["']([A-Za-z]+)(\d+)["'][^<>/]*>""")
_FILLING = {"office:value-type", "table:formula"}


def check_size(file: str, rows: int, columns: int) -> None:
    if rows * columns > limits.MAX_SHEET_CELLS:
        raise Refusal(
            f"{file} has a sheet of {rows:,} rows by {columns:,} columns, and the limit is "
            f"{limits.MAX_SHEET_CELLS:,} cells. Delete stray cells, or export the readings as CSV."
        )


def check_extents(file: str, data: bytes) -> None:
    if not data.startswith(b"PK"):
        return  # an .xls sheet has at most 65,536 rows of 256 columns
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if name == "content.xml":
                _check_ods(file, archive.open(name))
            elif re.fullmatch(r"xl/.*sheet.*\.xml", name, re.IGNORECASE):
                check_size(file, *_xlsx_extent(archive.open(name)))


def _xlsx_extent(sheet: IO[bytes]) -> tuple[int, int]:
    rows, columns, tail = 0, 0, b""
    while data := sheet.read(1024**2):
        if places := _FILLED_CELL.findall(tail + data):
            letters, numbers = map(set, zip(*places, strict=True))
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *map(column_number, letters))
        tail = data[-200:]
    return rows, columns


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[:-9:-1]))


@dataclass
class OdsCursor:
    """Follows rows and cells, which may each be marked as repeated many times."""

    rows: range = range(0)
    columns: range = range(0)

    def enter(self, element: str, attributes: dict[str, str]) -> None:
        if element == "table:table":
            self.rows = range(0)
        elif element == "table:table-row":
            self.rows = _next(self.rows, attributes.get("table:number-rows-repeated", "1"))
            self.columns = range(0)
        elif element.endswith("table-cell"):
            self.columns = _next(self.columns, attributes.get("table:number-columns-repeated", "1"))

    def places(self) -> list[tuple[int, int]]:
        return list(product(self.rows, self.columns))


def _next(last: range, count: str) -> range:
    return range(last.stop, last.stop + int(count))


def _check_ods(file: str, content: IO[bytes]) -> None:
    cursor, widest = OdsCursor(), 0

    def enter(element: str, attributes: dict[str, str]) -> None:
        nonlocal widest
        cursor.enter(element, attributes)
        if element == "table:table":
            widest = 0
        elif element.endswith("table-cell") and not _FILLING.isdisjoint(attributes):
            widest = max(widest, cursor.columns.stop)
            check_size(file, cursor.rows.stop, widest)

    parser = expat.ParserCreate()
    parser.StartElementHandler = enter
    parser.ParseFile(content)
