"""Screened periods as the input columns of the equations, and the same with reasons attached."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from methodologies.am0051.gaps import SIDES
from methodologies.am0051.measurement import Measurements
from methodologies.am0051.parameters import PRIMARY, SECONDARY
from methodologies.am0051.permitted import Ranges, bounds_of
from methodologies.am0051.screening import Screened
from methodologies.am0051.sources import Sources
from methodologies.am0051.timeline import Timeline
from methodologies.calibration.moves import RULE, moved
from methodologies.core.expression import Quantity, Table, equation, where
from methodologies.core.readings import Parameter
from methodologies.core.words import listing
from methodologies.meters.workings import Workings


@dataclass(frozen=True)
class Columns:
    table: Table
    of: dict[Parameter, Quantity]
    status: Quantity
    reference: Quantity
    metered: Quantity


def decision(
    table: Table, symbol: str, title: str, values: np.ndarray, rule: str, source: str
) -> Quantity:
    return Quantity(
        symbol=symbol,
        title=title,
        unit="",
        kind="screening",
        value=values.astype(float) if values.dtype == bool else values,
        table=table,
        rules=(rule,),
        source=source,
    )


def as_columns(screened: Screened, table: Table) -> Columns:
    return Columns(
        table,
        {
            parameter: Quantity(
                symbol=parameter.symbol,
                title=parameter.title,
                unit=parameter.shown_unit,
                kind="reading",
                value=values,
                table=table,
            )
            for parameter, values in screened.values.items()
        },
        decision(
            table,
            "status",
            "Status of the period",
            screened.status,
            "R12",
            "The first that fits: no campaign, excluded, stopped, missing, A, B",
        ),
        decision(
            table,
            "s",
            "Counts towards the campaign factors",
            screened.reference,
            "R16",
            "1 when every value was measured and every condition was in range",
        ),
        decision(
            table,
            "metered",
            "Project emissions are measured",
            screened.metered,
            "R12",
            "1 under procedure A, and in an excluded period with flow and N₂O measured",
        ),
    )


def explained(
    screened: Screened,
    measurements: Measurements,
    shifts: Mapping[Parameter, Quantity | None],
    timeline: Timeline,
    ranges: Ranges,
) -> Columns:
    """The columns of the trace: each value with its rows in the file, each status with why."""
    plain = as_columns(screened, timeline.table)
    of = {}
    for parameter, column in plain.of.items():
        measured, shift = measurements.of[parameter], shifts.get(parameter)
        values, filled = column.value, _filled(screened, measured.values)
        if parameter is SECONDARY and (over := measurements.breakthrough):
            in_range = measured.values * (1 if shift is None else 1 + shift.value)
            values = np.where(over.share > 0, in_range, values)
            filled = tuple(row for row in filled if not over.share[row])
        of[parameter] = replace(
            column,
            value=values,
            source=parameter.name,
            origins=tuple(measured.origins),
            remarks=_remarks(parameter, screened, measurements, timeline),
            rules=("R10",),
            filled=filled,
        )
        if shift is not None:
            of[parameter] = _from_raw(of[parameter], measured.values, shift)
    if measurements.sources:
        of |= _from_formulas(of, measurements.sources)
    if over := measurements.breakthrough:
        of[SECONDARY] = over.traced(of[SECONDARY], of[PRIMARY])
    basis = (*of.values(), *bounds_of(ranges))
    status = replace(plain.status, remarks=_reasons(screened, timeline, ranges), basis=basis)
    return Columns(
        plain.table,
        of,
        status,
        replace(plain.reference, basis=basis),
        replace(plain.metered, basis=(status,)),
    )


def _from_formulas(of: Mapping[Parameter, Quantity], sources: Sources) -> dict[Parameter, Quantity]:
    """Each derived parameter as its formula, but for the values that screening put in its place."""
    by_name = {parameter.name: column for parameter, column in of.items()}

    def finish(name: str, derived: Quantity) -> Quantity:
        derived = sources.with_own_lapse(name, derived)
        return _screened(derived, by_name[name]) if name in by_name else derived

    workings = Workings(
        sources.metering,
        lambda name: by_name[name] if name in by_name else sources.workings.of(name),
        lambda: sources.length,
        finish=finish,
    )
    return {p: workings.of(p.name) for p in of if workings.derives(p.name)}


def _screened(derived: Quantity, used: Quantity) -> Quantity:
    assert used.table is not None
    differs = ~np.isclose(derived.value, used.value, rtol=1e-12, atol=0, equal_nan=True)
    if differs.any():
        other = replace(
            decision(
                used.table,
                f"{used.symbol}_gap",
                f"{used.title}, in a gap",
                np.where(differs, used.value, np.nan),
                "R13",
                "The mean from before or after the gap that credits less, if it can be filled",
            ),
            unit=used.unit,
            remarks={row: words for row, words in used.remarks.items() if differs[row]},
        )
        gap = decision(
            used.table,
            f"gap_{used.symbol}",
            f"{used.title}: a gap",
            differs,
            "R13",
            "1 where a gap was filled, or the formula's value was set aside",
        )
        calculated = replace(
            derived, symbol=f"{used.symbol}_calc", title=f"{used.title}, by its formula"
        )
        term = where(gap.equals(1), other, calculated)
        derived = equation(used.symbol, term, title=used.title, unit=used.unit, rules=("R13",))
    return replace(derived, remarks=used.remarks, filled=used.filled)


def _filled(screened: Screened, measured: np.ndarray) -> tuple[int, ...]:
    return tuple(np.flatnonzero(screened.filled & np.isnan(measured)).tolist())


def _from_raw(column: Quantity, raw: np.ndarray, shift: Quantity) -> Quantity:
    """A gap is filled from values that have been moved already, so it does not move again."""
    assert column.table is not None
    gaps = np.isnan(raw) & ~np.isnan(column.value)
    filled = decision(
        column.table,
        f"filled_{column.symbol}",
        f"{column.title}: a filled gap",
        gaps,
        RULE,
        "1 where the value is a mean of others, after their moves",
    )
    reading = replace(column, value=np.where(gaps, column.value, raw))
    return moved(reading, shift, filled if gaps.any() else None)


def _remarks(
    parameter: Parameter, screened: Screened, measurements: Measurements, timeline: Timeline
) -> dict[int, str]:
    remarks, table = dict(measurements.of[parameter].remarks), timeline.table
    over = measurements.over[parameter]
    for gap in screened.gaps[parameter]:
        for row in range(max(gap.rows.start, timeline.period.start), gap.rows.stop):
            if screened.filled[row]:
                chosen = screened.side[row]
                side, other = gap.sides[chosen], gap.sides[1 - chosen]
                words = (
                    f"Filled with the mean of {side.count} values {SIDES[chosen]} the gap "
                    f"({table.label(side.window[0])} to {table.label(side.window[-1])}). The mean "
                    f"{SIDES[1 - chosen]} it, {other.mean:.6g}, would credit no less."
                )
            elif screened.status[row] == "missing" and over[row]:
                words = "Such a gap is never filled."
            elif screened.status[row] == "missing":
                words = f"Not filled: {gap.obstacle or 'another parameter is missing too'}."
            else:
                continue
            remarks[row] = f"{remarks.get(row, 'No reading.')} {words}"
    return remarks


def _reasons(screened: Screened, timeline: Timeline, ranges: Ranges) -> dict[int, str]:
    def rows(status: str) -> list[int]:
        return np.flatnonzero(screened.status == status).tolist()

    reasons = {
        **dict.fromkeys(rows("A"), "All five operating conditions were permitted."),
        **dict.fromkeys(rows("stopped"), "No ammonia was flowing, or no acid was made."),
        **dict.fromkeys(rows("no_campaign"), "It starts outside a secondary or primary campaign."),
    }
    for span, reason in timeline.exclusions:
        for row in span:
            if screened.status[row] == "excluded":
                reasons[row] = f"It overlaps a declared exclusion: {reason}."
    absent = {f"“{p.title}”": np.isnan(values) for p, values in screened.values.items()}
    for row in rows("missing"):
        reasons[row] = f"No value for {listing([n for n, gone in absent.items() if gone[row]])}."
    faults = {p.title.lower(): ~bounds.holds(screened.values[p]) for p, bounds in ranges.items()}
    faults["the primary catalyst"] = ~timeline.catalyst_permitted
    for row in rows("B"):
        names = [name for name, outside in faults.items() if outside[row]]
        reasons[row] = f"Outside the permitted conditions: {listing(names)}."
    return reasons
