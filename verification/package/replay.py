"""Checking an unpacked audit package: its signature, its hashes, and its figure."""

import hashlib
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from asn1crypto import x509
from pydantic import ValidationError

from methodologies.core.errors import Refusal
from methodologies.core.result import Result
from methodologies.core.version import ENGINE
from readers.folder import open_folder
from signing.inspection import Inspection, inspect
from verification.package.manifest import FOLDER, MANIFEST, REPORT, RESULT, Manifest


@dataclass
class Replay:
    signature: Inspection
    manifest: Manifest | None = None  # the copy inside the signed report
    faults: list[str] = field(default_factory=list)  # each names a file
    result: Result | None = None
    refusal: str = ""  # why there is no result
    tzdata: str = ""  # the time-zone rules that the signed result names, if it names any
    engine: str = ENGINE  # the one that recalculated

    @property
    def is_authentic(self) -> bool:
        return not self.faults

    @property
    def recalculated(self) -> dict[str, int]:
        vintages = self.result.vintages if self.result else ()
        return {str(vintage.year): int(vintage.creditable.value) for vintage in vintages}

    @property
    def reproduces(self) -> bool:
        if self.manifest is None or self.recalculated != self.manifest.calculated:
            return False
        certified = self.manifest.certified.items()
        return all(tonnes <= self.recalculated.get(year, -math.inf) for year, tonnes in certified)


def replay(package: Path, roots: Sequence[x509.Certificate]) -> Replay:
    if not (package / REPORT).is_file():
        return Replay(Inspection("it is missing"), faults=[f"{REPORT} is missing."])
    found = Replay(inspect((package / REPORT).read_bytes(), roots))
    signature = found.signature
    if signature.fault:
        found.faults.append(f"{REPORT}: {signature.fault}.")
        return found
    if not signature.trusted:
        why = "does not lead to the root that you named" if roots else "was not checked: use --root"
        found.faults.append(f"{REPORT}: the signer's certificate {why}.")
    signed = signature.attachments.get(MANIFEST, b"")
    try:
        found.manifest = Manifest.model_validate_json(signed)
    except ValidationError:
        found.faults.append(f"{REPORT} binds no manifest that this version can read.")
        return found
    expected = found.manifest.files | {MANIFEST: hashlib.sha256(signed).hexdigest()}
    found.faults += _compare(package, expected)
    if found.is_authentic:
        found.tzdata = json.loads((package / RESULT).read_bytes()).get("tzdata", "")
    try:
        folder = open_folder(package / FOLDER)
        found.engine = folder.methodology.engine
        found.result = folder.calculate()
    except Refusal as refusal:
        found.refusal = str(refusal)
    return found


def _compare(package: Path, expected: dict[str, str]) -> list[str]:
    present = {p.relative_to(package).as_posix(): p for p in package.rglob("*") if p.is_file()}
    faults = []
    for name in sorted((present.keys() | expected.keys()) - {REPORT}):
        if name not in present:
            faults.append(f"{name} is missing.")
        elif name not in expected:
            faults.append(f"{name} was added: the signed report does not list it.")
        elif _digest(present[name]) != expected[name]:
            faults.append(f"{name} was changed: its SHA-256 is not the one that was signed.")
    return faults


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
