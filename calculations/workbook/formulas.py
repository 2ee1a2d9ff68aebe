"""An expression as a spreadsheet formula, and as the same formula in symbols."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calculations.workbook.layout import MOST_ROWS, Layout
from methodologies.core.errors import Refusal
from methodologies.core.expression import Operation, Plain, Quantity, Term
from methodologies.core.operators import Binding, Form, Units

ROW = "\0"  # stands for the formula's own row number
_OTHER_ROW = re.compile("\1(-?\\d+)\1")  # and this, for that number with an offset
LONGEST_FORMULA = 8192
_COMPARISON, _ATOM = Binding.COMPARISON, Binding.ATOM
_NO_VALUE = "NA()"

Text = tuple[str, int]  # with how tightly its outermost operator binds
Formulas = list[tuple[range, str]]  # one for each run of rows; a single number has one run


def digits_of(number: float) -> str:
    return repr(float(number)).removesuffix(".0").upper()


class _Notation:
    """Operators and brackets. Operations keep their order, so the rounding is the engine's too."""

    padding = ""

    def name(self, quantity: Quantity) -> str:
        raise NotImplementedError

    def aggregate(self, function: str, column: Quantity, rows: range) -> str:
        raise NotImplementedError

    def piecewise(self, operation: Operation) -> str:
        raise NotImplementedError

    def aligned(self, column: Quantity, offset: int) -> str:
        return self.name(column)

    def comparison(self, operation: Operation, text: str) -> Text:
        return text, _COMPARISON

    def number(self, digits: str, unit: str) -> Text:
        return digits, _COMPARISON if digits.startswith("-") else _ATOM

    def text(self, term: Term, at_least: int = _COMPARISON) -> str:
        text, binding = self._text(term)
        return text if binding >= at_least else f"({text})"

    def _text(self, term: Term) -> Text:
        if isinstance(term, Quantity):
            return self.name(term), _ATOM
        if isinstance(term, Operation):
            return self._operation(term)
        if isinstance(term.value, str):
            return '"' + term.value.replace('"', '""') + '"', _ATOM
        if not math.isfinite(term.value):
            return _NO_VALUE, _ATOM
        assert isinstance(term, Plain)
        return self.number(digits_of(term.value), "" if term.unit == "1" else term.unit)

    def _operation(self, operation: Operation) -> Text:
        kind, operands = operation.kind, operation.operands
        if kind.form is Form.INFIX:
            binding = kind.binding
            chains = binding in (Binding.SUM, Binding.PRODUCT)
            left = self.text(operands[0], binding if chains else binding + 1)
            right = self.text(operands[1], binding + 1)
            text = f"{left}{self.padding}{kind.cell}{self.padding}{right}"
            return self.comparison(operation, text) if binding == _COMPARISON else (text, binding)
        if kind.form is Form.AGGREGATE:
            assert isinstance(operands[0], Quantity)
            return self.aggregate(kind.cell, operands[0], operation.spans[0]), _ATOM
        if operation.operator == "aligned":
            assert isinstance(operands[0], Quantity)
            return self.aligned(operands[0], operation.offset), _ATOM
        if operation.operator == "piecewise":
            return self.piecewise(operation), _ATOM
        if "{}" in kind.cell:  # a spreadsheet reads -a^2 as (-a)^2, so a template gets brackets
            return kind.cell.format(*(self.text(term, _ATOM) for term in operands)), _COMPARISON
        arguments = f",{self.padding}".join(map(self.text, operands))
        return f"{kind.cell}({arguments})", _ATOM


@dataclass
class _Cells(_Notation):
    """The formula on ``sheet`` for a run of rows, starting at ``row``, that no piece divides."""

    layout: Layout
    sheet: str
    row: int

    def name(self, quantity: Quantity) -> str:
        place = self.layout[quantity]
        return place.cell(self.sheet) if quantity.table is None else f"{place.letters}{ROW}"

    def aligned(self, column: Quantity, offset: int) -> str:
        place = self.layout[column]
        return f"{place.prefix(self.sheet)}{place.letters}" + (f"\1{offset}\1" if offset else ROW)

    def aggregate(self, function: str, column: Quantity, rows: range) -> str:
        if not rows:
            return "0" if function == "SUM" else _NO_VALUE
        return f"{function}({self.layout[column].cells(rows, self.sheet)})"

    def piecewise(self, operation: Operation) -> str:
        pieces = zip(operation.spans, operation.operands, strict=True)
        in_force = [piece for rows, piece in pieces if self.row in rows]
        return self.text(in_force[-1]) if in_force else _NO_VALUE

    def _operation(self, operation: Operation) -> Text:
        """Zero times a missing value is zero (R61), but only for as long as the zero stays."""
        if operation.operator == "times":
            left, right = operation.operands
            for zero, other in ((left, right), (right, left)):
                if zero.at(self.row) == 0 and math.isnan(other.at(self.row)):
                    return f"IF({self.text(zero, Binding.SUM)}=0,0,{_NO_VALUE})", _ATOM
        return super()._operation(operation)

    def comparison(self, operation: Operation, text: str) -> Text:
        """In the engine no comparison holds for a missing value; an empty cell would count as 0."""
        gaps = list(dict.fromkeys(self.text(term) for term in _with_gaps(operation)))
        if not gaps or _fails_for_zero(operation):
            return text, _COMPARISON
        return f"IF(COUNT({','.join(gaps)})={len(gaps)},{text},FALSE)", _ATOM


