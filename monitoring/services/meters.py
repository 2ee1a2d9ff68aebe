"""Meters, constants and formulas are fixed parameters that instruments depend on."""

from collections.abc import Callable, Mapping
from typing import Any

from django.db import transaction

from accounts.models import User
from methodologies.core.errors import Refusal
from methodologies.core.validation import valid_parts
from methodologies.meters.editing import Declared
from methodologies.meters.planning import Unsound
from methodologies.meters.ranges import tops
from monitoring.selectors import entries_of
from projects.models import Project
from projects.parameters import METERS, design_of, sections
from projects.services import set_parameters


def declared_by(project: Project) -> Declared:
    """Those of its working copy."""
    return Declared.of(project.methodology, design_of(project))


@transaction.atomic
def change_meters(*, user: User, project: Project, change: Callable[[Declared], Declared]) -> None:
    """``change`` is given them as they stand once the project is locked."""
    project.require_editor(user)
    project.lock()
    project.require_open_design()
    changed = change(declared_by(project))
    sources = {"constants": "", **changed.sources}
    set_meters(user=user, project=project, values=changed.values, sources=sources)


@transaction.atomic
def set_meters(
    *, user: User, project: Project, values: Mapping[str, Any], sources: Mapping[str, str]
) -> None:
    """Replaces all three tables. The source of a constant goes with it."""
    project.require_editor(user)
    project.lock()
    before, section = declared_by(project), sections(project.methodology.settings)[METERS]
    gone = before.constants.keys() - values.get("constants", {}).keys()
    sources = {**sources, **{f"constants.{name}": "" for name in gone}}
    set_parameters(user=user, project=project, section=section, values=values, sources=sources)
    _check_instruments(project, before, declared_by(project))


def _check_instruments(project: Project, before: Declared, after: Declared) -> None:
    """A registered project keeps its retired instruments, for the periods that they served."""
    entries = {"instruments": entries_of(project).get("instruments", [])}
    for instrument in valid_parts(project.methodology.settings, entries).get("instruments", ()):
        name = instrument.parameter
        if name not in before.meters or before.meters[name] == after.meters.get(name):
            continue
        if name not in after.meters and not (project.number and instrument.end):
            cure = "give it a last day" if project.number else "remove it"
            raise Refusal(
                f"The instrument “{instrument.name}” measures {name}. Change that instrument or "
                f"{cure} first, under “Records and files”."
            )
        try:
            tops(after.metering(), [instrument])
        except Unsound as unsound:
            words = f"The range of the instrument “{instrument.name}” would no longer fit."
            raise Refusal(f"{words} {unsound.faults[0][1]}") from None
