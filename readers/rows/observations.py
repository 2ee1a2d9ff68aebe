"""What is noticed about a file's rows on the way, besides the readings."""

from collections import Counter
from dataclasses import dataclass, field

from readers.rows.faults import Faults
from readers.structure.binding import Binding


@dataclass
class Observations:
    """Where a dictionary holds lines, it is the first line with that key."""

    faults: Faults
    rows_read: int = 0
    skipped: Counter[str] = field(default_factory=Counter)  # by reason
    bindings: dict[Binding, int] = field(default_factory=dict)
    stamp_kinds: dict[str, int] = field(default_factory=dict)
    other_tags: dict[str, int] = field(default_factory=dict)
    unknown_flags: dict[str, int] = field(default_factory=dict)
    good_flags: dict[str, int] = field(default_factory=dict)
    remarks: dict[str, int] = field(default_factory=dict)  # oddities that deserve a warning
    markers: Counter[tuple[str, float]] = field(default_factory=Counter)  # by heading and number
    negatives: list[tuple[str, float, int]] = field(default_factory=list)  # name, value, line

    def update(self, later: "Observations") -> None:
        self.faults.update(later.faults)
        self.rows_read += later.rows_read
        self.skipped += later.skipped
        self.markers += later.markers
        self.negatives += later.negatives
        for name in _FIRST_LINES:
            mine = getattr(self, name)
            for key, line in getattr(later, name).items():
                mine.setdefault(key, line)


_FIRST_LINES = ("bindings", "stamp_kinds", "other_tags", "unknown_flags", "good_flags", "remarks")
