"""The commands, in a folder whose files have the names of modules."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.browser.server import running_portal
from tests.cdmportal.source import PACKAGES
from tests.operations.installs import BARE
from tests.support import EXPORTS

pytestmark = pytest.mark.slow
INSTALLED = {*PACKAGES, "celery", "django", "gunicorn", "numpy", "platformdirs", "secrets"}
OPTIONAL = {"markdown", "numexpr", "setproctitle"}  # libraries try these, and do without them
IMPORT_A_FOLDER = f"""
from pathlib import Path
from time import sleep
from accounts.services import add_member
from calculations.imports import begin_import
from cdmportal.demo import zipped
from monitoring.services.uploads import Received
from projects.files import store
user = add_member(
    organisation="Plant", kind="proponent", role="editor", name="Test editor",
    email="editor@example.org", password="a long test password",
)
received = Received("plant.zip", store(zipped(Path("{EXPORTS / "clean"}"))))
job = begin_import(user=user, received=received).job
while job.is_pending:
    sleep(0.2)
    job.refresh_from_db()
print(job.state, job.attempts)
"""


def litter(folder, modules):
    """Each leaves a mark if it is run, since a library may swallow its exception."""
    files = [f"{name}.py" for name in modules - {"jobs"}] + ["jobs/__init__.py", "gunicorn.conf.py"]
    (folder / "jobs").mkdir()
    for name in files:
        mark = folder / f"{name.replace('/', '.')}.ran"
        (folder / name).write_text(f"open({str(mark)!r}, 'w').close()\nraise RuntimeError\n")


def run(program, *words, **options):
    command = [Path(sys.executable).with_name(program), *words]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_serve_and_the_other_commands_work_there_and_keep_relative_paths(tmp_path, monkeypatch):
    litter(tmp_path, INSTALLED | OPTIONAL)
    (tmp_path / "link").symlink_to(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PWD", str(tmp_path / "link"))  # gunicorn prefers this name for the folder
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "cdmportal.settings")
    monkeypatch.setenv("DATABASE_URL", "sqlite:///relative.sqlite3")
    with running_portal(Path(), "--no-demo") as portal:
        assert portal.environment["CDMPORTAL_DATA"] == "data"
        shell = ("manage", "shell", "-v0", "-c", IMPORT_A_FOLDER)
        assert run("cdmportal", *shell, env=portal.environment) == "done 1\n"
        run("cdmportal", "backup", "backup.zip", env=portal.environment)
    assert not list(tmp_path.glob("*.ran"))
    for made in ("relative.sqlite3", "data/files", "backup.zip"):
        assert (tmp_path / made).exists()


@pytest.mark.parametrize(
    "command",
    [
        "gunicorn --config python:cdmportal.gunicorn --check-config",
        "celery --app cdmportal.celery report",
    ],
)
def test_the_servers_own_commands_take_only_what_is_not_installed_from_there(tmp_path, command):
    litter(tmp_path, INSTALLED - {"cdmportal"})  # they look for that before any of its code runs
    own = "from cdmportal.settings import *\nprint('With my settings')\n"
    (tmp_path / "my_settings.py").write_text(own)
    given = {"CDMPORTAL_DATA": "data", "DJANGO_SETTINGS_MODULE": "my_settings"}
    given["PYTHONPATH"] = os.environ.get("PYTHONPATH", "")
    assert "With my settings" in run(*command.split(), cwd=tmp_path, env=BARE | given)
    assert not list(tmp_path.glob("*.ran"))


def test_a_child_imports_from_there_if_pythonpath_says_so(tmp_path):
    (tmp_path / "mine.py").write_text("import sys; print(sys.argv[1:])")
    path = os.pathsep.join([".", os.environ.get("PYTHONPATH", "")])
    launch = ("-P", "-m", "cdmportal.launch", "mine", "word")
    assert run("python", *launch, cwd=tmp_path, env=BARE | {"PYTHONPATH": path}) == "['word']\n"
