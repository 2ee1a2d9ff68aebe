"""A project's formula that one cell may not hold, cut into columns of its own."""

from dataclasses import replace

from methodologies.core.dimensions import NO_UNIT, unit_of
from methodologies.core.expression import Operation, Quantity, Term, equation, repeated
from methodologies.core.operators import Form

# Each takes under 60 characters, and a spreadsheet's function takes at most 255 arguments.
_MOST_TERMS = 130
_AT_ONCE = 30


class Parts:
    """``definition`` gives the same values from ``columns``, which are mostly none."""

    def __init__(self, whole: Quantity) -> None:
        assert whole.definition is not None
        self._whole = whole
        self.columns: dict[Quantity, Term] = {}
        self.definition, _ = self._cut(whole.definition)

    def _cut(self, term: Term) -> tuple[Term, int]:
        """With the number of terms that are left in it."""
        if not isinstance(term, Operation) or term.kind.form in (Form.AGGREGATE, Form.ROWS):
            return term, 1
        pieces = [self._cut(operand) for operand in _grouped(term)]
        while (size := 1 + sum(count for _, count in pieces)) > _MOST_TERMS:
            largest = max(range(len(pieces)), key=lambda at: pieces[at][1])
            pieces[largest] = self._column(pieces[largest][0]), 1
        return replace(term, operands=tuple(piece for piece, _ in pieces)), size

    def _column(self, term: Term) -> Quantity:
        whole, number = self._whole, len(self.columns) + 1
        unit = unit_of(term) or NO_UNIT
        part = equation(
            f"{whole.symbol}_part{number}",
            term,
            title=f"{whole.title}: part {number} of its formula",
            unit="" if unit is NO_UNIT else str(unit),
            scope=whole.scope,
        )
        self.columns[part] = term
        return part


def _grouped(term: Operation) -> list[Term]:
    """Only `minimum` and `maximum` take many operands, and those can be taken in groups."""
    operands = list(term.operands)
    if len(operands) <= _AT_ONCE:
        return operands
    groups = (operands[at : at + _AT_ONCE] for at in range(0, len(operands), _AT_ONCE))
    return [repeated(term, group) for group in groups]
