"""Whether a quantity's records cover every day of a span exactly once."""

from collections.abc import Callable, Sequence

import numpy as np

from methodologies.core.errors import problem
from methodologies.core.notes import Notice
from methodologies.core.phrases import in_file, say, when
from methodologies.core.slips import rows_of_file
from methodologies.tools.days import Days, Laid

MISSING = "records_missing", "Records are missing"
PARTIAL = "records_partial", "Days are only partly recorded"


def is_whole(columns: Sequence[Laid], calendar: Days) -> np.ndarray:
    """The days that the records cover."""
    hours, feeds, slack = _covered(columns, calendar)
    return (feeds > 0) & (hours >= calendar.hours - slack)


def _covered(columns: Sequence[Laid], calendar: Days) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    hours, feeds = np.zeros(len(calendar.dates)), np.zeros(len(calendar.dates))
    slack = calendar.hours / 2
    for laid in columns:
        hours[laid.day] += laid.hours
        feeds[laid.day] += 1
        slack[laid.day] = np.minimum(slack[laid.day], laid.slack)
    return hours, feeds, slack


def over_range(
    what: str, columns: Sequence[Laid], dates: Callable[[np.ndarray], str], size: int
) -> list[Notice]:
    """For columns with such readings. No day can go uncounted, and nothing may stand in (R21)."""
    found = []
    for laid in columns:
        over = np.isnan(laid.total)
        message = say(
            "{} was over range on {}{}. Such a reading is never filled as a gap. Give the "
            "value from another measurement, in a file that replaces this one.",
            *(what, dates(np.isin(np.arange(size), laid.day[over]))),
            rows_of_file(laid.column.file, laid.first_line[over], laid.last_line[over]),
        )
        found.append(problem("over_range", message, "Readings over range"))
    return found


def faults(
    what: str, columns: Sequence[Laid], calendar: Days, dates: Callable[[np.ndarray], str]
) -> list[Notice]:
    """Each fault with its cure. ``dates`` puts the days that are True into words."""
    span = when(calendar.dates[0], calendar.dates[-1])
    for laid in columns:
        file = in_file(laid.column.file)
        if laid.cut:
            message = say(
                "{} is recorded by {} in {}, but {} cuts a {} in two. Start and end the period on "
                "{} boundaries, or give daily records.",
                *(what, laid.cut, file, span, laid.cut, laid.cut),
            )
            return [problem("record_cut", message, "The period cuts a record in two")]
        if laid.odd:
            message = say(
                "{} has records in {} that are longer than a day and are not calendar months. "
                "Give one for each day or each month of {}.",
                *(what, file, span),
            )
            return [problem("record_length", message, "Records of an odd length")]
    hours, feeds, slack = _covered(columns, calendar)
    counter = (
        " A counter needs a reading at each end of the days, and is missing where it fell."
        * any(laid.column.counter for laid in columns)
    )
    places = " and ".join(f'"{c.column.heading}" of {c.column.file}' for c in columns)
    checks = (
        (
            MISSING,
            feeds == 0,
            "is missing for",
            f"Add the records. A stopped plant records 0.{counter}",
        ),
        (
            PARTIAL,
            (feeds > 0) & (hours < calendar.hours - slack),
            "covers only part of the day on",
            f"Add the missing readings, or give the day's total in their place.{counter}",
        ),
        (
            ("records_double", "Days are recorded twice"),
            (feeds > 1) & (hours > calendar.hours + slack),
            "is recorded twice for",
            f"Keep each day in only one of {places}.",
        ),
    )
    return [
        problem(code, say("{} {} {}. {}", what, fault, dates(days), cure), title)
        for (code, title), days, fault, cure in checks
        if days.any()
    ]
