"""Validation, registration, changes and renewal, and every step that is out of turn."""

from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from accounts.models import AuditEntry
from accounts.services import accredit
from calculations.services import start_run
from design import examples
from design.models import Stage, Version
from design.services import drafting, registration, validation
from methodologies.core.errors import Refusal
from methodologies.design.steps import steps
from monitoring.services.periods import open_period
from projects.models import Project
from projects.parameters import sections
from projects.services import appoint, details_of, set_parameters, update_project
from tests.support import fields_of
from tests.verification.steps import blank_pages
from tests.world import body, client_of, work
from verification.services import submit

pytestmark = pytest.mark.django_db
CHANGE, RENEWAL = Project.Proposal.CHANGE, Project.Proposal.RENEWAL


@pytest.fixture
def world(shared_world):
    return shared_world


@pytest.fixture(scope="module")
@blank_pages()
def stages(shared_world):
    """One project at each stage, by primary key."""
    world, found = shared_world, {}
    for stage in ("open", "submitted", "unsigned", "validated", "registered", "rejected"):
        project = world.designed().project
        found[stage] = project.pk
        if stage == "open":
            continue
        version = examples.submit(project, editor=world.editor, validator=world.validator)
        if stage == "unsigned":
            unsigned = version
        elif stage != "submitted":
            examples.validate(version, validator=world.validator)
        if stage in ("registered", "rejected"):
            decision = Stage.APPROVED if stage == "registered" else Stage.REJECTED
            registration.decide(
                user=world.officer, version=version, decision=decision, reasons="Why."
            )
    sign(world, unsigned)  # last, so that no worker has written its report
    return found


@pytest.fixture
def at(stages):
    return lambda stage: Project.objects.get(pk=stages[stage])


def latest(project):
    return Version.objects.filter(project=project).last()


def sign(world, version, positive=True):
    validation.sign_validation(
        user=world.validator, version=version, positive=positive, statement="Seen."
    )


def set_capacity(world, project, capacity="300000 t"):
    section = sections(project.methodology.settings)["general"]
    values = project.parameters | {"capacity": capacity}
    set_parameters(user=world.editor, project=project, section=section, values=values, sources={})


def save_step(world, project, key, change=lambda data: data):
    step = next(step for step in steps(project.methodology) if step.key == key)
    drafting.save_answer(
        user=world.editor, project=project, step=step, data=change(world.design_example()[key])
    )


def approve(world, project):
    return examples.register(
        project, editor=world.editor, validator=world.validator, officer=world.officer
    )


ACTIONS = {
    "set a parameter": (set_capacity, {"open"}),
    "answer": (lambda w, p: save_step(w, p, "description"), {"open"}),
    "rename": (
        lambda w, p: update_project(user=w.editor, project=p, **details_of(p) | {"name": "X"}),
        {"open"},
    ),
    "submit": (lambda w, p: examples.submit(p, editor=w.editor, validator=w.validator), {"open"}),
    "replace the validator": (
        lambda w, p: appoint(user=w.editor, project=p, doe=body(w.stranger), purpose="validation"),
        {"open", "registered", "rejected"},
    ),
    "return": (
        lambda w, p: validation.return_design(user=w.validator, version=latest(p), reason="R"),
        {"submitted"},
    ),
    "sign": (lambda w, p: sign(w, latest(p)), {"submitted"}),
    "decide": (
        lambda w, p: registration.decide(
            user=w.officer, version=latest(p), decision=Stage.APPROVED
        ),
        {"validated"},
    ),
    "propose a change": (
        lambda w, p: drafting.propose(user=w.editor, project=p, proposal=CHANGE),
        {"registered"},
    ),
    "renew": (
        lambda w, p: drafting.propose(user=w.editor, project=p, proposal=RENEWAL),
        {"registered"},
    ),
    "recall": (lambda w, p: drafting.recall(user=w.editor, project=p), {"submitted"}),
    "drop": (lambda w, p: drafting.drop_proposal(user=w.editor, project=p), set()),
}
FORBIDDEN = [
    (action, stage)
    for action, (_, allowed) in ACTIONS.items()
    for stage in ("open", "submitted", "unsigned", "validated", "registered", "rejected")
    if stage not in allowed and not (stage == "open" and action in ("return", "sign", "decide"))
]


@pytest.mark.parametrize(("action", "stage"), FORBIDDEN)
def test_a_step_out_of_turn_is_refused(world, at, action, stage):
    with pytest.raises(Refusal):
        ACTIONS[action][0](world, at(stage))


