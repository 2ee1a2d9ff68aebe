"""Projects with their own meters, before and after those are declared."""

import shutil
import tomllib

import tomli_w

from monitoring.services.uploads import withdraw
from projects.parameters import METERS as METERS_SECTION
from projects.parameters import sections
from projects.services import set_parameters
from tests.support import ROOT
from tests.world import work

METERS = ROOT / "tests" / "data" / "meters"
WEAK_ACID = {
    "meters": {"weak_acid": {"unit": "t"}, "acid_strength": {"unit": "%", "holds_for": "8 h"}},
    "derived": {"acid": "weak_acid * acid_strength"},
}


def declare(world, project, declared):
    """Replaces the meters, constants and formulas, and lets the worker follow."""
    section = sections(project.methodology.settings)[METERS_SECTION]
    sources = dict.fromkeys(declared, "Test")
    set_parameters(
        user=world.editor, project=project, section=section, values=declared, sources=sources
    )
    work()


def without_readings(world, folder):
    """A period with the folder's parameters and records."""
    period = world._import(folder, calculate=False)
    for upload in period.project.uploads.filter(purpose=""):
        withdraw(user=world.editor, upload=upload, reason="Test")
    return period


def changed_copy(folder, target, **changes):
    shutil.copytree(folder, target, copy_function=shutil.copyfile)
    document = tomllib.loads((folder / "project.toml").read_text(encoding="utf-8"))
    (target / "project.toml").write_text(tomli_w.dumps(document | changes), encoding="utf-8")
    return target
