"""What has to be refused or asked before a file's rows are read."""

import re
from itertools import pairwise
from typing import TYPE_CHECKING

from methodologies.core.errors import Refusal
from methodologies.core.validation import suggestion
from readers import words
from readers.cells.numerals import is_number
from readers.clock import DAY
from readers.errors import Ambiguous, quoted

if TYPE_CHECKING:
    from readers.structure.plan import Plan

UTC = re.compile(r"\b(?:UTC|GMT)\b ?(?:([-+])(\d\d?)(?::?(\d\d))?)?", re.IGNORECASE)


def check_plan(plan: "Plan") -> None:
    _check_alignment(plan)
    _check_where(plan)
    _check_other_times(plan)
    _check_hours(plan)
    _ask_about_stamps(plan)


def _check_alignment(plan: "Plan") -> None:
    header = plan.layout.header
    beyond = [row for row in plan.layout.sample if any(map(is_number, row.cells[header.width :]))]
    if len(beyond) > len(plan.layout.sample) / 2 and not header.is_absent:
        raise Refusal(
            f"{plan.source.name}: Row {beyond[0].line} has {len(beyond[0].cells)} cells, but the "
            f"headings in row {header.main.line} have {header.width}. If numbers contain the "
            "separator, export the file with semicolons or quotation marks."
        )


def _check_where(plan: "Plan") -> None:
    header = plan.layout.header
    for name in plan.source.options.where:
        if header.column_of(name) is None:
            labels = [heading.label for heading in header.headings]
            raise Refusal(
                f"{plan.source.name} has no column {quoted(name)}. Correct or remove that entry of "
                f"the rows to read (where).{suggestion(name, labels)}"
            )


def _check_hours(plan: "Plan") -> None:
    hours = list(plan.layout.hours.items())
    for (_, earlier), (column, later) in pairwise(hours):
        if later < earlier:
            raise Refusal(
                f"{plan.source.name}, column {quoted(plan.layout.label(column))}: The hours go "
                "back past midnight but the date stays. Give each row one calendar day."
            )


def _check_other_times(plan: "Plan") -> None:
    """A time column among the values that is not the tags' own, such as the end after a start."""
    layout = plan.layout
    if layout.parts:
        return
    own, main = layout.stamp_columns, layout.header.main
    for column in layout.other_times:
        is_between = min(layout.values, default=0) < column < max(plan.values, default=0)
        filled = [bool(row.cell(column)) for row in layout.sample]
        # A list of its own, such as a laboratory's, stands at the top and then ends.
        is_listed = filled[:2] == [True, True] and not filled[-1] and filled == sorted(filled)[::-1]
        is_stamp = words.says(words.TIME, main.cell(column) or "time") or is_listed
        numbered = [re.fullmatch(r"(\D+)\d+", main.cell(c)) for c in (own[0], column)]
        is_twin = len({match and match[1] for match in numbered}) == 1 and all(numbered)
        differing = (r for r in layout.sample if r.cell(column) not in ("", *map(r.cell, own)))
        if ((is_between and is_stamp) or is_twin) and (row := next(differing, None)):
            raise Refusal(
                f"{plan.source.name} has several time columns, and they differ in row {row.line}. "
                "If each tag has its own, put it before its values and give them all one heading. "
                "Otherwise remove the others."
            )


def start_or_end(sign: str) -> Ambiguous:
    """``sign`` names the place and what was seen there, and ends in "suggests"."""
    return Ambiguous(
        f"{sign} that a time stamp marks the end of its interval. Does it?",
        "timestamps",
        (("end", "it marks the end"), ("start", "it marks the start")),
    )


def _ask_about_stamps(plan: "Plan") -> None:
    options, layout = plan.source.options, plan.layout
    last = layout.label(layout.stamp_columns[-1])
    is_ending = words.says(words.ENDING, last) and not re.search("month|day", last, re.IGNORECASE)
    what = f"heading {quoted(last)} suggests"
    if layout.hours and max(layout.hours.values()) == DAY:
        what, is_ending = "hours run up to 24, which suggests", True
    if layout.clock is not None and not words.says(
        words.CLOCK, last.encode("ascii", "ignore").decode()
    ):
        hours = {row.cell(layout.clock).lstrip("0") for row in layout.sample}
        if (
            "24" in hours and "" not in hours
        ):  # and its heading, which is not understood, may say so
            what, is_ending = "hours run from 1 to 24, which suggests", True
    if options.timestamps is None and is_ending:
        raise start_or_end(f"{options.path}: The {what}")
    if options.timezone or plan.stated_offset is not None or plan.zone == "UTC":
        return
    for row in layout.header.titles:
        text = " ".join(row.cells)
        match = UTC.search(text)
        if match and not match[1] and not re.search(r"\d:\d\d", text):
            raise Ambiguous(
                f"{options.path}: Row {row.line} mentions UTC. Which clock are the times on?",
                "timezone",
                (("UTC", "UTC"), (plan.zone, "the project's")),
            )
