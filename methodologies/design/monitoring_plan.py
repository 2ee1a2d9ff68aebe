"""How each parameter will be measured and checked, and by whom."""

from functools import partial
from typing import Annotated, Any

from pydantic import Field

from methodologies.core.fields import ColumnName, Model
from methodologies.core.methodology import Methodology
from methodologies.core.settings import Settings
from methodologies.core.words import listing
from methodologies.design import meters
from methodologies.design.answers import Files, Line, Prose, unanswered
from methodologies.design.assessment import Assessment
from methodologies.design.declaration import Step
from methodologies.design.dossier import NO_SETTINGS, Dossier

KEY, TITLE = "monitoring_plan", "Monitoring plan"


class Planned(Model):
    parameter: Annotated[Line, ColumnName()] = Field(default="", title="Parameter")
    description: Line = Field(default="", title="Description")
    unit: Line = Field(default="", title="Unit")
    method: Line = Field(default="", title="Measured by", description="The meter or the source.")
    frequency: Line = Field(default="", title="Frequency")
    quality: Prose = Field(default="", title="Quality control")


class MonitoringPlan(Model):
    responsibilities: Prose = Field(
        default="",
        title="Responsibilities",
        description="Which roles collect, check and report the data, and keep up calibration.",
    )
    archiving: Prose = Field(
        default="",
        title="Archiving",
        description="How records are kept until two years after the last crediting period.",
    )
    parameters: list[Planned] = Field(default=[], title="Monitored parameters")
    evidence: Files = []


def step(methodology: Methodology) -> Step:
    return Step(
        KEY,
        TITLE,
        "The parameters follow from the methodology and the fixed parameters, so fill those in "
        "first. Adapt each row to the plant.",
        MonitoringPlan,
        _judge,
        partial(_prefilled, methodology),
        partial(_extended, methodology),
    )


def _prefilled(methodology: Methodology, settings: Settings | None) -> dict[str, Any]:
    general = {
        p.name: p.units[0] for p in (*methodology.parameters, *methodology.tested) if not p.item
    }
    rows, metering = [], methodology.metering(settings or {})
    for column, unit in (methodology.measured(settings) if settings else general).items():
        parameter = metering.known(column)
        rows.append(
            {
                "parameter": column,
                "description": meters.title_of(metering, column),
                "unit": "ratio" if unit == "1" else unit,
                "frequency": parameter.frequency,
                "quality": parameter.quality,
            }
        )
    return {"parameters": rows}


def _extended(methodology: Methodology, plan: dict[str, Any], settings: Settings) -> dict[str, Any]:
    rows = plan.get("parameters", [])
    planned = {row.get("parameter") for row in rows}
    usual = _prefilled(methodology, settings)["parameters"]
    more = [row for row in usual if row["parameter"] not in planned]
    return plan | {"parameters": [*rows, *more]} if more else plan


def _judge(dossier: Dossier, plan: MonitoringPlan) -> Assessment:
    problems = [f"Fill in {title}." for title in unanswered(plan, "responsibilities", "archiving")]
    for number, row in enumerate(plan.parameters, 1):
        if empty := unanswered(row, "parameter", "frequency", "quality"):
            problems.append(f"Parameter {row.parameter or number}: fill in {listing(empty)}.")
    planned = {row.parameter for row in plan.parameters}
    if dossier.settings is None:
        problems.append(f"{NO_SETTINGS} They decide what must be monitored.")
    elif absent := [c for c in dossier.methodology.measured(dossier.settings) if c not in planned]:
        problems.append(
            f"Add a monitored parameter for {listing(absent)}. The form of this step has the rows "
            "ready: check them, and save."
        )
    vague = [row.parameter for row in plan.parameters if row.parameter and not row.method]
    remark = f"The plan does not say what measures {listing(vague)}."
    own = Assessment(tuple(problems), remarks=(remark,) * bool(vague))
    return own + meters.assess(dossier.metering, [row.parameter for row in plan.parameters])
