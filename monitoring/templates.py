"""A blank file with a project's columns."""

from io import BytesIO

from django.http import FileResponse, Http404

from monitoring.approved import in_force
from monitoring.selectors import bucket_of, expected_columns
from projects.models import Project
from readers.template import blank_csv, blank_xlsx


def blank_file(project: Project, suffix: str) -> FileResponse:
    design = in_force(project)
    columns, bucket = expected_columns(design), bucket_of(design)
    if suffix == "csv":
        content = blank_csv(columns, bucket)
    elif suffix == "xlsx":
        content = blank_xlsx(columns, bucket, title=project.name)
    else:
        raise Http404
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"readings.{suffix}")
