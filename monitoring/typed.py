"""Monthly figures typed into a form. They become a small CSV upload like any other."""

import csv
import io
from datetime import timedelta
from typing import Any

import pandas as pd
from django import forms
from django.core.files.base import ContentFile

from methodologies.core.errors import Refusal
from methodologies.core.units import conversion
from monitoring.approved import in_force
from monitoring.models import MonitoringPeriod
from monitoring.selectors import bucket_of, column_title, expected_columns, readable_under
from pages.forms import Form
from projects.models import Project

MAX_CELLS = 2_000


def takes_monthly_figures(project: Project) -> bool:
    return bucket_of(project) >= timedelta(days=1)


class FiguresForm(Form):
    def __init__(self, period: MonitoringPeriod, *args: Any) -> None:
        super().__init__(*args)
        self.project = in_force(period.project, period.start)
        self.columns = expected_columns(self.project)
        self.months = list(pd.period_range(period.start, period.end, freq="M"))
        if len(self.months) * len(self.columns) > MAX_CELLS:
            raise Refusal(f"This period has over {MAX_CELLS:,} figures. Upload them as a file.")
        for name, unit in self.columns.items():
            title = column_title(self.project, name)
            self.fields[f"{name}@unit"] = forms.CharField(
                required=False,
                max_length=40,
                initial="" if unit == "1" else unit,
                widget=forms.TextInput({"aria-label": f"Unit of {title}"}),
            )
            for month in self.months:
                label = f"{title}, {month.strftime('%B %Y')}"
                self.fields[f"{name}@{month}"] = forms.FloatField(
                    required=False,
                    widget=forms.TextInput({"aria-label": label, "inputmode": "decimal"}),
                    error_messages={"invalid": "Use digits and a decimal point only."},
                )

    def headings(self) -> list[tuple[str, forms.BoundField]]:
        return [(column_title(self.project, name), self[f"{name}@unit"]) for name in self.columns]

    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (month.strftime("%b %Y"), [self[f"{name}@{month}"] for name in self.columns])
            for month in self.months
        ]

    def clean(self) -> None:
        parameters = {parameter.name: parameter for parameter in readable_under(self.project, "")}
        self.figures = {}
        for name in self.columns:
            parameter, unit = (
                parameters[name.partition(".")[0]],
                self.cleaned_data.get(f"{name}@unit", ""),
            )
            given = {month: self.cleaned_data.get(f"{name}@{month}") for month in self.months}
            values = {month: value for month, value in given.items() if value is not None}
            if not values:
                continue
            try:
                change = conversion(unit, *parameter.units)
            except Refusal as refusal:
                self.add_error(f"{name}@unit", str(refusal))
                continue
            low, high = parameter.scales[parameter.units.index(change.unit)].possible
            for month, value in values.items():
                if not low <= value * change.scale + change.offset <= high:
                    self.add_error(f"{name}@{month}", "This value is not possible in this unit.")
            self.figures[f"{name} [{unit}]" if unit else name] = values
        if not self.figures and not self.errors:
            self.add_error(None, "Enter at least one figure.")

    def as_file(self) -> ContentFile:
        months = sorted({month for values in self.figures.values() for month in values})
        text = io.StringIO()
        csv.writer(text).writerows(
            [["month", *self.figures]]
            + [
                [month, *(values.get(month, "") for values in self.figures.values())]
                for month in months
            ]
        )
        return ContentFile(text.getvalue().encode(), name=f"typed {months[0]} to {months[-1]}.csv")


# How that file is read. Nothing about it needs detecting.
OPTIONS = {"interval": "month", "decimal": "."}
