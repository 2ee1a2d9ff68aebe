"""The proponent's side: answering, submitting, and reopening a registered design."""

from typing import Any

from django.db import transaction
from django.utils import timezone
from pydantic import ValidationError

from accounts import audit
from accounts.fields import plain
from accounts.models import Role, User
from design import documents
from design.chapters import chapters
from design.models import Answer, Document, Stage, Version
from design.snapshot import take
from inbox.services import hand_over
from methodologies.core.errors import Refusal
from methodologies.core.schema import describe
from methodologies.core.validation import problems
from methodologies.design.steps import Step
from monitoring.services.uploads import follow_meters
from pages.schema_form.form import Invalid
from projects.crediting import check_renewable
from projects.models import Appointment, Project
from projects.parameters import fixed_part

# On renewal the baseline is assessed afresh, so the old answer does not count.
REASSESSED = "baseline"


@transaction.atomic
def save_answer(*, user: User, project: Project, step: Step, data: dict[str, Any]) -> None:
    project.require_editor(user)
    project.lock()
    project.require_open_design()
    if step.model is None:
        raise Refusal(f"{step.title} has nothing to fill in.")
    try:
        step.model.model_validate(data)
    except ValidationError as error:
        raise Invalid(problems(error, describe(step.model))) from None
    old = project.answers.filter(step=step.key).first()
    if old is None or old.data != plain(data):
        Answer.objects.update_or_create(
            project=project, step=step.key, defaults={"data": plain(data)}
        )
        audit.record(
            user,
            "design.answered",
            f"Saved the design step: {step.title}",
            project_id=project.pk,
            before=old.data if old else None,
            after=plain(data),
        )


@transaction.atomic
def submit_design(*, user: User, project: Project, note: str = "") -> Version:
    project.require_editor(user)
    project.lock()
    project.require_open_design()
    appointment = project.appointment(Appointment.Purpose.VALIDATION)
    if appointment is None:
        raise Refusal("Appoint a DOE to validate the design first.")
    appointment.doe.require_accreditation(project.methodology.sectoral_scope)
    snapshot = take(project)
    contents = plain(chapters(project, snapshot, figures=True))
    if unmet := [f"{part['title']}: {text}" for part in contents for text in part["problems"]]:
        raise Refusal(*unmet)
    in_force = project.versions.filter(stage=Stage.APPROVED).last()
    if in_force and in_force.snapshot == snapshot:
        raise Refusal("Nothing differs from the design that is in force.")
    version = Version.objects.create(
        project=project,
        number=project.versions.count() + 1,
        purpose=project.proposal,
        snapshot=snapshot,
        contents=contents,
        submitted_by=user,
        note=note,
        doe=appointment.doe,
    )
    project.design_state = Project.DesignState.REVIEW
    project.first_submitted_at = project.first_submitted_at or timezone.now()
    project.save()
    documents.order(project, Document.Kind.DESIGN, version, project.proponent)
    hand_over(
        subject=project.pk,
        to=version.doe,
        roles=(Role.VERIFIER,),
        title=f"Validate the design of {project}",
        url=version.get_absolute_url(),
    )
    summary = f"Submitted design version {version.number} ({version.purpose}) to {version.doe}"
    audit.record(user, "design.submitted", summary, project_id=project.pk, shared=True)
    return version


@transaction.atomic
def recall(*, user: User, project: Project) -> None:
    """Takes a version back before the DOE has an opinion, such as when it never answers."""
    project.require_editor(user)
    project.lock()
    if not project.versions.filter(stage=Stage.SUBMITTED).update(stage=Stage.RECALLED):
        raise Refusal("Only a design that is with the DOE can be recalled.")
    project.design_state = Project.DesignState.OPEN
    project.save()
    hand_over(subject=project.pk, to=None)
    audit.record(user, "design.recalled", "Recalled the design", project_id=project.pk, shared=True)


@transaction.atomic
def propose(*, user: User, project: Project, proposal: Project.Proposal) -> None:
    """Reopens a registered design. Runs keep to the approved version meanwhile."""
    project.require_editor(user)
    project.lock()
    if (
        project.design_state != Project.DesignState.LOCKED
        or proposal == Project.Proposal.REGISTRATION
    ):
        raise Refusal("Only a registered design with nothing else under way can be reopened.")
    if proposal == Project.Proposal.RENEWAL:
        check_renewable(project)
        project.answers.filter(step=REASSESSED).delete()
    project.design_state, project.proposal = Project.DesignState.OPEN, proposal
    project.save()
    audit.record(user, "design.reopened", f"Began a {proposal}", project_id=project.pk)


@transaction.atomic
def drop_proposal(*, user: User, project: Project) -> None:
    project.require_editor(user)
    project.lock()
    project.require_open_design()
    if project.number is None:
        raise Refusal("There is no registered design to go back to.")
    audit.record(user, "design.restored", f"Dropped the {project.proposal}", project_id=project.pk)
    restore(project)
    hand_over(subject=project.pk, to=None)


def restore(project: Project) -> None:
    """Makes the working copy the design in force again, and locks it."""
    snapshot = project.versions.filter(stage=Stage.APPROVED).latest("number").snapshot
    document, proposed = snapshot["document"], project.parameters
    project.name, project.sources = document["name"], document["sources"]
    project.parameters = fixed_part(project.methodology.settings, document)
    project.design_state, project.proposal = Project.DesignState.LOCKED, Project.Proposal.CHANGE
    project.save()
    follow_meters(project, proposed)
    project.answers.all().delete()
    for step, data in snapshot["answers"].items():
        Answer.objects.create(project=project, step=step, data=data)
