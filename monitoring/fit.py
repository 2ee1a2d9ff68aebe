"""How a file that was read under one design fits another, whose meters or formulas differ."""

import re
from collections.abc import Collection, Iterable
from copy import copy
from typing import Any

from methodologies.meters.metering import Metering
from monitoring.models import Upload
from readers.structure.binding import split_unit


def name_in(text: str) -> str:
    """Of a heading or a mapping's target, as loosely as the reader takes it."""
    return re.sub("[ -]+", "_", split_unit(text)[0]).lower()


def also_derived(upload: Upload, metering: Metering) -> list[str]:
    """Its monitoring readings of what a formula gives. R61 refuses those."""
    found = () if upload.purpose else upload.coverage
    return [name for name in found if name in metering.formulas and upload.coverage[name]]


def strangers(upload: Upload, known: Collection[str]) -> list[str]:
    """Its meters that are not among the ``known`` parameters and meters."""
    return [n for n in upload.account.get("columns", ()) if n.partition(".")[0] not in known]


def options_without(upload: Upload, names: Iterable[str]) -> dict[str, Any]:
    """Its options, with the columns of these meters left unused."""
    options, gone = dict(upload.options), {name.lower(): name for name in names}
    unused = {h: "" for h, target in options.get("columns", {}).items() if name_in(target) in gone}
    headings = {*unused, *(upload.account["columns"][name] for name in gone.values())}
    if unused:
        options["columns"] = options["columns"] | unused
    if "counters" in options:
        options["counters"] = {
            h: top for h, top in options["counters"].items() if h not in headings
        }
    return options


def known_parts(uploads: Iterable[Upload], known: Collection[str]) -> list[Upload]:
    """Copies that leave out other designs' meters. A file with nothing else is left out whole."""
    parts = []
    for upload in uploads:
        unknown = strangers(upload, known)
        if not unknown or len(unknown) < len(upload.account["columns"]):
            parts.append(part := copy(upload))
            part.options = options_without(upload, unknown)
    return parts


def unused_headings(upload: Upload, names: Iterable[str]) -> list[str]:
    """Those that it has for these meters, by their names, but does not use."""
    wanted = {name.lower() for name in names}
    read = upload.account.get("columns", {}).values()
    headings = (column["heading"] for column in upload.preview.get("columns", ()))
    mapping = upload.options.get("columns", {})
    return [h for h in headings if name_in(h) in wanted and h not in read and not mapping.get(h)]
