"""Who may open a project's evidence."""

from django.db.models import QuerySet

from accounts.models import User
from calculations.models import Run
from methodologies.core import fields
from methodologies.core.schema import describe, leaves
from projects.models import Evidence, Project


def visible_evidence(user: User, project: Project) -> QuerySet[Evidence]:
    """Of a project in sight. Outside the proponent, only what a submitted design or run names."""
    if project.is_owned_by(user):
        return project.evidence.all()
    names = {name for v in project.versions.defer("contents") for name in v.snapshot["evidence"]}
    runs = Run.objects.visible_to(user).filter(period__project=project).exclude(trace="")
    for document in runs.values_list("document", flat=True):
        found = leaves(describe(project.methodology.settings), document)
        names.update(name for _, node, name in found if node.mark(fields.EvidenceName))
    return project.evidence.filter(name__in=names)
