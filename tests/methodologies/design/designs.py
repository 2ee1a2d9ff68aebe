"""The examples' designs, to be changed one answer at a time."""

import json
import tomllib
from datetime import date
from functools import cache

from methodologies.core.vintages import Span
from methodologies.design.dossier import Dossier
from methodologies.design.steps import steps
from readers.folder import open_folder
from readers.load import load
from tests.methodologies.tools.logs import changed, settings_of
from tests.support import EXAMPLES

ACID, SALTS = "nitric-acid", "renewable-co2"
UREA_01, UREA_03 = "ammonia-urea-v01", "ammonia-urea-v03"
ALL = (ACID, "nitric-acid-meters", SALTS, UREA_01, UREA_03)


@cache
def example(name):
    """The folder, its readings, and its design as the JSON that the portal would keep."""
    folder = open_folder(EXAMPLES / name)
    design = tomllib.loads((EXAMPLES / name / "design.toml").read_text(encoding="utf-8"))
    data = load(folder.methodology, folder.settings, folder.sources)
    return folder, data, json.loads(json.dumps(design, default=str))


def dossier(name, answers=None, parameters=None, *, renewal=False):
    folder, data, design = example(name)
    design = changed(design, answers or {})
    document = changed(folder.document | design.pop("parameters"), parameters or {})
    document.pop("files", None)
    methodology, settings = settings_of(document)
    start, end = map(date.fromisoformat, design.pop("crediting").values())
    crediting = Span(start, end, settings.timezone)
    metering = methodology.metering(settings)
    return Dossier(methodology, settings, crediting, design, data.referenced, renewal, metering)


def step(methodology, key):
    return next(found for found in steps(methodology) if found.key == key)


def assess(name, key, answers=None, parameters=None, **options):
    """``answers`` are dotted keys within the step."""
    changes = {f"{key}.{place}": value for place, value in (answers or {}).items()}
    given = dossier(name, changes, parameters, **options)
    return step(given.methodology, key).assess(given)


def table(assessment, title):
    """The rows of the table whose title starts like this, by their first cell."""
    (found,) = (annex for annex in assessment.tables if annex.title.startswith(title))
    return {row[0]: row[1:] for row in found.rows}
