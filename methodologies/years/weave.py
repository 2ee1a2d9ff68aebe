"""One trace out of several calculations over the same readings.

Each term of R1 is worked out by itself, on a table of its own. Here whatever two of them have in
common becomes one quantity, so that every reading and every fixed value stands once. What is
left of a term stays on its own table, and takes the rest from there with `aligned`.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from methodologies.calibration.moves import as_read, unmoved_symbol
from methodologies.core.expression import (
    AGGREGATES,
    Operation,
    Origin,
    Quantity,
    Table,
    Term,
    aligned,
    equation,
    where,
)

_OWN = "A gap or a record at the edge of the days counted is judged by those days alone"


def key_of(quantity: Quantity) -> Hashable:
    """What a quantity's namesakes in other terms share with it."""
    table = None if quantity.table is None else quantity.table.name
    return (unmoved_symbol(quantity), quantity.scope, quantity.unit, quantity.kind, table)


def shifted(origin: Origin, offset: int, kept: range) -> Origin:
    """The entries for the rows ``kept``, with ``offset`` added to their numbers."""
    chosen = (origin.rows >= kept.start) & (origin.rows < kept.stop)
    return replace(
        origin,
        rows=origin.rows[chosen] + offset,
        first_lines=origin.first_lines[chosen],
        last_lines=origin.last_lines[chosen],
        counts=origin.counts[chosen],
    )


@dataclass
class Weave:
    """The quantities so far. Those that are added first keep their names."""

    known: dict[Hashable, list[Quantity]] = field(default_factory=lambda: defaultdict(list))
    tables: dict[str, list[Table]] = field(default_factory=lambda: defaultdict(list))  # by name
    joined: Table | None = None  # on it, a plain name is kept for what covers all the years
    _offsets: dict[tuple[Table, Table], int | None] = field(default_factory=dict)

    def offset(self, part: Table, whole: Table) -> int | None:
        """None unless ``whole`` has all the rows of ``part``."""
        if (part, whole) not in self._offsets:
            at = part.offset_in(whole)
            holds = at >= 0 and whole.starts[at : at + len(part)].equals(part.starts)
            self._offsets[part, whole] = at if holds else None
        return self._offsets[part, whole]

    def values_on(self, column: Quantity, table: Table | None) -> Any:
        """A quantity's values for the rows of ``table``; None if it lacks some."""
        if table is None or column.table is None:
            return column.value
        at = self.offset(table, column.table)
        return None if at is None else column.value[at : at + len(table)]


