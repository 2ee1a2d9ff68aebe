"""Warnings about readings that are possible but unlikely."""

from collections.abc import Iterator

import numpy as np

from methodologies.core.notes import Notice
from methodologies.core.phrases import Phrase, in_file, measured, say, series, when
from methodologies.core.phrases import column as named
from methodologies.core.readings import Column, Readings, Scale
from readers.clock import HOUR, shown
from readers.context import Context
from readers.errors import quoted
from readers.stream.buckets import Table, as_table

_FLAT_READINGS, _FLAT_TIME = 6, HOUR  # a run needs both
_RISING_RECORDS = 12
_EXAMPLES = 3
_TITLES = {
    "implausible_value": "Implausible value",
    "flat_line": "An analyser may have been stuck",
    "running_total": "Amounts may be running totals",
}


def with_warnings(readings: Readings, context: Context) -> Readings:
    parameters = {parameter.name: parameter for parameter in context.parameters}
    notices = list(readings.notices)
    for column in readings.columns:
        parameter, table = parameters[column.name.partition(".")[0]], as_table(column.buckets)
        scale = parameter.scale_of(column.unit)
        findings = list(_implausible(column, table, scale))
        if parameter.analyser:
            findings += _flat(column, table, context.timezone)
        if scale.additive and not column.counter:
            findings += _rising(table)
        place = say("{}, column {}", in_file(column.file), quoted(column.heading))
        glossary = context.glossary(Readings((column,)))
        for code, message in findings:
            whole = say("{}: {}", place, message)
            notice = Notice(code, whole, title=_TITLES[code], parameters=(column.name,))
            notices.append(glossary.explained(notice))
    return Readings(readings.columns, tuple(notices), metering=context.metering)


def _rows(column: Column, table: Table, first: int, last: int) -> Phrase:
    low = table["first_line"][first : last + 1].min()
    high = table["last_line"][first : last + 1].max()
    return in_file(column.file, low, high, f"row {low}" if low == high else f"rows {low} to {high}")


def _implausible(column: Column, table: Table, scale: Scale) -> Iterator[tuple[str, str]]:
    least, most = scale.plausible
    for values, outside, side, bound in (
        (table["low"], table["low"] < least, "below", least),
        (table["high"], table["high"] > most, "above", most),
    ):
        places = np.flatnonzero(outside & ((values > 0) if scale.drifts else (values != 0)))
        if len(places):
            examples = (
                say(
                    "{} in {}",
                    measured(values[at], column.unit, column.name, bare=True),
                    _rows(column, table, at, at),
                )
                for at in places[:_EXAMPLES]
            )
            rest = len(places) - _EXAMPLES
            yield (
                "implausible_value",
                say(
                    "{} {} {} is unlikely, yet it is {}{}. "
                    "The values were used; check them and the unit.",
                    named(column.name),
                    side,
                    measured(bound, column.unit, column.name),
                    series(examples, ", "),
                    f" and in {rest:,} more places" if rest > 0 else "",
                ),
            )


def _flat(column: Column, table: Table, zone: str) -> Iterator[tuple[str, str]]:
    level = np.where((table["low"] == table["high"]) & (table["low"] > 0), table["low"], np.nan)
    firsts = np.append(0, np.flatnonzero(level[1:] != level[:-1]) + 1)
    lasts = np.append(firsts[1:], len(level)) - 1
    is_flat = ~np.isnan(level[firsts]) & (np.add.reduceat(table["count"], firsts) >= _FLAT_READINGS)
    is_flat &= table["end"][lasts] - table["start"][firsts] >= _FLAT_TIME
    runs = [
        say(
            "from {} ({})",
            when(shown(zone, table["start"][first]), shown(zone, table["end"][last])),
            _rows(column, table, first, last),
        )
        for first, last in zip(firsts[is_flat][:_EXAMPLES], lasts[is_flat], strict=False)
    ]
    if runs:
        rest = is_flat.sum() - len(runs)
        yield (
            "flat_line",
            say(
                "The analyser gives one and the same value {}{}. "
                "The values were used; check whether it was stuck.",
                series(runs, ", "),
                f" and {rest:,} more" if rest else "",
            ),
        )


def _rising(table: Table) -> Iterator[tuple[str, str]]:
    steps = table["low"][1:] - table["high"][:-1]
    if (
        (steps > 0).sum() >= _RISING_RECORDS - 1
        and (steps >= 0).mean() > 0.95
        and (steps > 0).mean() > 0.7
    ):
        yield (
            "running_total",
            "The values keep rising, like a counter's. Each was read as the amount of its own "
            "record; if they are running totals, declare the counter.",
        )
