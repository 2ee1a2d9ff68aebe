"""The forms that give a parameter its formula: by a conversion's slots, or in its own words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django import forms

from methodologies.core.readings import Parameter
from methodologies.core.schema import Path
from methodologies.meters.editing import Declared, Fill, Named
from methodologies.meters.formula import LONGEST, FormulaError
from methodologies.meters.planning import Unsound
from methodologies.meters.slots import Constant, Conversion, Slot
from monitoring.file_columns import FileColumn
from monitoring.meter_forms import ChangeForm, line

MOST_ROWS = 12  # of one slot
_COLUMN, _KNOWN = "column:", "known:"
_ANY_METER = Slot("meter", "New meters", (), several=True, fewest=0, sampled=True)


@dataclass(frozen=True)
class Task:
    """The parameter to work out, and the columns of the file that is being mapped, if one is."""

    declared: Declared
    column: str
    parameter: Parameter
    file: Sequence[FileColumn] = ()
    chosen: Sequence[FileColumn] = ()  # those that the conversion starts from


@dataclass
class Group:
    """One fieldset."""

    slot: Slot
    rows: list[list[str]] = field(default_factory=list)  # the names of their fields
    fixed: list[str] = field(default_factory=list)


class FormulaForm(ChangeForm):
    """Each list has one row more than is filled in, so it grows without JavaScript."""

    def __init__(self, task: Task, data: Mapping[str, Any] | None, initial: dict[str, str]) -> None:
        super().__init__(data, initial=initial)
        self.task, self._given = task, initial if data is None else data
        self._groups: list[Group] = []
        self._places: dict[Path, str] = {}  # the row of each meter that a change named
        self.mapped = list(task.file)  # the file's columns once the change is made

    def groups(self) -> Iterator[dict[str, Any]]:
        for group in self._groups:
            rows = [[self[name] for name in row] for row in group.rows]
            yield {"slot": group.slot, "rows": rows, "fixed": [self[n] for n in group.fixed]}

    def _row_count(self, key: str, parts: Sequence[str]) -> int:
        filled = (n for n in range(MOST_ROWS) for p in parts if self._given.get(f"{key}-{n}-{p}"))
        return min(MOST_ROWS, max(filled, default=-1) + 2)

    def _add_slot(self, slot: Slot, known: Sequence[tuple[str, str]] = ()) -> None:
        group, file = Group(slot), self.task.file
        columns = [(f"{_COLUMN}{column.number}", column.heading) for column in file]
        declared = [(_KNOWN + name, title) for name, title in known]
        headed = (("Columns of the file", columns), ("Already in the project", declared))
        choices = [("", "A new meter, or none"), *(pair for pair in headed if pair[1])]
        count = self._row_count(slot.key, ("from", "name", "unit")) if slot.several else 1
        for number in range(max(count, slot.fewest)):
            row = f"{slot.key}-{number}"
            parts = {"name": line("Name", 60), "unit": line("Unit", 40)}
            if choices[1:]:
                parts = {"from": forms.ChoiceField(label="Meter", choices=choices), **parts}
                parts["from"].required = False
            if slot.sampled:
                parts["holds_for"] = line("A laboratory value holds for", 40)
                parts["holds_for"].widget.attrs["placeholder"] = "such as 8 h"
            if column := self._column_in(row):
                parts["name"].widget.attrs["placeholder"] = self._name_of(column, slot)
                parts["unit"].widget.attrs["placeholder"] = self._unit_of(column, slot)
            self.fields |= {f"{row}-{part}": each for part, each in parts.items()}
            group.rows.append([f"{row}-{part}" for part in parts])
        if slot.fixed:
            group.fixed = [f"{slot.key}-value", f"{slot.key}-source"]
            value, source = group.fixed
            self.fields[value] = line("Or a fixed value, with its unit", 80)
            self.fields[source] = line("Source of the fixed value", 500)
        self._groups.append(group)

    def _column_in(self, row: str) -> FileColumn | None:
        chosen = self._given.get(f"{row}-from")
        return next((c for c in self.task.file if chosen == f"{_COLUMN}{c.number}"), None)

    def _unit_of(self, column: FileColumn, slot: Slot) -> str:
        return column.unit_in(slot, self.task.parameter) or column.unit or column.stated

    def _name_of(self, column: FileColumn, slot: Slot) -> str:
        """That of the meter which it is already read as, or else one that nothing has."""
        declared = self.task.declared
        if column.name in declared.meters:
            return column.name
        alike = [other for other in self.task.file if other.as_name == column.as_name]
        if column.as_name and declared.is_free(column.as_name) and not alike[1:]:
            return column.as_name
        return declared.free_name(f"{slot.name_for(self.task.column)}_{column.number + 1}")

    def _meters_in(self, group: Group) -> list[Named]:
        found: list[Named] = []
        for row in (f"{group.slot.key}-{number}" for number in range(len(group.rows))):
            if named := self._named(row, group.slot):
                self._places[group.slot.key, len(found)] = row
                found.append(named)
        return found

    def _named(self, row: str, slot: Slot) -> Named | None:
        chosen, name, unit, holds = (
            self.cleaned_data.get(f"{row}-{part}", "")
            for part in ("from", "name", "unit", "holds_for")
        )
        if chosen.startswith(_KNOWN):
            return Named(chosen.removeprefix(_KNOWN))
        table = {"holds_for": holds} if holds else {}
        if column := self._column_in(row):
            name, unit = name or self._name_of(column, slot), unit or self._unit_of(column, slot)
            self.mapped[column.number] = replace(column, name=name, unit=unit)
            if name == column.name and name in self.task.declared.meters:
                return Named(name)
            if column.words.lower() != name.lower():
                table["title"] = column.words[:200]
        if not (name or unit or holds):
            return None
        return Named(name or slot.name_for(self.task.column), table | {"unit": unit})

    def clean(self) -> None:
        seen = set()
        for group in self._groups:
            for row in (f"{group.slot.key}-{number}" for number in range(len(group.rows))):
                named = self._named(row, group.slot)
                if named and named.new is not None and not named.new["unit"]:
                    self.add_error(f"{row}-unit", "Give the unit, or 1 for a plain number.")
                if (column := self._column_in(row)) and column.number in seen:
                    self.add_error(f"{row}-from", "This column is chosen twice.")
                seen.add(column.number if column else None)

    def field_at(self, path: Path) -> str:
        if row := self._places.get(path[:2]):
            is_known = self.data.get(f"{row}-from", "").startswith(_KNOWN)
            part = "from" if is_known else path[2] if path[2:] else "holds_for"
            return f"{row}-{part}"
        first_rows = (group.rows[0][0] for group in self._groups if path == (group.slot.key,))
        return next(first_rows, "-".join(map(str, path)))


class ConversionForm(FormulaForm):
    def __init__(self, task: Task, how: Conversion, data: Mapping[str, Any] | None) -> None:
        super().__init__(task, data, _proposed(task, how))
        self.how = how
        for slot in how.slots:
            self._add_slot(slot, list(_fitting(task, slot)))

    def change(self, declared: Declared) -> Declared:
        fills = {}
        for group in self._groups:
            value, source = [self.cleaned_data[name] for name in group.fixed] or ("", "")
            fixed = Constant(value, source) if value else None
            fills[group.slot.key] = Fill(self._meters_in(group), fixed)
        return declared.converted(self.task.column, self.how, fills)


def _fitting(task: Task, slot: Slot) -> Iterator[tuple[str, str]]:
    """The meters and parameters that the slot can take, each with words for it."""
    metering = task.declared.metering()
    plain = (p for p in metering.declared if slot.parameters and not p.item)
    for each in (*metering.meters.values(), *plain):
        fits = all(slot.takes(unit, task.parameter) for unit in each.row_units)
        if fits and task.column not in metering.behind(each.name):
            yield each.name, f"{each.title} ({each.units[0]})" if each.own else each.title


def _proposed(task: Task, how: Conversion) -> dict[str, str]:
    """The chosen columns in the first slot, and in the others any whose heading suits."""
    initial = {}
    first, *later = how.slots

    def suits(column: FileColumn, slot: Slot) -> bool:
        return slot.is_cued_by(column.heading) and bool(column.unit_in(slot, task.parameter))

    start = [c for c in task.chosen if not any(suits(c, slot) for slot in later)]
    if first.basis:  # one component of many, which only its heading can tell
        start = []
    spare = [c for c in task.file if c.name in ("", task.column, *task.declared.meters)]
    for slot in how.slots:
        cued = start if slot is first and start else [c for c in spare if suits(c, slot)]
        if cued[1:] and not slot.several:
            cued = []
        spare = [column for column in spare if column not in cued]
        for number, column in enumerate(cued[:MOST_ROWS]):
            initial[f"{slot.key}-{number}-from"] = f"{_COLUMN}{column.number}"
        if not cued and (known := slot.known_for(task.column)):
            initial |= {f"{slot.key}-value": known.value, f"{slot.key}-source": known.source}
    return initial


class OwnFormulaForm(FormulaForm):
    formula = forms.CharField(
        label="Formula",
        max_length=2 * LONGEST,
        help_text="Use names, numbers, + - * /, brackets, min and max. Units, and % too, are "
        "converted for you.",
        widget=forms.Textarea(attrs={"rows": 3, "class": "formula", "spellcheck": "false"}),
    )
    marked: tuple[str, str, str] | None = None  # the formula before, at and after its fault

    def __init__(self, task: Task, data: Mapping[str, Any] | None) -> None:
        initial = {f"meter-{n}-from": f"{_COLUMN}{c.number}" for n, c in enumerate(task.chosen)}
        initial["formula"] = task.declared.derived.get(task.column, "")
        super().__init__(task, data, initial)
        self._add_slot(_ANY_METER)
        parts = {"name": ("Name", 60), "value": ("Value and unit", 80), "source": ("Source", 500)}
        self._constants = [f"constant-{n}" for n in range(self._row_count("constant", list(parts)))]
        for row in self._constants:
            self.fields |= {f"{row}-{part}": line(*how) for part, how in parts.items()}

    def groups(self) -> Iterator[dict[str, Any]]:
        yield from super().groups()
        rows = [[self[f"{r}-{p}"] for p in ("name", "value", "source")] for r in self._constants]
        yield {"slot": replace(_ANY_METER, title="New constants"), "rows": rows}

    def clean_formula(self) -> str:
        return " ".join(self.cleaned_data["formula"].split())

    def change(self, declared: Declared) -> Declared:
        at: Path = ()
        try:
            for place, named in enumerate(self._meters_in(self._groups[0])):
                at = (_ANY_METER.key, place)
                if named.new:
                    declared = declared.with_meter(named.name, named.new, is_new=True)
            for row in self._constants:
                at = (row,)
                name, *given = (
                    self.cleaned_data[f"{row}-{p}"] for p in ("name", "value", "source")
                )
                if name or any(given):
                    declared = declared.with_constant(name, Constant(*given), is_new=True)
        except Unsound as unsound:
            raise Unsound([((*at, *path), error) for path, error in unsound.faults]) from None
        return declared.with_formula(self.task.column, self.cleaned_data["formula"])

    def show(self, path: Path, error: ValueError) -> None:
        if isinstance(error, FormulaError) and path == ("formula",):
            text, start, end = self.cleaned_data["formula"], error.start, error.end
            self.marked = text[:start], text[start:end], text[end:]
        super().show(path, error)
