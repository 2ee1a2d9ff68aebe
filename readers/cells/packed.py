"""Stamps whose shape fits another form, so that only several of them show what they are.

130309 has the shape of a month, and the end of the span 06:00-07:00 that of an offset from UTC.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

import pyarrow as pa
import pyarrow.compute as pc

_MONTH, _DAY = "(0[1-9]|1[0-2])", "(0[1-9]|[12][0-9]|3[01])"
_YEAR = "(19[89][0-9]|20[0-9][0-9])"
_CLOCK = "([01][0-9]|2[0-4])[0-5][0-9]"
_SHORT_DATE = f"([0-9][0-9]{_MONTH}{_DAY}|({_DAY}{_MONTH}|{_MONTH}{_DAY})[0-9][0-9])"
_SPAN = r"(.*\S) +([0-9]{1,2}:[0-9]{2})-([0-9]{1,2}:[0-9]{2})"
_SLIPS = 0.2  # up to this share of cells may fit no form
# Unix time can look like 1303090500 by chance, but not for so many different hours or minutes.
_FEWEST_HOURS, _FEWEST_MINUTES = 12, 61


def _share(pattern: str, cells: Sequence[str]) -> float:
    return sum(bool(re.fullmatch(pattern, cell)) for cell in cells) / len(cells)


def _are_spans(sample: Sequence[str]) -> bool:
    """Spans are all as long, and end at more times than a clock has offsets."""
    found = (re.fullmatch(_SPAN, cell) for cell in sample)
    edges = [
        [int(t[:-3]) * 60 + int(t[-2:]) for t in match.groups()[1:]] for match in found if match
    ]
    lengths = {(end - start) % (24 * 60) for start, end in edges}
    return len(lengths) == 1 and len({end for _, end in edges}) > 2


def _are_minutes(cells: Sequence[str]) -> bool:
    """Nor does Unix time step by 100 seconds, as hours in this form would."""
    numbers = sorted(set(map(int, cells)))
    is_hourly = len(numbers) > 2 and min(b - a for a, b in pairwise(numbers)) == 100
    hours = {number // 100 for number in numbers}
    return is_hourly or len(hours) >= _FEWEST_HOURS or len(numbers) >= _FEWEST_MINUTES


def spelling(sample: Sequence[str], *, are_days: bool) -> tuple[str, str] | None:
    """A pattern and a replacement that make the column plain, if its first cells need them.

    ``are_days`` says that something else shows that they are no months, such as a time column.
    """
    if _are_spans(sample):
        return _SPAN, r"\1 \2~\3"
    cells = [cell for cell in sample if cell.isascii() and cell.isdigit()]
    if len(cells) <= len(sample) / 2:
        return None
    width = sorted(map(len, cells))[len(cells) // 2]
    usual = _share(f"{_YEAR}{_MONTH}({_DAY}.*)?", cells)
    is_usual = usual >= 1 - _SLIPS
    if width == 6 and (are_days or not is_usual) and _share(_SHORT_DATE, cells) >= 1 - _SLIPS:
        return r"(\d\d)(\d\d)(\d\d)", r"\1.\2.\3"
    if width == 8 and not is_usual and _share(f"....{_YEAR}", cells) >= 1 - _SLIPS:
        return r"(\d\d)(\d\d)(\d{4})", r"\1.\2.\3"
    if usual == 1 or _share(f"{_SHORT_DATE}{_CLOCK}([0-5][0-9])?", cells) < 1:
        return None
    if width == 12 or (width == 10 and _are_minutes(cells)):
        return r"(\d\d)(\d\d)(\d\d)(\d{4}|\d{6})", r"\1\2\3 \4"
    return None


def respelled(cells: pa.StringArray, change: tuple[str, str] | None) -> pa.StringArray:
    if change is None:
        return cells
    return pc.replace_substring_regex(cells, rf"^\s*{change[0]}\s*$", change[1])
