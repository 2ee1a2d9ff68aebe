"""The tables beside a result: permitted ranges, NDFs and the factors of procedure B."""

from collections.abc import Mapping, Sequence

from methodologies.am0051.emissions import PairFactors
from methodologies.am0051.ndf import Factor
from methodologies.am0051.permitted import Ranges
from methodologies.core.result import Annex


def ranges_annex(ranges: Ranges) -> Annex:
    return Annex(
        "Permitted operating ranges",
        ("Parameter", "Lowest", "Highest"),
        tuple((p.title, bounds.low, bounds.high) for p, bounds in ranges.items()),
    )


def annexes(
    ranges: Ranges, ndfs: Mapping[str, Factor], factors: Sequence[PairFactors]
) -> tuple[Annex, ...]:
    return (
        ranges_annex(ranges),
        Annex(
            "N₂O decomposition factors",
            ("Campaign", "Evidence", "Measured", "Applied"),
            tuple((name, f.evidence.summary, f.own, f.applied) for name, f in ndfs.items()),
        ),
        Annex(
            "Factors for out-of-range periods",
            ("Campaigns", "Based on", "Baseline factor", "Share remaining"),
            tuple((f.pair.name, _based_on(f), f.baseline, f.remaining) for f in factors),
        ),
    )


def _based_on(factors: PairFactors) -> str:
    if not factors.reference_periods:
        return "Defaults: no in-range period"
    whole = f" of all of {factors.pair.secondary}" if factors.borrowed else ""
    return f"{factors.reference_periods:,} in-range periods{whole}"
