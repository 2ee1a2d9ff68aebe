"""What in a preview is only a guess, and the project's own units for guesses to follow."""

import json
import re
from typing import Any

from monitoring.approved import designs_of
from monitoring.fit import name_in
from monitoring.models import Upload
from monitoring.read_as import account_with_units
from monitoring.selectors import declared_in, expected_columns
from readers.structure.suggest import bases_of, on_basis

_LATEST = 10  # files in use whose units are followed


def usual_units(upload: Upload) -> dict[str, str]:
    """The expected columns, each in the unit of the project's latest file that has it.

    The others count gas as those files do, or else as the fixed parameters do.
    """
    project = upload.project
    usual = {
        name: unit
        for design in designs_of(project)
        for name, unit in expected_columns(design, upload.purpose).items()
    }
    others = project.uploads.filter(state=Upload.State.READY).exclude(pk=upload.pk)
    latest = list(others.defer("coverage").order_by("-created_at")[:_LATEST])
    accounts = map(account_with_units, reversed(latest))
    read = {name: u for account in accounts for name, u in account.get("units", {}).items() if u}
    fixed = re.findall(r"\b[NS]m3\b", json.dumps(project.parameters))
    if len(bases := bases_of(read.values()) or bases_of(fixed)) == 1:
        usual = {name: on_basis(unit, *bases) for name, unit in usual.items()}
    return {name: read.get(name, unit) for name, unit in usual.items()}


def marked_columns(upload: Upload) -> list[dict[str, Any]]:
    """The preview's columns, each with ``guessed``: which of its "name" and "unit" are guesses."""
    mapping, marked = upload.options.get("columns", {}), []
    meters = declared_in(upload.project).meters
    for column in upload.preview.get("columns", ()):
        heading, name, guessed = column["heading"], column["name"], []
        if name and not column["certain"]:
            if not mapping.get(heading) and name_in(heading) != name.lower():
                guessed.append("name")
            # Under a meter's own name, its unit is the one that the project has declared.
            is_declared = name in meters and not guessed and not column.get("stated")
            if not is_declared and (not column["unit"] or column["unit"] != column.get("stated")):
                guessed.append("unit")
        if "name" in guessed and mapping and column.get("coded"):
            # A mapping leaves such a column out on purpose, so that the reader watches it.
            column, guessed = column | {"name": "", "unit": ""}, []
        marked.append(column | {"guessed": guessed})
    return marked