@pytest.mark.parametrize(
    ("action", "stage"), [(a, s) for a, (_, allowed) in ACTIONS.items() for s in sorted(allowed)]
)
def test_a_step_in_turn_is_taken_and_audited(world, at, action, stage):
    project = at(stage)
    if action == "answer":
        project.answers.all().delete()
    before = AuditEntry.objects.filter(project_id=project.pk).count()
    ACTIONS[action][0](world, project)
    assert AuditEntry.objects.filter(project_id=project.pk).count() > before


@pytest.mark.parametrize("role", ["editor", "verifier", "reviewer", "stranger", "officer"])
def test_only_the_appointed_does_verifier_signs(world, at, role):
    with pytest.raises(PermissionDenied):
        validation.sign_validation(
            user=getattr(world, role), version=latest(at("submitted")), positive=True, statement=""
        )


@pytest.mark.parametrize("role", ["editor", "validator"])
def test_only_the_registry_registers(world, at, role):
    with pytest.raises(PermissionDenied):
        registration.decide(
            user=getattr(world, role), version=latest(at("validated")), decision=Stage.APPROVED
        )


def test_a_failed_condition_names_itself_and_blocks_submission(world, at):
    project = at("open")
    late = {"existing_plant": {"in_operation_since": "2006-01-01", "justification": "Records."}}
    save_step(world, project, "applicability", lambda data: data | late)
    with pytest.raises(Refusal, match="31 December 2005"):
        examples.submit(project, editor=world.editor, validator=world.validator)
    assert (
        "31 December 2005" in client_of(world.viewer).get(reverse("design", args=[project.pk])).text
    )
    assert not project.versions.exists()


def test_a_design_needs_a_validator_and_a_source_for_each_parameter(world, at):
    project = at("open")
    with pytest.raises(Refusal, match="Appoint a DOE"):
        drafting.submit_design(user=world.editor, project=project)
    Project.objects.filter(pk=project.pk).update(sources={})
    with pytest.raises(Refusal, match="Give the source of: Production capacity"):
        examples.submit(project, editor=world.editor, validator=world.validator)


def test_a_doe_accepts_before_it_signs_and_declining_reopens_the_design(world, at):
    project = at("open")
    appoint(user=world.editor, project=project, doe=body(world.validator), purpose="validation")
    version, appointment = (
        drafting.submit_design(user=world.editor, project=project),
        project.appointment("validation"),
    )
    with pytest.raises(Refusal, match="Accept the appointment"):
        sign(world, version)
    validation.answer_appointment(
        user=world.validator, appointment=appointment, accept=False, reason="Busy."
    )
    assert (at("open").design_is_open, latest(project).stage) == (True, "returned")
    assert client_of(world.validator).get(version.get_absolute_url()).status_code == 404
    with pytest.raises(Refusal, match="does not await"):
        validation.answer_appointment(user=world.validator, appointment=appointment, accept=True)


def test_a_doe_whose_accreditation_ended_is_neither_appointed_nor_signs(world, at):
    doe, yesterday = body(world.validator), timezone.now().date() - timedelta(days=1)
    accredit(user=world.officer, doe=doe, sectoral_scope=5, expires_on=yesterday)
    with pytest.raises(Refusal, match="not accredited"):
        sign(world, latest(at("submitted")))
    with pytest.raises(Refusal, match="not accredited"):
        appoint(user=world.editor, project=at("open"), doe=doe, purpose="validation")


def test_a_negative_opinion_is_signed_but_never_registered(world, at):
    version = latest(at("submitted"))
    sign(world, version, positive=False)
    work()
    assert version.document("validation").sha256
    assert at("submitted").design_is_open
    with pytest.raises(Refusal):
        registration.decide(user=world.officer, version=version, decision=Stage.APPROVED)


@blank_pages()
def test_the_registry_gives_reasons_and_a_returned_design_is_validated_again(world, at):
    project = at("validated")
    with pytest.raises(Refusal, match="reasons"):
        registration.decide(user=world.officer, version=latest(project), decision=Stage.SENT_BACK)
    registration.decide(
        user=world.officer, version=latest(project), decision=Stage.SENT_BACK, reasons="Why."
    )
    version = approve(world, at("validated"))
    project.refresh_from_db()
    assert (version.number, project.number) == (2, at("registered").number + 1)
    assert (project.host_country, project.validator) == ("IN", body(world.validator))


