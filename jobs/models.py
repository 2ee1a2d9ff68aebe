from django.db import models
from django.utils import timezone

from accounts.fields import JSONField
from accounts.models import Entity, Organisation, User
from jobs import kinds
from jobs.queues import Queue
from jobs.signals import limiting_sight


class JobQuerySet(models.QuerySet["Job"]):
    def visible_to(self, user: User) -> "JobQuerySet":
        limits = [limit for _, limit in limiting_sight.send(Job, user=user)]
        own = self.filter(organisation__in=[seat.organisation for seat in user.seats])
        return own.filter(kinds.in_sight_of(user), *limits)

    def pending(self) -> "JobQuerySet":
        return self.filter(state__in=Job.PENDING)


class Job(Entity):
    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        REFUSED = "refused"  # the input's fault: `problems` says what to change
        CRASHED = "crashed"  # our fault, or the machine's: it may be tried again

    PENDING = (State.QUEUED, State.RUNNING)

    handler = models.CharField(max_length=200)  # its kind's name in `jobs.kinds`
    title = models.CharField(max_length=300)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    queue = models.CharField(max_length=20, choices=Queue, default=Queue.REPORTS)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    claim = models.UUIDField(null=True)  # names the latest attempt; only that one may report
    seen_at = models.DateTimeField(default=timezone.now)  # last sent, or its worker's heartbeat
    problems = JSONField(default=list)
    notices = JSONField(default=list)  # a refusal's problems again, as `Notice.as_json` gives them

    objects = JobQuerySet.as_manager()

    def __str__(self) -> str:
        return self.title

    @property
    def is_pending(self) -> bool:
        return self.state in self.PENDING

    def advance(self, fraction: float) -> None:
        """Remembers the progress. The heartbeat stores it."""
        self.progress = fraction
