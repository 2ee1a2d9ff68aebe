"""Conversions, and the formulas that they write. The section “meters” holds the outcome."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from rest_framework import serializers

from api.core.bodies import Body
from api.core.errors import fault
from api.core.operations import Call
from api.core.routes import Routes
from api.core.shown import Shown, text, texts
from methodologies.core.readings import Parameter
from methodologies.core.schema import Path
from methodologies.meters import editing, slots
from methodologies.meters.conversions import CONVERSIONS
from methodologies.meters.planning import Unsound
from monitoring.first_rows import first_rows
from monitoring.services.meters import change_meters, declared_by
from pages.schema_form.form import Invalid
from projects.models import Project
from projects.selectors import editable_project, own_project

at = Routes("Parameters, records and evidence")
formulas = at("projects/<uuid:pk>/formulas/", "api-formulas")
_COLUMN = "A parameter's column, such as “acid” or “feed.naphtha”."
_BY_KEY = {conversion.key: conversion for conversion in CONVERSIONS}


class FixedValue(Shown):
    value = text()
    source = text()


class ConversionSlot(Shown):
    key = text()
    title = text()
    help = text()
    units = texts("A meter's unit must convert to one of these.")
    fewest = serializers.IntegerField(help_text="Meters. With 0 it can be left out.")
    several = serializers.BooleanField(help_text="It takes several meters, and adds them up.")
    fixed = serializers.BooleanField(help_text="A fixed value may take the meter's place.")
    parameters = serializers.BooleanField(help_text="A parameter may take the meter's place.")
    proposed = FixedValue(allow_null=True, help_text="It is used only if you send it.")


class Conversion(Shown):
    key = text()
    title = text()
    help = text()
    slots = ConversionSlot(many=True)


class ForColumn(Body):
    column = text(f"{_COLUMN} Without it, those for any parameter.", required=False)


class SlotMeter(Body):
    name = text()
    unit = text("Only for a new meter, which this declares.", required=False)
    title = text("Only for a new meter.", required=False)
    holds_for = text("Only for a new meter, such as “8 h”.", required=False)


class FilledSlot(Body):
    key = text()
    meters = SlotMeter(many=True, required=False, max_length=50)
    value = text("A fixed value with its unit, in place of a meter.", required=False, max_length=80)
    source = text("Where the fixed value comes from.", required=False, max_length=500)


class NewFormula(Body):
    """Either a conversion with its slots, or a formula of the meters and constants that exist."""

    column = text(_COLUMN)
    conversion = serializers.ChoiceField(list(_BY_KEY), required=False)
    slots = FilledSlot(many=True, required=False, max_length=50)
    formula = text(required=False, trim_whitespace=False)


class Formula(Shown):
    column = text()
    title = text()
    formula = text()
    meters = texts("What must be read for it.")
    doubts = texts("Why it may be wrong, although its units fit.")


class WorkedColumn(Shown):
    title = text()
    unit = text()
    values = serializers.ListField(child=serializers.FloatField(allow_null=True))


class FormulaPreview(Formula):
    notes = texts()
    files = texts()
    times = texts("On the files' clock.")
    columns = WorkedColumn(many=True, help_text="The meters, and last the result.")


def _parameter(project: Project, column: str) -> Parameter:
    if (parameter := project.methodology.parameter(column)) is None:
        raise fault(("column",), "The methodology has no such parameter.")
    return parameter


def _slot(slot: slots.Slot, column: str, parameters: list[Parameter]) -> dict[str, Any]:
    units = dict.fromkeys(unit for parameter in parameters for unit in slot.units_for(parameter))
    own = {"units": list(units), "proposed": slot.known_for(column)}
    return vars(slot) | own | {"fixed": slot.fixed is not None}


@at("projects/<uuid:pk>/conversions/", "api-conversions").get(query=ForColumn, lists=Conversion)
def list_conversions(call: Call, pk: UUID) -> list[dict[str, Any]]:
    """The conversions that can give a parameter."""
    project = own_project(call.user, pk)
    column = call.query.get("column", "")
    wanted = [_parameter(project, column)] if column else project.methodology.parameters
    return [
        vars(each) | {"slots": [_slot(slot, column, given) for slot in each.slots]}
        for each in CONVERSIONS
        if (given := [parameter for parameter in wanted if each.gives(parameter)])
    ]


def _formulas(declared: editing.Declared) -> dict[str, dict[str, Any]]:
    metering = declared.metering()
    return {
        column: {"column": column, "title": declared.title(column), "formula": found.text}
        | {"meters": metering.sources(column), "doubts": found.doubts}
        for column, found in metering.formulas.items()
    }


@formulas.get(lists=Formula)
def list_formulas(call: Call, pk: UUID) -> list[dict[str, Any]]:
    """The formulas of the working copy."""
    return list(_formulas(declared_by(own_project(call.user, pk))).values())


def _fill(given: dict[str, Any]) -> editing.Fill:
    meters = [
        editing.Named(meter["name"], {k: v for k, v in meter.items() if k != "name"} or None)
        for meter in given.get("meters", ())
    ]
    fixed = slots.Constant(given["value"], given.get("source", "")) if "value" in given else None
    return editing.Fill(meters, fixed)


def _changed(declared: editing.Declared, given: dict[str, Any]) -> editing.Declared:
    if ("formula" in given) == ("conversion" in given) or given.keys() >= {"formula", "slots"}:
        raise fault((), "Give either a conversion with its slots, or a formula.")
    if "formula" in given:
        return declared.with_formula(given["column"], given["formula"])
    how, fills = _BY_KEY[given["conversion"]], {}
    for place, slot in enumerate(given.get("slots", ())):
        if how.slot(slot["key"]) is None or slot["key"] in fills:
            raise fault(
                ("slots", place, "key"), "Name each of the conversion's slots once at most."
            )
        fills[slot["key"]] = _fill(slot)
    return declared.converted(given["column"], how, fills)


@contextmanager
def _placing_faults(project: Project, given: dict[str, Any]) -> Iterator[None]:
    _parameter(project, given["column"])
    places = {slot["key"]: place for place, slot in enumerate(given.get("slots", ()))}

    def placed(path: Path, error: ValueError) -> tuple[Path, str]:
        if not path or "formula" in given:
            return path, str(error)
        if path[0] not in places:
            return ("slots",), f"{path[0]}: {error}"
        within = ("meters", *path[1:]) if path[1:] and isinstance(path[1], int) else path[1:]
        return ("slots", places[path[0]], *within), str(error)

    try:
        yield
    except Unsound as unsound:
        raise Invalid(placed(*each) for each in unsound.faults) from None


@formulas.post(takes=NewFormula, gives=Formula)
def set_formula(call: Call, pk: UUID) -> dict[str, Any]:
    """Give a parameter its formula, in place of any that it had."""
    project, given = editable_project(call.user, pk), call.given
    with _placing_faults(project, given):
        change_meters(user=call.user, project=project, change=lambda old: _changed(old, given))
    return _formulas(declared_by(project))[given["column"]]


@at("projects/<uuid:pk>/formulas/preview/", "api-formula-preview").post(
    takes=NewFormula, gives=FormulaPreview
)
def preview_formula(call: Call, pk: UUID) -> dict[str, Any]:
    """Work a formula out on the first rows of the latest upload that has its meters.

    Nothing is saved. A new meter is found by a heading of its name.
    """
    project, given = editable_project(call.user, pk), call.given
    with _placing_faults(project, given):
        changed = _changed(declared_by(project), given)
    first = first_rows(project, changed, given["column"])
    return _formulas(changed)[given["column"]] | {
        "notes": first.notes,
        "files": first.files,
        "times": [time.isoformat() for time in first.times],
        "columns": [
            vars(series) | {"values": [v if math.isfinite(v) else None for v in series.values]}
            for series in first.series
        ],
    }
