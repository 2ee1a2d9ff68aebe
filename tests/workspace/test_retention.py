from datetime import UTC, datetime

import pytest
from django.core.exceptions import PermissionDenied

from accounts.models import AuditEntry, Organisation
from calculations.models import Run
from calculations.services import start_run
from design import examples
from methodologies.core.errors import Refusal
from projects.models import Project
from tests.verification.steps import blank_pages
from tests.world import work
from verification.demo import certified
from workspace.retention import delete_project


@blank_pages()
def test_records_are_kept_for_two_years_after_the_last_crediting_period(world, monkeypatch):
    period, other = world.designed(), world.imported().project
    project = period.project
    examples.register(
        project, editor=world.editor, validator=world.validator, officer=world.officer
    )
    run = start_run(user=world.editor, period=period)
    work()
    run.refresh_from_db()
    certified(run, editor=world.editor, verifier=world.verifier, reviewer=world.reviewer)
    work()
    pk, organisations = project.pk, Organisation.objects.count()
    with pytest.raises(PermissionDenied):
        delete_project(user=world.editor, project=project)
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2021, 12, 31, 23, tzinfo=UTC))
    with pytest.raises(Refusal, match="kept until 31 Dec 2021"):
        delete_project(user=world.officer, project=project)
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2022, 1, 1, tzinfo=UTC))
    delete_project(user=world.officer, project=project)
    assert list(Project.objects.all()) == [other]
    assert (Run.objects.count(), Organisation.objects.count()) == (1, organisations)
    assert AuditEntry.objects.filter(project_id=pk).first().action == "project.deleted"


def test_a_draft_that_was_never_submitted_is_its_proponents_to_delete(world):
    project = world.imported().project
    with pytest.raises(PermissionDenied):
        delete_project(user=world.viewer, project=project)
    delete_project(user=world.editor, project=project)
    assert not Project.objects.exists()
