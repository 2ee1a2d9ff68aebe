from jobs.kinds import register
from jobs.queues import Queue
from jobs.sight import members_except_does
from registry import documents

register(
    "registry.documents.publish",
    documents.publish,
    queue=Queue.REPORTS,
    seen_by=members_except_does,
)
register(
    "registry.documents.certify",
    documents.certify,
    queue=Queue.REPORTS,
    seen_by=members_except_does,
)
