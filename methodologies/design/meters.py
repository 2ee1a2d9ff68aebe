"""The plant's own meters, constants and formulas, as its monitoring plan states them."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from methodologies.core.glossary import Glossary
from methodologies.core.readings import Parameter
from methodologies.core.result import Annex
from methodologies.design.assessment import Assessment
from methodologies.meters.metering import Metering


def tables(metering: Metering) -> tuple[Annex, ...]:
    """Those that have rows. Each row begins with the name that formulas use."""
    meters = tuple(
        (name, meter.title, meter.shown_unit or "ratio", _treatment(meter))
        for name, meter in metering.meters.items()
    )
    constants = tuple(
        (name, f"{constant.value:.15g} {constant.unit}".strip())
        for name, constant in metering.constants.items()
    )
    formulas = tuple(
        (name, title_of(metering, name), formula.text)
        for name, formula in metering.formulas.items()
    )
    every = (
        Annex("Meters", ("Name", "Description", "Unit", "Its readings"), meters),
        Annex("Constants", ("Name", "Value"), constants),
        Annex("Formulas", ("Name", "Parameter", "Formula"), formulas),
    )
    return tuple(table for table in every if table.rows)


def assess(metering: Metering, planned: Sequence[str]) -> Assessment:
    """``planned`` are the columns that the plan has rows for."""
    return Assessment(tables=tables(metering), remarks=tuple(_remarks(metering, planned)))


def _remarks(metering: Metering, planned: Sequence[str]) -> Iterator[str]:
    for name, formula in metering.formulas.items():
        title = title_of(metering, name)
        yield from (f"Check the formula for “{title}”. {doubt}" for doubt in formula.doubts)
        if name in planned:
            yield f"The plan has a row for “{title}”, but its formula gives it, not a meter."
    for name in metering.unused:
        yield f"No formula uses the meter “{metering.meters[name].title}”."


def title_of(metering: Metering, column: str) -> str:
    return Glossary(metering.known, {}).column_title(column)


def _treatment(meter: Parameter) -> str:
    if meter.holds_for:
        return f"Each holds until the next, for at most {meter.holds_for / timedelta(hours=1):g} h"
    return "Summed" if meter.scales[0].additive else "Averaged"