def test_a_run_before_registration_is_a_draft_and_stays_one(world, at):
    for stage, message in (
        ("open", "not registered"),
        ("validated", "not registered"),
        ("registered", "Calculate again"),
    ):
        draft = at(stage).periods.get().runs.first()
        assert draft.design is None
        with pytest.raises(Refusal, match=message):
            submit(user=world.editor, run=draft)


@blank_pages()
def test_runs_keep_to_the_approved_version_until_a_change_is_approved(world, at):
    project = at("registered")
    drafting.propose(user=world.editor, project=project, proposal=CHANGE)
    with pytest.raises(Refusal, match="Nothing differs"):
        drafting.submit_design(user=world.editor, project=project)
    with pytest.raises(Refusal, match="Only the name"):
        update_project(
            user=world.editor, project=project, **details_of(project) | {"programme": "article-6.4"}
        )
    set_capacity(world, project, "318000 t")
    before = start_run(user=world.editor, period=project.periods.get())
    version = approve(world, project)
    after = start_run(user=world.editor, period=project.periods.get())
    assert (before.design, before.document["capacity"]) == (1, "320000 t")
    assert (after.design, after.document["capacity"]) == (2, "318000 t")
    shown = client_of(world.officer).get(version.get_absolute_url()).context["changes"]
    assert [(change.before, change.after) for change in shown] == [("320,000 t", "318,000 t")]


@pytest.mark.parametrize("ending", ["dropped", "rejected"])
@blank_pages()
def test_a_change_that_is_not_approved_leaves_the_design_as_it_was(world, at, ending):
    project = at("registered")
    drafting.propose(user=world.editor, project=project, proposal=CHANGE)
    set_capacity(world, project, "318000 t")
    if ending == "dropped":
        drafting.drop_proposal(user=world.editor, project=project)
    else:
        version = examples.submit(project, editor=world.editor, validator=world.validator)
        examples.validate(version, validator=world.validator)
        registration.decide(
            user=world.officer, version=version, decision=Stage.REJECTED, reasons="No."
        )
    project = at("registered")
    assert (project.parameters["capacity"], project.design_state) == ("320000 t", "locked")


@blank_pages()
def test_renewal_reassesses_the_baseline_and_happens_twice_at_most(world, at):
    project = at("registered")
    year_8 = {"start": date(2020, 1, 1), "end": date(2020, 12, 31)}
    with pytest.raises(Refusal, match="inside the crediting period"):
        open_period(user=world.editor, project=project, **year_8)
    for capacity in ("318000 t", "316000 t"):
        drafting.propose(user=world.editor, project=project, proposal=RENEWAL)
        with pytest.raises(Refusal, match="Baseline"):
            drafting.submit_design(user=world.editor, project=project)
        save_step(world, project, "baseline", lambda data: data | {"reassessment": "No new law."})
        set_capacity(world, project, capacity)
        approve(world, project)
    with pytest.raises(Refusal, match="renewed twice"):
        drafting.propose(user=world.editor, project=project, proposal=RENEWAL)
    periods = [(c.start.year, c.end.year, c.design_number) for c in project.crediting_periods.all()]
    assert periods == [(2013, 2019, 1), (2020, 2026, 2), (2027, 2033, 3)]
    assert (
        start_run(user=world.editor, period=project.periods.get()).document["capacity"]
        == "320000 t"
    )
    with pytest.raises(Refusal, match="inside the crediting period"):
        open_period(
            user=world.editor, project=project, start=date(2019, 12, 1), end=date(2020, 1, 31)
        )
    assert open_period(user=world.editor, project=project, **year_8)


def test_a_fixed_crediting_period_is_not_renewed(world, at):
    Project.objects.filter(pk=at("registered").pk).update(renewable=False)
    with pytest.raises(Refusal, match="fixed crediting period"):
        drafting.propose(user=world.editor, project=at("registered"), proposal=RENEWAL)


def test_evidence_is_private_until_a_submitted_design_names_it(world, at):
    project, client = at("open"), client_of(world.editor)
    url = reverse("design-step", args=[project.pk, "description"])
    file = {
        "f.evidence@rows": "0",
        "f.evidence.0@file": SimpleUploadedFile("plan.pdf", b"%PDF plan"),
    }
    assert client.post(url, fields_of(client.get(url).text) | file).status_code == 302
    address = reverse("evidence", args=[project.pk, "plan.pdf"])
    assert client_of(world.verifier).get(address).status_code == 404
    examples.submit(project, editor=world.editor, validator=world.validator)
    assert client_of(world.validator).get(address).getvalue() == b"%PDF plan"
    assert client_of(world.stranger).get(address).status_code == 404
