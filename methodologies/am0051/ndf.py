"""N2O decomposition factors: the tests, and the ratchet across campaigns (R15)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from methodologies.am0051 import equations
from methodologies.am0051.columns import decision
from methodologies.am0051.parameters import NDF_TEST, OPERATING, PRIMARY, TAIL_GAS
from methodologies.am0051.permitted import Ranges, bounds_of, in_range
from methodologies.am0051.settings import NitricAcidSettings, SecondaryCampaign
from methodologies.am0051.single_rows import SingleRows
from methodologies.am0051.uncertainty import Uncertainties
from methodologies.calibration.moves import Moves, moved
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import Quantity, equation, mean, minimum, where, with_unit
from methodologies.core.phrases import in_file, say
from methodologies.core.readings import Data, Parameter, Readings
from methodologies.core.vintages import monitoring_span
from methodologies.core.words import duration

HOUR = pd.Timedelta(hours=1)


@dataclass(frozen=True)
class Determination:
    """What a campaign's NDF rests on: a typed ratio, or a test's mean (tail gas, primary)."""

    campaign: str
    measured: Quantity | tuple[Quantity, Quantity]
    summary: str


Evidence = Determination  # its released name


@dataclass(frozen=True)
class Factor:
    evidence: Determination
    own: Quantity
    applied: Quantity


def gather(settings: NitricAcidSettings, data: Data, ranges: Ranges) -> list[Determination]:
    """The evidence of each campaign that starts before the period closes, oldest first."""
    zone, closes = settings.timezone, monitoring_span(settings).closes
    numbered = enumerate(settings.secondary_campaigns, 1)
    found = []
    for number, campaign in sorted(numbered, key=lambda entry: entry[1].bounds(zone)[0]):
        if campaign.bounds(zone)[0] >= closes:
            break
        if campaign.ndf:
            typed = campaign.ndf.quantity(
                "NDF_test",
                title="N₂O decomposition factor as measured",
                key=f"secondary_campaigns.{number}.ndf",
                scope=campaign.name,
            )
            found.append(Determination(campaign.name, typed, "Entered as a measured value"))
        elif campaign.ndf_test:
            readings = data.referenced[campaign.ndf_test]
            found.append(_test(campaign, campaign.ndf_test, readings, ranges, zone, data.moves))
    return found


def factors(evidence: Sequence[Determination], u: Uncertainties) -> dict[str, Factor]:
    """By campaign: its own NDF, and the lowest so far, which is at most 1."""
    found: dict[str, Factor] = {}
    ceiling: Quantity | float = 1
    for entry in evidence:
        own = (
            entry.measured
            if isinstance(entry.measured, Quantity)
            else equations.decomposition_factor(
                *entry.measured, u.tail_gas, u.primary, entry.campaign
            )
        )
        applied = ceiling = equation(
            "NDF_c",
            minimum(own, ceiling),
            title="N₂O decomposition factor applied",
            unit="",
            scope=entry.campaign,
            rules=("R15",),
        )
        found[entry.campaign] = Factor(entry, own, applied)
    return found


def _test(
    campaign: SecondaryCampaign,
    file: str,
    readings: Readings,
    ranges: Ranges,
    zone: str,
    moves: Moves,
) -> Determination:
    rows = SingleRows(
        readings,
        NDF_TEST,
        file,
        name=f"NDF test {campaign.name}",
        scope=f"{campaign.name} test",
        zone=zone,
        moves=moves,
        moving=(PRIMARY, TAIL_GAS),
    )
    table, values = rows.table, {p: rows.of(p.name).value for p in NDF_TEST}
    # While ammonia flows, an analyser at zero or below is dead (R10), not a concentration.
    usable = in_range(ranges, values) & (values[PRIMARY] > 0) & (values[TAIL_GAS] > 0)
    spacing = max(column.spacing for column in rows.columns)
    hours = int(usable.sum()) * spacing / HOUR

    def unusable(words: str) -> Refusal:
        message = say('{}, the NDF test of campaign "{}": {}', in_file(file), campaign.name, words)
        return Refusal(problem("ndf_test_unusable", message, "An NDF test cannot be used"))

    if spacing > pd.Timedelta(minutes=2):
        raise unusable(
            f"readings are {duration(spacing)} apart. Export them 2 minutes apart or closer."
        )
    if hours < 24:
        raise unusable(
            f"only {np.floor(hours * 100) / 100:g} h of its readings have both "
            "concentrations and all four operating parameters in range. Supply at least 24 h."
        )
    start = campaign.bounds(zone)[0]
    if table.starts[-1] > start:
        raise unusable(
            f"it runs until {table.label(-1)}, but the catalyst was installed on "
            f"{start:%Y-%m-%d %H:%M}. Supply a test from before then, or correct the start."
        )

    why = "Left out: a value is missing, or an operating parameter is out of range."
    left_out = dict.fromkeys(np.flatnonzero(~usable).tolist(), why)
    conditions = (*(rows.of(p.name) for p in OPERATING), *bounds_of(ranges))

    def concentration(parameter: Parameter) -> Quantity:
        name, whole = parameter.name, rows.of(parameter.name)
        if not rows.workings.derives(name):
            shown = np.where(usable, values[parameter], np.nan)
            read = replace(whole, value=shown, remarks=left_out, basis=conditions)
            return moved(read, moves.shift(name, table, shown, test=file))
        source = "1 where all values are present and the operating parameters are in range"
        counts = decision(table, "usable", "The row counts in the test", usable, "R15", source)
        counts = replace(counts, scope=whole.scope, remarks=left_out, basis=conditions)
        term = where(counts.equals(1), whole, with_unit(np.nan, whole.unit))
        used = equation(
            f"{whole.symbol}_used",
            term,
            title=f"{whole.title}, where the row counts",
            unit=whole.unit,
            scope=whole.scope,
        )
        return moved(used, moves.shift_if_listed(name, used, test=file))

    tail_gas, primary = (
        equation(
            f"{parameter.symbol}_NDF",
            mean(concentration(parameter)),
            title=f"{parameter.title}, mean of the test",
            unit=parameter.shown_unit,
            scope=campaign.name,
        )
        for parameter in (TAIL_GAS, PRIMARY)
    )
    summary = (
        f"{file}: {hours:.1f} h in range, {duration(spacing)} apart, "
        f"{table.starts[0]:%Y-%m-%d %H:%M} to {table.starts[-1]:%Y-%m-%d %H:%M}"
    )
    return Determination(campaign.name, (tail_gas, primary), summary)
