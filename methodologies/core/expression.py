"""An equation is written once, as Python arithmetic on `Quantity` objects.

Building an expression computes its value and keeps its operands, so the trace, the typeset
equation and the spreadsheet formula are all read off the tree that produced the number.
A term is one number, or a column with one value per row of a `Table`. Missing is NaN, never zero.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any, Literal

import numpy as np
import pandas as pd

from methodologies.core.operators import OPERATORS, Form, Operator

Kind = Literal["equation", "setting", "constant", "reading", "screening"]
AGGREGATES = tuple(name for name, kind in OPERATORS.items() if kind.form is Form.AGGREGATE)


@dataclass(frozen=True, eq=False)
class Table:
    """The rows that columns share: periods, days, months or single readings."""

    name: str
    starts: pd.DatetimeIndex  # in the project's time zone
    label_format: str = "%Y-%m-%d %H:%M"

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def instants(self) -> np.ndarray:
        """The starts in UTC, as buckets hold their times."""
        return self.starts.tz_convert(None).to_numpy()

    def label(self, row: int) -> str:
        return self.starts[row].strftime(self.label_format)

    def offset_in(self, other: "Table") -> int:
        """What to add to a row's number to get the same moment in an overlapping table."""
        first, others_first = self.starts[0], other.starts[0]
        return int(other.starts.searchsorted(first) - self.starts.searchsorted(others_first))


class Term:
    """Anything with a value. ``table`` is None for a single number."""

    value: Any
    table: Table | None

    def at(self, row: int | None) -> Any:
        return self.value if self.table is None or row is None else self.value[row]

    def __add__(self, other: "Operand") -> "Term":
        return _apply("add", self, other)

    def __radd__(self, other: "Operand") -> "Term":
        return _apply("add", other, self)

    def __sub__(self, other: "Operand") -> "Term":
        return _apply("subtract", self, other)

    def __rsub__(self, other: "Operand") -> "Term":
        return _apply("subtract", other, self)

    def __mul__(self, other: "Operand") -> "Term":
        return _apply("multiply", self, other)

    def __rmul__(self, other: "Operand") -> "Term":
        return _apply("multiply", other, self)

    def __truediv__(self, other: "Operand") -> "Term":
        return _apply("divide", self, other)

    def __rtruediv__(self, other: "Operand") -> "Term":
        return _apply("divide", other, self)

    def __pow__(self, other: "Operand") -> "Term":
        return _apply("power", self, other)

    def __neg__(self) -> "Term":
        return _apply("negate", self)

    def __gt__(self, other: "Operand") -> "Term":
        return _apply("greater", self, other)

    def equals(self, other: "Operand") -> "Term":
        return _apply("equal", self, other)

    def __bool__(self) -> bool:
        raise TypeError("A term has no truth value: use where(), or branch on its .value.")


Operand = Term | float | str


@dataclass(frozen=True, eq=False)
class Plain(Term):
    """A number or word inside an equation, such as the 44 tCO2 of 44/12."""

    value: float | str
    table: None = None
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Operation(Term):
    """``spans`` holds the rows that an aggregate covers, or each piece's rows in `piecewise`.

    In `aligned` it holds the rows that two tables share: as this one counts them, then the other.
    """

    operator: str
    operands: tuple[Term, ...]
    value: Any
    table: Table | None
    spans: tuple[range, ...] = ()

    @property
    def kind(self) -> Operator:
        return OPERATORS[self.operator]

    @property
    def offset(self) -> int:
        """From a row of `aligned` to the row of its column."""
        return self.spans[1].start - self.spans[0].start


@dataclass(frozen=True, eq=False)
class Origin:
    """Where one column of one file fed a quantity: four arrays with one entry per table row fed.

    The quantity is ``scale`` times the value in the file's ``unit``, plus ``offset``. An empty
    unit is not known, and "1" is a plain number.
    """

    file: str
    heading: str
    rows: np.ndarray
    first_lines: np.ndarray
    last_lines: np.ndarray
    counts: np.ndarray
    unit: str = ""
    scale: float = 1.0
    offset: float = 0.0
    counter: bool = False  # a value is the difference of the readings on its first and last line


@dataclass(frozen=True, eq=False, kw_only=True)
class Quantity(Term):
    """A named term: a step of the trace, and a cell or column of the workbook."""

    symbol: str  # "BE_N2O": what follows the first underscore is the subscript
    title: str
    unit: str  # "" for a ratio or a word
    kind: Kind
    value: Any
    table: Table | None = None
    scope: str = ""  # tells namesakes apart: a vintage, a campaign, a fuel
    definition: Term | None = None
    number: str = ""  # the equation's number in the methodology or tool
    # A setting's project.toml key, a reading's column, a constant's reference, a decision's rule.
    source: str = ""
    rules: tuple[str, ...] = ()  # the rules of interpretation that shape it, such as "R14"
    origins: tuple[Origin, ...] = ()
    remarks: Mapping[int, str] = field(default_factory=dict)  # by row: why, or filled from what
    basis: tuple["Quantity", ...] = ()  # what a screening decision looked at
    filled: tuple[int, ...] = ()  # the rows of a reading whose value was not measured


def equation(
    symbol: str,
    definition: Term,
    *,
    title: str,
    unit: str,
    number: str = "",
    scope: str = "",
    rules: tuple[str, ...] = (),
) -> Quantity:
    """Name the result of an expression. `dimensions` holds it to its ``unit``."""
    return Quantity(
        symbol=symbol,
        title=title,
        unit=unit,
        kind="equation",
        value=definition.value,
        table=definition.table,
        scope=scope,
        definition=definition,
        number=number,
        rules=rules,
    )


