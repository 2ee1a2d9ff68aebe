"""The form of a date or a time of day, told from a cell's shape."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain

from readers import words
from readers.cells import calendar_words, datepatterns
from readers.cells.datepatterns import PADDING, Parts
from readers.cells.scripts import plain_signs
from readers.cells.shapes import places, shape_of

_LONGEST = 100  # characters; JavaScript ends a stamp with its zone's full name
_NUMBER = re.compile(r"0+([.,]0*)?")
_WORD = re.compile(r"[^\W\d_]{2}|[^\x00-\x7f]")
_YEAR = re.compile(r"(19|2[015])\d\d")  # the Thai calendar's too, to refuse it by its cause


@dataclass(frozen=True)
class Form:
    """Where each number of a stamp is, in bytes after `plain_signs`, and the words between them."""

    digits: Mapping[str, range]
    words: Mapping[str, str]
    month: int | None  # if it is given by name
    hours: frozenset[int] = frozenset()  # that a word such as PM allows
    weekdays: frozenset[int] = frozenset()  # that its weekday may be
    has_open_year: bool = False  # year and day could change places, as in 13.03.09 and 13-Mar-09

    @property
    def is_month(self) -> bool:
        return "year" in self.digits and not {"day", "first"} & set(self.digits)

    @property
    def is_timed(self) -> bool:
        return bool({"hour", "share", "epoch"} & set(self.digits))

    def as_dated_hour(self) -> "Form":
        """Its ten digits as 2013030905, and not as Unix time."""
        at = self.digits["epoch"]
        digits = {"year": at[:4], "month": at[4:6], "day": at[6:8], "hour": at[8:]}
        return replace(self, digits=digits)


def _form(shape: str, candidates: Iterable[Parts]) -> Form | None:
    """The first of the candidates whose words are known."""
    for parts in candidates if len(shape) <= _LONGEST and "0" in shape else ():
        texts = {key: shape[start:end] for key, (start, end) in parts.items()}
        month, hours, weekdays = None, frozenset[int](), frozenset[int]()
        if any(words.says(words.TOTAL, texts.get(key, "")) for key in ("name", "weekday")):
            continue
        if "name" in texts and not (month := calendar_words.month_number(texts["name"])):
            continue
        half = texts.get("half") or texts.get("local")
        if half and not (hours := calendar_words.hours_named(half)):
            continue
        if weekday := texts.get("weekday"):
            weekdays = calendar_words.weekdays_named(weekday, anywhere=bool(month))
            if not weekdays:
                continue
        digits = {key: places(shape, *parts[key]) for key in parts if texts[key][0] == "0"}
        said = {key: text.upper() for key, text in texts.items() if key not in digits}
        return Form(digits, said, month, hours, weekdays, _has_open_year(parts, texts))
    return None


def _has_open_year(parts: Parts, texts: Mapping[str, str]) -> bool:
    middle = parts.get("second") or parts.get("name")
    lead = parts.get("first") or parts.get("day")
    if not middle or not lead or len(texts["year"]) > 2:
        return False
    return lead < middle and not {"ordinal", "apostrophe"} & set(parts)


def _plain(shape: str) -> str:
    return shape_of(plain_signs(shape))


@lru_cache(maxsize=4096)
def day_form(shape: str) -> Form | None:
    """A date, with or without a time of day."""
    shape = _plain(shape)
    return _form(shape, datepatterns.days(shape))


@lru_cache(maxsize=4096)
def stamp_form(shape: str) -> Form | None:
    """A date or a month, with or without a time of day."""
    shape = _plain(shape)
    return day_form(shape) or _form(shape, datepatterns.months(shape))


@lru_cache(maxsize=1024)
def clock_form(shape: str) -> Form | None:
    """A time of day in a column of its own."""
    shape = _plain(shape)
    return _form(shape, datepatterns.times(shape))


@lru_cache(maxsize=4096)
def candidates(shape: str) -> tuple[Parts, ...]:
    """The ways of taking a plain shape as a date or a month, whatever its words mean."""
    if len(shape) > _LONGEST or "0" not in shape:
        return ()
    return tuple(chain(datepatterns.days(shape), datepatterns.months(shape)))


def _is_likely(text: str, parts: Parts, *, announced: bool) -> bool:
    """Whether to look for its word in many languages. Tags and headings such as "10-FIC-2001",
    "Line 01" and "Report 2013" are not worth the time."""
    name, year = (text[slice(*parts.get(key, (0, 0)))] for key in ("name", "year"))
    if not name or "minute" in parts or calendar_words.begins_like_a_month(name):
        return True
    if year[2:] and not _YEAR.fullmatch(year):
        return False
    if announced or not calendar_words.is_latin(name):
        return announced or "day" in parts or bool(year[2:]) or " " not in text
    return "day" in parts and parts["day"] < parts["name"] and not name.isupper()


def is_date(text: str, *, bare: bool) -> bool:
    """``bare`` admits those that look like any other number or label: 41342, 2012.07, Oca 13."""
    text = plain_signs(text)
    shape = shape_of(text)
    if not bare and _NUMBER.fullmatch(shape.strip(PADDING)):
        return False
    if _WORD.search(shape):
        likely = (_is_likely(text, parts, announced=bare) for parts in candidates(shape))
        if shape.count("0") < 2 or not any(likely):
            return False
    return stamp_form(shape) is not None


def is_serial(text: str) -> bool:
    """Whether it could be a spreadsheet's day number, from 1995 to 2064."""
    return re.fullmatch(r"(3[5-9]|[45][0-9])[0-9]{3}([.,][0-9]+)?", text) is not None


def is_packed(text: str) -> bool:
    """Whether it could be a date without separators, or Unix time from 2001 to 2033."""
    day = "(19[89]|20[0-9])[0-9](0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])"
    time = "(([01][0-9]|2[0-4])([0-5][0-9]){0,2})?"
    return re.fullmatch(f"{day}{time}|1[0-9]{{9}}([0-9]{{3}})?", text) is not None
