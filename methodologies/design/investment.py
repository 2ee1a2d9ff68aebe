"""Whether the project would pay without credits. Here a problem means that it might.

The net present value at the benchmark decides under both discounting methods. It agrees with the
internal rate of return for an outlay followed by returns, and still holds for flows that have no
such rate, several, or one that is a cost of borrowing.
"""

import math
from collections.abc import Mapping

import numpy as np

from methodologies.core.estimate import Estimate
from methodologies.core.result import Annex
from methodologies.core.words import listing
from methodologies.design.assessment import Assessment, Lines
from methodologies.design.cash_flows import SWING, irr, npv, rates_of_return
from methodologies.design.investment_form import PARTS, Investment

CHANGES = tuple(SWING * share for share in (-1, -0.5, 0, 0.5, 1))
Parts = Mapping[str, np.ndarray]

_WITHOUT, _WITH = "Without credits", "With credits"


def analyse(answer: Investment, estimate: Estimate | None) -> Assessment:
    """``answer`` has no gaps."""
    rows = dict(sorted((year, row) for row in answer.cash_flows for year in row.years))
    parts = {key: np.array([getattr(row, key) for row in rows.values()]) for key in PARTS}
    if answer.method == "simple_cost":
        return _simple_cost(parts, answer.currency)
    assert answer.rate is not None
    assert answer.credit_price is not None
    cases = {_WITHOUT: _net(parts)}
    if estimate:
        tonnes = {year.span.year: max(year.reductions.value, 0) for year in estimate.years}
        income = answer.credit_price * np.array([tonnes.get(year, 0) for year in rows])
        cases[_WITH] = _net(parts) + income
    by_year = Annex(
        f"Net cash flows ({answer.currency})",
        ("Year", *cases),
        tuple(
            (str(year), *(f"{flows[place]:,.0f}" for flows in cases.values()))
            for place, year in enumerate(rows)
        ),
    )
    found = _returns(cases, answer.rate.value, answer)
    sensitivity = _sensitivity(parts, answer.rate.value, answer)
    problems = found.problems or sensitivity.problems
    whole = found + Assessment(tables=(by_year,)) + sensitivity
    return Assessment(problems, whole.tables, whole.figures, whole.remarks)


def _net(parts: Parts, changed: str = "", by: float = 0) -> np.ndarray:
    scaled = {key: amounts * (1 + by * (key == changed)) for key, amounts in parts.items()}
    return scaled["revenue"] - scaled["costs"] - scaled["investment"]


def _pays(rate: float, flows: np.ndarray) -> bool:
    """Breaking even counts as paying, whichever way the rounding falls."""
    return npv(rate, flows) >= -1e-9 * npv(rate, np.abs(flows))


def _rates_in_words(flows: np.ndarray) -> str:
    rates = [f"{rate * 100:,.2f} %" for rate in rates_of_return(flows)]
    return f"Several: {listing(rates)}" if len(rates) > 1 else listing(rates) or "None"


def _simple_cost(parts: Parts, currency: str) -> Assessment:
    sums = {key: float(amounts.sum()) for key, amounts in parts.items()}
    problems = []
    if sums["revenue"] > 0:
        problems.append(
            "Simple cost is only for a project that earns and saves nothing but credits. Use net "
            "present value or the internal rate of return."
        )
    elif sums["investment"] + sums["costs"] == 0:
        problems.append("The cash flows show no cost, so nothing holds the project back.")
    rows = tuple((PARTS[key], f"{amount:,.0f} {currency}") for key, amount in sums.items())
    return Assessment(tuple(problems), (Annex("Simple cost analysis", ("Item", "Total"), rows),))


def _returns(cases: Mapping[str, np.ndarray], rate: float, answer: Investment) -> Assessment:
    at, without = f"at {rate * 100:g} %", cases[_WITHOUT]
    table = Annex(
        "Investment analysis",
        ("Case", f"Net present value {at}", "Internal rate of return"),
        tuple(
            (case, f"{npv(rate, flows):,.0f} {answer.currency}", _rates_in_words(flows))
            for case, flows in cases.items()
        ),
    )
    problems, remarks = [], []
    if _pays(rate, without):
        problems.append(
            f"The project pays without credits: its net present value {at} is "
            f"{npv(rate, without):z,.0f} {answer.currency}."
        )
    if answer.method == "irr" and math.isnan(irr(without)):
        remarks.append(
            "Without credits the cash flows have no single internal rate of return, so their net "
            "present value at the benchmark decides."
        )
    if _WITH not in cases:
        remarks.append("The case with credits is added once there is an ex-ante estimate.")
    elif not _pays(rate, cases[_WITH]):
        remarks.append("The project does not pay with credits either. Expect to be asked why.")
    return Assessment(tuple(problems), (table,), remarks=tuple(remarks))


def _sensitivity(parts: Parts, rate: float, answer: Investment) -> Assessment:
    varied = {PARTS[key]: [_net(parts, key, change) for change in CHANGES] for key in PARTS}
    problems = tuple(
        f'The project pays without credits if "{title}" changes by {CHANGES[end] * 100:+g} %.'
        for title, cases in varied.items()
        for end in (0, -1)
        if _pays(rate, cases[end])
    )
    table = Annex(
        f"Sensitivity of the net present value without credits ({answer.currency})",
        ("Varied", *(f"{change * 100:+g} %" for change in CHANGES)),
        tuple(
            (title, *(f"{npv(rate, flows):,.0f}" for flows in cases))
            for title, cases in varied.items()
        ),
    )
    by_irr = answer.method == "irr" and not math.isnan(irr(_net(parts)))
    chart = Lines(
        "Sensitivity without credits",
        "Change (%)",
        "Internal rate of return (%)" if by_irr else f"Net present value ({answer.currency})",
        tuple(change * 100 for change in CHANGES),
        {
            title: tuple(irr(flows) * 100 if by_irr else npv(rate, flows) for flows in cases)
            for title, cases in varied.items()
        },
        rate * 100 if by_irr else 0.0,
        "Benchmark" if by_irr else "Break-even",
    )
    return Assessment(problems, (table,), (chart,))
