"""A formula's text as an expression of the engine. Nothing in it is ever run as code.

    sum     = product { ("+" | "-") product }
    product = signed { ("*" | "/") signed }
    signed  = [ "+" | "-" ] ( number | name | "(" sum ")" | call )
    call    = ("min" | "max") "(" sum "," sum { "," sum } ")"

Units are converted on the way, each by a factor that shows in the trace.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from methodologies.core.dimensions import NO_UNIT, Unit, converted, is_conversion_factor, unit_of
from methodologies.core.expression import Plain, Term, maximum, minimum, over, times

LONGEST = 1000  # characters
MOST_BRACKETS = 20  # inside one another
DEEPEST = 50  # operations upon one another, with those of the formulas that it uses
TOO_DEEP = (
    f"At most {DEEPEST} operations can build on one another, with those of the formulas that this "
    "one uses. Group a long sum with brackets."
)
FUNCTIONS = {"min": minimum, "max": maximum}

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r'|(?P<name>[A-Za-z][A-Za-z0-9_]*(?:\.[A-Za-z][A-Za-z0-9_]*)?|"[A-Za-z0-9_.-]+")'
    r"|(?P<sign>[-+*/(),])"
    r"|(?P<space>\s+)"
)
_AS_TYPED = str.maketrans("×·÷−–", "**/--")  # as a word processor writes them
_HINTS = {
    "%": " Write a share as a number, such as 0.58, or as a constant with the unit %.",
    "^": " For a power, multiply.",
    "=": " Write only what follows the equals sign.",
    ";": " Put a comma between the values of min and max.",
    **dict.fromkeys("[]{}", " Use round brackets. Units belong to the meters and constants."),
}


class FormulaError(ValueError):
    """``start`` and ``end`` mark the place in the text, as a slice does."""

    def __init__(self, problem: str, start: int, end: int) -> None:
        super().__init__(problem, start, end)
        self.problem, self.start, self.end = problem, start, end

    def __str__(self) -> str:
        return f"At character {self.start + 1}: {self.problem}"


@dataclass(frozen=True)
class Token:
    kind: str  # "number", "name", "sign" or "end"
    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Value:
    """Part of a formula, worked out.

    ``growth`` is 1 if it grows with the length of a record as an amount does, 0 for a level or a
    rate, and None if it adds the two kinds.
    """

    term: Term
    growth: int | None = 0
    depth: int = 0
    start: int = 0
    end: int = 0

    @property
    def unit(self) -> Unit | None:
        """None for 0, which fits any."""
        return unit_of(self.term)


@lru_cache(maxsize=256)
def tokens(text: str) -> tuple[Token, ...]:
    if len(text) > LONGEST:
        raise FormulaError(f"A formula has {LONGEST:,} characters at most.", LONGEST, len(text))
    found, at, plain = [], 0, text.translate(_AS_TYPED)
    while at < len(plain):
        match = _TOKEN.match(plain, at)
        if match is None:
            shown = f'"{text[at]}"' if text[at].isprintable() else "An invisible character"
            problem = f"{shown} has no meaning in a formula.{_HINTS.get(text[at], '')}"
            raise FormulaError(problem, at, at + 1)
        if match.lastgroup != "space":
            found.append(Token(match.lastgroup or "", match[0].strip('"'), *match.span()))
        at = match.end()
    return (*found, Token("end", "", len(text), len(text)))


def names_in(text: str) -> list[Token]:
    return [t for t in tokens(text) if t.kind == "name" and t.text not in FUNCTIONS]


def written(name: str) -> str:
    """A name as a formula must spell it. A hyphen would be a minus."""
    return f'"{name}"' if "-" in name else name


def factors_in(text: str) -> list[Token]:
    """Numbers such as 100 or 0.001 that multiply or divide, as if to change a unit by hand."""
    found = tokens(text)
    return [
        token
        for at, token in enumerate(found)
        if token.kind == "number" and is_conversion_factor(float(token.text))
        if {found[at - 1].text, found[at + 1].text} & {"*", "/"}
    ]


def parse(text: str, operand: Callable[[str], Value]) -> Value:
    """``operand`` gives each name's value. Raises `FormulaError`."""
    parser = _Parser(text, operand)
    value = parser.sum()
    if (token := parser.next).text == ")":
        raise FormulaError("This bracket was never opened.", token.start, token.end)
    parser.require("", "one of + - * /")
    return value


def named(unit: Unit | None) -> str:
    return "a plain number" if unit in (None, NO_UNIT) else f"in {unit}"


