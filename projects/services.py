from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts import audit
from accounts.models import Kind, Organisation, Role, User
from methodologies.core.errors import Refusal
from methodologies.core.methodology import Methodology
from pages.schema_form.form import Invalid
from projects.appointments import appoint as appoint
from projects.crediting import lengths_under, span_from
from projects.lengths import lengths_for
from projects.models import CreditingPeriod, Project
from projects.parameters import Section, design_of, faults
from projects.signals import details_changed, parameters_changed
from projects.signals import doe_changing as doe_changing


@transaction.atomic
def create_project(
    *,
    user: User,
    proponent: Organisation,
    name: str,
    methodology: Methodology,
    programme: str,
    timezone: str,
    crediting_start: date,
    renewable: bool,
    doe: Organisation | None = None,
) -> Project:
    if proponent not in user.organisations(Kind.PROPONENT, Role.EDITOR):
        raise PermissionDenied
    lengths = lengths_for(programme)
    crediting_start, crediting_end = span_from(
        crediting_start, renewable=renewable, lengths=lengths
    )
    project = Project.objects.create(
        proponent=proponent,
        name=name,
        methodology_code=methodology.code,
        methodology_version=methodology.version,
        programme=programme,
        timezone=timezone,
        renewable=renewable,
        **asdict(lengths),
    )
    CreditingPeriod.objects.create(project=project, start=crediting_start, end=crediting_end)
    audit.record(
        user,
        "project.created",
        f"Created the project, crediting {crediting_start} to {crediting_end}",
        project_id=project.pk,
        after=design_of(project),
    )
    if doe:
        appoint(user=user, project=project, doe=doe)
    return project


def details_of(project: Project) -> dict[str, Any]:
    crediting = project.crediting_periods.earliest("start")
    return {
        "name": project.name,
        "programme": project.programme,
        "timezone": project.timezone,
        "crediting_start": crediting.start,
        "renewable": project.renewable,
    }


def _audited(project: Project) -> dict[str, Any]:
    return details_of(project) | {"crediting_years": project.crediting_years}


@transaction.atomic
def update_project(
    *,
    user: User,
    project: Project,
    name: str,
    programme: str,
    timezone: str,
    crediting_start: date,
    renewable: bool,
) -> None:
    project.require_editor(user)
    project.lock()
    project.require_open_design()
    old = _audited(project)
    lengths = project.lengths = lengths_under(project, programme)
    crediting_start, crediting_end = span_from(
        crediting_start, renewable=renewable, lengths=lengths
    )
    project.name, project.programme, project.timezone = name, programme, timezone
    project.renewable = renewable
    project.save()
    first = project.crediting_periods.filter(start=old["crediting_start"])
    first.update(start=crediting_start, end=crediting_end)
    new = _audited(project)
    before = {key: str(value) for key, value in old.items() if value != new[key]}
    if not before:
        return
    if project.number and before.keys() - {"name"}:
        raise Refusal("Only the name can change once a project is registered.")
    details_changed.send(Project, project=project, before=before)
    audit.record(
        user,
        "project.changed",
        "Changed the project's details",
        project_id=project.pk,
        before=before,
        after={key: str(new[key]) for key in before},
    )


@transaction.atomic
def set_parameters(
    *,
    user: User,
    project: Project,
    section: Section,
    values: Mapping[str, Any],
    sources: Mapping[str, str],
) -> None:
    """Replaces one section's keys. Other sections may still be incomplete."""
    project.require_editor(user)
    project.lock()
    project.require_open_design()
    old, keys = design_of(project), section.keys
    project.parameters = {k: v for k, v in project.parameters.items() if k not in keys}
    project.parameters |= {key: values[key] for key in keys if key in values}
    cited = project.sources | {
        key: text for key, text in sources.items() if key.partition(".")[0] in keys
    }
    project.sources = {key: text for key, text in cited.items() if text}
    new = design_of(project)
    found = faults(project.methodology.settings, new)
    if ours := [(path, message) for path, message in found if path and path[0] in keys]:
        project.refresh_from_db()
        raise Invalid(ours)
    changed = [key for key in (*keys, "sources") if old.get(key) != new.get(key)]
    if changed:
        project.save()
        parameters_changed.send(Project, project=project, before=old)
        audit.record(
            user,
            "parameters.set",
            f"Set the fixed parameters: {section.title}",
            project_id=project.pk,
            before={key: old.get(key) for key in changed},
            after={key: new.get(key) for key in changed},
        )
