"""Working out a plain formula: numbers, cells, + - * / and SUM.

The result is only ever held against a stored 0. It never becomes a reading.
"""

import ast
import re
from collections.abc import Callable
from itertools import product

from readers.formats.formulas import Place, place_of

Lookup = Callable[[str, Place], float]  # by sheet ("" for the formula's own); or a ValueError

_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_REFERENCE = re.compile(rf"(?<![\w.])(?:'([^']+)'!|(\w+)!)?({_CELL})(?::({_CELL}))?(?![\w(])")
_LONGEST, _MOST_CELLS = 200, 100  # characters, and cells in a range; these keep it quick
_NOISE = 1e-12  # spreadsheets round a sum to 0 when it is this small beside its terms


def worked_out(formula: str, lookup: Lookup) -> float | None:
    """None if the formula is not plain, or if a cell that it needs has no number."""

    def filled_in(match: re.Match[str]) -> str:
        (top, left), (bottom, right) = place_of(match[3]), place_of(match[4] or match[3])
        if not 0 < (bottom - top + 1) * (right - left + 1) <= _MOST_CELLS:
            raise ValueError(match[0])
        places = product(range(top, bottom + 1), range(left, right + 1))
        return ",".join(f"({lookup(match[1] or match[2] or '', place)!r})" for place in places)

    if len(formula) > _LONGEST or not re.fullmatch(r"[\w\s.,:!'$()*/+-]+", formula):
        return None
    try:
        return _value(ast.parse(_REFERENCE.sub(filled_in, formula).strip(), mode="eval").body)
    except (SyntaxError, ValueError, ArithmeticError):
        return None


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(int() | float() as number):
            return float(number)
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return -_value(operand) if isinstance(sign, ast.USub) else _value(operand)
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            return _sum([_value(left), _value(right) * (-1 if isinstance(sign, ast.Sub) else 1)])
        case ast.BinOp(left, ast.Mult(), right):
            return _value(left) * _value(right)
        case ast.BinOp(left, ast.Div(), right):
            return _value(left) / _value(right)
        case ast.Call(ast.Name("SUM"), terms):
            return _sum([_value(term) for term in terms])
    raise ValueError(node)


def _sum(terms: list[float]) -> float:
    total = sum(terms)
    return total if abs(total) > _NOISE * max(map(abs, terms)) else 0.0
