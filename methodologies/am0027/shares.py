"""The renewable shares of the CO₂: k_p in a vintage (R50) and k_b before the project (R51)."""

from dataclasses import dataclass
from datetime import timedelta
from functools import partial

import pandas as pd

from methodologies.am0027 import parameters
from methodologies.am0027.compounds import Product
from methodologies.am0027.settings import RenewableCo2Settings
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import (
    Quantity,
    add_all,
    constant,
    equation,
    maximum,
    total,
    where,
    with_unit,
)
from methodologies.core.notes import Notes
from methodologies.core.phrases import (
    column,
    either,
    in_file,
    item,
    say,
    series,
    setting,
    when,
    year_named,
)
from methodologies.core.readings import Data, Readings
from methodologies.core.vintages import Span
from methodologies.tools.days import local_dates
from methodologies.tools.records import Records

_HISTORY_MONTHS = 36
_METER_TOLERANCE = 0.05
_PURE = with_unit(1, "tCO2/t")  # the gas is weighed in t, and all of it counts as CO₂
_BASELINE_SHARE = "Renewable share of the CO₂ before the project"
_K_B = either("k_b", "the renewable share before the project")


@dataclass(frozen=True, eq=False)
class Balance:
    """The CO₂ that production took up, and where it came from."""

    bound: Quantity
    nonrenewable: Quantity
    renewable: Quantity


def check_records(records: Records, products: list[Product]) -> None:
    """Every registered compound is recorded throughout, and no other is (R53)."""
    registered = [product.name for product in products]
    if others := [name for name in records.items("production") if name not in registered]:
        raise Refusal(
            *(
                problem(
                    "compound_unknown",
                    say(
                        "{} has records for {}, but the project's compounds are {}. Correct the "
                        "column's name, or register the compound as {}.",
                        column(f"production.{name}"),
                        when(records.span.start, records.span.end),
                        series(map(item, registered), ", "),
                        setting(f"compounds.{name}"),
                    ),
                    "A compound is not registered",
                )
                for name in others
            )
        )
    records.require([*(product.column for product in products), "nonrenewable_co2"])


def balance(records: Records, products: list[Product], span: Span, tag: str, scope: str) -> Balance:
    """``tag`` is the text's subscript: "p" for the project, "b" for the baseline."""
    name = partial(equation, unit="tCO2", scope=scope)
    bound = name(
        f"m_{tag}",
        add_all([product.factor * records.total(product.column, span) for product in products]),
        title="CO₂ bound in the compounds",
    )
    bought = total(records.amount("nonrenewable_co2"), records.rows(span))
    nonrenewable = name(f"m_{tag}nr", bought * _PURE, title="Non-renewable CO₂ used")
    renewable = name(f"m_{tag}r", bound - nonrenewable, title="Renewable CO₂ used", rules=("R50",))
    return Balance(bound, nonrenewable, renewable)


def project_share(used: Balance, notes: Notes) -> Quantity:
    """k_p = m_pr / (m_pr + m_pnr), and 0 without production."""
    if used.renewable.value < 0:
        notes.warn(
            "negative_renewable_co2",
            say(
                "{}: the plant took {:,.1f} t of non-renewable CO₂, but its compounds hold only "
                "{:,.1f} t. The excess counts against the project.",
                *(year_named(used.bound.scope), used.nonrenewable.value, used.bound.value),
            ),
            title="More CO₂ was bought than the compounds hold",
            parameters=("nonrenewable_co2",),
        )
    return equation(
        "k_p",
        where(used.bound > 0, used.renewable / (used.renewable + used.nonrenewable), 0),
        title="Renewable share of the CO₂",
        unit="",
        scope=used.bound.scope,
        rules=("R50",),
    )


