"""The top of an instrument's range, from which on a reading is over range (R21)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise

from methodologies.calibration.register import Instrument
from methodologies.core.errors import Refusal
from methodologies.core.fields import LAST_YEAR, split_amount
from methodologies.core.readings import Parameter
from methodologies.core.units import conversion
from methodologies.meters.metering import Metering, Top
from methodologies.meters.planning import Fault, Unsound

_DAY = timedelta(days=1)
_LAST = date(LAST_YEAR, 12, 31)


def tops(metering: Metering, instruments: Sequence[Instrument]) -> dict[str, tuple[Top, ...]]:
    """By column. Raises `Unsound`."""
    found: dict[str, list[Top]] = defaultdict(list)
    faults: list[Fault] = []
    for number, instrument in enumerate(instruments):
        try:
            if instrument.range and (parameter := metering.parameter(instrument.parameter)):
                found[instrument.parameter].append(_top(instrument, parameter))
        except (Refusal, ValueError) as error:
            faults.append((("instruments", number, "range"), ValueError(str(error))))
    if faults:
        raise Unsound(faults)
    return {name: tuple(_joined(own)) for name, own in found.items()}


def _top(instrument: Instrument, parameter: Parameter) -> Top:
    """A totaliser's range may be a rate."""
    assert instrument.range is not None
    (low, low_unit), (high, high_unit) = map(split_amount, instrument.range)
    high_unit = high_unit or (parameter.units[0] if parameter.own else "")
    rates = (f"{scale.unit}/h" for scale in parameter.scales if scale.additive)
    upper = conversion(high_unit, *parameter.units, *rates)
    lower = conversion(low_unit or high_unit, upper.unit)
    value = float(high) * upper.scale + upper.offset
    if value <= float(low) * lower.scale + lower.offset:
        raise ValueError("The top of the range must be above its bottom.")
    return Top(instrument.start, instrument.end or _LAST, value, upper.unit)


def _joined(ranged: Sequence[Top]) -> Iterator[Top]:
    """Of several instruments with a range at one time, the widest gives the reading."""
    edges = sorted({day for top in ranged for day in (top.first, top.last + _DAY)})
    for first, after in pairwise(edges):
        if in_service := [top for top in ranged if top.first <= first <= top.last]:
            widest = max(in_service, key=lambda top: top.value)
            yield Top(first, after - _DAY, widest.value, widest.unit)
