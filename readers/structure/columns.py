"""Questions about the columns of the head of a file."""

import re
from collections import Counter
from collections.abc import Callable, Collection

from readers import words
from readers.cells.dateforms import is_date
from readers.cells.numerals import is_number
from readers.cells.shapes import shape_of
from readers.formats.block import Row
from readers.structure.headings import Header, Heading
from readers.words import says

Known = Callable[[Heading], bool]  # whether a heading is canonical or mapped
_SHORT_NUMBER = re.compile(r"-?0*[.,]?0{0,3}")  # the shape of most cells, and of no date


class Columns:
    def __init__(self, header: Header, known: Known) -> None:
        self.header = header
        self.known = [column for column, heading in enumerate(header.headings) if known(heading)]
        self.unknown = [column for column in range(header.width) if column not in self.known]
        self.rows = header.body

    def label(self, column: int) -> str:
        return self.header.headings[column].label

    def named(self, pattern: re.Pattern[str], column: int) -> bool:
        heading = self.header.headings[column]
        return says(pattern, heading.label) or says(pattern, self.header.main.cell(column))

    def first(self, pattern: re.Pattern[str], among: Collection[int]) -> int | None:
        return next((column for column in among if self.named(pattern, column)), None)

    @property
    def rows(self) -> list[Row]:
        return self._rows

    @rows.setter
    def rows(self, rows: list[Row]) -> None:
        self._rows = rows
        self._cells: dict[int, list[str]] = {}
        self._shapes: dict[int, Counter[str]] = {}

    def cells(self, column: int) -> list[str]:
        """Those that are filled."""
        if column not in self._cells:
            self._cells[column] = [cell for row in self.rows if (cell := row.cell(column))]
        return self._cells[column]

    def shapes(self, column: int) -> Counter[str]:
        if column not in self._shapes:
            self._shapes[column] = Counter(map(shape_of, self.cells(column)))
        return self._shapes[column]

    def mostly(self, test: Callable[[str], object], column: int) -> bool:
        counts = Counter(self.cells(column))
        return sum(count for cell, count in counts.items() if test(cell)) > counts.total() / 2

    def is_numeric(self, column: int) -> bool:
        """Whether most cells are plain numbers, which their few shapes show quickly."""
        shapes = self.shapes(column)
        return sum(n for shape, n in shapes.items() if is_number(shape)) > shapes.total() / 2

    def dates(self, column: int) -> int:
        bare = self.named(words.TIME, column)
        if not bare and all(map(_SHORT_NUMBER.fullmatch, self.shapes(column))):
            return 0
        return sum(is_date(cell, bare=bare) for cell in self.cells(column))


def owners(header: Header, values: Collection[int], marks: Collection[int]) -> dict[int, list[int]]:
    """The value columns that each flag or unit column is about.

    It is about those that its heading names. Otherwise marks that stand together are about every
    column, unless there is one of a kind for each. Marks that take turns with the values are about
    their neighbours.
    """
    names = {c: words.plain(header.headings[c].name).split() for c in (*values, *marks)}
    found = {mark: _named_by(names, values, mark) for mark in marks}
    loose = sorted(mark for mark in marks if not found[mark])
    before = {mark: [c for c in sorted(values) if c < mark][-1:] for mark in loose}
    after = {mark: [c for c in sorted(values) if c > mark][:1] for mark in loose}
    inner = [mark for mark in loose if before[mark] and after[mark]]
    takes_turns = bool(inner) and len({tuple(before[mark]) for mark in loose}) > 1
    leads = takes_turns and not before[loose[0]] and bool(after[loose[-1]])
    paired = {} if takes_turns else _in_order(header, sorted(values), loose)
    for mark in loose:
        own = (after[mark] if leads else before[mark]) if takes_turns else []
        found[mark] = own or paired.get(mark) or list(values)
        # "N2O mean", "N2O max" and then a status, which is about both.
        while own and not leads and own[0] - 1 in values and _is_one_tag(names, own[0]):
            own.insert(0, own[0] - 1)
    return found


def holds_remarks(heading: Heading) -> bool:
    return words.mentions(words.REMARK, heading.name)


def kind_of(heading: Heading) -> str:
    """What "Status 1" and "Status 2" have in common."""
    return re.sub(r"[\d ]", "", words.plain(heading.name))


def _in_order(header: Header, values: list[int], marks: list[int]) -> dict[int, list[int]]:
    """Two values, "Status 1" and "Status 2". Alarms may be one instrument's, so their numbers have
    to be the values' own."""
    names = {column: header.headings[column].name for column in (*values, *marks)}
    values = [column for column in values if not holds_remarks(header.headings[column])]
    kinds: dict[str, list[int]] = {}
    for mark in marks:
        kinds.setdefault(kind_of(header.headings[mark]), []).append(mark)
    numbers = {column: re.findall(r"\d+", name) for column, name in names.items()}
    return {
        mark: [value]
        for own in kinds.values()
        if len(own) == len(values) > 1
        and (
            not words.mentions(words.ALARM, names[own[0]])
            or all(numbers[m] == numbers[v][-1:] != [] for m, v in zip(own, values, strict=True))
        )
        for mark, value in zip(own, values, strict=True)
    }


def _is_one_tag(names: dict[int, list[str]], column: int) -> bool:
    """Whether the column and the one before it differ only in the figure that they give."""
    left, right = (
        [word for word in names[c] if not says(words.TOTAL, word)] for c in (column - 1, column)
    )
    return names[column - 1] != names[column] and (left == right or not right)


def _named_by(names: dict[int, list[str]], values: Collection[int], mark: int) -> list[int]:
    """By a whole name, as in "Status AI-1", or by its start, as "AI-1.Q" is about "AI-1.PV"."""
    said = f" {' '.join(names[mark])} "
    whole = [c for c in values if names[c] and f" {' '.join(names[c])} " in said]
    longest = max((len(names[c]) for c in whole), default=0)
    rests = (names[mark][:-1], names[mark][1:])
    started = ([c for c in values if rest and names[c][: len(rest)] == rest] for rest in rests)
    return next(started) or [c for c in whole if len(names[c]) == longest] or next(started)
