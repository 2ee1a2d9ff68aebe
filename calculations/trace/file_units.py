"""A column of readings as its files give it: in their units, and each record once."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from methodologies.core.dimensions import is_summed
from methodologies.core.expression import Origin, Quantity

# Significant digits, and the share of a value by which rounding to them may move it.
_OF_READINGS = 13, 4 * np.finfo(float).eps
_OF_COUNTERS = 9, 1e-11  # the difference of two large numbers has lost digits


@dataclass(frozen=True, eq=False)
class FileUnit:
    """The files of a column that share a unit. ``values`` is NaN on rows that are not theirs."""

    unit: str  # "" for a plain number
    scale: float
    offset: float
    origins: tuple[Origin, ...]
    values: np.ndarray


def is_converted(origin: Origin) -> bool:
    """Another spelling of the same unit is no conversion. An older trace knows of none."""
    return bool(origin.unit) and (origin.scale, origin.offset) != (1, 0)


def unit_in(origin: Origin) -> str:
    return "" if origin.unit == "1" else origin.unit


def back(origin: Origin, values: np.ndarray) -> np.ndarray:
    """In the file's unit, without the last digits that converting there and back would add."""
    if not is_converted(origin):
        return values
    digits, noise = _OF_COUNTERS if origin.counter else _OF_READINGS
    size = np.maximum(np.abs(values), abs(origin.offset))
    with np.errstate(all="ignore"):
        exact = (values - origin.offset) / origin.scale
        step = 10 ** (digits - np.ceil(np.log10(size / origin.scale)))
        tidy = np.round(exact * step) / step
        is_same = np.abs(tidy * origin.scale + origin.offset - values) <= noise * size
    return np.where(is_same, tidy, exact)


def file_units(reading: Quantity) -> list[FileUnit]:
    """Those that were converted. A filled row is in none, nor one that mixes two units."""
    if not any(map(is_converted, reading.origins)):
        return []
    groups: dict[Hashable, list[Origin]] = defaultdict(list)
    for origin in reading.origins:
        groups[is_converted(origin) and (origin.unit, origin.scale)].append(origin)
    fed = np.zeros((len(groups), len(reading.value)), dtype=bool)
    for rows, origins in zip(fed, groups.values(), strict=True):
        rows[np.concatenate([origin.rows for origin in origins])] = True
    usable = (fed.sum(axis=0) == 1) & np.isfinite(reading.value)
    usable[list(reading.filled)] = False
    return [
        FileUnit(
            *(unit_in(first), first.scale, first.offset, tuple(origins)),
            back(first, np.where(rows & usable, reading.value, np.nan)),
        )
        for rows, origins in zip(fed, groups.values(), strict=True)
        if is_converted(first := origins[0]) and (rows & usable).any()
    ]


def _first_rows(reading: Quantity) -> np.ndarray:
    """For each row, the first row of the one record that alone feeds it; otherwise itself."""
    own = np.arange(len(reading.value))
    firsts, feeds = own.copy(), np.zeros(len(own), dtype=int)
    for origin in reading.origins:
        np.add.at(feeds, origin.rows, 1)
    feeds[list(reading.filled)] = 0
    for origin in reading.origins:
        alone = feeds[origin.rows] == 1
        rows, spans = origin.rows[alone], (origin.first_lines[alone], origin.last_lines[alone])
        _, heads, records = np.unique(
            spans[0].astype(np.int64) << 32 | spans[1], return_index=True, return_inverse=True
        )
        firsts[rows] = rows[heads][records]
    return firsts


def held_from(reading: Quantity) -> np.ndarray:
    """For each row, the row whose value it repeats, as it does a laboratory's; otherwise itself."""
    own = np.arange(len(reading.value))
    if is_summed(reading.unit):
        return own
    firsts = _first_rows(reading)
    return np.where(reading.value == reading.value[firsts], firsts, own)
