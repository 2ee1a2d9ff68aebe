import ast
import json
import re

import pytest
from django.utils.module_loading import import_string

from tests.cdmportal.source import FILES, PACKAGES
from tests.operations.installs import install
from tests.support import ROOT


@pytest.mark.slow
def test_the_manual_lists_every_signal_with_the_receivers_that_are_connected(tmp_path):
    manual = (ROOT / "docs" / "architecture.md").read_text()
    section = manual.partition("\n## Signals\n")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| `(\S+)` \| .+ \| (.+) \|$", section, re.MULTILINE)
    listed = {signal: sorted(re.findall(r"`(\S+)`", receivers)) for signal, receivers in rows}
    with install(tmp_path, sqlite=True, CDMPORTAL_JSON_LOGS="true") as portal:
        printed = portal.run("python", "-m", "tests.cdmportal.connected")
    assert listed == json.loads(printed.splitlines()[0])


def test_signals_are_defined_only_in_a_packages_signals_module():
    defining = {
        module
        for module, path in FILES.items()
        for node in ast.walk(ast.parse(path.read_text()))
        if (isinstance(node, ast.Call) and ast.unparse(node.func).endswith("Signal"))
        or (isinstance(node, ast.alias) and node.name.endswith("Signal"))
    }
    assert defining == {f"{package}.signals" for package in PACKAGES} & FILES.keys()


@pytest.mark.parametrize(
    "released",
    [
        "jobs.models.limiting_sight",
        "monitoring.reading.upload_ready",
        "projects.appointments.doe_changing",
        "projects.appointments.doe_left",
        "projects.services.details_changed",
        "projects.services.doe_changing",
    ],
)
def test_a_signal_that_moved_still_imports_from_its_released_place(released):
    package, _, name = released.split(".")
    assert import_string(released) is import_string(f"{package}.signals.{name}")
