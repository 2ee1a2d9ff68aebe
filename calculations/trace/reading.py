"""Following an equation one step down."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from methodologies.core.expression import (
    AGGREGATES,
    Operation,
    Quantity,
    Table,
    Term,
    named_operands,
)
from methodologies.meters.workings import RULE


@dataclass(frozen=True)
class Use:
    """An operand as an equation uses it: one value, one row of a column, or a run of rows."""

    quantity: Quantity
    row: int | None = None
    rows: range | None = None


def is_decided(term: Term, row: int | None) -> bool:
    return term.table is None or row is not None


def branch(term: Term, row: int | None) -> Term:
    """``term`` with its outer choices made, as far as ``row`` settles them."""
    while isinstance(term, Operation):
        if term.operator == "where" and is_decided(term.operands[0], row):
            term = term.operands[1 if term.operands[0].at(row) else 2]
        elif term.operator == "piecewise" and row is not None:
            pieces = zip(term.spans, term.operands, strict=True)
            return next((piece for rows, piece in pieces if row in rows), term)
        else:
            break
    return term


def _aligned(column: Quantity, table: Table | None, row: int | None) -> Use:
    """The same moment, which another table may count as another row."""
    if row is None or table is None or column.table is None:
        return Use(column)
    return Use(column, row + table.offset_in(column.table))


def _uses(term: Term, row: int | None) -> Iterator[Use]:
    if isinstance(term, Quantity):
        yield Use(term, row if term.table is not None else None)
    if not isinstance(term, Operation):
        return
    operands = term.operands
    if term.operator in AGGREGATES and isinstance(operands[0], Quantity):
        yield Use(operands[0], rows=term.spans[0])
        return
    if term.operator == "aligned" and isinstance(operands[0], Quantity):
        yield _aligned(operands[0], term.table, row)
        return
    if term.operator == "where" and is_decided(operands[0], row):
        operands = (operands[0], operands[1 if operands[0].at(row) else 2])
    elif term.operator == "piecewise" and row is not None:
        operands = tuple(p for rows, p in zip(term.spans, operands, strict=True) if row in rows)
    for operand in operands:
        yield from _uses(operand, row)


def uses(quantity: Quantity, row: int | None) -> list[Use]:
    """What a quantity's value came from. A branch that was not taken is left out."""
    if quantity.definition is None:
        return list(dict.fromkeys(_aligned(q, quantity.table, row) for q in quantity.basis))
    return list(dict.fromkeys(_uses(quantity.definition, row)))


def _steps(derived: Quantity, name: str) -> list[Quantity]:
    """A derived parameter's steps down to its formula, which a gap or a lapse may stand before."""
    if derived.definition is None or derived.source not in ("", name):
        return []
    if RULE in derived.rules:
        return [derived]
    columns = (q for q in dict.fromkeys(named_operands(derived.definition)) if q.table is not None)
    below = [step for column in columns for step in _steps(column, name)]
    return [derived, *below] if below else []


def formula_names(quantities: Iterable[Quantity]) -> dict[Quantity, str]:
    """The steps that a project's formulas give, each with its parameter's column name."""
    return {step: q.source for q in quantities if q.source for step in _steps(q, q.source)}


@dataclass(frozen=True)
class Lines:
    """Where in a file one value's readings are."""

    file: str
    heading: str
    first: int
    last: int
    count: int
    counter: bool = False  # the value is what a counter rose by from the first to the last


def lines_behind(quantity: Quantity, row: int | None) -> list[Lines]:
    """For one row of a column, or else for all of it."""
    found = []
    for origin in quantity.origins:
        chosen = origin.rows == row if row is not None else origin.rows >= 0
        if chosen.any():
            first, last = origin.first_lines[chosen], origin.last_lines[chosen]
            # A record that is spread over several rows is still one record.
            counts = dict(zip(first.tolist(), origin.counts[chosen].tolist(), strict=True))
            span = int(min(first.min(), last.min())), int(max(first.max(), last.max()))
            count = int(sum(counts.values()))
            found.append(Lines(origin.file, origin.heading, *span, count, origin.counter))
    return found
