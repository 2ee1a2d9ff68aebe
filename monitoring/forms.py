from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from django import forms
from django.utils.text import capfirst

from methodologies.core.errors import Refusal
from methodologies.core.readings import Parameter, Scale
from methodologies.core.settings import time_zones
from monitoring.approved import designs_of
from monitoring.file_columns import FileColumn, offer_for, possible_columns
from monitoring.meter_forms import grouped
from monitoring.models import Upload
from monitoring.selectors import column_title, declared_in, expected_columns, parameters_for
from pages.forms import DayField, Form, text_area
from readers.structure.binding import convert

_PARTS = ("name", "unit", "counter", "restart")  # the fields of each column of a file


class PeriodForm(Form):
    start = DayField(label="First day")
    end = DayField(label="Last day")


class ReplaceForm(Form):
    reason = text_area("Why are the new values right?", help_text="The verifier will read this.")


class WithdrawForm(Form):
    reason = forms.CharField(label="Reason for withdrawing", max_length=500)


def _above_zero(reading: float) -> None:
    if reading <= 0:
        raise forms.ValidationError("Give a reading above zero.")


def _restart(initial: str | None = None) -> forms.Field:
    return forms.FloatField(
        label="It starts again from zero at",
        required=False,
        initial=initial,
        validators=[_above_zero],
        help_text="Such as 10000 after 9999.9. Without this, a fall leaves a gap.",
    )


class QuestionForm(Form):
    def __init__(self, upload: Upload, *args: Any) -> None:
        super().__init__(*args)
        self.question = upload.question
        self.fields["answer"] = forms.TypedChoiceField(
            label=upload.problems[0],
            choices=[(n, capfirst(words)) for n, (_, words) in enumerate(self.question["choices"])],
            coerce=int,
            widget=forms.RadioSelect,
        )
        self._suspects: list[str] = []
        if self.question["option"] == "counters":
            (yes, _), (no, _) = self.question["choices"]
            self._suspects = [heading for heading in yes if yes[heading] != no[heading]]
        if len(self._suspects) == 1:
            self.fields["restart"] = _restart()

    def changes(self) -> dict[str, Any]:
        value = self.question["choices"][self.cleaned_data["answer"]][0]
        if (top := self.cleaned_data.get("restart")) and value[self._suspects[0]]:
            value = value | {self._suspects[0]: top}
        return {self.question["option"]: value}


def _detect(label: str, *choices: tuple[Any, str], blank: str = "As the file shows") -> forms.Field:
    values = {str(value): value for value, _ in choices}
    return forms.TypedChoiceField(
        label=label,
        required=False,
        choices=[("", blank), *choices],
        coerce=values.get,
        empty_value=None,
    )


