"""The code page that a file's dates show: in any other, 2013年3月9日 and 9 мар 2013 are garbled."""

import re
from collections.abc import Iterable

from readers.cells.dateforms import clock_form, is_date
from readers.cells.shapes import shape_of

_LINES = 5  # the last of the head, which are readings and not titles
_STAMP_LIKE = re.compile(rb"\d:\d\d|(19|20)\d\d|^\W?\d\d?[-./][^-./]{3,9}[-./]\d\d\b")


def _is_stamp(cell: str) -> bool:
    return is_date(cell, bare=True) or (":" in cell and clock_form(shape_of(cell)) is not None)


def spelling_dates(head: bytes, encodings: Iterable[str]) -> str | None:
    """The first of the encodings in which the dates can be read, if they are not all ASCII."""
    lines = head[-20_000:].splitlines()[1:-1][-_LINES:]
    # No code page has a digit, a comma, a semicolon or a tab inside a letter.
    cells = [cell for line in lines for cell in re.split(rb"[,;\t]", line)[:4]]
    cells = [cell for cell in cells if not cell.isascii() and _STAMP_LIKE.search(cell)]
    for name in encodings if len(cells) > len(lines) / 2 else ():
        if sum(_is_stamp(cell.decode(name, "replace")) for cell in cells) > len(lines) / 2:
            return name
    return None
