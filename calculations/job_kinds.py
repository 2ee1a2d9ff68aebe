from django.db.models import Q

from accounts.models import User
from calculations import exports, imports, services
from jobs.kinds import register
from jobs.queues import Queue
from jobs.sight import members_except_does
from projects.job_sight import members_and_verifying_does


def _its_uploader(user: User) -> Q:
    """A folder has no proponent until it is a project, so its job's organisation may be another."""
    return Q(folder_import__user=user)


register(
    "calculations.imports.examine",
    imports.examine,
    queue=Queue.READING,
    seen_by=_its_uploader,
)
register(
    "calculations.services.calculate",
    services.calculate,
    queue=Queue.CALCULATING,
    seen_by=members_except_does,
)
register(
    "calculations.exports.make",
    exports.make,
    queue=Queue.CALCULATING,
    seen_by=members_and_verifying_does("export__run__period__project"),
)
