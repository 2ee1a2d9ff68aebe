"""N₂O after the secondary catalyst that is over range (R21)."""

from dataclasses import dataclass, replace

import numpy as np

from methodologies.am0051.parameters import SECONDARY
from methodologies.am0051.sources import Sources
from methodologies.core.expression import Quantity, equation, maximum, times, where
from methodologies.meters.workings import Workings

RULE = "R21"


@dataclass(frozen=True)
class Breakthrough:
    share: np.ndarray  # of each period's readings
    bound: np.ndarray  # 0 where none is known

    def counted(self, in_range: np.ndarray, primary: np.ndarray) -> np.ndarray:
        """`traced`, as numbers."""
        rest = np.where(self.share == 1, 0, (1 - self.share) * in_range)
        mixed = rest + self.share * np.maximum(primary, self.bound)
        return np.where(self.share > 0, mixed, in_range)

    def traced(self, in_range: Quantity, primary: Quantity) -> Quantity:
        """It takes the column's name from ``in_range``, unless that is the reading itself."""
        rows = np.flatnonzero(self.share > 0).tolist()
        filled: tuple[int, ...] = ()
        if in_range.kind != "reading":
            filled, in_range = in_range.filled, replace(in_range, source="", filled=())
        share = Quantity(
            symbol="f_over",
            title="Share of the readings that were over range",
            unit="",
            kind="screening",
            value=self.share,
            table=in_range.table,
            source="By a word, a flag or a bound in the file, or by the instrument's range",
            rules=(RULE,),
            basis=(in_range,),
        )
        bound = replace(
            share,
            symbol="w_bound",
            title="N₂O that those readings are known to exceed",
            unit=in_range.unit,
            value=self.bound,
            source="The highest bound in the period, or 0 if none is known",
        )
        mixed = times(1 - share, in_range) + share * maximum(primary, bound)
        counted = equation(
            f"{SECONDARY.symbol}_counted",
            where(share > 0, mixed, in_range),
            title=f"{SECONDARY.title}, as counted",
            unit=in_range.unit,
            rules=(RULE,),
        )
        words = "Readings were over range. They count as if no N₂O was destroyed."
        remarks = dict.fromkeys(rows, words)
        return replace(counted, source=SECONDARY.name, remarks=remarks, filled=filled)


def breakthrough(sources: Sources) -> Breakthrough | None:
    """A formula gives the bound from its analyser's."""
    names = [name for name in sources.outlet_analysers() if name in sources.tallies]
    shares = [
        np.where(sources.values(name).over, 0, found.over / np.maximum(found.count, 1))
        for name in names
        if (found := sources.tallies[name]).over.any()
    ]
    if not shares:
        return None

    def at_bound(name: str) -> Quantity:
        reading = sources.workings.of(name)
        if name not in names:
            return reading
        found, shift = sources.tallies[name], sources.shift(name)
        bound = found.bound * (1 if shift is None else 1 + shift.value)
        return replace(reading, value=np.where(found.over > 0, bound, reading.value))

    bound = Workings(sources.metering, at_bound, lambda: sources.length).of(SECONDARY.name).value
    share = np.max(shares, axis=0)
    return Breakthrough(share, np.where(share > 0, np.fmax(bound, 0), 0))