def cross_check(records: Records, span: Span, used: Balance, notes: Notes) -> Quantity | None:
    """The metered renewable CO₂, if there is any. It never changes the result."""
    if "renewable_co2" not in records.names:
        return None
    if faults := records.faults("renewable_co2"):
        why = series((fault.message for fault in faults), " ", " ")
        message = say("The cross-check is left out: {}", why)
        notes.warn("renewable_co2_incomplete", message, title="The metered CO₂ is incomplete")
        return None
    metered, worked_out = records.total("renewable_co2", span), used.renewable.value
    if abs(metered.value - worked_out) > _METER_TOLERANCE * abs(worked_out):
        notes.warn(
            "renewable_co2_differs",
            say(
                "{}: the meter shows {:,.1f} t of renewable CO₂, and the balance, which is what "
                "counts, gives {:,.1f} t. They are over 5 % apart.",
                *(year_named(span.label), metered.value, worked_out),
            ),
            title="The metered CO₂ differs from the balance",
            parameters=("renewable_co2",),
        )
    return metered


def baseline_share(
    settings: RenewableCo2Settings, data: Data, products: list[Product], notes: Notes
) -> Quantity:
    """k_b = m_br / (m_br + m_bnr), and never below 0."""
    notes.touch("R51")
    file = settings.baseline.history
    if not (settings.baseline.renewable_co2_used and file):
        if file:
            notes.warn(
                "history_unused",
                say(
                    "{} is {}, so {} is 0 and {} is not used. "
                    "Check that the history shows no renewable CO₂.",
                    *(setting("baseline.renewable_co2_used"), either("false", "not ticked")),
                    *(_K_B, in_file(file)),
                ),
                title="The production history is not used",
            )
        source = "No renewable CO₂ was used before the project (baseline.renewable_co2_used)"
        return constant("k_b", 0, title=_BASELINE_SHARE, unit="", source=source)
    span = _history_span(settings, file, data.referenced[file], notes)
    records = Records(data.referenced[file], span, parameters.MONITORED, of="the history")
    check_records(records, products)
    used = balance(records, products, span, "b", "the history")
    if used.bound.value == 0:
        raise Refusal(
            say(
                "{} shows no production from {}, so it gives no renewable share. "
                "Give the 36 months of production before the project.",
                *(in_file(file), when(span.start, span.end)),
            )
        )
    if used.renewable.value < 0:
        notes.warn(
            "baseline_share_floored",
            say(
                "{} shows more non-renewable CO₂ than the compounds hold, so {} is 0 although "
                "renewable CO₂ was used. Check the history.",
                *(in_file(file), _K_B),
            ),
            title="The history shows no renewable CO₂",
        )
    share = maximum(used.renewable / (used.renewable + used.nonrenewable), 0)
    return equation("k_b", share, title=_BASELINE_SHARE, unit="", rules=("R51",))


def _history_span(
    settings: RenewableCo2Settings, file: str, history: Readings, notes: Notes
) -> Span:
    """The last 36 months of the file that lie before the days counted."""
    zone, opens = settings.timezone, settings.period.start
    edges = [
        (
            local_dates(read.buckets["start"], zone)[0],
            local_dates(read.buckets["end"], zone)[-1],
        )
        for read in history.columns
        if len(read.buckets)
    ]
    cure = say(
        "{} needs {} months from before the project in {}.",
        either("k_b", "The renewable share"),
        *(_HISTORY_MONTHS, setting("baseline.history")),
    )
    if not edges:
        raise Refusal(say("{} has no records. {}", in_file(file), cure))
    first, after = min(edge[0] for edge in edges).item(), max(edge[1] for edge in edges).item()
    closes = min(after, opens)
    start = (pd.Timestamp(closes) - pd.DateOffset(months=_HISTORY_MONTHS)).date()
    span = Span(start, closes - timedelta(days=1), zone)
    if first > start:
        words = "{} starts on {}, but must cover {}. {}"
        raise Refusal(say(words, in_file(file), when(first), when(span.start, span.end), cure))
    if (first, after) != (start, closes):
        notes.warn(
            "history_trimmed",
            say(
                "{} is longer than needed, so {} is taken from {}, which must be the 36 months "
                "before the project began.",
                *(in_file(file), _K_B, when(span.start, span.end)),
            ),
            title="Only part of the history is used",
        )
    return span
