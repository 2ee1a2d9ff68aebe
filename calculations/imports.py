"""A zipped project folder becomes a project. A worker checks all of it before anything is made."""

import hashlib
from dataclasses import asdict, replace
from datetime import date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts import audit
from accounts.fields import plain
from accounts.models import Kind, Organisation, Role, User
from calculations.inputs import gather
from calculations.models import FolderImport
from calculations.services import start_run
from jobs.models import Job
from jobs.services import enqueue
from methodologies import catalogue
from methodologies.core.errors import Refusal
from methodologies.core.fields import DataFile
from methodologies.core.schema import describe, leaves, put
from methodologies.years.cuts import last_anniversary
from monitoring.models import MonitoringPeriod, Record, Upload
from monitoring.questions import about_file
from monitoring.reading import facts_of
from monitoring.selectors import purpose_of
from monitoring.services.periods import open_period
from monitoring.services.uploads import Received, register, safe_name
from projects.files import DerivedFiles, open_stored, store
from projects.models import Project
from projects.parameters import fixed_part, record_lists
from projects.selectors import require_project_creator
from projects.services import create_project
from readers.archive import unpack_folder
from readers.context import Context
from readers.file import read_file
from readers.folder import Folder, open_folder
from readers.load import as_loaded, load, monitoring_context, referenced_files
from readers.preview import preview
from readers.source import Source


@transaction.atomic
def begin_import(*, user: User, received: Received) -> FolderImport:
    require_project_creator(user)
    job = enqueue(
        "calculations.imports.examine",
        f"Reading {received.name}",
        user.organisations(Kind.PROPONENT, Role.EDITOR)[0],
    )
    audit.record(user, "import.started", f"Uploaded the project folder {received.name}")
    return FolderImport.objects.create(
        user=user, name=received.name, sha256=received.sha256, job=job
    )


def examine(job: Job) -> None:
    pending = FolderImport.objects.get(job=job)
    with TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as scratch:
        with open_stored(pending.sha256) as archive:
            folder = open_folder(unpack_folder(archive, Path(scratch)))
        sources = [replace(source, sha256=_digest(source)) for source in folder.sources]
        load(
            folder.methodology, folder.settings, sources, cache=DerivedFiles(), progress=job.advance
        )
        sources, _ = as_loaded(folder.methodology, folder.settings, sources, DerivedFiles())
        pending.files = [_keep(folder, source) for source in sources]
    pending.document = plain(folder.document)
    pending.save(update_fields=["document", "files"])


def _digest(source: Source) -> str:
    with source.open() as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[call-overload]


def _keep(folder: Folder, source: Source) -> dict[str, Any]:
    methodology, given = folder.methodology, folder.settings
    wanted = referenced_files(methodology.settings, folder.document).get(source.name)
    context = monitoring_context(methodology, given)
    if wanted:
        context = Context(wanted.parameters, given.timezone, None).with_meters(context.metering)
    with source.open() as stream:
        store(stream)
    reading = read_file(source, context, cache=DerivedFiles())
    slips = about_file(
        methodology, folder.document, reading.readings, source.name if wanted else ""
    )
    fields = {
        "options": source.options.model_dump(exclude_defaults=True, exclude={"path"}),
        "preview": asdict(preview(source, context.parameters, methodology.recorded(given))),
        **facts_of(reading, slips, context.parameters),
    }
    return plain({"path": source.name, "sha256": source.sha256, "fields": fields})


def earlier_days(document: dict[str, Any], crediting_start: date) -> tuple[date, date] | None:
    """The first and last day before its period that a folder counts (R1), if it counts any."""
    start, counted_from = _day(document["period"]["start"]), document.get("counted_from")
    if "crediting_start" not in document or crediting_start > start:
        return None
    first = max(last_anniversary(crediting_start, start), _day(counted_from or str(date.min)))
    return (first, start - timedelta(days=1)) if first < start else None


def _day(text: str) -> date:
    return datetime.fromisoformat(text).date()


@transaction.atomic
def complete_import(
    *,
    user: User,
    pending: FolderImport,
    proponent: Organisation,
    crediting_start: date,
    renewable: bool,
    doe: Organisation | None = None,
    calculate: bool = True,
    open_earlier: bool = False,
) -> MonitoringPeriod:
    """``open_earlier`` also opens a period for the earlier days of the year that it counts."""
    pending = FolderImport.objects.select_for_update().get(pk=pending.pk)
    if pending.user != user:
        raise PermissionDenied
    if pending.project or (document := pending.document) is None:
        raise Refusal("This folder has been imported already, or has not been read yet.")
    methodology = catalogue.find(document["methodology"], document["version"])
    given = methodology.settings.model_validate(document)
    project = pending.project = create_project(
        user=user,
        proponent=proponent,
        name=given.name,
        methodology=methodology,
        programme=given.programme,
        timezone=given.timezone,
        crediting_start=crediting_start,
        renewable=renewable,
        doe=doe,
    )
    pending.save(update_fields=["project"])
    period = open_period(user=user, project=project, start=given.period.start, end=given.period.end)
    if open_earlier and (days := earlier_days(document, crediting_start)):
        open_period(user=user, project=project, start=days[0], end=days[1])
    _add_files(user, period, document, pending.files)
    _add_settings(user, project, document, pending.name)
    if calculate and not gather(period).blockers:
        start_run(user=user, period=period)
    return period


def _add_files(
    user: User, period: MonitoringPeriod, document: dict[str, Any], files: list[dict[str, Any]]
) -> None:
    """Files lose their directories, so the names in ``document`` are changed to match."""
    project = period.project
    uploads = {
        file["path"]: register(
            user,
            project,
            Received(safe_name(file["path"]), file["sha256"]),
            period=period,
            state=Upload.State.READY,
            confirmed=True,
            **file["fields"],
        )
        for file in files
    }
    for path, node, name in list(leaves(describe(project.methodology.settings), document)):
        if node.mark(DataFile) and name:
            put(document, path, uploads[name].name)
            uploads[name].purpose = purpose_of(project, node)
    for upload in uploads.values():
        if replaces := upload.options.get("replaces"):
            upload.options["replaces"] = [uploads[name].name for name in replaces]
            upload.reason = "The imported project folder said so."
        upload.save(update_fields=["purpose", "options", "reason"])


def _add_settings(user: User, project: Project, document: dict[str, Any], archive: str) -> None:
    model = project.methodology.settings
    project.parameters = fixed_part(model, document)
    project.sources = document.get("sources", {})
    project.save()
    for key in record_lists(model):
        for entry in document.get(key, []):
            Record.objects.create(project=project, key=key, data=entry)
    summary = f"Imported the project folder {archive}"
    audit.record(user, "project.imported", summary, project_id=project.pk, after=document)
