"""Applying a block's flags, and counting the codes in the columns that are watched."""

from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from readers.cells.numerals import Numbers
from readers.cells.shapes import distinct
from readers.formats.block import Block
from readers.formats.uncalculated import UNCALCULATED
from readers.rows.observations import Observations
from readers.structure import quality
from readers.structure.plan import Plan

Rows = np.ndarray | slice


def cells_of(block: Block, column: int, rows: Rows) -> pa.StringArray:
    return block.text[column] if isinstance(rows, slice) else block.text[column].take(rows)


def apply_flags(
    plan: Plan, block: Block, rows: Rows, column: int, numbers: Numbers, found: Observations
) -> None:
    """A flag that is not understood counts as bad until it has been asked about."""
    layout, good = plan.layout, plan.source.options.good_quality
    for flags in plan.flags(column):
        invalid, over = np.zeros((2, len(numbers.values)), bool)
        for flag, places in distinct(cells_of(block, flags, rows)):
            if quality.is_over_range(flag, flags, layout):
                over[places] = True
            else:
                invalid[places] = not quality.judge(flag, flags, layout, good)
        found.flagged[layout.name_of(flags)] += int((invalid & np.isfinite(numbers.values)).sum())
        if over.any():
            numbers.mark_over(over)
        numbers.values = np.where(invalid, np.nan, numbers.values)
        numbers.unreadable = numbers.unreadable & ~invalid


def count_codes(
    plan: Plan,
    block: Block,
    rows: Rows,
    numbers: dict[int, Numbers],
    tag: str,
    found: Observations,
) -> None:
    """Only a code beside a reading matters."""
    owned: dict[int, list[int]] = {}
    for column in numbers:
        for mark in (*plan.flags(column), *plan.watched(column)):
            owned.setdefault(mark, []).append(column)
    filled = {c: np.isfinite(numbers[c].values[rows]) for own in owned.values() for c in own}
    for mark, columns in owned.items():
        places = np.flatnonzero(np.any([filled[column] for column in columns], axis=0))
        coded = pc.dictionary_encode(cells_of(block, mark, rows).take(places))
        _, firsts, counts = np.unique(coded.indices, return_index=True, return_counts=True)
        # Every flag has to be understood. Of another column, the commonest cells show enough.
        most = None if mark in plan.layout.marks else quality.MOST_OFFERED
        own, lines = found.codes.setdefault((mark, tag), Counter()), block.lines[rows][places]
        for code in np.argsort(-counts, kind="stable")[:most].tolist():
            text = coded.dictionary[code].as_py().strip()
            if not text.startswith(UNCALCULATED):
                own[text] += int(counts[code])
                found.code_lines.setdefault((mark, text), int(lines[firsts[code]]))
