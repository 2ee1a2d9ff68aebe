"""One column's cells as readings: flagged, each in its own unit, and screened."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa

from readers.cells.numerals import Numbers
from readers.cells.over_range import coded
from readers.cells.shapes import distinct
from readers.errors import quoted
from readers.formats.block import Block
from readers.rows.flagging import Rows, apply_flags, cells_of
from readers.rows.observations import Observations
from readers.rows.screening import screen, with_percent_format
from readers.structure.binding import Binding, agrees, in_unit
from readers.structure.plan import Plan
from readers.structure.unit_text import unit_of


def readings_of(
    plan: Plan,
    block: Block,
    rows: Rows,
    column: int,
    everything: Numbers,
    binding: Binding,
    found: Observations,
) -> np.ndarray:
    numbers, lines = everything.take(rows), block.lines[rows]
    apply_flags(plan, block, rows, column, numbers, found)

    def shown(row: int) -> str:
        own = block.row(np.arange(len(block.lines))[rows][row])
        unit = "" if beside is None else own.cell(beside)
        return quoted(f"{own.cell(column)} {unit}".strip())

    beside = plan.layout.units.get(column)
    if numbers.unreadable.any():
        found.faults.add(
            binding.heading,
            "There is no readable number",
            "Write it with the same decimal mark as the others, or leave the cell empty.",
            lines,
            np.flatnonzero(numbers.unreadable),
            shown,
        )
    others = list(_other_units(plan, block, rows, column, numbers, binding))
    if not others:
        return _converted(plan, numbers, lines, binding, found)
    values, usual = np.full(len(lines), np.nan), np.ones(len(lines), bool)
    for unit, own in others:
        usual[own] = False
        # The mapping can overrule one unit of a column, but not two.
        # One letter after a number, as in "890 F", is as likely a flag.
        may_be_flag = len(unit) == 1 and beside is None
        is_doubtful = plan.source.options.units == "mapping" or may_be_flag
        other = None if is_doubtful else in_unit(binding, unit)
        if other:
            values[own] = _converted(plan, numbers.take(own), lines[own], other, found)
            continue
        found.faults.add(
            binding.heading,
            "There is another unit",
            f"The column is read in {binding.spelling or 'no unit'}. Give all its values in that.",
            lines,
            own[np.isfinite(numbers.values[own])],
            shown,
        )
    values[usual] = _converted(plan, numbers.take(usual), lines[usual], binding, found)
    return values


def _other_units(
    plan: Plan, block: Block, rows: Rows, column: int, numbers: Numbers, binding: Binding
) -> Iterator[tuple[str, np.ndarray]]:
    """The rows whose cell or unit column gives another unit than the usual one."""
    units = numbers.units
    if (beside := plan.layout.units.get(column)) is not None:
        given = np.array(cells_of(block, beside, rows).to_pylist(), object)
        units = given if units is None else np.where(units == "", given, units)
    for text, own in () if units is None else distinct(pa.array(units, pa.string())):
        unit = unit_of(text)
        usual = binding.stated if binding.is_overruled else binding.spelling
        if unit and unit != binding.stated and not agrees(unit, usual, binding.parameter):
            yield unit, own


def _converted(
    plan: Plan, numbers: Numbers, lines: np.ndarray, binding: Binding, found: Observations
) -> np.ndarray:
    if not plan.table.grid.separator:
        numbers = replace(numbers, values=with_percent_format(numbers, lines, binding, found))
    values = screen(numbers, lines, binding, plan.source.options, found)
    if numbers.over is None:
        return values
    bounds = numbers.over * binding.change.scale + binding.change.offset
    return np.where(np.isnan(bounds), values, coded(bounds))
