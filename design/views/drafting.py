"""The proponent's pages."""

import uuid

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.requests import SignedIn
from design import documents
from design.chapters import address_of, chapter, chapters, difference
from design.forms import SubmitForm
from design.models import Stage
from design.services import drafting
from design.snapshot import dossier_of, starting_point, take
from jobs.models import Job, JobQuerySet
from methodologies.core.schema import describe
from methodologies.design import monitoring_plan
from methodologies.design.steps import steps
from monitoring.attachments import FormWithFiles
from pages.forms import flashing_refusals, posted
from projects.crediting import obstacle_to_renewal
from projects.models import Appointment, Project
from projects.selectors import editable_project, own_project


def _reading(project: Project) -> JobQuerySet:
    """Files that a setting names, while a worker has them."""
    return Job.objects.pending().filter(upload__project=project).exclude(upload__purpose="")


def overview(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    project = own_project(request.user, pk)
    snapshot = take(project)
    parts = chapters(project, snapshot)
    versions = list(project.versions.select_related("doe").defer("snapshot", "contents"))
    in_force = (
        project.versions.filter(stage=Stage.APPROVED).last() if project.design_is_open else None
    )
    unfinished = [part for part in parts if part["problems"]]
    context = {
        "project": project,
        "may_edit": project.is_editable_by(request.user),
        "snapshot": snapshot,
        "chapters": [(part, address_of(project, part["key"])) for part in parts],
        "complete": len(parts) - len(unfinished),
        "next": (unfinished[0], address_of(project, unfinished[0]["key"])) if unfinished else None,
        "appointment": project.appointment(Appointment.Purpose.VALIDATION),
        "versions": versions[::-1],
        "in_force": in_force,
        "jobs": _reading(project),
        "changes": difference((in_force.snapshot, in_force.contents), (snapshot, parts))
        if in_force
        else [],
        "obstacle_to_renewal": obstacle_to_renewal(project),
    }
    return render(request, "design/overview.html", context)


def step(request: SignedIn, pk: uuid.UUID, key: str) -> HttpResponse:
    find = editable_project if request.method == "POST" else own_project
    project = find(request.user, pk)
    everything = steps(project.methodology)
    this = next((candidate for candidate in everything if candidate.key == key), None)
    if this is None:
        raise Http404
    form = None
    may_write = project.design_is_open and project.is_editable_by(request.user)
    if this.model and (may_write or request.method == "POST"):
        form = FormWithFiles(request, project, describe(this.model), starting_point(project, this))
        if form.is_autosave:
            return HttpResponse(status=204)
        if form.save(
            lambda data: drafting.save_answer(
                user=request.user, project=project, step=this, data=data
            )
        ):
            messages.success(request, f"Saved: {this.title}.")
            return redirect("design-step", pk, key)
    later = everything[everything.index(this) + 1 :]
    context = {
        "project": project,
        "steps": everything,
        "chapter": chapter(this, dossier_of(project, take(project)), figures=True),
        "form": form,
        "offers_meters": form is not None and key == monitoring_plan.KEY,
        "jobs": [] if form else _reading(project),  # finishing reloads the page
        "following": later[0] if later else None,
    }
    return render(request, "design/step.html", context)


def submit(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    project = editable_project(request.user, pk)
    form = SubmitForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            return redirect(
                drafting.submit_design(user=request.user, project=project, **form.cleaned_data)
            )
    context = {
        "project": project,
        "form": form,
        "title": "Submit the design",
        "lead": "The DOE and the registry will see every answer, parameter and evidence file. "
        "The design stays frozen until they have decided.",
        "button": "Submit for validation",
    }
    return render(request, "pages/form_page.html", context)


@require_POST
def propose(request: SignedIn, pk: uuid.UUID, proposal: str) -> HttpResponse:
    project = editable_project(request.user, pk)
    if proposal not in Project.Proposal.values:
        raise Http404
    with flashing_refusals(request):
        drafting.propose(user=request.user, project=project, proposal=Project.Proposal(proposal))
    return redirect("design", pk)


@require_POST
def recall(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    with flashing_refusals(request):
        drafting.recall(user=request.user, project=editable_project(request.user, pk))
    return redirect("design", pk)


@require_POST
def drop(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    with flashing_refusals(request):
        drafting.drop_proposal(user=request.user, project=editable_project(request.user, pk))
    return redirect("design", pk)


@require_POST
def draft_document(request: SignedIn, pk: uuid.UUID) -> HttpResponse:
    return redirect(
        documents.order_draft(user=request.user, project=editable_project(request.user, pk))
    )
