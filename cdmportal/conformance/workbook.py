"""LibreOffice, given only the inputs and the formulas, must reach the engine's numbers."""

import math
import re
import shutil
import subprocess
import zipfile
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_rowcol_to_cell

from calculations.workbook import write
from cdmportal.conformance.examples import Example
from methodologies.core.errors import Refusal

_MOST_LISTED = 5
_CACHED_VALUE = re.compile(rb"(?<=</f>)<v>[^<]*</v>")


def agrees(example: Example) -> Iterator[str]:
    """The workbook stores the engine's value beside each formula, so each cell is compared."""
    with TemporaryDirectory() as scratch:
        written = Path(scratch) / "written.xlsx"
        write(example.result, written)
        theirs = _numbers(*recalculated([_without_values(written)], Path(scratch)))
        differing = (
            f"The cell {cell} is {ours:.10g} in the engine, and {theirs.get(cell, math.nan):.10g} "
            "in LibreOffice."
            for cell, ours in _numbers(written).items()
            if not math.isclose(ours, theirs.get(cell, math.nan), rel_tol=1e-9, abs_tol=1e-12)
        )
        yield from islice(differing, _MOST_LISTED)


def _without_values(book: Path) -> Path:
    bare = book.with_name("bare.xlsx")
    with zipfile.ZipFile(book) as source, zipfile.ZipFile(bare, "w") as target:
        for name in source.namelist():
            target.writestr(name, _CACHED_VALUE.sub(b"", source.read(name)))
    return bare


def recalculated(books: Sequence[Path], scratch: Path) -> list[Path]:
    """One run of LibreOffice for all. It would reuse a formula's stored value, so give it none."""
    if (program := shutil.which("soffice")) is None:
        raise Refusal("LibreOffice (soffice) is needed to recalculate the workbook. Install it.")
    folder = scratch / "recalculated"
    profile = f"-env:UserInstallation={(scratch / 'profile').as_uri()}"
    options = ("--headless", "--convert-to", "xlsx", "--outdir", str(folder))
    command = [program, profile, *options, *map(str, books)]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / book.name for book in books]


def _numbers(file: Path) -> dict[str, float]:
    with CalamineWorkbook.from_path(file) as book:
        return {
            f"{name}!{xl_rowcol_to_cell(row, column)}": value
            for name in book.sheet_names
            for row, cells in enumerate(book.get_sheet_by_name(name).to_python(False))
            for column, value in enumerate(cells)
            if isinstance(value, float | int)
        }
