"""The choices on a mapping page wait in the session while a conversion is set up."""

from collections.abc import Mapping, Sequence

from django.http import HttpRequest
from django.urls import reverse

from monitoring.file_columns import FileColumn
from monitoring.forms import MappingForm
from monitoring.models import Upload

_KEY = "mapping-drafts"
_MOST = 5


def _name(upload: Upload) -> str:
    """Choices go by their columns' places, so they are of no use for another sheet."""
    return f"{upload.pk} {upload.preview.get('signature')}"


def _store(request: HttpRequest, upload: Upload, choices: Mapping[str, str]) -> None:
    others = [pair for pair in request.session.get(_KEY, []) if pair[0] != _name(upload)]
    request.session[_KEY] = [*others, [_name(upload), choices]][-_MOST:]


def _choices_on(form: MappingForm) -> dict[str, str]:
    choices = {}
    for field in form:
        value = field.value()
        is_empty = value is None or (field.widget_type == "checkbox" and not value)
        longest = 20_000 if field.widget_type == "textarea" else 500
        choices[field.name] = "" if is_empty else str(value)[:longest]
    return choices


def keep(request: HttpRequest, form: MappingForm) -> None:
    _store(request, form.upload, _choices_on(form))


def kept(request: HttpRequest, upload: Upload) -> MappingForm:
    """The page as it was left, or as it starts if nothing was kept."""
    return MappingForm(upload, kept=dict(request.session.get(_KEY, [])).get(_name(upload)))


def remap(request: HttpRequest, form: MappingForm, columns: Sequence[FileColumn]) -> None:
    names = {f"name_{column.number}": column.name for column in columns}
    units = {f"unit_{column.number}": column.unit for column in columns}
    _store(request, form.upload, _choices_on(form) | names | units)


def way_back(upload: Upload) -> str:
    return f"{reverse('upload-mapping', args=[upload.pk])}?kept"
