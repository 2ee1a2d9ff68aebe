from typing import Any

from django.db import transaction

from accounts import audit
from accounts.models import User
from calculations.figures.charts import draw
from calculations.inputs import Inputs, gather
from calculations.models import Run
from calculations.run_files import leading_to_files, with_accounts
from calculations.trace import storage
from jobs.models import Job
from jobs.services import enqueue
from methodologies.core.errors import Refusal
from methodologies.core.validation import validate
from monitoring.models import MonitoringPeriod, Upload
from projects.files import DerivedFiles, store
from readers.load import load


@transaction.atomic
def start_run(*, user: User, period: MonitoringPeriod) -> Run:
    period.project.require_editor(user)
    period.lock()
    period.require_open()
    inputs = gather(period)
    if inputs.blockers:
        raise Refusal(*(blocker.text for blocker in inputs.blockers))
    return _start(user, period, inputs)


def calculate_after_upload(upload: Upload, **kwargs: Any) -> None:
    """Its own period or, for readings that came without one, each period that they reach into."""
    for period in MonitoringPeriod.objects.filter(project=upload.project_id):
        concerned = period.pk == upload.period_id if upload.period_id else upload.reaches(period)
        if concerned and period.is_open and not (inputs := gather(period)).blockers:
            _start(upload.uploaded_by, period, inputs)


def _start(user: User, period: MonitoringPeriod, inputs: Inputs) -> Run:
    """The latest run stands if it has the same inputs, unless it crashed."""
    latest = period.runs.last()
    if (
        latest
        and latest.fingerprint == inputs.fingerprint
        and latest.job.state != Job.State.CRASHED
    ):
        return latest
    run = Run.objects.create(
        period=period,
        number=latest.number + 1 if latest else 1,
        started_by=user,
        job=enqueue("calculations.services.calculate", "Calculating", period.project.proponent),
        document=inputs.document,
        files=inputs.files,
        design=inputs.design,
        fingerprint=inputs.fingerprint,
    )
    summary = f"Started run {run.number} of {period}"
    audit.record(user, "run.started", summary, project_id=period.project_id)
    return run


def calculate(job: Job) -> None:
    """The worker's part. It calls the same reader and engine as ``cdmportal calculate``."""
    run = Run.objects.select_related("period").get(job=job)
    if run.result is not None:
        return
    methodology = run.methodology
    settings = validate(methodology.settings, run.document, place="The settings")
    try:
        data = load(
            methodology,
            settings,
            run.sources,
            cache=DerivedFiles(),
            progress=lambda fraction: job.advance(fraction * 0.7),
        )
    except Refusal as refusal:
        raise leading_to_files(run, settings, refusal) from None
    result = methodology.calculate(settings, data)
    job.advance(0.8)
    trace = store(storage.dump(result))
    figures = {name: store(svg.encode()) for name, svg in draw(result).items()}
    files = with_accounts(run, settings)
    with transaction.atomic():
        unfinished = Run.objects.filter(pk=run.pk, trace="")
        if unfinished.update(result=result.as_json(), trace=trace, figures=figures, files=files):
            summary = f"Run {run.number} of {run.period} gave {result.creditable:,} tCO₂e"
            audit.record(None, "run.finished", summary, project_id=run.period.project_id)
