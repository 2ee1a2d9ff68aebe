"""The kinds of job. Each package registers its own in its ``job_kinds.py``."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.core.exceptions import ImproperlyConfigured
from django.db.models import Q

from accounts.models import User
from jobs.errors import Setback
from jobs.queues import Queue
from jobs.sight import Sight

if TYPE_CHECKING:
    from jobs.models import Job


@dataclass(frozen=True)
class JobKind:
    handler: Callable[["Job"], None]
    queue: Queue
    seen_by: Sight


REGISTERED: dict[str, JobKind] = {}


def register(name: str, handler: Callable[["Job"], None], *, queue: Queue, seen_by: Sight) -> None:
    """Rows and backups hold ``name``, so it stays as it is when the handler moves."""
    if name in REGISTERED:
        raise ImproperlyConfigured(f"Two kinds of job are called “{name}”.")
    REGISTERED[name] = JobKind(handler, queue, seen_by)


def named(name: str) -> JobKind:
    if name not in REGISTERED:
        raise Setback(f"No kind of job is registered as “{name}”, so this portal cannot do it.")
    return REGISTERED[name]


def in_sight_of(user: User) -> Q:
    """Each kind's own rule. A job of any other kind meets none of them."""
    seen = Q(pk__in=[])
    for name, kind in REGISTERED.items():
        seen |= Q(handler=name) & kind.seen_by(user)
    return seen
