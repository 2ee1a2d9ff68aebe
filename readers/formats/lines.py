"""A text file as pieces of whole lines, in UTF-8, each line ending in LF or CRLF."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from methodologies.core.errors import Refusal
from readers import limits
from readers.formats.container import Content

_LF, _CR, _QUOTE = b'\n\r"'


@dataclass(frozen=True)
class Piece:
    data: bytes
    first_line: int
    line_count: int
    fraction: float

    def from_line(self, line: int) -> "Piece":
        skipped = line - self.first_line
        if skipped <= 0:
            return self
        start = np.flatnonzero(_view(self.data) == _LF)[skipped - 1] + 1
        return Piece(self.data[start:], line, self.line_count - skipped, self.fraction)


def _view(data: bytes) -> np.ndarray:
    return np.frombuffer(data, np.uint8)


def _count(data: bytes, byte: int) -> int:
    # Several times quicker than bytes.count, and other threads run meanwhile.
    view, step = _view(data), 512 * 1024
    return sum(
        int(np.count_nonzero(view[at : at + step] == byte)) for at in range(0, len(view), step)
    )


def _raw(content: Content, encoding: str, size: int) -> Iterator[bytes]:
    """Bytes in which a line feed is a line feed: wide encodings are turned into UTF-8."""
    decoder = codecs.getincrementaldecoder(encoding)("replace") if _is_wide(encoding) else None
    while data := content.read(content.line_end_near(size)):
        try:
            yield decoder.decode(data).encode() if decoder else data
        except UnicodeError:
            raise Refusal(f"{content.name} is not in the encoding {encoding}.") from None


def _is_wide(encoding: str) -> bool:
    return encoding.startswith(("utf-16", "utf-32"))


def _in_utf8(data: bytes, encoding: str) -> bytes:
    if _is_wide(encoding) or _view(data).max(initial=0) < 128:
        return data
    return data.decode(encoding, "replace").encode()


def _with_line_feeds(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    view = _view(data)
    if view[-1] != _CR and not ((view[:-1] == _CR) & (view[1:] != _LF)).any():
        return data
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _cut(data: bytes) -> int:
    """Where the last whole row ends. A carriage return at the very end may be half a CRLF."""
    last = data.rfind(b"\n") + 1 or data.rstrip(b"\r").rfind(b"\r") + 1
    if b'"' not in data:
        return last
    cut, is_open = last, (_count(data, _QUOTE) - data.count(b'"', last)) % 2
    for _ in range(100):
        if not is_open or not cut:
            break
        earlier = data.rfind(b"\n", 0, cut - 1) + 1
        cut, is_open = earlier, (is_open + data.count(b'"', earlier, cut)) % 2
    # If the quotation marks never pair up, one of them is a stray, as in 5" pipe.
    return last if is_open or (not cut and len(data) > limits.MAX_LINE_BYTES) else cut


def _whole_lines(content: Content, encoding: str, size: int) -> Iterator[bytes]:
    rest = b""
    for fresh in _raw(content, encoding, size):
        if b'"' in rest:
            rest, fresh = b"", rest + fresh
        cut = _cut(fresh)
        if cut:
            is_whole = not rest and cut == len(fresh)  # as it mostly is, which saves a copy
            yield fresh if is_whole else b"".join((rest, memoryview(fresh)[:cut]))
            rest = b""
        rest += fresh[cut:]
        if len(rest) > 2 * limits.MAX_LINE_BYTES:
            break
    if rest := rest.rstrip(b"\x00\x1a"):
        yield rest + b"\n"
    if content.read(1):
        raise _long_line(content.name, "a line")


def _long_line(name: str, which: str) -> Refusal:
    return Refusal(
        f"{name}: {which} is longer than {limits.MAX_LINE_BYTES:,} bytes. "
        "Export the readings as a table with one record a line."
    )


def _check_lengths(piece: Piece, name: str) -> None:
    start = 0
    while start < len(piece.data):
        end = piece.data.rfind(b"\n", start, start + limits.MAX_LINE_BYTES + 1)
        if end < 0:
            line = piece.first_line + piece.data.count(b"\n", 0, start)
            raise _long_line(name, f"line {line}")
        start = end + 1


def pieces(content: Content, encoding: str, size: int) -> Iterator[Piece]:
    line = 1
    for raw in _whole_lines(content, encoding, size):
        data = _with_line_feeds(_in_utf8(raw, encoding))
        if line == 1:
            data = re.sub(rb"^(\xef\xbb\xbf)+", b"", data) if data[0] == 0xEF else data
        piece = Piece(data, line, _count(data, _LF), content.fraction)
        _check_lengths(piece, content.name)
        yield piece
        line += piece.line_count
