"""From an example's import to its audit package, by the services that the pages call."""

import html
import re
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.test import Client
from django.urls import resolve

from accounts.models import User
from calculations.services import start_run
from cdmportal import demo
from cdmportal.conformance.examples import Example
from design import examples
from jobs.models import Job
from jobs.services import do_now
from projects.files import open_stored
from projects.models import Project
from readers.archive import unpack_folder
from verification.demo import certified
from verification.models import Report
from verification.package.replay import replay

_ADDRESS = re.compile(r'(?:href|src)="(/[^"#]*)')


@transaction.atomic
def go_through(example: Example) -> list[str]:
    """A page or a job that fails raises its own error. Nothing is kept."""
    users = demo.cast(example.methodology.sectoral_scope)
    editor, verifier = users["proponent"], users["verifier"]
    period = demo.designed(example.folder, editor, verifier)
    project = period.project
    faults = list(_browse(editor, project))
    examples.register(
        project, editor=editor, validator=users["verifier2"], officer=users["registry"]
    )
    run = start_run(user=editor, period=period)
    _work()
    run.refresh_from_db()
    report = certified(run, editor=editor, verifier=verifier, reviewer=users["reviewer"])
    _work()
    report.refresh_from_db()
    faults += [*_browse(editor, project), *_browse(verifier, project), *_replayed(report)]
    transaction.set_rollback(True)
    return faults


def _work() -> None:
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("created_at").first():
        do_now(job)


def _browse(user: User, project: Project) -> Iterator[str]:
    """Follows links from the project's page, to one of each kind and to each step of the trace."""
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    waiting, seen = [project.get_absolute_url()], set()
    while waiting:
        address = waiting.pop()
        found = resolve(urlsplit(address).path)
        kind = (found.route, *(v for v in found.kwargs.values() if not isinstance(v, UUID)))
        if kind in seen:
            continue
        seen.add(kind)
        response = client.get(address)
        if response.status_code >= 400:
            yield f"{address} answers {response.status_code} to {user.name}."
        elif response.get("Content-Type", "").startswith("text/html"):
            links = map(html.unescape, _ADDRESS.findall(response.content.decode()))
            waiting += [link for link in links if not link.startswith(settings.STATIC_URL)]


def _replayed(report: Report) -> Iterator[str]:
    with TemporaryDirectory() as scratch, open_stored(report.package) as stream:
        found = replay(unpack_folder(stream, Path(scratch) / "package").parent, [])
    if not found.reproduces:
        yield f"Its audit package does not give the signed figures. {found.refusal}".strip()
