"""A project folder: ``project.toml`` and the data files that it names."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path, PureWindowsPath
from typing import Any, BinaryIO

from pydantic import Field

from methodologies import catalogue
from methodologies.core.errors import Refusal
from methodologies.core.fields import Model
from methodologies.core.methodology import Methodology
from methodologies.core.result import Result
from methodologies.core.settings import Settings
from methodologies.core.validation import suggestion, validate
from readers import limits
from readers.context import Progress
from readers.errors import quoted
from readers.load import load, referenced_files
from readers.options import FileOptions
from readers.settings_text import parse_settings
from readers.source import Source

SETTINGS_FILE = "project.toml"


class _Files(Model):
    files: list[FileOptions] = Field(default=[])


@dataclass(frozen=True)
class Folder:
    """``document`` is the TOML without its files. ``sources`` includes those that settings name."""

    methodology: Methodology
    settings: Settings
    document: dict[str, Any]
    sources: tuple[Source, ...]

    def calculate(self, progress: Progress | None = None) -> Result:
        data = load(self.methodology, self.settings, self.sources, progress=progress)
        return self.methodology.calculate(self.settings, data)


def open_folder(path: Path) -> Folder:
    document = _parse(_inside(path, SETTINGS_FILE))
    _as_meant(document)
    entries = {"files": document.pop("files", [])}
    methodology = _methodology(document)
    if near := next((key for key in document if _is_near(key, "files")), None):
        raise Refusal(f'{SETTINGS_FILE}, {near}: This key is unknown. Did you mean "files"?')
    settings = validate(methodology.settings, document)
    files = validate(_Files, entries).files
    names = [options.path for options in files]
    _check_names(files, names)
    named = referenced_files(methodology.settings, document)
    if all(name in named for name in names):
        raise Refusal(
            f"{SETTINGS_FILE} lists no monitoring data. Add a [[files]] entry with a path."
        )
    files = [*files, *(FileOptions(path=name[:500]) for name in named if name not in names)]
    return Folder(methodology, settings, document, tuple(_source(path, entry) for entry in files))


def _as_meant(document: dict[str, Any]) -> None:
    """Without quotation marks, ``ncv.coal`` is a table. A range may be given by its top alone."""
    derived, instruments = document.get("derived"), document.get("instruments")
    derived = derived if isinstance(derived, dict) else {}
    for name, entry in list(derived.items()):
        if isinstance(entry, dict) and not any(f"{name}.{item}" in derived for item in entry):
            derived |= {f"{name}.{item}": text for item, text in entry.items()}
            del derived[name]
    for instrument in instruments if isinstance(instruments, list) else ():
        if isinstance(instrument, dict) and isinstance(instrument.get("range"), str | int | float):
            instrument["range"] = [0, instrument["range"]]


def _methodology(document: Mapping[str, Any]) -> Methodology:
    for key in ("methodology", "version"):
        if key not in document:
            raise Refusal(f"{SETTINGS_FILE}, {key}: This is required.{_misspelt(key, document)}")
    try:
        return catalogue.find(document["methodology"], document["version"])
    except Refusal as refusal:
        raise Refusal(f"{SETTINGS_FILE}: {refusal}") from None


def _is_near(given: str, key: str) -> bool:
    """Close enough for a slip, but not as close as "fuels" is to "files"."""
    return sorted(given.lower()) == sorted(key) or SequenceMatcher(None, given, key).ratio() > 0.85


def _misspelt(key: str, document: Mapping[str, Any]) -> str:
    near = (given for given in document if _is_near(given, key))
    return next((f" Is {quoted(given)} meant to be this key?" for given in near), "")


def _check_names(files: list[FileOptions], names: list[str]) -> None:
    for options in files:
        if names.count(options.path) > 1:
            first = files[names.index(options.path)]
            raise Refusal(
                f"{SETTINGS_FILE} lists {quoted(first.path)} twice. To read two sheets of one "
                f'workbook, spell the second path differently: "./{first.path}".'
            )
        for name in options.replaces:
            if name not in names or name == options.path:
                others = [other for other in names if other != options.path]
                raise Refusal(
                    f"{SETTINGS_FILE}: {options.path} replaces {quoted(name)}, which is not "
                    f"another of the [[files]].{suggestion(name, others)}"
                )


def _inside(folder: Path, name: str) -> Path:
    """The file of that name, which must be in the folder even after links are followed."""
    try:
        root = folder.resolve()
        if not root.is_dir():
            raise Refusal(f"{folder} is not a folder. Name the one that holds {SETTINGS_FILE}.")
        file = (root / name.replace("\\", "/")).resolve()
        if PureWindowsPath(name).anchor or not file.is_relative_to(root):
            raise Refusal(f"{quoted(name)} is outside the project folder. Copy the file into it.")
        if not file.is_file():
            present = [entry.name for entry in root.iterdir() if entry.is_file()]
            raise Refusal(f"The folder has no file {quoted(name)}.{suggestion(name, present)}")
    except (OSError, ValueError, RuntimeError):
        raise Refusal(f"{quoted(name)} is not a path that can be opened.") from None
    return file


def _open(file: Path, name: str) -> BinaryIO:
    try:
        return file.open("rb")
    except OSError as error:
        raise Refusal(f"{name} cannot be opened: {error.strerror}.") from None


def _source(folder: Path, options: FileOptions) -> Source:
    file = _inside(folder, options.path)
    return Source(options, lambda: _open(file, options.path))


def _parse(file: Path) -> dict[str, Any]:
    with _open(file, SETTINGS_FILE) as stream:
        data = stream.read(limits.MAX_SETTINGS_BYTES + 1)
    if len(data) > limits.MAX_SETTINGS_BYTES:
        raise Refusal(f"{SETTINGS_FILE} is larger than {limits.MAX_SETTINGS_BYTES:,} bytes.")
    return parse_settings(data, SETTINGS_FILE)
