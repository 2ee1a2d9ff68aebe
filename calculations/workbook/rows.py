"""A table's sheet: readings, screening decisions and formulas, then file rows and remarks."""

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType

import numpy as np

from calculations.trace.file_units import FileUnit
from calculations.workbook.formulas import Formulas, in_row, in_symbols
from calculations.workbook.layout import FIRST_TABLE_ROW
from calculations.workbook.readings import converted
from calculations.workbook.sheet import KIND_WORDS, Sheet, is_missing
from methodologies.core.expression import Origin, Quantity, Table

AsInFiles = Mapping[Quantity, Mapping[Quantity, FileUnit]]  # as `Layout` has them

_HEADINGS_NAMED = 2
_LONGEST_HEADING = 130


def write(
    sheet: Sheet,
    table: Table,
    columns: list[Quantity],
    cells: Mapping[Quantity, Formulas],
    as_in_files: AsInFiles = MappingProxyType({}),
) -> None:
    files = _file_rows(table, columns)
    sheet.set_widths((21, *[26] * (len(columns) + len(files)), 120), one_page_wide=False)
    _write_headings(sheet, table, columns, as_in_files, list(files))

    plain, decided = sheet.styles("line"), sheet.styles("screening")
    values = [column.value.tolist() for column in columns]
    looks = [sheet.styles.of(column) for column in columns]
    calculated = [sheet.styles.of_formula(column) for column in columns]
    repeats = {column for inputs in as_in_files.values() for column in inputs}
    formulas = [_by_row(cells.get(column, [(range(len(table)), "")])) for column in columns]
    for row, label in enumerate(table.starts.strftime(table.label_format)):
        at = FIRST_TABLE_ROW + row
        sheet.value(at, 0, label, plain)
        remarks = []
        for place, column in enumerate(columns):
            value, look = values[place][row], looks[place]
            if row in column.remarks:
                if column not in repeats:
                    remarks.append(f"{_name(column)}: {column.remarks[row]}")
                if column.kind == "reading" and not is_missing(value):
                    look = decided
            if formula := next(formulas[place]):
                look = calculated[place]
            sheet.value(at, place + 1, value, look, in_row(formula, at + 1))
        for place, (first, last) in enumerate(files.values(), len(columns) + 1):
            sheet.value(at, place, _lines(first[row], last[row]), plain)
        sheet.value(at, len(columns) + len(files) + 1, " ".join(remarks), plain)
    last_row = FIRST_TABLE_ROW + len(table) - 1
    sheet.keep_headings(FIRST_TABLE_ROW, last_row, columns=len(columns) + len(files) + 2)


def _by_row(formulas: Formulas) -> Iterator[str]:
    return (formula for rows, formula in formulas for _ in rows)


def _name(column: Quantity) -> str:
    return f"{column.symbol}[{column.scope}]" if column.scope else column.symbol


def _lines(first: int, last: int) -> str:
    if last == 0:
        return ""
    return f"row {first}" if first == last else f"rows {first} to {last}"


def _file_rows(table: Table, columns: list[Quantity]) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """For each file, the first and last of its rows that fed each table row; 0 if none did."""
    files: dict[str, tuple[np.ndarray, np.ndarray]] = {}
    origins = dict.fromkeys(origin for column in columns for origin in column.origins)
    by_row = {origin.file for origin in origins if not _has_long_records(origin)}
    for origin in origins:
        is_apart = origin.file in by_row and _has_long_records(origin)
        name = f'{origin.file}, "{origin.heading}"' if is_apart else origin.file
        if name not in files:
            files[name] = np.full(len(table), np.iinfo(int).max), np.zeros(len(table), int)
        first, last = files[name]
        np.minimum.at(first, origin.rows, origin.first_lines)
        np.maximum.at(last, origin.rows, origin.last_lines)
    return files


def _has_long_records(origin: Origin) -> bool:
    """As a laboratory's values are, whose rows in the file are not those of the other columns."""
    return bool((np.diff(origin.first_lines) == 0).any())


def _comes_from(column: Quantity, as_in_files: AsInFiles) -> str:
    if column.definition is not None:
        return in_symbols(column)
    inputs = as_in_files.get(column, {})
    parts = [converted(_name(given), unit, " ") for given, unit in inputs.items()]
    taken = {origin for given in inputs for origin in given.origins}
    if headings := list(dict.fromkeys(o.heading for o in column.origins if o not in taken)):
        named = ", ".join(f'"{heading}"' for heading in headings[:_HEADINGS_NAMED])
        parts.append(f"Column {named}{' and others' if len(headings) > _HEADINGS_NAMED else ''}")
    return ", or ".join(parts) or column.source


def _kind(column: Quantity, as_in_files: AsInFiles) -> str:
    kind = f"eq. {column.number}" if column.number else KIND_WORDS[column.kind]
    if as_in_files.get(column):
        kind = "Converted reading"
    return f"{kind} ({', '.join(column.rules)})" if column.rules else kind


def _clipped(text: str) -> str:
    """The headings are frozen, so a tall one would leave no room for the rows."""
    return text if len(text) <= _LONGEST_HEADING else f"{text[:_LONGEST_HEADING]}…"


def _write_headings(
    sheet: Sheet,
    table: Table,
    columns: list[Quantity],
    as_in_files: AsInFiles,
    files: Sequence[str],
) -> None:
    sheet.title(table.name)
    empty = [""] * (len(files) + 1)
    for row, (label, texts) in enumerate(
        (
            ("Description", [column.title for column in columns]),
            ("Kind", [_kind(column, as_in_files) for column in columns]),
            ("Comes from", [_comes_from(column, as_in_files) for column in columns]),
            ("Unit", [column.unit for column in columns]),
        ),
        1,
    ):
        sheet.line(row, (label, *map(_clipped, texts), *empty), "subheading")
    names = (*map(_name, columns), *(f"In {file}" for file in files), "Remarks")
    sheet.line(FIRST_TABLE_ROW - 1, ("Start (local time)", *names), "heading")
