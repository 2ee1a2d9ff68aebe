"""Opening a file as a table: its format, its dialect or sheet, and its layout."""

import re
from dataclasses import dataclass

from methodologies.core.errors import Refusal
from methodologies.core.validation import suggestion
from readers import limits
from readers.errors import Ambiguous, listed, quoted
from readers.formats.block import Grid, Row
from readers.formats.container import open_content
from readers.formats.delimited import HEAD_BYTES, TextGrid
from readers.formats.encoding import detect_encoding
from readers.formats.workbook import SheetGrid, Workbook
from readers.source import Source
from readers.structure.causes import no_readings, refuse_mixed_separators
from readers.structure.header import Header, find_header, without_header
from readers.words import fold

__all__ = ["Table", "no_readings", "open_table"]


@dataclass(frozen=True)
class Table:
    grid: Grid
    header: Header
    sheets: tuple[str, ...] = ()


def open_table(source: Source) -> Table:
    with open_content(source) as content:
        if content.is_workbook:
            return _sheet(source, Workbook(content))
        start = content.read(HEAD_BYTES)
    return _text(source, start)


def _head(name: str, grid: Grid) -> list[Row]:
    rows = grid.head()
    if any(any(row.cells[limits.MAX_COLUMNS :]) for row in rows):
        raise Refusal(f"{name} has more than {limits.MAX_COLUMNS:,} columns. Export fewer.")
    return [Row(row.line, row.cells[: limits.MAX_COLUMNS]) for row in rows]


def _text(source: Source, start: bytes) -> Table:
    encoding = detect_encoding(start, source.options)
    text = start.decode(encoding, "replace").lstrip("\ufeff")
    if re.match(r"\s*(<(\?xml|!doctype|html|table)|[\[{]\s*[\"{\[])", text, re.IGNORECASE):
        raise Refusal(
            f"{source.name} is a web page, XML or JSON, not a table. Save it as CSV or .xlsx."
        )
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:2000].rstrip("\x00"))) > 20:
        raise Refusal(f"{source.name} is neither text nor a workbook. Export it as CSV or .xlsx.")
    declared = re.match(r'"?sep=([,;\t|])', text, re.IGNORECASE)
    marks = [declared[1]] if declared else sorted(",;\t|", key=text.count, reverse=True)
    heads: list[tuple[Grid, list[Row]]] = []
    failure = None
    for separator in (*([mark for mark in marks if mark in text] or marks[:1]), " "):
        grid = TextGrid(source, encoding, separator)
        try:
            rows = _head(source.name, grid)
        except Refusal as refusal:
            failure = failure or (None if heads else refusal)
            continue
        if separator == " " and _has_other_separators(rows):
            continue
        heads.append((grid, rows))
        refuse_mixed_separators(source.name, rows, separator)
        header = find_header(rows)
        if header and (separator != " " or not re.search(r"[,;\t|]", "".join(header.main.cells))):
            return Table(grid, header)
    for each, rows in heads:
        if header := without_header(rows):
            return Table(each, header)
    raise failure or no_readings(source.name, heads[0][1])


def _has_other_separators(rows: list[Row]) -> bool:
    """In "2013-03-09 14:00,893.0" a space parts only the date from the rest."""
    parted = sum(bool(re.search(r"[;\t|]|:\d\d,", " ".join(row.cells))) for row in rows)
    return parted > len(rows) / 2


def _sheet(source: Source, book: Workbook) -> Table:
    wanted = source.options.sheet
    named = [name for name in book.names if name == wanted]
    named = named or [name for name in book.names if wanted and fold(name) == fold(wanted)]
    if wanted and not named:
        raise Ambiguous(
            f"{source.name} has no sheet {quoted(wanted)}.{suggestion(wanted, book.names)}",
            "sheet",
            ((name, name) for name in book.names),
        )
    grids = {name: SheetGrid(book, name) for name in named or book.visible}
    heads = {name: _head(source.name, grid) for name, grid in grids.items()}
    for find in (find_header, without_header):
        headers = {name: header for name, rows in heads.items() if (header := find(rows))}
        if tables := {n: Table(grids[n], h, tuple(book.names)) for n, h in headers.items()}:
            break
    else:
        fullest = max(heads.values(), key=lambda r: sum(len(row.cells) for row in r), default=[])
        raise no_readings(source.name, fullest)
    if len(tables) > 1:
        raise Ambiguous(
            f"{source.name} has readings on several sheets: {listed(map(quoted, tables))}. "
            "Which one is to be read?",
            "sheet",
            ((name, name) for name in tables),
        )
    return next(iter(tables.values()))
