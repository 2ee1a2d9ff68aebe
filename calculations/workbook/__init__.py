"""A result as an .xlsx workbook whose formulas come from the expressions that produced it."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

import xlsxwriter

from calculations.workbook import layout, notes, readings, rows, scalars, summary
from calculations.workbook.formulas import formulas
from calculations.workbook.sheet import Sheet, Styles
from methodologies.core.result import Result

__all__ = ["write"]


def write(result: Result, target: BinaryIO | Path) -> None:
    """Raises `Refusal`, before anything is written, if a spreadsheet cannot hold the result."""
    places = layout.Layout(result)
    cells = {q: formulas(q, places) for q in places.definitions}
    for reading in places.as_in_files:
        cells |= readings.formulas(reading, places)
    with TemporaryDirectory() as scratch:
        book = xlsxwriter.Workbook(target, {"constant_memory": True, "tmpdir": scratch})
        styles = Styles(book)

        def sheet(name: str) -> Sheet:
            return Sheet(book.add_worksheet(name), styles)

        for name, cell in summary.write(sheet(layout.SUMMARY), result, places).items():
            book.define_name(name, f"={layout.SUMMARY}!{cell}")
        scalars.write_inputs(sheet(layout.INPUTS), result, places)
        scalars.write_equations(sheet(layout.EQUATIONS), places, cells)
        for table, name in places.sheets.items():
            rows.write(sheet(name), table, places.columns[table], cells, places.as_in_files)
        notes.write(sheet(layout.NOTES), result)
        book.close()
