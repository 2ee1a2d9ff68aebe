"""The verifier's work on a submission, short of an opinion."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from accounts.models import Role, User
from findings.models import Finding
from findings.services import raise_finding
from jobs.services import enqueue
from methodologies.core.errors import Refusal
from pages.templatetags.formats import tonnes
from verification import sampling
from verification.checks.check import Check
from verification.models import Sample, SampledReading, SiteVisit, Submission, Trial
from verification.sandbox import ReadingChange, SettingChange
from verification.services import steps

LARGEST_SAMPLE = 200


def _check(submission: Submission, key: str) -> Check:
    if check := next((check for check in submission.checks if check.key == key), None):
        return check
    raise Refusal("This submission has no such check.")


@transaction.atomic
def assess_check(*, user: User, submission: Submission, key: str, text: str) -> None:
    steps.begin(user, submission, Role.VERIFIER)
    check = _check(submission, key)
    if not text.strip():
        raise Refusal("Say what you examined, and what you conclude.")
    submission.assessments.update_or_create(key=key, defaults={"text": text, "by": user})
    steps.record(user, submission, "check.assessed", f"Assessed the check “{check.title}”")


@transaction.atomic
def raise_from_check(*, user: User, submission: Submission, key: str, kind: str) -> Finding:
    """A second click leads to the finding that the first one made."""
    steps.begin(user, submission, Role.VERIFIER)
    check, period = _check(submission, key), submission.period
    if kind not in Finding.Kind.values:
        raise Refusal("Choose CAR, CL or FAR.")
    if same := period.findings.filter(check_key=key, kind=kind, closed_at=None).first():
        return same
    text = f"The automatic check of run {submission.run.number} found:\n{check.detail}"
    if check.tonnes is not None:
        text += (
            f"\n\nAt stake: {tonnes(check.tonnes)} tCO₂e, {check.basis}. The materiality "
            f"threshold is {tonnes(submission.materiality.tonnes)} tCO₂e."
        )
    asks = {"CAR": "correct this", "CL": "explain this", "FAR": "address this by the next period"}
    return raise_finding(
        user=user,
        project=period.project,
        period=period,
        kind=kind,
        title=check.title,
        text=f"{text}\n\nPlease {asks[kind]}.",
        pin=check.pin,
        check_key=key,
    )


@transaction.atomic
def record_site_visit(
    *,
    user: User,
    submission: Submission,
    start: date,
    end: date,
    team: Sequence[User],
    interviewed: str,
    activities: str,
) -> SiteVisit:
    steps.begin(user, submission, Role.VERIFIER)
    if end < start:
        raise Refusal("The visit ends before it starts.")
    if end > timezone.now().date() + timedelta(days=1):  # the site's day may be ahead of UTC
        raise Refusal("Record a visit after it has taken place.")
    if not team or not all(member.acts_for(submission.doe_id) for member in team):
        raise Refusal(f"Name the members of {submission.doe} who went.")
    visit = SiteVisit.objects.create(
        period=submission.period,
        doe=submission.doe,
        start=start,
        end=end,
        interviewed=interviewed,
        activities=activities,
    )
    visit.team.set(team)
    steps.record(user, submission, "visit.recorded", f"Recorded a site visit, {start} to {end}")
    return visit


@transaction.atomic
def draw_sample(*, user: User, submission: Submission, seed: str, size: int) -> Sample:
    """Every draw stays on record, so nobody can draw until the sample suits them."""
    steps.begin(user, submission, Role.VERIFIER)
    if not 1 <= size <= LARGEST_SAMPLE:
        raise Refusal(f"A sample has from 1 to {LARGEST_SAMPLE} readings.")
    drawn, population = sampling.draw(submission.run, seed, size)
    sample = submission.samples.create(seed=seed, population=population, drawn_by=user)
    SampledReading.objects.bulk_create(
        SampledReading(sample=sample, drawn=asdict(d)) for d in drawn
    )
    steps.record(user, submission, "sample.drawn", f"Drew a sample of {len(drawn)} readings")
    return sample


@transaction.atomic
def tick_sample(*, user: User, sample: Sample, ticks: Mapping[int, tuple[str, str]]) -> None:
    """``ticks`` holds a tick and a remark by sampled reading."""
    steps.begin(user, sample.submission, Role.VERIFIER)
    for reading in sample.readings.all():
        given = ticks.get(reading.pk, (reading.tick, reading.remark))
        if given != (reading.tick, reading.remark):
            reading.tick, reading.remark = given
            reading.ticked_by = user
            reading.save()
    steps.record(user, sample.submission, "sample.ticked", "Compared a sample with source records")


@transaction.atomic
def start_trial(
    *, user: User, submission: Submission, change: SettingChange | ReadingChange
) -> Trial:
    steps.begin(user, submission, Role.VERIFIER, Role.REVIEWER)
    words = change.checked_against(submission.run)
    steps.record(user, submission, "trial.started", "Started a sandbox run")
    return submission.trials.create(
        started_by=user,
        words=words,
        change=asdict(change),
        job=enqueue("verification.sandbox.calculate", "Calculating", submission.doe),
    )
