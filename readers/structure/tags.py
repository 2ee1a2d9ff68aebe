"""Which column names each row's tag, and which holds its value."""

from collections import Counter

from readers import words
from readers.cells.numerals import is_number, suffix_of
from readers.structure.columns import Columns, Known
from readers.structure.headings import Heading
from readers.structure.marks import is_flag, is_watched
from readers.structure.stated import is_unit_column


def tag_and_value(
    columns: Columns, rest: list[int], known: Known, *, across: bool
) -> tuple[int | None, int | None]:
    """``across`` says that the values are the hours' columns, so only the tag is looked for."""
    plain = [c for c in rest if not is_flag(columns, c, sure=True) and columns.cells(c)]
    numeric = [c for c in plain if any(is_number(x) or suffix_of(x) for x in columns.cells(c))]
    value = None if across else columns.first(words.VALUE, rest)
    texts = [c for c in plain if c != value and not is_unit_column(columns, c)]
    holds_known = (
        c for c in texts if any(known(Heading(t, (t,), "")) for t in set(columns.cells(c)))
    )
    tag = next(holds_known, columns.first(words.TAG, texts))
    worded = [c for c in texts if c not in numeric and not columns.named(words.LINE, c)]
    if across:
        worded = [c for c in worded if not words.mentions(words.NO_FLAG, columns.label(c))]
    if tag is None and (value is not None or across or _take_turns(columns, worded, numeric)):
        tag = next(iter(worded), None)
    others = [column for column in numeric if column != tag]
    measured = [c for c in others if not is_watched(columns.header.headings[c], columns.cells(c))]
    if value is None and not across:
        alone = (own[0] for own in (others, measured) if len(own) == 1)
        value = next(alone, columns.first(words.MEAN, others))
    return tag, value


def _take_turns(columns: Columns, worded: list[int], numeric: list[int]) -> bool:
    """Whether one column of numbers has several names beside it, none of which prevails."""
    names = Counter(columns.cells(worded[0])) if worded and len(numeric) == 1 else Counter()
    is_even = len(names) > 1 and max(names.values()) <= (len(columns.rows) + 1) / 2
    return is_even and columns.header.is_absent
