from jobs.kinds import register
from jobs.queues import Queue
from jobs.sight import members_except_does
from projects.job_sight import members_and_verifying_does
from verification import sandbox
from verification.reports import certification, monitoring

register(
    "verification.reports.monitoring.make",
    monitoring.make,
    queue=Queue.REPORTS,
    seen_by=members_except_does,
)
register(
    "verification.sandbox.calculate",
    sandbox.calculate,
    queue=Queue.CALCULATING,
    seen_by=members_and_verifying_does("trial__submission__period__project"),
)
register(
    "verification.reports.certification.make",
    certification.make,
    queue=Queue.REPORTS,
    seen_by=members_and_verifying_does("report__submission__period__project"),
)
