"""What a quality flag means. One that is not understood is asked about, never taken as good."""

import re
from collections.abc import Callable, Iterable

from readers import words
from readers.cells.over_range import says_over_range
from readers.errors import Ambiguous, listed, quoted
from readers.structure.layout import Layout
from readers.structure.marks import entries_of, general_entries, normal
from readers.words import mentions, says

MOST_OFFERED = 100  # flags in a question
_OPC_GOOD = {str(code) for code in range(192, 196)}
_OPC_HIGH = {"66", "82", "86", "194"}  # uncertain or good, and held at its high limit
_ON = words.YES | _OPC_GOOD | {"100", "255", "-1"}  # the opposites of 0, "no" and "false"
_TURNED_ROUND = re.compile(r"\b(ok|good|valid|no|not|free)\b")  # "Calibration OK"
_DENIED = re.compile(r"\b(no|not|non|nicht|nao|pas)\b")  # "Not valid"


def judge(flag: str, column: int, layout: Layout, good: list[str] | None) -> bool | None:
    """Whether a reading with this flag is valid, or None if that is not known."""
    text = normal(flag)
    if not text:
        return True
    if own := entries_of(layout.header.headings[column], good):
        return text in own
    general = general_entries(good or ())
    if (general or good == []) and _is_meant(general, text, column, layout):
        return text in general
    return meaning(text, column, layout)


def _is_meant(general: set[str], text: str, column: int, layout: Layout) -> bool:
    """Whether a list for all columns speaks of this one. 0 may be good here and bad there."""
    usual = layout.usual[column]
    others = {layout.usual[other] for other in layout.marks if other != column} & general
    opposed = {flag for flag in others if _are_opposite(flag, usual)}
    if usual in general:
        return text not in opposed
    return not opposed and not (usual and layout.marks[1:] and meaning(usual, column, layout))


def _are_opposite(one: str, other: str) -> bool:
    return any(a in words.NO and b in _ON for a, b in ((one, other), (other, one)))


def meaning(text: str, column: int, layout: Layout) -> bool | None:
    """What a flag says by itself. An alarm may be the process's, so it is never taken as bad."""
    heading = layout.header.headings[column].name
    if says(words.GOOD, text) or says(words.BAD, text):
        return says(words.GOOD, text)
    if words.plain(text) in words.YES | words.NO and not text.startswith("-"):
        if says(words.VALIDITY, heading) and not mentions(_DENIED, heading):
            return words.plain(text) in words.YES
        if words.plain(heading).endswith(("questionable", "invalid")):
            return words.plain(text) in words.NO
    if mentions(words.ALARM, heading) and not mentions(_TURNED_ROUND, heading):
        return text in ("0", "false", "no", "none", "no alarm", "-") or None
    if mentions(words.CONFIDENCE, heading):
        return text == "100" or None
    if text.isascii() and text.isdigit() and len(text) < 4 and int(text) < 196:
        return text in _OPC_GOOD if _is_opc(column, layout) else None
    return None


def _is_opc(column: int, layout: Layout) -> bool:
    return not _OPC_GOOD.isdisjoint(layout.codes[column])


def is_over_range(flag: str, column: int, layout: Layout) -> bool:
    """No list of good flags overrules this."""
    return says_over_range(flag) or (normal(flag) in _OPC_HIGH and _is_opc(column, layout))


def question(
    file: str,
    unknown: dict[str, int],
    good: Iterable[str],
    *,
    answer: Callable[[list[str]], list[str]] = list,
    likeliest: Iterable[tuple[list[str], str]] = (),
    more: Iterable[tuple[list[str], str]] = (),
) -> Ambiguous:
    """``unknown`` holds each flag with a row that has it, the commonest first.

    ``answer`` turns valid flags into the option's value. The ``likeliest`` choices come before
    those that are made so, and ``more`` after them.
    """
    known, flags = sorted(good), list(unknown)[:8]
    valid = [known] * bool(known) + [[*known, flag] for flag in flags]
    valid += [[*known, *list(unknown)[:MOST_OFFERED]]] if len(flags) > 1 else []
    valid += [flags[:1]] if known else []
    examples = listed(f"{quoted(flag)} (row {unknown[flag]})" for flag in unknown)
    return Ambiguous(
        f"{file}: The meaning of these quality flags is not known: {examples}. Which flags mark "
        "a valid reading? Readings with any other flag will be missing.",
        "good_quality",
        (*likeliest, *((answer(each), f"valid: {listed(each, 20)}") for each in valid), *more),
    )