def _fails_for_zero(comparison: Operation) -> bool:
    """Whether it is like ``a > 0`` or ``a = 1``, which an empty cell fails by itself."""
    left, right = comparison.operands
    if not (isinstance(left, Quantity) and isinstance(right, Plain)):
        return False
    return right.value != 0 if comparison.operator == "equal" else float(right.value) >= 0


def _has_gaps(term: Term) -> bool:
    values = np.asarray(term.value)
    return values.dtype.kind == "f" and bool(np.isnan(values).any())


def _passes_gaps_on(operation: Operation) -> bool:
    kind = operation.kind
    return kind.form not in (Form.AGGREGATE, Form.ROWS) and kind.units is not Units.CHOSEN


def _with_gaps(operation: Operation) -> Iterator[Term]:
    """The operands whose being missing makes an operation's value missing."""
    for operand in filter(_has_gaps, operation.operands):
        if isinstance(operand, Operation) and _passes_gaps_on(operand):
            yield from _with_gaps(operand)
        else:
            yield operand


@dataclass
class _Symbols(_Notation):
    """Namesakes are told apart by the part of their scope that the equation does not share."""

    scope: str
    padding = " "

    def name(self, quantity: Quantity) -> str:
        shared = self.scope.split(", ")
        own = [part for part in quantity.scope.split(", ") if part and part not in shared]
        return f"{quantity.symbol}[{', '.join(own)}]" if own else quantity.symbol

    def number(self, digits: str, unit: str) -> Text:
        return (f"({digits} {unit})", _ATOM) if unit else super().number(digits, unit)

    def aggregate(self, function: str, column: Quantity, rows: range) -> str:
        if not rows or column.table is None:
            return f"{function}({self.name(column)}, no rows)"
        first, last = column.table.label(rows[0]), column.table.label(rows[-1])
        return f"{function}({self.name(column)}, {first} to {last})"

    def piecewise(self, operation: Operation) -> str:
        names = list(dict.fromkeys(map(self.text, operation.operands)))
        if len(names) > 2:
            names = [names[0], "…", names[-1]]
        return f"the one in force of ({', '.join(names)})"


def _edges(term: Term) -> Iterator[int]:
    if isinstance(term, Operation):
        if term.operator == "piecewise":
            yield from (edge for rows in term.spans for edge in (rows.start, rows.stop))
        for operand in term.operands:
            if term.operator == "times" and term.table is not None:
                is_spared = np.isnan(operand.value) & (term.value == 0)
                yield from (np.flatnonzero(np.diff(is_spared)) + 1).tolist()
            yield from _edges(operand)


def formulas(quantity: Quantity, layout: Layout) -> Formulas:
    definition = layout.definitions[quantity]
    length = 1 if quantity.table is None else len(quantity.table)
    inner = (edge for edge in _edges(definition) if 0 < edge < length)
    found = []
    for start, stop in pairwise(sorted({0, *inner, length})):
        formula = "=" + _Cells(layout, layout[quantity].sheet, start).text(definition)
        if len(in_row(formula, MOST_ROWS)) > LONGEST_FORMULA:
            raise Refusal(
                f"The formula for {quantity.title} ({quantity.symbol}) is longer than the "
                f"{LONGEST_FORMULA:,} characters that a cell can hold. Split the monitoring "
                "period, or list fewer items."
            )
        found.append((range(start, stop), formula))
    return found


def in_row(formula: str, number: int) -> str:
    """A column's formula as it stands in the sheet's row of that number."""
    if "\1" in formula:
        formula = _OTHER_ROW.sub(lambda found: str(number + int(found[1])), formula)
    return formula.replace(ROW, str(number))


def in_symbols(quantity: Quantity) -> str:
    assert quantity.definition is not None
    return _Symbols(quantity.scope).text(quantity.definition)