def constant(
    symbol: str, value: float, *, title: str, unit: str, source: str, scope: str = ""
) -> Quantity:
    """A value that the methodology, a tool or the IPCC fixes."""
    return Quantity(
        symbol=symbol,
        title=title,
        unit=unit,
        kind="constant",
        value=float(value),
        source=source,
        scope=scope,
    )


def with_unit(value: float, unit: str) -> Plain:
    """A number that the text writes into an equation, and that is not a pure ratio."""
    return Plain(float(value), unit=unit)


def _compute(operator: str, *values: Any) -> Any:
    compute = OPERATORS[operator].compute
    assert compute is not None, "an operator on rows has a function of its own"
    return compute(*values)


def _term(operand: Operand) -> Term:
    if isinstance(operand, Term):
        return operand
    return Plain(operand if isinstance(operand, str) else float(operand))


def _apply(operator: str, *operands: Operand) -> Term:
    terms = tuple(map(_term, operands))
    tables = {term.table for term in terms if term.table is not None}
    if len(tables) > 1:
        raise ValueError("Columns of different tables cannot be combined row by row.")
    with np.errstate(all="ignore"):
        value = _compute(operator, *(term.value for term in terms))
    if tables:
        return Operation(operator, terms, value, tables.pop())
    return Operation(operator, terms, np.asarray(value).item(), None)


def times(left: Operand, right: Operand) -> Term:
    """As ``*``, but zero times a missing value is zero (R61)."""
    return _apply("times", left, right)


def over(left: Operand, right: Operand) -> Term:
    """As ``/``, but a division by zero gives a missing value (R61)."""
    return _apply("over", left, right)


def sqrt(operand: Operand) -> Term:
    return _apply("sqrt", operand)


def floor(operand: Operand) -> Term:
    return _apply("floor", operand)


def ceiling(operand: Operand) -> Term:
    return _apply("ceiling", operand)


def minimum(*operands: Operand) -> Term:
    return _term(operands[0]) if len(operands) == 1 else _apply("minimum", *operands)


def maximum(*operands: Operand) -> Term:
    return _term(operands[0]) if len(operands) == 1 else _apply("maximum", *operands)


def where(condition: Term, then: Operand, otherwise: Operand) -> Term:
    return _apply("where", condition, then, otherwise)


def add_all(terms: Sequence[Term]) -> Term:
    """The sum of a few terms; zero when there are none."""
    return reduce(Term.__add__, terms) if terms else Plain(0.0)


def _aggregate(operator: str, column: Quantity, rows: range | None) -> Term:
    if column.table is None:
        raise ValueError(f"{column.symbol} is not a column.")
    rows = range(len(column.table)) if rows is None else rows
    value = _compute(operator, column.value[rows.start : rows.stop])
    return Operation(operator, (column,), float(value), None, (rows,))


def total(column: Quantity, rows: range | None = None) -> Term:
    """The sum of a column. It is missing if any of the rows is."""
    return _aggregate("total", column, rows)


def mean(column: Quantity, rows: range | None = None) -> Term:
    """The mean of the values that are present."""
    return _aggregate("mean", column, rows)


def lowest(column: Quantity, rows: range | None = None) -> Term:
    """The lowest of the values that are present."""
    return _aggregate("lowest", column, rows)


def highest(column: Quantity, rows: range | None = None) -> Term:
    """The highest of the values that are present."""
    return _aggregate("highest", column, rows)


def piecewise(table: Table, pieces: Sequence[tuple[range, Term]]) -> Term:
    """A column that takes each run of rows from one term, and is missing elsewhere."""
    values = np.full(len(table), np.nan)
    for rows, piece in pieces:
        here = slice(rows.start, rows.stop)
        values[here] = piece.value if piece.table is None else piece.value[here]
    spans = tuple(rows for rows, _ in pieces)
    return Operation("piecewise", tuple(piece for _, piece in pieces), values, table, spans)


def aligned(column: Quantity, table: Table) -> Term:
    """A column of an overlapping table, on the rows of ``table`` that start at the same moments."""
    if column.table is None or column.table is table:
        return column
    offset = table.offset_in(column.table)
    ours = range(max(0, -offset), min(len(table), len(column.table) - offset))
    theirs = range(ours.start + offset, ours.stop + offset)
    values = column.value[theirs.start : theirs.stop]
    if len(ours) < len(table):
        values = np.pad(values, (ours.start, len(table) - ours.stop), constant_values=np.nan)
    return Operation("aligned", (column,), values, table, (ours, theirs))


def repeated(like: Operation, operands: Sequence[Any]) -> Term:
    """The same operation on other operands."""
    if like.kind.form is Form.AGGREGATE:
        return _aggregate(like.operator, operands[0], like.spans[0])
    if like.kind.form is not Form.ROWS:
        return _apply(like.operator, *operands)
    assert like.table is not None
    if like.operator == "aligned":
        return aligned(operands[0], like.table)
    return piecewise(like.table, list(zip(like.spans, operands, strict=True)))


def named_operands(term: Term) -> Iterator[Quantity]:
    """The quantities that an expression mentions, without looking inside them."""
    if isinstance(term, Quantity):
        yield term
    elif isinstance(term, Operation):
        for operand in term.operands:
            yield from named_operands(operand)


def walk(roots: Sequence[Quantity]) -> list[Quantity]:
    """Every quantity behind ``roots``, once each, operands before their users."""
    seen: dict[int, Quantity] = {}

    def visit(quantity: Quantity) -> None:
        if id(quantity) in seen:
            return
        operands = () if quantity.definition is None else named_operands(quantity.definition)
        for operand in (*quantity.basis, *operands):
            visit(operand)
        seen[id(quantity)] = quantity

    for root in roots:
        visit(root)
    return list(seen.values())
