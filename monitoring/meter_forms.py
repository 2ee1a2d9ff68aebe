"""The forms that declare a meter or a constant, and that choose a parameter for a formula."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django import forms

from methodologies.core.schema import Path
from methodologies.meters.editing import Declared
from methodologies.meters.planning import Unsound
from methodologies.meters.slots import Constant
from monitoring.file_columns import possible_columns
from monitoring.selectors import column_title, wanted_columns
from pages.forms import Form
from projects.models import Project
from projects.parameters import fixed_settings

NAME_HELP = "Formulas and file headings use it. Letters, digits and _ only."


def line(label: str, length: int, help_text: str = "", *, required: bool = False) -> forms.Field:
    return forms.CharField(label=label, max_length=length, help_text=help_text, required=required)


class ChangeForm(Form):
    """It stands for one change of the meters, constants and formulas."""

    def change(self, declared: Declared) -> Declared:
        raise NotImplementedError

    def field_at(self, path: Path) -> str:
        return str(path[0]) if path else ""

    def show(self, path: Path, error: ValueError) -> None:
        name = self.field_at(path)
        self.add_error(name if name in self.fields else None, str(error))

    @contextmanager
    def showing_faults(self) -> Iterator[None]:
        with self.showing_refusals():
            try:
                yield
            except Unsound as unsound:
                for path, error in unsound.faults:
                    self.show(path, error)


class _EntryForm(ChangeForm):
    """Without ``name`` it is a new one. A name never changes, since files and formulas use it."""

    name = line("Name", 60, NAME_HELP, required=True)

    def __init__(self, declared: Declared, name: str, *args: Any) -> None:
        super().__init__(*args, initial=self.values(declared, name) if name else None)
        self.existing = name
        if name:
            del self.fields["name"]

    def values(self, declared: Declared, name: str) -> dict[str, Any]:
        raise NotImplementedError

    @property
    def key(self) -> str:
        return self.existing or self.cleaned_data["name"]


class MeterForm(_EntryForm):
    title = line("Description", 200, "Such as “Ammonia to burner A”. Reports show it.")
    unit = line(
        "Unit",
        40,
        "An amount, such as t or m3, is summed. Anything else is averaged. Write 1 for a plain "
        "number.",
        required=True,
    )
    holds_for = line(
        "A value holds for",
        40,
        "Only for a laboratory value, such as 8 h. It stands until the next one, for at most this "
        "long.",
    )

    def values(self, declared: Declared, name: str) -> dict[str, Any]:
        return dict(declared.meters[name])

    def change(self, declared: Declared) -> Declared:
        table = {key: text for key, text in self.cleaned_data.items() if text and key != "name"}
        return declared.with_meter(self.key, table, is_new=not self.existing)


class ConstantForm(_EntryForm):
    value = line("Value", 80, "With its unit, such as 0.7598 kg/Nm3.", required=True)
    source = line("Source", 500, "Where the value comes from. The DOE reads it.", required=True)

    def values(self, declared: Declared, name: str) -> dict[str, Any]:
        return vars(declared.constants[name]).copy()

    def change(self, declared: Declared) -> Declared:
        constant = Constant(self.cleaned_data["value"], self.cleaned_data["source"])
        return declared.with_constant(self.key, constant, is_new=not self.existing)


def grouped(title: Callable[[str], str], **groups: Sequence[str]) -> list[tuple[str, Any]]:
    """Choices under headings, which are the keywords with spaces."""
    return [
        (heading.replace("_", " "), [(name, title(name)) for name in names])
        for heading, names in groups.items()
        if names
    ]


class ParameterForm(Form):
    """Fuels and compounds are known only from complete settings. Until then one is typed."""

    column = forms.ChoiceField(label="Parameter to work out")
    item = forms.RegexField(
        r"^[A-Za-z][A-Za-z0-9_-]{0,59}$",
        label="Fuel, feedstock or compound",
        required=False,
        help_text="For a parameter that ends in “…”. Spell it as in the fixed parameters.",
    )

    def __init__(self, project: Project, *args: Any) -> None:
        super().__init__(*args)
        methodology, needed = project.methodology, list(wanted_columns(project))
        known = possible_columns(project, more=(p.name for p in methodology.tested if not p.item))
        other = [name for name in known if name not in needed and methodology.parameter(name)]
        itemised = [f"{p.name}.…" for p in methodology.parameters if p.item]
        if not itemised or fixed_settings(project):
            del self.fields["item"]
        else:
            other += itemised
        self.fields["column"].choices = grouped(  # type: ignore[attr-defined]
            lambda name: column_title(project, name), This_project_needs=needed, Other=other
        )

    def clean(self) -> None:
        column, item = (self.cleaned_data.get(name, "") for name in ("column", "item"))
        if column.endswith("…") and not item and "item" not in self.errors:
            self.add_error("item", "Say which one it is.")
        self.chosen = column.replace("…", item)
