"""Finds the methodologies: the packages beside this file, and those that an entry point names.

Each lists its ``VERSIONS``. One that cannot be used stops the catalogue, and is never passed over.
"""

import importlib
import importlib.util
import pkgutil
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from types import ModuleType

import methodologies
from methodologies.core.errors import BrokenContract, Refusal
from methodologies.core.methodology import Methodology

ENTRY_POINTS = "cdmportal.methodologies"
_SHARED = ("calibration", "core", "design", "meters", "tools", "years")
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,19}")  # it stands in addresses and in a column


@dataclass(frozen=True)
class Package:
    name: str
    versions: tuple[Methodology, ...]

    @property
    def code(self) -> str:
        return self.versions[0].code


@cache
def _load(name: str, revision: str = "") -> Package:
    module = importlib.import_module(name)
    versions = tuple(getattr(module, "VERSIONS", ()))
    if not versions or not all(isinstance(version, Methodology) for version in versions):
        raise BrokenContract(f"{name} must list one Methodology for each version in VERSIONS.")
    if len({m.code for m in versions}) > 1 or len({m.version for m in versions}) < len(versions):
        raise BrokenContract(f"The VERSIONS of {name} must share one code, and differ in version.")
    if not all(_NAME.fullmatch(part) for m in versions for part in (m.code, m.version)):
        raise BrokenContract(f"{name}: a code or version has up to 20 letters, digits or . _ -")
    if not hasattr(module, "__path__") or not importlib.util.find_spec(f"{name}.design"):
        raise BrokenContract(f"{name} must be a package with a module design.")
    if revision:
        versions = tuple(replace(version, revision=revision) for version in versions)
    return Package(name, versions)


@cache
def _own() -> tuple[str, ...]:
    modules = pkgutil.iter_modules(methodologies.__path__)
    names = (module.name for module in modules if module.name not in (*_SHARED, "catalogue"))
    return tuple(f"methodologies.{name}" for name in names)


def _installed() -> Iterator[Package]:
    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINTS):
        assert entry.dist is not None
        yield _load(entry.module, f"{entry.dist.name}-{entry.dist.version}")


@cache
def _packages() -> dict[str, Package]:
    found: dict[str, Package] = {}
    for package in (*map(_load, _own()), *_installed()):
        if (first := found.setdefault(package.code, package)) is not package:
            raise BrokenContract(f"{first.name} and {package.name} both declare {package.code}.")
    return dict(sorted(found.items()))


def package_of(code: object) -> Package:
    """One of our own that is named after its code is found without importing the others."""
    name = f"methodologies.{str(code).lower()}"
    if name in _own() and _load(name).code == code:
        return _load(name)
    if not isinstance(code, str) or code not in _packages():
        raise Refusal(f"methodology must be one of {', '.join(_packages())}.")
    return _packages()[code]


def module_of(code: str, part: str) -> ModuleType | None:
    """Its ``design`` or ``cross_checks``, which a calculation does not pay for importing."""
    name = f"{package_of(code).name}.{part}"
    return importlib.import_module(name) if importlib.util.find_spec(name) else None


def everything() -> list[Methodology]:
    return [methodology for package in _packages().values() for methodology in package.versions]


def find(code: object, version: object) -> Methodology:
    versions = package_of(code).versions
    for methodology in versions:
        if methodology.version == version:
            return methodology
    known = ", ".join(f'"{methodology.version}"' for methodology in versions)
    raise Refusal(f"version must be one of {known} for {code}, in quotation marks.")
