"""From a run's local times to UTC. The hour that a clock repeats is told apart by row order."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from readers.cells.stamps import NO_OFFSET
from readers.clock import Change, changes_near, shown, to_utc
from readers.rows.extract import Run
from readers.rows.observations import Observations


@dataclass
class Localiser:
    """Remembers the rows it has seen of each repeated hour, as that may span two chunks."""

    zone: str
    ends: bool
    seen: dict[tuple[object, Change], np.ndarray] = field(default_factory=dict)
    repeats: bool = False  # whether several rows in a row may have one stamp

    def instants(self, run: Run, found: Observations) -> np.ndarray:
        instants = to_utc(self.zone, run.local)
        naive = True if run.offsets is None else run.offsets == NO_OFFSET
        for change in changes_near(self.zone, run.local)[1]:
            low, high = change.window
            rows = np.flatnonzero((run.local >= low) & (run.local <= high) & naive)
            if not len(rows):
                continue
            if change.after > change.before:
                self._check_skipped(
                    run, rows[(run.local[rows] > low) & (run.local[rows] < high)], found
                )
            else:
                late = self._second_time(run, rows, change, found)
                instants[rows] = run.local[rows] - np.where(late, change.after, change.before)
        if run.offsets is None:
            return instants
        return np.where(naive, instants, run.local - np.where(naive, 0, run.offsets))

    def _check_skipped(self, run: Run, rows: np.ndarray, found: Observations) -> None:
        filled = np.any([np.isfinite(values[rows]) for values in run.values.values()], axis=0)
        found.faults.add(
            "",
            f"The clocks in {self.zone} skipped the time",
            "If the logger stays on standard time, set timezone to a zone without summer time, "
            'such as "Etc/GMT-2" for UTC+2.',
            run.lines,
            rows[filled],
            lambda row: shown("UTC", run.local[row]),
        )

    def _second_time(
        self, run: Run, rows: np.ndarray, change: Change, found: Observations
    ) -> np.ndarray:
        key = (tuple(binding.name for binding in run.values), change)
        times = np.concatenate([self.seen.get(key, rows[:0]), run.local[rows]])
        self.seen[key] = times
        steps = np.sign(np.diff(run.local))
        backwards = steps.sum() < 0
        if min((steps < 0).sum(), (steps > 0).sum()) > 1 + len(steps) / 10:
            found.remarks.setdefault("repeated_hour", int(run.lines[rows[0]]))
        # The hour's own end is repeated only in a file that stamps ends as the old clock read them.
        closing = times == change.window[1]
        on_old_clock = self.ends and (closing[1:] if backwards else closing[:-1]).any()
        inside = ~closing | on_old_clock
        late = np.ones(len(times), bool)
        late[inside] = (
            _is_second(-times[inside] if backwards else times[inside], self.repeats) != backwards
        )
        if on_old_clock:
            late[times == change.window[0]] = False
        return late[-len(rows) :]


def _is_second(times: np.ndarray, repeats: bool) -> np.ndarray:
    """Whether each time comes after the clock was put back, or has come once before."""
    steps_back = np.cumsum(np.diff(times, prepend=times[:1]) < 0)
    if len(times) and steps_back[-1] == 1:
        return steps_back == 1
    same = pd.Series(times).groupby(times)
    before = same.cumcount().to_numpy()
    return before >= same.transform("size").to_numpy() / 2 if repeats else before % 2 == 1
