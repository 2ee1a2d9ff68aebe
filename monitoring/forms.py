from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from django import forms

from methodologies.core.errors import Refusal
from methodologies.core.readings import Parameter, Scale
from methodologies.core.units import is_unit
from monitoring.approved import designs_of
from monitoring.file_columns import FileColumn, is_watched, offer_for, possible_columns
from monitoring.guesses import marked_columns
from monitoring.meter_forms import grouped
from monitoring.models import Upload
from monitoring.option_forms import OptionsForm, detect, numbers_in_words
from monitoring.question_form import QuestionForm as QuestionForm
from monitoring.question_form import restart_field
from monitoring.read_as import is_same_unit
from monitoring.selectors import column_title, declared_in, expected_columns, parameters_for
from pages.forms import DayField, Form, text_area
from readers.structure.binding import convert, try_convert

_PARTS = ("name", "unit", "counter", "restart")  # the fields of each column of a file
_OF_A_TABLE = ("columns", "counters", "where", "good_quality", "units")  # not for another sheet
_ONCE_ASKED = ("member", "units")  # offered only when the reader has asked for them
_UNCONFIRMED = {
    "name": "This parameter is a guess. Tick it if it is right, or choose another.",
    "unit": "This unit is a guess. Tick it if it is right, or give another.",
}


class PeriodForm(Form):
    start = DayField(label="First day")
    end = DayField(label="Last day")


class ReplaceForm(Form):
    reason = text_area("Why are the new values right?", help_text="The verifier will read this.")


class WithdrawForm(Form):
    reason = forms.CharField(label="Reason for withdrawing", max_length=500)


def _tick(heading: str, initial: bool = False) -> forms.Field:
    widget = forms.CheckboxInput({"value": "on"})
    return forms.BooleanField(label=heading, required=False, initial=initial, widget=widget)


