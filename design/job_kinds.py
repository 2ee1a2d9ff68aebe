from design import documents
from jobs.kinds import register
from jobs.queues import Queue
from projects.job_sight import members_and_appointed_does

register(
    "design.documents.make",
    documents.make,
    queue=Queue.REPORTS,
    seen_by=members_and_appointed_does("design_document__project"),
)
