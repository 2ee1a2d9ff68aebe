"""Which cell or column of which sheet holds each quantity. Rows and columns count from 0."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace

from xlsxwriter.utility import xl_col_to_name

from calculations.trace.file_units import FileUnit, file_units
from calculations.workbook.parts import Parts
from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity, Table, Term
from methodologies.core.result import Result

SUMMARY, INPUTS, EQUATIONS, NOTES = "Summary", "Inputs", "Equations", "Notes"
FIRST_SCALAR_ROW, VALUE_COLUMN = 3, 3
FIRST_TABLE_ROW = 6
MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
_LONGEST_SHEET_NAME = 31
_KINDS = ("reading", "setting", "constant", "screening", "equation")


@dataclass(frozen=True)
class Place:
    sheet: str
    column: int
    row: int  # of a single number, or of a column's first value

    @property
    def letters(self) -> str:
        return xl_col_to_name(self.column)

    def prefix(self, seen_from: str) -> str:
        if self.sheet == seen_from:
            return ""
        return f"{self.sheet}!" if self.sheet in (INPUTS, EQUATIONS) else f"'{self.sheet}'!"

    def cell(self, seen_from: str) -> str:
        return f"{self.prefix(seen_from)}${self.letters}${self.row + 1}"

    def cells(self, rows: range, seen_from: str) -> str:
        first, last = self.row + rows.start + 1, self.row + rows.stop
        return f"{self.prefix(seen_from)}${self.letters}${first}:${self.letters}${last}"


def _identity(leaf: Quantity) -> Hashable:
    """A setting that several vintages use must be one cell, or changing it would reach only one."""
    if leaf.kind == "setting":
        return leaf.source, leaf.value, leaf.unit
    if leaf.kind == "constant":
        return leaf.symbol, leaf.scope, leaf.source, leaf.value, leaf.unit
    return leaf


def _sheet_name(wanted: str, taken: list[str]) -> str:
    """A table's name may hold a user's text, and Excel is strict about sheet names.

    Brackets go too: XlsxWriter would take "SORT(" in a reference for a function, and rename it.
    """
    plain = " ".join(re.sub(r"[^\w .,+-]|[^\x00-\uffff]", " ", wanted).split()) or "Table"
    used = {name.casefold() for name in (*taken, SUMMARY, INPUTS, EQUATIONS, NOTES, "History")}
    name, copy = plain[:_LONGEST_SHEET_NAME].strip(), 1
    while name.casefold() in used:
        copy += 1
        name = f"{plain[: _LONGEST_SHEET_NAME - 6].strip()} ({copy})"
    return name


class Layout:
    def __init__(self, result: Result) -> None:
        self._places: dict[Quantity, Place] = {}
        self.definitions: dict[Quantity, Term] = {}  # as the cells have them
        quantities = [part for whole in result.quantities for part in self._in_parts(whole)]
        scalars = [quantity for quantity in quantities if quantity.table is None]
        self.equations = [quantity for quantity in scalars if quantity.definition is not None]
        for row, quantity in enumerate(self.equations, FIRST_SCALAR_ROW):
            self._places[quantity] = Place(EQUATIONS, VALUE_COLUMN, row)

        self.inputs: list[list[Quantity]] = []  # those that share a cell
        shared: dict[Hashable, list[Quantity]] = {}
        for leaf in sorted((q for q in scalars if q.definition is None), key=_input_order):
            shared.setdefault(_identity(leaf), []).append(leaf)
        for row, leaves in enumerate(shared.values(), FIRST_SCALAR_ROW):
            self.inputs.append(leaves)
            self._places |= dict.fromkeys(leaves, Place(INPUTS, VALUE_COLUMN, row))

        self.columns: dict[Table, list[Quantity]] = {}
        # For each column of readings, the inputs that it is converted from.
        self.as_in_files = {reading: _as_in_files(reading) for reading in result.readings}
        for quantity in quantities:
            if quantity.table is not None:
                inputs = self.as_in_files.get(quantity, ())
                self.columns.setdefault(quantity.table, []).extend((*inputs, quantity))
        self.sheets: dict[Table, str] = {}
        # A year to date that takes its readings from another table comes after those.
        for table, columns in sorted(
            self.columns.items(), key=lambda t: not any(q.origins for q in t[1])
        ):
            _check_size(table, columns)
            columns.sort(key=lambda quantity: _KINDS.index(quantity.kind))
            self.sheets[table] = _sheet_name(table.name, list(self.sheets.values()))
            for column, quantity in enumerate(columns, 1):
                self._places[quantity] = Place(self.sheets[table], column, FIRST_TABLE_ROW)

    def _in_parts(self, whole: Quantity) -> list[Quantity]:
        """Only a column can be cut, as that is where a project's own formula stands."""
        if whole.definition is None:
            return [whole]
        if whole.table is None:
            self.definitions[whole] = whole.definition
            return [whole]
        parts = Parts(whole)
        self.definitions |= {**parts.columns, whole: parts.definition}
        return [*parts.columns, whole]

    def __getitem__(self, quantity: Quantity) -> Place:
        return self._places[quantity]


def _as_in_files(reading: Quantity) -> dict[Quantity, FileUnit]:
    units = file_units(reading)
    return {
        replace(
            reading,
            symbol=f"{reading.symbol}_file{number if len(units) > 1 else ''}",
            title=f"{reading.title}, in the file's unit",
            unit=unit.unit,
            value=unit.values,
            origins=unit.origins,
            rules=(),
        ): unit
        for number, unit in enumerate(units, 1)
    }


def _input_order(leaf: Quantity) -> tuple[int, str]:
    """Settings by their key, so that a table of project.toml stays together."""
    return _KINDS.index(leaf.kind), leaf.source if leaf.kind == "setting" else ""


def _check_size(table: Table, columns: list[Quantity]) -> None:
    files = {(origin.file, origin.heading) for column in columns for origin in column.origins}
    if len(table) > MOST_ROWS - FIRST_TABLE_ROW:
        raise Refusal(
            f'The table "{table.name}" has {len(table):,} rows, and a worksheet can hold '
            f"{MOST_ROWS - FIRST_TABLE_ROW:,}. Split the monitoring period, or use longer periods."
        )
    if len(columns) + len(files) + 2 > MOST_COLUMNS:
        raise Refusal(
            f'The table "{table.name}" needs more than the {MOST_COLUMNS:,} columns that a '
            "worksheet can hold. Split the monitoring period, or join its files."
        )
