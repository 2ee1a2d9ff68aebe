"""Which columns may say something about the readings: flags, and the names of lines.

A column is a flag at once if its heading and its cells show that, or the options say so. Any other
that holds codes is watched through the whole file, since a flag may stay the same for months.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from readers import words
from readers.cells.dateforms import is_date
from readers.cells.numerals import is_number
from readers.cells.over_range import says_over_range
from readers.options import ANY
from readers.structure.columns import Columns, holds_remarks, kind_of, owners
from readers.structure.headings import Header, Heading
from readers.structure.stated import statements
from readers.structure.unit_text import units_among
from readers.words import fold, says

MOST_CODES = 8  # a column with more different cells is a measurement, unless one of them prevails
_MOST_RARE_CODES = 32  # then it may be a status word, with a code for each of its bits
LONGEST_LETTERS = 4  # of a flag that is no word, such as "CAL" or "MNT"
_SHIFTS = ("abcde", "абвгд", "甲乙丙丁")
_PREVAILS = 0.6  # of the rows; two shifts, or three lines, stay below it
_LONGEST_CODE = 30  # characters; a longer text is a remark
_RESTING = {*"0123456789", "100", "192"}  # numbers at which a flag rests, unlike a set point


def normal(flag: str) -> str:
    try:
        return f"{float(flag.replace(',', '.')):.15g}"
    except ValueError:
        return fold(flag)


def line_name(cell: str) -> str:
    """A sheet may write line 2 as 2.0, but 1.1 and 1.10 are two lines."""
    return re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", fold(cell))


def entries_of(heading: Heading, good: Sequence[str] | None) -> set[str]:
    """The flags that ``good_quality`` gives for this column alone, as in "Alarm = 0"."""
    pairs = [entry.rpartition("=") for entry in good or ()]
    for alias in map(fold, heading.aliases):
        if own := {normal(flag.strip()) for name, _, flag in pairs if fold(name) == alias}:
            return own
    return set()


def general_entries(good: Sequence[str]) -> set[str]:
    return {normal(entry) for entry in good if not entry.rpartition("=")[0].strip("<>=! ")}


def is_flag(columns: Columns, column: int, *, sure: bool) -> bool:
    """Beside many values, "Status" may be the plant's: then its cells have to show what it is."""
    cells = set(columns.cells(column))
    if not sure and sum(map(is_number, cells)) > MOST_CODES:
        return False  # a measurement, such as steam quality
    if columns.named(words.QUALITY, column) or columns.named(words.VALIDITY, column):
        return True
    if not columns.named(words.STATUS, column):
        is_full = len(columns.cells(column)) == len(columns.rows)
        are_flags = all(says(words.GOOD, cell) or says(words.BAD, cell) for cell in cells)
        return is_full and are_flags and any(says(words.GOOD, cell) for cell in cells)
    return sure or any(says(words.GOOD, c) or says(words.BAD, c) or c.isdigit() for c in cells)


def is_named_as_flag(heading: Heading) -> bool:
    return words.mentions(words.FLAG, heading.name)


def tally(heading: Heading, cells: Mapping[str, int]) -> Counter[str]:
    """Counts of cells, with "1.0" and "1" as one code. Among a tag's numbers, words are gaps."""
    counts = Counter[str]()
    for cell, count in cells.items():
        counts[normal(cell)] += count
    numbers = Counter({cell: n for cell, n in counts.items() if not cell or is_number(cell)})
    is_a_tag = any(numbers) and numbers.total() >= counts.total() / 2
    return numbers if is_a_tag and not is_named_as_flag(heading) else counts


def is_watched(heading: Heading, cells: Iterable[str]) -> bool:
    written = Counter(cells)
    is_named = is_named_as_flag(heading) or says(words.LINE, heading.name)
    if len(written) > _MOST_RARE_CODES and not is_named:
        return False  # plainly a measurement
    counts = tally(heading, written)
    return names_lines(heading, counts) or holds_codes(heading, counts)


def names_lines(heading: Heading, cells: Iterable[str]) -> bool:
    return says(words.LINE, heading.name) and all(map(_is_code, cells))