class Thread:
    """Takes one term's quantities into a weave. ``label`` tells them from their namesakes."""

    def __init__(self, weave: Weave, label: str, remark: str = "") -> None:
        self._weave, self._label, self._remark = weave, label, remark
        self._taken: dict[Quantity, Quantity] = {}
        self._tables: dict[Table, Table] = {}

    def __call__(self, quantity: Quantity) -> Quantity:
        if quantity not in self._taken:
            self._taken[quantity] = self._take(quantity)
        return self._taken[quantity]

    def _take(self, quantity: Quantity) -> Quantity:
        namesakes = self._weave.known[key_of(quantity)]
        basis = tuple(map(self, quantity.basis))
        definition = None if quantity.definition is None else self._term(quantity.definition)
        for known in namesakes:
            if self._is(known, quantity, definition):
                return known
        table = None if quantity.table is None else self._table(quantity.table)
        ours = replace(quantity, table=table, definition=definition, basis=basis)
        if quantity.kind == "reading" and table is not None:
            shared = (q for q in namesakes if self._weave.values_on(q, table) is not None)
            if (reading := next(shared, None)) is not None:
                ours = self._from_shared(ours, reading, table)
                namesakes.append(ours)
                return ours
        is_joined = table is not None and table is self._weave.joined
        if is_joined or any(other.table is table for other in namesakes):
            ours = replace(ours, scope=self._scope(quantity.scope))
        namesakes.append(ours)
        return ours

    def _scope(self, scope: str) -> str:
        parts = (scope, "" if self._label in scope else self._label, self._remark)
        return ", ".join(filter(None, parts))

    def _table(self, table: Table) -> Table:
        if table not in self._tables:
            weave = self._weave
            family = weave.tables[table.name]
            same = (t for t in family if len(t) == len(table) and weave.offset(table, t) == 0)
            if (found := next(same, None)) is None:
                last = table.starts[-1].strftime(table.label_format[: len("%Y-%m-%d")])
                found = replace(table, name=f"{table.name} to {last}") if family else table
                family.append(found)
            self._tables[table] = found
        return self._tables[table]

    def _term(self, term: Term) -> Term:
        if isinstance(term, Quantity):
            taken = self(term)
            return taken if term.table is None else aligned(taken, self._table(term.table))
        if not isinstance(term, Operation):
            return term
        if term.operator in AGGREGATES:
            (column,), (rows,) = term.operands, term.spans
            assert isinstance(column, Quantity)
            assert column.table is not None
            taken = self(column)
            at = self._weave.offset(column.table, taken.table or column.table) or 0
            return replace(term, operands=(taken,), spans=(range(rows.start + at, rows.stop + at),))
        table = None if term.table is None else self._table(term.table)
        return replace(term, operands=tuple(map(self._term, term.operands)), table=table)

    def _is(self, known: Quantity, quantity: Quantity, definition: Term | None) -> bool:
        """The same values are not enough: a changed input must change both alike."""
        values = self._weave.values_on(known, quantity.table)
        if values is None or not _equal(values, quantity.value).all():
            return False
        if definition is None:
            return quantity.kind == "reading" or known.source == quantity.source
        assert known.definition is not None
        at = (
            self._weave.offset(quantity.table, known.table) if quantity.table and known.table else 0
        )
        rows = range(at or 0, (at or 0) + np.size(quantity.value))
        return _form(known.definition, rows) == _form(definition, range(len(rows)))

    def _from_shared(self, ours: Quantity, reading: Quantity, table: Table) -> Quantity:
        """The one column of readings, but for the rows on which this term has other values."""
        differs = ~_equal(self._weave.values_on(reading, table), ours.value)
        symbol, title = as_read(ours, False).symbol, as_read(ours, False).title
        scope = self._scope(ours.scope)
        own = replace(
            ours,
            symbol=f"{symbol}_own",
            title=f"{title}, where this year to date differs",
            kind="screening",
            value=np.where(differs, ours.value, np.nan),
            scope=scope,
            source=_OWN,
            origins=(),
            filled=(),
            remarks={row: words for row, words in ours.remarks.items() if differs[row]},
        )
        flag = replace(
            own,
            symbol=f"differs_{symbol}",
            title=f"{title}: this year to date has another value",
            unit="",
            value=differs.astype(float),
            remarks={},
        )
        term = where(flag.equals(1), own, aligned(reading, table))
        return equation(
            ours.symbol, term, title=ours.title, unit=ours.unit, scope=scope, rules=("R1", "R4")
        )


def _equal(one: Any, other: Any) -> np.ndarray:
    """Row by row, with two missing values alike."""
    one, other = np.asarray(one), np.asarray(other)
    return np.asarray((one == other) | ((one != one) & (other != other)))


def _form(term: Term, rows: range) -> Hashable:
    """An expression as far as it bears on ``rows``, whatever table it is on."""
    if isinstance(term, Quantity):
        return term
    if not isinstance(term, Operation):
        return term.value
    if term.operator == "aligned":
        return term.operands[0]
    if term.operator != "piecewise":
        return term.operator, term.spans, tuple(_form(operand, rows) for operand in term.operands)
    pieces = (
        (max(span.start, rows.start) - rows.start, min(span.stop, rows.stop) - rows.start, piece)
        for span, piece in zip(term.spans, term.operands, strict=True)
    )
    return tuple((start, stop, _form(piece, rows)) for start, stop, piece in pieces if start < stop)
