"""Other scripts' digits and signs as ASCII ones, so that ٢٠١٣ and ２０１３ are 2013."""

import unicodedata
from functools import lru_cache

import pyarrow as pa
import pyarrow.compute as pc

_SIGNS = {"،": ",", "٫": ".", "٬": "'", "٪": "%", "‐": "-", "‑": "-", "〜": "~", "∶": ":"}
_FULL_WIDTH = range(0xFF01, 0xFF5F)
_ARABIC_SHAPES = range(0xFB50, 0xFEFD)  # a letter as it is drawn, which some exports write


@lru_cache(maxsize=4096)
def _plain_sign(sign: str) -> str:
    kind = unicodedata.category(sign)
    if kind == "Nd":
        return str(unicodedata.digit(sign))
    if kind == "Cf" and sign != "\u00ad":  # direction marks; a soft hyphen may stand for a minus
        return ""
    if kind == "Zs" or ord(sign) in _FULL_WIDTH or ord(sign) in _ARABIC_SHAPES:
        return unicodedata.normalize("NFKC", sign)
    return _SIGNS.get(sign, sign)


def plain_signs(text: str) -> str:
    return text if text.isascii() else "".join(map(_plain_sign, text))


def in_plain_signs(cells: pa.StringArray) -> pa.StringArray:
    """`plain_signs` of a whole column, which holds only a few different signs."""
    if pc.all(pc.string_is_ascii(cells), min_count=0).as_py():
        return cells
    foreign = cells.buffers()[2].to_pybytes().translate(None, bytes(range(128)))
    for sign in set(foreign.decode(errors="ignore")):
        if _plain_sign(sign) != sign:
            cells = pc.replace_substring(cells, sign, _plain_sign(sign))
    return cells
