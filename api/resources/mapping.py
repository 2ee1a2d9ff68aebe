"""What an upload's owner decides about it."""

from typing import Any
from uuid import UUID

from rest_framework import serializers

from api.core.bodies import Body, Number, body_of
from api.core.errors import fault
from api.core.operations import Call
from api.core.routes import Routes
from api.core.shown import text
from api.resources.uploads_shown import UploadDetail
from methodologies.core.errors import Refusal
from methodologies.core.schema import Path
from monitoring.forms import MappingForm, QuestionForm, ReplaceForm, WithdrawForm
from monitoring.models import Upload
from monitoring.question_form import flags_to_tick
from monitoring.selectors import own_upload
from monitoring.services import uploads

at = Routes("Uploads")
_READ_AGAIN: dict[str, Any] = {"gives": UploadDetail, "status": (202,)}
_OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}
# For each list in a body: the page's field for a column, and the key that fills it.
_FIELDS = {
    "columns": {"name": "name", "unit": "unit", "ignore": "ignore"},
    "counters": {"counter": "is_counter", "restart": "restarts_at"},
}


class MappedColumn(Body):
    heading = text("As in the upload's preview.", trim_whitespace=False, allow_blank=True)
    name = text("One of the project's columns; empty to leave it out.", allow_blank=True)
    unit = text("Empty for a plain number.", allow_blank=True)
    ignore = serializers.BooleanField(
        required=False,
        help_text="For a coded column that is left out: do not ask about it, whatever it holds.",
    )


class MappedCounter(Body):
    heading = text("As in the upload's preview.", trim_whitespace=False, allow_blank=True)
    is_counter = serializers.BooleanField(default=True, help_text="False: it only looks like one.")
    restarts_at = Number(help_text="The reading at which it starts again from zero.", **_OPTIONAL)


class Mapping(Body):
    """An option that is left out stays as it is. Null goes back to what the file shows."""

    columns = MappedColumn(
        many=True,
        required=False,
        help_text="Headings that are not listed are not used. Without this, the preview's "
        "suggestions are confirmed, its guesses included.",
    )
    counters = MappedCounter(
        many=True, required=False, help_text="Replaces all that was said about counters before."
    )
    sheet = text("Another sheet has to be mapped afresh.", trim_whitespace=False, **_OPTIONAL)
    timestamps = serializers.ChoiceField(["start", "end"], **_OPTIONAL)
    timezone = text(**_OPTIONAL)
    day_first = serializers.BooleanField(**_OPTIONAL)
    year_first = serializers.BooleanField(help_text="For dates such as 13.03.09.", **_OPTIONAL)
    decimal = serializers.ChoiceField([".", ","], **_OPTIONAL)
    interval = text("“quarter”, “month”, “day”, or a length such as “8 h”.", **_OPTIONAL)
    missing_values = serializers.ListField(child=Number(), **_OPTIONAL)
    encoding = text("A code page, such as “cp1251”.", **_OPTIONAL)
    member = text(
        "Another file of an archive has to be mapped afresh.", trim_whitespace=False, **_OPTIONAL
    )
    units = serializers.ChoiceField(
        ["mapping", "file"], help_text="Which is right where their units differ.", **_OPTIONAL
    )
    repeated_stamps = serializers.ChoiceField(["mean", "sum"], **_OPTIONAL)
    where = serializers.DictField(
        child=serializers.CharField(allow_blank=True, max_length=500),
        help_text="A heading, and what the rows to be read have under it. “*” reads them all.",
        **_OPTIONAL,
    )
    good_quality = serializers.ListField(
        child=serializers.CharField(allow_blank=True, max_length=500),
        max_length=1000,
        help_text="The flags of valid readings. “Alarm = 0” holds for that column alone, and "
        "“Alarm = *” says that it marks no readings.",
        **_OPTIONAL,
    )


class Choice(Body):
    """Give one of the two."""

    answer = serializers.IntegerField(
        min_value=0, required=False, help_text="The place of one of the choices."
    )
    flags = serializers.ListField(
        child=serializers.CharField(allow_blank=True, trim_whitespace=False),
        required=False,
        help_text="Those of the question's flags that mark valid readings.",
    )


