"""From periods to a vintage: totals, the capacity cap (R18) and what each deduction cost."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from methodologies.am0051 import equations
from methodologies.am0051.capacity import capacity_per_year
from methodologies.am0051.columns import Columns, decision
from methodologies.am0051.emissions import Emissions
from methodologies.am0051.measurement import Measurements
from methodologies.am0051.parameters import ACID
from methodologies.am0051.screening import STATUSES
from methodologies.am0051.settings import NitricAcidSettings
from methodologies.core.errors import Refusal, problem
from methodologies.core.expression import (
    Quantity,
    Table,
    constant,
    equation,
    highest,
    total,
    where,
)
from methodologies.core.gwp import potential
from methodologies.core.phrases import say, when
from methodologies.core.result import Calendar, Deduction, Vintage, creditable
from methodologies.core.vintages import Span, share_of_year

STEPS = ("Measurement uncertainty", "Procedure B", "Regulation")


@dataclass(frozen=True)
class Production:
    """What R18 needs of every vintage."""

    capacity: Quantity
    measured: Quantity  # acid, and zero where it was not measured
    unknown: Quantity  # 1 where it was not measured although the plant may have run
    was_measured: np.ndarray


def production(
    settings: NitricAcidSettings, columns: Columns, measurements: Measurements
) -> Production:
    table, acid = columns.table, columns.of[ACID]
    known = ~np.isnan(measurements.of[ACID].values)
    was_measured = decision(
        table, "measured", "Acid was measured", known, "R18", "0 if it is missing or filled"
    )
    unknown = decision(
        table,
        "unmeasured",
        "Production is unknown",
        ~known & ~measurements.stopped,
        "R18",
        "1 if acid was not measured and the plant was not known to be stopped",
    )
    return Production(
        capacity_per_year(settings),
        equation(
            "P_HNO3_m",
            where(was_measured.equals(1), acid, 0),
            title="Nitric acid as measured",
            unit="t",
        ),
        replace(unknown, basis=(acid,)),
        known,
    )


def calendar(columns: Columns, final: Emissions, filled: np.ndarray) -> Calendar:
    regulated = final.baseline.value < final.unregulated.value
    return Calendar(columns.status, STATUSES, {"filled": filled, "regulated": regulated})


def vintage(
    span: Span,
    settings: NitricAcidSettings,
    columns: Columns,
    made: Production,
    stages: list[Emissions],
    filled: np.ndarray,
) -> Vintage:
    """``stages`` go from the gross figure through each of `STEPS` to the real emissions."""
    year, rows, final = span.label, span.rows(columns.table), stages[-1]
    gwp = potential("n2o", settings, span.year)
    baseline_n2o, project_n2o = (
        equation(symbol, total(column, rows), title=column.title, unit="tN2O", scope=year)
        for symbol, column in (("BE_N2O", final.baseline), ("PE_N2O", final.project))
    )
    baseline = equations.baseline_emissions(gwp, baseline_n2o, year)
    project = equations.project_emissions(gwp, project_n2o, year)
    produced = _produced(span, rows, made)
    capacity = equation(
        "P_HNO3_cap",
        made.capacity * share_of_year(span),
        title="Capacity in the days counted",
        unit="t",
        scope=year,
    )
    reductions = equations.reductions(baseline, project, produced, capacity, year)

    levels = [(gwp * (total(s.baseline, rows) - total(s.project, rows))).value for s in stages]
    costs = (higher - lower for higher, lower in pairwise(levels))
    return Vintage(
        start=span.start,
        end=span.end,
        baseline=baseline,
        project=project,
        leakage=constant(
            "LE_y", 0, title="Leakage", unit="tCO2e", source="AM0051 counts none", scope=year
        ),
        reductions=reductions,
        creditable=creditable(reductions),
        values={q.symbol: q for q in (gwp, baseline_n2o, project_n2o, capacity)}
        | {"P_HNO3": produced},
        deductions=(
            *map(Deduction, STEPS, costs),
            Deduction("Capacity cap", baseline.value - project.value - reductions.value),
        ),
        periods=calendar(columns, final, filled).counts(rows),
    )


def worth(avoided: np.ndarray, vintages: list[Vintage], span: Span, table: Table) -> float:
    """Each period's N₂O in tCO2e, at these vintages' GWPs and under their caps."""
    tonnes = 0.0
    for part, year in zip(span.vintages(), vintages, strict=True):
        gwp, made, cap = (year.values[key].value for key in ("GWP_N2O", "P_HNO3", "P_HNO3_cap"))
        tonnes += float(avoided[part.rows(table)].sum()) * gwp * (cap / made if made > cap else 1)
    return tonnes


def _produced(span: Span, rows: range, made: Production) -> Quantity:
    unknown = total(made.unknown, rows)
    if unknown.value and not made.was_measured[rows.start : rows.stop].any():
        message = say(
            "There is no reading of acid from {}, so those days cannot be compared with the "
            "capacity. Add the readings, or shorten the monitoring period.",
            when(span.start, span.end),
        )
        raise Refusal(problem("records_missing", message, "Readings are missing"))
    return equation(
        "P_HNO3_y",
        total(made.measured, rows) + unknown * highest(made.measured, rows),
        title="Nitric acid produced",
        unit="t",
        scope=span.label,
        rules=("R18",),
    )
