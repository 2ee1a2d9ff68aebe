"""How a file was read, as its owner and its verifier are shown it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.core.errors import Refusal
from methodologies.core.units import conversion
from monitoring.models import Upload

_BARE_VOLUME = re.compile(r"(^|/) ?m[3³]")  # the mapping says at which conditions it is meant


@dataclass(frozen=True)
class ReadColumn:
    title: str
    heading: str
    unit: str | None  # empty for a plain number; None if it was not recorded
    stated: str  # the file's own unit, if that is another
    missing: int
    is_counter: bool


def account_with_units(upload: Upload) -> dict[str, Any]:
    """An account from before units were recorded gets them from the preview that it came with."""
    account = upload.account
    if not upload.is_from_before:
        return account
    units, stated = {}, {}
    for column in upload.preview.get("columns", ()):
        if account["columns"].get(name := column["name"]) == column["heading"]:
            units[name] = column["unit"]
            if own := column.get("stated"):
                stated[name] = own
                if upload.options.get("units") == "file" and not _BARE_VOLUME.search(own):
                    units[name] = own
    return account | {"units": units, "stated": stated}


def is_same_unit(one: str, other: str) -> bool:
    """As MT and t are."""
    try:
        change = conversion(one, other or "1")
    except Refusal:
        return one == other
    return (change.scale, change.offset) == (1, 0)


def columns_read(account: Mapping[str, Any], title: Callable[[str], str]) -> list[ReadColumn]:
    columns = []
    for name, heading in account.get("columns", {}).items():
        unit, stated = account["units"].get(name), account["stated"].get(name, "")
        columns.append(
            ReadColumn(
                title=title(name),
                heading=heading,
                unit="" if unit == "1" else unit,
                stated="" if is_same_unit(stated, unit or "") else stated,
                missing=account["missing"].get(name, 0),
                is_counter=name in account.get("counters", ()),
            )
        )
    return columns
