"""The registry's decision on a validated design."""

from datetime import date

from django.db import transaction
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone

from accounts import audit
from accounts.models import Kind, Organisation, Role, User
from accounts.services import require_officer
from design.models import Document, Stage, Version
from design.services.drafting import restore
from findings.selectors import blocking
from inbox.services import hand_over
from methodologies.core.errors import Refusal
from monitoring.approved import in_force
from monitoring.services.uploads import follow_meters
from projects.models import Project

DECISIONS = (Stage.APPROVED, Stage.SENT_BACK, Stage.REJECTED)


@transaction.atomic
def decide(*, user: User, version: Version, decision: Stage, reasons: str = "") -> None:
    require_officer(user)
    project = version.project
    project.lock()
    version.refresh_from_db(fields=["stage"])
    report = version.document(Document.Kind.VALIDATION)
    if version.stage != Stage.VALIDATED or report is None or not report.sha256:
        raise Refusal(
            "Only a design with a signed positive opinion awaits the registry's decision."
        )
    if decision not in DECISIONS:
        raise Refusal("The registry approves, returns or rejects.")
    if decision != Stage.APPROVED and not reasons.strip():
        raise Refusal("Give the reasons.")
    if decision == Stage.APPROVED and blocking(project):
        raise Refusal("The DOE has a CAR or CL open on this design.")
    version.stage, version.reasons = decision, reasons
    version.decided_by, version.decided_at = user, timezone.now()
    version.save()

    if decision == Stage.APPROVED:
        _put_in_force(project, version)
    elif decision == Stage.SENT_BACK:
        project.design_state = Project.DesignState.OPEN
    elif project.number is None:
        project.design_state = Project.DesignState.REJECTED
    else:
        restore(project)
    project.save()
    summary = f"{version} ({version.purpose}): {decision.label.lower()}"
    hand_over(
        subject=project.pk,
        to=project.proponent if decision == Stage.SENT_BACK else None,
        roles=(Role.EDITOR,),
        title=f"The registry returned the design of {project}",
        url=reverse("design", args=[project.pk]),
    )
    audit.record(user, f"design.{decision}", summary, project_id=project.pk, shared=True)


def _put_in_force(project: Project, version: Version) -> None:
    snapshot, before = version.snapshot, in_force(project).parameters
    start, end = (date.fromisoformat(snapshot["crediting"][edge]) for edge in ("start", "end"))
    project.crediting_periods.update_or_create(
        start=start,
        end=end,
        defaults={
            "design_number": version.number,
            "design": {"document": snapshot["document"], "files": snapshot["files"]},
        },
    )
    description = snapshot["answers"]["description"]
    project.host_country, project.scale = description["host_country"], description["scale"]
    project.description = description["summary"]
    if version.purpose != Project.Proposal.CHANGE:
        project.validator = version.doe
    if project.number is None:
        project.number = _next_number()
    project.design_state, project.proposal = Project.DesignState.LOCKED, Project.Proposal.CHANGE
    follow_meters(project, before)


def _next_number() -> int:
    # Two officers who register at the same moment queue on the registry's own row.
    list(
        Organisation.objects.filter(kind=Kind.REGISTRY)
        .order_by("pk")
        .select_for_update(no_key=True)
    )
    return (Project.objects.aggregate(last=Max("number"))["last"] or 0) + 1
