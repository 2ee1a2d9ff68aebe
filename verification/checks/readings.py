"""Checks on the readings: gaps, filled values, statuses, flat lines and outliers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import filterfalse

import numpy as np
import pandas as pd

from calculations.trace.file_units import held_from
from methodologies.calibration.moves import as_read
from methodologies.core.expression import Quantity
from methodologies.core.result import Meaning
from methodologies.core.what_if import change_in_reductions
from methodologies.core.words import listing
from verification.checks.check import Check, Outcome
from verification.checks.subject import Subject

FLAT_ROWS = 6
# An outlier is far from the median of its neighbours, both in robust deviations and in per cent.
OUTLIER_WINDOW, OUTLIER_DEVIATIONS, OUTLIER_SHARE = 25, 8, 0.15
_MAD_TO_SIGMA = 1.4826
_BY_MEANING: dict[str, tuple[str, str, str]] = {
    Meaning.GAP: ("gaps", "Gaps", "lack data, and earn nothing"),
    Meaning.OUT_OF_RANGE: (
        "out-of-range",
        "Out-of-range operation",
        "ran outside the permitted conditions",
    ),
    Meaning.EXCLUDED: ("exclusions", "Exclusions", "were declared excluded, and earn no baseline"),
}
_EARNING = (Meaning.NORMAL, Meaning.OUT_OF_RANGE)


def name_of(reading: Quantity) -> str:
    title = as_read(reading, is_moved=False).title
    return f"{title} ({reading.scope.replace('_', ' ')})" if reading.scope else title


def statuses(subject: Subject) -> Iterator[Check]:
    if (calendar := subject.result.calendar) is None:
        return
    for status in calendar.legend:
        if status.meaning not in _BY_MEANING:
            continue
        key, title, words = _BY_MEANING[status.meaning]
        chosen = (calendar.status.value == status.code) & subject.rows.in_period
        if not chosen.any():
            yield Check(key, title, Outcome.PASSED, "There is none.", subject.pin(calendar.status))
            continue
        earns = status.meaning in _EARNING
        stake = subject.credited_in(chosen) if earns else _forgone(subject, chosen)
        yield Check(
            key,
            title,
            Outcome.ATTENTION,
            f"{subject.count(chosen)} {words} ({subject.when(chosen)}).",
            subject.pin_rows(chosen, calendar.status, f"&status={status.code}"),
            *stake,
        )


def _operating(subject: Subject) -> np.ndarray:
    if (calendar := subject.result.calendar) is None:
        return subject.rows.in_period
    earning = [status.code for status in calendar.legend if status.meaning in _EARNING]
    return np.isin(calendar.status.value, earning) & subject.rows.in_period


def _forgone(subject: Subject, chosen: np.ndarray) -> tuple[float | None, str]:
    if not (earning := _operating(subject)).any():
        return None, ""
    return abs(
        float(subject.credit[earning].mean() * chosen.sum())
    ), "not claimed, at the mean rate"


def filled_values(subject: Subject) -> Iterator[Check]:
    """Values that the methodology put in a reading's place, or did without."""
    rows, found = subject.rows, {}
    for reading in (*rows.readings, *rows.derived):
        chosen = np.isin(np.arange(len(rows.table)), subject.own.filled(reading))
        if subject.result.calendar is None and reading.kind == "reading":
            chosen |= np.isnan(reading.value)
        if (chosen := chosen & rows.in_period).any():
            found[reading] = chosen
    check = _over_columns(subject, "filled", "Filled values", "No measured value for", found)
    if subject.result.calendar is None:
        check = replace(check, title="Gaps and filled values")
        if found:
            detail = f"{check.detail} That includes any on which nothing was consumed."
            tonnes, basis = _at_worst(subject, found)
            check = replace(check, detail=detail, tonnes=tonnes, basis=basis)
    yield check


