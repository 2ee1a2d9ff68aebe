"""The project's own days as evidence for files whose dates, such as 20.03.13, settle nothing.

They can only confirm the usual order, with the year last, and that gives a warning.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from methodologies.core.errors import Refusal
from methodologies.core.notes import Notice
from methodologies.core.vintages import Span
from readers.errors import Ambiguous, listed
from readers.review.account import Account
from readers.source import Source

Reader = Callable[[Source], Account]
HISTORY = timedelta(days=5 * 366)  # how long before the crediting a history or a test may lie


def is_about_years(refusal: Refusal) -> bool:
    return isinstance(refusal, Ambiguous) and refusal.option == "year_first"


def _answered(source: Source, year_first: bool) -> Source:
    return replace(source, options=source.options.model_copy(update={"year_first": year_first}))


def _asks(source: Source, read: Reader) -> bool:
    try:
        read(source)
    except Refusal as refusal:
        return is_about_years(refusal)
    return False


def _touches(source: Source, read: Reader, span: Span) -> bool | None:
    """None if the file cannot be read in that way."""
    try:
        account = read(source)
    except Refusal:
        return None
    first, last = map(datetime.fromisoformat, (account.first, account.last))
    return first < span.closes and last > span.opens


def with_years_last(
    sources: Sequence[Source], read: Reader, days_of: Callable[[Source], Span]
) -> tuple[list[Source], list[Notice]]:
    """All doubtful files are answered, or none: one that fits with its year first casts doubt on
    the others too. ``days_of`` gives the days on which a file's readings are expected."""
    doubtful = [source for source in sources if _asks(source, read)]
    last = [_touches(_answered(s, False), read, days_of(s)) for s in doubtful]
    first = (_touches(_answered(s, True), read, days_of(s)) for s in doubtful)
    if None in last or not any(last) or any(first):
        return list(sources), []
    notice = Notice(
        "year_taken_last",
        f"The dates in {listed(source.name for source in doubtful)} could have their year first or "
        "last. They were read with the year last, since only then do they fit the project's days. "
        "Set year_first to settle it.",
        title="A year of two digits was taken to be last",
    )
    return [_answered(s, False) if s in doubtful else s for s in sources], [notice]
