"""Quality flags. One that is not understood is asked about, never taken as good."""

from collections.abc import Iterable

from readers import words
from readers.cells.over_range import says_over_range
from readers.errors import Ambiguous, listed, quoted
from readers.structure.layout import Layout
from readers.words import fold, says

_YES = {"1", "true", "yes", "y", "si", "sim", "oui", "ja", "wahr", "verdadero", "vrai"}
_NO = {"0", "false", "no", "n", "nao", "non", "nein", "falsch", "falso", "faux"}
_OPC_GOOD = {str(code) for code in range(192, 196)}
_OPC_HIGH = {"66", "82", "86", "194"}  # uncertain or good, and held at its high limit


def _normal(flag: str) -> str:
    try:
        return f"{float(flag.replace(',', '.')):.15g}"
    except ValueError:
        return fold(flag)


def judge(flag: str, column: int, layout: Layout, good: list[str] | None) -> bool | None:
    """Whether a reading with this flag is valid, or None if that is not known."""
    text, heading = _normal(flag), layout.label(column)
    if not text:
        return True
    if good is not None:
        return text in set(map(_normal, good))
    if says(words.GOOD, text) or says(words.BAD, text):
        return says(words.GOOD, text)
    if words.plain(text) in _YES | _NO and not text.startswith("-"):
        if says(words.VALIDITY, heading):
            return words.plain(text) in _YES
        if words.plain(heading).endswith(("questionable", "invalid")):
            return words.plain(text) in _NO
    if text.isascii() and text.isdigit() and len(text) < 4 and int(text) < 196:
        return text in _OPC_GOOD if _is_opc(column, layout) else None
    return None


def _is_opc(column: int, layout: Layout) -> bool:
    return any(_normal(row.cell(column)) in _OPC_GOOD for row in layout.sample)


def is_over_range(flag: str, column: int, layout: Layout) -> bool:
    """No list of good flags overrules this."""
    return says_over_range(flag) or (_normal(flag) in _OPC_HIGH and _is_opc(column, layout))


def question(file: str, unknown: dict[str, int], good: Iterable[str]) -> Ambiguous:
    """``unknown`` holds each flag with a row that has it."""
    known, flags = sorted(good), sorted(unknown)[:8]
    answers = [[*known, flag] for flag in flags]
    answers += [[*known, *sorted(unknown)[:100]]] if len(flags) > 1 else []
    answers += [known] if known else []
    examples = listed(f"{quoted(flag)} (row {unknown[flag]})" for flag in flags)
    return Ambiguous(
        f"{file} has quality flags whose meaning is not known: {examples}. Which flags mark a "
        'valid reading? If the column is not about quality, map it to "" instead.',
        "good_quality",
        ((answer, f"valid: {listed(answer, 20)}") for answer in answers),
    )
