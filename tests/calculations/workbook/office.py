"""Having LibreOffice calculate workbooks from scratch."""

import io
import os
import shutil

import openpyxl
import pytest

from calculations.workbook import write
from cdmportal.conformance import workbook
from methodologies.core.result import TOTALS


def exported(result, **options):
    content = io.BytesIO()
    write(result, content)
    return openpyxl.load_workbook(content, **options)


def named(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell.replace("$", "")]


def totals(book):
    return {name: named(book, name).value for name in TOTALS}


def recalculated(books, folder):
    """One run of LibreOffice for all. openpyxl saves no cached values, so it has none to reuse."""
    if shutil.which("soffice") is None:
        if os.environ.get("CI"):
            pytest.fail("LibreOffice (soffice) must be installed in CI.")
        pytest.skip("LibreOffice (soffice) is not installed, so nothing can recalculate.")
    files = {key: folder / f"{number}.xlsx" for number, key in enumerate(books)}
    for key, file in files.items():
        books[key].save(file)
    done = workbook.recalculated(list(files.values()), folder)
    return {
        key: openpyxl.load_workbook(file, data_only=True)
        for key, file in zip(files, done, strict=True)
    }


def formula_cells(book):
    for sheet in book:
        for row in sheet.iter_rows():
            yield from ((sheet.title, cell.coordinate) for cell in row if cell.data_type == "f")


def setting_cell(book, key):
    """Found as an auditor would: by its key in project.toml."""
    (row,) = (row for row in book["Inputs"].iter_rows() if row[6].value == key)
    return row[3]


def reading_cell(book, sheet, symbol, label):
    (heading,) = (cell for cell in book[sheet][6] if cell.value == symbol)
    (start,) = (cell for cell in book[sheet]["A"] if cell.value == label)
    return book[sheet].cell(start.row, heading.column)
