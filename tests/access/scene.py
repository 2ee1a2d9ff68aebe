"""The objects that the access table names."""

import ast
from datetime import date

from calculations.models import FolderImport
from monitoring.services.meters import set_meters
from monitoring.services.periods import open_period
from tests.access.table import PARTS
from tests.support import EXAMPLES

METERING = {
    "meters": {"weak_acid": {"unit": "t"}, "air": {"unit": "Nm3/h"}},
    "derived": {"acid": "weak_acid * 0.58", "air_ammonia_ratio": "air / ammonia_flow"},
}


def build(world):
    draft, submission = world.imported(), world.submitted()
    project = submission.period.project
    metered = world.project()
    set_meters(user=world.editor, project=metered, values=METERING, sources={})
    made = {
        "metered": metered,
        "draft_project": draft.project,
        "draft_period": draft,
        "draft_run": draft.runs.last(),
        "draft_record": draft.project.records.get(key="exclusions"),
        "monthly_period": world.imported(EXAMPLES / "renewable-co2"),
        "project": project,
        "period": submission.period,
        "later_period": open_period(
            user=world.editor, project=project, start=date(2014, 1, 1), end=date(2014, 1, 31)
        ),
        "run": submission.run,
        "job": submission.run.job,
        "record": project.records.get(key="exclusions"),
        "upload": project.uploads.get(),
        "folder_import": FolderImport.objects.get(project=project),
        "submission": submission,
    }
    for part in PARTS:
        made |= part.objects(world, made)
    return made


def arguments(objects, scene):
    words = [] if objects == "-" else objects.split(",")
    given = [scene[word] if word in scene else ast.literal_eval(word) for word in words]
    return [getattr(thing, "pk", thing) for thing in given]