class _Parser:
    def __init__(self, text: str, operand: Callable[[str], Value]) -> None:
        self._text, self._operand = text, operand
        self._tokens, self._at, self._brackets = tokens(text), 0, 0

    @property
    def next(self) -> Token:
        return self._tokens[self._at]

    def _take(self, *signs: str) -> Token | None:
        if (token := self.next).kind != "sign" or token.text not in signs:
            return None
        self._at += 1
        return token

    def require(self, sign: str, words: str) -> Token:
        """An empty ``sign`` is the end of the text."""
        token = self.next
        if self._take(sign) or (not sign and token.kind == "end"):
            return token
        raise self._unexpected(words)

    def _unexpected(self, words: str) -> FormulaError:
        token, before = self.next, self._tokens[self._at - 1]
        if token.kind == "end":
            problem = f"The formula ends where {words} should follow."
            return FormulaError(problem, token.start, token.end)
        hint = ""
        if before.kind == "number" and token.text == ",":
            hint = " Write numbers with a decimal point and no thousands separator."
        elif before.kind == "number" and token.kind == "name":
            hint = " A number that has a unit must be a constant."
        problem = f'"{token.text}" stands where {words} should be.{hint}'
        return FormulaError(problem, token.start, token.end)

    def sum(self) -> Value:
        left = self._product()
        while sign := self._take("+", "-"):
            both = (left, self._product())
            one, other = self._alike(both, "added" if sign.text == "+" else "subtracted")
            left = self._of(one + other if sign.text == "+" else one - other, both, _shared(both))
        return left

    def _product(self) -> Value:
        left = self._signed()
        while sign := self._take("*", "/"):
            right, way = self._signed(), 1 if sign.text == "*" else -1
            if way < 0 and right.term.table is None and right.term.value == 0:
                raise FormulaError("This divides by zero.", right.start, right.end)
            known = left.growth is not None and right.growth is not None
            growth = (left.growth or 0) + way * (right.growth or 0) if known else None
            term = (times if way > 0 else over)(left.term, right.term)
            left = self._of(term, (left, right), growth)
        return left

    def _signed(self) -> Value:
        sign, value = self._take("+", "-"), self._atom()
        if sign is None:
            return value
        term = -value.term if sign.text == "-" else value.term
        return replace(self._of(term, (value,), value.growth), start=sign.start)

    def _atom(self) -> Value:
        token = self.next
        if token.kind == "sign" and token.text == "(":
            (value,), end = self._bracketed(several=False)
            return replace(value, start=token.start, end=end)
        if token.kind not in ("number", "name"):
            raise self._unexpected("a name, a number or a bracket")
        self._at += 1
        if token.kind == "number":
            return Value(_number(token), start=token.start, end=token.end)
        if token.text in FUNCTIONS:
            return self._function(token)
        return replace(self._operand(token.text), start=token.start, end=token.end)

    def _function(self, name: Token) -> Value:
        values, end = self._bracketed(several=True)
        if len(values) < 2:
            raise FormulaError(f"{name.text} needs two values or more.", name.start, end)
        term = FUNCTIONS[name.text](*self._alike(values, "compared"))
        return replace(self._of(term, values, _shared(values)), start=name.start, end=end)

    def _bracketed(self, *, several: bool) -> tuple[list[Value], int]:
        opening = self.require("(", "an opening bracket")
        self._brackets += 1
        if self._brackets > MOST_BRACKETS:
            problem = f"At most {MOST_BRACKETS} brackets can stand inside one another."
            raise FormulaError(problem, opening.start, opening.end)
        values = [self.sum()]
        while several and self._take(","):
            values.append(self.sum())
        if self.next.kind == "end":
            raise FormulaError("This bracket is never closed.", opening.start, opening.end)
        self._brackets -= 1
        return values, self.require(")", "one of + - * / or a closing bracket").end

    def _alike(self, values: Sequence[Value], verb: str) -> list[Term]:
        """In one unit: the first one's, or as plain numbers if any of them is."""
        with_units = [(value, unit) for value in values if (unit := value.unit) is not None]
        if not with_units:
            return [value.term for value in values]
        first, shared = with_units[0]
        for value, unit in with_units:
            if unit.dimension != shared.dimension:
                raise FormulaError(
                    f'"{self._piece(value)}" is {named(unit)}, but "{self._piece(first)}" is '
                    f"{named(shared)}. They cannot be {verb}.",
                    *(value.start, value.end),
                )
        shared = NO_UNIT if any(unit is NO_UNIT for _, unit in with_units) else shared
        return [converted(value.term, str(shared)) for value in values]

    def _piece(self, value: Value) -> str:
        piece = " ".join(self._text[value.start : value.end].split())
        return piece if len(piece) <= 60 else f"{piece[:60]}…"

    def _of(self, term: Term, operands: Sequence[Value], growth: int | None) -> Value:
        depth, start, end = 1 + max(v.depth for v in operands), operands[0].start, operands[-1].end
        if depth > DEEPEST:
            raise FormulaError(TOO_DEEP, operands[-1].start, end)
        unit = unit_of(term)
        if unit is not None and any(abs(power) > 6 for _, power in unit.powers):
            raise FormulaError(f"This is in {unit}, which nothing is measured in.", start, end)
        return Value(term, growth, depth, start, end)


def _shared(values: Sequence[Value]) -> int | None:
    kinds = {value.growth for value in values if value.unit is not None} or {0}
    return kinds.pop() if len(kinds) == 1 else None


def _number(token: Token) -> Plain:
    """The unit "1" says that a round number is meant as it stands, which `dimensions` allows."""
    if not math.isfinite(value := float(token.text)):
        raise FormulaError("This number is too large.", token.start, token.end)
    return Plain(value, unit="1" if is_conversion_factor(value) else "")
