"""The sizes of units, worked out exactly from their definitions.

A units library would take a tenth of the command's start-up, and could use none of its own units.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction


@dataclass(frozen=True)
class Size:
    """``value in base units = value × factor + zero``."""

    factor: Fraction = Fraction(1)
    dimensions: Mapping[str, int] = field(default_factory=dict)
    zero: Fraction = Fraction(0)

    def times(self, other: "Size", power: int) -> "Size":
        exponents = Counter(self.dimensions)
        exponents.update({name: power * own for name, own in other.dimensions.items()})
        return Size(self.factor * other.factor**power, {d: n for d, n in exponents.items() if n})


def sizes_of(definitions: str) -> dict[str, Size]:
    """A line is ``name = product``, and may go on with ``; offset: product`` and ``= alias``."""
    sizes = {"dimensionless": Size()}
    for line in definitions.strip().splitlines():
        name, definition, *_ = line.split(" = ")
        size, _, offset = definition.partition("; offset: ")
        sizes[name] = _product(size, sizes)
        if offset:
            sizes[name] = replace(sizes[name], zero=_product(offset, sizes).factor)
    return sizes


def _product(text: str, sizes: Mapping[str, Size]) -> Size:
    """Numbers, earlier units and ``[dimensions]``. A slash divides by the next one alone."""
    product, power = Size(), 1
    for word in text.split():
        if word == "/":
            power = -1
        elif word.startswith("["):
            product, power = product.times(Size(dimensions={word: 1}), power), 1
        else:
            product, power = product.times(sizes.get(word) or Size(Fraction(word)), power), 1
    return product
