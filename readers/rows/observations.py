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
    other_lines: dict[tuple[int, str], int] = field(default_factory=dict)  # by column and cell
    codes: dict[tuple[int, str], Counter[str]] = field(default_factory=dict)  # by column and tag
    code_lines: dict[tuple[int, str], int] = field(default_factory=dict)  # by column and code
    flagged: Counter[str] = field(default_factory=Counter)  # readings lost, by the flag's heading
    # By a label's shape: the undated rows that have it, and whether one was seen to be a total.
    labelled: dict[str, Faults] = field(default_factory=dict)
    totals: dict[str, int] = field(default_factory=dict)
    remarks: dict[str, int] = field(default_factory=dict)  # oddities that deserve a warning
    markers: Counter[tuple[str, float]] = field(default_factory=Counter)  # by heading and number
    negatives: list[tuple[str, float, int]] = field(default_factory=list)  # name, value, line

    def update(self, later: "Observations") -> None:
        self.faults.update(later.faults)
        self.rows_read += later.rows_read
        self.skipped += later.skipped
        self.markers += later.markers
        self.negatives += later.negatives
        self.flagged += later.flagged
        for place, counts in later.codes.items():
            self.codes.setdefault(place, Counter()).update(counts)
        for label, rows in later.labelled.items():
            self.labelled.setdefault(label, Faults(self.faults.file)).update(rows)
        for name in _FIRST_LINES:
            mine = getattr(self, name)
            for key, line in getattr(later, name).items():
                mine.setdefault(key, line)

    def settle_labels(self) -> None:
        """A row is a total if any with its label is, since a chunk may cut a total's rows."""
        for label, rows in self.labelled.items():
            if label in self.totals:
                self.skipped["total"] += rows.count
            else:
                self.faults.update(rows)
        self.labelled = {}


_FIRST_LINES = (
    "bindings",
    "stamp_kinds",
    "other_tags",
    "other_lines",
    "code_lines",
    "totals",
    "remarks",
)
