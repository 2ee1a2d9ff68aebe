"""Warnings, and the rules of interpretation, that a calculation collects on its way."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from typing import Any

from methodologies.core.phrases import Phrase, either


class Weight(StrEnum):
    """From the most pressing to the least."""

    REFUSAL = "refusal"  # there is no result
    ANSWER = "answer"  # the figure may be wrong, and the verifier must answer it
    ATTENTION = "attention"
    NOTE = "note"


# A warning with such a code can inflate the credit. Stored ones may have no weight of their own.
ALWAYS_ANSWERED = ("applicability_", "implausible_", "running_total", "flags_ignored")


@dataclass(frozen=True)
class Notice:
    """A warning, or one problem of a refusal. ``code`` is stable.

    When ``message`` is a `Phrase`, what it mentions fills the fields that were not given.
    """

    code: str
    message: str  # with keys and the engine's units
    tonnes: float | None = None  # tCO2e at stake, where that is known
    title: str = ""  # the same for every notice of its code
    weight: str = ""  # a `Weight`
    text: str = ""  # the message with titles and the plant's units
    parameters: tuple[str, ...] = ()  # columns
    settings: tuple[str, ...] = ()  # dotted keys
    start: str = ""  # a month, day or time on the plant's clock, as ISO 8601 begins it
    end: str = ""  # the last one, inclusive
    file: str = ""
    rows: tuple[int, ...] = ()  # the first and the last, counted from 1

    def __post_init__(self) -> None:
        phrase = Phrase(self.message)
        times = [time for mention in phrase.mentions("time") for time in mention.times]
        files = phrase.mentions("file")
        rows = [row for mention in files if mention.key == files[0].key for row in mention.rows]
        found: dict[str, Any] = {
            "title": self.code.replace("_", " ").capitalize(),
            "weight": Weight.ANSWER if self.code.startswith(ALWAYS_ANSWERED) else Weight.ATTENTION,
            "text": phrase.in_words(),
            "parameters": tuple(dict.fromkeys(m.key for m in phrase.mentions("column"))),
            "settings": tuple(dict.fromkeys(m.key for m in phrase.mentions("setting"))),
            "start": min(times, default=""),
            "end": max(times, default=""),
            "file": files[0].key if files else "",
            "rows": (min(rows), max(rows)) if rows else (),
        }
        for name, value in found.items():
            object.__setattr__(self, name, type(value)(getattr(self, name) or value))

    @property
    def both(self) -> Phrase:
        """The message, with the text as its words for pages."""
        return either(self.message, self.text)

    def as_json(self) -> dict[str, Any]:
        """Without the fields that are not known."""
        given = ((part.name, getattr(self, part.name)) for part in fields(self))
        return {
            name: list(v) if isinstance(v, tuple) else str(v) if isinstance(v, str) else v
            for name, v in given
            if v not in (None, "", ())
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Notice":
        return cls(**stored)


@dataclass(frozen=True)
class Group:
    """The notices of one code, those with the most tonnes first."""

    notices: tuple[Notice, ...]

    @property
    def code(self) -> str:
        return self.notices[0].code

    @property
    def title(self) -> str:
        return self.notices[0].title

    @property
    def weight(self) -> Weight:
        return min((Weight(notice.weight) for notice in self.notices), key=list(Weight).index)

    @property
    def tonnes(self) -> float | None:
        known = [abs(notice.tonnes) for notice in self.notices if notice.tonnes is not None]
        return sum(known) if known else None


def ranked(notices: Iterable[Notice]) -> list[Group]:
    """Like with like, by weight and then by tonnes."""
    by_code: dict[str, list[Notice]] = {}
    for notice in notices:
        by_code.setdefault(notice.code, []).append(notice)
    groups = (
        Group(tuple(sorted(alike, key=lambda notice: -abs(notice.tonnes or 0))))
        for alike in by_code.values()
    )
    return sorted(groups, key=lambda g: (list(Weight).index(g.weight), -(g.tonnes or 0)))


@dataclass(frozen=True)
class Rule:
    """How this product reads a methodology where its text is silent, garbled or wrong."""

    code: str
    title: str
    text: str


@dataclass
class Notes:
    """Rules that a quantity names are listed with the result anyway; `touch` adds the others."""

    notices: list[Notice] = field(default_factory=list)
    touched: set[str] = field(default_factory=set)

    def warn(self, code: str, message: str, *, tonnes: float | None = None, **more: Any) -> None:
        """``more`` are further fields of `Notice`, such as its title and weight."""
        notice = Notice(code, message, tonnes, **more)
        if notice not in self.notices:
            self.notices.append(notice)

    def add(self, other: "Notes") -> None:
        self.notices += [notice for notice in other.notices if notice not in self.notices]
        self.touched |= other.touched

    def touch(self, *rules: str) -> None:
        self.touched.update(rules)
