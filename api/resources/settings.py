"""Fixed parameters and records. The methodology declares what they hold."""

from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from api.core import lists
from api.core.bodies import Body
from api.core.errors import fault, under
from api.core.operations import Call, found
from api.core.routes import Routes
from api.core.settings import as_settings
from api.core.shown import Link, Notice, Row, Shown, table, text
from methodologies.core.schema import Node
from monitoring import models as monitoring
from monitoring.questions import about_settings
from monitoring.services import meters, records
from monitoring.views.settings import SourcesForm
from projects import models, services
from projects.parameters import METERS, Section, record_lists, sections
from projects.selectors import editable_project, own_project

at = Routes("Parameters, records and evidence")
parameters = at("projects/<uuid:pk>/parameters/<slug:section>/", "api-parameters")
project_records = at("projects/<uuid:pk>/records/", "api-records")
one_record = at("records/<uuid:pk>/", "api-record")
VALUES = "As in project.toml. The project's methodology gives the JSON Schema."


class Parameters(Shown):
    key = text()
    title = text()
    required = serializers.BooleanField()
    values = table(VALUES)
    sources = table("By key: where its value comes from.", child=text())
    warnings = Notice(many=True, help_text="Values that are probably wrong. They are saved anyway.")


class NewValues(Body):
    values = table(VALUES)


class NewParameters(NewValues):
    sources = table(
        "By key: where its value comes from. One that is left out stays; an empty one goes.",
        child=text(allow_blank=True),
        required=False,
    )


class NewRecord(NewValues):
    list = text("The key of one of the methodology's lists of records.")


class Record(Row):
    url = Link("api-record")
    list = text(source="key")
    values = table(VALUES, source="data")

    class Meta:
        model = monitoring.Record
        fields = ("id", "url", "project", "list", "values")


def _parameters(project: models.Project, section: Section) -> dict[str, Any]:
    keys = section.keys
    return {
        "key": section.key,
        "title": section.title,
        "required": section.required,
        "values": {key: value for key, value in project.parameters.items() if key in keys},
        "sources": {k: text for k, text in project.sources.items() if k.partition(".")[0] in keys},
        "warnings": [notice.as_json() for notice in about_settings(project, keys)],
    }


@at("projects/<uuid:pk>/parameters/", "api-parameter-sections").get(lists=Parameters)
def list_parameters(call: Call, pk: UUID) -> list[dict[str, Any]]:
    """The working copy of the fixed parameters, by section."""
    project = own_project(call.user, pk)
    return [_parameters(project, s) for s in sections(project.methodology.settings).values()]


@parameters.get(gives=Parameters)
def get_parameters(call: Call, pk: UUID, section: str) -> dict[str, Any]:
    """One section of the fixed parameters."""
    project = own_project(call.user, pk)
    return _parameters(project, found(sections(project.methodology.settings).get(section)))


@parameters.put(takes=NewParameters, gives=Parameters)
def set_parameters(call: Call, pk: UUID, section: str) -> dict[str, Any]:
    """Replace one section of the fixed parameters."""
    project = editable_project(call.user, pk)
    part = found(sections(project.methodology.settings).get(section))
    cited, fields = call.given.get("sources", {}), SourcesForm(part, project).fields
    for key, source in cited.items():
        if (field := fields.get(key.partition(".")[0])) is None:
            raise fault(("sources", key), "This section has no such key.")
        try:
            field.clean(source)
        except ValidationError as error:
            raise fault(("sources", key), error.messages[0]) from None
    with under("values"):
        values = as_settings(project, part.node, call.given["values"], project.parameters)
        if section == METERS:
            meters.set_meters(user=call.user, project=project, values=values, sources=cited)
        else:
            services.set_parameters(
                user=call.user, project=project, section=part, values=values, sources=cited
            )
    return _parameters(project, part)


@project_records.get(
    lists=Record, filters=lists.filters_of(monitoring.Record, list=lists.exactly("key"))
)
def list_records(call: Call, pk: UUID) -> Any:
    """A project's records: campaigns, instruments and the like."""
    return own_project(call.user, pk).records.filter(removed_at=None)


def _save(
    call: Call, project: models.Project, node: Node, record: monitoring.Record | None
) -> monitoring.Record:
    given = call.given["values"]
    with under("values"):
        data = as_settings(project, node.children[0], given, record.data if record else None)
        return records.save_record(
            user=call.user, project=project, key=node.key, data=data, record=record
        )


@project_records.post(takes=NewRecord, gives=Record, status=(201,))
def add_record(call: Call, pk: UUID) -> monitoring.Record:
    """Add a record."""
    project = editable_project(call.user, pk)
    known = record_lists(project.methodology.settings)
    if call.given["list"] not in known:
        raise fault(("list",), f"This methodology's lists are {', '.join(known)}.")
    return _save(call, project, known[call.given["list"]], None)


@one_record.get(gives=Record)
def get_record(call: Call, pk: UUID) -> monitoring.Record:
    """One record."""
    ours = models.Project.objects.owned_by(call.user)
    return get_object_or_404(monitoring.Record, project__in=ours, removed_at=None, pk=pk)


@one_record.put(takes=NewValues, gives=Record)
def change_record(call: Call, pk: UUID) -> monitoring.Record:
    """Replace a record's values."""
    record = get_record(call, pk)
    project = record.project
    project.require_editor(call.user)
    return _save(call, project, record_lists(project.methodology.settings)[record.key], record)


@one_record.delete()
def remove_record(call: Call, pk: UUID) -> None:
    """Remove a record. Earlier runs keep it."""
    records.remove_record(user=call.user, record=get_record(call, pk))
