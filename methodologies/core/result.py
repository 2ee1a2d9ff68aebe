"""What a calculation returns. Pages, reports and the workbook know nothing else about it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np

from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity, Table, equation, floor, walk
from methodologies.core.notes import Notice, Rule
from methodologies.core.vintages import instant

TOTALS = ("baseline", "project", "leakage", "reductions")


@dataclass(frozen=True)
class Deduction:
    """What one conservative step cost, in tCO2e. A negative one added tonnes."""

    title: str
    tonnes: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Piece:
    """Days of one vintage and one crediting year, and the reductions that they earn (R1)."""

    start: date
    end: date
    counted_from: date  # the anniversary, or the first day after it that was monitored
    to_date: Quantity  # from ``counted_from`` to ``end``
    brought_forward: Quantity | None  # from ``counted_from`` to the day before ``start``
    # What the days before the period earn, each at its own GWP. Only a period's first piece has it.
    earned_before: float = 0

    @property
    def earned(self) -> float:
        before = self.brought_forward
        return self.to_date.value - (0 if before is None else before.value)


@dataclass(frozen=True, eq=False, kw_only=True)
class Vintage:
    """A calendar year's days of the period, or one "year y". Emissions are in tCO2e."""

    start: date
    end: date
    baseline: Quantity
    project: Quantity
    leakage: Quantity
    reductions: Quantity
    creditable: Quantity
    values: Mapping[str, Quantity]  # by the methodology's symbols
    deductions: tuple[Deduction, ...] = ()  # in order, from the gross figure down to `reductions`
    periods: Mapping[str, int] = field(default_factory=dict)  # counts by status
    pieces: tuple[Piece, ...] = ()  # none where the project gives no crediting start

    @property
    def year(self) -> int:
        return self.start.year

    @property
    def gross(self) -> float:
        return self.reductions.value + sum(step.tonnes for step in self.deductions)


def creditable(reductions: Quantity) -> Quantity:
    """Reductions rounded down to a whole tonne (R3)."""
    if not math.isfinite(reductions.value):
        broken = next(
            quantity
            for quantity in walk([reductions])
            if quantity.table is None and not math.isfinite(quantity.value)
        )
        raise Refusal(
            f"{broken.title} ({broken.symbol}) has no value for {reductions.scope}: an input of it "
            "is missing, or a divisor is zero. Check the readings and parameters behind it."
        )
    return equation(
        "CER",
        floor(reductions),
        title="Creditable reductions",
        unit="tCO2e",
        scope=reductions.scope,
        rules=("R3",),
    )


@dataclass(frozen=True, eq=False)
class Chart:
    """Columns of one table that share a unit, drawn over the monitoring period."""

    title: str
    series: tuple[Quantity, ...]


class Meaning(StrEnum):
    """What a status says of a row. The verifier's checks go by this."""

    NORMAL = "normal"  # it earns in full
    OUT_OF_RANGE = "out_of_range"  # it earns by a more cautious rule
    GAP = "gap"
    STOPPED = "stopped"
    EXCLUDED = "excluded"
    OUTSIDE = "outside"  # the project was not at work


Tone = Literal["good", "fair", "bad", "idle", "aside", "none"]
_USUAL_TONES: dict[str, Tone] = dict(zip(Meaning, get_args(Tone), strict=True))


@dataclass(frozen=True)
class Status:
    """Give its ``meaning``. The ``tone`` is only a colour, and follows unless it is given."""

    code: str
    title: str
    tone: Tone | Literal[""] = ""
    meaning: str = ""

    def __post_init__(self) -> None:
        """A stored trace may have only the tone, which then was the usual one."""
        by_tone: dict[str, str] = {tone: meaning for meaning, tone in _USUAL_TONES.items()}
        object.__setattr__(self, "meaning", Meaning(self.meaning or by_tone.get(self.tone, "")))
        object.__setattr__(self, "tone", self.tone or _USUAL_TONES[self.meaning])


@dataclass(frozen=True, eq=False)
class Calendar:
    """A column of status codes, and what each one means."""

    status: Quantity
    legend: tuple[Status, ...]
    marks: Mapping[str, np.ndarray] = field(default_factory=dict)  # other rows that are counted

    def counts(self, rows: range) -> dict[str, int]:
        here = slice(rows.start, rows.stop)
        statuses = {entry.code: self.status.value[here] == entry.code for entry in self.legend}
        marks = {name: marked[here] for name, marked in self.marks.items()}
        return {name: int(chosen.sum()) for name, chosen in (statuses | marks).items()}


