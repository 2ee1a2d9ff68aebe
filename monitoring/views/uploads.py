"""One upload: what was read, and what its owner must decide."""

import uuid
from functools import partial
from typing import Any

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.requests import SignedIn
from monitoring import mapping_draft
from monitoring.forms import MappingForm, QuestionForm, ReplaceForm, WithdrawForm
from monitoring.models import Upload
from monitoring.option_forms import answers
from monitoring.read_as import account_with_units, columns_read
from monitoring.selectors import column_title, own_upload
from monitoring.services import uploads
from pages.forms import Form, flashing_refusals, posted
from projects import files


def _follow(upload: Upload) -> HttpResponse:
    return redirect(f"{upload.get_absolute_url()}?follow")


def _editable(request: SignedIn, pk: uuid.UUID) -> Upload:
    upload = own_upload(request.user, pk)
    upload.project.require_editor(request.user)
    return upload


def _context(upload: Upload) -> dict[str, Any]:
    return {"upload": upload, "project": upload.project, "period": upload.period}


def detail(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    """With ``?follow`` it moves on by itself to whatever comes next."""
    upload = _editable(request, pk) if request.method == "POST" else own_upload(request.user, pk)
    project = upload.project
    if "follow" in request.GET and upload.state == Upload.State.MAPPING:
        return redirect("upload-mapping", pk)
    is_done = upload.state == Upload.State.READY and not (upload.is_questioned or upload.problems)
    if "follow" in request.GET and is_done and upload.period:
        return redirect(upload.period)
    form: Form | None = None
    if upload.asks:
        form = question = QuestionForm(upload, posted(request))
        if form.is_valid():
            with form.showing_refusals():
                changes = question.changes()
                uploads.set_options(
                    user=request.user, upload=upload, changes=changes, confirm=False
                )
                return _follow(upload)
    elif upload.state == Upload.State.CONFLICT:
        form = ReplaceForm(posted(request))
        if form.is_valid():
            with form.showing_refusals():
                uploads.replace_readings(user=request.user, upload=upload, **form.cleaned_data)
                return _follow(upload)
    context = {
        "form": form,
        "columns": columns_read(account_with_units(upload), partial(column_title, project)),
        "answers": answers(upload.options),
        "may_edit": project.is_editable_by(request.user),
    }
    return render(request, "monitoring/upload.html", _context(upload) | context)


def _conversion(form: MappingForm, pressed: str) -> str:
    """A button's value is a column's number, and may go on with ":" and a conversion's key."""
    number, _, key = pressed.partition(":")
    columns, project = form.chosen(), form.upload.project
    start = next((column for column in columns if str(column.number) == number), None)
    if start is None:
        raise Http404
    name = start.name if project.methodology.parameter(start.name) else ""
    numbers = [column.number for column in columns if column.name == name] if name else [number]
    query = {"upload": form.upload.pk, "from": numbers, "column": name, "conversion": key}
    return reverse("formula", args=[project.pk], query={k: v for k, v in query.items() if v})


def mapping(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    upload = _editable(request, pk)
    form = MappingForm(upload, posted(request))
    if "convert" in request.POST:
        mapping_draft.keep(request, form)
        return redirect(_conversion(form, request.POST["convert"]))
    if "kept" in request.GET and not form.is_bound:
        form = mapping_draft.kept(request, upload)
    if form.is_valid():
        with form.showing_refusals():
            changes, confirm = form.changes(), bool(form.columns)
            uploads.set_options(user=request.user, upload=upload, changes=changes, confirm=confirm)
            return _follow(upload)
    return render(request, "monitoring/mapping.html", _context(upload) | {"form": form})


def withdraw(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    upload = _editable(request, pk)
    form = WithdrawForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            uploads.withdraw(user=request.user, upload=upload, **form.cleaned_data)
            return (
                redirect("period-data", upload.period_id)
                if upload.period_id
                else redirect(upload.project)
            )
    context = {
        "form": form,
        "title": f"Withdraw {upload}",
        "lead": "New calculations will leave it out. It stays stored, and earlier runs keep it.",
        "button": "Withdraw",
    }
    return render(request, "pages/form_page.html", _context(upload) | context)


@require_POST
def other_part(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    upload = _editable(request, pk)
    with flashing_refusals(request):
        upload = uploads.add_other_part(user=request.user, upload=upload)
    return _follow(upload)


def download(request: SignedIn, pk: uuid.UUID) -> FileResponse:
    upload = own_upload(request.user, pk)
    return files.download(upload.sha256, upload.name)
