"""The names of months, weekdays and parts of the day, from the Unicode CLDR through Babel.

Babel is imported when a word is first looked up. A word in Latin letters is sought in five
languages, and only then in the others. Any other word is sought in the languages of its script.
"""

import pickle
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

_FIRST = ("en", "es", "es_PE", "pt", "fr", "de", "de_AT")
# How their names begin. Most other words are thus turned away before anything is loaded.
_MONTH_STARTS = (
    "abr ago aou apr aug avr dec dez dic ene feb fev jan jui jul jun mae mai mar may mrz nov oct "
    "okt out sep set"
)
_WEEKDAY_STARTS = (
    "die dim dom don fre fri jeu jue lun mar mer mie mit mon qua qui sab sam sat seg sex son sun "
    "ter thu tue ven vie wed"
)
_MONTHS_NOT_IN_CLDR = {"maerz": 3, "mrz": 3}
_WEEKDAYS_NOT_IN_CLDR = {"sonnabend": 5}
# A language counts if it is official in a whole country, and this percentage of the people use it.
# Each further one takes time to load, and may give a common abbreviation to another month.
_FEWEST_USERS = 10
_BY_SCRIPT = {"CJK": ("zh", "zh_Hant", "ja"), "HANGUL": ("ko",)}
_NOT_TELLING = re.compile("[\u0300-\u036f\u064b-\u065f\u0970\u05f3\u200c-\u200f.\\s]")
_HALVES = {"am": frozenset(range(12)), "pm": frozenset(range(12, 24))}

_Meanings = dict[str, set[int]]


@dataclass
class _Names:
    months: _Meanings = field(default_factory=lambda: defaultdict(set))
    weekdays: _Meanings = field(default_factory=lambda: defaultdict(set))
    hours: _Meanings = field(default_factory=lambda: defaultdict(set))


def _key(word: str) -> str:
    """Without case, accents, spaces and the marks of an abbreviation."""
    return _NOT_TELLING.sub("", unicodedata.normalize("NFKD", word.casefold())).replace("ı", "i")


def _script(key: str) -> str:
    return unicodedata.name(key[:1] or "a", "?").split()[0]


def is_latin(word: str) -> bool:
    return _script(_key(word)) == "LATIN"


def _spellings(contexts: Mapping[str, Any]) -> Iterator[tuple[Any, str]]:
    """Where CLDR has an alias in place of names, it points to names that are listed anyway."""
    for context in contexts.values():
        for width in ("wide", "abbreviated"):
            names = context.get(width) if isinstance(context, dict) else None
            names = names[1] if isinstance(names, tuple) else names
            if isinstance(names, dict):
                yield from names.items()


def _hours(rule: Mapping[str, int]) -> set[int]:
    start = rule.get("from", rule.get("at", 0)) // 3600
    end = rule.get("before", 0) // 3600 if "from" in rule else start + 1
    return {hour % 24 for hour in range(start, end if end > start else end + 24)}


def _own_data(locale: str) -> dict[str, Any]:
    """Babel's file for one locale. A `Locale` would merge in its parents, and stay in memory."""
    from babel.localedata import resolve_locale_filename

    with open(resolve_locale_filename(locale), "rb") as file:
        return dict(pickle.load(file))


@cache
def _names(locales: tuple[str, ...]) -> _Names:
    names = _Names()
    for data in map(_own_data, locales):
        for month, name in _spellings(data.get("months", {})):
            names.months[_key(name)].add(month)
        for day, name in _spellings(data.get("days", {})):
            names.weekdays[_key(name)].add(day)
        # Languages with no such rules have many two-letter words for AM, such as "UT" and "UK".
        rules = data.get("day_period_rules", {}).get(None, {})
        for period, name in _spellings(data.get("day_periods", {}) if rules else {}):
            if period in _HALVES or not is_latin(name):
                hours = names.hours[_key(name)]
                hours.update(_HALVES.get(period, ()), *map(_hours, rules.get(period, ())))
    return names


@cache
def _locales(script: str) -> tuple[str, ...]:
    """The official languages that are written in a script. Arabic months vary by country."""
    if script in _BY_SCRIPT:
        return _BY_SCRIPT[script]
    from babel import localedata
    from babel.core import get_global

    codes = {code for code, name in _own_data("en")["scripts"].items() if name.upper() == script}
    found = set()
    for country, languages in get_global("territory_languages").items():
        for language, use in languages.items():
            likely = get_global("likely_subtags").get(language, language)
            is_official = use.get("official_status") in ("official", "de_facto_official")
            is_used = use.get("population_percent", 0) >= _FEWEST_USERS
            if is_official and is_used and codes & set(likely.split("_")):
                found |= {language, f"ar_{country}" if language == "ar" else language}
    return tuple(sorted(filter(localedata.exists, found)))


def _beginning(key: str, meanings: Mapping[str, set[int]]) -> set[int]:
    return {each for name, all_ in meanings.items() if name.startswith(key) for each in all_}


def begins_like_a_month(word: str) -> bool:
    """In one of the first five languages. This loads nothing."""
    return _key(word)[:3] in _MONTH_STARTS.split()


@lru_cache(maxsize=1024)
def months_named(word: str) -> frozenset[int]:
    """Every month that a name, or three or more of its first letters, can stand for."""
    key = _key(word)
    if not is_latin(word):
        months = _names(_locales(_script(key))).months
        return frozenset(_beginning(key, months) if key[2:] else months.get(key, ()))
    if begins_like_a_month(word):
        more = {name: {month} for name, month in _MONTHS_NOT_IN_CLDR.items()}
        if found := _beginning(key, _names(_FIRST).months | more):
            return frozenset(found)
    # So many languages have a month that begins like any word, so here only whole names count.
    return frozenset(_names(_locales("LATIN")).months.get(key, ()) if key[2:] else ())


def month_number(word: str) -> int | None:
    """None also if languages disagree: "listopad" is October in Croatia, November in Poland."""
    months = months_named(word)
    return min(months) if len(months) == 1 else None


@lru_cache(maxsize=1024)
def weekdays_named(word: str, *, anywhere: bool = False) -> frozenset[int]:
    """Monday is 0. Further languages in Latin letters count only ``anywhere``, since a label
    may be a weekday in one of them: "Min" is Sunday in Indonesian."""
    key, found = _key(word), set[int]()
    if not is_latin(word):
        return frozenset(_names(_locales(_script(key))).weekdays.get(key, ()))
    if f" {key[:3]}" in f" {_WEEKDAY_STARTS}":
        more = {name: {day} for name, day in _WEEKDAYS_NOT_IN_CLDR.items()}
        found = _beginning(key, _names(_FIRST).weekdays | more)
    if anywhere and not found:
        found = _names(_locales("LATIN")).weekdays.get(key, found)
    return frozenset(found)


def is_weekday(word: str) -> bool:
    return bool(weekdays_named(word))


@lru_cache(maxsize=1024)
def hours_named(word: str) -> frozenset[int]:
    """The hours, from 0 to 23, that a word such as "PM", "오전" or "凌晨" can go with."""
    key = _key(word)
    return _HALVES.get(key) or frozenset(_names(_locales(_script(key))).hours.get(key, ()))
