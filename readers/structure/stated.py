"""The unit that a file itself gives a column, wherever it gives it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from readers import words
from readers.cells.numerals import suffix_of
from readers.structure.columns import Columns
from readers.structure.headings import Heading
from readers.structure.unit_text import (
    bare_unit,
    is_known,
    looks_like_unit,
    unit_of,
    units_among,
    units_in,
    units_of_title,
)


def statements(heading: Heading) -> list[str]:
    """What is said of this column's unit beyond doubt. The nearest to the values comes first."""
    others = (u for a in heading.texts for u in units_in(a) if looks_like_unit(u))
    found = (unit_of(heading.unit), *units_in(heading.label), *others)
    return list(dict.fromkeys(filter(None, found)))


def hints(heading: Heading) -> list[str]:
    """What may be its unit: a word of the heading, or a unit of its group or of the whole table."""
    among = (unit for text in (heading.label, *heading.texts) for unit in units_among(text))
    return list(dict.fromkeys((*among, *heading.hints)))


def is_unit_column(columns: Columns, column: int) -> bool:
    cells, is_named = set(columns.cells(column)), columns.named(words.UNIT, column)
    if not cells:
        return is_named
    if columns.is_numeric(column) or columns.mostly(suffix_of, column):
        return False
    if not is_named:
        is_flag = words.mentions(words.FLAG, columns.label(column)) or {"t", "f"} <= cells
        return not is_flag and columns.mostly(_is_only_a_unit, column)
    if not columns.named(words.LINE, column) or any(looks_like_unit(unit_of(c)) for c in cells):
        return True
    # "Unit" may be a plant's, such as "U2" or "B". A word right after a value is the value's.
    is_label = any(re.search(r"\d|^\w$", cell) for cell in cells)
    return not is_label and column > 0 and columns.is_numeric(column - 1)


def _is_only_a_unit(cell: str) -> bool:
    """A tag or a description may have a unit in it."""
    is_plain = not re.search(r"[ (\[]", cell) and not any(map(str.isupper, cell))
    first = bare_unit(cell).partition(" ")[0]
    is_unit = is_known(bare_unit(cell)) or (is_known(first) and is_known(unit_of(cell)))
    return looks_like_unit(unit_of(cell)) and (is_unit or is_plain)


def with_units(
    columns: Columns, values: Sequence[int], beside: dict[int, int], *, in_cells: bool
) -> dict[int, Heading]:
    """Each value column's heading, with the unit that its cells or its unit column usually give."""
    header = columns.header
    general = [unit for row in header.titles for unit in units_of_title(" ".join(row.cells))]
    # One unit column after or before all values may speak for them all.
    if len(lone := set(beside.values())) == 1 and not min(values) < min(lone) < max(values):
        general.append(unit_of(_usual(columns.cells(min(lone)))))
    amended = {}
    for column in values:
        heading = header.headings[column]
        if column in beside:
            own = _usual(columns.cells(beside[column]))
        else:
            cells = columns.cells(column) if in_cells and not columns.is_numeric(column) else []
            own = _usual([suffix_of(cell) for cell in cells if _has_digit(cell)])
        # A cell's own percent sign is followed whatever the mapping says.
        if (own := own if own != "%" or column in beside else "") or general:
            above = (f"[{heading.unit}]",) if own and heading.unit else ()
            amended[column] = replace(
                heading,
                unit=own or heading.unit,
                texts=(*above, *heading.texts),
                hints=(*heading.hints, *general),
            )
    return amended


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _usual(cells: list[str]) -> str:
    return Counter(cells).most_common(1)[0][0] if cells else ""
