"""The questions that a whole file's flags, and its watched columns, leave open."""

import re
from collections import Counter

from readers import words
from readers.errors import listed, quoted
from readers.options import ANY
from readers.rows.observations import Observations
from readers.rows.selection import which_rows
from readers.structure import quality
from readers.structure.columns import holds_remarks
from readers.structure.marks import (
    LONGEST_LETTERS,
    MOST_CODES,
    general_entries,
    holds_codes,
    is_named_as_flag,
    names_lines,
    normal,
    tally,
)
from readers.structure.plan import Plan
from readers.words import says

_AT_WORK = re.compile("auto|meas|run")


def ask_about_codes(plan: Plan, found: Observations) -> None:
    layout = plan.layout
    codes: dict[int, Counter[str]] = {}
    is_timed = "time" in found.stamp_kinds
    varied = set()  # within one tag, as a column that describes the tags is not
    for (column, _), counts in found.codes.items():
        if column not in layout.marks and _tells_lines_apart(plan, column, counts):
            raise which_rows(plan, column, filter(None, counts))
        codes.setdefault(column, Counter()).update(counts)
        if len(tally(layout.header.headings[column], counts)) > 1:
            varied.add(column)
    codes = {
        column: counts
        for column, counts in codes.items()
        if counts
        and (
            column in layout.marks
            or _acts_like_flags(plan, column, counts, varies=column in varied, is_timed=is_timed)
        )
    }
    unknown = {column: own for column in sorted(codes) if (own := _unknown(plan, column, codes))}
    if not unknown:
        return
    # Columns with the same usual flag are asked about together, and sure ones first.
    first = min(unknown, key=lambda column: column not in layout.marks)
    kinds = {c: (c in layout.marks, normal(codes[c].most_common(1)[0][0])) for c in codes}
    group = [c for c in codes if kinds[c] == kinds[first] and (c in unknown or c in layout.marks)]
    counts = sum((codes[column] for column in group), Counter[str]())
    lines = {
        flag: min(found.code_lines[c, flag] for c in group if flag in unknown.get(c, ()))
        for flag, _ in counts.most_common()
        if any(flag in unknown.get(column, ()) for column in group)
    }
    good = {f for c in group for f in codes[c] if f and f not in lines and _judged(plan, c, f)}
    doubted = [column for column in unknown if column not in layout.marks]
    raise _question(plan, group, lines, good, doubted)


def _question(
    plan: Plan, group: list[int], unknown: dict[str, int], good: set[str], doubted: list[int]
) -> Exception:
    layout, given = plan.layout, plan.source.options.good_quality or []
    is_general = sorted(group) == layout.marks and not general_entries(given)

    def entries(columns: list[int], flags: list[str]) -> list[str]:
        return [*given, *(f"{layout.name_of(c)} = {flag}" for c in columns for flag in flags)]

    def names(columns: list[int]) -> str:
        return listed(quoted(layout.name_of(column)) for column in columns)

    more = [
        (entries(group, [ANY]), f"ignore {names(group)}, which says nothing about the readings")
    ]
    if group[0] in doubted and len(doubted) > len(group):
        more += [
            (
                entries(doubted, [ANY]),
                f"ignore {names(doubted)}, as none says anything about the readings",
            )
        ]
    is_empty_usual = not layout.usual[group[0]] and not good
    only_empty = [(entries(group, [""]), "valid: only an empty cell")] if is_empty_usual else []
    return quality.question(
        f"{plan.source.name}, column{'s' * bool(group[1:])} {names(group)}",
        unknown,
        good,
        answer=lambda flags: [*given, *flags] if is_general else entries(group, flags),
        likeliest=only_empty,
        more=more,
    )


def _judged(plan: Plan, column: int, flag: str) -> bool | None:
    """A watched column is not applied, so even a flag that is plainly bad needs an answer."""
    layout = plan.layout
    if column not in layout.marks:
        return not flag or quality.meaning(normal(flag), column, layout) or None
    if quality.is_over_range(flag, column, layout):
        return False
    return quality.judge(flag, column, layout, plan.source.options.good_quality)


def _unknown(plan: Plan, column: int, codes: dict[int, Counter[str]]) -> set[str]:
    return {flag for flag in codes[column] if _judged(plan, column, flag) is None}


def _tells_lines_apart(plan: Plan, column: int, counts: Counter[str]) -> bool:
    names = {normal(cell) for cell in counts if cell and not says(words.PLANT_STATE, cell)}
    return len(names) > 1 and names_lines(plan.layout.header.headings[column], names)


def _acts_like_flags(
    plan: Plan, column: int, counts: Counter[str], *, varies: bool, is_timed: bool
) -> bool:
    heading = plan.layout.header.headings[column]
    tidy = tally(heading, counts)
    is_the_plants = says(words.PLANT, heading.name) and all(
        says(words.PLANT_STATE, cell) for cell in filter(None, tidy)
    )
    is_silenced = plan.binder.key(heading) is not None
    if is_the_plants or is_silenced or not tidy or not holds_codes(heading, tidy):
        return False
    # Daily records come from people, whose words name a supplier or a colleague, or tell of an
    # hour's calibration that does not spoil the day. They have no status words either.
    is_worded = holds_remarks(heading) or not any(
        len(code) <= 2 or says(words.BAD, code) for code in filter(None, tidy)
    )
    if (is_worded or len(tidy) > MOST_CODES) and not is_timed and not is_named_as_flag(heading):
        return False
    # A longer word that never changes, as under "State", is no flag.
    is_short = not any(says(_AT_WORK, code) for code in tidy) and all(
        len(code) <= (3 if code.isdigit() else LONGEST_LETTERS) for code in tidy
    )
    is_bad = any(says(words.BAD, code) for code in tidy)
    return varies or is_bad or (is_named_as_flag(heading) and is_short)
