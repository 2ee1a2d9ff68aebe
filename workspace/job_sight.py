"""Kept for programs that import it. Each kind of job now says who sees it: see `jobs.kinds`."""

from typing import Any

from django.db.models import Q

from accounts.models import User
from jobs.kinds import in_sight_of


def limit(user: User, **kwargs: Any) -> Q:
    return in_sight_of(user)
