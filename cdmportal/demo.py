"""The demo: invented organisations and the synthetic example projects."""

import io
import zipfile
from datetime import date
from pathlib import Path

from django.db import transaction

from accounts import organisations, people
from accounts.models import Kind, Organisation, Role, User
from accounts.services import accredit, add_member
from calculations.imports import begin_import, complete_import
from calculations.services import start_run
from cdmportal.data_folder import EXAMPLES, kept_secret
from design import examples
from jobs.services import do_now
from monitoring.models import MonitoringPeriod
from monitoring.services.uploads import Received
from projects.files import store
from registry.demo import issued
from verification.demo import certified, under_review

ACCOUNTS = (
    ("proponent@example.org", "Demo plant engineer", "Demo Nitrates", Kind.PROPONENT, Role.EDITOR),
    (
        "proponent2@example.org",
        "Demo project manager",
        "Demo Chemicals",
        Kind.PROPONENT,
        Role.EDITOR,
    ),
    ("verifier@example.org", "Demo verifier", "Demo Assurance", Kind.DOE, Role.VERIFIER),
    (
        "verifier2@example.org",
        "Second demo verifier",
        "Demo Certification",
        Kind.DOE,
        Role.VERIFIER,
    ),
    ("registry@example.org", "Demo registry officer", "Demo Registry", Kind.REGISTRY, Role.OFFICER),
    ("reviewer@example.org", "Demo technical reviewer", "Demo Assurance", Kind.DOE, Role.REVIEWER),
    (
        "reviewer2@example.org",
        "Second demo reviewer",
        "Demo Certification",
        Kind.DOE,
        Role.REVIEWER,
    ),
)
APPLICANT = ("applicant@example.org", "Demo applicant", "Demo Fertilisers")  # awaits approval
# Example folder, proponent, the verifying DOE's number, and how far the project has come.
PROJECTS = (
    ("nitric-acid", "proponent", "", "registered"),
    ("nitric-acid-meters", "proponent", "", "in design"),  # so its formulas can be changed
    ("ammonia-urea-v03", "proponent2", "2", "issued"),
    ("renewable-co2", "proponent2", "2", "under review"),
    ("ammonia-urea-v01", "proponent2", "2", "in validation"),
)


def password() -> str:
    return kept_secret("demo-password", 9)


def zipped(folder: Path) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for file in sorted(folder.iterdir()):
            archive.write(file, file.name)
    return content.getvalue()


def cast(sectoral_scope: int) -> dict[str, User]:
    """The accounts by the first part of their address, with both DOEs accredited."""
    users = {
        email.partition("@")[0]: add_member(
            organisation=body, kind=kind, role=role, email=email, name=name, password=password()
        )
        for email, name, body, kind, role in ACCOUNTS
    }
    expiry = date(date.today().year + 5, 12, 31)
    for name in ("verifier", "verifier2"):
        doe = _body(users[name])
        accredit(user=users["registry"], doe=doe, sectoral_scope=sectoral_scope, expires_on=expiry)
    return users


@transaction.atomic
def load() -> None:
    users = cast(sectoral_scope=5)
    email, name, body = APPLICANT
    applicant = people.create_verified(email=email, name=name, password=password())
    organisations.found(user=applicant, name=body, kind=Kind.PROPONENT)
    for example, owner, doe, stage in PROJECTS:
        editor, verifier = users[owner], users[f"verifier{doe}"]
        validator = users["verifier" if doe else "verifier2"]
        period = designed(EXAMPLES / example, editor, verifier)
        if stage == "in validation":
            examples.submit(period.project, editor=editor, validator=validator)
        elif stage != "in design":
            examples.register(
                period.project, editor=editor, validator=validator, officer=users["registry"]
            )
        run = start_run(user=editor, period=period)
        if stage in ("under review", "issued"):
            do_now(run.job)
            run.refresh_from_db()
        if stage == "under review":
            under_review(run, editor=editor, verifier=verifier)
        elif stage == "issued":
            reviewer = users[f"reviewer{doe}"]
            report = certified(run, editor=editor, verifier=verifier, reviewer=reviewer)
            do_now(report.job)
            buyer = _body(users["proponent"])
            issued(report, officer=users["registry"], editor=editor, buyer=buyer)


def _body(user: User) -> Organisation:
    return user.seats[0].organisation


def designed(folder: Path, editor: User, verifier: User) -> MonitoringPeriod:
    example = examples.read(folder)
    pending = begin_import(
        user=editor, received=Received(f"{folder.name}.zip", store(zipped(folder)))
    )
    do_now(pending.job)
    pending.refresh_from_db()
    period = complete_import(
        user=editor,
        pending=pending,
        proponent=_body(editor),
        # Earlier days of crediting would have to be verified or settled before any issuance.
        crediting_start=date.fromisoformat(pending.document["period"]["start"]),
        renewable=True,
        doe=_body(verifier),
        calculate=False,
    )
    examples.fill_in(period.project, example, editor=editor)
    return period


def sign_ins() -> list[str]:
    """Lines for the terminal; none if the demo is not installed."""
    present = set(
        User.objects.filter(email__endswith="@example.org").values_list("email", flat=True)
    )
    lines = [
        f"  {email:<24}{role.label.lower()} at {body}"
        for email, _, body, _, role in ACCOUNTS
        if email in present
    ]
    if APPLICANT[0] in present:
        lines.append(f"  {APPLICANT[0]:<24}has signed up {APPLICANT[2]}")
    return (
        [f"Demo accounts (synthetic data), all with the password {password()}", *lines]
        if lines
        else []
    )
