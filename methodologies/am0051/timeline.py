"""The periods p, and which campaigns, exclusions and regulations each one falls under."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from methodologies.am0051.settings import NitricAcidSettings
from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity, Table
from methodologies.core.phrases import Phrase, say, setting, when
from methodologies.core.readings import Column, Readings
from methodologies.core.vintages import instant, local_times, monitoring_span, rows_between

# Enough to see a 24 h gap, the 12 h before it, and the daily acid record that those began in.
LOOK_BACK = pd.Timedelta(days=3)


@dataclass(frozen=True)
class Pair:
    """The overlap of a secondary campaign c and a primary campaign d."""

    secondary: str
    primary: str
    start: pd.Timestamp
    rows: range
    secondary_rows: range
    catalyst_permitted: bool

    @property
    def name(self) -> str:
        return f"{self.secondary} / {self.primary}"


@dataclass(frozen=True)
class Timeline:
    table: Table  # the monitoring period, and as much before it as R13 and R16 use
    step: pd.Timedelta
    period: range  # the days that are worked out: a monitoring period, or a year to date (R1)
    pairs: list[Pair]
    in_campaign: np.ndarray
    catalyst_permitted: np.ndarray
    exclusions: list[tuple[range, str]]
    excluded: np.ndarray
    limits: list[tuple[range, Quantity]]  # the lowest legal limit in force
    first_claimed: int = 0  # the row at which the monitoring period starts

    @classmethod
    def bare(cls, table: Table, step: pd.Timedelta) -> "Timeline":
        """Rows to lay readings on, without campaigns, exclusions or limits."""
        none = flags(table, [])
        return cls(table, step, range(len(table)), [], none, none, [], none, [])

    @property
    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """Each period's start and end, in nanoseconds."""
        starts = self.table.instants.view(np.int64)
        return starts, starts + self.step.value

    def near(self, column: Column) -> tuple[int, pd.DataFrame]:
        """The buckets that can reach into the table, and the number of the first of them."""
        edges = self.table.instants[[0, -1]] + np.array([0, self.step.value], "m8[ns]")
        first, stop = column.buckets["start"].to_numpy().searchsorted(edges)
        return max(first - 1, 0), column.buckets.iloc[max(first - 1, 0) : stop]

    def rows_of(self, moments: pd.Series) -> np.ndarray:
        """The row that holds each UTC moment. It may lie outside the table."""
        return self._nanoseconds(moments) // self.step.value

    def first_rows_from(self, moments: pd.Series) -> np.ndarray:
        """The first row that starts at or after each UTC moment."""
        return -(-self._nanoseconds(moments) // self.step.value)

    def _nanoseconds(self, moments: pd.Series) -> np.ndarray:
        return moments.to_numpy("datetime64[ns]").astype(np.int64) - self.table.starts[0].value

    @property
    def in_period(self) -> np.ndarray:
        return flags(self.table, [self.period])

    @property
    def claimed(self) -> np.ndarray:
        """Of the rows that are worked out, those in the monitoring period."""
        return self.in_period & (np.arange(len(self.table)) >= self.first_claimed)

    def dates(self, chosen: np.ndarray) -> Phrase:
        """How many periods a mask holds, and when they are."""
        rows = np.flatnonzero(chosen)
        span = when(self.table.label(rows[0]), self.table.label(rows[-1]))
        return say("{:,} period{} ({})", len(rows), "s" * (len(rows) > 1), span)


def flags(table: Table, spans: list[range]) -> np.ndarray:
    marked = np.zeros(len(table), dtype=bool)
    for rows in spans:
        marked[rows.start : rows.stop] = True
    return marked


def lay_out(settings: NitricAcidSettings, readings: Readings) -> Timeline:
    zone, step = settings.timezone, pd.Timedelta(settings.step)
    table = _table(settings, readings)
    pairs = _pairs(settings, table)
    exclusions = [
        (
            rows_between(
                table,
                instant(exclusion.start, zone) - step + pd.Timedelta(1, "ns"),
                instant(exclusion.end, zone, latest=True),
            ),
            exclusion.reason,
        )
        for exclusion in settings.exclusions
    ]
    return Timeline(
        table=table,
        step=step,
        period=monitoring_span(settings).rows(table),
        pairs=pairs,
        in_campaign=flags(table, [pair.rows for pair in pairs]),
        catalyst_permitted=flags(table, [pair.rows for pair in pairs if pair.catalyst_permitted]),
        exclusions=exclusions,
        excluded=flags(table, [rows for rows, _ in exclusions]),
        limits=_limits(settings, table),
        first_claimed=monitoring_span(settings).period.rows(table).start,
    )


def earliest(settings: NitricAcidSettings) -> pd.Timestamp:
    """The factors of R16 reach back to the start of the secondary campaign."""
    opens = monitoring_span(settings).opens
    bounds = [campaign.bounds(settings.timezone) for campaign in settings.secondary_campaigns]
    return min([opens, *(start for start, end in bounds if end is None or end > opens)]) - LOOK_BACK


def _table(settings: NitricAcidSettings, readings: Readings) -> Table:
    span, zone, step = monitoring_span(settings), settings.timezone, pd.Timedelta(settings.step)
    firsts = [column.buckets["start"].iloc[0] for column in readings.columns if len(column.buckets)]
    first_reading = min(local_times(firsts, zone), default=span.opens)
    earlier = max(0, -((max(earliest(settings), first_reading) - span.opens) // step))
    starts = pd.date_range(span.opens - earlier * step, span.closes, freq=step, inclusive="left")
    clock = starts.tz_localize(None)
    if (clock != clock.floor(step)).any():
        raise Refusal(
            say(
                "The clocks of {} moved by less than a whole period during these dates. "
                'Use a {} that divides the shift, such as "30 min".',
                *(zone, setting("period_length")),
            )
        )
    return Table("Periods", starts.as_unit("ns"))


def _pairs(settings: NitricAcidSettings, table: Table) -> list[Pair]:
    zone, pairs = settings.timezone, []
    primaries = [
        (
            campaign.name,
            campaign.bounds(zone)[0],
            rows_between(table, *campaign.bounds(zone)),
            any(map(campaign.catalyst.matches, settings.permitted.catalysts)),
        )
        for campaign in settings.primary_campaigns
    ]
    for secondary in settings.secondary_campaigns:
        start, end = secondary.bounds(zone)
        outer = rows_between(table, start, end)
        for name, inner_start, inner, permitted in primaries:
            if rows := range(max(outer.start, inner.start), min(outer.stop, inner.stop)):
                pairs.append(
                    Pair(secondary.name, name, max(start, inner_start), rows, outer, permitted)
                )
    return sorted(pairs, key=lambda pair: pair.rows.start)


def _limits(settings: NitricAcidSettings, table: Table) -> list[tuple[range, Quantity]]:
    limits: list[tuple[range, Quantity]] = []
    for number, law in sorted(enumerate(settings.regulations, 1), key=lambda entry: entry[1].start):
        if limits and limits[-1][1].value <= law.limit.value:
            continue
        rows = rows_between(table, instant(law.start, settings.timezone), None)
        if limits:
            limits[-1] = (range(limits[-1][0].start, rows.start), limits[-1][1])
        limit = law.limit.quantity(
            "Reg_N2O",
            title="Legal limit on N₂O per tonne of acid",
            key=f"regulations.{number}.limit",
            scope=f"from {law.start}",
        )
        limits.append((rows, limit))
    return [(rows, limit) for rows, limit in limits if rows]
