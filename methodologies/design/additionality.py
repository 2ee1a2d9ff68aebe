"""Whether the project needs its credits: investment or barriers, and then common practice."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from methodologies.core.fields import Model, Options
from methodologies.core.result import Annex
from methodologies.core.words import listing
from methodologies.design.answers import Files, Justification, Line, unanswered
from methodologies.design.assessment import Assessment
from methodologies.design.declaration import Requirements, Step
from methodologies.design.dossier import Dossier
from methodologies.design.investment import analyse
from methodologies.design.investment_form import Investment, gaps


class Barrier(Model):
    kind: (
        Annotated[
            Literal["investment", "technological", "prevailing_practice", "other"],
            Options(("Access to finance", "Technology or skills", "Prevailing practice", "Other")),
        ]
        | None
    ) = Field(default=None, title="Kind")
    stops_project: bool | None = Field(default=None, title="It stops the project without credits")
    stops_baseline: bool | None = Field(default=None, title="It stops the baseline scenario too")
    justification: Justification = Field(
        default="", description="What the barrier is, and how credits overcome it."
    )
    evidence: Files = []


class CommonPractice(Model):
    region: Line = Field(default="", title="Country or region surveyed")
    similar: int | None = Field(
        default=None,
        title="Similar activities there",
        description="Built or under way. Leave out those that earn credits themselves.",
        ge=0,
    )
    distinct: int | None = Field(
        default=None,
        title="Of those, essentially different",
        description="For example, they had a subsidy that has since ended.",
        ge=0,
    )
    justification: Justification = Field(
        default="", description="How you searched, and what sets each similar activity apart."
    )
    evidence: Files = []


class Additionality(Model):
    investment: Investment = Field(default=Investment(), title="Investment analysis")
    barriers: list[Barrier] = Field(default=[], title="Barriers")
    common_practice: CommonPractice = Field(default=CommonPractice(), title="Common practice")


def step(requirements: Requirements) -> Step:
    route = "" if requirements.needs_investment_analysis else " or by barriers"
    return Step(
        "additionality",
        "Additionality",
        f"Show by an investment analysis{route} that the project would not happen without "
        "credits, and that it is not common practice.",
        Additionality,
        partial(_judge, requirements.needs_investment_analysis),
    )


def _judge(needs_investment: bool, dossier: Dossier, answer: Additionality) -> Assessment:
    if dossier.renewal:
        return Assessment(remarks=("Additionality is not shown again at a renewal.",))
    found, barriers_suffice = _barriers(answer.barriers)
    barriers_suffice &= not needs_investment
    if answer.investment.method or answer.investment.cash_flows:
        found = _investment(dossier, answer.investment, barriers_suffice) + found
    elif needs_investment:
        found += Assessment(("This methodology needs an investment analysis.",))
    elif not barriers_suffice:
        problem = (
            "Give an investment analysis, or a barrier that stops the project and not the baseline."
        )
        found += Assessment((problem,))
    return found + _common_practice(answer.common_practice)


def _investment(dossier: Dossier, answer: Investment, barriers_suffice: bool) -> Assessment:
    if missing := gaps(answer, dossier.crediting):
        return Assessment(tuple(missing))
    found = analyse(answer, dossier.estimate)
    if found.problems and barriers_suffice:
        remarks = (*found.problems, "Additionality therefore rests on the barriers alone.")
        return replace(found, problems=(), remarks=(*remarks, *found.remarks))
    return replace(found, problems=tuple(f"Investment analysis: {p}" for p in found.problems))


def _barriers(barriers: list[Barrier]) -> tuple[Assessment, bool]:
    problems, rows, one_counts = [], [], False
    for number, barrier in enumerate(barriers, 1):
        if empty := unanswered(barrier, "kind", "stops_project", "stops_baseline", "justification"):
            problems.append(f"Barrier {number}: fill in {listing(empty)}.")
            outcome = "Open", ""
        elif not barrier.stops_project:
            outcome = "Does not count", "It does not stop the project."
        elif barrier.stops_baseline:
            outcome = "Does not count", "It stops the baseline scenario as well."
        else:
            one_counts = True
            outcome = "Counts", "It stops the project, and not the baseline scenario."
        rows.append((f"Barrier {number}", *outcome))
    tables = (Annex("Barrier analysis", ("Barrier", "Outcome", "Why"), tuple(rows)),) * bool(rows)
    return Assessment(tuple(problems), tables), one_counts


def _common_practice(answer: CommonPractice) -> Assessment:
    counts = ("similar", "distinct") if answer.similar else ("similar",)
    if empty := unanswered(answer, "region", *counts, "justification"):
        return Assessment((f"Common practice: fill in {listing(empty)}.",))
    similar, distinct = answer.similar or 0, answer.distinct or 0
    if distinct > similar:
        return Assessment(("Common practice: more activities are different than were found.",))
    alike = similar - distinct
    table = Annex(
        "Common practice",
        ("Region", "Similar activities", "Essentially different", "Outcome"),
        ((answer.region, str(similar), str(distinct), "Not met" if alike else "Met"),),
    )
    problem = (
        f"Common practice: {alike} of the {similar} similar activities went ahead without credits "
        "and without an essential difference."
    )
    return Assessment((problem,) * bool(alike), (table,))
