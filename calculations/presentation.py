"""A run as pages and reports show it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from django.urls import reverse
from django.utils.http import urlencode

from calculations.figures import calendar
from calculations.figures.charts import steps
from calculations.metered import Metered
from calculations.models import Run
from calculations.places import Finder
from calculations.run_files import RunFile, files_of
from calculations.trace.file_units import FileUnit, file_units
from calculations.trace.reading import formula_names
from methodologies.core.expression import Quantity
from methodologies.core.fields import EvidenceName
from methodologies.core.notes import Notice
from methodologies.core.result import TOTALS, Piece
from methodologies.core.schema import describe, leaves
from methodologies.core.settings import METERING_KEYS
from methodologies.meters.metering import Metering
from pages.notices import Place
from pages.schema_form.display import entry_table
from projects.parameters import Shown, record_lists, shown
from readers.source import Source
from readers.structure.table import open_table

_ROUNDING = 0.05  # tCO2e: less does not show


@dataclass(frozen=True)
class Link:
    """A value, and the address of its step in the trace."""

    quantity: Quantity
    url: str
    value: Any


@dataclass(frozen=True)
class InFile:
    value: float
    unit: str


def headings_of(run: Run, source: Source) -> tuple[str, ...]:
    """As they are mapped. Nothing else is read, since a stored file may now raise a question."""
    return tuple(heading.label for heading in open_table(source).header.headings)


class RunView:
    def __init__(self, run: Run) -> None:
        self.run, self.result = run, run.traced
        self._places = {quantity: n for n, quantity in enumerate(self.result.quantities)}
        self._file_units: dict[Quantity, list[FileUnit]] = {}

    @cached_property
    def metering(self) -> Metering:
        return self.run.methodology.metering_so_far(self.run.document)

    @property
    def files(self) -> list[RunFile]:
        return files_of(self.run)

    @property
    def metered(self) -> Metered:
        settings = describe(self.run.methodology.settings)
        return Metered(self.metering, settings, self.run.document, self.result)

    @cached_property
    def formula_names(self) -> dict[Quantity, str]:
        return formula_names(self.result.quantities)

    def formula_of(self, quantity: Quantity) -> str:
        """The project's own formula, as it was written. Empty for any other quantity."""
        name = self.formula_names.get(quantity)
        return self.run.document["derived"][name] if name else ""

    def holds(self, reading: Quantity) -> bool:
        """Whether each value stands until the next, as a laboratory's does."""
        meter = self.metering.meters.get(reading.source)
        return bool(meter and meter.holds_for)

    def file_units(self, quantity: Quantity) -> list[FileUnit]:
        if quantity not in self._file_units:
            self._file_units[quantity] = file_units(quantity)
        return self._file_units[quantity]

    def in_file(self, quantity: Quantity, row: int | None) -> InFile | None:
        """None unless the row was read in another unit than the quantity's."""
        units = () if row is None else self.file_units(quantity)
        found = (InFile(float(unit.values[row]), unit.unit) for unit in units)
        return next((one for one in found if not np.isnan(one.value)), None)

    def link(self, quantity: Quantity, row: int | None = None, rows: range | None = None) -> Link:
        url = reverse("trace", args=[self.run.pk, self._places[quantity]])
        if quantity.table is None:
            return Link(quantity, url, quantity.value)
        if row is not None:
            return Link(quantity, f"{url}?row={row}", quantity.at(row))
        query = f"?{urlencode({'from': rows.start, 'to': rows.stop})}" if rows else ""
        return Link(quantity, url + query, None)

    @cached_property
    def vintages(self) -> list[dict[str, Any]]:
        return [
            {
                "vintage": vintage,
                "totals": [self.link(getattr(vintage, name)) for name in TOTALS],
                "creditable": self.link(vintage.creditable),
            }
            for vintage in self.result.vintages
        ]

    @property
    def pieces(self) -> list[tuple[Piece, Link, Link | None]]:
        """Each with its year to date and what is brought forward. None if that says nothing new."""
        if not self.result.is_cut:
            return []
        return [
            (
                p,
                self.link(p.to_date),
                None if p.brought_forward is None else self.link(p.brought_forward),
            )
            for p in self.result.pieces
        ]

    @property
    def restates(self) -> bool:
        """Whether an amount brought forward is not what its days earned, at their own GWP."""
        earned = 0.0
        for piece in self.result.pieces:
            earned = 0 if piece.brought_forward is None else earned + piece.earned_before
            if abs(piece.to_date.value - piece.earned - earned) > _ROUNDING:
                return True
            earned += piece.earned
        return False

    def places(self, notice: Notice) -> list[Place]:
        return list(self._finder.places(notice))

    @cached_property
    def _finder(self) -> Finder:
        return Finder(self.run, lambda quantity, rows: self.link(quantity, rows=rows).url)

    @property
    def totals(self) -> list[float]:
        return [sum(getattr(v, name).value for v in self.result.vintages) for name in TOTALS]

    @property
    def values(self) -> list[tuple[Quantity, list[Link | None]]]:
        """The methodology's symbols, with a cell per vintage."""
        vintages = self.result.vintages
        first = {key: q for vintage in reversed(vintages) for key, q in vintage.values.items()}
        return [
            (quantity, [self.link(v.values[key]) if key in v.values else None for v in vintages])
            for key, quantity in first.items()
        ]

    @property
    def annexes(self) -> list[tuple[str, list[tuple[str, bool]], list[list[Link | str]]]]:
        return [
            (
                annex.title,
                [
                    (heading, any(isinstance(row[n], Quantity) for row in annex.rows))
                    for n, heading in enumerate(annex.headings)
                ],
                [[c if isinstance(c, str) else self.link(c) for c in row] for row in annex.rows],
            )
            for annex in self.result.annexes
        ]

    @property
    def charts(self) -> list[tuple[str, str]]:
        return [(chart.title, f"chart-{n}") for n, chart in enumerate(self.result.charts)]

    @property
    def steps(self) -> list[tuple[str, float]]:
        return steps(self.result)

    @cached_property
    def strips(self) -> list[calendar.Strip]:
        return calendar.strips(self.result)

    @property
    def legend(self) -> list[tuple[str, str, str, int]]:
        return calendar.legend(self.result)

    def status_title(self, code: str) -> str:
        legend = self.result.calendar.legend if self.result.calendar else ()
        return next((s.title for s in legend if s.code == code), "Before the days counted")

    @property
    def other_counts(self) -> list[tuple[str, int]]:
        """Counts of periods that are not statuses, such as the filled ones."""
        statuses, vintages = [entry[0] for entry in self.legend], self.result.vintages
        names = [name for name in vintages[0].periods if name not in statuses]
        return [(name, sum(vintage.periods[name] for vintage in vintages)) for name in names]

    @property
    def status_url(self) -> str:
        return self.link(self.result.calendar.status).url if self.result.calendar else ""

    @property
    def parameters(self) -> list[Shown]:
        """Without what `metered` lists."""
        parts = shown(self.run.methodology.settings, self.run.document)
        return [part for part in parts if part.lines and part.section.key not in METERING_KEYS]

    @property
    def evidence(self) -> list[str]:
        """The documents that the run's records name, such as calibration certificates."""
        found = leaves(describe(self.run.methodology.settings), self.run.document)
        names = [name for _, node, name in found if node.mark(EvidenceName)]
        held = self.run.period.project.evidence.filter(name__in=names)
        return list(held.values_list("name", flat=True))

    @property
    def records(self) -> list[tuple[str, list[str], list[list[str]]]]:
        lists = record_lists(self.run.methodology.settings).items()
        return [
            (node.title, *entry_table(node, self.run.document.get(key, []))) for key, node in lists
        ]
