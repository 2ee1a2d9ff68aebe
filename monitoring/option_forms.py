"""The options for reading a file, in the words of its pages."""

from collections.abc import Mapping
from typing import Any

from django import forms

from methodologies.core.settings import time_zones
from pages.forms import Form
from readers.options import ANY

_EMPTY = "(empty)"  # stands for the flag of a cell that has none


def detect(label: str, *choices: tuple[Any, str], blank: str = "As the file shows") -> forms.Field:
    values = {str(value): value for value, _ in choices}
    return forms.TypedChoiceField(
        label=label,
        required=False,
        choices=[("", blank), *choices],
        coerce=values.get,
        empty_value=None,
    )


def _text(label: str, help_text: str, **more: Any) -> forms.Field:
    return forms.CharField(
        label=label, required=False, empty_value=None, help_text=help_text, **more
    )


def flag_in_words(entry: str) -> str:
    return entry + _EMPTY if not entry or entry.endswith(" = ") else entry


class Lines(forms.Field):
    """A list with a flag on each line. The API gives the list itself."""

    widget = forms.Textarea({"rows": 3, "spellcheck": "false"})

    def __init__(self, label: str, help_text: str) -> None:
        super().__init__(label=label, help_text=help_text, required=False)

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(self.lines(value)) if isinstance(value, list | dict) else value

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        if "\0" in value or len(value) > 20_000:
            raise forms.ValidationError("This text is too long, or cannot be printed.")
        lines = [line.strip() for line in value.splitlines() if line.strip()]
        return self.parsed(lines) if lines else None

    def lines(self, value: Any) -> list[str]:
        return list(map(flag_in_words, value or [""]))

    def parsed(self, lines: list[str]) -> Any:
        return [line.removesuffix(_EMPTY) for line in lines]


class Pairs(Lines):
    def lines(self, value: Any) -> list[str]:
        return [f"{heading} = {cell}" for heading, cell in value.items()]

    def parsed(self, lines: list[str]) -> Any:
        parts = [line.partition(" = " if " = " in line else "=") for line in lines]
        pairs = {heading.strip(): cell.strip() for heading, sign, cell in parts if heading and sign}
        if len(pairs) < len(lines):
            raise forms.ValidationError("Write each line as “Line = A”, and each heading once.")
        return pairs


class OptionsForm(Form):
    """A field that is left empty takes its answer back, so the reader asks again if it must."""

    timestamps = detect(
        "A time stamp marks",
        ("start", "The start of its interval"),
        ("end", "The end of its interval"),
        blank="The start, unless the file says otherwise",
    )
    timezone = detect(
        "Clock of the file", *((z, z) for z in sorted(time_zones())), blank="The project's"
    )
    day_first = detect("Order of dates", (True, "Day first"), (False, "Month first"))
    year_first = detect(
        "A year of two digits", (True, "Comes first: 13.03.09 is in 2013"), (False, "Comes last")
    )
    decimal = detect("Decimal mark", (".", "Point"), (",", "Comma"))
    repeated_stamps = detect(
        "Several readings under one time stamp",
        ("mean", "Take their mean"),
        ("sum", "Add up amounts; take the mean of others"),
        blank="Ask if they differ",
    )
    interval = _text(
        "Length of a record",
        "Only if the stamps do not show it: month, day, or a length such as 8 h.",
        max_length=20,
    )
    missing_values = forms.CharField(
        label="Numbers that mean “no reading”",
        required=False,
        max_length=200,
        help_text="Such as 9999, with spaces between them.",
    )
    encoding = _text(
        "Encoding", "Only if letters are shown wrongly: a code page such as cp1251.", max_length=40
    )
    member = _text(
        "File in the archive", "Empty this to choose another.", max_length=500, strip=False
    )
    units = detect(
        "Where the file gives another unit",
        ("file", "Use the file’s unit"),
        ("mapping", "Overrule the file’s unit"),
        blank="Ask",
    )
    where = Pairs(
        "Rows to read",
        f"A heading and a value, such as “Line = A”. “Line = {ANY}” reads every row.",
    )
    good_quality = Lines(
        "Flags of valid readings",
        f"One on each line. “Alarm = 0” holds for that column alone. “Alarm = {ANY}” says that it "
        "marks no readings.",
    )

    def clean_missing_values(self) -> list[float] | None:
        words = self.cleaned_data["missing_values"].split()
        return [forms.FloatField().clean(word) for word in words] or None


def numbers_in_words(numbers: list[float]) -> str:
    return " ".join(f"{number:.15g}" for number in numbers)


def answers(options: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each option that is set, under its label. The mapping and the counters go by column."""
    said = [("Sheet", options["sheet"])] if "sheet" in options else []
    for key, field in OptionsForm.base_fields.items():
        if (value := options.get(key)) in (None, {}):
            continue
        if isinstance(field, Lines):
            value = "; ".join(field.lines(value))
        elif isinstance(field, forms.ChoiceField):
            value = dict(field.widget.choices).get(value, value)
        elif key == "missing_values":
            value = numbers_in_words(value) or "None"
        said.append((str(field.label), value))
    return said