def _editable(call: Call, pk: UUID) -> Upload:
    upload = own_upload(call.user, pk)
    upload.project.require_editor(call.user)
    return upload


def _as_posted(blank: MappingForm, given: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Path]]:
    """What the mapping page would send, and where each of its fields is in the body."""
    data = {name: blank[name].initial for name in blank.fields}
    data |= {name: True for name in data if name.startswith("confirm_")}
    paths: dict[str, Path] = {}
    if given.get("sheet") and "sheet" not in blank.fields:
        raise fault(("sheet",), "This file has no sheets to choose from.")
    data |= {name: given[name] for name in blank.option_names if name in given}
    if "missing_values" in given:
        data["missing_values"] = " ".join(map(repr, given["missing_values"] or ()))
    for key in filter(given.__contains__, _FIELDS):
        unclaimed = {column["heading"]: number for number, column in enumerate(blank.columns)}
        data |= {f"{field}_{number}": "" for field in _FIELDS[key] for number in unclaimed.values()}
        for place, column in enumerate(given[key]):
            if (number := unclaimed.pop(column["heading"], None)) is None:
                raise fault(
                    (key, place, "heading"), "Name each of the file's headings once at most."
                )
            for field, part in _FIELDS[key].items():
                data[f"{field}_{number}"] = column.get(part)
                paths[f"{field}_{number}"] = (key, place, part)
    return data, dict.fromkeys(set(data) - set(blank.option_names), ("columns",)) | paths


@at("uploads/<uuid:pk>/mapping/", "api-upload-mapping").post(takes=Mapping, **_READ_AGAIN)
def map_upload(call: Call, pk: UUID) -> Upload:
    """Say how a file is read. Later files with the same headings are read the same way."""
    upload = _editable(call, pk)
    data, paths = _as_posted(MappingForm(upload), call.given)
    form = call.form(MappingForm, upload, data=data, paths=paths)
    changes, confirm = form.changes(), bool(form.columns)
    if "units" in call.given:  # given with these very columns, so it is about them
        changes["units"] = call.given["units"]
    uploads.set_options(user=call.user, upload=upload, changes=changes, confirm=confirm)
    return upload


@at("uploads/<uuid:pk>/answer/", "api-upload-answer").post(takes=Choice, **_READ_AGAIN)
def answer_question(call: Call, pk: UUID) -> Upload:
    """Answer an upload's question."""
    upload = _editable(call, pk)
    if not upload.asks:
        raise Refusal(f"{upload} has no question to answer.")
    offered, ticked = flags_to_tick(upload), call.given.get("flags", [])
    if not set(ticked) <= set(offered):
        raise fault(("flags",), "Name only flags that the question lists.")
    data = call.given | {"flags": [offered.index(flag) for flag in dict.fromkeys(ticked)]}
    changes = call.form(QuestionForm, upload, data=data).changes()
    uploads.set_options(user=call.user, upload=upload, changes=changes, confirm=False)
    return upload


@at("uploads/<uuid:pk>/replace/", "api-upload-replace").post(
    takes=body_of(ReplaceForm, "Replacement"), **_READ_AGAIN
)
def replace_readings(call: Call, pk: UUID) -> Upload:
    """Let an upload's readings replace those that it conflicts with."""
    upload = _editable(call, pk)
    uploads.replace_readings(user=call.user, upload=upload, **call.cleaned(ReplaceForm))
    return upload


@at("uploads/<uuid:pk>/other-part/", "api-upload-other-part").post(**_READ_AGAIN)
def read_other_part(call: Call, pk: UUID) -> Upload:
    """Read another sheet of a workbook, or file of an archive, as an upload of its own."""
    return uploads.add_other_part(user=call.user, upload=_editable(call, pk))


@at("uploads/<uuid:pk>/withdraw/", "api-upload-withdraw").post(
    takes=body_of(WithdrawForm, "UploadWithdrawal"), gives=UploadDetail
)
def withdraw_upload(call: Call, pk: UUID) -> Upload:
    """Leave a file out of later runs. It stays stored."""
    upload = _editable(call, pk)
    uploads.withdraw(user=call.user, upload=upload, **call.cleaned(WithdrawForm))
    return upload
