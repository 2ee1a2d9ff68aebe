"""What a calculation says about meters and formulas, whatever the methodology."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from methodologies.core.cross_checks import Monitored
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import Quantity
from methodologies.core.notes import Notes, Notice, Weight
from methodologies.core.phrases import column, in_file, measured, runs, say, series, setting
from methodologies.core.readings import Data, Readings
from methodologies.core.result import Meaning, Outcome
from methodologies.core.slips import rows_of_file
from methodologies.meters.metering import Metering
from methodologies.meters.rows import is_rate

_EARNING = (Meaning.NORMAL, Meaning.OUT_OF_RANGE)
_WHOLE = 0.95  # of a day or a month, which a rate's readings should cover
_DAILY = pd.Timedelta(hours=23)


def refuse_read_and_derived(readings: Readings) -> None:
    if problems := [
        problem(
            "read_and_derived",
            say(
                '{} has a formula, but {} also has readings of it, under "{}". Map that column to '
                "a meter or leave it out, or else remove the formula.",
                *(column(read.name), in_file(read.file), read.heading),
            ),
            "A parameter is both read and worked out",
            settings=(f"derived.{read.name}",),
        )
        for read in readings.columns
        if read.name in readings.metering.formulas and len(read.buckets)
    ]:
        raise Refusal(*problems)


def of_settings(metering: Metering) -> Iterator[Notice]:
    for name, formula in metering.formulas.items():
        for doubt in formula.doubts:
            message = say("Check the formula for {}. {}", column(name), doubt)
            yield Notice(
                "formula_doubtful",
                message,
                title="A formula may be wrong",
                weight=Weight.ANSWER,
                settings=(f"derived.{name}",),
            )
    if unused := [setting(f"meters.{name}", name) for name in metering.unused]:
        message = say(
            "No formula uses {}, so those readings do not enter the result. Check that nothing is "
            "left out of a sum.",
            series(unused),
        )
        yield Notice("meter_unused", message, title="A meter is not used", weight=Weight.ANSWER)


def review(data: Data, outcome: Outcome, notes: Notes) -> None:
    metering, columns = data.monitoring.metering, data.monitoring.columns
    notes.add(Notes(list(of_settings(metering))))
    used = {reading.source for reading in outcome.readings}
    for read in (read for read in columns if read.name in used):
        notes.touch(*["R62"] * read.counter, *["R21"] * bool(read.part("over").any()))
    for part in data.referenced.values():
        _warn_of_rows_left_out(part, notes)
    if not metering.formulas:
        return
    _warn_of_idle_ranges(metering, outcome, notes)
    rows = Monitored(outcome)
    earning = rows.in_period
    if calendar := outcome.calendar:
        codes = [status.code for status in calendar.legend if status.meaning in _EARNING]
        earning = earning & np.isin(calendar.status.value, codes)
    else:  # a methodology with statuses has its own rule of coverage
        for reading in rows.readings:
            _warn_of_partial_rate(reading, data.monitoring, rows, notes)
    for quantity in outcome.derived:
        if quantity.source in metering.formulas:
            _warn_of_implausible(quantity, metering, earning, notes)
            _warn_of_held_values(quantity.source, metering, rows, notes)


def _warn_of_rows_left_out(readings: Readings, notes: Notes) -> None:
    for read in readings.columns:
        if (over := read.part("over") > 0).any():
            lines = rows_of_file(
                read.file, *(read.part(n)[over] for n in ("first_line", "last_line"))
            )
            message = say(
                "{:,} readings of {} are over range{}, and are left out.",
                int(over.sum()),
                column(read.name),
                lines,
            )
            notes.warn("over_range_left_out", message, title="Readings over range are left out")
            notes.touch("R21")


def _warn_of_held_values(name: str, metering: Metering, rows: Monitored, notes: Notes) -> None:
    """A strength may hold beside a flow that is metered. A flow or a whole parameter should not."""
    sources = [meter for meter in map(metering.parameter, metering.sources(name)) if meter]
    for meter in (meter for meter in sources if meter.holds_for):
        is_running = meter.analyser or is_rate(meter)
        if not is_running and not all(other.holds_for for other in sources):
            continue
        origins = (origin for reading in rows.of(meter) for origin in reading.origins)
        lines = (origin.last_lines[rows.in_period[origin.rows]] for origin in origins)
        if (
            most := max(
                (np.unique(own, return_counts=True)[1].max(initial=0) for own in lines), default=0
            )
        ) > 1:
            is_hourly = "%H" in rows.table.label_format
            notes.warn(
                "value_held",
                say(
                    "One value of {} stands for up to {:,} rows of {}. Check that the methodology "
                    "allows it to be measured so seldom.",
                    *(column(meter.name), int(most), column(name)),
                ),
                title="A value stands for many rows",
                weight=Weight.ANSWER if is_running or is_hourly else Weight.ATTENTION,
            )


def _warn_of_idle_ranges(metering: Metering, outcome: Outcome, notes: Notes) -> None:
    first, last = outcome.vintages[0].start, outcome.vintages[-1].end
    for name in metering.formulas:
        if any(top.first <= last and top.last >= first for top in metering.tops.get(name, ())):
            notes.warn(
                "range_not_applied",
                say(
                    "An instrument of {} has a range, but that parameter has a formula and no "
                    "readings that could reach it. List the instrument for its meter, {}.",
                    *(column(name), series(map(column, metering.sources(name)), " or ")),
                ),
                title="A range is not applied",
                weight=Weight.ANSWER,
                settings=("instruments",),
            )


def _warn_of_implausible(
    quantity: Quantity, metering: Metering, earning: np.ndarray, notes: Notes
) -> None:
    name, values = quantity.source, quantity.value
    parameter = metering.known(name)
    assert quantity.table is not None
    least, most = parameter.scale_of(quantity.unit).plausible
    if (odd := earning & (values != 0) & ((values < least) | (values > most))).any():
        notes.warn(
            "implausible_value",
            say(
                "The formula for {} gives an unlikely value for {}, first {}. The values were "
                "used; check the formula, and the readings and units of {}.",
                *(column(name), runs(quantity.table, odd, "rows")),
                measured(values[odd][0], quantity.unit, name),
                series(map(column, metering.sources(name))),
            ),
            title="Implausible value",
        )


def _warn_of_partial_rate(
    reading: Quantity, readings: Readings, rows: Monitored, notes: Notes
) -> None:
    """A rate that is logged only while the plant runs would count for the standstill too."""
    meter, columns = readings.metering.meters.get(reading.source), readings.of(reading.source)
    if meter is None or meter.holds_for or not is_rate(meter):
        return
    spacing = {read.file: read.spacing for read in columns}
    starts = rows.table.starts
    is_monthly = "%d" not in rows.table.label_format
    hours = 24 * (starts.days_in_month.to_numpy() if is_monthly else np.ones(len(starts)))
    covered = np.zeros(len(starts))
    for origin in reading.origins:
        apart = spacing[origin.file]
        each = apart / pd.Timedelta(hours=1) if pd.Timedelta(0) < apart < _DAILY else np.inf
        np.add.at(covered, origin.rows, origin.counts * each)
    if (partial := rows.in_period & (covered > 0) & (covered < hours * _WHOLE)).any():
        notes.warn(
            "rate_partly_recorded",
            say(
                "Readings of {} cover only part of {}. Their mean counts for the whole time, which "
                "is wrong if the plant stood or ran otherwise in the rest.",
                *(column(meter.name), runs(rows.table, partial, "rows")),
            ),
            title="A rate is only partly recorded",
            weight=Weight.ANSWER,
        )
