"""An equation that several versions of a text share, each under a number of its own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, ParamSpec

from methodologies.core.expression import Quantity, Term, equation

P = ParamSpec("P")


@dataclass(frozen=True, eq=False)
class Equation(Generic[P]):
    """Called, it is the pure function ``formula``. `named` makes a step of the trace from that."""

    formula: Callable[P, Term]
    symbol: str | Mapping[str, str]
    numbers: Mapping[str, int]  # by the versions that print it
    title: str
    unit: str
    rules: tuple[str, ...] = ()

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Term:
        return self.formula(*args, **kwargs)

    def named(self, version: str, term: Term, scope: str = "") -> Quantity:
        return equation(
            self.symbol if isinstance(self.symbol, str) else self.symbol[version],
            term,
            title=self.title,
            unit=self.unit,
            number=str(self.numbers.get(version, "")),
            scope=scope,
            rules=self.rules,
        )


def gives(
    symbol: str | Mapping[str, str], numbers: Mapping[str, int], title: str, unit: str, *rules: str
) -> Callable[[Callable[P, Term]], Equation[P]]:
    return lambda formula: Equation(formula, symbol, numbers, title, unit, rules)
