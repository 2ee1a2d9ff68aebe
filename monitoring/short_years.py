"""A file of one day such as 20-Mar-13 is not asked about if the project's days settle its year."""

from methodologies.core.notes import Notice
from methodologies.core.vintages import Span
from monitoring.models import Upload
from projects.files import DerivedFiles
from projects.models import Project
from readers.context import Context, Progress
from readers.errors import Ambiguous
from readers.file import FileReading, read_file
from readers.short_years import HISTORY, is_about_years, with_years_last
from readers.source import Source


def _expected_days(project: Project, purpose: str) -> Span | None:
    """From the first open period to the last. A file that a setting names may be older."""
    periods = [period for period in project.periods.all() if purpose or period.is_open]
    days = [day for period in periods for day in (period.start, period.end)]
    if purpose:
        starts = list(project.crediting_periods.values_list("start", flat=True))
        days += [*starts, *(start - HISTORY for start in starts)]
    return Span(min(days), max(days), project.timezone) if days else None


def read_by_days(
    project: Project,
    purpose: str,
    source: Source,
    context: Context,
    progress: Progress | None = None,
) -> tuple[FileReading, list[Notice]]:
    """With a warning if its year was taken to be last."""

    def read(each: Source) -> FileReading:
        return read_file(each, context, cache=DerivedFiles(), progress=progress)

    try:
        return read(source), []
    except Ambiguous as question:
        if not is_about_years(question) or not (days := _expected_days(project, purpose)):
            raise
        (answered,), notices = with_years_last([source], lambda s: read(s).account, lambda _: days)
        if not notices:
            raise
    return read(answered), notices


def is_year_inferred(upload: Upload) -> bool:
    """Nobody answered it, so the next file must fit the project's days too."""
    return any(each["code"] == "year_taken_last" for each in upload.account.get("warnings", ()))
