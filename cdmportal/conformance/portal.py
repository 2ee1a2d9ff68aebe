"""An example's whole cycle in a throwaway portal: every kind of page, and the signed reports."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory

from cdmportal.conformance.examples import Example
from methodologies.core.errors import Refusal

_ELSEWHERE = ("CDMPORTAL_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "S3_", "TIME_STAMP_URL")


@contextmanager
def scratch_portal(*, needed: bool) -> Iterator[None]:
    """It forgets the environment's database, storage and services, so no real portal is touched."""
    if not needed:
        yield
        return
    import django
    from django.conf import settings
    from django.core.management import call_command

    if settings.configured:
        raise Refusal("The portal check needs a process of its own. Run `cdmportal conform`.")
    for name in [name for name in os.environ if name.startswith(_ELSEWHERE)]:
        del os.environ[name]
    with TemporaryDirectory() as folder:
        os.environ.update(CDMPORTAL_DATA=folder, DJANGO_SETTINGS_MODULE="cdmportal.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        yield


def renders(example: Example) -> list[str]:
    from cdmportal.conformance.cycle import go_through  # it needs Django to be set up

    return go_through(example)
