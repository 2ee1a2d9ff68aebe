"""Results made of a few bare quantities, for what no methodology happens to need."""

from datetime import date

import numpy as np
import pandas as pd

from methodologies.core import expression as e
from methodologies.core.expression import Quantity, Table, constant, equation
from methodologies.core.result import Chart, Result, Vintage, creditable


def table(name="Rows", count=4):
    return Table(name, pd.date_range("2013-01-01", periods=count, freq="min", tz="UTC"))


def column(symbol, values, rows, **more):
    given = {"title": symbol, "unit": "", "kind": "reading"} | more
    return Quantity(symbol=symbol, value=np.array(values), table=rows, **given)


def number(symbol, value):
    return constant(symbol, value, title=symbol, unit="", source="A test")


def named(symbol, term):
    return equation(symbol, term, title=symbol, unit="")


def result(quantities, **changes):
    one, zero = number("one", 1), number("zero", 0)
    reductions = named("ER", one - zero)
    vintage = Vintage(
        start=date(2013, 1, 1),
        end=date(2013, 1, 1),
        baseline=one,
        project=zero,
        leakage=zero,
        reductions=reductions,
        creditable=creditable(reductions),
        values={q.symbol: q for q in quantities if q.table is None},
    )
    given = {
        "name": "Made up",
        "methodology": "AM0000",
        "version": "01",
        "engine": "0",
        "warnings": (),
        "rules": (),
        "sources": {},
    }
    charts = tuple(Chart(q.symbol, (q,)) for q in quantities if q.table is not None)
    return Result(vintages=(vintage,), charts=charts, **given | changes)


def awkward():
    """Every operator, where a spreadsheet's habits differ from the engine's."""
    rows = table("Bob's [1]: SORT(a/b)")
    x, y = column("x", [1.5, np.nan, -2.5, 4], rows), column("y", [2, 3, np.nan, 0.0], rows)
    word = column("word", ['say "A"', "B", "=1+1", "B"], rows, kind="screening")
    a, b, c = number("a", -2.5), number("b", 3), number("c", 1e-7)
    pieces = e.piecewise(rows, [(range(1), a), (range(2, 4), b), (range(3, 4), c)])
    terms = [
        *(a - (b - c), a / (b * c), a / (b / c), (a + b) * c, b - -a, b * -2, 1e-20 / c),
        *(-(b**2), (-b) ** 2, b ** (b**0.5), (b**b) ** 0.5, b**-2, -(a + b), e.sqrt(b)),
        *(e.floor(a), e.ceiling(a), e.floor(-a), e.ceiling(-a) ** 2, e.minimum(a, b, 0)),
        *(e.mean(x), e.lowest(x), e.highest(x, range(1, 3)), e.total(x, range(2, 4))),
        *(e.total(x, range(2, 2)) + 1, (b > a) * 2, e.where(b > a, 1, b / 0)),
        *(e.where(x > -1, 1, 2), e.where(y > x, 1, 2), e.where(y.equals(0), 1, 2)),
        *(e.where(x + y > 1, 1, 2), e.where(x > 0, x, 9), e.maximum(x, 0), x > 0),
        *(e.where(word.equals('say "A"'), 1, 2), e.where(word.equals("B"), "yes", "no")),
        *(pieces, e.where(x > 0, x * pieces, 0), e.where(pieces > -9, 1, 2), x / e.mean(y)),
        *(e.times(y, e.over(x, y)), e.times(x - 4, y), e.over(a, e.times(b, c)), e.over(x, y)),
    ]
    return result([named(f"t{place}", term) for place, term in enumerate(terms)])
