"""A sheet's formulas and what is stored as their values, which calamine does not tell apart."""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

from readers.formats.extents import OdsCursor, column_number

Place = tuple[int, int]  # row and column, from 0

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")
# The end of a formula that is not followed by a value other than 0.
_XLSX_DOUBT = re.compile(
    rb"[</:]f(?:(?<=/f)>|(?<=:f)>(?=\s*<)|\b[^<>]*/>)(?!\s*<(?:\w+:)?v>(?!-?[0.]*<))"
)
_SPREADSHEET_PROGRAM = re.compile(rb"generator>[^<]*(Office|Gnumeric|Calligra)")
_XLSXWRITER = "124519"  # its calcId; in manual mode it does not ask for a calculation


class Formula(NamedTuple):
    text: str  # in Excel's notation; empty in a cell that shares another's formula
    stored: str | None

    @property
    def is_nil(self) -> bool:
        return not (self.stored or "").strip("-0. ")


@dataclass
class Formulas:
    """``unopened`` says that the file was last written by a program that does not calculate."""

    cells: dict[Place, Formula] = field(default_factory=dict)
    unopened: bool = False


def place_of(address: str) -> Place:
    match = _ADDRESS.fullmatch(address)
    if match is None:
        raise ValueError(address)
    return int(match[2]) - 1, column_number(match[1].encode()) - 1


def formulas_of(archive: zipfile.ZipFile, sheet: str) -> Formulas:
    """It may give none if each has a value other than 0, which is quick to find out."""
    parts = {name.lower(): name for name in archive.namelist()}
    if "content.xml" in parts:
        if not _holds(archive, "content.xml", re.compile(b"table:formula")):
            return Formulas()
        ods = _OdsFormulas(sheet)
        _parse(archive, "content.xml", ods)
        meta = archive.read("meta.xml") if "meta.xml" in parts else b""
        return Formulas(ods.cells, not _SPREADSHEET_PROGRAM.search(meta))
    book = ElementTree.parse(archive.open(parts["xl/workbook.xml"]))
    links = ElementTree.parse(archive.open(parts["xl/_rels/workbook.xml.rels"]))
    entry = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    target = next(each.attrib["Target"] for each in links.iter() if each.get("Id") == link)
    path = posixpath.normpath(target.lstrip("/").lower())
    part = parts.get(f"xl/{path}") or parts[path]
    if not _holds(archive, part, _XLSX_DOUBT):
        return Formulas()
    xlsx = _XlsxFormulas()
    _parse(archive, part, xlsx)
    return Formulas(xlsx.cells, any(map(_asks_for_calculation, book.iterfind(".//{*}calcPr"))))


def _asks_for_calculation(settings: ElementTree.Element) -> bool:
    is_manual = settings.get("calcOnSave") == "0" and settings.get("calcId") == _XLSXWRITER
    return is_manual or settings.get("fullCalcOnLoad") in ("1", "true")


def _holds(archive: zipfile.ZipFile, part: str, pattern: re.Pattern[bytes]) -> bool:
    tail = b""
    with archive.open(part) as stream:
        while data := stream.read(1024**2):
            if pattern.search(tail + data):
                return True
            tail = data[-200:]
    return False


def _parse(archive: zipfile.ZipFile, part: str, reader: "_XlsxFormulas | _OdsFormulas") -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = reader.enter
    if isinstance(reader, _XlsxFormulas):
        parser.EndElementHandler, parser.CharacterDataHandler = reader.leave, reader.add
    with archive.open(part) as stream:
        parser.ParseFile(stream)


class _XlsxFormulas:
    def __init__(self) -> None:
        self.cells: dict[Place, Formula] = {}
        self.row = self.column = -1
        self.kind = self.inside = ""
        self.texts: dict[str, str] = {}  # of the cell's <f>, <v> and <is>
        self.arrays: dict[int, int] = {}  # by column, the last row that an array formula fills

    def enter(self, element: str, attributes: dict[str, str]) -> None:
        name = element.rpartition(":")[2]
        if name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif name == "c":
            address = attributes.get("r")
            self.row, self.column = place_of(address) if address else (self.row, self.column + 1)
            self.kind, self.texts = attributes.get("t", "n"), {}
        elif name in ("f", "v", "is"):
            self.inside, self.texts[name] = name, ""
            if attributes.get("t") == "array" and "ref" in attributes:
                bottom, right = place_of(attributes["ref"].rpartition(":")[2])
                self.arrays |= dict.fromkeys(range(self.column, right + 1), bottom)

    def add(self, text: str) -> None:
        if self.inside:
            self.texts[self.inside] += text

    def leave(self, element: str) -> None:
        name = element.rpartition(":")[2]
        if name == self.inside:
            self.inside = ""
        elif name == "c" and ("f" in self.texts or self.row <= self.arrays.get(self.column, -1)):
            stored = self.texts.get("v", self.texts.get("is"))
            if self.kind not in ("str", "inlineStr"):  # only a text can be empty
                stored = (stored or "").strip() or None
            self.cells[self.row, self.column] = Formula(self.texts.get("f", ""), stored)


class _OdsFormulas:
    def __init__(self, sheet: str) -> None:
        self.cells: dict[Place, Formula] = {}
        self.sheet, self.is_wanted = sheet, False
        self.cursor = OdsCursor()
        self.valueless: list[Place] = []

    def enter(self, element: str, attributes: dict[str, str]) -> None:
        self.cursor.enter(element, attributes)
        if element == "table:table":
            self.is_wanted = attributes.get("table:name") == self.sheet
        elif element == "text:p":  # LibreOffice gives a formula's empty text no type
            self.cells |= {place: self.cells[place]._replace(stored="") for place in self.valueless}
        elif element.endswith("table-cell"):
            self.valueless = []
            if self.is_wanted and "table:formula" in attributes:
                self._add(attributes)

    def _add(self, attributes: dict[str, str]) -> None:
        text = attributes["table:formula"].partition("=")[2]
        text = re.sub(r"\[\$?([^.\]]+)\.", r"[\1!", text)
        text = re.sub(r"\[\.?|\]|(?<=:)\.", "", text).replace(";", ",")
        kind = attributes.get("office:value-type")
        stored = attributes.get("office:value", attributes.get(f"office:{kind}-value"))
        places = self.cursor.places()
        self.cells |= dict.fromkeys(places, Formula(text, "text" if kind == "string" else stored))
        self.valueless = [] if kind else places
