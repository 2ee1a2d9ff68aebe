"""The access table's scene, with what only the API's rows name and two rows for every list."""

from datetime import date
from decimal import Decimal

import pytest

from accounts import invitations
from calculations.exports import request_export
from design import examples
from design.services import drafting
from jobs.models import Job
from projects.appointments import appoint
from projects.evidence import add_evidence
from projects.files import store
from registry.services.levies import set_levy
from signing.certificates import use_portal_authority
from tests.access import scene as access
from tests.api.client import Api
from tests.registry import ledger
from tests.support import EXPORTS
from tests.verification import steps
from tests.world import body, work
from verification.sandbox import SettingChange
from verification.services import workbench
from verification.services.independence import record_exception

CLEAN = (EXPORTS / "clean" / "hourly.csv").read_bytes()
FIRST_DAY = b"".join(CLEAN.splitlines(True)[:25])
AMBIGUOUS = FIRST_DAY.replace(b"2013-03-09", b"09/03/2013")
CONFLICTING = FIRST_DAY.replace(b"888.1,4.659", b"888.9,4.659")


def build(world):
    with pytest.MonkeyPatch.context() as patch:
        steps.shorten_reports(patch)
        for module in ("design", "registry"):
            patch.setattr(f"{module}.documents.render_pdf", lambda *args: steps.blank_pdf())
        scene = access.build(world)
        for part in (_monitoring, _design, _workbench, _registry):
            scene |= part(world, scene)
        work()
    scene["apis"] = {role: Api(user) for role, user in vars(world).items()}
    scene["apis"] |= {"public": Api(), "uploader": Api(world.editor, project=scene["project"])}
    scene["apis"]["uploader"].token.pushed.add(scene["upload"])
    return scene


def _job(world, state):
    return Job.objects.create(
        handler="monitoring.reading.read",
        title="A job",
        organisation=body(world.editor),
        state=state,
    )


def _monitoring(world, scene):
    upload = scene["upload"]
    upload.job = _job(world, "done")
    upload.save()
    for run in ("run", "draft_run"):
        request_export(user=world.editor, run=scene[run], kind="folder")
    return {
        "reading_job": upload.job,
        "crashed_job": _job(world, "crashed"),
        "question": world.upload(scene["period"], AMBIGUOUS),
        "conflict": world.upload(scene["period"], CONFLICTING),
    }


def _design(world, scene):
    designed, draft = scene["designed"], scene["draft_project"]
    add_evidence(user=world.editor, project=designed, name="other.pdf", sha256=store(b"%PDF-"))
    drafting.recall(user=world.editor, project=designed)
    appoint(user=world.editor, project=draft, doe=body(world.verifier), purpose="validation")
    return {
        "version": examples.submit(designed, editor=world.editor, validator=world.verifier),
        "unused_evidence": designed.evidence.get(name="unused.pdf"),
        "new_appointment": draft.appointment("validation"),
    }


def _workbench(world, scene):
    submission = scene["submission"]
    given = {"user": world.verifier, "submission": submission}
    steps.raise_finding(world, submission, "FAR", files=[steps.paper()])
    workbench.draw_sample(**given, seed="2", size=2)
    use_portal_authority(user=world.verifier, doe=body(world.verifier))
    for day in (date(2013, 4, 1), date(2013, 4, 2)):
        workbench.record_site_visit(
            **given, start=day, end=day, team=[world.verifier], interviewed="", activities="Looked."
        )
        trial = workbench.start_trial(**given, change=SettingChange("capacity", f"{day.day}000 t"))
    return {"trial": trial, "latest_opinion": steps.propose(world, submission)}


def _registry(world, scene):
    project, plant = ledger.registered(world), body(world.editor)
    ledger.issue(world, ledger.year(world, project, 2013, 500))
    rates = dict.fromkeys(("adaptation_percent", "cancellation_percent"), Decimal("1.5"))
    for validated in (scene["project"], scene["signed"].period.project):
        set_levy(user=world.officer, programme="article-6.4", exempts_ldcs=False, **rates)
        record_exception(user=world.officer, project=validated, reason="The only DOE.")
    invitations.invite(user=world.editor, organisation=plant, email="b@example.org", role="viewer")
    ledger.issue(world, ledger.year(world, project, 2014, 500))
    return {
        "clear_request": ledger.year(world, project, 2015, 500),
        "retired_serial": scene["retirement"].first_serial,
    }
