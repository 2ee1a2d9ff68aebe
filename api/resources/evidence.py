"""Documents that back a design step or a record."""

from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_serializer
from rest_framework import serializers

from api.core import lists
from api.core.bodies import Body
from api.core.errors import blaming
from api.core.operations import BYTES, Call
from api.core.routes import Routes
from api.core.shown import Link, Row
from api.resources.projects import visible_project
from monitoring.services.uploads import receive
from projects import evidence, files, models
from projects.selectors import editable_project
from workspace.evidence import visible_evidence

at = Routes("Parameters, records and evidence")
project_evidence = at("projects/<uuid:pk>/evidence/", "api-evidence")


class NewFile(Body):
    file = serializers.FileField()


@extend_schema_serializer(component_name="Evidence")
class EvidenceRow(Row):
    download = Link("api-evidence-file")

    class Meta:
        model = models.Evidence
        fields = ("id", "created_at", "name", "sha256", "download")


Evidence = EvidenceRow  # its released name, kept for programs that import it


@project_evidence.get(
    lists=EvidenceRow, filters=lists.filters_of(models.Evidence, name=lists.exactly())
)
def list_evidence(call: Call, pk: UUID) -> Any:
    """Evidence files. Outside the proponent, those that a submitted design or run names."""
    return visible_evidence(call.user, visible_project(call, pk))


@project_evidence.post(takes=NewFile, gives=EvidenceRow, status=(201,))
def add_evidence(call: Call, pk: UUID) -> models.Evidence:
    """Add a file for a design step or a record to name.

    Use the name in the answer: it gets a number if another file has it.
    """
    project = editable_project(call.user, pk)
    file = call.given["file"]
    with blaming("file"):
        received = receive(file)
    return evidence.add_evidence(user=call.user, project=project, **vars(received))


@at("evidence/<uuid:pk>/file/", "api-evidence-file").get(sends=BYTES)
def download_evidence(call: Call, pk: UUID) -> FileResponse:
    """An evidence file."""
    project = get_object_or_404(models.Project.objects.visible_to(call.user), evidence=pk)
    item = get_object_or_404(visible_evidence(call.user, project), pk=pk)
    return files.download(item.sha256, item.name)
