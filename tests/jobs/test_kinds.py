import ast
from pathlib import Path

import pytest
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db.models import Q

from jobs import kinds, services
from jobs.errors import Setback
from jobs.models import Job, limiting_sight
from jobs.queues import Queue
from jobs.sight import members_except_does
from tests.support import ROOT
from tests.world import body, client_of

# Databases and backups hold these names. Add to them, but never change or remove one.
RELEASED = {
    "calculations.exports.make": "calculating",
    "calculations.imports.examine": "reading",
    "calculations.services.calculate": "calculating",
    "design.documents.make": "reports",
    "inbox.mail.send": "reports",
    "monitoring.reading.read": "reading",
    "registry.documents.certify": "reports",
    "registry.documents.publish": "reports",
    "verification.reports.certification.make": "reports",
    "verification.reports.monitoring.make": "reports",
    "verification.sandbox.calculate": "calculating",
}
CALLED = []


def unregistered(job):
    CALLED.append(job)


def test_every_released_kind_is_registered_and_goes_to_its_queue(world):
    assert RELEASED.keys() <= kinds.REGISTERED.keys()
    queued = {name: services.enqueue(name, "", body(world.editor)).queue for name in RELEASED}
    assert queued == RELEASED


def test_the_portal_queues_the_registered_kinds_and_no_others_and_names_no_queue():
    ours = [Path(app.path) for app in apps.get_app_configs() if Path(app.path).parent == ROOT]
    calls = [
        node
        for folder in ours
        for path in folder.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("enqueue")
    ]
    assert {ast.literal_eval(call.args[0]) for call in calls} == kinds.REGISTERED.keys()
    assert {len(call.args) + len(call.keywords) for call in calls} == {3}


def test_a_kind_must_say_who_sees_it_and_cannot_take_anothers_name():
    with pytest.raises(TypeError, match="seen_by"):
        kinds.register("new", print, queue=Queue.REPORTS)
    with pytest.raises(ImproperlyConfigured, match="Two kinds"):
        kinds.register("inbox.mail.send", print, queue=Queue.REPORTS, seen_by=members_except_does)


def test_an_unknown_kind_is_not_imported_and_the_operator_is_told_why(world, capsys):
    name = f"{__name__}.unregistered"
    job = services.enqueue(name, "Working", body(world.editor))
    with pytest.raises(Setback, match="No kind of job"):
        services.do_now(job)
    services.run(job.pk)
    call_command("failed_jobs")
    assert f"No kind of job is registered as “{name}”" in capsys.readouterr().out
    assert not CALLED


def test_nobody_sees_or_retries_a_job_of_an_unknown_kind(world):
    for user in (world.editor, world.verifier, world.officer):
        job = Job.objects.create(handler="gone", organisation=body(user), state="crashed")
        assert not Job.objects.visible_to(user).exists()
        assert client_of(user).post(f"/jobs/{job.pk}/retry/").status_code == 404


def test_without_any_registered_kind_no_job_is_seen(world, monkeypatch):
    services.enqueue("monitoring.reading.read", "Reading", body(world.editor))
    assert Job.objects.visible_to(world.editor).exists()
    monkeypatch.setattr(kinds, "REGISTERED", {})
    assert not Job.objects.visible_to(world.editor).exists()


def test_a_receiver_of_the_released_signal_narrows_sight_but_cannot_widen_it(world):
    def limit(user, **kwargs):
        return Q(title="Shown")

    shown = services.enqueue("monitoring.reading.read", "Shown", body(world.editor))
    services.enqueue("monitoring.reading.read", "Hidden", body(world.editor))
    services.enqueue("gone", "Shown", body(world.editor))
    limiting_sight.connect(limit)
    try:
        assert list(Job.objects.visible_to(world.editor)) == [shown]
    finally:
        limiting_sight.disconnect(limit)
