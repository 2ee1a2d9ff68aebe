"""Going through a file, in as many passes as it needs. An ordinary file needs one.

A pass assumes that chunks come in time order, that no cell depends on an unsettled convention,
and that the first chunk shows how long records last. If that proves wrong, it starts again.
"""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile

from methodologies.core.errors import Refusal
from readers import limits
from readers.cells.conventions import Conventions, Unsettled
from readers.clock import DAY, shown
from readers.context import Progress
from readers.errors import quoted
from readers.review.flags import ask_about_codes
from readers.rows.extract import Extract, Run, extract
from readers.rows.faults import Faults
from readers.rows.observations import Observations
from readers.rows.selection import ask_if_none_selected
from readers.stream.instants import Localiser
from readers.stream.series import Series
from readers.stream.sorter import Sorter
from readers.stream.track import Disorder, Sink, Track
from readers.structure import survey
from readers.structure.binding import Binding, agrees, refuse_twins
from readers.structure.plan import Plan
from readers.words import fold

_THREADS = min(4, os.cpu_count() or 1)
_SORTED_IN_MEMORY = 32 * 1024**2  # bytes


@dataclass
class Pass:
    plan: Plan
    conventions: Conventions
    lengths: Mapping[str, int]
    sink: Sink
    found: Observations
    tracks: dict[str, Track] = field(default_factory=dict)
    _span: tuple[tuple[int, int], ...] = ()  # the earliest and the latest time, with their lines

    def run(self, *, sort: bool, progress: Progress | None) -> None:
        with (
            closing(self._series(progress)) as series,
            SpooledTemporaryFile(_SORTED_IN_MEMORY) as store,
        ):
            batches: Iterator[tuple[str, Series]] = series
            if sort:
                sorter = Sorter(store)
                for name, batch in series:
                    sorter.add(name, batch)
                batches = sorter.batches()
            for name, batch in batches:
                self.tracks[name].add(batch)
                self.found.faults.refuse_if_many()
        for track in self.tracks.values():
            track.flush()
        self.found.settle_labels()

    def _series(self, progress: Progress | None) -> Generator[tuple[str, Series]]:
        localiser = Localiser(
            self.plan.zone, self.plan.ends, repeats=bool(self.plan.source.options.repeated_stamps)
        )
        for part in _extracts(self.plan, self.conventions):
            self.found.update(part.found)
            self.found.faults.refuse_if_many()
            if len(self.found.other_tags) > limits.MAX_TAGS:
                raise Refusal(f"{self.plan.source.name} has more than {limits.MAX_TAGS:,} tags.")
            for run in part.runs:
                self._check_span(run)
                if run.offsets is not None:
                    self.found.stamp_kinds.setdefault("offset", int(run.lines[0]))
                times = localiser.instants(run, self.found)
                for binding, values in run.values.items():
                    self._open_track(binding)
                    yield binding.name, Series(times, values, run.lines)
            if progress:
                progress(part.fraction)

    def _open_track(self, binding: Binding) -> None:
        name, file = binding.name, self.plan.source.name
        if name not in self.tracks:
            self.tracks[name] = Track(
                self.plan, binding, self.sink, self.found, self.lengths.get(name)
            )
        first = self.tracks[name].binding
        if first == binding:
            return
        if fold(first.heading) != fold(binding.heading):
            refuse_twins(file, [first, binding])
        # The mapping can overrule one unit of a tag, but not two.
        units = [each.stated or each.spelling for each in (first, binding)]
        is_overruled = (
            first.stated and binding.stated and (first.is_overruled or binding.is_overruled)
        )
        if first.change.unit != binding.change.unit or (
            is_overruled and not agrees(units[0], units[1], binding.parameter)
        ):
            raise Refusal(
                f"{file}: {quoted(binding.heading)} is in both {units[0]} and "
                f"{units[1]}. Put each in a file of its own."
            )

    def _check_span(self, run: Run) -> None:
        ends = (run.local.argmin(), run.local.argmax())
        both = (*self._span, *((int(run.local[row]), int(run.lines[row])) for row in ends))
        (first, first_line), (last, last_line) = self._span = min(both), max(both)
        if last - first > limits.MAX_SPAN_YEARS * 366 * DAY:
            raise Refusal(
                f"{self.plan.source.name} runs from {shown('UTC', first)} (row {first_line}) to "
                f"{shown('UTC', last)} (row {last_line}), and the limit is "
                f"{limits.MAX_SPAN_YEARS} years. Check those dates."
            )


def _extracts(plan: Plan, conventions: Conventions) -> Iterator[Extract]:
    """In the file's order. Only a few chunks are in memory at a time."""
    with ThreadPoolExecutor(_THREADS) as pool:
        pending: deque[Future[Extract]] = deque()
        for chunk in plan.table.grid.chunks(plan.layout.first_line):
            pending.append(pool.submit(extract, plan, conventions, chunk))
            if len(pending) > _THREADS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def scan(plan: Plan, new_sink: Callable[[], Sink], progress: Progress | None = None) -> Pass:
    """The pass that held. Each pass gets a new sink; only the last one's readings count."""
    conventions, sort = survey.from_head(plan), False
    lengths: dict[str, int] = {}
    while True:
        attempt = Pass(
            plan, conventions, lengths, new_sink(), Observations(Faults(plan.source.name))
        )
        try:
            attempt.run(sort=sort, progress=progress)
        except Unsettled as unsettled:
            conventions = survey.settle(plan, conventions, unsettled.option)
            continue
        except Disorder:
            sort = True
            continue
        found = attempt.found
        ask_if_none_selected(plan, found)
        ask_about_codes(plan, found)
        if found.faults.kinds:
            return attempt
        filled = {name: t for name, t in attempt.tracks.items() if t.pace.readings.few}
        lengths = {name: track.cadence.length() for name, track in filled.items()}
        if all(track.length == lengths[name] for name, track in filled.items()):
            return attempt
