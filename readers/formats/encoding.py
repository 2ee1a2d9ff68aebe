"""Which encoding a text file is in.

Digits are the same in every code page, so a wrong guess can garble a heading but not a number.
"""

import codecs
import re
from contextlib import suppress

from readers.cells.code_pages import spelling_dates
from readers.options import FileOptions
from readers.words import fold

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WINDOWS = [f"cp{n}" for n in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 949, 950)]
_CODE_PAGES = (*_WINDOWS, "gb18030", "cp850", "mac_roman", "cp866")
_UNIT_SIGNS = ("°c", "°f", "m³", "cm²")


def detect_encoding(head: bytes, options: FileOptions) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if options.encoding:
        return codecs.lookup(options.encoding).name.removesuffix("-sig")
    start = head[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return _code_page(head, options)
    return "utf-8"


def _code_page(head: bytes, options: FileOptions) -> str:
    """The one that spells the dates, or most of the mapped headings, or else the likeliest."""
    sample = b"\n".join([line for line in head.splitlines() if not line.isascii()][:50])[:20_000]
    headings = [fold(heading) for heading in options.columns if not heading.isascii()]

    def hits(name: str) -> tuple[int, int]:
        text = sample.decode(name, "replace")
        folded, lower = fold(text), text.lower()
        return sum(h in folded for h in headings), sum(sign in lower for sign in _UNIT_SIGNS)

    ranked = sorted((_likeliest(sample), "utf-8", *_CODE_PAGES), key=hits, reverse=True)
    return spelling_dates(head, ranked) or ranked[0]


def _likeliest(sample: bytes) -> str:
    # Western text has its accents one or two at a time; statistics on so few go astray.
    if not re.search(rb"[\x80-\xff]{4}", sample):
        return "cp1252"
    with suppress(UnicodeDecodeError):
        sample.splitlines()[0].decode()
        return "utf-8"
    import charset_normalizer

    best = charset_normalizer.from_bytes(sample, cp_isolation=[*_WINDOWS, "gb18030"]).best()
    return best.encoding if best else "cp1252"
