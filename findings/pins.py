"""What a finding can be pinned to."""

from dataclasses import dataclass
from datetime import datetime

from django.urls import reverse

from calculations.models import Run
from calculations.presentation import RunView
from findings.models import Finding
from methodologies.core.cross_checks import Monitored
from methodologies.core.expression import Quantity
from methodologies.core.vintages import instant, rows_between
from monitoring.models import MonitoringPeriod
from pages.templatetags.formats import day
from projects.models import Project
from projects.parameters import record_lists, sections

DESIGN_PARTS = (
    "Project description and boundary",
    "Applicability",
    "Baseline scenario",
    "Additionality",
    "Monitoring plan",
    "Ex-ante estimate",
)


@dataclass(frozen=True)
class Pin:
    kind: str  # a value of `Finding.Pinned`
    label: str
    url: str = ""


def submitted_run(period: MonitoringPeriod | None) -> Run | None:
    return period.runs.filter(submitted=True).last() if period else None


def on_quantity(view: RunView, quantity: Quantity) -> Pin:
    kind = Finding.Pinned.EQUATION if quantity.kind == "equation" else Finding.Pinned.PARAMETER
    number = f"Eq. {quantity.number}: " if quantity.number else ""
    scope = f", {quantity.scope}" if quantity.scope else ""
    return Pin(kind, f"{number}{quantity.title}{scope}", view.link(quantity).url)


def on_upload(run: Run, number: int) -> Pin:
    url = reverse("run-file", args=[run.pk, number])
    return Pin(Finding.Pinned.UPLOAD, run.files[number]["entry"]["path"], url)


def on_times(view: RunView | None, zone: str, start: datetime, end: datetime) -> Pin:
    """Times on the plant's clock. The link leads to the run's rows between them."""
    label = " to ".join(f"{day(moment)} {moment:%H:%M}" for moment in (start, end))
    url = ""
    if view:
        result = view.result
        drawn = [series for chart in result.charts for series in chart.series]
        columns = drawn or Monitored(result).readings
        column = result.calendar.status if result.calendar else columns[0]
        opens, closes = instant(start, zone), instant(end, zone, latest=True)
        if column.table and (rows := rows_between(column.table, opens, closes)):
            url = view.link(column, rows=rows).url
    return Pin(Finding.Pinned.TIME, label, url)


def choices(project: Project, run: Run | None) -> dict[str, list[Pin]]:
    """By heading. Without a run, those of the design."""
    model, parameter = project.methodology.settings, Finding.Pinned.PARAMETER
    inputs = reverse("run-inputs", args=[run.pk]) if run else ""
    nodes = [node for section in sections(model).values() for node in section.node.children]
    fixed = [Pin(parameter, n.title, inputs) for n in (*nodes, *record_lists(model).values())]
    if run is None:
        meters = project.methodology.metering_so_far(project.parameters).meters.values()
        return {
            "Parts of the design": [Pin(Finding.Pinned.DESIGN, part) for part in DESIGN_PARTS],
            "Monitored parameters": [
                Pin(parameter, monitored.title)
                for monitored in (*project.methodology.parameters, *meters)
            ],
            "Fixed parameters and records": fixed,
        }
    view = RunView(run)
    quantities = view.result.quantities
    equations = sorted(
        (quantity for quantity in quantities if quantity.number),
        key=lambda quantity: (len(quantity.number), quantity.number),
    )
    monitored = (*(q for q in quantities if q.kind == "reading"), *view.result.derived)
    return {
        "Monitored parameters": [on_quantity(view, quantity) for quantity in monitored],
        "Fixed parameters and records": fixed,
        "Equations": [on_quantity(view, quantity) for quantity in equations],
        "Uploads": [on_upload(run, number) for number in range(len(run.files))],
    }
