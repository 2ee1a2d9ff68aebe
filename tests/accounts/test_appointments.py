"""What a DOE sees, and stops seeing."""

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.urls import reverse

from accounts import organisations
from accounts.models import Role
from calculations.exports import request_export
from calculations.imports import begin_import
from design.services.validation import answer_appointment
from findings import services as findings
from findings.pins import Pin
from inbox.models import Todo
from methodologies.core.errors import Refusal
from monitoring.services.uploads import receive
from projects.appointments import appoint, end_appointment
from projects.models import Project
from tests.accounts.steps import fresh, join, said
from tests.support import one_line
from tests.verification import steps
from tests.world import body, client_of
from verification.services.submissions import return_submission

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("at_once")]


@pytest.fixture(scope="module")
def world(shared_world):
    world = shared_world
    world.submission = world.submitted()
    project = world.submission.period.project
    appoint(user=world.editor, project=project, doe=body(world.validator), purpose="validation")
    appointment = project.appointment("validation")
    answer_appointment(user=world.validator, appointment=appointment, accept=True)
    return world


@pytest.fixture
def submission(world):
    return steps.fresh(world.submission)


@pytest.fixture
def project(submission):
    return submission.period.project


def statuses(user, *things):
    client = client_of(user)
    return {client.get(thing.get_absolute_url(), follow=True).status_code for thing in things}


def end(user, project, purpose):
    end_appointment(user=user, appointment=project.appointment(purpose), reason="Over.")


def test_a_doe_that_only_validates_sees_the_project_but_no_monitoring(world, submission, project):
    finding = steps.raise_finding(world, submission)
    monitoring = (submission, submission.period, submission.run, finding)
    assert statuses(world.verifier, *monitoring) == statuses(world.validator, project) == {200}
    assert statuses(world.validator, *monitoring) == {404}
    trail = reverse("project-audit", args=[project.pk])
    assert "tCO₂e to Assurance" in said(client_of(world.verifier).get(trail))
    assert "tCO₂e to Assurance" not in one_line(said(client_of(world.validator).get(trail)))


def test_nothing_ends_while_it_is_under_review(world, project):
    Project.objects.filter(pk=project.pk).update(design_state="review")
    for user, purpose in (
        (world.editor, "verification"),
        (world.verifier, "verification"),
        (world.editor, "validation"),
        (world.validator, "validation"),
    ):
        with pytest.raises(Refusal, match="under review"):
            end(user, project, purpose)
    with pytest.raises(PermissionDenied):
        end(world.validator, project, "verification")


@pytest.mark.parametrize("who", ["editor", "verifier"])
def test_an_ended_appointment_loses_every_page_and_to_do(world, submission, project, who):
    finding = steps.raise_finding(world, submission)
    findings.reply(user=world.editor, finding=finding, text="Done.")
    return_submission(user=world.verifier, submission=submission, reason="Again.")
    assert Todo.objects.waiting_for(world.verifier)
    appointment, client = project.appointment("verification"), client_of(getattr(world, who))
    address = reverse("appointment-end", args=[appointment.pk])
    assert address in said(client.get(project.get_absolute_url()))
    assert client.post(address, {"reason": "Over."}).status_code == 302
    things = (project, submission, submission.period, submission.run, finding)
    assert statuses(world.verifier, *things) == {404}
    assert not Todo.objects.waiting_for(world.verifier)
    with pytest.raises(Refusal, match="ended already"):
        end_appointment(user=world.editor, appointment=appointment, reason="Twice.")
    reminders = Todo.objects.open().filter(subject=appointment.pk)
    assert reminders.count() == (who == "verifier")
    appoint(user=world.editor, project=project, doe=body(world.stranger))
    assert not reminders.exists()


def test_a_validator_that_resigns_loses_its_turn_with_a_finding(world, project):
    finding = findings.raise_finding(
        user=world.validator, project=project, kind="CL", title="T", text="T", pin=Pin("design", "")
    )
    findings.reply(user=world.editor, finding=finding, text="Done.")
    assert Todo.objects.waiting_for(world.validator)
    end(world.validator, project, "validation")
    assert not Todo.objects.waiting_for(world.validator)
    assert statuses(world.validator, project, finding) == {404}


def test_replacing_a_suspended_doe_takes_back_what_it_holds(world, submission, project):
    organisations.decide(
        user=world.officer, organisation=project.doe, decision="suspend", reason="Unfit."
    )
    assert statuses(world.verifier, project, submission) == {404}
    appoint(user=world.editor, project=project, doe=body(world.stranger))
    assert steps.fresh(submission).period.is_open


def test_a_job_belongs_to_the_organisation_that_a_person_is_acting_for(world, submission):
    verifier, reviewer = fresh(world.stranger), fresh(world.rival)
    join(world.rival, verifier, Role.EDITOR)
    join(world.verifier, reviewer, Role.REVIEWER)
    begun = begin_import(user=verifier, received=receive(ContentFile(b"PK", name="a.zip")))
    export = request_export(user=reviewer, run=submission.run, kind="folder")
    assert (begun.job.organisation.name, export.job.organisation.name) == (
        "Other plant",
        "Assurance",
    )
