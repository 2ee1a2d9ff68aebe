"""The monitoring report: the proponent's claim, written from the run that was submitted."""

from typing import Any

import numpy as np

from calculations.presentation import RunView
from jobs.models import Job
from methodologies.core.cross_checks import Monitored
from methodologies.core.errors import Refusal
from methodologies.core.result import Result
from methodologies.core.units import conversion
from pages.templatetags.formats import whole
from signing.models import SignedDocument
from signing.pdf import Seal, render_pdf
from signing.services import mark_superseded, sign_document
from verification.checks.readings import name_of
from verification.models import Submission
from verification.reports import parts
from verification.sandbox import settings_of
from verification.selectors import check_rows

TITLE = "Monitoring report"
CONTENTS = [
    ("description", "Description of the project"),
    ("implementation", "Implementation"),
    ("system", "Monitoring system"),
    ("data", "Data and parameters"),
    ("calculation", "Calculation of the emission reductions"),
    ("estimate", "Comparison with the ex-ante estimate"),
    ("annexes", "Annexes"),
]


def make(job: Job) -> None:
    signed_for(Submission.objects.get(job=job))


def signed_for(submission: Submission) -> SignedDocument:
    project, claimed = submission.period.project, submission.run.summary["creditable"]
    document = submission.monitoring_report or sign_document(
        document_id=submission.pk,
        pdf=render(submission),
        signer=project.proponent,
        project=project,
        title=TITLE,
        facts=[
            *parts.facts_of(submission),
            ("Claimed", f"{whole(claimed)} tCO₂e. This is the proponent’s claim, not an opinion."),
        ],
    )
    # Workers may finish in any order, so the whole chain is looked at.
    chain = list(filter(None, (s.monitoring_report for s in submission.period.submissions.all())))
    for earlier in chain[:-1]:
        mark_superseded(document=earlier, by=chain[-1])
    return document


def render(submission: Submission) -> bytes:
    context = parts.context_of(submission)
    view, proponent = context["view"], submission.period.project.proponent
    rows = check_rows(submission.checks, submission.materiality, list(submission.totals.all()))
    context |= {
        "reference": f"{TITLE} {submission.pk}",
        "author": proponent,
        "seal": Seal(submission.pk, proponent),
        "contents": CONTENTS,
        "calendars": parts.calendars(view),
        "parameters": _parameters(submission),
        "readings": _readings(view),
        "cross_checks": [row for row in rows if row.total],
        "equations": parts.equations_in_symbols(view),
        "workings": parts.equations_with_values(view),
        "estimates": _estimates(view.result),
    }
    return render_pdf("verification/print/monitoring.html", context)


def _parameters(submission: Submission) -> list[Any]:
    rows = Monitored(submission.run.traced)
    return [parameter for parameter in submission.run.methodology.parameters if rows.of(parameter)]


def _readings(view: RunView) -> list[dict[str, Any]]:
    """In the plant's own units. What formulas give follows, in the methodology's usual ones."""
    rows, found = Monitored(view.result), []
    usual = view.run.methodology.columns(settings_of(view.run)) if rows.derived else {}
    units = {**usual, **view.result.units}
    # An older trace's readings may not know their column's name.
    written = {
        reading: unit
        for name, unit in view.result.units.items()
        for reading in rows.of_column(name, view.metering.parameter(name))
    }
    for reading in (*rows.readings, *rows.derived):
        values = reading.value[rows.in_period]
        if len(values := values[~np.isnan(values)]):
            unit = written.get(reading) or units.get(reading.source, reading.unit)
            try:
                values = conversion(unit, reading.unit or "1").back(values)
            except Refusal:  # a rate that has become an amount
                unit = reading.unit
            spread = {"low": values.min(), "mean": values.mean(), "high": values.max()}
            about = {"title": name_of(reading), "is_derived": reading.kind == "equation"}
            found.append(
                {"unit": "" if unit == "1" else unit, "count": len(values)} | about | spread
            )
    return found


def _estimates(result: Result) -> list[dict[str, Any]]:
    found = []
    for vintage in result.vintages:
        if (predicted := vintage.values.get("ER_pred")) is not None:
            gap = vintage.reductions.value - predicted.value
            percent = gap / abs(predicted.value) * 100 if predicted.value else None
            found.append(
                {"vintage": vintage, "predicted": predicted.value, "gap": gap, "percent": percent}
            )
    return found
