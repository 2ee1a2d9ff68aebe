"""The checks that need only the engine. Each yields a sentence for each fault."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import pairwise

import pandas as pd

from calculations.trace import storage
from cdmportal.conformance.examples import Example, Suite
from methodologies.core.errors import Refusal
from methodologies.core.readings import Data
from methodologies.core.result import TOTALS, Result

ERROR = 0.05  # of the instrument that is left uncalibrated
_NOISE = 1e-9
_DAY = timedelta(days=1)


def contract(example: Example) -> Iterator[str]:
    """Calculating checks units, lapses and shape by itself. This adds what it would pass over."""
    methodology, result = example.methodology, example.result
    for column in methodology.columns(example.settings()):
        if methodology.parameter(column) is None:
            yield f"columns() names {column}, which is not among the parameters."
    named = {rule for quantity in result.quantities for rule in quantity.rules}
    for code in sorted(named - {rule.code for rule in result.rules}):
        yield f"A step names the rule {code}, which is not among the rules."
    if not all("ER_pred" in vintage.values for vintage in result.vintages):
        yield "It gives no ex-ante estimate, so its design could not be submitted."
    if storage.load(storage.dump(result)).as_json() != result.as_json():
        yield "The result changes when it is stored and opened again."


def equations(suite: Suite) -> Iterator[str]:
    """The parts of a period count too, since one may stay under a cap that the whole reaches."""
    methodology = suite.versions[0]
    if not methodology.last_equation:
        yield "Declare last_equation, the highest number of an equation in the text."
        return
    results = [result for e in suite.examples for result in (e.result, *_parts(e))]
    traced = {q.number for result in results for q in result.quantities if q.number}
    printed = {str(number) for number in range(1, methodology.last_equation + 1)}
    expected = printed - {str(number) for number, _ in methodology.left_out}
    for number in sorted(expected - traced, key=int):
        yield f"No example's trace has eq. {number}. Give it a step, or a reason in left_out."
    for number in sorted(traced - expected):
        yield f"A step is numbered {number}, which the text lacks or left_out lists."


def lapses(example: Example) -> Iterator[str]:
    """A lapse raises no vintage, and costs something wherever an error of the meter would."""
    alone = {"crediting_start": None, "counted_from": None}  # so that each vintage is a whole year
    as_read = example.calculate(None, **alone, instruments=[])
    noise = _NOISE * sum(abs(vintage.baseline.value) for vintage in as_read.vintages)
    recorded = (column.name for column in example.data.monitoring.columns)
    since = date(as_read.vintages[0].year - 1, 1, 1)
    for name in dict.fromkeys((*recorded, *(p.name for p in example.methodology.tested))):
        meter = {"name": "Meter", "parameter": name, "start": since, "accuracy": ERROR}
        lapsed = example.calculate(None, **alone, instruments=[meter | {"interval_months": 12}])
        for ours, theirs in zip(lapsed.vintages, as_read.vintages, strict=True):
            if (gain := ours.reductions.value - theirs.reductions.value) > noise:
                yield f"A lapse of {name} raises the vintage {ours.year} by {gain:,.1f} tCO2e."
        wrong = (_scaled(example.data, name, 1 + error) for error in (-ERROR, ERROR))
        least = min(example.calculate(data, **alone, instruments=[]).reductions for data in wrong)
        at_stake, cost = as_read.reductions - least, as_read.reductions - lapsed.reductions
        # Not all of it: among many lapses, the search for directions is not exhaustive.
        if cost < at_stake / 2 - noise:
            yield (
                f"An error of {ERROR:.0%} in {name} is worth {at_stake:,.1f} tCO2e, but its lapse "
                f"costs {cost:,.1f}. Some of its readings enter the result without their move."
            )


def _scaled(data: Data, name: str, factor: float) -> Data:
    def times(buckets: pd.DataFrame) -> pd.DataFrame:
        return buckets.assign(**{key: buckets[key] * factor for key in ("total", "low", "high")})

    columns = tuple(
        replace(column, buckets=times(column.buckets)) if column.name == name else column
        for column in data.monitoring.columns
    )
    return replace(data, monitoring=replace(data.monitoring, columns=columns))


def cuts(example: Example) -> Iterator[str]:
    """However the period is divided, each vintage's totals are the same (R1)."""
    parts = _parts(example)
    if len(parts) < 2:
        yield "Its period cannot be cut at the start of any month. Give a longer example."
        return
    whole = totals_by_vintage([_between(example, None, None)])
    summed = totals_by_vintage(parts)
    noise = _NOISE * sum(map(abs, whole.values()))
    for (year, name), tonnes in whole.items():
        if not math.isclose(summed[year, name], tonnes, abs_tol=noise):
            yield (
                f"The {name} of {year} is {tonnes:,.3f} tCO2e in one period, and "
                f"{summed[year, name]:,.3f} in {len(parts)}."
            )


def _between(example: Example, start: date | None, end: date | None) -> Result:
    given = example.settings()
    period = {"start": start or given.period.start, "end": end or given.period.end}
    return example.calculate(
        crediting_start=given.crediting_start or given.period.start, period=period
    )


@cache  # `equations` and `cuts` both need them
def _parts(example: Example) -> list[Result]:
    """The period cut at its first, middle and last start of a month that no record straddles."""
    period, starts = example.settings().period, []
    for start in pd.date_range(period.start + _DAY, period.end, freq="MS").date:
        try:
            _between(example, None, start - _DAY)
        except Refusal as refusal:
            if any(notice.code != "record_cut" for notice in refusal.notices):
                raise
        else:
            starts.append(start)
    chosen = {*starts[:1], *starts[len(starts) // 2 :][:1], *starts[-1:]}
    edges = [period.start, *sorted(chosen), period.end + _DAY]
    return [_between(example, start, after - _DAY) for start, after in pairwise(edges)]


def totals_by_vintage(results: Iterable[Result]) -> Counter[tuple[int, str]]:
    sums: Counter[tuple[int, str]] = Counter()
    for vintage in (vintage for result in results for vintage in result.vintages):
        sums.update({(vintage.year, name): getattr(vintage, name).value for name in TOTALS})
    return sums
