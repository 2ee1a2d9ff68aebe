"""A methodology's settings, divided into pages of fixed parameters and lists of records."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.urls import reverse
from pydantic import ValidationError, create_model

from methodologies import catalogue
from methodologies.core.fields import Record
from methodologies.core.schema import Node, Path, describe
from methodologies.core.settings import METERING_KEYS, Identity, Settings
from methodologies.core.validation import problems
from methodologies.core.words import listing
from methodologies.meters.editing import Declared
from pages.schema_form.display import lines
from pages.templatetags.formats import unit
from projects.models import Project

GENERAL, METERS = "general", "meters"
_METERS_HELP = "For parameters that the plant works out from its own meters."
# Stands in where settings are checked without a monitoring period in mind.
_ANY_PERIOD = {"start": "2100-01-01", "end": "2100-12-31"}


@dataclass(frozen=True)
class Section:
    """One page of fixed parameters: a table of ``project.toml``, all plain keys, or the meters."""

    key: str
    title: str
    help: str
    node: Node  # a group of the top-level fields on this page

    @property
    def keys(self) -> list[str]:
        return [child.key for child in self.node.children]

    @property
    def required(self) -> bool:
        return any(child.required for child in self.node.children)

    def lines(self, document: Mapping[str, Any]) -> list[tuple[str, str]]:
        if self.key == METERS:
            return list(_metering_lines(document))
        only = self.node.children[0]
        if self.key != GENERAL and only.kind == "group":
            return list(lines(only, document.get(self.key, {})))
        return list(lines(self.node, dict(document)))


def _metering_lines(document: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if not any(map(document.get, METERING_KEYS)):
        return
    declared = Declared.of(catalogue.find(document["methodology"], document["version"]), document)
    for column, text in declared.derived.items():
        yield declared.title(column), f"= {text}"
    for name, table in declared.meters.items():
        holds = table.get("holds_for") and f"a value holds for {table['holds_for']}"
        yield (
            f"Meter {name}",
            "; ".join(filter(None, (table.get("title"), unit(table["unit"]), holds))),
        )
    for name, constant in declared.constants.items():
        yield f"Constant {name}", unit(constant.value)


def _own_fields(model: type[Settings]) -> list[Node]:
    return [node for node in describe(model).children if node.key not in Identity.model_fields]


def record_lists(model: type[Settings]) -> dict[str, Node]:
    return {node.key: node for node in _own_fields(model) if node.mark(Record)}


def sections(model: type[Settings]) -> dict[str, Section]:
    fixed = [node for node in _own_fields(model) if not node.mark(Record)]
    tables = [node for node in fixed if node.children and node.key not in METERING_KEYS]
    found = [Section(n.key, n.title, n.help, Node("group", children=(n,))) for n in tables]
    metering = Node("group", children=tuple(node for node in fixed if node.key in METERING_KEYS))
    found.append(Section(METERS, "Meters and formulas", _METERS_HELP, metering))
    if plain := tuple(node for node in fixed if not node.children):
        found.insert(0, Section(GENERAL, "Plant", "", Node("group", children=plain)))
    return {section.key: section for section in sorted(found, key=lambda s: not s.required)}


def design_of(project: Project) -> dict[str, Any]:
    """The keys of ``project.toml`` that do not depend on monitoring."""
    return {
        "name": project.name,
        "methodology": project.methodology_code,
        "version": project.methodology_version,
        "timezone": project.timezone,
        "programme": project.programme,
        **project.parameters,
        "sources": project.sources,
    }


def faults(model: type[Settings], document: Mapping[str, Any]) -> list[tuple[Path, str]]:
    try:
        model.model_validate({"period": _ANY_PERIOD, **document})
    except ValidationError as error:
        return problems(error, describe(model))
    return []


def fixed_part(model: type[Settings], document: Mapping[str, Any]) -> dict[str, Any]:
    keys = (key for section in sections(model).values() for key in section.keys)
    return {key: document[key] for key in keys if key in document}


def _uncited(project: Project, section: Section) -> list[str]:
    """A meter or a formula is its own statement. Each constant needs a source."""
    given, sources = project.parameters, project.sources
    if section.key == METERS:
        names = given.get("constants", ())
        return [name for name in names if not {"constants", f"constants.{name}"} & sources.keys()]
    cited = {key.partition(".")[0] for key in sources}
    return [n.title for n in section.node.children if n.key in given and n.key not in cited]


def missing_parameters(project: Project) -> list[tuple[str, str]]:
    """What keeps the fixed parameters from being complete, and the page that mends it."""
    model = project.methodology.settings
    found = faults(_without_records(model), design_of(project))
    faulty = {path[0] for path, _ in found if path}
    missing = []
    for section in sections(model).values():
        url = reverse("parameters", args=[project.pk, section.key])
        if faulty.intersection(section.keys):
            missing.append((f"Enter the fixed parameters: {section.title}", url))
        elif uncited := _uncited(project, section):
            missing.append((f"Give the source of: {listing(uncited)}", url))
    across = f"{project.get_absolute_url()}#parameters"
    return missing + [(message, across) for path, message in found if not path]


@cache
def _without_records(model: type[Settings]) -> type[Settings]:
    optional: dict[str, Any] = {
        key: (model.model_fields[key].annotation, []) for key in record_lists(model)
    }
    return create_model(model.__name__, __base__=model, **optional)


def fixed_settings(project: Project) -> Settings | None:
    """Settings without records or a real period; None while fixed parameters are incomplete."""
    try:
        model = _without_records(project.methodology.settings)
        return model.model_validate({"period": _ANY_PERIOD, **design_of(project)})
    except ValidationError:
        return None


@dataclass(frozen=True)
class Shown:
    """A section as a page or report shows it."""

    section: Section
    lines: list[tuple[str, str]]
    sources: list[str]


def shown(model: type[Settings], document: Mapping[str, Any]) -> list[Shown]:
    sources = document.get("sources", {})

    def cited(section: Section) -> list[str]:
        titles = {node.key: node.title for node in section.node.children}
        return [
            text
            if key == section.key
            else f"{titles.get(key, key.removeprefix('constants.'))}: {text}"
            for key, text in sources.items()
            if key.partition(".")[0] in titles
        ]

    return [Shown(s, s.lines(document), cited(s)) for s in sections(model).values()]
