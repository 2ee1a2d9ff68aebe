"""``cdmportal verify``: an audit package, checked with no server, database or network."""

from collections.abc import Iterator, Sequence
from datetime import UTC
from pathlib import Path
from tempfile import TemporaryDirectory

from methodologies.core.errors import Refusal
from methodologies.core.zones import TZDATA
from readers.archive import unpack_folder
from signing.inspection import Inspection, load_roots
from verification.package.manifest import Manifest
from verification.package.replay import Replay, replay

REPRODUCED, FAILED, OTHER_ENGINE = 0, 1, 3  # 2 is a refusal, as for every command


def verify(package: Path, root_files: Sequence[Path]) -> int:
    roots = load_roots(root_files)
    if package.is_dir():
        found = replay(package, roots)
    else:
        with TemporaryDirectory() as scratch:
            try:
                with package.open("rb") as stream:
                    folder = unpack_folder(stream, Path(scratch) / "package")
            except OSError as error:
                raise Refusal(f"{package} cannot be opened: {error.strerror}.") from None
            found = replay(folder.parent, roots)
    status, verdict = _verdict(found)
    for line in (*_account(found), "", *verdict):
        # Names come from the package, and must not be able to draw a verdict of their own.
        print("".join(c if c.isprintable() else " " for c in line))
    return status


def _account(found: Replay) -> Iterator[str]:
    if (manifest := found.manifest) is None:
        return
    yield f"Project:  {manifest.project}"
    yield f"Period:   {manifest.start} to {manifest.end}"
    yield f"Opinion:  {'positive' if manifest.positive else 'negative'}, by {manifest.doe}"
    yield from _signature(found.signature)
    yield f"Files:    {len(manifest.files)} bound by the signed report"
    if found.tzdata:
        yield f"Clock:    time-zone rules {found.tzdata} then, {TZDATA} now"
    yield ""
    yield from _figures(found, manifest)
    if found.refusal:
        yield f"Engine {found.engine} refuses to calculate it: {found.refusal}"


def _signature(signature: Inspection) -> Iterator[str]:
    trust = "leads to your root" if signature.trusted else "NOT TRUSTED"
    yield f"Signer:   {signature.signer} (certificate {trust})"
    if signature.signed_at:
        witness = "the signer's own word"
        if signature.stamped_by:
            trust = "trusted" if signature.stamp_trusted else "whose root you did not name"
            witness = f"time stamp by {signature.stamped_by}, {trust}"
        yield f"Signed:   {signature.signed_at.astimezone(UTC):%Y-%m-%d %H:%M} UTC ({witness})"


def _figures(found: Replay, manifest: Manifest) -> Iterator[str]:
    columns = (manifest.certified, manifest.calculated, found.recalculated)
    rows = [
        ["tCO2e", "Certified", "Calculated then", "Recalculated now"],
        ["", "", f"engine {manifest.engine}", f"engine {found.engine}"],
    ]
    for year in sorted({year for column in columns for year in column}):
        rows.append([year, *(f"{c[year]:,}" if year in c else "-" for c in columns)])
    rows.append(["Total", *(f"{sum(c.values()):,}" if c else "-" for c in columns)])
    for label, *cells in rows:
        yield f"{label:<8}" + "".join(f"{cell:>19}" for cell in cells)


def _verdict(found: Replay) -> tuple[int, list[str]]:
    manifest = found.manifest
    if manifest is None or not found.is_authentic:
        return FAILED, ["NOT AUTHENTIC", *(f"  {fault}" for fault in found.faults)]
    standing = f"Whether the report has since been withdrawn or superseded: {manifest.check_url}"
    certified = f"{sum(manifest.certified.values()):,} tCO2e are certified"
    if not manifest.positive:
        certified = "The opinion is negative, so nothing is certified"
    if found.reproduces:
        return REPRODUCED, [f"AUTHENTIC, and the raw files give the result. {certified}.", standing]
    if manifest.engine != found.engine:
        return OTHER_ENGINE, [
            f"AUTHENTIC, but engine {found.engine} does not give the figure of engine "
            f"{manifest.engine}. {certified}.",
            f"Install version {manifest.engine} to repeat the calculation that was verified.",
            standing,
        ]
    if found.tzdata not in ("", TZDATA):
        return OTHER_ENGINE, [
            f"AUTHENTIC, but the time-zone rules {TZDATA} do not give the figure that the rules "
            f"{found.tzdata} gave. {certified}.",
            "Install tzdata with those rules to repeat the calculation that was verified.",
            standing,
        ]
    return FAILED, [
        "NOT REPRODUCED. The files are those that were signed, but the same engine version does "
        "not get the signed figures from them."
    ]
