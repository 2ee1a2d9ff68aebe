"""Formulas that were never calculated.

A program that writes workbooks stores no value for a formula, or 0. LibreOffice keeps such a 0
when it saves the file again, and drops the sign that it was never calculated.

Such a cell is given a text that names its place. The text goes wherever the cell goes, so the
file is refused only if the cell is needed.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from methodologies.core.errors import Refusal
from readers.errors import quoted
from readers.formats.arithmetic import worked_out
from readers.formats.formulas import Formulas, Place, place_of

Cells = list[list[Any]]

UNCALCULATED = "#NOT CALCULATED "
_STAND_IN = re.compile(rf"{UNCALCULATED}(.+)!(([A-Z]{{1,3}})\d{{1,7}})", re.DOTALL)
_MOST_WORKED_OUT = 1_000  # zeros in a column; each takes about 50 microseconds


def uncalculated(formulas: Formulas, cells: Cells, other: Callable[[str], Cells]) -> list[Place]:
    """The formulas without a value, and those whose 0 is not their result.

    A plain formula is worked out to see. The 0 of any other is believed unless nothing in its
    column has another value, and the file was never opened or has a 0 that is shown to be wrong.
    """
    nil = {place: formula for place, formula in formulas.cells.items() if formula.is_nil}

    def lookup(sheet: str, place: Place) -> float:
        value = None
        with suppress(IndexError):
            value = (other(sheet) if sheet else cells)[place[0]][place[1]]
        is_doubtful = not value if sheet else place in nil
        if is_doubtful or not (value == "" or type(value) in (float, int)):
            raise ValueError(place)
        return float(value or 0)

    tried: Counter[int] = Counter()
    results: dict[Place, float | None] = {}
    for place, formula in nil.items():
        tried[place[1]] += 1
        if formula.stored and tried[place[1]] <= _MOST_WORKED_OUT:
            results[place] = worked_out(formula.text, lookup)
    is_suspect = formulas.unopened or any(results.values())
    calculated = {place[1] for place in formulas.cells if place not in nil}
    return [
        place
        for place, formula in nil.items()
        if formula.stored is None
        or results.get(place)
        or (results.get(place) is None and is_suspect and place[1] not in calculated)
    ]


def stand_in(sheet: str, place: Place) -> str:
    from xlsxwriter.utility import xl_rowcol_to_cell  # not at start-up, since few files need it

    return f"{UNCALCULATED}{sheet}!{xl_rowcol_to_cell(*place)}"


def refuse_uncalculated(file: str, cells: Iterable[str], heading: str = "") -> None:
    """If any of these cells stands for such a formula."""
    if match := next(filter(None, map(_STAND_IN.fullmatch, cells)), None):
        named = f" ({quoted(heading)})" if heading else ""
        raise Refusal(
            f"{file}, sheet {quoted(match[1])}, row {place_of(match[2])[0] + 1}, column "
            f"{match[3]}{named}: This formula was never calculated, so the file does not hold its "
            "value. Open the file in Excel or LibreOffice, recalculate it, and save it. To "
            "recalculate, press Ctrl+Alt+F9 in Excel, or Ctrl+Shift+F9 in LibreOffice."
        )
