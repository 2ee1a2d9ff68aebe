"""``[meters]``, ``[constants]`` and ``[derived]``, as ``project.toml`` holds them."""

import re
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from methodologies.core.dimensions import is_summed
from methodologies.core.errors import Refusal
from methodologies.core.fields import Amount, AnyAmount, Keyed, Measure, Model, Name
from methodologies.core.units import standard
from methodologies.meters.formula import FUNCTIONS

MOST_NAMES = 100  # meters, constants and formulas, each


def _usable(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,59}", name):
        raise ValueError("Start with a letter, and use at most 60 letters, digits and _.")
    if name.lower() in FUNCTIONS:
        raise ValueError(f'"{name}" is a function in formulas. Choose another name.')
    if name.endswith("_read"):
        raise ValueError('The ending "_read" marks readings in the trace. Choose another name.')
    return name


def _known(unit: str) -> str:
    try:
        standard(unit)
    except Refusal as refusal:
        raise ValueError(str(refusal)) from None
    return unit


OwnName = Annotated[str, AfterValidator(_usable)]


class Meter(Model):
    title: Name | None = Field(
        default=None, title="Description", description="Such as “Ammonia to burner A”."
    )
    unit: Annotated[str, Field(max_length=40), AfterValidator(_known)] = Field(
        title="Unit",
        description="An amount, such as t or m3, is summed. Anything else is averaged. Write 1 "
        "for a plain number.",
    )
    holds_for: Annotated[Amount, Measure(("h",), offer=("d",), above=0, most=366 * 24)] | None = (
        Field(
            default=None,
            title="A value holds for",
            description="For a laboratory value: it stands until the next one, for at most this "
            "long.",
        )
    )

    @model_validator(mode="after")
    def _only_levels_hold(self) -> Self:
        if self.holds_for and is_summed(standard(self.unit)):
            raise ValueError(
                f"{self.unit} is an amount, which is summed, so it cannot hold until the next one."
            )
        return self


Meters = Annotated[dict[OwnName, Meter], Keyed("Meter"), Field(max_length=MOST_NAMES)]
Constants = Annotated[dict[OwnName, AnyAmount], Keyed("Constant"), Field(max_length=MOST_NAMES)]
Formulas = Annotated[dict[str, str], Keyed("Parameter"), Field(max_length=MOST_NAMES)]
