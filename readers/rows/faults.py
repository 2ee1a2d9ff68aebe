"""Collecting what is wrong with a file, so that one refusal lists all of it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from methodologies.core.errors import Refusal, problem
from methodologies.core.notes import Notice
from methodologies.core.phrases import say
from readers.errors import quoted

EXAMPLES = 5
ENOUGH = 10_000  # faults; reading on would tell the user nothing new


@dataclass
class _Kind:
    count: int = 0
    examples: list[tuple[int, str]] = field(default_factory=list)


@dataclass
class Faults:
    """Faults by column and kind. A kind is a sentence on what is wrong, and one on the cure."""

    file: str
    kinds: dict[tuple[str, str, str], _Kind] = field(default_factory=dict)

    def add(
        self,
        heading: str,
        what: str,
        cure: str,
        lines: np.ndarray,
        rows: np.ndarray,
        show: Callable[[int], str],
    ) -> None:
        """``rows`` are places in ``lines``; ``show`` gives the content at such a place."""
        if len(rows):
            kind = self.kinds.setdefault((heading, what, cure), _Kind())
            kind.count += len(rows)
            wanted = rows[: max(0, EXAMPLES - len(kind.examples))]
            kind.examples += [(int(lines[row]), show(int(row))) for row in wanted]

    def update(self, other: "Faults") -> None:
        for key, theirs in other.kinds.items():
            kind = self.kinds.setdefault(key, _Kind())
            kind.count += theirs.count
            kind.examples = (kind.examples + theirs.examples)[:EXAMPLES]

    @property
    def count(self) -> int:
        return sum(kind.count for kind in self.kinds.values())

    def refuse_if_many(self) -> None:
        if self.count >= ENOUGH:
            raise Refusal(*self._problems(), f"The rest of {self.file} was not checked.")

    def refuse_if_any(self) -> None:
        if self.kinds:
            raise Refusal(*self._problems())

    def _problems(self) -> list[Notice]:
        problems = []
        for (heading, what, cure), kind in self.kinds.items():
            place = f"{self.file}, column {quoted(heading)}" if heading else self.file
            rows = ", ".join(f"row {line} ({text})" for line, text in sorted(kind.examples))
            rest = kind.count - len(kind.examples)
            more = f" and {rest:,} more" if rest else ""
            lines = [line for line, _ in kind.examples]
            problems.append(
                problem(
                    "faulty_cells",
                    say("{}: {} in {}{}. {}", place, what, rows, more, cure),
                    "Cells that cannot be used",
                    file=self.file,
                    rows=(min(lines), max(lines)),
                )
            )
        return problems
