"""The ways of writing a date or a time of day, as patterns for a cell's shape.

A stamp is a date with a time after it, before it or inside it. The parts are matched one by one,
since a pattern for every combination would take long to compile.
"""

import re
from collections.abc import Iterator
from functools import cache

Parts = dict[str, tuple[int, int]]  # where each named part starts and ends

_FOREIGN = r"[^\x00-\x7f年日년일]"
_LETTER = rf"(?:[a-z]|{_FOREIGN})"
# Thai abbreviates with points inside the name, and some Arabic months are two words.
_WORD = rf"(?:{_FOREIGN}{{1,12}}(?:[. ]{_FOREIGN}{{1,12}})?|{_LETTER}{{3,13}})"
_NAME = rf"(?P<name>{_WORD})\.?"
_GAP = r"(?:[-/., ]{0,3}| del? )"
_DAY = r"(?P<day>00?)(?P<ordinal>st|nd|rd|th|er|º)?"
_YEAR = r"(?P<year>0000|00)(?!0)"
_YEAR_WORD = r"(?: ?(?:года|год|г|р|r)\b)?\.?"
_EAST_ASIAN_YEAR = r"(?P<year>0000|00) ?[年년] ?"
_WEEKDAY = (
    rf"(?:(?P<weekday>[a-z]{{2,12}}|{_LETTER}{{1,13}}|[^\x00-\x7f]{{1,4}})(?:-feira)?\.?,? )?"
)
_ISO_DATE = r"(?P<year>0000)(?P<by>[-/._ ]|\. )(?P<month>00?)(?P=by)(?P<day>00?)(?!0)\.?"
_PACKED_DATE = r"(?P<year>0000)(?P<month>00)(?P<day>00)"
_DATES = (
    _ISO_DATE,
    r"(?P<first>00?)(?P<by>[-/. ]|\. )(?P<second>00?)(?P=by)" + _YEAR + _YEAR_WORD,
    r"(?P<first>00)(?P<by>[-/.]|\. )(?P<second>00?)(?P=by)(?P<year>0)(?!0)\.?",
    rf"{_DAY}{_GAP}{_NAME}{_GAP}(?P<apostrophe>')?{_YEAR}{_YEAR_WORD}",
    rf"{_NAME}{_GAP}{_DAY}[-/., ]{{1,2}}{_YEAR}",
    rf"(?P<year>0000){_GAP}{_NAME}{_GAP}{_DAY}(?!0)\.?",
    _EAST_ASIAN_YEAR + r"(?P<month>00?) ?[月월] ?(?P<day>00?)(?: ?[日일号號]|(?!0))",
    r"(?P<first>00?)-(?P<second>00?)(?P<marked>[月월]) ?-" + _YEAR,
    _PACKED_DATE,
    r"(?P<first>00)(?P<second>00)(?P<year>00)(?=[ T_]+0)",
)
_MONTHS = (
    r"(?P<year>0000)[-/m](?P<month>00?)",
    r"(?P<year>0000)\.?(?P<month>00)|(?P<year_>0000)\. ?(?P<month_>00?)\.",
    r"(?P<month>00?)[-/.](?P<year>0000)",
    _EAST_ASIAN_YEAR + r"(?P<month>00?) ?[月월]份?",
    r"(?P<year>0000)[-/ ]?q(?P<quarter>0)",
    r"q(?P<quarter>0)[-/ ](?P<year>0000)",
    _EAST_ASIAN_YEAR + r"第?(?P<quarter>0)(?:季度|분기)",
    rf"{_NAME}{_GAP}'?{_YEAR}(?: ?(?:года|год|г|р)\.?)?",
    rf"(?P<year>0000){_GAP}{_NAME}",
)

