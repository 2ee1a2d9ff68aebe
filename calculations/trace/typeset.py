"""An equation as MathML, in symbols or with its values, and as SVG for the reports."""

import re
from functools import lru_cache
from xml.etree import ElementTree
from xml.sax.saxutils import escape, unescape

from calculations.trace.reading import branch, is_decided
from methodologies.core.expression import AGGREGATES, Operation, Plain, Quantity, Term
from methodologies.core.operators import Binding, Form
from methodologies.core.words import figure

_ATOM = Binding.ATOM
_STACKED = Binding.POWER  # a fraction or a value with its unit: only a power brackets it
_GREEK = {"rho": "ρ", "eta": "η"}


def _row(*parts: str) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def _text(words: str) -> str:
    return f"<mtext>{escape(words).replace(' ', chr(0xA0))}</mtext>"


def _fenced(inner: str) -> str:
    return _row("<mo>(</mo>", inner, "<mo>)</mo>")


def _symbol(quantity: Quantity, scope: str = "") -> str:
    base, _, subscript = quantity.symbol.partition("_")
    name = f'<mi mathvariant="italic">{escape(_GREEK.get(base, base))}</mi>'
    below = ",".join(filter(None, (subscript.replace("_", ","), scope)))
    return f"<msub>{name}{_text(below)}</msub>" if below else name


def _number(value: float | str, unit: str = "") -> str:
    if isinstance(value, str) or value != value:
        return _text(figure(value))
    digits, _, exponent = figure(abs(value)).partition("e")
    shown = ("<mo>−</mo>" if value < 0 else "") + f"<mn>{digits}</mn>"
    if exponent:
        power = str(int(exponent)).replace("-", "−")
        shown += f"<mo>⋅</mo><msup><mn>10</mn><mn>{power}</mn></msup>"
    return _row(shown, _text(f" {unit}") if unit else "")


class _Setter:
    """Writes terms in symbols, or with ``values`` in their place."""

    def __init__(self, whole: Quantity, row: int | None, values: bool) -> None:
        self.whole, self.row, self.values = whole, row, values

    def write(self, term: Term, least: int = 0) -> str:
        """In brackets if it binds more loosely than ``least``."""
        written, rank = self._bare(branch(term, self.row) if self.values else term)
        return _fenced(written) if rank < least else written

    def _bare(self, term: Term) -> tuple[str, int]:
        is_aligned = isinstance(term, Operation) and term.operator == "aligned"
        if isinstance(term, Operation) and is_aligned and not self.values:
            term = term.operands[0]
        if isinstance(term, Quantity) and not self.values:
            own = term.scope == self.whole.scope or term.scope in self.whole.scope.split()
            return _symbol(term, "" if own else term.scope), _ATOM
        if (
            not isinstance(term, Operation)
            or is_aligned
            or (self.values and term.operator in AGGREGATES)
        ):
            value, named = (
                term.at(self.row),
                term.operands[0] if isinstance(term, Operation) else term,
            )
            unit = named.unit if isinstance(named, Quantity | Plain) and named.unit != "1" else ""
            negative = not isinstance(value, str) and value < 0
            return _number(value, unit), Binding.SUM if negative else _STACKED if unit else _ATOM
        return self._operation(term)

    def _operation(self, term: Operation) -> tuple[str, int]:
        kind, operands = term.kind, term.operands
        if term.operator == "where":
            return self._cases(self._choices(term)), _ATOM
        if term.operator == "piecewise":
            return self._cases(self._pieces(term)), _ATOM
        if "{}" in kind.math:
            is_power = kind.binding is Binding.POWER
            first = self.write(operands[0], _ATOM if is_power else 0)
            written = kind.math.format(first, *map(self.write, operands[1:]))
            return written, _STACKED if kind.binding is Binding.PRODUCT else _ATOM
        sign = f"<mo>{kind.math}</mo>"
        if kind.form is Form.PREFIX:
            return _row(sign, self.write(operands[0], kind.binding + 1)), kind.binding
        if kind.form is Form.INFIX:
            right = self.write(operands[1], kind.binding + (term.operator == "subtract"))
            return _row(self.write(operands[0], kind.binding), sign, right), kind.binding
        listed = "<mo>,</mo>".join(map(self.write, operands))
        return _row(_text(kind.math), _fenced(_row(listed))), _ATOM

    def _pieces(self, term: Operation) -> list[tuple[Term, str]]:
        table, pieces = term.table, zip(term.spans, term.operands, strict=True)
        return [
            (p, _text(f"from {table.label(rows.start)}")) for rows, p in pieces if rows and table
        ]

    def _choices(self, term: Term) -> list[tuple[Term, str]]:
        if isinstance(term, Operation) and term.operator == "where":
            condition, then, otherwise = term.operands
            return [(then, _row(_text("if "), self.write(condition))), *self._choices(otherwise)]
        return [(term, _text("otherwise"))]

    def _cases(self, cases: list[tuple[Term, str]]) -> str:
        rows = "".join(
            f"<mtr><mtd>{self.write(term)}</mtd><mtd>{when}</mtd></mtr>" for term, when in cases
        )
        table = f'<mtable columnalign="left">{rows}</mtable>'
        return _row("<mo>{</mo>", table) if rows else _text("no value")


def _math(*parts: str) -> str:
    return f'<math display="block">{_row(*parts)}</math>'


def in_symbols(quantity: Quantity) -> str:
    if quantity.definition is None:
        raise ValueError(f"{quantity.symbol} has no equation.")
    right = _Setter(quantity, None, values=False).write(quantity.definition)
    return _math(_symbol(quantity), "<mo>=</mo>", right)


def with_values(quantity: Quantity, row: int | None) -> str | None:
    """None for a whole column, which has no one set of values."""
    if quantity.definition is None or not is_decided(quantity, row):
        return None
    result = _number(quantity.at(row), quantity.unit)
    taken = branch(quantity.definition, row)
    if not isinstance(taken, Operation) or taken.kind.form in (Form.AGGREGATE, Form.ROWS):
        return _math(_symbol(quantity), "<mo>=</mo>", result)
    right = _Setter(quantity, row, values=True).write(taken)
    return _math(_symbol(quantity), "<mo>=</mo>", right, "<mo>=</mo>", result)


def spoken(mathml: str) -> str:
    """A rough line of text, for screen readers and searches."""
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", mathml)).split())


def _flatten(element: ElementTree.Element) -> None:
    """Drops rows that only group. ziamath lays each row out twice, so every level doubles its work.

    A row that starts with an operator stays: its brackets, sign or sum apply to just that row.
    """
    children = []
    for child in element:
        _flatten(child)
        groups = child.tag == "mrow" and len(child) > 0 and child[0].tag != "mo"
        children += list(child) if groups and element.tag in ("mrow", "math", "mtd") else [child]
    element[:] = children


@lru_cache(maxsize=512)
def as_svg(mathml: str, size: float = 18) -> str:
    import ziamath

    printable = "".join(c if c.isprintable() or c == "\xa0" else " " for c in mathml)
    tree = ElementTree.fromstring(printable)
    _flatten(tree)
    return ziamath.Math(ElementTree.tostring(tree, "unicode"), size=size).svg()
