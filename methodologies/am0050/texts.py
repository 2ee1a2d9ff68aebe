"""The two texts of AM0050: which versions have each, and all that differs between them."""

from dataclasses import dataclass
from typing import Any

from methodologies.am0050 import parameters
from methodologies.am0050.equations import V01, V03
from methodologies.am0050.settings import FeedstockSettings, NaphthaSettings, UreaSettings
from methodologies.core.readings import Parameter
from methodologies.core.settings import Settings
from methodologies.core.versioned import Equation


@dataclass(frozen=True, kw_only=True)
class Text:
    key: str  # of its numbers in `equations`
    versions: tuple[str, ...]
    last_equation: int
    settings: type[UreaSettings]
    parameters: tuple[Parameter, ...]
    only_feedstock: str | None  # the one existing feedstock that it covers, if not any
    capacity_growth: float  # the share by which the project may raise the plant's capacity
    bars_programmes: bool  # of activities

    def has(self, equation: Equation[Any]) -> bool:
        """What a text does not print, it does not count, or leaves to a tool."""
        return self.key in equation.numbers


UP_TO_02_1 = Text(
    key=V01,
    versions=("01", "02", "02.1"),
    last_equation=23,
    settings=NaphthaSettings,
    parameters=parameters.UP_TO_02_1,
    only_feedstock="naphtha",
    capacity_growth=0,
    bars_programmes=False,
)
FROM_03 = Text(
    key=V03,
    versions=("03.0.0",),
    last_equation=25,
    settings=FeedstockSettings,
    parameters=parameters.FROM_03,
    only_feedstock=None,
    capacity_growth=0.10,
    bars_programmes=True,
)
TEXTS = (UP_TO_02_1, FROM_03)


def text_of(model: type[Settings]) -> Text:
    return next(text for text in TEXTS if issubclass(model, text.settings))