@dataclass(frozen=True, eq=False)
class Annex:
    """A small table for the result page and the report. A `Quantity` cell links to its trace."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str | Quantity, ...], ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """What a methodology works out."""

    vintages: tuple[Vintage, ...]
    charts: tuple[Chart, ...] = ()
    calendar: Calendar | None = None
    annexes: tuple[Annex, ...] = ()
    values: Mapping[str, Quantity] = field(default_factory=dict)  # those that belong to no vintage
    to_date: tuple[Vintage, ...] = ()  # each crediting year, up to its last day in the period
    # The core fills this in: the columns that formulas give, each with its name as its source.
    derived: tuple[Quantity, ...] = ()

    @property
    def years(self) -> tuple[Vintage, ...]:
        """The years y that caps and means were taken over."""
        return self.to_date or self.vintages

    @property
    def reductions(self) -> float:
        return sum(vintage.reductions.value for vintage in self.vintages)

    @property
    def pieces(self) -> list[Piece]:
        return [piece for vintage in self.vintages for piece in vintage.pieces]

    @property
    def is_cut(self) -> bool:
        """Whether any vintage is more than one year to date."""
        pieces = self.pieces
        return len(pieces) > len(self.vintages) or any(p.start > p.counted_from for p in pieces)

    @cached_property
    def readings(self) -> list[Quantity]:
        """The columns that were read, those of a history or a test too."""
        return [q for q in self.quantities if q.kind == "reading" and q.table is not None]

    @cached_property
    def table(self) -> Table | None:
        """The monitored periods, days or months. A history or a test ends before they do."""
        if self.calendar:
            return self.calendar.status.table
        tables = dict.fromkeys(q.table for q in self.readings if q.table)
        first = self.vintages[0].start
        begun = [t for t in tables if t.starts[0] <= instant(first, str(t.starts.tz))]
        return max(begun or tables, key=lambda t: (t.instants[-1], len(t)), default=None)

    @cached_property
    def quantities(self) -> list[Quantity]:
        """Everything in the trace, operands first. A quantity's place here is its address."""
        roots = [self.calendar.status] if self.calendar else []
        for vintage in self.vintages:
            roots += [getattr(vintage, name) for name in (*TOTALS, "creditable")]
            roots += vintage.values.values()
        roots += (*self.values.values(), *self.derived)
        roots += [series for chart in self.charts for series in chart.series]
        cells = (cell for annex in self.annexes for row in annex.rows for cell in row)
        roots += [cell for cell in cells if isinstance(cell, Quantity)]
        return walk(roots + [value for year in self.to_date for value in year.values.values()])


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Outcome):
    """An outcome with what is needed to read it on its own."""

    name: str
    methodology: str
    version: str
    engine: str
    warnings: tuple[Notice, ...]
    rules: tuple[Rule, ...]
    sources: Mapping[str, str]
    tzdata: str = ""  # the version of the time-zone rules
    units: Mapping[str, str] = field(default_factory=dict)  # the plant's own, by column name

    @property
    def creditable(self) -> int:
        return sum(int(vintage.creditable.value) for vintage in self.vintages)

    def source_of(self, setting: Quantity) -> str:
        """What the project cites for a fixed parameter, or for the nearest table around it."""
        key = setting.source
        while key and key not in self.sources:
            key = key.rpartition(".")[0]
        return self.sources.get(key, "")

    def as_json(self) -> dict[str, Any]:
        """The public result format. Keys may be added, never renamed."""
        return {
            "name": self.name,
            "methodology": self.methodology,
            "version": self.version,
            "engine": self.engine,
            "tzdata": self.tzdata,
            "vintages": [_vintage_json(vintage) for vintage in self.vintages],
            "pieces": [_piece_json(piece) for piece in self.pieces],
            "creditable": self.creditable,
            "values": _numbers(self.values),
            "warnings": [notice.as_json() for notice in self.warnings],
            "readings": [dict(vars(rule)) for rule in self.rules],  # their released key
        }


def _numbers(values: Mapping[str, Quantity]) -> dict[str, float | None]:
    return {name: q.value if math.isfinite(q.value) else None for name, q in values.items()}


def _vintage_json(vintage: Vintage) -> dict[str, Any]:
    return {
        "year": vintage.year,
        "start": vintage.start.isoformat(),
        "end": vintage.end.isoformat(),
        **{name: getattr(vintage, name).value for name in TOTALS},
        "creditable": int(vintage.creditable.value),
        "values": _numbers(vintage.values),
        "gross": vintage.gross,
        "deductions": [dict(vars(step)) for step in vintage.deductions],
        **({"periods": dict(vintage.periods)} if vintage.periods else {}),
    }


def _piece_json(piece: Piece) -> dict[str, Any]:
    return {
        "start": piece.start.isoformat(),
        "end": piece.end.isoformat(),
        "counted_from": piece.counted_from.isoformat(),
        "year_to_date": piece.to_date.value,
        "brought_forward": 0.0 if piece.brought_forward is None else piece.brought_forward.value,
        "reductions": piece.earned,
    }
