"""A registered project has several designs: its working copy, and those that its runs keep to."""

from collections.abc import Mapping
from copy import copy
from datetime import date
from typing import Any

from projects.models import Project
from projects.parameters import fixed_part


def with_parameters(project: Project, document: Mapping[str, Any]) -> Project:
    """The project as it would be with these fixed parameters. It is for reading, never saved."""
    other = copy(project)
    other.parameters = fixed_part(project.methodology.settings, document)
    return other


def approved(project: Project, day: date | None = None) -> list[Project]:
    """As it was approved for each crediting period, the latest first. None begins after ``day``."""
    if project.number is None:
        return []
    periods = project.crediting_periods.filter(start__lte=day or date.max).order_by("-start")
    return [with_parameters(project, p.design["document"]) for p in periods if p.design]


def in_force(project: Project, day: date | None = None) -> Project:
    """As runs see it, on that day or in its latest crediting period."""
    return next(iter(approved(project, day)), project)


def designs_of(project: Project) -> list[Project]:
    """All that a file or a record may be meant for. The one in force comes first."""
    return [*approved(project), project]
