"""Queueing, running and recovering jobs. A handler must be safe to run twice, even at once."""

import logging
import uuid
from datetime import timedelta
from functools import partial

from django import db
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from accounts import audit
from accounts.models import Organisation, Role, User
from jobs import attempt, broker, kinds
from jobs.celery import app
from jobs.errors import Outage, Setback
from jobs.models import Job, JobQuerySet
from jobs.queues import Queue
from methodologies.core.errors import Refusal

__all__ = ["app", "do_now", "enqueue", "may_retry", "requeue", "retry", "run", "sweep"]

logger = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 0.5
MAX_ATTEMPTS = 3
_PASSING = (Outage, OSError, db.OperationalError, db.InterfaceError)


def enqueue(
    handler: str, title: str, organisation: Organisation, queue: Queue | None = None
) -> Job:
    """``handler`` names a registered kind, which gives the queue. Any other fails in the worker."""
    if queue is None:
        kind = kinds.REGISTERED.get(handler)
        queue = kind.queue if kind else Queue.REPORTS
    job = Job.objects.create(
        handler=handler, title=title[:300], organisation=organisation, queue=queue
    )
    transaction.on_commit(partial(broker.send, job.pk, job.queue))
    return job


def run(job_id: uuid.UUID | str, *, limited: bool = False) -> None:
    """``limited`` is for a process that may be ended when the job takes too much time or memory."""
    if (job := attempt.claim(job_id)) is None:
        return
    try:
        with attempt.heartbeat(job, HEARTBEAT_SECONDS, limited=limited):
            kinds.named(job.handler).handler(job)
    except Refusal as refusal:
        attempt.finish(job, Job.State.REFUSED, refusal.problems, refusal.notices)
    except Exception as error:
        logger.exception("Job %s failed in attempt %s", job.pk, job.attempts)
        again = isinstance(error, _PASSING) and job.attempts < MAX_ATTEMPTS  # by the sweep
        reason = (
            str(error)
            if isinstance(error, Setback)
            else f"The portal failed, through no fault of yours. Its log names job {job.pk}."
        )
        attempt.finish(job, Job.State.QUEUED if again else Job.State.CRASHED, [reason])
    else:
        attempt.finish(job, Job.State.DONE)


def do_now(job: Job) -> None:
    """Does a queued job in this process, inside the caller's transaction. A failure is raised."""
    kinds.named(job.handler).handler(job)
    Job.objects.filter(pk=job.pk).update(state=Job.State.DONE, progress=1)
    job.refresh_from_db()


def sweep(silence: timedelta | None = None) -> None:
    """Sends again what the broker lost or a dead worker left, but not a job that keeps killing."""
    if silence is None:
        silence = timedelta(seconds=settings.JOB_SILENCE_SECONDS)
    silent = Job.objects.filter(seen_at__lte=timezone.now() - silence).order_by("seen_at")
    abandoned = silent.filter(state=Job.State.RUNNING)
    for job in list(abandoned):
        logger.warning("Job %s lost its worker in attempt %s", job.pk, job.attempts)
        if job.attempts < MAX_ATTEMPTS:
            _send_again(job, abandoned)
        else:
            reason = (
                f"The worker stopped {MAX_ATTEMPTS} times while it was doing this. It may need "
                "more memory than the machine has."
            )
            abandoned.filter(pk=job.pk).update(state=Job.State.CRASHED, problems=[reason])
    for queue in Queue:
        queued = Job.objects.filter(state=Job.State.QUEUED, queue=queue)
        overdue = silent & queued
        # A long queue has a message for each of its jobs. Only the shortfall can have been lost.
        if overdue.exists() and (messages := broker.waiting(queue.value)) is not None:
            for job in list(overdue[: max(0, queued.count() - messages)]):
                _send_again(job, overdue)


def _send_again(job: Job, if_still: JobQuerySet) -> None:
    if if_still.filter(pk=job.pk).update(state=Job.State.QUEUED, seen_at=timezone.now()):
        broker.send(job.pk, job.queue)


def may_retry(user: User, job: Job) -> bool:
    return user.acts_for(job.organisation_id, *(set(Role) - {Role.VIEWER}))


def retry(*, user: User, job: Job) -> None:
    if not may_retry(user, job):
        raise PermissionDenied
    requeue(user=user, job=job)


@transaction.atomic
def requeue(*, user: User | None, job: Job) -> None:
    """Gives a failed job all its attempts again. The operator has no ``user``."""
    crashed = Job.objects.filter(pk=job.pk, state=Job.State.CRASHED)
    if not crashed.update(
        state=Job.State.QUEUED,
        claim=None,
        attempts=0,
        progress=0,
        problems=[],
        seen_at=timezone.now(),
    ):
        raise Refusal("Only work that failed can be tried again.")
    audit.record(user, "job.retried", f"Tried again: {job.title}", job=str(job.pk))
    transaction.on_commit(partial(broker.send, job.pk, job.queue))
