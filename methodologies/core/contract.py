"""What the core relies on in a methodology's outcome. It is checked in every calculation."""

import math
from collections.abc import Iterable, Iterator, Sequence

from methodologies.calibration.moves import RULE
from methodologies.core import dimensions
from methodologies.core.errors import BrokenContract
from methodologies.core.expression import Quantity, named_operands
from methodologies.core.gwp import is_potential
from methodologies.core.readings import Data, Parameter
from methodologies.core.result import TOTALS, Outcome
from methodologies.core.vintages import Span

_NOISE = 1e-9  # of the emissions


def require(code: str, faults: Iterable[str]) -> None:
    if found := list(faults):
        raise BrokenContract(*(f"{code}: {fault}" for fault in found))


def of_units(quantities: Iterable[Quantity], totals: Iterable[Quantity]) -> Iterator[str]:
    yield from dimensions.faults(quantities)
    for total in totals:
        if not dimensions.is_unit_of(total.unit, "tCO2e"):
            yield f"{total.symbol} is a vintage's total, which must be in tCO2e, not {total.unit}."


def totals_of(outcome: Outcome) -> list[Quantity]:
    return [getattr(vintage, name) for vintage in outcome.vintages for name in TOTALS]


def of_shape(outcome: Outcome, span: Span) -> Iterator[str]:
    """``span`` is what `work_out` was asked for."""
    if [(v.start, v.end) for v in outcome.vintages] != [(v.start, v.end) for v in span.vintages()]:
        yield "work_out must give one Vintage for each of monitoring_span(settings).vintages()."
    elif not outcome.readings:
        yield 'No quantity of kind "reading" is in the trace, so no tonne leads back to a meter.'
    for chart in outcome.charts:
        if not chart.series or any(series.table is not outcome.table for series in chart.series):
            yield f'The chart "{chart.title}" must draw columns of the readings\' own table.'


def of_vintages(outcome: Outcome, span: Span) -> Iterator[str]:
    years = {str(vintage.year) for vintage in span.vintages()}
    for quantity in outcome.quantities:
        if is_potential(quantity) and quantity.scope.isdigit() and quantity.scope not in years:
            yield f"{quantity.symbol} is that of {quantity.scope}. Ask for that of the span's year."
    for vintage in outcome.vintages:
        baseline, project, leakage, reductions = (getattr(vintage, n).value for n in TOTALS)
        most = max(baseline - project - leakage, 0) + _NOISE * (abs(baseline) + abs(project))
        if reductions > most:
            yield "The reductions are above the baseline less project emissions and leakage."
        if vintage.creditable.value != math.floor(reductions):
            yield "A vintage's creditable tonnes must be creditable(reductions)."


def of_readings(
    outcome: Outcome, data: Data, monitored: Sequence[Parameter], tested: Sequence[Parameter]
) -> Iterator[str]:
    """Each is in its parameter's unit and met ``data.moves``. None is used without its move."""
    shifts, needing = set(data.moves.shifts), set()
    for reading in outcome.readings:
        parameter = next((p for p in (*monitored, *tested) if p.is_read_by(reading)), None)
        if parameter is None:
            yield f"{reading.symbol} is a reading, so its source must be its column's name."
            continue
        if (reading.unit or "1") not in parameter.units:
            yield f"{reading.symbol} is read in {' or '.join(parameter.units)}, not {reading.unit}."
        is_history = reading.origins and all(o.file in data.referenced for o in reading.origins)
        if parameter.own and reading.table is not outcome.table:
            continue  # in a history or a test, it moves only for what it gives
        column = reading.source if parameter.item else parameter.name
        if column not in data.moves.read and (parameter in tested or not is_history):
            yield (
                f"The readings of {column} did not meet data.moves, so a lapsed calibration would "
                f"cost nothing ({RULE}). Take them from Records(data.monitoring, ...), or pass "
                "them through data.moves.shift() and moved()."
            )
        if any(shift.scope == column and shift.table is reading.table for shift in shifts):
            needing.add(reading)
    for quantity in outcome.quantities if needing else ():
        used = set(() if quantity.definition is None else named_operands(quantity.definition))
        if not used & shifts:
            for reading in used & needing:
                yield (
                    f"{quantity.symbol} uses {reading.symbol} as it was read, although its "
                    "calibration lapsed. Use what moved() gives."
                )
