"""Opening a monitoring period, and putting its data in."""

import uuid
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.models import User
from accounts.requests import SignedIn
from monitoring import typed
from monitoring.coverage import bars
from monitoring.forms import PeriodForm
from monitoring.models import MonitoringPeriod, Upload
from monitoring.questions import about_settings
from monitoring.selectors import (
    editable_period,
    own_period,
    records_of,
)
from monitoring.services.periods import change_period, open_period
from monitoring.services.records import noun_of
from monitoring.services.uploads import add_upload, receive
from monitoring.templates import blank_file
from pages.forms import flashing_refusals, posted
from pages.schema_form.display import entry_table
from projects.models import Project
from projects.parameters import record_lists
from projects.selectors import editable_project, own_project
from readers.limits import MAX_FILE_BYTES

_LEAD = (
    "It lies inside the crediting period and overlaps no other. Both days are included. If you "
    "skip days, no later units are issued until those are verified, or the registry settles them."
)


def create(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    project = editable_project(request.user, pk)
    last = project.periods.last()
    start = (
        last.end + timedelta(days=1) if last else project.crediting_periods.earliest("start").start
    )
    form = PeriodForm(posted(request), initial={"start": start})
    if form.is_valid():
        with form.showing_refusals():
            period = open_period(user=request.user, project=project, **form.cleaned_data)
            return redirect("period-data", period.pk)
    context = {"title": "New monitoring period", "lead": _LEAD, "button": "Open period"}
    return render(request, "pages/form_page.html", {**context, "form": form, "project": project})


def edit(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    period = editable_period(request.user, pk)
    form = PeriodForm(posted(request), initial={"start": period.start, "end": period.end})
    if form.is_valid():
        with form.showing_refusals():
            change_period(user=request.user, period=period, **form.cleaned_data)
            return redirect(period)
    context = {"title": "Dates of the monitoring period", "lead": _LEAD, "button": "Save"}
    context_of_page = {"form": form, "project": period.project, "period": period}
    return render(request, "pages/form_page.html", {**context, **context_of_page})


def _records_and_files(user: User, project: Project) -> dict[str, Any]:
    entries, lists = records_of(project), []
    for key, node in record_lists(project.methodology.settings).items():
        rows = entries.get(key, [])
        headings, cells = entry_table(node, [record.data for record in rows])
        lists.append((node, noun_of(project, key), headings, list(zip(rows, cells, strict=True))))
    uploads = list(project.uploads.select_related("job").defer("preview"))
    return {
        "project": project,
        "may_edit": project.is_editable_by(user),
        "lists": sorted(lists, key=lambda entry: not entry[0].required),
        "questions": about_settings(project, entries),
        "uploads": uploads,
        "jobs": [upload.job for upload in uploads if upload.job and upload.job.is_pending],
    }


def records(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    context = _records_and_files(request.user, own_project(request.user, pk))
    return render(request, "monitoring/records.html", context)


def data(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    period = own_period(request.user, pk)
    project, context = period.project, _records_and_files(request.user, period.project)
    in_use = [u for u in context["uploads"] if u.state == Upload.State.READY and not u.purpose]
    coverage = bars(project, in_use, period.span) if in_use else []
    context |= {
        "period": period,
        "coverage": coverage,
        "unread_meters": [bar.title for bar in coverage if bar.is_meter and not bar.pieces],
        "partly_used": [u for u in in_use if u.reaches(period) and u.account["ignored"]],
        "takes_figures": typed.takes_monthly_figures(project),
        "limit": MAX_FILE_BYTES,
    }
    return render(request, "monitoring/period_data.html", context)


def _after_upload(period: MonitoringPeriod, new: list[Upload]) -> HttpResponse:
    if len(new) == 1:
        return redirect(f"{new[0].get_absolute_url()}?follow")
    return redirect("period-data", period.pk)


@require_POST
def upload(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    period, new = editable_period(request.user, pk), []
    if "file" not in request.FILES:
        messages.error(request, "Choose a file to upload.")
    for file in request.FILES.getlist("file"):
        with flashing_refusals(request):
            added, is_new = add_upload(
                user=request.user, project=period.project, received=receive(file), period=period
            )
            if is_new:
                new.append(added)
            else:
                messages.info(request, f"That file is already here, as {added}. Nothing changed.")
    onward = _after_upload(period, new)
    if request.headers.get("X-Requested-With") == "XMLHttpRequest":
        # A script that followed the redirect would use up the messages meant for the next page.
        return HttpResponse(headers={"X-Next": onward["Location"]})
    return onward


def figures(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    period = editable_period(request.user, pk)
    if not typed.takes_monthly_figures(period.project):
        raise Http404
    with flashing_refusals(request):
        form = typed.FiguresForm(period, posted(request))
        if form.is_valid():
            added, _ = add_upload(
                user=request.user,
                project=period.project,
                received=receive(form.as_file()),
                period=period,
                options=typed.OPTIONS,
            )
            return _after_upload(period, [added])
        context = {"form": form, "project": period.project, "period": period}
        return render(request, "monitoring/figures.html", context)
    return redirect("period-data", period.pk)


def template(request: SignedIn, pk: uuid.UUID, suffix: str) -> FileResponse:
    return blank_file(own_project(request.user, pk), suffix)
