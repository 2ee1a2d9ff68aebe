"""The methodologies to try, each with its example folders."""

import importlib
import tomllib
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from cdmportal.data_folder import EXAMPLES
from methodologies import catalogue
from methodologies.core.methodology import Methodology
from methodologies.core.readings import Data
from methodologies.core.result import Result
from methodologies.core.settings import Settings
from methodologies.core.validation import validate
from readers.folder import SETTINGS_FILE, open_folder
from readers.load import load


class Example:
    """A project folder with a ``design.toml``, whose fixed parameters add the forecast."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._opened = folder, open_folder(folder)
        self.methodology = self._opened.methodology

    @cached_property
    def document(self) -> dict[str, Any]:
        return self._opened.document | _read(self.folder / "design.toml").get("parameters", {})

    @cached_property
    def data(self) -> Data:
        return load(self.methodology, self.settings(), self._opened.sources)

    @cached_property
    def result(self) -> Result:
        return self.calculate()

    def settings(self, **changes: Any) -> Settings:
        return validate(self.methodology.settings, self.document | changes)

    def calculate(self, data: Data | None = None, **changes: Any) -> Result:
        return self.methodology.calculate(self.settings(**changes), data or self.data)


@dataclass(frozen=True)
class Suite:
    """Versions that are declared alike share their examples."""

    versions: tuple[Methodology, ...]

    @property
    def name(self) -> str:
        return f"{self.versions[0].code} {' / '.join(m.version for m in self.versions)}"

    @cached_property
    def examples(self) -> list[Example]:
        package = importlib.import_module(catalogue.package_of(self.versions[0].code).name)
        ours = [(m.code, m.version) for m in self.versions]
        return [
            Example(file.parent)
            for home in (EXAMPLES, Path(package.__path__[0]) / "examples")
            for file in sorted(home.glob(f"*/{SETTINGS_FILE}"))
            if ((given := _read(file)).get("methodology"), given.get("version")) in ours
        ]


def _read(file: Path) -> dict[str, Any]:
    return tomllib.loads(file.read_text(encoding="utf-8-sig"))


def suites(code: str | None = None) -> list[Suite]:
    """Of one methodology, or of the whole catalogue."""
    alike: dict[Hashable, list[Methodology]] = defaultdict(list)
    for m in catalogue.package_of(code).versions if code else catalogue.everything():
        alike[m.code, m.settings, m.parameters, m.work_out, m.predict, m.last_equation].append(m)
    return [Suite(tuple(versions)) for versions in alike.values()]
