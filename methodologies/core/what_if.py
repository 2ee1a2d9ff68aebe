"""Working a trace out again with other readings. Screening decisions stay as they were."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from methodologies.core.expression import Operation, Quantity, Term, aligned, repeated
from methodologies.core.result import Outcome


def change_in_reductions(result: Outcome, others: Mapping[Any, Any]) -> float | None:
    """In tCO2e, with ``others`` as the values of some terms. None if that has no result."""
    for whole in [q for q in result.derived if q in others]:
        others = _in_each_year(result, whole, others[whole]) | dict(others)
    done: dict[Term, Term] = {q: replace(q, value=values) for q, values in others.items()}

    def again(term: Term) -> Term:
        if term not in done:
            done[term] = term
            if isinstance(term, Quantity) and term.definition is not None:
                if (definition := again(term.definition)) is not term.definition:
                    done[term] = replace(term, value=definition.value)
            elif isinstance(term, Operation):
                operands = tuple(map(again, term.operands))
                if operands != term.operands:
                    done[term] = repeated(term, operands)
        return done[term]

    change = sum(again(v.reductions).value - v.reductions.value for v in result.vintages)
    return float(change) if np.isfinite(change) else None


def _in_each_year(result: Outcome, whole: Quantity, values: np.ndarray) -> dict[Any, Any]:
    """Each year to date may have worked a derived column out by itself, on rows of its own."""
    assert whole.table is not None
    changed = replace(whole, value=np.where(values == whole.value, np.nan, values))
    found = {}
    for other in result.quantities:
        table = other.table
        if other.source == whole.source and table and table.name.startswith(whole.table.name):
            is_apart = table.starts[-1] < whole.table.starts[0]
            new = np.nan if is_apart else aligned(changed, table).value
            found[other] = np.where(np.isnan(new), other.value, new)
    return found
