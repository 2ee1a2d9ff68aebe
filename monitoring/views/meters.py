"""The page of a project's meters, constants and formulas, and the forms for the first two."""

import uuid
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.requests import SignedIn
from methodologies.core.settings import METERING_KEYS
from methodologies.meters.editing import Declared
from monitoring.meter_forms import ConstantForm, MeterForm, ParameterForm
from monitoring.services.meters import change_meters, declared_by
from pages.forms import flashing_refusals, posted
from projects.selectors import editable_project, own_project

_FORMS: dict[str, tuple[type[MeterForm | ConstantForm], str]] = {
    "meters": (MeterForm, "meter"),
    "constants": (ConstantForm, "constant"),
}


def _tables(declared: Declared) -> dict[str, Any]:
    metering = declared.metering()

    def users(name: str) -> list[str]:
        return [declared.title(column) for column in declared.users(name)]

    return {
        "formulas": [(c, declared.title(c), formula) for c, formula in metering.formulas.items()],
        "meters": [(m, declared.meters[name], users(name)) for name, m in metering.meters.items()],
        "constants": [(name, each, users(name)) for name, each in declared.constants.items()],
    }


def overview(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    project = own_project(request.user, pk)
    may_change = project.is_editable_by(request.user) and project.design_is_open
    context = {"project": project, "may_change": may_change, "form": ParameterForm(project)}
    return render(request, "monitoring/meters.html", context | _tables(declared_by(project)))


def entry(request: SignedIn, pk: uuid.UUID, key: str, name: str = "") -> HttpResponse:
    """A meter or a constant."""
    project = editable_project(request.user, pk)
    declared = declared_by(project)
    if key not in _FORMS or (name and name not in getattr(declared, key)):
        raise Http404
    kind, noun = _FORMS[key]
    form = kind(declared, name, posted(request))
    if form.is_valid():
        with form.showing_faults():
            change_meters(user=request.user, project=project, change=form.change)
            messages.success(request, f"Saved the {noun} {form.key}.")
            return redirect("meters", pk)
    context = {
        "project": project,
        "form": form,
        "title": f"Edit the {noun} {name}" if name else f"New {noun}",
        "button": "Save",
        "back": reverse("meters", args=[pk]),
        "obstacle": not project.design_is_open,
    }
    return render(request, "monitoring/meter_form.html", context)


@require_POST
def remove(request: SignedIn, pk: uuid.UUID, key: str, name: str) -> HttpResponse:
    project = editable_project(request.user, pk)
    declared = declared_by(project)
    if key not in METERING_KEYS or name not in getattr(declared, key):
        raise Http404
    with flashing_refusals(request):
        change_meters(user=request.user, project=project, change=lambda d: d.without(key, name))
        what = f"the formula for {declared.title(name)}" if key == "derived" else name
        messages.success(request, f"Removed {what}.")
    return redirect("meters", pk)
