"""One signed verification, read as its users would: the two PDFs, and the package offline."""

import hashlib
import io
import json
import os
import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import pytest

from accounts.models import Organisation, User
from cdmportal.cli import main
from findings import services as findings
from methodologies.core.expression import floor
from projects.files import read_stored
from signing import authority
from signing.models import SignedDocument
from tests.signing.issuer import Issuer
from tests.verification import steps
from tests.world import body, work
from verification import services
from verification.models import Report
from verification.reports import certification
from verification.services import workbench

pytestmark = pytest.mark.django_db
NAMES = ("Fertilizantes São João", "उर्वरक", "硝酸工厂")
MARKUP = '<img src="missing.png"><style>@import "missing.css";</style>'


@pytest.fixture(scope="module")
def report(shared_world):
    world = shared_world
    Organisation.objects.filter(pk=body(world.editor).pk).update(name=" ".join(NAMES))
    run = world.ready_to_submit().runs.last()
    steps.enter_total(world, run, "acid-t", 6000)
    editor = User.objects.get(pk=world.editor.pk)
    submission = services.submit(user=editor, run=run, note=MARKUP, implementation=MARKUP)
    finding = steps.raise_finding(world, submission, files=[steps.paper("photo.txt")])
    findings.close(user=world.verifier, finding=finding, text="The meter was replaced.")
    workbench.record_site_visit(
        user=world.verifier,
        submission=submission,
        start=date(2013, 4, 2),
        end=date(2013, 4, 3),
        team=[world.verifier],
        interviewed="The shift leader",
        activities="Walked the sampling line.",
    )
    made = steps.sign(world, submission, certified={"2013": submission.calculated["2013"] - 100})
    work()
    return Report.objects.get(pk=made.pk)


@pytest.fixture(scope="module")
def files(report):
    with zipfile.ZipFile(io.BytesIO(read_stored(report.package))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def verify(tmp_path, capsys):
    def run(files, root=None):
        with zipfile.ZipFile(tmp_path / "package.zip", "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        (tmp_path / "root.pem").write_text(root or authority.root().pem)
        status = main(
            ["verify", str(tmp_path / "package.zip"), "--root", str(tmp_path / "root.pem")]
        )
        return status, capsys.readouterr().out

    return run


def test_the_package_holds_the_originals_and_the_manifest_lists_the_rest(files):
    listed = json.loads(files["manifest.json"])["files"]
    assert listed == {
        name: hashlib.sha256(content).hexdigest()
        for name, content in files.items()
        if name not in ("manifest.json", "verification-report.pdf")
    }
    assert {"workbook.xlsx", "result.json", "monitoring-report.pdf"} < listed.keys()
    assert files["project/hourly.csv"] == (steps.EXPORTS / "clean" / "hourly.csv").read_bytes()
    assert files["evidence/acid-t receipts.txt"] == b"Synthetic receipts"


def test_the_verification_report_says_who_did_what_and_what_is_certified(report, files):
    text = steps.text_of(files["verification-report.pdf"])
    for words in (
        f"Positive opinion: {report.total:,} tCO₂e certified",
        f"The proponent claimed {report.total + 100:,}",
        "Technical reviewer Test reviewer",
        "design version 1",
        "Walked the sampling line.",
        "CAR 1: A meter is off (closed)",
        "The meter was replaced.",
        hashlib.sha256(files["project/hourly.csv"]).hexdigest(),
        hashlib.sha256(files["manifest.json"]).hexdigest(),
        *(f"{n}. {title}" for n, (_, title) in enumerate(certification.CONTENTS, 1)),
    ):
        assert words in text
    assert f"/check/{report.pk}/" in text.replace(" ", "")


def test_the_monitoring_report_has_the_equations_and_the_ndf_annex(files):
    text = steps.text_of(files["monitoring-report.pdf"])
    for words in ("Eq. 11", "N₂O decomposition factors", "0.9082", "6,000.0 t", "Page 2 of"):
        assert words in text


@pytest.mark.parametrize("name", ["monitoring-report.pdf", "verification-report.pdf"])
def test_each_report_is_a_signed_pdf_a_in_which_users_text_stays_text(files, name, tmp_path):
    (tmp_path / name).write_bytes(files[name])
    assert "Signature is Valid" in steps.poppler("pdfsig", tmp_path / name, pdf=b"")
    assert 'part="3"' in steps.poppler("pdfinfo", "-meta", "-", pdf=files[name]).replace(
        ">3<", '="3"'
    )
    text = steps.text_of(files[name])
    assert all(words in text for words in (MARKUP, NAMES[0], NAMES[2]))
    fonts = steps.poppler("pdffonts", "-", pdf=files[name])
    assert "Devanagari" in fonts
    assert "CJK" in fonts


def test_making_the_report_again_changes_nothing(report):
    Report.objects.filter(pk=report.pk).update(sha256="", package="")  # as if the worker had died
    certification.make(report.job)
    again = Report.objects.get(pk=report.pk)
    assert (again.sha256, again.manifest) == (report.sha256, report.manifest)
    assert SignedDocument.objects.count() == 2


@pytest.mark.slow
def test_the_package_verifies_without_a_database(report, tmp_path):
    (tmp_path / "package.zip").write_bytes(read_stored(report.package))
    (tmp_path / "root.pem").write_text(authority.root().pem)
    done = subprocess.run(
        [
            Path(sys.executable).with_name("cdmportal"),
            "verify",
            "package.zip",
            "--root",
            "root.pem",
        ],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"], "CDMPORTAL_DATA": str(tmp_path / "data")},
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert f"AUTHENTIC, and the raw files give the result. {report.total:,} tCO2e" in done.stdout
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("project/hourly.csv", b"1062.5", b"1962.5"),
        ("project/project.toml", b"0.9082", b"0.9982"),
        ("result.json", b'"creditable": ', b'"creditable": 1'),
        ("manifest.json", b'"2013": ', b'"2013": 1'),
        ("monitoring-report.pdf", b"%PDF", b"%PDX"),
    ],
)
def test_one_change_is_caught_and_named(verify, files, name, old, new):
    status, said = verify(files | {name: files[name].replace(old, new, 1)})
    assert status == 1
    assert said.partition("NOT AUTHENTIC\n")[2].splitlines() == [
        f"  {name} was changed: its SHA-256 is not the one that was signed."
    ]


def test_a_manifest_that_is_rewritten_to_match_does_not_hide_a_changed_reading(verify, files):
    forged = files["project/hourly.csv"].replace(b"1062.5", b"1962.5")
    old, new = (
        hashlib.sha256(c).hexdigest().encode() for c in (files["project/hourly.csv"], forged)
    )
    manifest = files["manifest.json"].replace(old, new)
    status, said = verify(files | {"project/hourly.csv": forged, "manifest.json": manifest})
    assert status == 1
    assert "project/hourly.csv was changed" in said
    assert "manifest.json was changed" in said


def test_added_and_missing_files_are_named(verify, files):
    changed = {name: content for name, content in files.items() if name != "workbook.xlsx"}
    status, said = verify(changed | {"project/more.csv": b"1"})
    assert status == 1
    assert "workbook.xlsx is missing" in said
    assert "project/more.csv was added" in said


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda f: f["verification-report.pdf"].replace(b"%PDF-1.7", b"%PDF-1.6"), "was changed"),
        (
            lambda f: f["verification-report.pdf"] + b"\n% a note\n%%EOF\n",
            "verification-report.pdf",
        ),
        (lambda f: f["monitoring-report.pdf"], "binds no manifest"),
        (lambda f: steps.blank_pdf(), "exactly one signature"),
        (lambda f: b"no PDF", "cannot be read"),
    ],
)
def test_a_report_that_is_not_the_signed_one_fails(verify, files, spoil, words):
    status, said = verify(files | {"verification-report.pdf": spoil(files)})
    assert status == 1
    assert words in said.partition("NOT AUTHENTIC")[2]


