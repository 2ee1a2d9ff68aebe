"""The forms for fixed parameters and for records."""

import uuid
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.requests import SignedIn
from monitoring.attachments import FormWithFiles
from monitoring.questions import about_settings
from monitoring.services.records import noun_of, remove_record, save_record
from pages.forms import Form
from projects.models import Project
from projects.parameters import GENERAL, METERS, Section, record_lists, sections
from projects.selectors import editable_project
from projects.services import set_parameters


class SourcesForm(Form):
    def __init__(self, section: Section, project: Project, *args: Any) -> None:
        super().__init__(*args, prefix="source", initial=project.sources)
        for node in section.node.children:
            self.fields[node.key] = forms.CharField(
                label=f"Source: {node.title}", required=False, max_length=500
            )


def parameters(request: SignedIn, pk: uuid.UUID, key: str) -> HttpResponse:
    project = editable_project(request.user, pk)
    section = sections(project.methodology.settings).get(key)
    if section is None:
        raise Http404
    if key == METERS:
        return redirect("meters", pk)
    form = FormWithFiles(request, project, section.node, project.parameters)
    if form.is_autosave:
        return HttpResponse(status=204)
    sources = SourcesForm(
        section, project, form.flat if form.is_bound or form.restored_at else None
    )

    def keep(values: dict[str, Any]) -> None:
        cited = sources.cleaned_data
        set_parameters(
            user=request.user, project=project, section=section, values=values, sources=cited
        )

    if sources.is_valid() and form.save(keep):
        messages.success(request, f"Saved: {section.title}.")
        return redirect(request.path if about_settings(project, section.keys) else project)
    context = {
        "project": project,
        "title": section.title,
        "is_one_table": section.key != GENERAL,
        "lead": section.help,
        "form": form,
        "sources": sources,
        "questions": about_settings(project, section.keys),
        "back": project.get_absolute_url(),
    }
    return render(request, "monitoring/settings_form.html", context)


def _back(request: SignedIn, project: Project) -> str:
    """Records may be edited from a period's page, which the query string then names."""
    period = next(
        (p for p in project.periods.all() if str(p.pk) == request.GET.get("period")), None
    )
    return (
        reverse("period-data", args=[period.pk])
        if period
        else reverse("records", args=[project.pk])
    )


def record(
    request: SignedIn, pk: uuid.UUID, key: str, entry: uuid.UUID | None = None
) -> HttpResponse:
    project = editable_project(request.user, pk)
    node = record_lists(project.methodology.settings).get(key)
    if node is None:
        raise Http404
    existing = (
        get_object_or_404(project.records, removed_at=None, key=key, pk=entry) if entry else None
    )
    form = FormWithFiles(request, project, node.children[0], existing.data if existing else None)
    if form.is_autosave:
        return HttpResponse(status=204)
    noun = noun_of(project, key)
    if form.save(
        lambda data: save_record(
            user=request.user, project=project, key=key, data=data, record=existing
        )
    ):
        messages.success(request, f"Saved the {noun}.")
        return redirect(_back(request, project))
    context = {
        "project": project,
        "title": f"{'Edit' if existing else 'New'} {noun}",
        "lead": f"{node.help} Times are on the {project.timezone} clock.",
        "form": form,
        "record": existing,
        "back": _back(request, project),
    }
    return render(request, "monitoring/settings_form.html", context)


@require_POST
def remove(request: SignedIn, pk: uuid.UUID, key: str, entry: uuid.UUID) -> HttpResponse:
    project = editable_project(request.user, pk)
    remove_record(
        user=request.user,
        record=get_object_or_404(project.records, removed_at=None, key=key, pk=entry),
    )
    messages.success(request, f"Removed the {noun_of(project, key)}.")
    return redirect(_back(request, project))