class MappingForm(Form):
    """A parameter and a unit for each heading of the preview, and the options for reading."""

    timestamps = _detect(
        "A time stamp marks",
        ("start", "The start of its interval"),
        ("end", "The end of its interval"),
        blank="The start, unless the file says otherwise",
    )
    timezone = _detect(
        "Clock of the file", *((z, z) for z in sorted(time_zones())), blank="The project's"
    )
    day_first = _detect("Order of dates", (True, "Day first"), (False, "Month first"))
    decimal = _detect("Decimal mark", (".", "Point"), (",", "Comma"))
    interval = forms.CharField(
        label="Length of a record",
        required=False,
        empty_value=None,
        max_length=20,
        help_text="Only if the stamps do not show it: month, day, or a length such as 8 h.",
    )
    missing_values = forms.CharField(
        label="Numbers that mean “no reading”",
        required=False,
        max_length=200,
        help_text="Such as 9999, with spaces between them.",
    )

    def __init__(self, upload: Upload, *args: Any, kept: Mapping[str, str] | None = None) -> None:
        """``kept`` are the choices with which the page was left."""
        options = upload.options
        sentinels = " ".join(f"{number:.15g}" for number in options.get("missing_values", []))
        super().__init__(*args, initial={**options, "missing_values": sentinels, **(kept or {})})
        self.upload, self.columns = upload, upload.preview.get("columns", [])
        self._parameters = {p.name: p for p in parameters_for(upload.project, upload.purpose)}
        if len(sheets := upload.preview.get("sheets", [])) > 1:
            self.fields["sheet"] = _detect("Sheet", *((sheet, sheet) for sheet in sheets))
        self.option_names = list(self.fields)
        needed, other = self._names()
        title = partial(column_title, upload.project)
        choices = [("", "Do not use"), *grouped(title, This_project_needs=needed, Other=other)]
        for number, column in enumerate(self.columns):
            name = column["name"] if column["name"] in (*needed, *other) else ""
            self._add_column(number, column | {"name": name}, choices)

    def _add_column(self, number: int, column: dict[str, Any], choices: list[Any]) -> None:
        heading, unit = column["heading"], column["unit"]
        counter = self.upload.options.get("counters", {}).get(heading)
        self.fields[f"name_{number}"] = forms.ChoiceField(
            label=heading,
            choices=choices,
            required=False,
            initial=column["name"],
            widget=forms.Select({"aria-label": f"Parameter in {heading}"}),
        )
        self.fields[f"unit_{number}"] = forms.CharField(
            label=heading,
            required=False,
            max_length=40,
            initial="" if unit == "1" else unit if column["name"] else column.get("stated", ""),
            widget=forms.TextInput({"aria-label": f"Unit of {heading}"}),
        )
        is_counter = _detect(
            f"Is {heading} a counter?",
            (True, "Yes: use the differences"),
            (False, "No: use each value"),
            blank="Ask if it looks like one",
        )
        is_counter.initial = None if counter is None else bool(counter)
        self.fields[f"counter_{number}"] = is_counter
        has_top = counter is not None and not isinstance(counter, bool)
        self.fields[f"restart_{number}"] = _restart(f"{counter:.15g}" if has_top else None)

    def _names(self) -> tuple[list[str], list[str]]:
        """Those that the project needs, and the others. Monitoring data holds no derived one."""
        project, purpose = self.upload.project, self.upload.purpose
        needed = list(expected_columns(project, purpose))
        formulas = [set(declared_in(design).formulas) for design in designs_of(project)]
        derived = set() if purpose else set.intersection(*formulas)
        suggested = (column["name"] for column in self.columns)
        possible = possible_columns(project, purpose, filter(self._parameter, suggested))
        return needed, [name for name in possible if name not in (*needed, *derived)]

    def _parameter(self, name: str) -> Parameter | None:
        return self._parameters.get(name.partition(".")[0])

    def chosen(self) -> list[FileColumn]:
        """The columns as the page has them now, whether or not that is valid."""
        found = []
        for number, column in enumerate(self.columns):
            name, unit, counter, restart = (self[f"{part}_{number}"].value() for part in _PARTS)
            try:
                top = self.fields[f"restart_{number}"].clean(restart)
            except forms.ValidationError:
                top = None
            given = {"name": name or "", "unit": (unit or "").strip()}
            counts = str(counter) != "False" and (top or str(counter) == "True")
            found.append(FileColumn.of(number, column, counter=counts, **given))
        return found

    def table(self) -> Iterator[dict[str, Any]]:
        """Each column with its fields. An offer stands at the last of the columns it is about."""
        chosen = self.chosen()
        for own, column in zip(chosen, self.columns, strict=True):
            fields = {part: self[f"{part}_{own.number}"] for part in _PARTS}
            same, parameter = [c for c in chosen if c.name == own.name], self._parameter(own.name)
            is_amount = parameter is None or any(scale.additive for scale in parameter.scales)
            may_count = is_amount and own.may_count
            rises = may_count and column.get("rises", False)
            is_said = any(fields[p].value() not in (None, "") for p in ("counter", "restart"))
            yield fields | {
                "number": own.number,
                "column": column,
                "is_guess": not column["certain"] and own.name and own.name == column["name"],
                "offer": parameter and same[-1] is own and offer_for(own.name, parameter, chosen),
                "may_count": may_count or is_said,
                "rises": rises,
                "asks": rises or is_said,
            }

    def rows(self) -> list[tuple[dict[str, Any], forms.BoundField, forms.BoundField]]:
        return [(row["column"], row["name"], row["unit"]) for row in self.table()]

    def options(self) -> list[forms.BoundField]:
        return [self[name] for name in self.option_names]

    def clean_missing_values(self) -> list[float] | None:
        words = self.cleaned_data["missing_values"].split()
        return [forms.FloatField().clean(word) for word in words] or None

    def clean(self) -> None:
        self.mapping = dict(self.upload.options.get("columns", {}))
        self.counters = dict(self.upload.options.get("counters", {}))
        taken: dict[str, str] = {}
        for number, column in enumerate(self.columns):
            heading = column["heading"]
            name, unit = (self.cleaned_data.get(f"{part}_{number}", "") for part in _PARTS[:2])
            self.mapping[heading] = f"{name} [{unit}]" if name and unit else name
            self.counters.pop(heading, None)
            if (parameter := self._parameter(name)) is None:
                continue
            if taken.setdefault(name, heading) != heading:
                words = f"“{taken[name]}” holds this too. Add them up by a conversion, or use one."
                self.add_error(f"name_{number}", words)
            try:
                change, _ = convert(
                    unit or (parameter.shown_unit if parameter.own else ""), parameter
                )
                self._clean_counter(number, heading, parameter.scale_of(change.unit))
            except Refusal as refusal:
                self.add_error(f"unit_{number}", str(refusal))
        if self.columns and not any(self.mapping.values()) and "sheet" not in self.changed_data:
            self.add_error(None, "Choose a parameter for at least one column.")

    def _clean_counter(self, number: int, heading: str, scale: Scale) -> None:
        is_counter, top = (self.cleaned_data.get(f"{part}_{number}") for part in _PARTS[2:])
        if top and is_counter is False:
            self.add_error(f"restart_{number}", "Only a counter starts again. Leave this empty.")
        elif (top or is_counter) and not scale.additive:
            self.add_error(f"counter_{number}", "A counter counts an amount, such as t or m3.")
        elif top or is_counter is not None:
            self.counters[heading] = top or is_counter

    def changes(self) -> dict[str, Any]:
        options = {name: self.cleaned_data[name] for name in self.option_names}
        tables = {"columns": self.mapping, "counters": self.counters}
        is_same_sheet = "sheet" not in self.changed_data
        return options | {key: (is_same_sheet and t) or None for key, t in tables.items()}
