"""A DOE sees its jobs for a project only while it is appointed.

``project`` is the lookup that leads from a job to its project.
"""

from django.db.models import Q

from jobs.sight import Sight, members_and_does_while
from projects.models import Project


def members_and_appointed_does(project: str) -> Sight:
    return members_and_does_while(
        lambda user: Q((f"{project}__in", Project.objects.visible_to(user)))
    )


def members_and_verifying_does(project: str) -> Sight:
    return members_and_does_while(
        lambda user: Q((f"{project}__in", Project.objects.monitoring_visible_to(user)))
    )
