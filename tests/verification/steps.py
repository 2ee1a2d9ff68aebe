"""Short ways through a verification, by the services."""

import shutil
import subprocess
from contextlib import contextmanager
from functools import cache

import pytest
from django.core.files.base import ContentFile

from findings import services as findings
from findings.pins import Pin
from monitoring.services.uploads import receive
from signing.pdf import render_pdf
from tests.support import EXPORTS
from verification import services
from verification.models import Submission
from verification.services import submissions


def paper(name="receipts.txt"):
    return receive(ContentFile(b"Synthetic receipts", name=name))


def fresh(submission):
    return Submission.objects.get(pk=submission.pk)


def enter_total(world, run, key, value):
    return submissions.enter_total(
        user=world.editor, run=run, key=key, value=value, source="Invoices", evidence=paper()
    )


def raise_finding(world, submission, kind="CAR", **more):
    given = {"title": "A meter is off", "text": "Correct it.", "pin": Pin("parameter", "Acid")}
    period = submission.period
    return findings.raise_finding(
        user=world.verifier, project=period.project, period=period, kind=kind, **given | more
    )


def propose(world, submission, **more):
    given = {"positive": True, "statement": "Recomputed."} | more
    return services.propose_opinion(user=world.verifier, submission=submission, **given)


def approved(world, submission, **more):
    opinion = propose(world, submission, **more)
    services.review_opinion(user=world.reviewer, opinion=opinion, approve=True, comment="Agreed.")
    return opinion


def sign(world, submission, **more):
    return services.sign_opinion(user=world.verifier, opinion=approved(world, submission, **more))


def edited_copy(target, edits, folder=EXPORTS / "clean"):
    """A project folder in which each named file's text has gone through a function."""
    shutil.copytree(folder, target)
    for name, edit in edits.items():
        (target / name).write_text(edit((target / name).read_text()))
    return target


def poppler(*command, pdf):
    return subprocess.run(command, input=pdf, capture_output=True, check=False).stdout.decode()


def text_of(pdf):
    return " ".join(poppler("pdftotext", "-layout", "-", "-", pdf=pdf).split())


@cache
def blank_pdf():
    return render_pdf("print/base.html", {"reference": "A test"})


@contextmanager
def blank_pages():
    """Documents are written, signed and stored, but the slow laying out gives a blank page."""
    blank = blank_pdf()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("weasyprint.HTML.write_pdf", lambda *args, **options: blank)
        yield


def shorten_reports(monkeypatch):
    """For tests in which a worker signs reports whose pages do not matter."""
    for report in ("monitoring", "certification"):
        monkeypatch.setattr(f"verification.reports.{report}.render", lambda subject: blank_pdf())
