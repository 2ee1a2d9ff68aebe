"""Readings against the chemistry of a nitric acid plant, hour by hour."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from methodologies.am0051.amounts import HOUR
from methodologies.am0051.chemistry import ACID_PER_AMMONIA, HIGHEST_YIELD, LOWEST_YIELD
from methodologies.am0051.parameters import ACID, AMMONIA, PRIMARY, RATIO, REACTOR_GAS, SECONDARY
from methodologies.am0051.period_values import PeriodValues
from methodologies.am0051.permitted import lowest_running_flow
from methodologies.am0051.sources import Sources
from methodologies.am0051.timeline import Timeline
from methodologies.core.errors import Refusal
from methodologies.core.expression import Table
from methodologies.core.notes import Notes
from methodologies.core.phrases import Phrase, column, measured, say, when
from methodologies.core.readings import Parameter, Readings
from methodologies.core.slips import Given, Slip, days_to_check, rows_behind
from methodologies.core.units import conversion

LEAST_N2O, MOST_N2O = 3, 12.6  # kg per tonne of acid; the top is the IPCC's 9, and 40 % more
FLOW_TOLERANCE = 0.10
_DAY, _WEEK = 24, 168  # hours of running


@dataclass(frozen=True)
class Hours:
    table: Table
    of: dict[Parameter, PeriodValues]
    running: np.ndarray

    def __getitem__(self, parameter: Parameter) -> np.ndarray:
        """NaN at standstill, and where a meter is dead."""
        values = self.of[parameter].values
        return np.where(self.running & (values > 0), values, np.nan)

    def place(self, chosen: np.ndarray, parameter: Parameter) -> Phrase:
        first, last = (self.table.label(row) for row in np.flatnonzero(chosen)[[0, -1]])
        lines = rows_behind(self.of[parameter].origins, chosen)
        return say("{:,} hours from {}{}", int(chosen.sum()), when(first, last), lines)

    def factors(self, chosen: np.ndarray, by: np.ndarray | float) -> pd.Series:
        return pd.Series(np.where(chosen, by, 1), self.table.starts)


def slips(given: Given, readings: Readings) -> Iterator[Slip]:
    if (hours := _hours(given, readings)) is None:
        return
    calculated = hours[AMMONIA] * (1 + hours[RATIO])
    is_measured = given.get("reactor_gas") == "measured"
    flow = hours[REACTOR_GAS] if is_measured else calculated
    yield from _n2o_per_acid(hours, flow, readings.units.get(PRIMARY.name, ""))
    yield from _swapped(hours)
    if is_measured:
        yield from _flow(hours, calculated)
    yield from _yield(hours)


def _hours(given: Given, readings: Readings) -> Hours | None:
    if (span := days_to_check(given, readings.columns)) is None:
        return None
    starts = pd.date_range(span.opens, span.closes, freq=HOUR, inclusive="left").as_unit("ns")
    timeline = Timeline.bare(Table("Hours", starts), HOUR)
    sources, of = Sources(readings, timeline, Notes()), {}
    for parameter in (AMMONIA, RATIO, REACTOR_GAS, PRIMARY, SECONDARY, ACID):
        of[parameter] = PeriodValues(np.full(len(starts), np.nan), [])
        with suppress(Refusal):  # the calculation says what is wrong with these records
            behind = map(sources.values, sources.metering.sources(parameter.name))
            origins = [origin for source in behind for origin in source.origins]
            of[parameter] = PeriodValues(sources.values(parameter.name).values, origins)
    ammonia = of[AMMONIA].values
    standing = (ammonia <= 0) | (ammonia < lowest_running_flow(pd.Series(ammonia)))
    return Hours(timeline.table, of, ~standing)


def _outside(
    over: np.ndarray, under: np.ndarray, bounds: tuple[float, float], length: int
) -> Iterator[tuple[np.ndarray, float]]:
    """The hours whose ratio is too low, then too high, over some ``length`` hours of running.

    Each comes with its ratio. Fewer hours are taken as one stretch, if they make a day.
    """
    known = np.flatnonzero(~np.isnan(over / under))
    if (length := min(length, len(known))) < _DAY:
        return
    window = np.ones(length)
    ratios = np.convolve(over[known], window, "valid") / np.convolve(under[known], window, "valid")
    each = over[known] / under[known]
    for side, bound in ((np.less, bounds[0]), (np.greater, bounds[1])):
        in_a_stretch = np.convolve(side(ratios, bound), window) > 0
        chosen = np.zeros(len(over), dtype=bool)
        chosen[known[in_a_stretch & side(each, bound)]] = True
        if chosen.any():
            yield chosen, float(over[chosen].sum() / under[chosen].sum())


def _n2o_per_acid(hours: Hours, flow: np.ndarray, written: str) -> Iterator[Slip]:
    made = flow * hours[PRIMARY] * 1000
    is_in_ppmv = bool(written) and conversion(written, "t/Nm3") == conversion("ppmv", "t/Nm3")
    for chosen, found in _outside(made, hours[ACID], (LEAST_N2O, MOST_N2O), _WEEK):
        mg_per_ppmv = conversion("ppmv", "mg/Nm3").scale
        factor = mg_per_ppmv if found < LEAST_N2O else 1 / mg_per_ppmv
        explains = is_in_ppmv == (factor < 1) and LEAST_N2O <= found * factor <= MOST_N2O
        if np.nanmedian((hours[SECONDARY] > hours[PRIMARY])[chosen]) and found < LEAST_N2O:
            cause, factor = "The two analysers may be swapped.", 1
            likelier = ""
        elif explains:
            real, label = ("mg/Nm3", "ppmv") if factor < 1 else ("ppmv", written or "mg/Nm3")
            cause = f"The concentrations are probably in {real}, and labelled {label}."
            likelier = f"With both analysers read as {real}"
        else:
            factor = min(max(found, LEAST_N2O), MOST_N2O) / found
            cause = "The unit of the concentrations, the gas flow or the acid is probably wrong."
            likelier = "With both analysers scaled to that bound"
        yield Slip(
            "n2o_per_acid",
            "The N₂O does not fit the acid produced",
            say(
                "{} comes to {:.3g} kg per tonne of acid in {}, where a plant makes {:g} to {:g}. "
                "{}",
                *(column(PRIMARY.name), found, hours.place(chosen, PRIMARY)),
                *(LEAST_N2O, MOST_N2O, cause),
            ),
            likelier=likelier,
            factors={p.name: hours.factors(chosen, factor) for p in (PRIMARY, SECONDARY)},
        )


def _swapped(hours: Hours) -> Iterator[Slip]:
    """Nine hours in ten of a day, so that neither a spike nor a dip decides."""
    ratio = hours[SECONDARY] / hours[PRIMARY]
    is_higher = np.where(np.isnan(ratio), np.nan, ratio > 1)
    for chosen, _ in _outside(is_higher, np.ones(len(ratio)), (0, 0.9), _DAY):
        after, before = (hours[p][chosen].mean() for p in (SECONDARY, PRIMARY))
        yield Slip(
            "analysers_swapped",
            "More N₂O after the secondary catalyst than before it",
            say(
                "{} is {}, above the {} of {}, in {}. The two analysers, or their columns, are "
                "probably swapped.",
                *(column(SECONDARY.name), measured(after, "t/Nm3", SECONDARY.name, ".4g")),
                *(measured(before, "t/Nm3", PRIMARY.name, ".4g"), column(PRIMARY.name)),
                hours.place(chosen, SECONDARY),
            ),
            likelier="With the two exchanged",
            factors={
                PRIMARY.name: hours.factors(chosen, ratio),
                SECONDARY.name: hours.factors(chosen, 1 / ratio),
            },
        )


def _flow(hours: Hours, calculated: np.ndarray) -> Iterator[Slip]:
    bounds = (1 - FLOW_TOLERANCE, 1 + FLOW_TOLERANCE)
    for chosen, found in _outside(hours[REACTOR_GAS], calculated, bounds, _DAY):
        yield Slip(
            "gas_flow_differs",
            "The gas flow does not fit ammonia and air",
            say(
                "{} is {:.1f} % {} what ammonia and air give by eq. 6, in {}. It may be at other "
                "reference conditions or measured elsewhere, or a meter may be wrong.",
                column(REACTOR_GAS.name),
                *(abs(found - 1) * 100, "above" if found > 1 else "below"),
                hours.place(chosen, REACTOR_GAS),
            ),
            likelier="With the flow of eq. 6",
            factors={REACTOR_GAS.name: hours.factors(chosen, calculated / hours[REACTOR_GAS])},
        )


def _yield(hours: Hours) -> Iterator[Slip]:
    acid = np.where(hours.running, hours.of[ACID].values, np.nan)
    bounds = (LOWEST_YIELD, HIGHEST_YIELD)
    for chosen, found in _outside(acid, hours[AMMONIA] * ACID_PER_AMMONIA, bounds, _WEEK):
        is_high = found > HIGHEST_YIELD
        cause = (
            "It may be weak acid that was not converted to 100 % HNO₃, or an ammonia meter may be "
            "left out."
            if is_high
            else "Production may be left out, or the ammonia flow may be in another unit."
        )
        bound = HIGHEST_YIELD if is_high else LOWEST_YIELD
        yield Slip(
            "acid_yield",
            "The acid does not fit the ammonia",
            say(
                "{} is {:.1f} % of what the ammonia can give, in {}. From {:g} to {:g} % is "
                "expected. {}",
                *(column(ACID.name), found * 100, hours.place(chosen, ACID)),
                *(LOWEST_YIELD * 100, HIGHEST_YIELD * 100, cause),
            ),
            {"parameters": (ACID.name, AMMONIA.name)},
            likelier=f"With acid at {bound * 100:g} %",
            factors={ACID.name: hours.factors(chosen, bound / found)} if found > 0 else {},
        )