class MappingForm(OptionsForm):
    """A parameter and a unit for each heading of the preview, and the options for reading.

    A guess that is left as it was must be ticked.
    """

    def __init__(self, upload: Upload, *args: Any, kept: Mapping[str, str] | None = None) -> None:
        """``kept`` are the choices with which the page was left."""
        options = upload.options
        sentinels = numbers_in_words(options.get("missing_values", []))
        super().__init__(*args, initial={**options, "missing_values": sentinels, **(kept or {})})
        self.upload, self.columns = upload, marked_columns(upload)
        self._parameters = {p.name: p for p in parameters_for(upload.project, upload.purpose)}
        if len(sheets := upload.preview.get("sheets", [])) > 1:
            self.fields["sheet"] = detect("Sheet", *((sheet, sheet) for sheet in sheets))
        self.option_names = list(self.fields)
        flags = len(options.get("good_quality", ()))
        self.fields["good_quality"].widget.attrs["rows"] = min(max(flags + 1, 3), 20)
        needed, other = self._names()
        title = partial(column_title, upload.project)
        choices = [("", "Do not use"), *grouped(title, This_project_needs=needed, Other=other)]
        for number, column in enumerate(self.columns):
            name = column["name"] if column["name"] in (*needed, *other) else ""
            self._add_column(number, column | {"name": name}, choices)
        self._ignored = self._ignored_elsewhere()
        for number, heading in enumerate(self._ignored):
            self.fields[f"still_ignore_{number}"] = _tick(heading, initial=True)

    def _ignored_elsewhere(self) -> list[str]:
        """Columns of flags, which have no row on the page, that a project folder left unread."""
        unlisted = set(self.upload.preview.get("headings", ()))
        unlisted -= {column["heading"] for column in self.columns}
        mapping = self.upload.options.get("columns", {})
        return [heading for heading, name in mapping.items() if heading in unlisted and not name]

    def _add_column(self, number: int, column: dict[str, Any], choices: list[Any]) -> None:
        heading, stated = column["heading"], column.get("stated", "")
        unit = column["unit"] if column["name"] else stated if is_unit(stated) else ""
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
            initial="" if unit == "1" else unit,
            widget=forms.TextInput({"aria-label": f"Unit of {heading}", "placeholder": "Unit"}),
        )
        for part in column["guessed"] if column["name"] else ():
            self.fields[f"confirm_{part}_{number}"] = _tick(heading)
        if column.get("coded") and is_watched(column, self._parameters):
            is_ignored = column["certain"] and not column["name"]
            self.fields[f"ignore_{number}"] = _tick(heading, initial=is_ignored)
        is_counter = detect(
            f"Is {heading} a counter?",
            (True, "Yes: use the differences"),
            (False, "No: use each value"),
            blank="Ask if it looks like one",
        )
        is_counter.initial = None if counter is None else bool(counter)
        self.fields[f"counter_{number}"] = is_counter
        has_top = counter is not None and not isinstance(counter, bool)
        self.fields[f"restart_{number}"] = restart_field(f"{counter:.15g}" if has_top else None)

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

    def _guesses(self, own: FileColumn) -> dict[str, forms.BoundField]:
        """The box to tick for each guess that still stands."""
        column, parameter = self.columns[own.number], self._parameter(own.name)
        stands = {
            "name": own.name == column["name"],
            # An empty unit is a guess only where it would be taken for a plain number.
            "unit": own.unit == column["unit"]
            and (own.unit or (parameter and try_convert("", parameter))),
        }
        boxes = {part: f"confirm_{part}_{own.number}" for part in stands if stands[part]}
        return {part: self[box] for part, box in boxes.items() if own.name and box in self.fields}

    def table(self) -> Iterator[dict[str, Any]]:
        """Each column with its fields. An offer stands at the last of the columns it is about."""
        chosen = self.chosen()
        for own, column in zip(chosen, self.columns, strict=True):
            fields = {part: self[f"{part}_{own.number}"] for part in _PARTS}
            same, parameter = [c for c in chosen if c.name == own.name], self._parameter(own.name)
            is_amount = parameter is None or any(scale.additive for scale in parameter.scales)
            may_count = is_amount and own.may_count and (own.name or not column.get("coded"))
            rises = may_count and column.get("rises", False)
            is_said = any(fields[p].value() not in (None, "") for p in ("counter", "restart"))
            yield fields | {
                "number": own.number,
                "column": column,
                "guesses": (guesses := self._guesses(own)),
                "is_guess": "name" in guesses,
                "lacks_unit": parameter and not own.unit and not try_convert("", parameter),
                "is_unknown": bool(own.stated) and not is_unit(own.stated),
                "ignore": self[ignore]
                if (ignore := f"ignore_{own.number}") in self.fields
                else None,
                "offer": parameter and same[-1] is own and offer_for(own.name, parameter, chosen),
                "may_count": may_count or is_said,
                "rises": rises,
                "asks": rises or is_said,
            }

    def rows(self) -> list[tuple[dict[str, Any], forms.BoundField, forms.BoundField]]:
        return [(row["column"], row["name"], row["unit"]) for row in self.table()]

    def options(self) -> list[forms.BoundField]:
        unasked = [name for name in _ONCE_ASKED if name not in self.upload.options]
        return [self[name] for name in self.option_names if name not in unasked]

    def has_guesses(self) -> bool:
        return any(map(self._guesses, self.chosen()))

    def ignored(self) -> list[forms.BoundField]:
        return [self[f"still_ignore_{number}"] for number in range(len(self._ignored))]

    @property
    def _is_other_table(self) -> bool:
        return not {"sheet", "member"}.isdisjoint(self.changed_data)

    def clean(self) -> None:
        self.mapping = dict(self.upload.options.get("columns", {}))
        self.counters = dict(self.upload.options.get("counters", {}))
        for heading, box in zip(self._ignored, self.ignored(), strict=True):
            if not self.cleaned_data[box.name]:
                del self.mapping[heading]
        if self._is_other_table:
            return
        for own in self.chosen():
            for part, box in self._guesses(own).items():
                if not self.cleaned_data[box.name]:
                    self.add_error(box.name, _UNCONFIRMED[part])
        taken: dict[str, str] = {}
        for number, column in enumerate(self.columns):
            heading = column["heading"]
            name, unit = (self.cleaned_data.get(f"{part}_{number}", "") for part in _PARTS[:2])
            if name or not self._stays_watched(number):
                self.mapping[heading] = f"{name} [{unit}]" if name and unit else name
            else:
                self.mapping.pop(heading, None)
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
        if self.columns and not any(self.mapping.values()):
            self.add_error(None, "Choose a parameter for at least one column.")

    def _stays_watched(self, number: int) -> bool:
        column, mapping = self.columns[number], self.upload.options.get("columns", {})
        # A project folder may have mapped it by another row of the header, which must be outvoted.
        is_by_alias = column["name"] and column["certain"] and column["heading"] not in mapping
        is_ignored = is_by_alias or self.cleaned_data.get(f"ignore_{number}")
        return is_watched(column, self._parameters) and not is_ignored

    def _overrules_anew(self) -> bool:
        """Whether a unit was changed to one that the file contradicts."""
        return any(
            own.name
            and own.stated
            and not is_same_unit(own.stated, own.unit)
            and own.unit != column["unit"]
            for own, column in zip(self.chosen(), self.columns, strict=True)
        )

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
        options |= {"columns": self.mapping or None, "counters": self.counters or None}
        options["where"] = options["where"] or None
        if "units" not in self.changed_data and self._overrules_anew():
            options["units"] = None  # that answer was about other units
        return options | dict.fromkeys(_OF_A_TABLE if self._is_other_table else ())
