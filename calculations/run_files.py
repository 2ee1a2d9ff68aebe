"""How a run's files were read, and where to mend one that stopped it."""

from dataclasses import dataclass
from typing import Any

from calculations.models import Run
from methodologies.core.errors import Refusal, problem
from methodologies.core.notes import Notice
from methodologies.core.readings import titled
from methodologies.core.settings import Settings
from monitoring.models import Upload
from monitoring.option_forms import answers
from monitoring.read_as import ReadColumn, account_with_units, columns_read
from monitoring.reading import still_reads
from projects.files import DerivedFiles
from readers.errors import Ambiguous
from readers.file import read_buckets
from readers.load import as_loaded, file_context, monitoring_context, referenced_files
from readers.source import Source

_KEPT = ("columns", "units", "stated", "flagged", "missing")


@dataclass(frozen=True)
class RunFile:
    frozen: dict[str, Any]  # an entry of `Run.files`
    columns: list[ReadColumn]  # empty if that was not recorded
    flagged: dict[str, int]
    answers: list[tuple[str, str]]


def with_accounts(run: Run, settings: Settings) -> list[dict[str, Any]]:
    """Its files, each with what was read from it. They have just been read, so the cache has it."""
    context = monitoring_context(run.methodology, settings)
    named = referenced_files(run.methodology.settings, run.document)

    def account(source: Source) -> dict[str, Any]:
        own = file_context(named.get(source.name), context)
        whole = read_buckets(source, own, DerivedFiles(), None).account
        return {key: getattr(whole, key) for key in _KEPT}

    try:
        accounts = list(map(account, run.sources))
    except Ambiguous:  # the project's days have answered it
        accounts = list(map(account, _as_loaded(run, settings)))
    return [file | {"account": own} for file, own in zip(run.files, accounts, strict=True)]


def _as_loaded(run: Run, settings: Settings) -> list[Source]:
    return as_loaded(run.methodology, settings, run.sources, DerivedFiles())[0]


def _uploads(run: Run) -> dict[str, Upload]:
    names = [file["entry"]["path"] for file in run.files]
    return {upload.name: upload for upload in run.period.project.uploads.filter(name__in=names)}


def _is_read_alike(upload: Upload, file: dict[str, Any]) -> bool:
    return upload.entry([]) == {k: v for k, v in file["entry"].items() if k != "replaces"}


def files_of(run: Run) -> list[RunFile]:
    """A run from before accounts were kept borrows an upload's, if that is from then too."""
    metering = run.methodology.metering_so_far(run.document)
    uploads = {} if all("account" in file for file in run.files) else _uploads(run)

    def title(name: str) -> str:
        return titled(name, metering.parameter(name))

    files = []
    for file in run.files:
        account, upload = file.get("account", {}), uploads.get(file["entry"]["path"])
        if upload and upload.is_from_before and _is_read_alike(upload, file):
            account = account_with_units(upload)
        flagged = account.get("flagged", {})
        files.append(RunFile(file, columns_read(account, title), flagged, answers(file["entry"])))
    return files


def leading_to_files(run: Run, settings: Settings, refusal: Refusal) -> Refusal:
    """A file that an earlier release took may now need an answer, which its own page asks for."""
    crediting = run.period.project.crediting_periods.filter(start__lte=run.period.start).last()
    design = (crediting and crediting.design) or {"files": []}
    approved = {file["entry"]["path"] for file in design["files"]}
    uploads = _uploads(run)
    found: list[Notice] = []
    for file, source in zip(run.files, _as_loaded(run, settings), strict=True):
        upload = uploads.get(name := source.name)
        if upload is None or source.options.year_first != file["entry"].get("year_first"):
            continue
        stops = upload.state == Upload.State.READY and not still_reads(upload)
        if stops:
            step = "Answer on its page." if upload.asks else "Correct it, or change how it is read."
            found.append(problem("refused", f"{' '.join(upload.problems)} {step}", file=name))
        is_answered = isinstance(refusal, Ambiguous) and not _is_read_alike(upload, file)
        if name in approved and (stops or is_answered):
            words = f"{name} is part of the approved design. To read it anew, change the design."
            found.append(problem("refused", words, file=name))
    return Refusal(*found) if found else refusal
