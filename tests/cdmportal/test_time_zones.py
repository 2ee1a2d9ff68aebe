"""A result must not depend on the time-zone rules that the machine happens to have."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata, resources

import pytest
import tzdata

from tests.support import EXPORTS, ROOT

CALCULATE = "from cdmportal.cli import main; raise SystemExit(main())"


def calculated(rules):
    done = subprocess.run(
        [sys.executable, "-c", CALCULATE, "calculate", EXPORTS / "logger-utc", "--json"],
        env=os.environ | {"PYTHONTZPATH": str(rules)},
        capture_output=True,
        check=True,
    )
    return json.loads(done.stdout)


@pytest.mark.slow
def test_a_machine_with_other_rules_gets_the_same_result_and_names_the_rules_used(tmp_path):
    (tmp_path / "Asia").mkdir()
    tokyo = resources.files("tzdata") / "zoneinfo" / "Asia" / "Tokyo"
    shutil.copy(tokyo, tmp_path / "Asia" / "Kolkata")
    result = calculated(tmp_path)
    assert result == calculated("")
    assert (result["creditable"], result["tzdata"]) == (9851, tzdata.IANA_VERSION)


def test_every_install_gets_the_rules_that_are_tested():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert f"tzdata=={metadata.version('tzdata')}" in project["dependencies"]
