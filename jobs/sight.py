"""Rules for who sees a kind of job. Titles and problems quote the work.

Nobody sees another organisation's job, so a rule only chooses among those of a person's own.
"""

from collections.abc import Callable

from django.db.models import Q

from accounts.models import Kind, User

Sight = Callable[[User], Q]


def members_except_does(user: User) -> Q:
    """Every member of the job's organisation, unless that is a DOE."""
    return ~Q(organisation__in=user.organisations(Kind.DOE))


def members_and_does_while(condition: Sight) -> Sight:
    """A DOE's members too, but only while the job meets ``condition``: a DOE can leave."""

    def sight(user: User) -> Q:
        seen = members_except_does(user)
        return seen | condition(user) if user.organisations(Kind.DOE) else seen

    return sight
