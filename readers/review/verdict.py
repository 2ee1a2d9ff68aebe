"""The checks that need a whole file. They end in one refusal that lists every fault."""

import numpy as np

from methodologies.core.errors import Refusal
from methodologies.core.validation import suggestion
from readers.clock import DAY, HOUR, shown
from readers.errors import listed, quoted
from readers.review import counters
from readers.rows.screening import report_impossible
from readers.stream.buckets import Table
from readers.stream.scan import Pass
from readers.stream.timing import CALENDAR
from readers.stream.track import Track
from readers.structure.header import Heading
from readers.structure.plan import refuse_unmatched

_DRIFT_OF_HIGHEST = 0.05
_DRIFT_OF_PLAUSIBLE = 0.001  # for a file that holds nothing but a standstill


def judge(done: Pass, tables: dict[str, Table]) -> None:
    plan, found = done.plan, done.found
    for name, table in tables.items():
        _check_negatives(done.tracks[name], table)
        _check_longer_records(done.tracks[name], table)
    if "month" in found.stamp_kinds and {"day", "time"} & set(found.stamp_kinds):
        found.faults.add(
            plan.layout.stamp_heading,
            "There is a month among the dates",
            "Remove monthly totals, and put monthly records in a file of their own.",
            np.array([found.stamp_kinds["month"]]),
            np.array([0]),
            lambda _: "the first",
        )
    found.faults.refuse_if_any()
    if plan.layout.tag is not None:
        _check_tags(done)
    _check_counters(done)
    if not tables and not any(t.counter and t.counter.last for t in done.tracks.values()):
        headings = listed(quoted(binding.heading) for binding in found.bindings)
        raise Refusal(f"{plan.source.name} has no readings: no number is under {headings}.")
    for name in tables:
        track = done.tracks[name]
        track.cadence.check(track.length or 0)


def tags_found(done: Pass) -> list[Heading]:
    names = (*(binding.heading for binding in done.found.bindings), *done.found.other_tags)
    return [Heading(name, (name,), "") for name in names]


def _check_tags(done: Pass) -> None:
    binder, tags = done.plan.binder, tags_found(done)
    unknown = [tag.label for tag in tags if not binder.knows(tag)]
    refuse_unmatched(binder, set(map(binder.key, tags)), unknown, done.tracks)


def _check_counters(done: Pass) -> None:
    """A declared counter may be absent, unless the file has a column that could be meant."""
    binder, options = done.plan.binder, done.plan.source.options
    layout = done.plan.layout
    headings = tags_found(done) if layout.tag is not None else layout.header.headings
    found = set(map(binder.counter_key, headings))
    bindings = [track.binding for track in done.tracks.values()]
    undeclared = [b.heading for b in bindings if b.scale.additive and b.counter is None]
    for key in options.counters.keys() - found - options.columns.keys():
        if undeclared:
            raise Refusal(
                f"{options.path} has no column or tag {quoted(key)}. Correct or remove that entry "
                f"of its counters.{suggestion(key, undeclared)}"
            )
    if rising := [t.binding.heading for t in done.tracks.values() if t.trend.is_counter]:
        raise counters.question(options, rising)


def _check_negatives(track: Track, table: Table) -> None:
    """A meter may drift just below zero, but a whole day's production cannot."""
    binding, scale = track.binding, track.binding.scale
    own = sorted((line, v) for name, v, line in track.found.negatives if name == binding.name)
    if not own:
        return
    lines, values = (np.array(part) for part in zip(*own, strict=True))
    ceiling = scale.plausible[1] if np.isfinite(scale.plausible[1]) else 0
    drift = max(
        _DRIFT_OF_HIGHEST * np.fmax.reduce(table["high"], initial=0), _DRIFT_OF_PLAUSIBLE * ceiling
    )
    if scale.additive and (track.length in CALENDAR or (track.length or 0) >= DAY):
        drift = 0
    written = binding.change.back(values)
    rows = np.flatnonzero(values < scale.possible[0] - drift)
    report_impossible(written, lines, rows, binding, track.found)


def _check_longer_records(track: Track, table: Table) -> None:
    """Shift or daily totals among hourly ones would each be taken for one hour's amount."""
    length = track.length or 0
    if (
        not track.binding.scale.additive
        or track.counter
        or not 0 < length < DAY
        or track.plan.source.options.interval
    ):
        return
    each = table["total"] / table["count"]
    is_alone = np.diff(table["start"]) >= max(2 * length, 2 * HOUR)
    is_alone = np.insert(is_alone, 0, False) if track.plan.ends else np.append(is_alone, False)
    usual = each[~is_alone & (each > 0)]
    if len(usual) < 3:
        return
    is_large = each > 2 * np.percentile(usual, 90)
    track.found.faults.add(
        track.binding.heading,
        "An amount is larger and further apart than the rest",
        "Put records of each length in a file of their own, or set interval if all are as long.",
        table["first_line"],
        np.flatnonzero(is_alone & is_large & (table["count"] == 1)),
        lambda at: shown(track.plan.context.timezone, table["start"][at]),
    )