def _at_worst(subject: Subject, gaps: dict[Quantity, np.ndarray]) -> tuple[float | None, str]:
    """Each column's gaps at its lowest or its highest measured value, whichever credits less."""
    worst = {}
    for reading, rows in gaps.items():
        if len(measured := reading.value[~np.isnan(reading.value)]):
            ends = [np.where(rows, end, reading.value) for end in (measured.min(), measured.max())]
            effects = [change_in_reductions(subject.result, {reading: e}) or 0 for e in ends]
            worst[reading] = ends[effects.index(min(effects))]
    return subject.effect_of(worst, "with the least favourable measured values in the gaps")


def flat_lines(subject: Subject) -> Iterator[Check]:
    """A laboratory may well find the same rounded value many times running."""
    found = {}
    for reading in filterfalse(subject.view.holds, subject.rows.readings):
        own = np.flatnonzero(_own_records(reading) & _operating(subject))
        values = pd.Series(reading.value[own])
        lengths = values.groupby((values != values.shift()).cumsum()).transform("size")
        flat = own[((lengths >= FLAT_ROWS) & (values > 0)).to_numpy()]
        if len(flat):
            found[reading] = np.isin(np.arange(len(reading.value)), flat)
    lead = f"The same value {FLAT_ROWS} times or more in a row for"
    yield _over_columns(subject, "flat-lines", "Flat lines", lead, found)


def _own_records(reading: Quantity) -> np.ndarray:
    """Rows with readings of their own, as opposed to a share of one longer record."""
    own = np.zeros(len(reading.value), dtype=bool)
    for origin in reading.origins:
        _, places, counts = np.unique(origin.first_lines, return_inverse=True, return_counts=True)
        own[origin.rows[counts[places] == 1]] = True
    return own


def _over_columns(
    subject: Subject, key: str, title: str, lead: str, found: dict[Quantity, np.ndarray]
) -> Check:
    if not found:
        return Check(key, title, Outcome.PASSED, "There is none.", subject.pin())
    parts = [f"{name_of(reading)} in {subject.count(rows)}" for reading, rows in found.items()]
    anywhere = np.logical_or.reduce(list(found.values()))
    worst = max(found, key=lambda reading: found[reading].sum())
    return Check(
        key,
        title,
        Outcome.ATTENTION,
        f"{lead}: {'; '.join(parts)} ({subject.when(anywhere)}).",
        subject.pin_rows(found[worst], worst),
        *subject.credited_in(anywhere),
    )


def outliers(subject: Subject) -> Iterator[Check]:
    usual, parts, worst = {}, [], (0.0, 0, subject.rows.readings[0])
    for reading in subject.rows.readings:
        running = np.flatnonzero(_operating(subject) & (reading.value > 0))
        running = np.setdiff1d(running, reading.filled)  # those have a check of their own
        records = (
            held_from(reading) if subject.view.holds(reading) else np.arange(len(reading.value))
        )
        running = running[np.unique(records[running], return_index=True)[1]]
        values = pd.Series(reading.value[running])
        median = values.rolling(OUTLIER_WINDOW, center=True, min_periods=5).median()
        distance = (values - median).abs()
        far = distance > OUTLIER_DEVIATIONS * _MAD_TO_SIGMA * distance.median()
        far = (far & (distance > OUTLIER_SHARE * median)).to_numpy()
        if far.any():
            by_record = reading.value.copy()
            by_record[records[running[far]]] = median.to_numpy()[far]
            usual[reading] = by_record[records]
            shares = np.where(far, distance / median, 0)
            row = int(running[shares.argmax()])
            when = subject.rows.table.label(row)
            parts.append(f"{name_of(reading)} ({far.sum():,}, the farthest on {when})")
            if shares.max() > worst[0]:
                worst = (shares.max(), row, reading)
    if not usual:
        yield Check("outliers", "Outliers", Outcome.PASSED, "There is none.", subject.pin())
        return
    _, row, reading = worst
    yield Check(
        "outliers",
        "Outliers",
        Outcome.ATTENTION,
        f"Values far from those around them: {listing(parts)}.",
        subject.pin_rows(np.arange(len(reading.value)) == row, reading),
        *subject.effect_of(usual, "with the surrounding medians in their place"),
    )
