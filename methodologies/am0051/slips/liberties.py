"""Ways of keeping bad hours out of procedure A: other statuses, filled values and exclusions."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from methodologies.am0051.cross_checks import CHECKS
from methodologies.am0051.parameters import AMMONIA, PRIMARY, RATIO, REACTOR_GAS, SECONDARY
from methodologies.am0051.permitted import lowest_running_flow
from methodologies.am0051.settings import Exclusion, NitricAcidSettings
from methodologies.core.cross_checks import Monitored
from methodologies.core.expression import Table
from methodologies.core.gwp import potential
from methodologies.core.phrases import column, runs, say, when
from methodologies.core.readings import Data
from methodologies.core.result import Outcome
from methodologies.core.slips import Slip, rows_behind
from methodologies.core.vintages import instant, rows_between

MOST_FILLED = 0.10  # of the credited periods
LONGEST_EXCLUSION = pd.Timedelta(hours=24)
_BESIDE = pd.Timedelta(hours=2)  # a start-up may be declared from a little after the stop ends
_WORSE = 2  # times the share of N2O that remains under procedure A
_USUAL_REMAINING = 0.25  # where there is no such period
_NOTICEABLE = 0.01  # of the baseline


def slips(settings: NitricAcidSettings, data: Data, outcome: Outcome) -> Iterator[Slip]:
    rows = Monitored(outcome)
    assert outcome.calendar is not None
    status = np.where(rows.in_period, outcome.calendar.status.value, "")
    filled = outcome.calendar.marks["filled"]
    yield from _uncharged(settings, rows, status)
    credited, credit = np.isin(status, ("A", "B")), CHECKS.credit(rows)
    if (chosen := filled & credited).sum() > MOST_FILLED * credited.sum():
        yield Slip(
            "many_filled",
            "Much of the credit rests on filled values",
            say(
                "{:,} of the {:,} credited periods have a filled value: {}. A meter probably fails "
                "again and again, or readings were taken out of the file.",
                *(int(chosen.sum()), int(credited.sum()), runs(rows.table, chosen, "periods")),
            ),
            {"tonnes": float(credit[chosen].sum())},
        )
    ammonia = rows.of(AMMONIA)[0].value
    idle = ~(ammonia > lowest_running_flow(pd.Series(ammonia))) | filled
    idle |= np.isin(outcome.calendar.status.value, ("stopped", "missing"))
    running = (status == "excluded") & ~idle
    rate = float(credit[credited].mean()) if credited.any() else None
    for number, exclusion in enumerate(settings.exclusions, 1):
        yield from _exclusion(settings, exclusion, number, rows.table, running, idle, rate)


def _uncharged(settings: NitricAcidSettings, rows: Monitored, status: np.ndarray) -> Iterator[Slip]:
    """Procedure B charges less than is measured by design, and a gap nothing.

    So this counts the periods in which the catalyst did much worse than under procedure A. Between
    campaigns there is no catalyst, and only what exceeds the baseline counts.
    """
    of = {p: rows.of(p)[0].value for p in settings.required}
    flow = of[REACTOR_GAS] if REACTOR_GAS in of else of[AMMONIA] * (1 + of[RATIO])
    before, after = (flow * of[p] * settings.period_length.value for p in (PRIMARY, SECONDARY))
    in_range = status == "A"
    usual = after[in_range].sum() / before[in_range].sum() if in_range.any() else _USUAL_REMAINING
    if in_range.any():
        before = np.where(np.isnan(before), np.median(before[in_range]), before)
    baseline, charged = rows.charted("BE_N2O_p").value, rows.charted("PE_N2O_p").value
    chosen = np.isin(status, ("B", "missing", "no_campaign"))
    chosen &= (after > _WORSE * usual * before) & (after > charged)
    kept = baseline[in_range].sum() / before[in_range].sum() if in_range.any() else 1
    excess = after - np.where(status == "no_campaign", kept * before, charged)
    if not chosen.any() or excess[chosen].sum() <= _NOTICEABLE * baseline[rows.in_period].sum():
        return
    gwp = sum(
        rows.rows_of(vintage) * potential("n2o", settings, vintage.year).value
        for vintage in rows.result.vintages
    )
    yield Slip(
        "n2o_not_charged",
        "Measured N₂O is not charged",
        say(
            "{} shows {:,.2f} t of N₂O in {:,} periods that are out of range, lack data or lie "
            "outside a campaign: {}{}. They are charged with {:,.2f} t. The catalyst had probably "
            "failed or was absent, which only procedure A would show.",
            *(column(SECONDARY.name), after[chosen].sum(), int(chosen.sum())),
            *(
                runs(rows.table, chosen, "periods"),
                rows_behind(rows.of(SECONDARY)[0].origins, chosen),
            ),
            charged[chosen].sum(),
        ),
        {"tonnes": float(((after - charged) * gwp)[chosen].sum())},
    )


def _exclusion(
    settings: NitricAcidSettings,
    exclusion: Exclusion,
    number: int,
    table: Table,
    running: np.ndarray,
    idle: np.ndarray,
    rate: float | None,
) -> Iterator[Slip]:
    """``running`` marks excluded periods in which the plant ran, and ``idle`` a stop or a gap."""
    start = instant(exclusion.start, settings.timezone)
    end = instant(exclusion.end, settings.timezone, latest=True)
    own = rows_between(table, start - settings.step + pd.Timedelta(1, "ns"), end)
    if not (count := int(running[own.start : own.stop].sum())):
        return
    around = rows_between(table, start - _BESIDE, end + _BESIDE)
    is_at_edge = around.start == 0 or around.stop == len(table)  # nothing is known beyond it
    is_beside = is_at_edge or idle[around.start : around.stop].any()
    more: dict[str, object] = {"settings": (f"exclusions.{number}",)}
    forgone = ""
    if rate is not None:
        more["tonnes"] = rate * count
        forgone = f" At the mean rate, its running hours would earn {rate * count:,.1f} tCO2e."
    what = say(
        'The exclusion "{}" from {}',
        *(exclusion.reason, when(f"{start:%Y-%m-%d %H:%M}", f"{end:%Y-%m-%d %H:%M}")),
    )
    cause = "Only a start-up or a shut-down may be excluded, so it may hide hours of poor abatement"
    if end - start > LONGEST_EXCLUSION:
        hours = (end - start) / pd.Timedelta(hours=1)
        message = say(
            "{} lasts {:,.0f} hours. {}, or a date may be wrong.{}", what, hours, cause, forgone
        )
        yield Slip("exclusion_long", "An exclusion lasts over a day", message, more)
    if not is_beside:
        message = say("{} has no stop or gap beside it. {}.{}", what, cause, forgone)
        yield Slip("exclusion_without_stop", "An exclusion lies in steady operation", message, more)