def test_another_root_fails_even_if_it_has_the_same_name(verify, files):
    status, said = verify(files, Issuer("cdmportal signing authority").pem)
    assert status == 1
    assert "does not lead to the root that you named" in said


def test_an_old_package_verifies_after_the_key_is_replaced(verify, files, shared_world):
    doe = body(shared_world.verifier)
    authority.issue(doe, replacing=authority.held_by(doe))
    assert verify(files)[0] == 0


def credit_fifty_less(monkeypatch):
    """As another engine might. This one's contract would stop it."""
    monkeypatch.setattr("methodologies.core.result.floor", lambda term: floor(term - 50))
    monkeypatch.setattr("methodologies.core.contract.require", lambda *given: None)


@pytest.mark.parametrize(("engine", "expected"), [("9.0.0", 3), (None, 1)])
def test_another_figure_is_authentic_only_from_another_engine(
    verify, files, report, monkeypatch, engine, expected
):
    credit_fifty_less(monkeypatch)
    if engine:
        monkeypatch.setattr("methodologies.core.methodology.ENGINE", engine)
    status, said = verify(files)
    then = report.submission.calculated["2013"]
    assert status == expected
    assert f"Total {report.total:,} {then:,} {then - 50:,}" in " ".join(said.split())
    signed_with = report.submission.run.result["engine"]
    verdict = f"AUTHENTIC, but engine 9.0.0 does not give the figure of engine {signed_with}"
    assert (verdict if engine else "NOT REPRODUCED") in said


def test_another_figure_under_other_time_zone_rules_names_both(verify, files, report, monkeypatch):
    credit_fifty_less(monkeypatch)
    monkeypatch.setattr("cdmportal.verify.TZDATA", "2099z")
    status, said = verify(files)
    signed_with = report.submission.run.result["tzdata"]
    assert status == 3
    assert f"rules 2099z do not give the figure that the rules {signed_with} gave" in said


def test_what_is_no_package_or_no_root_is_a_plain_refusal(tmp_path, capsys):
    (tmp_path / "junk").write_text("junk")
    assert main(["verify", str(tmp_path / "junk")]) == 2
    assert main(["verify", str(tmp_path / "absent.zip")]) == 2
    assert main(["verify", str(tmp_path), "--root", str(tmp_path / "junk")]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 3
