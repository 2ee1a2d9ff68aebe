"""A design as chapters of plain text and pictures, which pages, PDFs and differences all use."""

import re
from collections.abc import Collection
from dataclasses import asdict
from typing import Any

from django.urls import reverse

from calculations.figures.style import data_uri
from design.figures import drawn
from design.models import Snapshot
from design.snapshot import dossier_of
from methodologies import catalogue
from methodologies.core.expression import Quantity
from methodologies.core.phrases import Phrase
from methodologies.core.result import Annex
from methodologies.core.schema import describe
from methodologies.core.settings import METERING_KEYS
from methodologies.core.words import figure
from methodologies.design import meters, monitoring_plan
from methodologies.design.dossier import Dossier
from methodologies.design.steps import Step, steps
from pages.differences import Change, changes
from pages.schema_form.outline import Line, outline
from pages.templatetags.formats import day, unit
from projects.models import Project
from projects.parameters import METERS, missing_parameters, sections
from readers.load import referenced_files

Chapter = dict[str, Any]
PARAMETERS = "parameters"

_AMOUNT = re.compile(r"-?\d[\d,.]*( \S+)?")  # a number, perhaps with its unit


def chapters(project: Project, snapshot: Snapshot, *, figures: bool = False) -> list[Chapter]:
    dossier = dossier_of(project, snapshot)
    first, *rest = (chapter(step, dossier, figures=figures) for step in steps(project.methodology))
    plan = next(part for part in rest if part["key"] == monitoring_plan.KEY)
    plan["lines"] += map(asdict, _sources(snapshot["document"], METERING_KEYS))
    return [first, _parameters(project, snapshot), *rest]


def chapter(step: Step, dossier: Dossier, *, figures: bool) -> Chapter:
    assessment, answer = step.assess(dossier), dossier.answers.get(step.key)
    return {
        "key": step.key,
        "title": step.title,
        "help": step.help,
        "started": answer is not None or step.model is None,
        "lines": [asdict(line) for line in outline(describe(step.model), answer)]
        if step.model
        else [],
        "problems": [Phrase(problem).in_words() for problem in assessment.problems],
        "remarks": [Phrase(remark).in_words() for remark in assessment.remarks],
        "tables": [_table(annex) for annex in assessment.tables],
        "figures": [(f.title, data_uri(drawn(f))) for f in assessment.figures if figures],
    }


def _table(annex: Annex) -> dict[str, Any]:
    def words(cell: str | Quantity) -> str:
        if isinstance(cell, str):
            return cell
        value = round(cell.value) if abs(cell.value) >= 1e4 else cell.value
        return f"{figure(value, 6)} {unit(cell.unit)}".strip()

    def is_numeric(column: int) -> bool:
        cells = [row[column] for row in annex.rows]
        written = column > 0 and all(_AMOUNT.fullmatch(words(cell)) for cell in cells)
        return written or any(isinstance(cell, Quantity) for cell in cells)

    numeric = [is_numeric(column) for column in range(len(annex.headings))]
    return {
        "title": annex.title,
        "headings": list(zip(annex.headings, numeric, strict=True)),
        "rows": [list(zip(map(words, row), numeric, strict=True)) for row in annex.rows],
    }


def _sources(document: dict[str, Any], keys: Collection[str]) -> list[Line]:
    cited = (item for item in document["sources"].items() if item[0].partition(".")[0] in keys)
    return [Line(0, f"Source of {key}", text, (f"Source of {key}",)) for key, text in cited]


def _parameters(project: Project, snapshot: Snapshot) -> Chapter:
    model, document = project.methodology.settings, snapshot["document"]
    lines: list[Line] = []
    for section in sections(model).values():
        if section.key != METERS:  # those are the monitoring plan's
            lines += [*outline(section.node, document), *_sources(document, section.keys)]
    for file in snapshot["files"]:
        entry = {"sha256": file["sha256"], **file["entry"]}
        title = f"File {entry.pop('path')}"
        lines.append(
            Line(0, title, "; ".join(f"{k}: {v}" for k, v in sorted(entry.items())), (title,))
        )
    read = {file["entry"]["path"] for file in snapshot["files"]}
    unread = [name for name in referenced_files(model, document) if name not in read]
    return {
        "key": PARAMETERS,
        "title": "Fixed parameters",
        "help": "The values that every calculation uses, with their sources.",
        "started": bool(project.parameters),
        "lines": [asdict(line) for line in lines],
        "problems": [text for text, _ in missing_parameters(project)]
        + [f"{name} has not been read successfully. See the project's files." for name in unread],
        "remarks": [],
        "tables": [],
        "figures": [],
    }


def address_of(project: Project, key: str) -> str:
    if key == PARAMETERS:
        return f"{project.get_absolute_url()}#parameters"
    return reverse("design-step", args=[project.pk, key])


def _metering(document: dict[str, Any]) -> dict[str, str]:
    """The plan's tables of meters and formulas, row by row."""
    methodology = catalogue.find(document["methodology"], document["version"])
    return {
        " › ".join((monitoring_plan.TITLE, table.title, str(name))): "; ".join(map(str, cells))
        for table in meters.tables(methodology.metering_so_far(document))
        for name, *cells in table.rows
    }


def _labelled(snapshot: Snapshot, contents: list[Chapter]) -> dict[str, str]:
    crediting = snapshot["crediting"]
    return {
        "Name": snapshot["document"]["name"],
        "Crediting period": f"{day(crediting['start'])} to {day(crediting['end'])}",
        **{
            " › ".join((part["title"], *line["path"])): line["words"]
            for part in contents
            for line in part["lines"]
            if line["words"]
        },
        **_metering(snapshot["document"]),
    }


def difference(
    before: tuple[Snapshot, list[Chapter]], after: tuple[Snapshot, list[Chapter]]
) -> list[Change]:
    return changes(_labelled(*before), _labelled(*after))
