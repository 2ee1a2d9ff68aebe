"""Getting at a file's content: through gzip and zip, and told by its first bytes."""

import io
import lzma
import posixpath
import struct
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import BinaryIO, cast

from methodologies.core.errors import Refusal
from methodologies.core.validation import suggestion
from readers import limits
from readers.errors import Ambiguous, quoted
from readers.formats.gunzip import Gunzip
from readers.source import Source

# What the standard library raises for a damaged or unsupported archive.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    OSError,
    NotImplementedError,
    ValueError,
    OverflowError,
)
_GZIP, _ZIP = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")
_WORKBOOK_PARTS = {"xl/workbook.xml", "content.xml"}
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_FOREIGN = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"\xfd7zXZ": "an xz archive",
    b"BZh9": "a bzip2 archive",
    b"PAR1": "a Parquet file",
    b"SQLite f": "a database",
}
_LOOK = 4096  # bytes
_DEEPEST = 2  # archives inside one another


@dataclass
class Content:
    """The unpacked bytes of a file."""

    name: str
    stream: BinaryIO
    is_workbook: bool
    packed: BinaryIO
    packed_size: int
    delivered: int = 0

    def read(self, size: int) -> bytes:
        try:
            data = self.stream.read(size)
        except DAMAGE:
            raise _damaged(self.name) from None
        self.delivered += len(data)
        if self.delivered > limits.MAX_UNPACKED_BYTES:
            raise _too_large(self.name, limits.MAX_UNPACKED_BYTES)
        return data

    def line_end_near(self, size: int) -> int:
        """``size``, or a little less if that ends a line. A packed stream cannot look ahead."""
        if self.stream is not self.packed or size <= _LOOK:
            return size
        try:
            self.stream.seek(self.delivered + size - _LOOK)
            ahead = self.stream.read(_LOOK)
            self.stream.seek(self.delivered)
        except DAMAGE:
            raise _damaged(self.name) from None
        return size - _LOOK + (ahead.rfind(b"\n") + 1 or _LOOK)

    @property
    def fraction(self) -> float:
        return min(1.0, self.packed.tell() / self.packed_size)


def _damaged(name: str) -> Refusal:
    return Refusal(f"{name} is damaged or cut short, and cannot be unpacked. Export it again.")


def _too_large(name: str, limit: int) -> Refusal:
    return Refusal(f"{name} unpacks to more than {limit:,} bytes. Split it by date.")


def files_of(archive: zipfile.ZipFile, name: str) -> list[zipfile.ZipInfo]:
    """An archive's files, without those that a Mac or Windows adds of its own accord."""
    members = archive.infolist()
    if len(members) > limits.MAX_ARCHIVE_MEMBERS:
        raise Refusal(f"{name} holds more than {limits.MAX_ARCHIVE_MEMBERS:,} files.")
    if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
        raise _too_large(name, limits.MAX_UNPACKED_BYTES)
    if any(member.flag_bits & 1 for member in members):
        raise Refusal(f"{name} is protected by a password. Pack it without one.")
    files = [member for member in members if not _is_litter(member.filename)]
    _refuse_twins(files, name)
    return files


def _refuse_twins(files: list[zipfile.ZipInfo], name: str) -> None:
    """Programs differ in which of two such files they show, so a reviewer could see the other.

    Two names are one if they are on any common system: whatever their case, accents' encoding,
    slashes, and spaces or points at the end.
    """
    seen = set()
    for file in files:
        path = posixpath.normpath("/" + file.filename.replace("\\", "/").lstrip("/"))
        key = unicodedata.normalize("NFC", path).casefold().rstrip(". ")
        if key in seen:
            raise Refusal(
                f"{name} holds two files named {quoted(file.filename)}, so it is not clear which "
                "one counts. Make it again, with each name only once."
            )
        seen.add(key)


def _is_litter(name: str) -> bool:
    path = PurePosixPath(name.replace("\\", "/"))
    is_hidden = path.name.startswith("._") or path.name in (".DS_Store", "Thumbs.db", "")
    return is_hidden or name.endswith(("/", "\\")) or "__MACOSX" in path.parts


def _chosen(source: Source, members: list[zipfile.ZipInfo]) -> zipfile.ZipInfo:
    by_name, wanted = {member.filename: member for member in members}, source.options.member
    if not members:
        raise Refusal(f"{source.name} is an empty archive.")
    if wanted in by_name:
        return by_name[wanted]
    if len(members) == 1:
        return members[0]
    absent = f" None is named {quoted(wanted)}.{suggestion(wanted, by_name)}" if wanted else ""
    raise Ambiguous(
        f"{source.name} holds {len(members)} files.{absent} Which one is to be read?",
        "member",
        ((name, name) for name in list(by_name)[:50]),
    )


def _unwrap(source: Source, stream: BinaryIO, size: int, stack: ExitStack) -> tuple[BinaryIO, bool]:
    too_large = partial(_too_large, source.name, limits.MAX_UNPACKED_BYTES)
    for _ in range(_DEEPEST + 1):
        magic = stream.read(8)
        stream.seek(0)
        if isinstance(stream, Gunzip) and magic.startswith((_GZIP, *_ZIP)):
            size = stream.count()  # zipfile would go to the end, however far that is
        if magic.startswith(_GZIP):
            unpacked = stack.enter_context(Gunzip(stream, size, too_large))
            unpacked.probe()
            stream = cast(BinaryIO, unpacked)
        elif magic.startswith(_ZIP):
            archive = stack.enter_context(zipfile.ZipFile(stream))
            members = files_of(archive, source.name)
            if _WORKBOOK_PARTS & {member.filename for member in members}:
                if sum(member.file_size for member in members) > limits.MAX_WORKBOOK_BYTES:
                    raise _too_large(source.name, limits.MAX_WORKBOOK_BYTES)
                stream.seek(0)
                return stream, True
            chosen = _chosen(source, members)
            stream = cast(BinaryIO, stack.enter_context(archive.open(chosen)))
            size = chosen.file_size
        else:
            for mark, kind in _FOREIGN.items():
                if magic.startswith(mark):
                    raise Refusal(f"{source.name} is {kind}. Export the readings as CSV or .xlsx.")
            return stream, magic.startswith(_OLD_WORKBOOK)
    raise Refusal(f"{source.name} is packed several times over. Unpack it first.")


@contextmanager
def open_content(source: Source) -> Iterator[Content]:
    with ExitStack() as stack:
        packed = stack.enter_context(source.open())
        size = packed.seek(0, io.SEEK_END)
        packed.seek(0)
        if not size:
            raise Refusal(f"{source.name} is empty.")
        if size > limits.MAX_FILE_BYTES:
            raise Refusal(
                f"{source.name} is larger than {limits.MAX_FILE_BYTES:,} bytes. Split it by date."
            )
        try:
            stream, is_workbook = _unwrap(source, packed, size, stack)
        except DAMAGE:
            raise _damaged(source.name) from None
        yield Content(source.name, stream, is_workbook, packed, size)
