"""Everything that a design is judged on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from methodologies.core.errors import Refusal
from methodologies.core.estimate import TITLE, Estimate
from methodologies.core.methodology import Methodology
from methodologies.core.phrases import say
from methodologies.core.readings import Readings
from methodologies.core.settings import Settings
from methodologies.core.vintages import Span
from methodologies.meters.metering import Metering

NO_SETTINGS = "Complete the fixed parameters first."


@dataclass(frozen=True)
class Dossier:
    """``settings`` are the fixed parameters, None while incomplete; their period is ignored.

    ``answers`` has a JSON document for each step that was started, and ``referenced`` those files
    named by fixed parameters that have been read.
    """

    methodology: Methodology
    settings: Settings | None
    crediting: Span
    answers: Mapping[str, Mapping[str, Any]]
    referenced: Mapping[str, Readings]
    renewal: bool = False
    metering: Metering = field(default_factory=Metering)  # known before the settings are complete

    @property
    def estimate(self) -> Estimate | None:
        return self._estimated[0]

    @property
    def estimate_problems(self) -> tuple[str, ...]:
        """Why there is no estimate."""
        return self._estimated[1]

    @cached_property
    def _estimated(self) -> tuple[Estimate | None, tuple[str, ...]]:
        if self.settings is None:
            return None, (f'Complete the fixed parameters, "{TITLE}" among them.',)
        try:
            found = self.methodology.estimate(self.settings, self.crediting, self.referenced)
        except Refusal as refusal:
            return None, tuple(say("{}: {}", TITLE, notice.both) for notice in refusal.notices)
        return found, () if found else (f'Fill in the fixed parameters "{TITLE}".',)
