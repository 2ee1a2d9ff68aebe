"""Where files cover the same time: which readings are repeated, replaced or in conflict."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, permutations

import numpy as np

from methodologies.core.errors import problem
from methodologies.core.notes import Notice
from methodologies.core.phrases import Phrase, in_file, measured, say, series, when
from methodologies.core.phrases import column as named
from methodologies.core.readings import Column
from readers.cells.over_range import is_coded
from readers.clock import shown
from readers.context import Context
from readers.errors import Conflict, quoted
from readers.stream.buckets import Singles
from readers.stream.series import differ

_EXAMPLES = 3


def first_overlap(
    starts: np.ndarray, ends: np.ndarray, their_starts: np.ndarray, their_ends: np.ndarray
) -> np.ndarray:
    """For each interval, the first of theirs that it overlaps, or -1. Theirs are in order."""
    if not len(their_starts):
        return np.full(len(starts), -1)
    first = np.searchsorted(np.maximum.accumulate(their_ends), starts, side="right")
    nearest = np.minimum(first, len(their_starts) - 1)
    return np.where((first == nearest) & (their_starts[nearest] < ends), first, -1)


def _touching(ours: Singles, theirs: Singles) -> np.ndarray:
    """As `first_overlap`, but not counting the sliver that wandering stamps make."""
    mine, their = ((s.ends - s.starts) // 50 for s in (ours, theirs))
    least = min(int(part.min(initial=np.iinfo(np.int64).max)) for part in (mine, their))
    return first_overlap(ours.starts + least, ours.ends - least, theirs.starts, theirs.ends)


def _same_start(ours: Singles, theirs: Singles) -> np.ndarray:
    if np.array_equal(ours.starts, theirs.starts):
        return np.arange(len(ours))
    place = np.minimum(np.searchsorted(theirs.starts, ours.starts), len(theirs) - 1)
    return np.where(theirs.starts[place] == ours.starts, place, -1)


@dataclass
class Referee:
    """Settles one stretch of time after another, and sums up at the end."""

    context: Context
    replaces: Mapping[str, set[str]]  # each file, and those that it wins over
    replaced: Counter[tuple[str, str, str]] = field(default_factory=Counter)  # old, new, name
    mixed: dict[tuple[str, str], set[str]] = field(default_factory=dict)
    conflicts: Counter[tuple[Column, Column]] = field(default_factory=Counter)
    examples: dict[tuple[Column, Column], list[str]] = field(default_factory=dict)

    def settle(self, claims: Mapping[Column, Singles]) -> dict[Column, Singles]:
        """The readings that each column keeps."""
        kept = dict(claims)
        for old, new in permutations(claims, 2):
            if old.file in self.replaces[new.file] and len(kept[old]) and len(claims[new]):
                kept[old] = self._give_way(old, kept[old], new, claims[new])
        for first, second in combinations(claims, 2):
            if len(kept[first]) and len(kept[second]):
                kept[second] = self._share(second, kept[second], first, kept[first])
        return kept

    def _is_amount(self, column: Column) -> bool:
        parameter = next(p for p in self.context.parameters if p.name == column.name.split(".")[0])
        return parameter.scale_of(column.unit).additive

    def _repeats(self, column: Column, ours: Singles, other: Column, theirs: Singles) -> np.ndarray:
        twin = _same_start(ours, theirs)
        same = (twin >= 0) & ~differ(ours.values, theirs.values[twin]) & (column.unit == other.unit)
        if self._is_amount(column):
            lengths = ours.ends - ours.starts, (theirs.ends - theirs.starts)[twin]
            same &= np.maximum(*lengths) < 1.5 * np.minimum(*lengths)
        return same

    def _give_way(self, old: Column, ours: Singles, new: Column, theirs: Singles) -> Singles:
        # A lone reading of a level has no length that could displace its neighbours.
        lost = (_touching if new.spacing.value else _same_start)(ours, theirs) >= 0
        changed = lost & ~self._repeats(old, ours, new, theirs)
        self.replaced[old.file, new.file, old.name] += int(changed.sum())
        return ours[~lost]

    def _share(self, column: Column, ours: Singles, other: Column, theirs: Singles) -> Singles:
        """Levels clash at the same instant. Amounts clash wherever they overlap."""
        repeats = self._repeats(column, ours, other, theirs)
        if repeats.all():
            return ours[:0]
        touching = _touching(ours, theirs)
        is_exclusive = self._is_amount(column) or column.unit != other.unit
        rivals = touching if is_exclusive else _same_start(ours, theirs)
        clashes = np.flatnonzero((rivals >= 0) & ~repeats)
        if len(clashes):
            self.conflicts[other, column] += len(clashes)
            examples = self.examples.setdefault((other, column), [])
            for place in clashes[: _EXAMPLES - len(examples)]:
                rival = self._reading(other, theirs, rivals[place])
                examples.append(say("{} against {}", rival, self._reading(column, ours, place)))
        elif ((touching >= 0) & ~repeats).any():
            self.mixed.setdefault((other.file, column.file), set()).add(column.name)
        return ours[~repeats]

    def _reading(self, column: Column, singles: Singles, place: int) -> Phrase:
        zone, line = self.context.timezone, singles.lines[place]
        end = shown(zone, singles.ends[place]) if self._is_amount(column) else None
        value = singles.values[place]
        return say(
            "{} ({} for {})",
            in_file(column.file, line, text=f"{column.file}, row {line}"),
            "over range" if is_coded(value) else measured(value, column.unit, column.name, ".10g"),
            when(shown(zone, singles.starts[place]), end),
        )

    def _conflict(self, first: Column, second: Column, count: int) -> Notice:
        message = say(
            "{} (column {}) and {} (column {}) disagree on {:,} {} of {}: {}.",
            *(first.file, quoted(first.heading), second.file, quoted(second.heading)),
            count,
            "reading" if count == 1 else "readings",
            named(first.name),
            series(self.examples[first, second], "; ", "; "),
        )
        return problem("files_disagree", message, "Files disagree")

    def conclude(self) -> Sequence[Notice]:
        if self.conflicts:
            problems = [self._conflict(*pair, count) for pair, count in self.conflicts.items()]
            files = dict.fromkeys(column.file for pair in self.conflicts for column in pair)
            cure = "Remove the wrong readings, or state that one file replaces the other."
            raise Conflict(*problems, cure, files=files)
        counts: dict[tuple[str, str], list[str]] = {}
        for (old, new, name), count in (+self.replaced).items():
            counts.setdefault((old, new), []).append(say("{:,} of {}", count, named(name)))
        return [
            *(
                Notice(
                    "readings_replaced",
                    say("{} replaces readings in {}: {}.", in_file(new), old, series(parts, ", ")),
                    title="Readings were replaced",
                )
                for (old, new), parts in counts.items()
            ),
            *(
                Notice(
                    "readings_interleaved",
                    say(
                        "{} and {} both cover some times of {}, with different time stamps. Both "
                        "were used; check their time zones.",
                        in_file(first),
                        second,
                        series(map(named, sorted(names)), ", "),
                    ),
                    title="Two files cover the same times",
                )
                for (first, second), names in self.mixed.items()
            ),
        ]
