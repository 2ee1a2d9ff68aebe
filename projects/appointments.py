"""A proponent's DOEs."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from accounts import audit
from accounts.models import Organisation, Role, User
from inbox.services import hand_over
from methodologies.core.errors import Refusal
from projects.models import Appointment, Project
from projects.sides import require_apart
from projects.signals import doe_changing, doe_left

Purpose = Appointment.Purpose


@transaction.atomic
def appoint(
    *, user: User, project: Project, doe: Organisation, purpose: Purpose = Purpose.VERIFICATION
) -> None:
    project.require_editor(user)
    project.lock()
    require_apart(project, doe)
    doe.require_accreditation(project.methodology.sectoral_scope)
    if (current := project.appointment(purpose)) and current.doe == doe:
        return
    _vacate(user, project, purpose)
    appointment = Appointment.objects.create(project=project, doe=doe, purpose=purpose)
    if purpose == Purpose.VALIDATION:
        hand_over(
            subject=appointment.pk,
            to=doe,
            roles=(Role.VERIFIER,),
            title=f"Accept or decline to validate {project}",
            url=reverse("appointment", args=[appointment.pk]),
        )
    summary = f"Appointed {doe} for {purpose}"
    audit.record(user, "doe.appointed", summary, project_id=project.pk, shared=True)


def may_end(user: User, appointment: Appointment) -> bool:
    resigning = user.acts_for(appointment.doe_id, Role.VERIFIER)
    return resigning or appointment.project.is_editable_by(user)


@transaction.atomic
def end_appointment(*, user: User, appointment: Appointment, reason: str) -> None:
    """The proponent's editor ends it, or the DOE's verifier resigns."""
    if not may_end(user, appointment):
        raise PermissionDenied
    project, doe, purpose = appointment.project, appointment.doe, appointment.purpose
    project.lock()
    if project.appointment(purpose) != appointment:
        raise Refusal("This appointment has ended already.")
    if not reason.strip():
        raise Refusal("Give the reason.")
    _vacate(user, project, purpose)
    appointment.refresh_from_db(fields=["ended_at"])
    action, summary = "doe.dismissed", f"Ended the appointment of {doe} for {purpose}"
    if not project.is_editable_by(user):
        action, summary = "doe.resigned", f"{doe} resigned from {purpose}"
        if purpose == Purpose.VERIFICATION or project.design_is_open:
            hand_over(
                subject=appointment.pk,
                to=project.proponent,
                roles=(Role.EDITOR,),
                title=f"{doe} resigned. Appoint another DOE for the {purpose} of {project}",
                url=reverse("project-appoint", args=[project.pk, purpose]),
            )
    audit.record(user, action, f"{summary}: {reason}", project_id=project.pk, shared=True)


def _vacate(user: User, project: Project, purpose: str) -> None:
    if purpose == Purpose.VERIFICATION:
        doe_changing.send(Project, project=project, user=user)
    elif project.design_state == Project.DesignState.REVIEW:
        raise Refusal("The validating DOE cannot change while the design is under review.")
    for earlier in project.appointments.filter(purpose=purpose):
        hand_over(subject=earlier.pk, to=None)
        if earlier.ended_at is None:
            earlier.ended_at = timezone.now()
            earlier.save(update_fields=["ended_at"])
            doe_left.send(Project, project=project, doe=earlier.doe)
