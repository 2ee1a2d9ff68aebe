"""The working copy of a design, as one document."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from design.models import Snapshot, Stage
from methodologies.core.fields import EvidenceName
from methodologies.core.readings import Data, Readings
from methodologies.core.schema import describe, leaves
from methodologies.core.vintages import Span
from methodologies.design.dossier import Dossier
from methodologies.design.steps import Step, steps
from monitoring.models import Upload, stored_source
from monitoring.reading import still_reads
from monitoring.selectors import declared_in
from monitoring.short_years import read_by_days
from projects.crediting import proposed_span
from projects.models import Project
from projects.parameters import design_of, fixed_settings
from readers.context import Context
from readers.load import referenced_files


def take(project: Project) -> Snapshot:
    """Fixed parameters with the files that they name, the crediting period, and the answers."""
    document, (start, end) = design_of(project), proposed_span(project)
    named = referenced_files(project.methodology.settings, document)
    ready = project.uploads.filter(name__in=named, state=Upload.State.READY)
    uploads = [u for u in ready if not u.is_from_before or still_reads(u, by_days=True)]
    answers = {answer.step: answer.data for answer in project.answers.all()}
    evidence = project.evidence.filter(name__in=set(evidence_names(project, answers)))
    return {
        "document": document,
        "files": [upload.frozen([]) for upload in uploads],
        "crediting": {
            "start": start.isoformat(),
            "end": end.isoformat(),
            "renewable": project.renewable,
        },
        "answers": answers,
        "evidence": {item.name: item.sha256 for item in evidence.order_by("name")},
    }


def evidence_names(project: Project, answers: dict[str, Any]) -> Iterator[str]:
    for step in steps(project.methodology):
        if step.model:
            found = leaves(describe(step.model), answers.get(step.key))
            yield from (name for _, node, name in found if node.mark(EvidenceName))


def dossier_of(project: Project, snapshot: Snapshot) -> Dossier:
    """For the working copy's snapshot."""
    wanted = referenced_files(project.methodology.settings, snapshot["document"])
    referenced, metering = {}, declared_in(project)
    for file in snapshot["files"]:
        source = stored_source(file["entry"], file["sha256"])
        context = Context(wanted[source.name].parameters, project.timezone, None)
        reading, _ = read_by_days(project, file["purpose"], source, context.with_meters(metering))
        referenced[source.name] = reading.readings
    start, end = (date.fromisoformat(snapshot["crediting"][edge]) for edge in ("start", "end"))
    return Dossier(
        methodology=project.methodology,
        settings=fixed_settings(project),
        crediting=Span(start, end, project.timezone),
        answers=snapshot["answers"],
        referenced=Data(Readings(), referenced).metered_by(metering).referenced,
        renewal=project.is_in_renewed_period,
        metering=metering,
    )


def starting_point(project: Project, step: Step) -> dict[str, Any]:
    """The saved answer; else the one in force, to reassess; else what the methodology suggests."""
    settings = fixed_settings(project)
    if answer := project.answers.filter(step=step.key).first():
        return step.brought_up_to_date(answer.data, settings)
    in_force = project.versions.filter(stage=Stage.APPROVED).last()
    earlier = dict(in_force.snapshot["answers"].get(step.key, {})) if in_force else {}
    earlier.pop("reassessment", None)  # each renewal needs its own
    return step.brought_up_to_date(earlier, settings) if earlier else step.initial(settings)
