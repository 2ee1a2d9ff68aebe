"""Files of readings, on their way in."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import FileResponse, Http404
from rest_framework import serializers

from api.core import lists
from api.core.bodies import Body, Number
from api.core.errors import blaming, fault
from api.core.operations import ACCEPTED, BYTES, Answer, Call
from api.core.routes import Routes
from api.core.shown import Shown, table, text
from api.resources.uploads_shown import Upload, UploadDetail
from methodologies.core.errors import Refusal
from methodologies.core.schema import Path
from monitoring import models, selectors, templates, typed
from monitoring.approved import in_force
from monitoring.services.uploads import add_upload, receive
from projects import files
from projects.selectors import editable_project, own_project

at = Routes("Uploads")
uploads = at("projects/<uuid:pk>/uploads/", "api-uploads")


class Push(Body):
    file = serializers.FileField()
    period = serializers.UUIDField(
        required=False,
        help_text="The period to calculate once the file is read. By default, each open period "
        "that its readings reach into.",
    )
    purpose = text("For a file that a setting will name: that setting.", required=False)
    again = serializers.BooleanField(
        required=False, help_text="Take the file even though it was withdrawn."
    )


class MonthlyColumn(Body):
    name = text("One of the project's columns.")
    unit = text("Empty for a plain number.", allow_blank=True)
    months = table("By month, as 2013-03.", child=Number())


class Figures(Body):
    columns = MonthlyColumn(many=True)


class Column(Shown):
    name = text()
    title = text()
    unit = text("The usual one; “1” is a plain number.")


@uploads.get(
    lists=Upload,
    filters=lists.filters_of(
        models.Upload,
        state=lists.one_of(models.Upload.State),
        name=lists.containing("name"),
        sha256=lists.exactly(),
        **lists.days("created_at__date"),
    ),
)
def list_uploads(call: Call, pk: UUID) -> Any:
    """A project's uploads."""
    held = own_project(call.user, pk).uploads
    return held.select_related("job").defer("preview", "coverage", "account")


@uploads.post(takes=Push, gives=UploadDetail, status=ACCEPTED, for_uploaders=True)
def push_upload(call: Call, pk: UUID) -> Answer:
    """Upload a file of readings.

    It is safe to retry: bytes that the project has already give 200 and the same upload, which
    stays withdrawn if someone withdrew it. When the job is done, read the upload's `state`.
    """
    if call.uploader and call.uploader.project_id != pk:
        raise Http404
    project = editable_project(call.user, pk)
    given, period = call.given, None
    purpose, again = given.get("purpose", ""), given.get("again", False)
    call.require(not (call.uploader and (purpose or again)), "This token only pushes readings.")
    if purpose and purpose not in (known := selectors.file_purposes(project)):
        raise fault(("purpose",), f"The settings that name a file are: {', '.join(known)}.")
    if "period" in given and not (period := project.periods.filter(pk=given["period"]).first()):
        raise fault(("period",), "The project has no such monitoring period.")
    with blaming("file"):
        received = receive(given["file"])
    with transaction.atomic():
        upload, is_new = add_upload(
            user=call.user,
            project=project,
            received=received,
            purpose=purpose,
            period=period,
            revive=again,
        )
        if call.uploader:
            call.uploader.pushed.add(upload)
    return Answer(upload, 202 if is_new else 200)


@at("uploads/<uuid:pk>/", "api-upload").get(gives=UploadDetail, for_uploaders=True)
def get_upload(call: Call, pk: UUID) -> models.Upload:
    """One upload: what was read, and what there is to decide."""
    if call.uploader and not call.uploader.pushed.filter(pk=pk).exists():
        raise Http404
    return selectors.own_upload(call.user, pk)


@at("uploads/<uuid:pk>/file/", "api-upload-file").get(sends=BYTES)
def download_upload(call: Call, pk: UUID) -> FileResponse:
    """The file as it was uploaded."""
    upload = selectors.own_upload(call.user, pk)
    return files.download(upload.sha256, upload.name)


@at("periods/<uuid:pk>/figures/", "api-period-figures").post(
    takes=Figures, gives=UploadDetail, status=ACCEPTED
)
def enter_figures(call: Call, pk: UUID) -> Answer:
    """Enter monthly figures. They become a small upload like any other."""
    period = selectors.editable_period(call.user, pk)
    if not typed.takes_monthly_figures(period.project):
        raise Refusal("This project needs finer readings than monthly figures. Upload a file.")
    cells, data = typed.FiguresForm(period).fields, {}
    paths: dict[str, Path] = {}
    for place, column in enumerate(call.given["columns"]):
        if (unit := f"{column['name']}@unit") not in cells or unit in data:
            raise fault(
                ("columns", place, "name"), "Name each of the project's columns once at most."
            )
        data[unit], paths[unit] = column["unit"], ("columns", place, "unit")
        for month, value in column["months"].items():
            cell, path = f"{column['name']}@{month}", ("columns", place, "months", month)
            if cell not in cells or cell == unit:
                raise fault(path, "This is not a month of the period, written as 2013-03.")
            data[cell], paths[cell] = repr(value), path
    form = call.form(typed.FiguresForm, period, data=data, paths=paths)
    upload, is_new = add_upload(
        user=call.user,
        project=period.project,
        received=receive(form.as_file()),
        period=period,
        options=typed.OPTIONS,
    )
    return Answer(upload, 202 if is_new else 200)


@at("projects/<uuid:pk>/columns/", "api-columns").get(lists=Column)
def list_columns(call: Call, pk: UUID) -> list[dict[str, str]]:
    """The columns that the project's files should supply."""
    project = in_force(own_project(call.user, pk))
    return [
        {"name": name, "title": selectors.column_title(project, name), "unit": unit}
        for name, unit in selectors.expected_columns(project).items()
    ]


@at("projects/<uuid:pk>/templates/<slug:suffix>/", "api-template").get(sends=BYTES)
def download_template(call: Call, pk: UUID, suffix: str) -> FileResponse:
    """A blank file with the project's columns. The suffix is csv or xlsx."""
    return templates.blank_file(own_project(call.user, pk), suffix)
