"""The engine's version changes with its results, and with nothing else."""

import json
import subprocess
import sys

import pytest

from calculations.inputs import Inputs
from methodologies.core.version import ENGINE, __version__
from methodologies.core.zones import TZDATA
from tests import engine_record
from tests.support import EXAMPLES, ROOT

RAISE = "Raise ENGINE in methodologies/core/version.py, then run `python -m tests.engine_record`."


@pytest.mark.parametrize("folder", engine_record.SAMPLES, ids=lambda folder: folder.name)
def test_no_result_changes_under_one_engine_version(folder):
    then = engine_record.recorded()["samples"].get(engine_record.key_of(folder))
    assert then, "Record this sample or engine: run `python -m tests.engine_record`."
    assert engine_record.figures(folder) == pytest.approx(then, rel=1e-10, abs=1e-12), RAISE


def test_no_time_zone_rule_changes_under_one_engine_version():
    assert engine_record.recorded()["tzdata"] == TZDATA, RAISE


def test_an_engine_is_named_after_a_release_that_has_come_or_is_coming():
    engine, release = (tuple(map(int, version.split("."))) for version in (ENGINE, __version__))
    assert engine <= release


@pytest.mark.slow
def test_another_release_gives_the_same_engine_and_leaves_runs_fresh():
    script = """
import json, sys
from pathlib import Path
from methodologies.core import version
version.__version__ = sys.argv[1]
import django
django.setup()
from calculations.inputs import Inputs
from readers.folder import open_folder
from verification.package.replay import Replay
folder = open_folder(Path(sys.argv[2]))
inputs = Inputs(json.loads(sys.argv[3]))
print(json.dumps([folder.calculate().engine, Replay.engine, inputs.fingerprint]))
"""
    document = {"methodology": "AM0027", "version": "02"}
    given = ("99.0.0", EXAMPLES / "renewable-co2", json.dumps(document))
    said = subprocess.check_output([sys.executable, "-c", script, *given], cwd=ROOT)
    assert json.loads(said) == [ENGINE, ENGINE, Inputs(document).fingerprint]
