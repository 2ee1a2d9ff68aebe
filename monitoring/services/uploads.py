"""Taking a file in, and the decisions that its owner makes about it."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from django.core.files import File
from django.db import transaction

from accounts import audit
from accounts.models import User
from jobs.services import enqueue
from methodologies.core.errors import Refusal
from methodologies.core.settings import METERING_KEYS
from methodologies.core.validation import validate
from monitoring import fit
from monitoring.approved import with_parameters
from monitoring.models import MonitoringPeriod, Upload
from monitoring.selectors import declared_in, parameters_for, readable_under
from projects import files
from projects.models import Project
from readers.folder import SETTINGS_FILE
from readers.limits import MAX_FILE_BYTES
from readers.options import FileOptions


@dataclass(frozen=True)
class Received:
    """Bytes that are in storage, but belong to no project yet."""

    name: str
    sha256: str


class NotStored(Refusal):
    """The portal's fault, not the file's: the same request may succeed later."""


@contextmanager
def _storing(name: str) -> Iterator[None]:
    try:
        yield
    except files.StorageError as error:
        raise NotStored(
            f"{name} was not stored. {error} Send it again later, or tell the portal's operator."
        ) from error


def receive(file: File) -> Received:
    name = safe_name(file.name or "")
    if not file.size:
        raise Refusal(f"{name} is empty.")
    if file.size > MAX_FILE_BYTES:
        raise Refusal(f"{name} is larger than {MAX_FILE_BYTES / 1024**3:g} GB.")
    with _storing(name):
        return Received(name, files.store(file))


def safe_name(given: str) -> str:
    """A name that any system can use for a file in an exported project folder."""
    last = PurePosixPath(given.replace("\\", "/")).name
    name = "".join(c if c.isprintable() else "_" for c in re.sub(r'[<>:"|?*]', "_", last))
    return name.encode()[-150:].decode(errors="ignore").strip(". ") or "file"


def register(user: User, project: Project, received: Received, **fields: Any) -> Upload:
    """The row and its audit entry, for a caller that holds the project's lock."""
    taken = [SETTINGS_FILE, *project.uploads.values_list("name", flat=True)]
    with _storing(received.name):
        size = files.size_of(received.sha256)
    upload = Upload.objects.create(
        project=project,
        uploaded_by=user,
        name=files.unused_name(received.name, taken),
        sha256=received.sha256,
        size=size,
        **fields,
    )
    _audit(user, upload, "upload.added", f"Uploaded {upload}", after={"sha256": upload.sha256})
    return upload


@transaction.atomic
def add_upload(
    *,
    user: User,
    project: Project,
    received: Received,
    purpose: str = "",
    period: MonitoringPeriod | None = None,
    options: dict[str, Any] | None = None,
    revive: bool = True,
) -> tuple[Upload, bool]:
    """Returns the upload, and whether it is new. The same bytes again change nothing.

    If they were withdrawn they come back as a new upload, unless ``revive`` is off.
    """
    project.require_editor(user)
    project.lock()
    same = project.uploads.filter(sha256=received.sha256, purpose=purpose)
    if known := same.exclude(state=Upload.State.WITHDRAWN).first():
        return known, False
    if not revive and (withdrawn := same.last()):
        return withdrawn, False
    upload = register(
        user, project, received, purpose=purpose, period=period, options=options or {}
    )
    _read(upload)
    return upload, True


@transaction.atomic
def add_other_part(*, user: User, upload: Upload) -> Upload:
    """Reads another sheet of a workbook, or another file of an archive, as an upload of its own."""
    _begin(user, upload)
    received = Received(upload.name, upload.sha256)
    other = register(user, upload.project, received, purpose=upload.purpose, period=upload.period)
    _read(other)
    return other


