from django.db.models import Q

from inbox import mail
from jobs.kinds import register
from jobs.queues import Queue
from jobs.sight import members_and_does_while

register(
    "inbox.mail.send",
    mail.send,
    queue=Queue.REPORTS,
    seen_by=members_and_does_while(lambda user: Q(todo__isnull=False, todo__closed_at=None)),
)
