"""From a column's numbers to readings: markers out, units converted, impossible values found."""

import numpy as np

from methodologies.core.phrases import either, say
from methodologies.core.units import Conversion
from readers.cells.numerals import Numbers
from readers.options import FileOptions
from readers.rows.observations import Observations
from readers.structure.binding import Binding, try_convert

# Numbers that loggers and historians write for "no reading".
_NINES = (999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 9999.999, 99999, 99999.9, 999999)
_POSITIVE = (*_NINES, 99999.99, 9999999, 32767, 65535, 2147483647)
_NEGATIVE = tuple(
    -number for number in (*_POSITIVE, 99, 99.9, 99.99, 999.25, 6999, 7999, 8888, 32768, 2147483648)
)
_OVERFLOW = 1e30
_ROUNDING = 1e-9
_NEGATIVES_KEPT = 50  # per block; a meter at standstill gives thousands


def screen(
    numbers: Numbers, lines: np.ndarray, binding: Binding, options: FileOptions, found: Observations
) -> np.ndarray:
    values = numbers.values
    low, high = _extremes(values)
    if low > high:
        return values
    if (cleaned := _without_markers(values, low, high, binding, options, found)) is not values:
        values = cleaned
        low, high = _extremes(values)
    if options.decimal is None and numbers.grouped.any():
        _check_grouping(values, numbers.grouped, lines, binding, found)
    change = binding.change
    with np.errstate(over="ignore"):
        converted = values * change.scale if change.scale != 1 else values
    converted = converted + change.offset if change.offset else converted
    low, high = (bound * change.scale + change.offset for bound in (low, high))
    if numbers.percent.any() and "%" not in binding.spelling:
        converted = _with_percent(converted, values, numbers.percent, lines, binding, found)
        low, high = _extremes(converted)
    if low < binding.scale.possible[0] or high > binding.scale.possible[1]:
        _check_bounds(converted, values, lines, binding, found)
    return converted


def with_percent_format(
    numbers: Numbers, lines: np.ndarray, binding: Binding, found: Observations
) -> np.ndarray:
    """A sheet shows 73.9 % but holds 0.739. That is told where 0.739 % would be absurd."""
    values = numbers.values
    is_own_percent = binding.parameter.own and binding.spelling == binding.change.unit == "%"
    if is_own_percent and 0 < _extremes(np.where(numbers.percent, np.nan, values))[1] <= 1:
        found.remarks.setdefault("implausible_percent", int(lines[np.argmax(values > 0)]))
    if binding.change != Conversion("1", 0.01, 0) or binding.scale.plausible[0] <= 0.01:
        return values
    formatted = (values >= binding.scale.plausible[0]) & (values <= 1) & ~numbers.percent
    if formatted.any():
        found.remarks.setdefault("percent_format", int(lines[np.argmax(formatted)]))
    return np.where(formatted, values * 100, values)


def _extremes(values: np.ndarray) -> tuple[float, float]:
    low, high = float(values.min(initial=np.inf)), float(values.max(initial=-np.inf))
    if np.isfinite(low) and np.isfinite(high):
        return low, high
    known = values[values > -np.inf]
    return float(known.min(initial=np.inf)), float(known.max(initial=-np.inf))


def _without_markers(
    values: np.ndarray,
    low: float,
    high: float,
    binding: Binding,
    options: FileOptions,
    found: Observations,
) -> np.ndarray:
    declared = options.missing_values
    for marker in (*_NEGATIVE, *(_POSITIVE if declared is None else declared)):
        if not low <= marker <= high or binding.is_top(marker):
            continue
        is_sure = marker < 0 or declared is not None
        if not is_sure and (
            _has_neighbours(marker, values[:500]) or _has_neighbours(marker, values)
        ):
            continue
        hits = values == marker
        if hits.any() and (is_sure or _stands_out(marker, values[~hits], binding)):
            found.markers[binding.heading, marker] += int(hits.sum())
            values = np.where(hits, np.nan, values)
    # A sheet of zeros for a standstill has them under kelvins too.
    if low <= 0 and binding.change.offset < binding.scale.possible[0] and (values == 0).any():
        found.markers[binding.heading, 0.0] += int((values == 0).sum())
        values = np.where(values == 0, np.nan, values)
    if max(-low, high) >= _OVERFLOW:
        hits = (np.abs(values) >= _OVERFLOW) & (values != -np.inf)
        found.markers[binding.heading, float(values[hits][0])] += int(hits.sum())
        values = np.where(hits, np.nan, values)
    return values


