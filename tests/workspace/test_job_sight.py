"""A job's title and problems name a project's work, so its organisation alone gives no sight."""

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from accounts.models import Kind, Role
from accounts.services import add_member
from calculations.exports import request_export
from calculations.imports import begin_import
from design.documents import order
from design.models import Document
from inbox.models import Todo
from jobs import kinds
from jobs.models import Job
from jobs.services import enqueue
from monitoring.services.uploads import receive
from projects.appointments import appoint, end_appointment
from registry.services.requests import return_request
from tests.api.client import Api
from tests.registry import ledger
from tests.world import body, client_of
from verification.sandbox import SettingChange
from verification.services.submissions import return_submission
from verification.services.workbench import start_trial
from workspace import job_sight

REPORT = "verification.reports.certification.make"  # the ledger's made-up reports name no kind


def jobs_of(user):
    return {job["id"] for job in Api(user).rows("jobs/")}


def end(world, project):
    appointment = project.appointment("verification")
    end_appointment(user=world.editor, appointment=appointment, reason="Over.")


def test_a_doe_has_a_projects_jobs_only_while_it_is_appointed(world):
    submission, doe = world.submitted(), body(world.verifier)
    project, given = submission.period.project, {"user": world.verifier, "submission": submission}
    start_trial(**given, change=SettingChange("capacity", "1000 t"))
    request_export(user=world.verifier, run=submission.run, kind="folder")
    order(project, Document.Kind.VALIDATION, None, doe)
    email = str(Todo.objects.get(organisation=doe).job_id)
    report = ledger.year(world, project, 2014, 10).report
    Job.objects.filter(pk=report.job_id).update(organisation=doe, handler=REPORT)
    theirs = Job.objects.filter(organisation=doe)
    theirs.update(state="crashed", problems=["It went wrong."])
    everything = jobs_of(world.verifier)
    assert len(everything) == theirs.count() == 5

    return_submission(**given, reason="Again.")
    end(world, project)
    api, browser = Api(world.verifier), client_of(world.verifier)
    assert not jobs_of(world.verifier)
    assert "It went wrong." not in browser.get("/").text
    for job in everything:
        assert api.status(f"jobs/{job}/") == api.status(f"jobs/{job}/retry/", "POST") == 404
        assert browser.post(reverse("job-retry", args=[job])).status_code == 404

    appoint(user=world.editor, project=project, doe=doe)
    assert jobs_of(world.verifier) == everything - {email}


@pytest.mark.parametrize(("purpose", "turns"), [("verification", 0), ("validation", 1)])
def test_a_returned_request_is_no_longer_the_turn_of_a_doe_that_has_left(world, purpose, turns):
    project = ledger.registered(world)
    project.appointments.create(doe=body(world.verifier), purpose="validation")
    return_request(user=world.officer, request=ledger.year(world, project, 2013, 10), reasons="?")
    end_appointment(user=world.editor, appointment=project.appointment(purpose), reason="Over.")
    assert len(Todo.objects.waiting_for(world.verifier)) == turns
    assert len(Todo.objects.waiting_for(world.editor)) == 1


def test_a_folder_that_has_no_proponent_yet_is_only_its_uploaders(world):
    seat = {"organisation": "Other plant", "kind": Kind.PROPONENT, "role": Role.EDITOR}
    both = add_member(email=world.editor.email, name="", password="", **seat)
    begun = begin_import(user=both, received=receive(ContentFile(b"PK", name="other plant.zip")))
    assert jobs_of(both) == {str(begun.job_id)}
    assert not jobs_of(world.viewer)


@pytest.mark.parametrize("kind", sorted(kinds.REGISTERED.keys() - {"calculations.imports.examine"}))
def test_each_kind_is_seen_by_its_organisation_but_not_by_a_doe_without_a_project(world, kind):
    expected = {"editor": {"editor", "viewer"}, "officer": {"officer"}, "verifier": set()}
    for owner, people in expected.items():
        job = Job.objects.filter(pk=enqueue(kind, "Working", body(getattr(world, owner))).pk)
        assert {name for name, user in vars(world).items() if job.visible_to(user)} == people


def test_a_doe_that_only_validates_sees_the_design_documents_but_not_the_monitoring(world):
    submission, doe = world.submitted(), body(world.verifier)
    project, given = submission.period.project, {"user": world.verifier, "submission": submission}
    start_trial(**given, change=SettingChange("capacity", "1000 t"))
    request_export(user=world.verifier, run=submission.run, kind="folder")
    report = ledger.year(world, project, 2014, 10).report
    Job.objects.filter(pk=report.job_id).update(organisation=doe, handler=REPORT)
    document = order(project, Document.Kind.VALIDATION, None, doe)
    return_submission(**given, reason="Again.")
    project.appointments.filter(doe=doe).update(purpose="validation")
    assert jobs_of(world.verifier) == {str(document.job_id)}
    as_released = Job.objects.filter(job_sight.limit(world.verifier), organisation=doe)
    assert list(as_released) == [document.job]
