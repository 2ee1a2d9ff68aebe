"""Cells to numbers. A cell is blank, a status word, a number, or a fault."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyarrow as pa

from methodologies.core.units import is_unit
from readers.cells.conventions import Unsettled
from readers.cells.over_range import NO_BOUND, says_over_range
from readers.cells.scripts import in_plain_signs, plain_signs
from readers.cells.shapes import LONGEST, ZERO, Group, by_shape, places, shape_of, strings
from readers.words import fold

BLANK = -math.inf  # an empty cell. A status word is NaN: a reading was due, but there is none.

_PADDING = " \t\u00a0\u202f\u200b\ufeff\"'="
_NUMBER = re.compile(
    rf"[{_PADDING}]*(?P<above>(?:>=?|≥) ?)?(?P<sign>[-−–+(] ?)?"
    rf"(?P<body>[.,]?0(?:[0.,'’ \u00a0\u202f\u2009]*0)?[.,]?)"
    rf"(?P<power>[eE][-+]?0{{1,3}})?(?P<after>[-)])?[ \u00a0\u202f]*"
    rf"(?P<unit>[%°]|(?:[%°] ?)?[^\W\d].*?)?[{_PADDING}]*"
)
# A status that carries a code. Other words beside a number, as in "about 45", are a fault.
_STATUS = re.compile(
    r"\[-?0+\] ?[^\W\d].*|#.*|-?0\.#[a-z]+0*|"
    r"(?=\D{2}).*(err|bad|fail|fault|fehl|alarm|status|code|timeout|invalid|no data).*",
    re.DOTALL | re.IGNORECASE,
)


def _body(decimal: str, other: str) -> re.Pattern[str]:
    grouped = (
        rf"0{{1,3}}(?P<by>[{other}'’ \u00a0\u202f\u2009])(?:(?:000(?P=by))*|(?:00(?P=by))*)000"
    )
    return re.compile(rf"(?:0*|{grouped})(?:[{decimal}]0*)?")


_BODIES = {".": _body(".", ","), ",": _body(",", ".")}


@dataclass(frozen=True)
class Numeral:
    """How the numbers of one shape are written."""

    marks: tuple[str, ...]  # the decimal marks under which it is a number
    signs: tuple[tuple[int, str], ...]  # each byte that is a point or a comma
    digits: tuple[int, ...]  # bytes, with those of the exponent
    negative: bool
    unit: str  # the shape of what follows the number
    above: bool = False  # it is a bound that the reading exceeds, as in ">300"

    @property
    def is_doubtful(self) -> bool:
        """Whether it is like 1,234."""
        return len(self.marks) == 2 and bool(self.signs)


@lru_cache(maxsize=4096)
def numeral(shape: str) -> Numeral | None:
    match = _NUMBER.fullmatch(shape) if len(shape) <= LONGEST else None
    if match is None:
        return None
    sign = (match["sign"] or "").strip() + (match["after"] or "")
    marks = tuple(mark for mark, body in _BODIES.items() if body.fullmatch(match["body"]))
    if not marks or sign not in ("", "+", "-", "−", "–", "()"):
        return None
    data, body = shape.encode(), places(shape, *match.span("body"))
    signs = tuple((place, chr(data[place])) for place in body if data[place] in b".,")
    if match["power"] and len(marks) == 2 and signs:
        marks = (signs[0][1],)
    power = places(shape, *match.span("power")) if match["power"] else ()
    digits = (*(place for place in body if data[place] == ZERO), *power)
    is_negative, is_bound = sign not in ("", "+"), bool(match["above"])
    return Numeral(marks, signs, digits, is_negative, match["unit"] or "", is_bound)


def is_number(text: str) -> bool:
    found = numeral(shape_of(plain_signs(text)))
    return found is not None and found.unit in ("", "%")


def suffix_of(text: str) -> str:
    """What follows the number in a cell such as "14031.0 Nm3/h"."""
    text = plain_signs(text)
    shape = shape_of(text)
    found = numeral(shape)
    if found is None or not found.unit:
        return ""
    start = shape.rindex(found.unit)
    suffix = text[start : start + len(found.unit)]
    # In "1O5" or "2x4" a digit was mistyped.
    return "" if re.fullmatch(r"[^\W\d]\d.*", suffix) and suffix[:2] != "m3" else suffix


def _is_status(shape: str) -> bool:
    has_digits = any(character.isnumeric() for character in shape)
    return not has_digits or _STATUS.fullmatch(shape.strip(_PADDING)) is not None


def _convert(group: Group, form: Numeral, decimal: str | None) -> np.ndarray:
    point = [place for place, sign in form.signs if sign == decimal]
    kept = sorted([*form.digits, *point])
    matrix = group.matrix.take(kept, axis=1)
    for place in point:
        matrix[:, kept.index(place)] = ord(".")
    ends = np.arange(len(matrix) + 1, dtype=np.int32) * len(kept)
    values = strings(ends, matrix.ravel()).cast(pa.float64()).to_numpy()
    return -values if form.negative else values


def _starts_with_zero(group: Group, form: Numeral) -> np.ndarray:
    return group.matrix[:, form.digits[0]] == ZERO


@dataclass
class Numbers:
    values: np.ndarray
    unreadable: np.ndarray  # True where a cell is a fault
    grouped: np.ndarray  # True where a cell like 1,234 was taken for thousands
    percent: np.ndarray  # True where a cell has its own percent sign
    over: np.ndarray | None = None  # where a cell is over range, its bound; elsewhere NaN
    units: np.ndarray | None = None  # where a cell gives another unit than its column, that unit

    def take(self, rows: np.ndarray | slice) -> "Numbers":
        parts = (self.values, self.unreadable, self.grouped, self.percent)
        values, unreadable, grouped, percent = (part[rows] for part in parts)
        over = None if self.over is None else self.over[rows]
        units = None if self.units is None else self.units[rows]
        return Numbers(values, unreadable, grouped, percent, over, units)

    def mark_over(self, rows: np.ndarray) -> None:
        """The numbers in these rows become bounds."""
        over = np.full(len(self.values), np.nan) if self.over is None else self.over.copy()
        over[rows] = np.fmax(over[rows], np.fmax(self.values[rows], NO_BOUND))
        self.values, self.unreadable = self.values.copy(), self.unreadable.copy()
        self.over, self.values[rows], self.unreadable[rows] = over, np.nan, False


def read_numbers(cells: pa.StringArray, decimal: str | None, unit: str = "") -> Numbers:
    """``unit`` is the column's own, which a cell may repeat. It may also give a known one."""
    unreadable, grouped, percent, over = np.zeros((4, len(cells)), bool)
    result = Numbers(np.full(len(cells), np.nan), unreadable, grouped, percent)
    for group in by_shape(in_plain_signs(cells)):
        form = numeral(group.shape)
        if not group.shape.strip(_PADDING):
            result.values[group.rows] = BLANK
        elif form is None and says_over_range(group.shape):
            over[group.rows] = True
        elif form is None:
            result.unreadable[group.rows] = not _is_status(group.shape)
        elif form.signs and decimal is None:
            raise Unsettled("decimal")
        elif (decimal or ".") not in form.marks or (own := _unit(group, form, unit)) is None:
            result.unreadable[group.rows] = True
        else:
            if own:
                result.units = (
                    np.full(len(cells), "", object) if result.units is None else result.units
                )
                result.units[group.rows] = own
            result.values[group.rows] = _convert(group, form, decimal)
            over[group.rows] = form.above
            if form.unit == "%":
                result.percent[group.rows] = True
            if form.is_doubtful and form.signs[0][1] != decimal:
                result.grouped[group.rows] = True
                result.unreadable[group.rows] = _starts_with_zero(group, form)
    result.values[result.unreadable] = np.nan
    if over.any():
        result.mark_over(over)
    return result


def _unit(group: Group, form: Numeral, usual: str) -> str | None:
    """The cells' unit if it is not the usual one, and None if what follows the number is none."""
    if form.unit in ("", "%"):
        return ""
    written = suffix_of(group.column[int(group.rows[0])].as_py())
    if written and written == usual:
        return ""
    if written and is_unit(written):
        return written
    return "" if written and fold(written) == fold(usual) else None


def decimal_evidence(cells: pa.StringArray) -> tuple[Counter[str], dict[str, int]]:
    """How many cells prove each decimal mark, and a row with each mark that proves nothing."""
    votes: Counter[str] = Counter()
    doubts: dict[str, int] = {}
    for group in by_shape(in_plain_signs(cells)):
        form = numeral(group.shape)
        if form is None or not form.signs:
            continue
        if not form.is_doubtful:
            votes[form.marks[0]] += len(group.rows)
        elif count := int(_starts_with_zero(group, form).sum()):
            votes[form.signs[0][1]] += count
        else:
            doubts.setdefault(form.signs[0][1], int(group.rows[0]))
    return votes, doubts