def _has_neighbours(marker: float, values: np.ndarray) -> bool:
    """999.9 among values around 1,000 is a reading."""
    return bool(((values > marker * 0.9) & (values < marker * 1.1) & (values != marker)).any())


def _stands_out(marker: float, others: np.ndarray, binding: Binding) -> bool:
    scale = binding.scale
    value = marker * binding.change.scale + binding.change.offset
    if value > min(scale.plausible[1], scale.possible[1]):
        return True
    others = others[np.isfinite(others) & (others > 0)]
    return bool(len(others)) and (marker > others.max() or marker < others.min() / 1.25)


def _check_grouping(
    values: np.ndarray,
    grouped: np.ndarray,
    lines: np.ndarray,
    binding: Binding,
    found: Observations,
) -> None:
    """A 4.497 among numbers like 4,66 has the wrong decimal mark, and is no 4497."""
    others = np.abs(values[~grouped & np.isfinite(values) & (values != 0)])
    if len(others) < grouped.sum() / 20 or not len(others):
        return
    shrunk = np.abs(values) / 1000
    fits = (shrunk > np.median(others) / 3) & (shrunk < np.median(others) * 3)
    found.faults.add(
        binding.heading,
        "The decimal mark seems to differ from the rest of the file",
        "Correct it, or if these are thousands, set decimal in the file's options.",
        lines,
        np.flatnonzero(grouped & fits & (np.abs(values) > 20 * others.max())),
        lambda row: f"read as {values[row]:.10g}",
    )


def _with_percent(
    converted: np.ndarray,
    values: np.ndarray,
    percent: np.ndarray,
    lines: np.ndarray,
    binding: Binding,
    found: Observations,
) -> np.ndarray:
    change = try_convert("%", binding.parameter)
    if change is not None and change.unit == binding.change.unit:
        return np.where(percent, values * change.scale, converted)
    found.faults.add(
        binding.heading,
        "There is a percentage",
        f"The column is read in {binding.spelling}.",
        lines,
        np.flatnonzero(percent),
        lambda row: f"{values[row]:.10g} %",
    )
    return np.where(percent, np.nan, converted)


def _check_bounds(
    converted: np.ndarray,
    values: np.ndarray,
    lines: np.ndarray,
    binding: Binding,
    found: Observations,
) -> None:
    least, most = binding.scale.possible
    below = (converted < least - _ROUNDING * abs(least)) & (converted > -np.inf)
    impossible = converted > most + _ROUNDING * abs(most)
    if binding.scale.drifts:
        # Whether this is drift depends on the whole column, so it is judged at the end.
        rows = np.flatnonzero(below)
        worst = rows[np.argsort(converted[rows], kind="stable")[:_NEGATIVES_KEPT]]
        found.negatives += [(binding.name, float(converted[r]), int(lines[r])) for r in worst]
    else:
        impossible |= below
    report_impossible(values, lines, np.flatnonzero(impossible), binding, found)


def report_impossible(
    values: np.ndarray, lines: np.ndarray, rows: np.ndarray, binding: Binding, found: Observations
) -> None:
    """``values`` are as the file writes them."""
    least, most = (binding.change.back(bound) for bound in binding.scale.possible)
    unit = f" {binding.spelling}" if binding.spelling else ""
    allowed = f"between {least:.6g} and {most:.6g}" if most < np.inf else f"at least {least:.6g}"
    is_fraction = not binding.spelling and most == 1
    percent = either(f'name it "{binding.name} [%]"', "give it the unit %")
    cure = say("For percentages, {}.", percent) if is_fraction else "Check the unit."
    found.faults.add(
        binding.heading,
        "The value is impossible",
        say(
            "{} must be {}{}. {} If a number stands for a missing reading, list it {}.",
            *(either(binding.name, f"“{binding.parameter.title}”"), allowed, unit, cure),
            either("in missing_values", "under “Change how it is read”"),
        ),
        lines,
        rows,
        lambda row: f"{values[row]:.10g}",
    )
