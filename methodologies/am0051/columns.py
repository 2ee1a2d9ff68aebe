"""Screened periods as the input columns of the equations, and the same with reasons attached."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from methodologies.am0051.gaps import SIDES
from methodologies.am0051.measurement import Measurements
from methodologies.am0051.permitted import Ranges, bounds_of
from methodologies.am0051.screening import Screened
from methodologies.am0051.timeline import Timeline
from methodologies.calibration.moves import RULE, moved
from methodologies.core.expression import Quantity, Table
from methodologies.core.readings import Parameter
from methodologies.core.words import listing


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
    of = {
        parameter: replace(
            column,
            origins=tuple(measurements.of[parameter].origins),
            remarks=_remarks(parameter, screened, measurements, timeline),
            rules=("R10",),
            filled=_filled(screened, measurements.of[parameter].values),
        )
        for parameter, column in plain.of.items()
    }
    for parameter, shift in shifts.items():
        if shift is not None:
            of[parameter] = _from_raw(of[parameter], measurements.of[parameter].values, shift)
    basis = (*of.values(), *bounds_of(ranges))
    status = replace(plain.status, remarks=_reasons(screened, timeline, ranges), basis=basis)
    return Columns(
        plain.table,
        of,
        status,
        replace(plain.reference, basis=basis),
        replace(plain.metered, basis=(status,)),
    )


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
