"""Reading a project's monitoring state."""

import json
import uuid
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from functools import lru_cache
from typing import Any

from django.shortcuts import get_object_or_404

from accounts.models import User
from methodologies import catalogue
from methodologies.core.errors import Refusal
from methodologies.core.fields import DataFile
from methodologies.core.methodology import Methodology
from methodologies.core.readings import Parameter, titled
from methodologies.core.schema import Node, describe
from methodologies.core.settings import METERING_KEYS
from methodologies.meters.metering import Metering
from monitoring.approved import designs_of, in_force
from monitoring.models import MonitoringPeriod, Record, Upload
from projects.models import Project
from projects.parameters import fixed_settings
from readers.context import Context
from readers.load import monitoring_context


def own_period(user: User, pk: uuid.UUID) -> MonitoringPeriod:
    return get_object_or_404(
        MonitoringPeriod.objects.owned_by(user).select_related("project"), pk=pk
    )


def editable_period(user: User, pk: uuid.UUID) -> MonitoringPeriod:
    period = own_period(user, pk)
    period.project.require_editor(user)
    return period


def own_upload(user: User, pk: uuid.UUID) -> Upload:
    return get_object_or_404(Upload, project__in=Project.objects.owned_by(user), pk=pk)


def require_stored(project: Project, name: str) -> None:
    """A setting can name only a file that was uploaded for a setting."""
    held = project.uploads.exclude(purpose="").exclude(state=Upload.State.WITHDRAWN)
    if not held.filter(name=name).exists():
        raise Refusal(f"{name} is not stored. Choose the file again.")


def records_of(project: Project) -> dict[str, list[Record]]:
    """By key, in order of their start."""
    found: dict[str, list[Record]] = {}
    for record in sorted(
        project.records.filter(removed_at=None), key=lambda record: record.data["start"]
    ):
        found.setdefault(record.key, []).append(record)
    return found


def entries_of(project: Project) -> dict[str, list[dict[str, Any]]]:
    return {key: [record.data for record in rows] for key, rows in records_of(project).items()}


def _file_nodes(node: Node, keys: tuple[str, ...] = ()) -> Iterator[tuple[str, Node]]:
    keys = (*keys, node.key) if node.key else keys
    if node.mark(DataFile):
        yield ".".join(keys), node
    for child in node.children:
        yield from _file_nodes(child, keys)


def purposes_in(methodology: Methodology) -> dict[str, Node]:
    """The settings that name a file, by their dotted key without row numbers."""
    return dict(_file_nodes(describe(methodology.settings)))


def file_purposes(project: Project) -> dict[str, Node]:
    return purposes_in(project.methodology)


def purpose_of(project: Project, node: Node) -> str:
    return next(purpose for purpose, known in file_purposes(project).items() if known == node)


@lru_cache(maxsize=64)
def _planned(code: str, version: str, parts: str) -> Metering:
    return catalogue.find(code, version).metering_so_far(json.loads(parts))


def declared_in(project: Project, **more: Any) -> Metering:
    """Its meters and formulas. It asks the database nothing, and checks them only once."""
    parts = {key: project.parameters[key] for key in METERING_KEYS if key in project.parameters}
    return _planned(project.methodology_code, project.methodology_version, json.dumps(parts | more))


def metering_of(project: Project) -> Metering:
    """With the instruments' ranges. The fixed parameters need not be complete."""
    instruments = entries_of(project).get("instruments", [])
    return declared_in(project, instruments=[entry for entry in instruments if "range" in entry])


def _own_parameters(project: Project, purpose: str) -> tuple[Parameter, ...]:
    wanted = file_purposes(project)[purpose].mark(DataFile) if purpose else None
    return wanted.parameters if wanted else project.methodology.parameters


def readable_under(design: Project, purpose: str) -> tuple[Parameter, ...]:
    """The parameters and meters that one design reads from a file."""
    own, metering = _own_parameters(design, purpose), declared_in(design)
    return metering.readable(own) if purpose else (*own, *metering.meters.values())


def parameters_for(project: Project, purpose: str) -> tuple[Parameter, ...]:
    """All that a file may hold. Where designs differ on a meter, the one in force decides."""
    found: dict[str, Parameter] = {}
    for design in designs_of(project):
        for parameter in readable_under(design, purpose):
            found.setdefault(parameter.name, parameter)
    return tuple(found.values())


def bucket_of(project: Project) -> timedelta:
    """An hour will do until the fixed parameters are complete: a run reads by its own settings."""
    settings = fixed_settings(project)
    return project.methodology.bucket(settings) if settings else timedelta(hours=1)


def context_for(project: Project, purpose: str) -> Context:
    """As a run will read the file, so that the run finds it in the cache."""
    design, parameters = in_force(project), parameters_for(project, purpose)
    metering = metering_of(design)
    if not purpose and (settings := fixed_settings(design)):
        context = monitoring_context(project.methodology, settings)
        return replace(context, parameters=parameters, metering=metering)
    bucket = None if purpose else bucket_of(design)
    return Context(parameters, project.timezone, bucket, metering=metering)


def wanted_columns(project: Project, purpose: str = "") -> dict[str, str]:
    """The parameters that the methodology needs, whether they are read or worked out."""
    settings = fixed_settings(project)
    usual = dict(project.methodology.columns(settings)) if settings else {}
    parameters = _own_parameters(project, purpose)
    names = {parameter.name for parameter in parameters}
    derived = [name for name in declared_in(project).formulas if name.partition(".")[0] in names]
    if purpose or not usual:
        plain = {p.name: p.units[0] for p in parameters if not p.item}
        usual = plain | {n: unit for n, unit in usual.items() if n.partition(".")[0] in names}
    return usual | {name: usual.get(name, "") for name in derived}


def expected_columns(project: Project, purpose: str = "") -> dict[str, str]:
    """The columns that a file should supply, each with its usual unit."""
    return declared_in(project).recorded(wanted_columns(project, purpose))


def measured_columns(project: Project) -> list[str]:
    """All that an instrument or a monitoring plan can name."""
    settings = fixed_settings(project)
    return list(project.methodology.measured(settings) if settings else expected_columns(project))


def column_title(project: Project, name: str) -> str:
    return titled(name, declared_in(project).parameter(name))
