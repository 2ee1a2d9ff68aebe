"""The reader's question about a file, as a form."""

from typing import Any

from django import forms
from django.utils.text import capfirst

from monitoring.models import Upload
from monitoring.option_forms import flag_in_words
from pages.forms import Form
from readers.options import ANY

TICKED = "ticked"  # the answer that goes with the flags that are ticked


def _above_zero(reading: float) -> None:
    if reading <= 0:
        raise forms.ValidationError("Give a reading above zero.")


def restart_field(initial: str | None = None) -> forms.Field:
    return forms.FloatField(
        label="It starts again from zero at",
        required=False,
        initial=initial,
        validators=[_above_zero],
        help_text="Such as 10000 after 9999.9. Without this, a fall leaves a gap.",
    )


def flags_to_tick(upload: Upload) -> list[str]:
    """Each choice is the whole new list, so the entries that it has already are not asked about."""
    if upload.question["option"] != "good_quality":
        return []
    settled = upload.options.get("good_quality", ())
    entries = dict.fromkeys(entry for flags, _ in upload.question["choices"] for entry in flags)
    return [entry for entry in entries if entry not in settled and not entry.endswith(f" = {ANY}")]


class QuestionForm(Form):
    def __init__(self, upload: Upload, *args: Any) -> None:
        super().__init__(*args)
        self.upload, self.question = upload, upload.question
        flags = flags_to_tick(upload)
        choices: list[tuple[Any, str]] = [
            (n, capfirst(words)) for n, (_, words) in enumerate(self.question["choices"])
        ]
        self.fields["answer"] = forms.TypedChoiceField(
            label=upload.problems[0],
            choices=choices + [(TICKED, "The flags that I tick below are valid")] * bool(flags),
            coerce=lambda value: None if value == TICKED else int(value),
            empty_value=None,
            required=not flags,
            widget=forms.RadioSelect,
        )
        if flags:
            self.fields["flags"] = forms.TypedMultipleChoiceField(
                label="Flags of valid readings",
                help_text="A reading with any other flag counts as missing.",
                choices=[(n, flag_in_words(flag)) for n, flag in enumerate(flags)],
                coerce=lambda number: flags[int(number)],
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
        self._suspects: list[str] = []
        if self.question["option"] == "counters":
            (yes, _), (no, _) = self.question["choices"]
            self._suspects = [heading for heading in yes if yes[heading] != no[heading]]
        if len(self._suspects) == 1:
            self.fields["restart"] = restart_field()

    def clean(self) -> None:
        if "flags" not in self.fields or self.errors:
            return
        is_chosen, ticked = self.cleaned_data["answer"] is not None, self.cleaned_data["flags"]
        if is_chosen and ticked:
            self.add_error("flags", "Give one of the answers above, or tick flags, but not both.")
        elif not is_chosen and not ticked:
            self.add_error("answer", "Choose an answer, or tick the flags of valid readings.")

    def changes(self) -> dict[str, Any]:
        if ticked := self.cleaned_data.get("flags"):
            return {"good_quality": [*self.upload.options.get("good_quality", ()), *ticked]}
        value = self.question["choices"][self.cleaned_data["answer"]][0]
        if (top := self.cleaned_data.get("restart")) and value[self._suspects[0]]:
            value = value | {self._suspects[0]: top}
        return {self.question["option"]: value}