_HALF = r"(?P<half>[ap]\.? ?m)\.?"
_LOCAL_HALF = rf"(?P<local>{_FOREIGN}(?:{_LETTER}|[. ](?={_FOREIGN})){{0,14}}|[a-z]{{2}})\.?"
_FOREIGN_HALF = rf"(?=[^\x00-\x7f]){_LOCAL_HALF}"
_O_CLOCK = r" ?(?:h|hrs?|uhr|ч\.?)"
_DIGITAL = (
    r"(?P<hour>00?)[:.h](?P<minute>00|0(?=:))"
    r"(?:[:.](?P<seconds>00?)(?:(?:[.,]|:(?=000))(?P<fraction>0{1,9}))?)?"
)
_MARKED = (
    r"(?P<hour>00?) ?(?:[时時시点點]|ч\.?)"
    r"(?: ?(?P<minute>00?) ?(?:[分분]|мин\.?)?(?: ?(?P<seconds>00?) ?[秒초])?)?"
)
_CLOCKS = (
    rf"{_DIGITAL}(?: ?{_HALF}|{_O_CLOCK})?",
    rf"(?P<hour>00?)(?: ?{_HALF}|{_O_CLOCK})",
    _MARKED,
    rf"(?:{_HALF}|{_FOREIGN_HALF}) ?{_DIGITAL}",
    rf"{_FOREIGN_HALF} ?{_MARKED}",
    rf"{_DIGITAL} ?{_LOCAL_HALF}",
)
_SPAN = (
    r"(?P<hour>00?)(?::(?P<minute>00)|[时時시点])? ?(?:{}) ?"
    r"(?P<end_hour>00?)(?(minute):(?P<end_minute>00)|[时時시点]?)"
)
_PACKED_CLOCK = r"(?P<hour>00)(?P<minute>00)(?P<seconds>00)?"
# After an offset, Java names the zone in square brackets and JavaScript in round ones.
_ZONE = (
    r"(?: ?(?P<utc>z|utc|gmt)?"
    r"(?:(?P<sign>[-+−])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?(?: \(.*\)| [a-z]{3,5})?)?"
    r"(?(utc)(?:\[.*\])?|(?(sign)(?:\[.*\])?))"
    r"| (?P<abbreviation>[a-z]{3,5}|[a-z]+/[a-z_/]+))"
)
_BETWEEN = r"(?:[T_:-]|,? +| - | at | à |,? (?:в|في|um|às|a las?) |(?<=[^\x00-\x7f])|(?<=\)))"
_AFTER_A_DATE = (
    "",
    *(_BETWEEN + clock + _ZONE for clock in _CLOCKS),
    r"(?P<bare>T| +|_)(?P<hour>00?)(?P<utc>z)?",
    _BETWEEN + _SPAN.format("~|–|to|至|(?<= )-|(?<=[时時시点])-|(?<=[ T]00)-(?=00$)"),
)
_LATE_WEEKDAY = (
    rf" ?\((?P<weekday>{_LETTER}{{1,13}}|.)\.?\)|,? ?(?P<weekday_>[^\x00-@]{{1,13}})\.?(?= |$)"
)
_WHOLE_STAMPS = (
    _PACKED_DATE + "[T_ -]?" + _PACKED_CLOCK + _ZONE,
    _ISO_DATE + "[T_ ]" + _PACKED_CLOCK + _ZONE,
    r"(?P<first>00)(?P<second>00)(?P<year>00)[T_ -]" + _PACKED_CLOCK,
    r"(?P<serial>00000)(?:[.,](?P<share>0{1,12})0*)?",
    r"(?P<epoch>0{10})(?:\.?(?P<fraction>000)|\.0)?",
    # Java's Date, C's asctime, and the date command.
    rf"{_WEEKDAY}{_NAME} +{_DAY} {_CLOCKS[0]}{_ZONE}(?P<trailing> )(?P<year>0000)",
)
_TIMES = (
    r"(?P<whole>0{1,4})",
    r"(?P<serial>0)[.,](?P<share>0{1,12})0*",
    r"(?P<serial>00)[.,](?P<share>0)",  # an hour that a program wrote as 14.0
    _SPAN.format("-|~|–|to|至"),
    *(clock + _ZONE for clock in _CLOCKS),
)
PADDING = " \t\"'="


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


def _parts(*matches: re.Match[str]) -> Parts:
    """A pattern that needs a name twice puts an underscore after the second."""
    return {
        name.rstrip("_"): match.span(name)
        for match in matches
        for name, text in match.groupdict().items()
        if text
    }


def _bounds(shape: str) -> tuple[int, int]:
    return len(shape) - len(shape.lstrip(PADDING)), len(shape.rstrip(PADDING))


def _whole(patterns: tuple[str, ...], shape: str, start: int, end: int) -> Iterator[re.Match[str]]:
    return filter(None, (_compiled(pattern).fullmatch(shape, start, end) for pattern in patterns))


def months(shape: str) -> Iterator[Parts]:
    return map(_parts, _whole(_MONTHS, shape, *_bounds(shape)))


def times(shape: str) -> Iterator[Parts]:
    return map(_parts, _whole(_TIMES, shape, *_bounds(shape)))


def days(shape: str) -> Iterator[Parts]:
    """Each way of taking the shape as a day, with or without a time. Words are not checked."""
    start, end = _bounds(shape)
    if shape.count("0") < 3:
        return
    for pattern in _DATES:
        if date := _compiled(f"{_WEEKDAY}?{pattern}").match(shape, start, end):
            yield from _with_time(shape, date, end)
    yield from map(_parts, _whole(_WHOLE_STAMPS, shape, start, end))
    for pattern in _CLOCKS if ":" in shape[start : start + 3] else ():
        if clock := _compiled(pattern + ",? +").match(shape, start, end):
            yield from (_parts(clock, date) for date in _whole(_DATES, shape, clock.end(), end))


def _with_time(shape: str, date: re.Match[str], end: int) -> Iterator[Parts]:
    # "Mar 9 14:00:00" has no year, and "10 20 30 40" is no date.
    is_loose = shape[: date.end("year")].endswith(" 00")
    for rest in _whole(_AFTER_A_DATE, shape, date.end(), end):
        if not is_loose or not (rest[0].startswith(":") or "bare" in rest.groupdict()):
            yield _parts(date, rest)
    if weekday := _compiled(_LATE_WEEKDAY).match(shape, date.end(), end):
        for rest in _whole(_AFTER_A_DATE, shape, weekday.end(), end):
            yield _parts(date, weekday, rest)
