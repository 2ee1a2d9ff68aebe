"""Settling a file's conventions from the first cells that can only be read in one way."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

import pyarrow as pa

from readers.cells.conventions import Conventions
from readers.cells.numerals import decimal_evidence
from readers.cells.order import YearEvidence, in_words
from readers.cells.stamps import order_evidence
from readers.errors import Ambiguous, quoted
from readers.formats.block import Block, block_of
from readers.rows.dating import date_cells
from readers.structure.layout import Layout
from readers.structure.plan import Plan


def from_head(plan: Plan) -> Conventions:
    """What the options say, or the first rows prove."""
    options = plan.source.options
    block = block_of(plan.layout.sample, plan.request())
    day_first, year_first = options.day_first, options.year_first
    if year_first is None and day_first is not None:
        year_first = False
    is_open = False
    if year_first is None:
        found, place, _ = _year(plan, [block])
        # The rarer order is accepted only on more rows than these.
        year_first, is_open = (False, False) if found is False else (None, bool(place))
    if day_first is None and not year_first and not is_open:
        day_first = _order(plan, [block])[0]
    # A sheet's own numbers are shown with a point, which says nothing about its text cells.
    is_text = bool(plan.table.grid.separator)
    decimal = options.decimal or (_mark(plan, [block])[0] if is_text else None)
    return Conventions(day_first, decimal, year_first)


def settle(plan: Plan, conventions: Conventions, option: str) -> Conventions:
    """Search the whole file for one convention, and ask if nothing shows it."""
    if option != "decimal" and conventions.year_first is None:
        year_first, place, cell = _year(plan, _blocks(plan), hurry=option == "day_first")
        if year_first is None and place:
            first, last = in_words(cell)
            raise Ambiguous(
                f"{place} can be read with the year first or with the year last, and the other "
                "dates in the file do not show which.",
                "year_first",
                ((True, f"year first: {first}"), (False, f"year last: {last}")),
            )
        day_first = None if year_first else conventions.day_first
        conventions = replace(conventions, day_first=day_first, year_first=bool(year_first))
        if year_first or option == "year_first":
            return conventions
    if option == "day_first":
        day_first, place = _order(plan, _blocks(plan))
        if day_first is not None:
            return replace(conventions, day_first=day_first)
        raise Ambiguous(
            f"{place} can be read with the day first or with the month first, and no date in the "
            "file has a day above 12.",
            "day_first",
            ((True, "day first: 03/04 is 3 April"), (False, "month first: 03/04 is 4 March")),
        )
    decimal, place = _mark(plan, _blocks(plan))
    if decimal is not None:
        return replace(conventions, decimal=decimal)
    raise Ambiguous(
        f"{place} may have a decimal mark or a thousands separator, and no other number in the "
        "file settles which.",
        "decimal",
        (
            (".", "decimal point: 1.234 is just over one, 1,234 is over a thousand"),
            (",", "decimal comma: 1,234 is just over one, 1.234 is over a thousand"),
        ),
    )


def _blocks(plan: Plan) -> Iterator[Block]:
    request = plan.request()
    return (chunk.block(request) for chunk in plan.table.grid.chunks(plan.layout.first_line))


def _place(plan: Plan, block: Block, column: int, row: int) -> str:
    return (
        f"{plan.source.name}, row {block.lines[row]}, column {quoted(plan.layout.label(column))}: "
        f"{quoted(block.text[column][row].as_py())}"
    )


def _dates(plan: Plan, block: Block) -> Iterator[tuple[Layout, pa.StringArray]]:
    """Each column of dates. A year with a column of its own leaves no order open."""
    for section in plan.layout.sections:
        if not section.date[1:]:
            yield section, date_cells(plan, section, block)


def _order(plan: Plan, blocks: Iterable[Block]) -> tuple[bool | None, str]:
    place = ""
    for block in blocks:
        votes: Counter[bool] = Counter()
        for section, cells in _dates(plan, block):
            proofs, doubt = order_evidence(cells)
            votes += proofs
            if doubt is not None and not place:
                place = _place(plan, block, section.date[0], doubt)
        if votes:
            return votes.most_common(1)[0][0], ""
    return None, place


def _year(
    plan: Plan, blocks: Iterable[Block], *, hurry: bool = False
) -> tuple[bool | None, str, str]:
    """Whether the year comes first, and the place and text of a date that depends on it.

    In a ``hurry``, a file whose first block has only whole years is not searched further.
    """
    header = plan.layout.header
    above = " | ".join(cell for row in (*header.titles, *header.rows) for cell in row.cells)
    evidence, place, cell = YearEvidence(above, timed=bool(plan.layout.hours)), "", ""
    for block in blocks:
        for section, cells in _dates(plan, block):
            clocks = None if section.clock is None else block.text[section.clock]
            doubt = evidence.add(cells, clocks)
            if doubt is not None and not place:
                place, cell = _place(plan, block, section.date[0], doubt), cells[doubt].as_py()
        if (found := evidence.year_first()) is not None or (hurry and not evidence.dates):
            return found, place, cell
    return None, place, cell


def _mark(plan: Plan, blocks: Iterable[Block]) -> tuple[str | None, str]:
    places: dict[str, str] = {}
    for block in blocks:
        votes: Counter[str] = Counter()
        for column in plan.values:
            proofs, doubts = decimal_evidence(block.untyped(column))
            votes += proofs
            for mark, row in doubts.items():
                places.setdefault(mark, _place(plan, block, column, row))
        if votes:
            return votes.most_common(1)[0][0], ""
        # Where commas part the cells and no number has one, a point is a decimal point.
        if plan.table.grid.separator == "," and list(places) == ["."]:
            return ".", ""
    return None, next(iter(places.values()), plan.source.name + ": A number")
