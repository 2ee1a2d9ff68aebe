"""Parsing ``project.toml`` as editors, word processors and emails leave it.

Odd spaces between the parts of a line are taken for spaces. Text in quotation marks is never
changed, as it may have to match a heading or a file's name.
"""

import codecs
import re
import tomllib
import unicodedata
from typing import Any

from methodologies.core.errors import Refusal

_TEXT_OR_COMMENT = r"""
    "{3}(?:[^\\]|\\.)*?(?:"{3,5}|\\?\Z) | '{3}.*?(?:'{3,5}|\Z)
    | "(?:[^"\\\n]|\\[^\n])*"? | '[^'\n]*'? | \#[^\n]*
"""
_PARTS = re.compile(rf"{_TEXT_OR_COMMENT} | (?P<odd>[^\t\n -~])", re.VERBOSE | re.DOTALL)
_LINE_END = re.compile(r"\r{0,2}\n|\r")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_QUOTATION_MARKS = "“”„‟‘’‚«»″＂"


def parse_settings(data: bytes, name: str) -> dict[str, Any]:
    text = _LINE_END.sub("\n", _decoded(data, name))
    text = _PARTS.sub(_with_plain_spaces, text) + "\n"  # so that a fault has a line number
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise Refusal(
            _odd_character(text, str(error), name) or f"{name} is not valid TOML: {error}."
        ) from None


def _decoded(data: bytes, name: str) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:  # the first character is ASCII, so in UTF-16 one of its two bytes is 0
        encoding = {0: "utf-16-be", 1: "utf-16-le"}.get(data.find(0, 0, 2), "utf-8")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(_LINE_END.split(data[: error.start].decode(encoding, "replace")))
        space = " It has a no-break space." if data[error.start] == 0xA0 else ""
        raise Refusal(
            f"{name}, line {line}: This is not UTF-8 text.{space} Save the file as UTF-8."
        ) from None


def _with_plain_spaces(part: re.Match[str]) -> str:
    if odd := part["odd"]:
        return "" if odd in _INVISIBLE else " " if unicodedata.category(odd) == "Zs" else odd
    return part[0]


def _odd_character(text: str, error: str, name: str) -> str:
    """A sentence on the character in the line that could not be parsed, if it has an odd one."""
    if not (place := re.search(r"at line (\d+), column (\d+)\)$", error)):
        return ""
    line = text.split("\n")[int(place[1]) - 1]
    found = [part["odd"] for part in _PARTS.finditer(line) if part["odd"]]
    if error.startswith("Illegal character"):  # in a text, or in one that was never closed
        at = line[int(place[2]) - 1 : int(place[2])]
        found = [at] if at else [mark for mark in line if mark in _QUOTATION_MARKS][-1:]
    if not found:
        return ""
    odd = found[0]
    called = unicodedata.name(odd, "control character").lower()
    shown = f"{odd} " if odd.isprintable() else ""
    cure = "Delete it, or type the plain character that is meant."
    if odd in _QUOTATION_MARKS:
        cure = 'Type a straight quotation mark (") instead.'
    elif odd.isalpha():
        cure = 'Put the word in straight quotation marks (").'
    return (
        f"{name}, line {place[1]}: The character {shown}(U+{ord(odd):04X}, {called}) cannot "
        f"stand here. {cure}"
    )
