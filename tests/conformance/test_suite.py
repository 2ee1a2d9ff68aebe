"""The catalogue passes the suite, and each of its checks fails for a mistake of its kind."""

import os
import subprocess
import sys

import pytest

from cdmportal import conformance
from cdmportal.cli import main
from cdmportal.conformance.examples import suites
from tests.conformance import flare

CALCULATION = "calculation.py"
BASELINE = 'converted(V * w, "tCH4") * GWP'
UNMOVED = "(RAW.monitoring.of('gas')[0].buckets.total.sum() / 5e5)"
slow = pytest.mark.slow


@pytest.mark.parametrize("suite", suites(), ids=lambda suite: suite.name)
@pytest.mark.parametrize("check", ["contract", "equations"])
def test_the_catalogue_passes_the_quick_checks(suite, check):
    assert conformance.faults(suite, check) == []


@slow
def test_the_whole_catalogue_passes_with_a_separately_installed_package(tmp_path):
    site, real = tmp_path / "site", tmp_path / "real"
    offline = ("--no-index", "--no-deps", "--no-build-isolation")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", *offline]
    subprocess.run([*pip, "--target", site, flare.SOURCE], check=True)
    portal = {"CDMPORTAL_DATA": str(real), "DATABASE_URL": f"sqlite:///{real}/db.sqlite3"}
    done = subprocess.run(
        [sys.executable, "-c", "from cdmportal.cli import main; exit(main())", "conform"],
        env=os.environ | portal | {"PYTHONPATH": str(site)},
        capture_output=True,
        text=True,
    )
    names = [*(suite.name for suite in suites()), "XM0001 01"]
    passed = [f"{name}, {check}: passed" for name in names for check in conformance.CHECKS]
    assert (done.returncode, done.stdout.splitlines()) == (0, passed), done.stderr
    assert not real.exists()


@pytest.mark.parametrize(
    ("check", "edits", "words"),
    [
        ("contract", [(CALCULATION, BASELINE, "V * w * GWP")], "factor of 1,000"),
        ("contract", [(CALCULATION, 'number="1"', 'number="1", rules=("R99",)')], "rule R99"),
        ("contract", [("__init__.py", '{"gas"', '{"gaz"')], "names gaz"),
        ("contract", [("__init__.py", "=estimate", "=lambda *given: None")], "no ex-ante estimate"),
        ("contract", [("examples/flare/project.toml", None, None)], "no example folder"),
        ("equations", [(CALCULATION, 'number="2", ', "")], "has eq. 2"),
        ("equations", [(CALCULATION, 'number="2"', 'number="4"')], "numbered 4"),
        ("equations", [("__init__.py", "last_equation=3,", "")], "Declare last_equation"),
        (
            "lapses",
            [
                (CALCULATION, "    records = R", "    global RAW\n    RAW = data\n    records = R"),
                (CALCULATION, BASELINE, f"{BASELINE} * {UNMOVED} ** 3"),
            ],
            "enter the result without their move",
        ),
        (
            "cuts",
            [(CALCULATION, BASELINE, f"{BASELINE} * (year.period.days + 0.5)")],
            "in one period, and",
        ),
        pytest.param(
            "workbook",
            [(CALCULATION, "    LE = ", '    object.__setattr__(ER, "value", 1.5)\n    LE = ')],
            "is 1.5 in the engine",
            marks=slow,
        ),
        pytest.param(
            "portal",
            [("cross_checks.py", None, "CHECK = None")],
            "has no attribute 'CHECKS'",
            marks=[slow, pytest.mark.django_db],
        ),
    ],
)
def test_a_check_fails_for_a_mistake_of_its_kind(install, check, edits, words):
    install(*edits)
    (suite,) = suites("XM0001")
    assert words in "\n".join(conformance.faults(suite, check))


def test_a_lapse_that_raises_the_credit_is_found(install, monkeypatch):
    install()
    upwards = lambda cases, *rest: dict.fromkeys(cases, 1)  # noqa: E731
    monkeypatch.setattr("methodologies.calibration.outcome.least_credit", upwards)
    monkeypatch.setattr("methodologies.calibration.outcome._settled", lambda moved, read: moved)
    (suite,) = suites("XM0001")
    assert "flare: A lapse of gas raises the vintage 2012 by 113.4 tCO2e." in conformance.faults(
        suite, "lapses"
    )


def test_the_command_stops_at_a_broken_contract_and_fails(install, capsys):
    install((CALCULATION, BASELINE, "V * w * GWP"))
    assert main(["conform", "XM0001", "--only", "contract", "--only", "cuts"]) == 1
    said = capsys.readouterr().out
    assert said.startswith("XM0001 01, contract: FAILED\n  XM0001: BE (eq. 1) declares")
    assert "cuts" not in said


@pytest.mark.parametrize(
    ("words", "refusal"),
    [
        (["XM9"], "must be one of"),
        (["--only", "pages"], 'no check "pages"'),
        (["--only", "portal"], "a process of its own"),
    ],
)
def test_the_command_refuses_what_it_cannot_try(words, refusal, capsys):
    assert main(["conform", "--only", "cuts", *words]) == 2
    assert refusal in capsys.readouterr().err
