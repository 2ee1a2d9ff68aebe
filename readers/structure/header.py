"""Finding the header among a file's first rows."""

from collections import Counter
from statistics import median

from readers import limits, words
from readers.cells.dateforms import is_date, is_packed, is_serial
from readers.cells.numerals import is_number
from readers.formats.block import Row
from readers.structure.headings import (
    Header,
    Heading,
    filled,
    has_numbers,
    has_time_word,
    is_unit_row,
)
from readers.structure.unit_text import (
    bare_unit,
)
from readers.words import says

__all__ = ["Header", "Heading", "bare_unit", "find_header", "without_header"]
_MOST_ROWS_ABOVE = 4  # that still describe the columns, unless they are a recorder's block


def _dated_rows(rows: list[Row]) -> dict[int, list[int]]:
    """For each column, the places of the rows that have a date there."""
    dated: dict[int, list[int]] = {}
    announced: set[int] = set()
    years: set[int] = set()
    for place, row in enumerate(rows):
        for column, cell in enumerate(row.cells[: limits.MAX_COLUMNS]):
            is_year = column in years and cell.strip().isdigit() and len(cell.strip()) == 4
            if is_year or is_date(cell, bare=column in announced):
                dated.setdefault(column, []).append(place)
            elif not dated.get(column, [])[2:] and cell.strip()[:1] not in "0123456789":
                if says(words.TIME, cell):
                    announced.add(column)
                if says(words.YEAR, cell):
                    years.add(column)
    return dated


def _packed_rows(rows: list[Row]) -> dict[int, list[int]]:
    """Where nothing else is a date, 2013030914 is one under any heading."""
    packed: dict[int, list[int]] = {}
    for place, row in enumerate(rows):
        for column in (c for c, cell in enumerate(row.cells) if is_packed(cell.strip())):
            packed.setdefault(column, []).append(place)
    return packed


def _numbers_channels(row: Row) -> bool:
    """A label, and then the numbers of channels or hours: 0001, 0002, or 1, 2, 3."""
    cells = filled(row)
    numbers = [cell for cell in cells if cell.isascii() and cell.isdigit()]
    if not numbers or is_number(cells[0]) or len(set(numbers)) < len(numbers):
        return False
    counts = [int(number[:9]) - place for place, number in enumerate(numbers)]
    is_padded = all(len(number) > 2 and number[0] == "0" for number in numbers)
    return says(words.CHANNEL, cells[0]) or is_padded or (len(counts) > 2 and len(set(counts)) == 1)


def _could_name_columns(row: Row) -> bool:
    cells = filled(row)
    texts = sum(not is_number(cell) for cell in cells)
    if not cells or any(is_date(cell, bare=False) for cell in cells):
        return False
    is_named = texts > len(cells) / 2 or has_time_word(row) or _numbers_channels(row)
    return len(row.cells) > 1 and is_named


def _date_column(rows: list[Row]) -> tuple[int, list[int]]:
    """The column that dates most rows, and the places of those rows."""
    serials = [place for place, row in enumerate(rows) if is_serial(row.cell(0))]
    dated = _dated_rows(rows) or _packed_rows(rows) or {0: serials}
    if not any(dated.values()):
        return 0, []
    column = max(dated, key=lambda c: (dated[c][-1] > len(rows) / 2, len(dated[c]), dated[c][-1]))
    return column, dated[column]


def without_header(rows: list[Row]) -> Header | None:
    """Where `find_header` finds none. Two readings are needed, since one may be a title."""
    readings = [place for place in _date_column(rows)[1] if has_numbers(rows[place])]
    readings = [place for place in readings if len(filled(rows[place])) > 1]
    if len(readings) < 2 or readings[0] >= limits.MAX_HEADER_ROWS:
        return None
    first = readings[0]
    width = Counter(len(rows[place].cells) for place in readings).most_common(1)[0][0]
    # Numbers over the readings are headings, or a reading with a faulty date. Neither may be lost.
    if first and len(filled(above := rows[first - 1])) > max(1, width / 2):
        if not any(map(str.isdigit, above.cell(0)[:1])):
            return Header(above, [above], rows[: first - 1], rows[first:])
        first -= 1
    main = Row(0, [""] * width)
    return Header(main, [main], rows[:first], rows[first:])


def find_header(rows: list[Row]) -> Header | None:
    """The header is the row above the readings that names the time, or else the fullest one."""
    column, dated = _date_column(rows)
    if not dated:
        return None
    candidates: list[int] = []
    places = set(dated)
    for place, row in enumerate(rows[: min(dated[-1], limits.MAX_HEADER_ROWS)]):
        is_reading = place in places and has_numbers(row)
        if is_reading and any(rows[c].cell(column) or column == 0 for c in candidates):
            widest = max(len(filled(rows[c])) for c in candidates)
            if widest >= len(filled(row)) / 2 and place + 1 in places:
                break
        if place not in places and _could_name_columns(row):
            candidates.append(place)
    # A few words over wide readings are a title.
    width = median(len(filled(rows[place])) for place in dated)
    if not any(len(rows[c].cells) > width / 2 or has_time_word(rows[c]) for c in candidates):
        return None
    return _around(rows, _main_row(rows, candidates, column), places, candidates)


def _main_row(rows: list[Row], candidates: list[int], date_column: int) -> int:
    if rows[0].cell(0) == "TOA5" and 1 in candidates:
        return 1
    widest = max(len(filled(rows[place])) for place in candidates)

    def rank(place: int) -> tuple[bool, bool, bool, int]:
        row = rows[place]
        count = len(filled(row))
        names = not is_unit_row(row)
        is_wide = count > widest / 2 or len(filled(rows[place + 1])) >= widest - 1
        has_time = says(words.TIME, row.cell(date_column)) and is_wide
        return names, has_time, says(words.CHANNEL, row.cell(0)) and is_wide, count

    return max(candidates, key=rank)


def _around(rows: list[Row], main: int, dated: set[int], candidates: list[int]) -> Header:
    first = last = main
    while first and _could_name_columns(rows[first - 1]) and main - first < _MOST_ROWS_ABOVE:
        above = rows[first - 1]
        is_title = above.cell(0) and len(filled(above)) < len(filled(rows[main]))
        if is_title or above.cell(0) == "TOA5":
            break
        first -= 1
    # A recorder writes a block of labelled rows from its channels on, with gaps and numbers in it.
    channels = (p for p in candidates if p <= main and says(words.CHANNEL, rows[p].cell(0)))
    block = next((p for p in channels if len(rows[p].cells) >= len(rows[main].cells)), None)
    names = filled(rows[main])
    if block != main and len(set(names)) == len(rows[main].cells):
        block = None  # it lists the channels' settings, over a header that needs no more
    first = first if block is None else min(first, block)
    below = range(main + 1, min((place for place in dated if place > main), default=main))
    is_block = block is not None or _numbers_channels(rows[main])
    ends = [p for p in below if is_unit_row(rows[p]) or (is_block and p in candidates)]
    for place in below:
        row = rows[place]
        is_numeric = has_numbers(row) and not is_unit_row(row)
        if row.cell(0)[:1].isdigit() or (is_numeric and place > max(ends, default=0)):
            break
        if filled(row):
            last = place
    own = [
        row
        for row in rows[first : last + 1]
        if row is rows[main] or (any(row.cells[1:]) and _describes(row))
    ]
    return Header(rows[main], own, rows[:first], rows[last + 1 :])


def _describes(row: Row) -> bool:
    """A row of ranges or set points names nothing."""
    return _could_name_columns(row) or not has_numbers(row) or is_unit_row(row)
