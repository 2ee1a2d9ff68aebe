"""Sentences that know what they mention.

A `Phrase` is the text that the command line and the JSON give, with keys and the engine's units.
It keeps its mentions, so that a page can give titles and the plant's units in their place.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from string import Formatter
from typing import TYPE_CHECKING, Literal, Self

if TYPE_CHECKING:
    import numpy as np

    from methodologies.core.expression import Table

_RUNS_NAMED = 6
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Mention:
    kind: Literal["column", "setting", "value", "time", "file", "words"]
    text: str  # as the command line gives it
    words: str = ""  # as a page gives it, where that takes no `Glossary`
    key: str = ""  # the column, the setting or the file
    value: float = 0
    unit: str = ""
    times: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()


class Phrase(str):
    """An f-string, ``+`` or ``join`` makes plain text of it. Use `say` and `series` instead."""

    parts: tuple[str | Mention, ...]

    def __new__(cls, *parts: "str | Mention") -> Self:
        flat = tuple(p for part in parts for p in getattr(part, "parts", (part,)))
        phrase = super().__new__(cls, "".join(p if isinstance(p, str) else p.text for p in flat))
        phrase.parts = flat
        return phrase

    def __getnewargs__(self) -> tuple[str | Mention, ...]:  # type: ignore[override]
        return self.parts

    @property
    def plain(self) -> str:
        return "".join(self)

    def mentions(self, kind: str) -> list[Mention]:
        return [part for part in self.parts if isinstance(part, Mention) and part.kind == kind]

    def in_words(self, look_up: Callable[[Mention], str] = lambda mention: "") -> str:
        return "".join(
            part if isinstance(part, str) else part.words or look_up(part) or part.text
            for part in self.parts
        )


def say(template: str, *values: object) -> Phrase:
    """`str.format` with ``{}`` for each value. Users' text belongs among the values."""
    parts: list[str] = []
    remaining = iter(values)
    for text, field, form, _ in Formatter().parse(template):
        parts.append(text)
        if field is not None:
            value = next(remaining)
            parts.append(value if isinstance(value, Phrase) else format(value, form or ""))
    return Phrase(*parts)


def series(items: Iterable[str], last: str = " and ", between: str = ", ") -> Phrase:
    """ "a, b and c"."""
    parts = [part for item in items for part in (between, item)][1:]
    if len(parts) > 1:
        parts[-2] = last
    return Phrase(*parts)


def either(text: str, words: str) -> Phrase:
    """One wording for those who write ``project.toml``, and one for those who use the pages."""
    return Phrase(Mention("words", text, words))


def item(name: str) -> Phrase:
    """A fuel, feedstock or compound."""
    return either(name, name.replace("_", " "))


def column(name: str, text: str = "") -> Phrase:
    """A monitored column, such as "acid" or "feed.naphtha"."""
    return Phrase(Mention("column", text or name, key=name))


def setting(key: str, text: str = "") -> Phrase:
    """A dotted key of ``project.toml``. Entries of a list are counted from 1."""
    return Phrase(Mention("setting", text or key, key=key))


def measured(
    value: float, unit: str, of: str = "", form: str = ".6g", *, bare: bool = False
) -> Phrase:
    """A value in the engine's unit. Pages give it in the unit of ``of``, a column or a setting.

    ``bare`` leaves the unit out of the message, where it has just been named.
    """
    text = format(value, form) + ("" if bare or unit in ("", "1") else f" {unit}")
    return Phrase(Mention("value", text, key=of, value=value, unit=unit or "1"))


def when(first: date | str, last: date | str | None = None) -> Phrase:
    """Days, or a table's labels ("2013-03", "2013-03-09 14:00"), on the plant's clock."""
    times = tuple(dict.fromkeys(str(time) for time in (first, last or first)))
    words = " to ".join(map(time_in_words, times))
    return Phrase(Mention("time", " to ".join(times), words, times=times))


def year_named(label: str) -> Phrase:
    """A year y by its label, which is a calendar year or a run of days."""
    return when(*label.split(" to ")) if " to " in label else Phrase(label)


def time_in_words(label: str) -> str:
    """ "2013-03-09 14:00" as "9 Mar 2013 14:00"."""
    year, month, day = (*label[:10].split("-"), "", "")[:3]
    parts = (day.lstrip("0"), month and _MONTHS[int(month) - 1], year, label[11:])
    return " ".join(filter(None, parts))


def in_file(name: str, first: int = 0, last: int = 0, text: str = "") -> Phrase:
    """A data file, and the rows of it that are meant, counted from 1."""
    rows = (int(first), int(last or first)) if first else ()
    return Phrase(Mention("file", text or name, key=name, rows=rows))


def runs(table: "Table", chosen: "np.ndarray", noun: str) -> Phrase:
    """The rows that are True: "2012-07-03 to 2012-07-05, 2012-08-01"."""
    import numpy as np  # every command imports this module, before it is ready for numpy

    edges = np.flatnonzero(np.diff(chosen.astype(int), prepend=0, append=0))
    firsts, lasts = edges[::2][:_RUNS_NAMED], edges[1::2] - 1
    named = (when(table.label(a), table.label(b)) for a, b in zip(firsts, lasts, strict=False))
    words = series(named, ", ")
    if len(lasts) <= _RUNS_NAMED:
        return words
    later = Mention("time", "later", "later", times=(table.label(lasts[-1]),))
    return say("{} and {} ({:,} {} in all)", words, Phrase(later), int(chosen.sum()), noun)
