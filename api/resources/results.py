"""The result JSON, as `Result.as_json` writes it, and the files that went into it."""

from typing import Any

from rest_framework import serializers

from api.core.operations import Call
from api.core.shown import Notice, Shown, table, text


def _numbers() -> serializers.DictField:
    return table("By the methodology's symbols.", child=serializers.FloatField(allow_null=True))


class Deduction(Shown):
    title = text()
    tonnes = serializers.FloatField()


class Piece(Shown):
    """Days of one vintage and one crediting year. They earn the year to date, less the rest."""

    start = serializers.DateField()
    end = serializers.DateField()
    counted_from = serializers.DateField(help_text="The first day of the year to date.")
    year_to_date = serializers.FloatField()
    brought_forward = serializers.FloatField()
    reductions = serializers.FloatField()


class Vintage(Shown):
    """Emissions are in tCO₂e."""

    year = serializers.IntegerField()
    start = serializers.DateField()
    end = serializers.DateField()
    baseline = serializers.FloatField()
    project = serializers.FloatField()
    leakage = serializers.FloatField()
    reductions = serializers.FloatField()
    creditable = serializers.IntegerField()
    values = _numbers()
    gross = serializers.FloatField()
    deductions = Deduction(many=True)
    periods = table("Counts by status.", child=serializers.IntegerField(), required=False)


class Rule(Shown):
    code = text()
    title = text()
    text = serializers.CharField()


class Result(Shown):
    """The same as `cdmportal calculate --json` prints."""

    name = text()
    methodology = text()
    version = text()
    engine = text()
    tzdata = text("The version of the time-zone rules.", required=False)
    vintages = Vintage(many=True)
    pieces = Piece(many=True, required=False)
    creditable = serializers.IntegerField()
    values = _numbers()
    warnings = Notice(many=True)
    readings = Rule(many=True, help_text="The rules of interpretation that touched it.")

    def to_representation(self, instance: Any) -> Any:
        return instance


class InputFile(Shown):
    number = serializers.IntegerField()
    name = text(source="entry.path")
    sha256 = text()
    size = serializers.IntegerField()
    purpose = text()
    reason = text()
    entry = table("How it is read.")
    account = table(
        "The units that a run read it in, and the readings that its flags set aside.",
        required=False,
    )
    download = serializers.URLField()


def input_files(call: Call, frozen: list[Any], route: str, owner: Any) -> list[dict[str, Any]]:
    return [
        file | {"number": number, "download": call.link(route, owner.pk, number)}
        for number, file in enumerate(frozen)
    ]
