"""A run as files that a verifier can check without the portal."""

import json
import shutil
import zipfile
from collections.abc import Callable
from copy import deepcopy
from datetime import date, datetime
from tempfile import TemporaryFile
from typing import IO, Any, BinaryIO, cast

import tomli_w
from django.conf import settings
from django.db import transaction
from django.http import Http404

from accounts import audit
from accounts.models import User
from calculations import workbook
from calculations.models import Export, Run
from jobs.models import Job
from jobs.services import enqueue
from methodologies.core.schema import describe, leaves, put
from projects.files import open_stored, store
from readers.folder import SETTINGS_FILE

SUFFIXES: dict[str, str] = {Export.Kind.WORKBOOK: "xlsx", Export.Kind.FOLDER: "zip"}


def export_name(run: Run, kind: str) -> str:
    start = run.document["period"]["start"]
    return f"{run.document['methodology']} {start} run {run.number}.{SUFFIXES[kind]}"


def export_for(user: User, run: Run, kind: str) -> Export | None:
    """The finished export, or else the latest that one of the user's organisations asked for."""
    exports = run.exports.filter(kind=kind).select_related("job").order_by("created_at")
    own = exports.filter(job__in=Job.objects.visible_to(user))
    return exports.exclude(sha256="").first() or own.last()


@transaction.atomic
def request_export(*, user: User, run: Run, kind: str) -> Export:
    """Anyone who can see a run may ask."""
    if not Run.objects.visible_to(user).filter(pk=run.pk).exclude(trace="").exists():
        raise Http404
    project = run.period.project
    project.lock()
    export = export_for(user, run, kind)
    if export and export.job.state != Job.State.CRASHED:
        return export
    label = Export.Kind(kind).label.lower()
    asker = project.represented_by(user)
    job = enqueue("calculations.exports.make", f"Writing the {label}", asker)
    summary = f"Asked for the {label} of run {run.number} of {run.period}"
    audit.record(user, "export.requested", summary, project_id=project.pk)
    return Export.objects.create(run=run, kind=kind, job=job)


def make(job: Job) -> None:
    export = Export.objects.get(job=job)
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        if export.kind == Export.Kind.WORKBOOK:
            workbook.write(export.run.traced, cast(BinaryIO, file))
        else:
            write_folder(export.run, file)
        Export.objects.filter(pk=export.pk, sha256="").update(sha256=store(file))


def settings_file(run: Run) -> str:
    """The run's ``project.toml``."""
    document: dict[str, Any] = deepcopy(run.document)
    native: dict[str, Callable[[str], date]] = {
        "date": lambda text: datetime.fromisoformat(text).date(),
        "moment": datetime.fromisoformat,
    }
    for path, node, value in leaves(describe(run.methodology.settings), run.document):
        if node.kind in native:
            put(document, path, native[node.kind](value))
    order = run.methodology.settings.model_fields
    ordered = {key: document[key] for key in order if document.get(key, {}) != {}}
    return tomli_w.dumps(ordered | {"files": [file["entry"] for file in run.files]})


def write_folder(run: Run, target: IO[bytes]) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(f"project/{SETTINGS_FILE}", settings_file(run))
        archive.writestr("result.json", json.dumps(run.result, indent=1))
        for file in run.files:
            name = f"project/{file['entry']['path']}"
            with (
                open_stored(file["sha256"]) as source,
                archive.open(name, "w", force_zip64=True) as copy,
            ):
                shutil.copyfileobj(source, copy, 1024**2)
