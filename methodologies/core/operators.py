"""Every operator of an expression: its value, its unit, and how it is written.

A new operator is one row here and a function in `expression` that applies it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum
from functools import reduce
from typing import Any

import numpy as np


class Form(Enum):
    INFIX = "a sign between two operands"
    PREFIX = "a sign before one operand"
    FUNCTION = "a name before its operands"
    AGGREGATE = "a function of a run of one column's rows"
    ROWS = "it only picks or moves rows, which each notation says in its own way"


class Binding(IntEnum):
    """From the loosest to the tightest."""

    COMPARISON = 0
    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


class Units(Enum):
    SAME = "the operands share one unit, which is the result's"
    COMPARED = "the operands share one unit, and the result has none"
    CHOSEN = "as SAME, after a condition"
    PRODUCT = "the units multiply"
    QUOTIENT = "the units divide"
    POWER = "the unit is raised to the exponent"
    ROOT = "the unit's exponents are halved"


@dataclass(frozen=True)
class Operator:
    """``cell`` is for spreadsheets and ``math`` is MathML. Each is a sign, a name or a template."""

    form: Form
    units: Units
    compute: Callable[..., Any] | None = None
    cell: str = ""
    math: str = ""
    binding: Binding = Binding.ATOM


def _infix(units: Units, compute: Callable[..., Any], cell: str, math: str, at: int) -> Operator:
    return Operator(Form.INFIX, units, compute, cell, math, Binding(at))


def _function(compute: Callable[..., Any], cell: str, math: str) -> Operator:
    return Operator(Form.FUNCTION, Units.SAME, compute, cell, math)


def _aggregate(compute: Callable[[np.ndarray], Any], cell: str, math: str) -> Operator:
    return Operator(Form.AGGREGATE, Units.SAME, compute, cell, math)


def _of_present(compute: Callable[[np.ndarray], Any]) -> Callable[[np.ndarray], Any]:
    def of_values(values: np.ndarray) -> Any:
        present = values[~np.isnan(values)]
        return compute(present) if len(present) else np.nan

    return of_values


def _equal(left: Any, right: Any) -> Any:
    return np.asarray(left) == right


def _times(left: Any, right: Any) -> Any:
    return _finite(np.where((left == 0) | (right == 0), 0.0, np.multiply(left, right)))


def _over(left: Any, right: Any) -> Any:
    return _finite(np.divide(left, right))


def _finite(values: Any) -> Any:
    return np.where(np.isinf(values), np.nan, values)


def _between(opening: str, closing: str) -> str:
    return f"<mrow><mo>{opening}</mo>{{}}<mo>{closing}</mo></mrow>"


# Stored traces name their operators by these keys.
OPERATORS: dict[str, Operator] = {
    "greater": _infix(Units.COMPARED, np.greater, ">", "&gt;", Binding.COMPARISON),
    "equal": _infix(Units.COMPARED, _equal, "=", "=", Binding.COMPARISON),
    "add": _infix(Units.SAME, np.add, "+", "+", Binding.SUM),
    "subtract": _infix(Units.SAME, np.subtract, "-", "−", Binding.SUM),
    "multiply": _infix(Units.PRODUCT, np.multiply, "*", "×", Binding.PRODUCT),
    "divide": _infix(Units.QUOTIENT, np.divide, "/", "<mfrac>{}{}</mfrac>", Binding.PRODUCT),
    "times": _infix(Units.PRODUCT, _times, "*", "×", Binding.PRODUCT),
    "over": _infix(Units.QUOTIENT, _over, "/", "<mfrac>{}{}</mfrac>", Binding.PRODUCT),
    "power": _infix(Units.POWER, np.power, "^", "<msup>{}{}</msup>", Binding.POWER),
    "negate": Operator(Form.PREFIX, Units.SAME, np.negative, "-{}", "−", Binding.SUM),
    "sqrt": Operator(Form.FUNCTION, Units.ROOT, np.sqrt, "SQRT", "<msqrt>{}</msqrt>"),
    "floor": _function(np.floor, "INT", _between("⌊", "⌋")),
    "ceiling": _function(np.ceil, "-INT(-{})", _between("⌈", "⌉")),
    "minimum": _function(lambda *values: reduce(np.minimum, values), "MIN", "min"),
    "maximum": _function(lambda *values: reduce(np.maximum, values), "MAX", "max"),
    "where": Operator(Form.FUNCTION, Units.CHOSEN, np.where, "IF"),
    "total": _aggregate(np.sum, "SUM", "<mrow><mo>∑</mo>{}</mrow>"),
    "mean": _aggregate(_of_present(np.mean), "AVERAGE", "mean"),
    "lowest": _aggregate(_of_present(np.min), "MIN", "min"),
    "highest": _aggregate(_of_present(np.max), "MAX", "max"),
    "piecewise": Operator(Form.ROWS, Units.SAME),
    "aligned": Operator(Form.ROWS, Units.SAME),
}
