"""Why no table was found in a file."""

import re
from collections import Counter

from methodologies.core.errors import Refusal
from readers import limits, words
from readers.cells.causes import why_no_date
from readers.cells.dateforms import is_date
from readers.cells.numerals import is_number
from readers.errors import quoted
from readers.formats.block import Row
from readers.formats.delimited import SEPARATORS
from readers.formats.uncalculated import refuse_uncalculated
from readers.words import says

_EXAMPLE = "such as 2013-03-09 14:00"


def no_readings(name: str, rows: list[Row]) -> Refusal:
    refuse_uncalculated(name, (cell for row in rows for cell in row.cells))
    filled = [row for row in rows if any(cell.strip() for cell in row.cells)]
    if not filled:
        return Refusal(f"{name} is empty.")
    if len(filled) == 1:
        return Refusal(f"{name} has only one row. It needs headings, and readings below them.")
    return Refusal(_cause(name, filled))


def _cause(name: str, rows: list[Row]) -> str:
    dates = {row.line: sum(is_date(cell, bare=False) for cell in row.cells) for row in rows}
    dated = [line for line, count in dates.items() if count]
    if across := next((line for line in dated if dates[line] > 2 and len(dated) <= 2), None):
        return (
            f"{name}: The dates run across the columns, in row {across}. Turn the table round, so "
            "that each row has one date."
        )
    numeric = [row for row in rows if any(map(is_number, row.cells))]
    if dated and not any(dates[row.line] for row in numeric) and len(dated) > len(rows) / 2:
        return (
            f"{name}: No number stands beside the dates, as in row {dated[0]}. The cells must be "
            "separated by commas, semicolons, tabs, bars or spaces."
        )
    if len(dated) > 2 and dated[0] > limits.MAX_HEADER_ROWS:
        return (
            f"{name}: The readings begin in row {dated[0]}, and at most "
            f"{limits.MAX_HEADER_ROWS} rows may stand above them. Remove some of those."
        )
    row = (numeric or rows)[len(numeric or rows) // 2]
    for column, cell in enumerate(row.cells):
        if not is_number(cell) and (reason := why_no_date(cell.strip())):
            return (
                f"{name}, row {row.line}, column {column + 1}: {quoted(cell.strip())} cannot be "
                f"read as a date. {reason} Write dates with their year, {_EXAMPLE}."
            )
    if len(dated) == 1 and dates[row.line]:
        return f"{name} has one dated row, row {row.line}, and no headings above it. Add them."
    return (
        f"{name}: No column of dates was found in the first {len(rows)} rows; row {row.line} is "
        f"{quoted(' | '.join(row.cells))}. Give each row a date, {_EXAMPLE}, or put a heading "
        "such as Date over dates that look like numbers."
    )


def refuse_mixed_separators(name: str, rows: list[Row], separator: str) -> None:
    """The row over the readings may fall into as many cells as they have only by another mark."""
    is_reading = [any(is_date(cell, bare=False) for cell in row.cells[:5]) for row in rows]
    readings = [row for row, own in zip(rows, is_reading, strict=True) if own and row.cells[1:]]
    if len(readings) <= (len(rows) - 1) / 2:
        return
    width = Counter(len(_trimmed(row.cells)) for row in readings).most_common(1)[0][0]
    above = [row for row in rows if row.line < readings[0].line]
    if width < 2 or any(len(row.cells) >= width for row in above):
        return
    for row in above[::-1][:5]:
        text = separator.join(row.cells).strip()
        for other, marks in SEPARATORS.items():
            cells = _trimmed(re.split(r" +(?![\[(])" if other == " " else re.escape(other), text))
            is_whole = len(cells) == width or (other == " " and len(cells) == width + 1)
            if other != separator and is_whole and (other != " " or _names_time(cells)):
                raise Refusal(
                    f"{name}: The headings in row {row.line} are separated by {marks}, but the "
                    f"readings from row {readings[0].line} on by {SEPARATORS[separator]}. Use one "
                    "separator throughout."
                )


def _trimmed(cells: list[str]) -> list[str]:
    return cells[:-1] if cells and not cells[-1].strip() else cells


def _names_time(cells: list[str]) -> bool:
    """Any title has spaces in it."""
    return any(says(words.TIME, cell) for cell in cells[:2])
