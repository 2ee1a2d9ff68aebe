"""Delimited text. Arrow parses regular stretches; the csv module takes the irregular ones."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow_csv

from methodologies.core.errors import Refusal
from readers import limits
from readers.cells.numerals import BLANK
from readers.formats.block import Block, Request, Row, block_of
from readers.formats.container import open_content
from readers.formats.lines import Piece, pieces
from readers.source import Source

CHUNK_BYTES = 4 * 1024**2
HEAD_BYTES = 256 * 1024
SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


@dataclass
class TextGrid:
    source: Source
    encoding: str
    separator: str
    # Only a hint for speed: the last chunk had cells that Arrow could not convert.
    untidy: bool = field(default=False, init=False)

    @property
    def description(self) -> str:
        return f"{self.encoding.upper()} text separated by {SEPARATORS[self.separator]}"

    def head(self) -> list[Row]:
        rows: list[Row] = []
        for chunk in self.chunks(1, small=True):
            for row in chunk.rows():
                rows.append(row)
                if len(rows) >= 2 * limits.MAX_HEADER_ROWS:
                    return rows
        return rows

    def chunks(self, first_line: int, *, small: bool = False) -> Iterator["TextChunk"]:
        with open_content(self.source) as content:
            for piece in pieces(content, self.encoding, HEAD_BYTES if small else CHUNK_BYTES):
                if piece.first_line + piece.line_count > first_line:
                    yield TextChunk(self, piece.from_line(first_line))


@dataclass
class TextChunk:
    grid: TextGrid
    piece: Piece

    @property
    def last_line(self) -> int:
        return self.piece.first_line + self.piece.line_count - 1

    @property
    def fraction(self) -> float:
        return self.piece.fraction

    def rows(self) -> Iterator[Row]:
        return self._parse(self.piece.data, self.piece.first_line)

    def block(self, request: Request) -> Block:
        """By the quickest of four ways that fits. All of them give the same readings."""
        data, as_text = self.piece.data, replace(request, numbers=(), iso_stamps=None)
        if self.grid.separator != " ":
            if request != as_text and not (self.grid.untidy and self._has_words()):
                with suppress(pa.ArrowInvalid):
                    return self._by_arrow(data, request)
                self.grid.untidy = True
            with suppress(pa.ArrowInvalid):
                return self._by_arrow(data, as_text)
            if b'"' not in data:
                with suppress(pa.ArrowInvalid):
                    padded, widths = _padded(data, self.grid.separator, request.width)
                    return replace(self._by_arrow(padded, as_text), widths=widths)
        rows = list(self.rows())
        return replace(block_of(rows, request), widths=np.array([len(row.cells) for row in rows]))

    def _has_words(self) -> bool:
        return bool(np.frombuffer(self.piece.data, np.uint8).max() > ord("Z"))

    def _by_arrow(self, data: bytes, request: Request) -> Block:
        numbers, stamps = request.numbers, request.iso_stamps
        types = {str(column): pa.string() for column in request.columns}
        types |= {str(column): pa.float64() for column in numbers}
        if stamps is not None:
            types[str(stamps)] = pa.timestamp("ns")
        table = arrow_csv.read_csv(
            pa.py_buffer(data),
            arrow_csv.ReadOptions(
                column_names=[str(column) for column in range(request.width)],
                use_threads=False,
                block_size=len(data) + 1,
            ),
            arrow_csv.ParseOptions(
                delimiter=self.grid.separator,
                quote_char='"' if b'"' in data else False,  # it is quicker without
                ignore_empty_lines=False,
            ),
            arrow_csv.ConvertOptions(
                column_types=types,
                include_columns=list(types),
                include_missing_columns=True,
                null_values=[""],
                decimal_point=request.decimal,
                check_utf8=False,
            ),
        )
        if table.num_rows != self.piece.line_count:
            raise pa.ArrowInvalid("a cell spans several lines")
        block = Block(np.arange(self.piece.first_line, self.last_line + 1), self._row)
        for column in request.columns:
            cells = table[str(column)]
            cells = cells.chunk(0) if cells.num_chunks == 1 else cells.combine_chunks()
            if column == stamps:
                block.stamps = _filled(cells.view(pa.int64()), 0).to_numpy()
            elif column in numbers:
                block.numbers[column] = _filled(cells, BLANK).to_numpy()
            else:
                block.text[column] = _filled(cells, "")
        return block

    @cached_property
    def _lines(self) -> list[bytes]:
        return self.piece.data.split(b"\n")

    def _row(self, number: int) -> Row:
        return next(self._parse(self._lines[number] + b"\n", self.piece.first_line + number))

    def _parse(self, data: bytes, first_line: int) -> Iterator[Row]:
        separator, line = self.grid.separator, first_line
        text = io.StringIO(data.decode(), newline="\n")
        lines = (each.strip(" \r\n") + "\n" for each in text) if separator == " " else text
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            for cells in reader:
                following = first_line + reader.line_num
                if following > line + 1 and _swallows_rows(cells, separator):
                    raise csv.Error
                yield Row(line, cells)
                line = following
        except csv.Error:
            raise Refusal(
                f'{self.grid.source.name}, row {line}: A quotation mark (") opens a cell and is '
                "not closed. Remove it or close it."
            ) from None


def _padded(data: bytes, separator: str, width: int) -> tuple[bytes, np.ndarray]:
    """Unquoted lines with the empty cells that they left out, and how many cells each had."""
    view = np.frombuffer(data.replace(b"\r\n", b"\n"), np.uint8)
    ends = np.flatnonzero(view == ord("\n"))
    widths = np.diff(np.searchsorted(np.flatnonzero(view == ord(separator)), ends), prepend=0) + 1
    lacking = np.maximum(width - widths, 0)
    if lacking.sum() > len(view):
        raise pa.ArrowInvalid("mostly blank lines")
    return np.insert(view, np.repeat(ends, lacking), ord(separator)).tobytes(), widths


def _filled(cells: pa.Array, blank: object) -> pa.Array:
    return cells.fill_null(blank) if cells.null_count else cells


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what look like rows of readings."""
    return any(
        separator in line and sum(map(str.isdigit, line)) > max(6, len(line) / 3)
        for cell in cells
        for line in cell.split("\n")[1:]
    )
