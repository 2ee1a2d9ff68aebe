"""Each operation's part of the OpenAPI schema, read off the declaration that also runs it."""

import inspect
from collections.abc import Callable
from typing import Any

from drf_spectacular import openapi
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers

from api.core.bodies import Body, without_files
from api.core.errors import ERRORS
from api.core.operations import JSON, MULTIPART, Operation
from api.core.shown import Shown, text

_MEANING = {
    200: "Done.",
    201: "Created.",
    202: "Accepted. A worker does the rest: poll the job that Location names.",
}
_LOCATION = OpenApiParameter(
    "Location", OpenApiTypes.URI, "header", True, "The job's status.", response=[202]
)
_RETRY_AFTER = OpenApiParameter("Retry-After", int, "header", True, "Seconds.", response=[429])


class Problem(Shown):
    path = serializers.ListField(
        help_text="Keys, and places in lists counted from 0, that lead to the value at fault. "
        "Empty if the problem is with the request as a whole."
    )
    message = text()


class Error(Shown):
    code = serializers.ChoiceField([code for code, _ in ERRORS.values()])
    message = text()
    problems = Problem(many=True)


class AutoSchema(openapi.AutoSchema):
    def resolve_serializer(self, serializer: Any, *args: Any, **kwargs: Any) -> Any:
        component = super().resolve_serializer(serializer, *args, **kwargs)
        kind = serializer if isinstance(serializer, type) else type(serializer)
        if issubclass(kind, Body) and component.schema:
            component.schema["additionalProperties"] = False
        return component


def _request(operation: Operation) -> dict[str, Any] | None:
    body: Any = operation.takes
    if body is None:
        return None
    kinds = dict.fromkeys(operation.media_types, body)
    return kinds | {JSON: without_files(body)} if kinds.keys() == {JSON, MULTIPART} else kinds


def _responses(operation: Operation) -> dict[Any, Any]:
    answers: dict[Any, Any] = {204: OpenApiResponse(description="Done.")}
    if operation.sends:
        answers = {(200, operation.sends): OpenApiResponse(OpenApiTypes.BINARY, "The file.")}
    elif shown := operation.lists(many=True) if operation.lists else operation.gives:
        answers = {status: OpenApiResponse(shown, _MEANING[status]) for status in operation.status}
    impossible = {405} if operation.takes else {405, 413}
    return answers | {
        status: OpenApiResponse(Error, meaning)
        for status, (_, meaning) in ERRORS.items()
        if status not in impossible
    }


def documented(view: Callable[..., Any], operation: Operation, tag: str) -> Any:
    summary, _, more = (inspect.getdoc(operation.handler) or "").partition("\n\n")
    if operation.for_uploaders:
        more += "\n\nA token that is limited to uploads may call this."
    token: Any = [{"token": []}, *([{}] if operation.public else [])]
    return extend_schema(
        operation_id=operation.handler.__name__,
        summary=summary.removesuffix("."),
        description=more.strip() or summary,
        tags=[tag],
        auth=token,
        parameters=[_LOCATION, _RETRY_AFTER, *filter(None, [operation.query])],
        request=_request(operation),
        responses=_responses(operation),
        filters=bool(operation.filters),
    )(view)
