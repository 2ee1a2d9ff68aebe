"""A run's own meters, constants and formulas, as its pages and reports list them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.core.glossary import Glossary
from methodologies.core.result import Result
from methodologies.core.schema import Node
from methodologies.core.settings import METERING_KEYS
from methodologies.meters.metering import Metering
from pages.schema_form.display import in_words


@dataclass(frozen=True)
class MeterRow:
    name: str
    title: str
    unit: str
    recorded: str
    instruments: list[tuple[str, str]]  # each one's name, and its range and error in words


def _unbroken(words: str) -> str:
    """A line does not end between a number and its unit."""
    return re.sub(r"(?<=\d) ", "\xa0", words)


class Metered:
    """``settings`` describes ``document``."""

    def __init__(
        self, metering: Metering, settings: Node, document: Mapping[str, Any], result: Result
    ) -> None:
        self._metering, self._document, self._result = metering, document, result
        self._nodes = {node.key: node for node in settings.children}

    @property
    def exists(self) -> bool:
        return any(self._document.get(key) for key in METERING_KEYS)

    @property
    def meters(self) -> list[MeterRow]:
        return [
            MeterRow(
                name,
                meter.title,
                self._document["meters"][name]["unit"],
                self._recorded(name),
                self._instruments(name),
            )
            for name, meter in self._metering.meters.items()
        ]

    @property
    def constants(self) -> list[tuple[str, str]]:
        node, given = self._nodes["constants"].children[0], self._document.get("constants", {})
        return [(name, in_words(node, value)) for name, value in given.items()]

    @property
    def formulas(self) -> list[tuple[str, str, str]]:
        """Each parameter's title and name, and its formula as it was written."""
        title = Glossary(self._metering.parameter, {}).column_title
        return [(title(n), n, text) for n, text in self._document.get("derived", {}).items()]

    @property
    def sources(self) -> list[tuple[str, str]]:
        cited = ((*key.partition(".")[::2], text) for key, text in self._result.sources.items())
        return [
            (name or self._nodes[table].title, text)
            for table, name, text in cited
            if table in METERING_KEYS
        ]

    def _recorded(self, name: str) -> str:
        if holds_for := self._document["meters"][name].get("holds_for"):
            return f"Each value holds until the next, for at most {_unbroken(holds_for)}"
        origins = [o for q in self._result.readings if q.source == name for o in q.origins]
        if any(origin.counter for origin in origins):
            return "From a counter, and summed"
        return "Summed" if self._metering.meters[name].scales[0].additive else "Averaged"

    def _instruments(self, name: str) -> list[tuple[str, str]]:
        fields = {node.key: node for node in self._nodes["instruments"].children[0].children}
        labels = {"range": "range", "accuracy": "permissible error"}
        return [
            (
                entry["name"],
                ", ".join(
                    f"{label} {_unbroken(in_words(fields[key], entry[key]))}"
                    for key, label in labels.items()
                    if entry.get(key)
                ),
            )
            for entry in self._document.get("instruments", [])
            if entry["parameter"] == name
        ]
