"""The worker's part of an upload: look at it, read it, and compare it with what is stored."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.db import transaction

from accounts import audit
from jobs.models import Job
from methodologies.core.errors import Refusal
from methodologies.core.notes import Notice
from methodologies.core.readings import Parameter
from monitoring import fit, remembering
from monitoring.approved import designs_of, in_force
from monitoring.coverage import covered
from monitoring.guesses import usual_units
from monitoring.models import Upload, stored_source
from monitoring.questions import about_file, settings_of
from monitoring.selectors import (
    column_title,
    context_for,
    declared_in,
    expected_columns,
    parameters_for,
)
from monitoring.short_years import read_by_days
from monitoring.signals import upload_ready
from projects.files import DerivedFiles
from readers.context import Context
from readers.errors import Ambiguous, Conflict
from readers.file import FileReading, read_buckets
from readers.merge import read_files
from readers.preview import preview


def read(job: Job) -> None:
    """Starts over if another file came into use meanwhile, since the two may conflict."""
    current = Upload.objects.filter(job=job, state=Upload.State.READING)
    while upload := current.select_related("project").first():
        others = _in_use(upload)
        _examine(upload, others, job)
        with transaction.atomic():
            upload.project.lock()
            unchanged = [o.job_id for o in _in_use(upload)] == [o.job_id for o in others]
            if unchanged and current.exists():
                upload.save()
                summary = f"Read {upload}: {upload.get_state_display().lower()}"
                audit.record(None, "upload.read", summary, project_id=upload.project_id)
                if upload.state == Upload.State.READY:
                    upload_ready.send(Upload, upload=upload)


def facts_of(
    reading: FileReading, slips: Sequence[Notice] = (), parameters: Sequence[Parameter] = ()
) -> dict[str, Any]:
    """The fields of an upload that follow from its contents."""
    found = (*reading.readings.notices, *slips)
    said = {"notices": [n.message for n in found], "warnings": [n.as_json() for n in found]}
    return {
        "account": reading.account.as_json() | said,
        "coverage": covered(reading.readings, parameters),
        "first": datetime.fromisoformat(reading.account.first),
        "last": datetime.fromisoformat(reading.account.last),
    }


def look(upload: Upload) -> dict[str, Any]:
    source = stored_source(upload.entry([]), upload.sha256)
    wanted = parameters_for(upload.project, upload.purpose)
    return asdict(preview(source, wanted, usual_units(upload)))


def still_reads(upload: Upload, *, by_days: bool = False) -> bool:
    """Whether a file that is in use can be read today. If not, it keeps the question or fault.

    ``by_days`` is for a caller that goes on to read it with `read_by_days`.
    """
    source = stored_source(upload.entry([]), upload.sha256)
    context = context_for(upload.project, upload.purpose)
    try:
        if by_days:
            read_by_days(upload.project, upload.purpose, source, context)
        else:
            read_buckets(source, context, DerivedFiles(), None)
        return True
    except Ambiguous as doubt:
        upload.ask(doubt)
    except Refusal as refusal:
        upload.report(refusal.notices)
    unchanged = Upload.objects.filter(pk=upload.pk, state=Upload.State.READY, job=upload.job_id)
    found = {name: getattr(upload, name) for name in ("problems", "notices", "question")}
    with transaction.atomic():
        upload.project.lock()
        if unchanged.filter(problems=[]).update(**found):
            summary = f"Read {upload} again: {upload.get_state_display().lower()}"
            audit.record(None, "upload.read", summary, project_id=upload.project_id)
    return False


def _in_use(upload: Upload) -> list[Upload]:
    if upload.purpose:
        return []
    return list(upload.project.uploads.filter(state=Upload.State.READY, purpose=""))


def _examine(upload: Upload, others: list[Upload], job: Job) -> None:
    upload.account, upload.coverage, upload.first, upload.last = {}, {}, None, None
    try:
        upload.preview = look(upload)
        if not upload.confirmed and not _settle_mapping(upload):
            upload.state = Upload.State.MAPPING
            return
        project = upload.project
        context = context_for(project, upload.purpose)
        source = stored_source(upload.entry([]), upload.sha256)
        reading, inferred = read_by_days(project, upload.purpose, source, context, job.advance)
        if inferred:
            upload.options["year_first"] = False
        named = upload.name if upload.purpose else ""
        document = settings_of(project if named else in_force(project))
        slips = about_file(project.methodology, document, reading.readings, named)
        facts = facts_of(reading, [*inferred, *slips], context.parameters)
        for name, fact in facts.items():
            setattr(upload, name, fact)
        _refuse_derived(upload)
        touching = [o for o in others if o.first < facts["last"] and o.last > facts["first"]]
        touching = fit.known_parts(touching, [parameter.name for parameter in context.parameters])
        try:
            problems, rivals = _conflicts(upload, touching, context)
        except Refusal:
            # Another file's question is not this one's. They are compared once it is answered.
            if (readable := list(filter(still_reads, touching))) == touching:
                raise
            problems, rivals = _conflicts(upload, readable, context)
        upload.report(problems)
        upload.state = Upload.State.CONFLICT if rivals else Upload.State.READY
        upload.question = {"files": rivals} if rivals else {}
    except Ambiguous as doubt:
        upload.state = Upload.State.QUESTION
        upload.ask(doubt)
    except Refusal as refusal:
        upload.state = Upload.State.REFUSED
        upload.report(refusal.notices)


def _refuse_derived(upload: Upload) -> None:
    """While any design reads a parameter directly, a file may hold it."""
    project = upload.project
    each = [fit.also_derived(upload, declared_in(design)) for design in designs_of(project)]
    if names := [name for name in each[0] if all(name in found for found in each)]:
        raise Refusal(
            *(
                f"{upload}: The column “{upload.account['columns'][name]}” is read as "
                f"“{column_title(project, name)}”, which this project works out by a formula. "
                "Change how the file is read: choose the column’s meter, or do not use it."
                for name in names
            )
        )


def _conflicts(
    upload: Upload, others: list[Upload], context: Context
) -> tuple[list[Notice], list[str]]:
    """Where it disagrees with stored files, and all of those, so that one question is enough."""
    problems: list[Notice] = []
    rivals: list[str] = []
    stored = [stored_source(other.entry([*others, upload]), other.sha256) for other in others]
    while stored:
        entry = upload.entry(others)
        entry["replaces"] = [*entry.get("replaces", []), *rivals]
        try:
            read_files(
                [*stored, stored_source(entry, upload.sha256)], context, cache=DerivedFiles()
            )
            break
        except Conflict as conflict:
            found = [
                name for name in conflict.files if name not in (upload.name, *entry["replaces"])
            ]
            if not found or upload.name not in conflict.files:
                raise
            problems += conflict.notices
            rivals += found
    return problems, rivals


def _settle_mapping(upload: Upload) -> bool:
    """True if a file of this shape was mapped before, or the headings leave nothing to guess."""
    if earlier := remembering.earlier_files(upload):
        upload.options = remembering.remembered(upload, earlier) | upload.options
        upload.preview = look(upload)
        doubt = remembering.why_look_again(upload, earlier)
        upload.problems = [f"The choices are those of an earlier file. {doubt}"] if doubt else []
        upload.confirmed = not doubt
    else:
        named = [column for column in upload.preview["columns"] if column["name"]]
        is_plain = bool(named) and all(column["certain"] for column in named)
        upload.confirmed = is_plain and not _may_hide_a_meter(upload)
    return upload.confirmed


def _may_hide_a_meter(upload: Upload) -> bool:
    """Whether it has a column that nothing explains, while no file gives one of the meters."""
    columns, project = upload.preview["columns"], upload.project
    given = {column["name"] for column in columns}
    given.update(name for other in _in_use(upload) for name in other.coverage)
    absent = expected_columns(project, upload.purpose).keys() - given
    is_unexplained = any(not column["name"] and not column["certain"] for column in columns)
    return is_unexplained and not absent.isdisjoint(declared_in(project).meters)
