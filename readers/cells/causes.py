"""Why a cell is no usable date, in a sentence for a refusal."""

import re
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from methodologies.core.fields import FIRST_YEAR, LAST_YEAR
from readers.cells import calendar_words
from readers.cells.dateforms import Form, candidates, clock_form
from readers.cells.numerals import is_number
from readers.cells.scripts import plain_signs
from readers.cells.shapes import Group, shape_of
from readers.cells.stamps import THAI_YEARS, date_numbers, dated_groups, days_of, read_stamps
from readers.cells.zones import ANY_NAME
from readers.errors import quoted

_WESTERN = "Write it as a year of the Western calendar, such as 2013."
# Years that a plant's records may have in another calendar.
_CALENDARS = (
    (range(2523, 2644), "the Thai Buddhist"),
    (range(1359, 1500), "the Hijri or the Persian"),
    (range(100, 190), "the Minguo"),
)
_ERA = re.compile(
    r"(平成|令和|昭和|民[國国]|[HRS]\.? ?(?=\d\d?[-/.年]\d\d?[-/.月]\d)).*|.*\d ?(هـ|AH)( .*)?"
)
_TIME = r"(?:[ ,T]+\D{0,3}\d\d?[:时時시].*)?"
_NO_YEAR = re.compile(
    rf"(?:[^\W\d_]+,? )?(?:\d\d?[-/.月월] ?\d\d?[.日일]?|\d\d?[-/. ]*(?P<after>[^\W\d_]{{3,}})\.?"
    rf"|(?P<before>[^\W\d_]{{3,}})[-/. ]+\d\d?){_TIME}"
)
_LIKE_A_DATE = re.compile(
    r"\W*(\w+,? )?\d{1,4}[-/.年년] ?\w{1,9}[-/.月월] ?\d|.*\b(19|20)\d\d\b.*\d:\d\d"
)


def why_no_date(text: str, zone: str | None = None, day_first: bool | None = None) -> str:
    """Empty if the text is a usable date, or does not look like a date at all.

    A zone's abbreviation is checked only with ``zone``.
    """
    text = plain_signs(text[:200]).strip(" \t\"'=")
    if _ERA.fullmatch(text) and re.search(r"\d\D{1,3}\d", text):
        return f"Its year is counted in another calendar. {_WESTERN}"
    cells = pa.array([text], pa.string())
    for group, form in dated_groups(cells):
        return _fault(cells, group, form, zone, day_first)
    if is_number(text):
        return ""
    if clock_form(shape_of(text)) and re.search("[:时時시]", text):
        return "It has a time but no date."
    if match := _NO_YEAR.fullmatch(text):
        name = match["after"] or match["before"]
        return "It has no year." if not name or _is_month(name) else ""
    if match := re.match(r"(1\d\d)[-/.年]\d\d?[-/.月]", text):
        return _outside(int(match[1]))
    return _unknown_word(text) or (
        "This form of date is not known." * bool(_LIKE_A_DATE.match(text))
    )


def _is_month(name: str) -> bool:
    is_cheap = calendar_words.begins_like_a_month(name) or not calendar_words.is_latin(name)
    return is_cheap and bool(calendar_words.months_named(name))


def _unknown_word(text: str) -> str:
    for parts in candidates(shape_of(text)):
        texts = {key: text[start:end] for key, (start, end) in parts.items()}
        name, half, year = texts.get("name"), texts.get("local"), texts.get("year", "")
        if name and len(months := sorted(calendar_words.months_named(name))) > 1:
            meanings = " or ".join(map(_month_name, months))
            return f"{quoted(name)} may be {meanings}. Write the month as a number."
        if name and "day" in texts and not calendar_words.month_number(name):
            if year[2:] and any(int(year) in years for years, _ in _CALENDARS):
                return _outside(int(year))
            return f"{quoted(name)} is not the name of a month."
        if half and not calendar_words.hours_named(half):
            return f"{quoted(half)} is not a known time zone, or a word for AM or PM."
    return ""


def _month_name(month: int) -> str:
    return f"{date(FIRST_YEAR, month, 1):%B}"


def _outside(year: int) -> str:
    calendars = (name for years, name in _CALENDARS if year in years)
    more = "".join(f" It seems to be a year of {name} calendar. {_WESTERN}" for name in calendars)
    return f"The year {year} is outside {FIRST_YEAR} to {LAST_YEAR}.{more}"


def _fault(
    cells: pa.StringArray, group: Group, form: Form, zone: str | None, day_first: bool | None
) -> str:
    orders = (True, False) if day_first is None else (day_first,)
    name = form.words.get("abbreviation", "")
    if any(read_stamps(cells, order, zone or ANY_NAME).valid[0] for order in orders):
        return ""
    nameless = pc.replace_substring_regex(cells, f"(?i) {name}\\b", "")
    if name and any(read_stamps(nameless, order, ANY_NAME).valid[0] for order in orders):
        if not zone:
            return ""
        return (
            f"{quoted(name)} is not known as a name of the time zone {zone} on that date. Set "
            "timezone to the zone of the file's clock."
        )
    if "year" not in form.digits:
        return ""
    is_no_day = date_numbers(group, form, True, False)[2][0] > 31
    year_first = form.has_open_year and (len(form.digits["year"]) == 1 or is_no_day)
    if year_first and read_stamps(cells, None, ANY_NAME, year_first=True).valid[0]:
        return ""
    readings = [date_numbers(group, form, order, year_first) for order in orders]
    numbers = max(readings, key=lambda each: (days_of(*each)[1][0], each[1][0] <= 12))
    return _impossible(form, *numbers)


def _impossible(form: Form, years: np.ndarray, months: np.ndarray, days: np.ndarray) -> str:
    year, month, day = int(years[0]), int(months[0]), int(days[0])
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return _outside(year)
    if len(form.digits["year"]) <= 2 and year % 100 in THAI_YEARS:
        return f"The year {year % 100} may be 25{year % 100} of the Thai calendar. {_WESTERN}"
    if not 1 <= month <= 12:
        return f"There is no month {month}."
    if not days_of(years, months, days)[1][0]:
        is_leap_day = (day, month) == (29, 2)
        return f"There is no {day} {_month_name(month)}{f' in {year}' * is_leap_day}."
    return "Its time of day does not exist."
