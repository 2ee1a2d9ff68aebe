"""What a file takes over from the project's last file of the same shape."""

import re
from typing import Any

from monitoring.file_columns import is_watched
from monitoring.models import Upload
from monitoring.selectors import parameters_for
from monitoring.short_years import is_year_inferred
from readers.words import fold

_NOT_REMEMBERED = ("replaces", "member", "sheet")
_BY_PLACE = re.compile(r"column \d+")


def earlier_files(upload: Upload) -> list[Upload]:
    """Those in use that have its headings and units, the latest first."""
    alike = upload.project.uploads.filter(
        state=Upload.State.READY,
        purpose=upload.purpose,
        preview__signature=upload.preview["signature"],
    )
    return list(alike.defer("preview", "coverage", "account").reverse())


def _stated(upload: Upload) -> set[tuple[str, str]]:
    return {(c["heading"], c["stated"]) for c in upload.preview["columns"] if c.get("stated")}


def _is_other_rows(upload: Upload, earlier: list[Upload]) -> bool:
    """Whether the project reads more than one line from such files, or is about to."""
    wheres = [other.options.get("where") for other in earlier]
    is_again = any(other.sha256 == upload.sha256 for other in earlier)
    return any(wheres) and (is_again or any(where not in (None, wheres[0]) for where in wheres))


def remembered(upload: Upload, earlier: list[Upload]) -> dict[str, Any]:
    """The latest one's options, without those that would keep a new question from being asked."""
    latest, forgotten = earlier[0], set(_NOT_REMEMBERED)
    # Units may stand in cells, which the signature does not cover.
    if latest.options.get("units") == "mapping" and not _stated(upload) <= _stated(latest):
        forgotten.add("units")
    if is_year_inferred(latest):
        forgotten.add("year_first")
    if _is_other_rows(upload, earlier):
        forgotten.add("where")
    options = {key: value for key, value in latest.options.items() if key not in forgotten}
    if "columns" in options:
        names = [parameter.name for parameter in parameters_for(upload.project, upload.purpose)]
        plain = {fold(c["heading"]) for c in upload.preview["columns"] if not is_watched(c, names)}
        watched = set(map(fold, upload.preview["headings"])) - plain
        pairs = options["columns"].items()
        options["columns"] = {h: name for h, name in pairs if name or fold(h) not in watched}
    return options


def why_look_again(upload: Upload, earlier: list[Upload]) -> str:
    """Why a person must see what was remembered before it is used. Empty if nobody need."""
    mapping = earlier[0].options.get("columns", {})
    if any(name and _BY_PLACE.fullmatch(fold(heading)) for heading, name in mapping.items()):
        return "Its columns have no headings, so nothing shows that they are in the same order."
    if _is_other_rows(upload, earlier):
        return (
            "Such a file holds several lines. Give each line its own meters, and say which rows "
            "to read."
        )
    if earlier[0].options.get("repeated_stamps") == "sum":
        return (
            "Amounts under one time stamp will be added up, so a row that was exported twice "
            "would count twice."
        )
    return ""
