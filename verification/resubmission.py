"""What changed between two results, and between two submissions of one period."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from calculations.models import Run
from methodologies.calibration.moves import unmoved_symbol
from methodologies.core.cross_checks import Monitored
from methodologies.core.expression import Quantity
from pages.differences import Change, changes
from verification.checks.readings import name_of
from verification.models import Submission


@dataclass(frozen=True)
class Shift:
    label: str
    before: int
    after: int

    @property
    def change(self) -> int:
        return self.after - self.before


def shifts(before: dict[str, Any], after: dict[str, Any]) -> list[Shift]:
    """Creditable tonnes by vintage, and last their total."""
    old, new = ({v["year"]: v["creditable"] for v in r["vintages"]} for r in (before, after))
    years = [Shift(str(year), old.get(year, 0), new.get(year, 0)) for year in sorted(old | new)]
    return [*years, Shift("Total", before["creditable"], after["creditable"])]


@dataclass(frozen=True)
class Resubmission:
    previous: Submission
    tonnes: list[Shift]
    inputs: list[Change]
    readings: list[tuple[str, int, str]]  # a column, how many of its rows differ, and when


def compare(submission: Submission) -> Resubmission | None:
    earlier = submission.period.submissions.filter(created_at__lt=submission.created_at)
    if (previous := earlier.select_related("run").last()) is None:
        return None
    return Resubmission(
        previous,
        shifts(previous.run.summary, submission.run.summary),
        changes(_inputs(previous), _inputs(submission)),
        _changed_readings(previous.run, submission.run),
    )


def _inputs(submission: Submission) -> dict[str, Any]:
    run = submission.run
    files = {
        file["entry"]["path"]: file["entry"] | {"path": None, "sha256": file["sha256"][:12] + "…"}
        for file in run.files
    }
    totals = {total.key: f"{total.value:,} ({total.source})" for total in submission.totals.all()}
    return {**run.document, "files": files, "independent totals": totals, "design": run.design}


def _identity(reading: Quantity) -> tuple[str, ...]:
    """The same in two runs, even if a release between them has reworded its title."""
    return unmoved_symbol(reading), reading.scope, reading.unit, reading.kind


def _changed_readings(before: Run, after: Run) -> list[tuple[str, int, str]]:
    old, new = Monitored(before.traced), Monitored(after.traced)
    _, theirs, ours = np.intersect1d(
        old.table.starts.to_numpy("datetime64[ns]"),
        new.table.starts.to_numpy("datetime64[ns]"),
        return_indices=True,
    )
    earlier = {_identity(reading): reading for reading in (*old.readings, *old.derived)}
    found = []
    for reading in (*new.readings, *new.derived):
        twin = earlier.get(_identity(reading))
        was = np.full(len(ours), np.nan) if twin is None else twin.value[theirs]
        rows = ours[~np.isclose(was, reading.value[ours], rtol=1e-9, atol=0, equal_nan=True)]
        if len(rows):
            first, last = new.table.label(rows[0]), new.table.label(rows[-1])
            when = f"{first} to {last}" if len(rows) > 1 else first
            found.append((name_of(reading), len(rows), when))
    return found
