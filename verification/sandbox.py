"""The submitted run, calculated again by the whole engine with one thing changed."""

from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np

from calculations.models import Run
from jobs.models import Job
from methodologies.core.errors import Refusal
from methodologies.core.fields import FreeUnit, split_amount
from methodologies.core.glossary import Glossary
from methodologies.core.readings import Column, Data, Parameter
from methodologies.core.schema import Node, Path, describe, leaves, put
from methodologies.core.settings import Identity, Settings
from methodologies.core.units import conversion
from methodologies.core.validation import dotted, validate
from methodologies.core.vintages import instant
from methodologies.core.words import listing
from pages.templatetags.formats import day
from projects.files import DerivedFiles
from readers.load import load
from verification.changed_readings import scaled, set_to, within_range
from verification.models import Trial

_CHANGEABLE = ("amount", "number", "integer", "date", "moment", "choice", "boolean")


def changeable_settings(run: Run) -> dict[str, tuple[Path, Node, Any]]:
    """By dotted key."""
    return {
        dotted(path): (path, node, value)
        for path, node, value in leaves(describe(run.methodology.settings), run.document)
        if node.kind in _CHANGEABLE or node.mark(FreeUnit) is not None
        if path[0] not in Identity.model_fields
    }


def settings_of(run: Run) -> Settings:
    return validate(run.methodology.settings, run.document)


def changeable_columns(run: Run) -> dict[str, str]:
    """Those that are read from the files, each with its title."""
    settings = settings_of(run)
    glossary = Glossary(run.methodology.metering(settings).parameter, {})
    return {name: glossary.column_title(name) for name in run.methodology.recorded(settings)}


@dataclass(frozen=True)
class SettingChange:
    key: str
    value: str

    def settings(self, run: Run) -> Settings:
        if self.key not in (known := changeable_settings(run)):
            raise Refusal(f"This run has no setting {self.key}.")
        document = deepcopy(run.document)
        put(document, known[self.key][0], self.value)
        return validate(run.methodology.settings, document, place="The new value")

    def data(self, data: Data, zone: str) -> Data:
        return data

    def checked_against(self, run: Run) -> str:
        self.settings(run)
        return f"{self.key} = {self.value}, in place of {changeable_settings(run)[self.key][2]}"


@dataclass(frozen=True)
class ReadingChange:
    """Readings whose interval starts from ``start`` until before ``end``, on the plant's clock."""

    column: str
    start: str
    end: str
    value: str = ""  # with its unit; or else
    percent: float = 0  # what each is raised by

    def settings(self, run: Run) -> Settings:
        return settings_of(run)

    def data(self, data: Data, zone: str) -> Data:
        opens, closes = (
            instant(datetime.fromisoformat(moment), zone).tz_convert(None)
            for moment in (self.start, self.end)
        )
        columns, found = [], 0
        for column in data.monitoring.columns:
            chosen = column.buckets["start"].between(opens, closes, inclusive="left").to_numpy()
            if column.name == self.column and chosen.any():
                found += int(chosen.sum())
                tops = data.monitoring.metering.tops.get(column.name, ())
                column = within_range(self._changed(column, chosen), chosen, tops, zone)
            columns.append(column)
        if not found:
            raise Refusal(f"No record of {self.column} starts between these times.")
        return replace(data, monitoring=replace(data.monitoring, columns=tuple(columns)))

    def _changed(self, column: Column, chosen: np.ndarray) -> Column:
        if not self.value:
            return scaled(column, chosen, 1 + self.percent / 100)
        number, spelling = split_amount(self.value)
        change = conversion(spelling, column.unit)
        return set_to(column, chosen, float(number) * change.scale + change.offset)

    def checked_against(self, run: Run) -> str:
        start, end = (datetime.fromisoformat(moment) for moment in (self.start, self.end))
        if end <= start:
            raise Refusal("The time range ends before it starts.")
        if bool(self.value) == bool(self.percent):
            raise Refusal("Give either a new value or a change in per cent.")
        metering = run.methodology.metering(settings_of(run))
        if (parameter := metering.parameter(self.column)) is None:
            raise Refusal(f"This run has no column {self.column}.")
        if self.column in metering.formulas:
            sources = listing(metering.sources(self.column))
            raise Refusal(f"{self.column} is worked out by a formula. Change {sources} instead.")
        if self.value:
            self._check_value(parameter)
        what = f"= {self.value}" if self.value else f"{self.percent:+g} %"
        return f"{self.column} {what}, {day(start)} {start:%H:%M} to {day(end)} {end:%H:%M}"

    def _check_value(self, parameter: Parameter) -> None:
        try:
            number, spelling = split_amount(self.value)
        except ValueError as error:
            raise Refusal(str(error)) from None
        change = conversion(spelling, *parameter.units)
        least, most = parameter.scales[parameter.units.index(change.unit)].possible
        level = float(number) * change.scale + change.offset
        if not (np.isfinite(level) and least <= level <= most):
            raise Refusal(f"{self.value} is not a possible value of {self.column}.")


def calculate(job: Job) -> None:
    trial = Trial.objects.select_related("submission__run").get(job=job)
    run = trial.submission.run
    change = (SettingChange if "key" in trial.change else ReadingChange)(**trial.change)
    settings = change.settings(run)
    data = load(
        run.methodology,
        settings,
        run.sources,
        cache=DerivedFiles(),
        progress=lambda fraction: job.advance(fraction * 0.8),
    ).metered_by(run.methodology.metering(settings))
    result = run.methodology.calculate(settings, change.data(data, settings.timezone))
    Trial.objects.filter(pk=trial.pk).update(result=result.as_json())
