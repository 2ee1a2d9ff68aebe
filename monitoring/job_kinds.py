from jobs.kinds import register
from jobs.queues import Queue
from jobs.sight import members_except_does
from monitoring import reading

register(
    "monitoring.reading.read",
    reading.read,
    queue=Queue.READING,
    seen_by=members_except_does,
)
