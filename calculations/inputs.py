"""What a run of a monitoring period would be made of right now."""

import hashlib
import json
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any

from django.urls import reverse

from calculations.models import Run
from methodologies import catalogue
from methodologies.core.schema import Path
from methodologies.core.validation import dotted
from methodologies.core.zones import TZDATA
from methodologies.years.cuts import last_anniversary
from monitoring import fit
from monitoring.approved import with_parameters
from monitoring.models import MonitoringPeriod, Upload
from monitoring.selectors import column_title, declared_in, entries_of, readable_under
from monitoring.services.records import noun_of
from projects.parameters import design_of, faults, record_lists, sections
from readers.load import referenced_files


@dataclass(frozen=True)
class Blocker:
    """Something to do before a calculation can start, and where."""

    text: str
    url: str


@dataclass(frozen=True)
class Inputs:
    document: dict[str, Any]
    files: list[dict[str, Any]] = field(default_factory=list)
    blockers: list[Blocker] = field(default_factory=list)
    design: int | None = None  # the approved version; without one the run is a draft

    @property
    def fingerprint(self) -> str:
        engine = catalogue.find(self.document["methodology"], self.document["version"]).engine
        text = json.dumps([engine, TZDATA, self.design, self.document, self.files], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()


def gather(period: MonitoringPeriod) -> Inputs:
    """Later records and files are left out: they play no part, and are not the DOE's to see."""
    project, methodology = period.project, period.project.methodology
    # A record may be written with another offset than the plant's, so keep a day's margin.
    horizon = (period.end + timedelta(days=2)).isoformat()
    records = {
        key: kept
        for key, entries in entries_of(project).items()
        if (kept := [entry for entry in entries if entry["start"] < horizon])
    }
    dates = {"start": period.start.isoformat(), "end": period.end.isoformat()}
    crediting = project.crediting_periods.get(start__lte=period.start, end__gte=period.end)
    design = crediting.design or {"document": design_of(project), "files": []}
    year = _crediting_year(period, crediting.start)
    in_force = with_parameters(project, design["document"])
    metering = declared_in(in_force)
    proposed = declared_in(project).meters.keys() - metering.meters.keys()
    if proposed and (instruments := records.pop("instruments", None)):
        kept = [entry for entry in instruments if entry["parameter"] not in proposed]
        records |= {"instruments": kept} if kept else {}
    document = {**design["document"], **year, "period": dates, **records}
    if found := faults(methodology.settings, document):
        return Inputs(document, blockers=list(dict.fromkeys(_fault(period, *f) for f in found)))

    uploads = list(project.uploads.all())
    approved = {file["entry"]["path"] for file in design["files"]}
    named = referenced_files(methodology.settings, document)
    earliest = methodology.first_reading_used(methodology.settings.model_validate(document))
    in_use = [u for u in uploads if u.state == Upload.State.READY and not u.purpose]
    known = [parameter.name for parameter in readable_under(in_force, "")]
    readings = _between(fit.known_parts(in_use, known), earliest, period.span.closes)
    references = [upload for upload in uploads if upload.name in named.keys() - approved]
    blockers = [
        Blocker(f"{upload}: {upload.get_state_display().lower()}", upload.get_absolute_url())
        for upload in uploads
        if (upload in references and upload.state != Upload.State.READY)
        or (not upload.purpose and upload.state == Upload.State.READING)
    ]
    blockers += [
        Blocker(
            f"Change how {upload} is read: it gives “{column_title(in_force, name)}”, which the "
            "design works out by a formula",
            upload.get_absolute_url(),
        )
        for upload in readings
        for name in fit.also_derived(upload, metering)
    ]
    if not blockers and not any(upload.reaches(period) for upload in readings):
        blockers.append(
            Blocker("Upload readings for these dates", reverse("period-data", args=[period.pk]))
        )
    used = [*readings, *references]
    files = [upload.frozen(used) for upload in used] + design["files"]
    return Inputs(document, files, blockers, crediting.design_number)


def _between(uploads: list[Upload], earliest: datetime, closes: datetime) -> list[Upload]:
    """With the file that has each counter's last reading before those times (R62)."""
    used = {u for u in uploads if u.last and u.last > earliest and u.begins_by(closes)}
    for name in {name for upload in used for name in upload.counters}:
        spans = {upload: upload.counters[name] for upload in uploads if name in upload.counters}
        if begun := {u: end for u, (start, end) in spans.items() if start <= earliest.timestamp()}:
            used.add(max(begun, key=begun.__getitem__))
    return [upload for upload in uploads if upload in used]


def _crediting_year(period: MonitoringPeriod, crediting_start: date) -> dict[str, str]:
    """The year counts back to its anniversary, or as far as monitoring periods lead (R1)."""
    anniversary, first = last_anniversary(crediting_start, period.start), period.start
    earlier = period.project.periods.filter(end__lt=first, end__gte=anniversary)
    for start, end in earlier.order_by("-start").values_list("start", "end"):
        if end + timedelta(days=1) == first:
            first = start
    later = {"counted_from": first.isoformat()} if first > anniversary else {}
    return {"crediting_start": crediting_start.isoformat(), **later}


def why_not_claimable(run: Run) -> str:
    """Empty if the run is of a registered design and of today's inputs."""
    if run.period.project.number is None:
        return "This run is a draft, since the project is not registered yet."
    inputs = gather(run.period)
    if inputs.blockers or inputs.fingerprint != run.fingerprint:
        return "The design, records or files have changed since this run. Calculate again."
    return ""


def _fault(period: MonitoringPeriod, path: Path, message: str) -> Blocker:
    project, model = period.project, period.project.methodology.settings
    key = str(path[0]) if path else ""
    if key in record_lists(model):
        if key in entries_of(project):
            return Blocker(f"{dotted(path)}: {message}", reverse("period-data", args=[period.pk]))
        url = reverse("record-create", args=[project.pk, key])
        return Blocker(f"Add the first {noun_of(project, key)}", f"{url}?period={period.pk}")
    for section in sections(model).values():
        if key in section.keys:
            url = reverse("parameters", args=[project.pk, section.key])
            return Blocker(f"Enter the fixed parameters: {section.title}", url)
    return Blocker(message, project.get_absolute_url())
