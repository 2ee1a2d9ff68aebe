"""Acid and ammonia against the plant's books, and against each other."""

from collections.abc import Iterator

import numpy as np

from methodologies.am0051.chemistry import (
    ACID_KG_PER_KMOL,
    AMMONIA_KG_PER_KMOL,
    HIGHEST_YIELD,
    LOWEST_YIELD,
    NM3_PER_KMOL,
)
from methodologies.am0051.parameters import ACID, AMMONIA
from methodologies.core.cross_checks import (
    Balance,
    Cap,
    Comparison,
    CrossChecks,
    Monitored,
    against_records,
)
from methodologies.core.result import Vintage


def _ammonia_kmol(rows: Monitored) -> np.ndarray:
    hours = (rows.table.starts[1] - rows.table.starts[0]).total_seconds() / 3600
    return rows.of(AMMONIA)[0].value * hours / NM3_PER_KMOL


def _comparisons(rows: Monitored) -> Iterator[Comparison]:
    yield from against_records(rows, ACID, "invoices and tank stocks")
    yield Comparison(
        key="ammonia",
        title="Ammonia fed to the reactor",
        source="purchases or transfers, and tank stocks",
        metered=float(np.nansum(_ammonia_kmol(rows)[rows.in_period])) * AMMONIA_KG_PER_KMOL / 1000,
        unit="t",
        readings=tuple(rows.of(AMMONIA)),
    )


def _balances(rows: Monitored) -> Iterator[Balance]:
    acid, ammonia = rows.of(ACID)[0], rows.of(AMMONIA)[0]
    possible = _ammonia_kmol(rows) * ACID_KG_PER_KMOL / 1000
    both = rows.in_period & ~np.isnan(possible) & ~np.isnan(acid.value)
    made, most = float(acid.value[both].sum()), float(possible[both].sum())
    if most <= 0:
        return
    found = made / most
    factor = min(max(found, LOWEST_YIELD), HIGHEST_YIELD) / found if found > 0 else 0
    cures = ((acid, factor), (ammonia, 1 / factor)) if factor else ((ammonia, 0.0),)
    yield Balance(
        key="ammonia",
        title="Acid against the ammonia balance",
        detail=f"The metered ammonia could give {most:,.0f} t of acid, and {made:,.0f} t were "
        f"recorded: a yield of {found * 100:.1f} %. From {LOWEST_YIELD * 100:g} to "
        f"{HIGHEST_YIELD * 100:g} % is expected.",
        about=acid,
        cures=() if factor == 1 else cures,
    )


def _caps(rows: Monitored, vintage: Vintage) -> Iterator[Cap]:
    produced, allowed = vintage.values["P_HNO3"], vintage.values["P_HNO3_cap"]
    yield Cap("nitric acid", produced.value, allowed, produced)


def _credit(rows: Monitored) -> np.ndarray:
    """Each period's N₂O avoided, at its vintage's GWP and after its capacity cap."""
    baseline, project = rows.charted("BE_N2O_p"), rows.charted("PE_N2O_p")
    avoided, credit = baseline.value - project.value, np.zeros(len(rows.table))
    for vintage in rows.result.vintages:
        here = rows.rows_of(vintage)
        if whole := avoided[here].sum():
            credit[here] = avoided[here] * vintage.reductions.value / whole
    return credit


CHECKS = CrossChecks(comparisons=_comparisons, balances=_balances, caps=_caps, credit=_credit)