@transaction.atomic
def set_options(*, user: User, upload: Upload, changes: dict[str, Any], confirm: bool) -> None:
    """Changes how the file is read; None unsets an option. ``confirm`` settles its mapping."""
    _begin(user, upload)
    before = upload.options
    upload.options = {key: value for key, value in (before | changes).items() if value is not None}
    validate(FileOptions, upload.entry([]), place=upload.name)
    other_table = any(before.get(key) != upload.options.get(key) for key in ("sheet", "member"))
    upload.confirmed = (confirm or upload.confirmed) and not other_table
    # Permission to replace was given for the readings as they were read then.
    upload.options.pop("replaces", None)
    upload.reason = ""
    _read(upload)
    summary = f"Set how {upload} is read"
    _audit(user, upload, "upload.mapped", summary, before=before, after=upload.options)


@transaction.atomic
def replace_readings(*, user: User, upload: Upload, reason: str) -> None:
    _begin(user, upload)
    if upload.state != Upload.State.CONFLICT:
        raise Refusal(f"{upload} conflicts with nothing.")
    others = upload.question["files"]
    upload.options["replaces"] = sorted({*upload.options.get("replaces", []), *others})
    upload.reason = f"{upload.reason}\n{reason}".strip()
    _read(upload)
    summary = f"Let {upload} replace readings of {', '.join(others)}: {reason}"
    _audit(user, upload, "upload.replaces", summary)


@transaction.atomic
def withdraw(*, user: User, upload: Upload, reason: str) -> None:
    """Later runs leave the file out. It stays stored, and earlier runs keep it."""
    _begin(user, upload)
    upload.state, upload.reason = Upload.State.WITHDRAWN, reason
    upload.save()
    _audit(user, upload, "upload.withdrawn", f"Withdrew {upload}: {reason}")


def follow_meters(project: Project, before: Mapping[str, Any], **kwargs: Any) -> None:
    """Reads again each file that a change of meters or formulas concerns.

    The caller holds the project's lock. ``before`` has the fixed parameters as they were.
    """
    if all(before.get(key) == project.parameters.get(key) for key in METERING_KEYS):
        return
    earlier, state = with_parameters(project, before), Upload.State
    waiting = (state.READING, state.MAPPING, state.REFUSED)
    for upload in project.uploads.filter(state__in=(*waiting, state.READY)):
        options = _options_now(project, earlier, upload)
        if options is None and upload.state not in waiting:
            continue
        old, upload.options = upload.options, upload.options if options is None else options
        _read(upload)
        if upload.options != old:
            summary = f"Set how {upload} is read, since the meters changed"
            _audit(None, upload, "upload.mapped", summary, before=old, after=upload.options)


def _options_now(project: Project, earlier: Project, upload: Upload) -> dict[str, Any] | None:
    """None if the file can stay as it was read."""
    purpose, is_proposed = upload.purpose, bool(project.number) and project.design_is_open
    is_in_use = upload.state == Upload.State.READY and not purpose
    if is_in_use and (is_proposed or fit.also_derived(upload, declared_in(project))):
        # Runs keep to the approved design, or wait until its owner has mapped it anew.
        changed = set()
    else:
        new = set(readable_under(project, purpose)) - set(readable_under(earlier, purpose))
        changed = {parameter.name for parameter in new}
    gone = fit.strangers(upload, [p.name for p in parameters_for(project, purpose)])
    found = fit.unused_headings(upload, changed)
    if not (gone or found or changed & upload.account.get("columns", {}).keys()):
        return None
    options = fit.options_without(upload, gone)
    if "columns" in options:
        options["columns"] = {h: name for h, name in options["columns"].items() if h not in found}
    return options


def _begin(user: User, upload: Upload) -> None:
    upload.project.require_editor(user)
    upload.project.lock()
    upload.refresh_from_db()
    if upload.state == Upload.State.WITHDRAWN:
        raise Refusal(f"{upload} was withdrawn. Upload it again to use it.")


def _read(upload: Upload) -> None:
    upload.state, upload.question = Upload.State.READING, {}
    upload.report([])
    upload.job = enqueue("monitoring.reading.read", f"Reading {upload}", upload.project.proponent)
    upload.save()


def _audit(user: User | None, upload: Upload, action: str, summary: str, **details: Any) -> None:
    audit.record(user, action, summary, project_id=upload.project_id, **details)
