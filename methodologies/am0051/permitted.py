"""The permitted operating ranges (R11)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from methodologies.am0051.parameters import AMMONIA, OPERATING
from methodologies.am0051.settings import Permitted
from methodologies.am0051.single_rows import SingleRows
from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity
from methodologies.core.phrases import column as named
from methodologies.core.phrases import in_file, say
from methodologies.core.readings import Data, Parameter, Readings

TOLERANCE = 1e-9
TRIMMED = 1 / 40  # of the history, at each end
STANDSTILL = 0.05  # of the history's 90th percentile of ammonia: below it, a meter only drifts


@dataclass(frozen=True)
class Range:
    low: Quantity
    high: Quantity

    def holds(self, values: np.ndarray) -> np.ndarray:
        """False for a missing value."""
        low, high = self.low.value, self.high.value
        return (values >= low - TOLERANCE * abs(low)) & (values <= high + TOLERANCE * abs(high))


Ranges = dict[Parameter, Range]


def single_readings(readings: Readings, parameters: Sequence[Parameter], file: str) -> pd.DataFrame:
    """A referenced file as one row per time stamp and one column per parameter name."""
    rows = SingleRows(readings, parameters, file)
    return pd.DataFrame({p.name: rows.of(p.name).value for p in parameters}, rows.index)


def permitted_ranges(permitted: Permitted, data: Data) -> Ranges:
    if permitted.history is None:
        return {parameter: _from_manual(parameter, permitted) for parameter in OPERATING}
    running = running_history(data, permitted.history)
    return {p: _from_history(p, running[p.name], permitted.history) for p in OPERATING}


def running_history(data: Data, file: str) -> pd.DataFrame:
    """A row without an ammonia flow may be a standstill, which would widen the ranges."""
    return _running(data.referenced[file], file)


@lru_cache(maxsize=1)  # each year to date, and each trial of a lapse, asks again
def _running(readings: Readings, file: str) -> pd.DataFrame:
    history = single_readings(readings, OPERATING, file)
    return history[is_running(history[AMMONIA.name])]


def is_running(ammonia: pd.Series) -> pd.Series:
    return (ammonia > 0) & (ammonia >= lowest_running_flow(ammonia))


def lowest_running_flow(ammonia: pd.Series) -> float:
    return STANDSTILL * float(ammonia.quantile(0.9))


def _ends(parameter: Parameter) -> list[tuple[str, str]]:
    return [
        (f"{parameter.symbol}_min", f"{parameter.title}, lowest permitted"),
        (f"{parameter.symbol}_max", f"{parameter.title}, highest permitted"),
    ]


def _from_manual(parameter: Parameter, permitted: Permitted) -> Range:
    given = zip(getattr(permitted, parameter.name), _ends(parameter), strict=True)
    key = f"permitted.{parameter.name}"
    return Range(*(end.quantity(symbol, title=title, key=key) for end, (symbol, title) in given))


def _from_history(parameter: Parameter, readings: pd.Series, file: str) -> Range:
    values = np.sort(readings.dropna().to_numpy())
    if not len(values):
        raise Refusal(
            say(
                "{} has no reading of {} from a time when ammonia was flowing. "
                "Supply the history of the last five campaigns, or the manufacturer's ranges.",
                *(in_file(file), named(parameter.name)),
            )
        )
    trim = len(values) // round(1 / TRIMMED)
    source = (
        f"{file}: {len(values):,} readings with ammonia flowing, sorted, "
        f"without the lowest {trim:,} and the highest {trim:,}"
    )
    return Range(
        *(
            Quantity(
                symbol=symbol,
                title=title,
                unit=parameter.shown_unit,
                kind="screening",
                value=float(values[place]),
                source=source,
                rules=("R11",),
            )
            for place, (symbol, title) in zip((trim, -1 - trim), _ends(parameter), strict=True)
        )
    )


def in_range(ranges: Ranges, values: dict[Parameter, np.ndarray]) -> np.ndarray:
    return np.logical_and.reduce([bounds.holds(values[p]) for p, bounds in ranges.items()])


def bounds_of(ranges: Ranges) -> tuple[Quantity, ...]:
    return tuple(end for bounds in ranges.values() for end in (bounds.low, bounds.high))
