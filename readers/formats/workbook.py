"""Spreadsheets: .xlsx, .xls and .ods."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from methodologies.core.errors import Refusal
from readers import limits
from readers.formats.block import Block, Request, Row
from readers.formats.container import Content
from readers.formats.extents import check_extents, check_size
from readers.formats.formulas import Formulas, formulas_of
from readers.formats.uncalculated import stand_in, uncalculated

_HALF_A_SECOND = timedelta(milliseconds=500)


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def _text(cell: Any) -> str:
    """A cell as text. Times go to the nearest second, as a sheet holds them only roughly."""
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, timedelta):
        return _clock(cell.total_seconds())
    if isinstance(cell, time):
        return _clock(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
    if isinstance(cell, date) and cell.isoformat() in ("1900-01-01", "1900-01-01T00:00:00"):
        return "24:00:00"
    if isinstance(cell, datetime) and cell.year < datetime.max.year:
        return (cell + _HALF_A_SECOND).isoformat(" ", "seconds")
    return str(cell)


@dataclass(frozen=True)
class SheetChunk:
    cells: list[list[Any]]
    first_line: int
    fraction: float = 1.0

    @property
    def last_line(self) -> int:
        return self.first_line + len(self.cells) - 1

    def rows(self) -> Iterator[Row]:
        return map(self._row, range(len(self.cells)))

    def block(self, request: Request) -> Block:
        block = Block(np.arange(self.first_line, self.last_line + 1), self._row)
        for column in request.columns:
            cells = [row[column] for row in self.cells]
            block.text[column] = pa.array([_text(cell) for cell in cells], pa.string())
            numbers = [cell if type(cell) in (float, int) else np.nan for cell in cells]
            block.numbers[column] = np.array(numbers, float)
        return block

    def _row(self, number: int) -> Row:
        return Row(self.first_line + number, [_text(cell) for cell in self.cells[number]])


@dataclass
class SheetGrid:
    book: "Workbook"
    name: str
    separator: str = ""

    @property
    def description(self) -> str:
        return f'Workbook, sheet "{self.name}"'

    def head(self) -> list[Row]:
        count = 2 * limits.MAX_HEADER_ROWS
        cells = self._everything[:count] if self._formulas.cells else self._cells(count)
        return list(SheetChunk(cells, 1).rows())

    def chunks(self, first_line: int, *, small: bool = False) -> Iterator[SheetChunk]:
        cells = self._everything
        size = 2000 if small else max(1, len(cells))
        for start in range(first_line - 1, len(cells), size):
            yield SheetChunk(cells[start : start + size], start + 1)

    @cached_property
    def _sheet(self) -> Any:
        with _guarded(self.book.file):
            sheet = self.book.calamine.get_sheet_by_name(self.name)
        check_size(self.book.file, *(last + 1 for last in sheet.end or (0, 0)))
        return sheet

    @cached_property
    def _everything(self) -> list[list[Any]]:
        cells = self._cells(None)
        if places := uncalculated(self._formulas, cells, cache(self._other_sheet)):
            height = max(len(cells), *(row + 1 for row, _ in places))
            width = max(len(cells[0]) if cells else 0, *(column + 1 for _, column in places))
            check_size(self.book.file, height, width)
            cells += [[] for _ in range(height - len(cells))]
            cells = [row + [""] * (width - len(row)) for row in cells]
            for row, column in places:
                cells[row][column] = stand_in(self.name, (row, column))
        return cells

    @cached_property
    def _formulas(self) -> Formulas:
        if not self.book.data.startswith(b"PK"):
            return Formulas()  # an .xls does not say whether a stored value was calculated
        with _guarded(self.book.file), zipfile.ZipFile(io.BytesIO(self.book.data)) as archive:
            return formulas_of(archive, self.name)

    def _other_sheet(self, name: str) -> list[list[Any]]:
        return SheetGrid(self.book, name)._cells(None) if name in self.book.names else []

    def _cells(self, count: int | None) -> list[list[Any]]:
        sheet = self._sheet
        with _guarded(self.book.file):
            return sheet.to_python(skip_empty_area=False, nrows=count)


class Workbook:
    def __init__(self, content: Content) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.file = content.name
        self.data = data = content.read(limits.MAX_WORKBOOK_BYTES + 1)
        if len(data) > limits.MAX_WORKBOOK_BYTES:
            raise Refusal(f"{self.file} is too large for a workbook. Export the readings as CSV.")
        with _guarded(self.file):
            check_extents(self.file, data)
            self.calamine = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in self.calamine.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]


@contextmanager
def _guarded(file: str) -> Iterator[None]:
    try:
        yield
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is no Exception
        raise Refusal(
            f"{file} is damaged, protected by a password, or not a workbook. "
            "Open it in a spreadsheet program and save it again as .xlsx."
        ) from error
