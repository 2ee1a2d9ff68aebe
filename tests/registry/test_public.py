"""One real verification, with secrets planted in it, as the public then sees it."""

import html
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from findings.models import Finding
from jobs.models import Job
from projects.models import Project
from registry import documents
from signing.models import SignedDocument
from tests.registry import ledger
from tests.registry.test_pages import words
from tests.support import one_line
from tests.verification import steps
from tests.world import client_of, work
from verification import services

pytestmark = pytest.mark.django_db
BENEFICIARY = "Ville de <b>Zoë</b> & {{ co }}"
PRIVATE = [
    "@",
    "SECRET",
    "hourly.csv",
    "receipts.txt",
    "Test editor",
    "Test verifier",
    "Test officer",
]


@pytest.fixture(scope="module")
def retirement(shared_world):
    world = shared_world
    run = world.ready_to_submit().runs.last()
    Project.objects.update(description="A synthetic plant. Write to plant@example.org today.")
    run.period.project.refresh_from_db()
    steps.enter_total(world, run, "acid-t", 5000)
    submission = services.submit(user=world.editor, run=run, note="SECRET", implementation="SECRET")
    steps.raise_finding(world, submission, Finding.Kind.FAR, title="SECRET", files=[steps.paper()])
    for check in submission.checks:
        if check.must_be_answered:
            submission.assessments.create(key=check.key, text="SECRET", by=world.verifier)
    report = steps.sign(world, submission, statement="Fair. Ask doe@example.org.", means="SECRET")
    with pytest.MonkeyPatch.context() as patch:
        steps.shorten_reports(patch)
        work()
    block = ledger.block_of(ledger.approve(world, report.issuance_request))
    movement = ledger.retire(world, block, 1200, beneficiary=BENEFICIARY, purpose="Flights")
    work()
    draft, pending = world.project(), ledger.registered(world)
    Project.objects.filter(pk=draft.pk).update(name="SECRET draft")
    ledger.year(world, pending, 2013, 777_777)
    return ledger.fresh(movement)


def checked(pdf):
    sent = {"file": SimpleUploadedFile("copy.pdf", pdf)}
    return words(client_of(None).post(reverse("check"), sent))


def test_nothing_private_can_be_reached_from_the_public_pages(retirement, tmp_path):
    public, seen, pdfs = client_of(None), {}, []
    waiting = {reverse("public-projects")}
    while waiting:
        url = waiting.pop()
        response = public.get(url)
        assert response.status_code == 200, url
        if response.streaming:
            pdfs.append(response.getvalue())
            seen[url] = steps.text_of(pdfs[-1])
        else:
            main = seen[url] = response.text.partition("<main")[2].partition("</main>")[0]
            links = re.findall(r'href="(/[^"]*)"', main)
            waiting |= {html.unescape(link) for link in links} - seen.keys()
    for url, text in seen.items():
        assert not [secret for secret in (*PRIVATE, "777,777") if secret in text], url
    assert any("Retired by Plant for Ville de &lt;b&gt;" in text for text in seen.values())
    (pdf,) = pdfs
    (saved := tmp_path / "public.pdf").write_bytes(pdf)
    assert steps.poppler("pdfdetach", "-list", saved, pdf=b"").startswith("0 embedded")
    for published in ("9,851 tCO₂e certified", "Fair. Ask [address withheld]", "1 FAR", "9,653"):
        assert published in steps.text_of(pdf)
    assert "Genuine and unaltered" in checked(pdf)


def test_the_certificate_is_signed_by_the_registry_and_can_be_checked(shared_world, retirement):
    url = reverse("retirement-certificate", args=[retirement.pk])
    pdf = client_of(shared_world.viewer).get(url).getvalue()
    for printed in (BENEFICIARY, "1,200 tCO₂e retired", "IN-1-2013-1 to 1200", "Flights"):
        assert printed in steps.text_of(pdf)
    verdict = checked(pdf)
    assert "Genuine and unaltered Document Retirement certificate" in verdict
    assert "Signed By Registry" in verdict
    assert "Altered" in checked(pdf + b" ")


def test_a_job_that_runs_twice_signs_once(retirement):
    before, certificate = SignedDocument.objects.count(), retirement.certificate
    document = certificate.document
    type(certificate).objects.update(document=None)
    documents.certify(Job.objects.get(pk=certificate.job_id))
    assert ledger.fresh(certificate).document == document
    assert SignedDocument.objects.count() == before


def test_the_period_and_its_verification_say_that_it_was_issued(shared_world, retirement):
    request, client = retirement.lot.issuance.request, client_of(shared_world.verifier)
    page = client.get(request.report.submission.get_absolute_url())
    assert "Issuance approved" in page.text
    assert "Withdraw the report" not in one_line(page.text)
    period = client_of(shared_world.editor).get(request.period.get_absolute_url())
    assert "this period is final" in period.text


@pytest.mark.parametrize("asked", ["IN-1-2013-9852", "<script>", "\0", "9" * 500])
def test_an_unknown_serial_number_or_project_gets_a_plain_answer(retirement, asked):
    client = client_of(None)
    page = client.get(reverse("public-serial"), {"serial": asked})
    assert "No unit with the serial number" in page.text
    assert "<script>" not in page.text
    assert client.get(reverse("public-projects"), {"q": asked}).status_code == 200