def holds_codes(heading: Heading, counts: Mapping[str, int]) -> bool:
    """Whether cells that occur so often may be flags. An empty cell counts as one of them."""
    usual = max(counts, key=counts.__getitem__, default="")
    prevails = counts.get(usual, 0) >= _PREVAILS * sum(counts.values())
    filled = [cell for cell in counts if cell]
    if words.mentions(words.CONFIDENCE, heading.name):
        return True
    if is_named_as_flag(heading):
        numbers = [cell for cell in filled if is_number(cell)]
        is_few = prevails or len(counts) <= MOST_CODES
        return not numbers or (is_few and all(map(_is_code, numbers)))
    if len(counts) > (_MOST_RARE_CODES if prevails else MOST_CODES):
        return False
    if not all(map(_is_code, filled)) or statements(heading) or any(units_among(heading.name)):
        return False
    if words.mentions(words.NO_FLAG, heading.name):
        return bool(doubting_remarks(heading, filled))
    if any(map(_is_verdict, filled)) or set(filled) <= words.YES | words.NO:
        return True
    if not usual:
        return all(len(cell) == 1 if cell.isdigit() else may_be_a_flag(cell) for cell in filled)
    return (usual in _RESTING or not is_number(usual)) if prevails else _are_initials(filled)


def doubting_remarks(heading: Heading, cells: Iterable[str]) -> list[str]:
    """Those that speak of the instrument. Among a few short ones they are flags."""
    remarks = cells if holds_remarks(heading) else ()
    return [cell for cell in remarks if words.mentions(words.INSTRUMENT, cell)]


def may_be_a_flag(cell: str) -> bool:
    """One that stands alone, among empty cells."""
    return 0 < len(cell) <= LONGEST_LETTERS or _is_verdict(cell)


def _are_initials(cells: Collection[str]) -> bool:
    """Single letters stand for words, as V and I do, unless they count shifts from A on."""
    are_letters = all(len(cell) == 1 and cell.isalpha() for cell in cells)
    return are_letters and not any(set(cells) <= set(shifts) for shifts in _SHIFTS)


def _is_code(cell: str) -> bool:
    is_measured = (is_number(cell) and not re.fullmatch(r"-?\d+", cell)) or re.match(r"\d+:", cell)
    return len(cell) <= _LONGEST_CODE and not is_measured and not is_date(cell, bare=False)


def _is_verdict(cell: str) -> bool:
    return says(words.GOOD, cell) or says(words.BAD, cell) or says_over_range(cell)


def find_marks(
    columns: Columns, among: list[int], good: Sequence[str] | None, *, sure: bool
) -> tuple[list[int], list[int]]:
    """The flag columns, and those to be watched."""
    headings = columns.header.headings
    own = {column: entries_of(headings[column], good) for column in among}
    among = [column for column in among if ANY not in own[column]]
    flags = [c for c in among if own[c] or is_flag(columns, c, sure=sure)]
    cells = {column: [row.cell(column) for row in columns.rows] for column in among}
    watched = [
        column
        for column in among
        if column not in flags
        and (headings[column].label or columns.cells(column))
        and (holds_remarks(headings[column]) or is_watched(headings[column], cells[column]))
    ]
    # A general list of valid flags is meant for the columns that have them.
    general = general_entries(good or ())
    listed = [column for column in watched if general & set(map(normal, set(cells[column])))]
    meant = [column for column in listed if is_named_as_flag(headings[column])]
    if not flags and not meant:
        meant = [column for column in listed if not columns.named(words.LINE, column)]
    return sorted(flags + meant), [column for column in watched if column not in meant]


def marks_of(
    header: Header, values: Collection[int], marks: Collection[int], others: Collection[int]
) -> dict[int, tuple[int, ...]]:
    """For each value column, the marks that are about it.

    ``others`` may be marks too. Those with a heading like a mark's stand in line with it.
    """
    headings = header.headings
    kinds = {kind_of(headings[mark]) for mark in marks}
    alike = [c for c in others if kind_of(headings[c]) in kinds or is_named_as_flag(headings[c])]
    measured = [c for c in values if c not in alike and c not in marks]
    owned = owners(header, measured, {*marks, *alike})
    return {column: tuple(m for m in marks if column in owned[m]) for column in values}
