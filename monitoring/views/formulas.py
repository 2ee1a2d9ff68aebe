"""Giving a parameter its formula: choose it, choose a conversion, name the meters, and preview."""

import uuid
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.requests import SignedIn
from methodologies.meters.conversions import offered_for
from methodologies.meters.formula import names_in, written
from monitoring import mapping_draft
from monitoring.first_rows import first_rows
from monitoring.forms import MappingForm
from monitoring.formula_forms import ConversionForm, FormulaForm, OwnFormulaForm, Task
from monitoring.meter_forms import ParameterForm
from monitoring.models import Upload
from monitoring.selectors import wanted_columns
from monitoring.services.meters import change_meters, declared_by
from pages.forms import posted
from projects.models import Project
from projects.selectors import editable_project

OWN = "own"


def _mapping(request: SignedIn, project: Project) -> MappingForm | None:
    """The mapping page that this was started from."""
    if "upload" not in request.GET:
        return None
    try:
        return mapping_draft.kept(request, project.uploads.get(pk=uuid.UUID(request.GET["upload"])))
    except (ValueError, Upload.DoesNotExist):
        raise Http404 from None


def formula(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    """The query string holds each choice so far: ``column``, then ``conversion``.

    From a mapping page it also names the ``upload``, and the columns to start ``from``.
    """
    project, query = editable_project(request.user, pk), request.GET
    mapping, declared = _mapping(request, project), declared_by(project)
    back = mapping_draft.way_back(mapping.upload) if mapping else reverse("meters", args=[pk])
    context: dict[str, Any] = {"project": project, "back": back}
    column, picker = query.get("column", ""), ParameterForm(project, query)
    column = picker.chosen if picker.is_valid() else column
    parameter = project.methodology.parameter(column)
    if parameter is None or column.endswith("…") or not project.design_is_open:
        context["form"] = picker if column else ParameterForm(project)
        context["passed_on"] = [(key, v) for key in ("upload", "from") for v in query.getlist(key)]
        return render(request, "monitoring/formula_parameter.html", context)
    file = mapping.chosen() if mapping else []
    chosen = [each for each in file if str(each.number) in query.getlist("from")]
    task = Task(declared, column, parameter, file, chosen)
    context |= {"title": declared.title(column), "task": task}
    offered = {each.key: each for each in offered_for(parameter)}
    if (key := query.get("conversion", "")) not in (*offered, OWN):
        ways = [
            (how, bool(chosen) and all(c.unit_in(how.slots[0], parameter) for c in chosen))
            for how in offered.values()
        ]
        context["ways"] = sorted(ways, key=lambda way: not way[1])
        return render(request, "monitoring/formula_conversions.html", context)

    def form_with(data: Mapping[str, Any] | None) -> FormulaForm:
        return (
            OwnFormulaForm(task, data) if key == OWN else ConversionForm(task, offered[key], data)
        )

    form = form_with(posted(request))
    if "save" in request.POST and form.is_valid() and _saved(request, project, form, mapping):
        return redirect(back)
    tried = form if form.is_bound else form_with(form.initial)
    context |= {"form": form, "how": offered.get(key), "preview": _preview(project, tried, mapping)}
    context |= {"names": _names(project, task), "rivals": _rivals(project, column, mapping)}
    return render(request, "monitoring/formula.html", context)


def _saved(
    request: SignedIn, project: Project, form: FormulaForm, mapping: MappingForm | None
) -> bool:
    column = form.task.column
    with form.showing_faults():
        change_meters(user=request.user, project=project, change=form.change)
        words = f"Saved the formula for {form.task.declared.title(column)}."
        if mapping:
            is_spare = not mapping.upload.purpose  # a history may still hold the parameter itself
            columns = [
                replace(c, name="") if c.name == column and is_spare else c for c in form.mapped
            ]
            mapping_draft.remap(request, mapping, columns)
            words += " Check the columns, and confirm them."
        messages.success(request, words)
        for doubt in declared_by(project).metering().formulas[column].doubts:
            messages.warning(request, f"Is the formula right? {doubt}")
    return not form.errors


def _preview(
    project: Project, form: FormulaForm, mapping: MappingForm | None
) -> dict[str, Any] | None:
    if form.is_valid():
        with form.showing_faults():
            changed, column = form.change(form.task.declared), form.task.column
            found = changed.metering().formulas[column]
            used = {token.text for token in names_in(found.text)}
            mapped = (mapping.upload, form.mapped) if mapping else None
            return {
                "formula": found,
                "constants": [pair for pair in changed.constants.items() if pair[0] in used],
                "first": first_rows(project, changed, column, mapped),
            }
    return None


def _names(project: Project, task: Task) -> list[tuple[str, str]]:
    """What an own formula can use, each as it must be spelt."""
    declared = task.declared
    others = (name for name in wanted_columns(project) if name != task.column)
    return [
        *((name, f"Meter in {table['unit']}") for name, table in declared.meters.items()),
        *((name, constant.value) for name, constant in declared.constants.items()),
        *((written(name), declared.title(name)) for name in others),
    ]


def _rivals(project: Project, column: str, mapping: MappingForm | None) -> list[Upload]:
    """Files that hold the parameter itself, which a formula for it rules out (R61)."""
    in_use = project.uploads.filter(state=Upload.State.READY, purpose="")
    others = in_use.exclude(pk=mapping.upload.pk) if mapping else in_use
    return [upload for upload in others.defer("preview") if upload.coverage.get(column)]
