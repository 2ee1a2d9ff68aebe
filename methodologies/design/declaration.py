"""How a methodology declares what it asks of a design.

Its package has a module ``design`` with a function ``requirements(methodology)``. Only the design
steps import that, so a calculation does not pay for it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from methodologies.core.errors import Refusal
from methodologies.core.fields import Model
from methodologies.core.settings import Settings
from methodologies.core.validation import validate
from methodologies.design.answers import Declared
from methodologies.design.assessment import Assessment
from methodologies.design.dossier import Dossier

Scenario = Literal["baseline", "project"]


@dataclass(frozen=True)
class Step:
    """``model`` is None for a step that only shows results. ``judge`` takes its instance."""

    key: str
    title: str
    help: str
    model: type[Model] | None
    judge: Callable[[Dossier, Any], Assessment]
    prefill: Callable[[Settings | None], dict[str, Any]] | None = None
    # Adds to a saved answer what the fixed parameters have asked for since.
    extend: Callable[[dict[str, Any], Settings], dict[str, Any]] | None = None

    def initial(self, settings: Settings | None) -> dict[str, Any]:
        return self.prefill(settings) if self.prefill else {}

    def brought_up_to_date(
        self, answer: dict[str, Any], settings: Settings | None
    ) -> dict[str, Any]:
        return self.extend(answer, settings) if self.extend and settings else answer

    def assess(self, dossier: Dossier) -> Assessment:
        given: Mapping[str, Any] = dossier.answers.get(self.key) or {}
        try:
            answer = validate(self.model, given, place=self.title) if self.model else None
            return self.judge(dossier, answer)
        except Refusal as refusal:
            return Assessment(refusal.problems)


@dataclass(frozen=True)
class Verdict:
    """``met`` is None while something that decides it is missing."""

    met: bool | None
    why: str


@dataclass(frozen=True)
class Condition:
    """A `Declared` answer must be yes, and a ``test`` must pass; a condition may need both.

    ``test`` takes an instance of ``model``, once its fields named in ``facts`` are filled in.
    """

    key: str
    title: str
    wording: str
    model: type[Model] = Declared
    test: Callable[[Dossier, Any], Verdict] | None = None
    facts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Source:
    """A row of the boundary table. ``gases`` are the included ones: "co2", "ch4", "n2o".

    Designs store ``name`` as the row's key, so it cannot be reworded.
    """

    scenario: Scenario
    name: str
    gases: tuple[str, ...]
    why: str


@dataclass(frozen=True)
class Alternative:
    key: str
    title: str
    wording: str
    is_project: bool = False  # the project itself, without credits


@dataclass(frozen=True, kw_only=True)
class Requirements:
    boundary: tuple[Source, ...]
    conditions: tuple[Condition, ...]
    alternatives: tuple[Alternative, ...]
    baseline: str  # the key of the alternative that must remain
    lowest_emissions_win: bool = False  # where several remain
    needs_investment_analysis: bool = False  # barriers alone do not show additionality
    steps: tuple[Step, ...] = ()  # its own, shown before the estimate
