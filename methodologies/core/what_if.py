"""Working a trace out again with other readings. Screening decisions stay as they were."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from methodologies.core.expression import Operation, Quantity, Term, repeated
from methodologies.core.result import Outcome


def change_in_reductions(result: Outcome, others: Mapping[Any, Any]) -> float | None:
    """In tCO2e, with ``others`` as the values of some terms. None if that has no result."""
    others = dict(others)
    for joined in [q for q in result.derived if q in others]:
        others |= _in_each_year(joined, others[joined])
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


def _in_each_year(joined: Quantity, values: np.ndarray) -> dict[Term, np.ndarray]:
    """Over several crediting years a derived column is made of those that the equations use."""
    term = joined.definition
    found: dict[Term, np.ndarray] = {}
    if isinstance(term, Operation) and term.operator == "piecewise":
        for rows, piece in zip(term.spans, term.operands, strict=True):
            offset = piece.offset if isinstance(piece, Operation) else 0
            column = piece.operands[0] if isinstance(piece, Operation) else piece
            own = found.setdefault(column, column.value.copy())
            own[rows.start + offset : rows.stop + offset] = values[rows.start : rows.stop]
    return found
