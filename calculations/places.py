"""Where in a run a warning can be seen: its readings, its rows of a file, its fixed parameter."""

from collections.abc import Callable, Iterator

import pandas as pd
from django.urls import reverse
from django.utils.http import urlencode

from calculations.models import Run
from methodologies.core.cross_checks import Monitored
from methodologies.core.expression import Quantity
from methodologies.core.notes import Notice
from methodologies.core.vintages import instant, rows_between
from pages.notices import Place

_WORDS = {"reading": "See the readings", "equation": "See the values"}


class Finder:
    def __init__(self, run: Run, address: Callable[[Quantity, range | None], str]) -> None:
        self._run, self._address, self._rows = run, address, Monitored(run.traced)
        self._metering = run.methodology.metering_so_far(run.document)
        self._files = [file["entry"]["path"] for file in run.files]
        self._settings = {q.source: q for q in run.traced.quantities if q.kind == "setting"}

    def places(self, notice: Notice) -> Iterator[Place]:
        run, inputs = self._run, reverse("run-inputs", args=[self._run.pk])
        for key in notice.settings[:1]:
            leaf = self._settings.get(key)
            yield "See the inputs", inputs if leaf is None else self._address(leaf, None)
        if (column := self._column(notice)) is not None:
            words = _WORDS.get(column.kind, "See the periods")
            yield words, self._address(column, self._during(notice))
        if notice.file in self._files and notice.rows:
            url = reverse("run-file-rows", args=[run.pk, self._files.index(notice.file)])
            first, last = notice.rows
            yield "See the file’s rows", f"{url}?{urlencode({'first': first, 'last': last})}"
        elif notice.file in self._files and not notice.settings:
            yield "See the file", inputs

    def _column(self, notice: Notice) -> Quantity | None:
        """None for a history or a test, whose readings are not on the main table."""
        run, rows = self._run, self._rows
        if any(file["purpose"] for file in run.files if file["entry"]["path"] == notice.file):
            return None
        for name in notice.parameters:
            if found := rows.of_column(name, self._metering.parameter(name)):
                return found[0]
        calendar = rows.result.calendar
        return calendar.status if calendar and self._during(notice) else None

    def _during(self, notice: Notice) -> range | None:
        if not notice.start:
            return None
        table = self._rows.table
        first, last = pd.Period(notice.start).start_time, pd.Period(notice.end).end_time
        zone = str(table.starts.tz)
        return rows_between(table, instant(first, zone), instant(last, zone, latest=True)) or None
