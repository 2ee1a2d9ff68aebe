import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from cdmportal.cli import main
from tests.support import EXAMPLES, EXPORTS, ROOT, YEARS, assert_subset

FOLDERS = sorted(
    p.parent for root in (EXAMPLES, EXPORTS, YEARS) for p in root.glob("*/expected.json")
)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_every_sample_gives_its_expected_result(folder, capsys):
    assert main(["calculate", str(folder), "--json"]) == 0
    expected = json.loads((folder / "expected.json").read_text())
    assert_subset(expected, json.loads(capsys.readouterr().out))


def test_the_installed_command_needs_neither_django_nor_a_database(tmp_path):
    done = subprocess.run(
        [Path(sys.executable).with_name("cdmportal"), "calculate", EXAMPLES / "nitric-acid"],
        env={"PYTHONPROFILEIMPORTTIME": "1", "DATABASE_URL": "nonsense"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert "Creditable: 250,737 tCO2e" in done.stdout
    assert "Warning: Missing data" in done.stderr
    assert "pandas" in done.stderr
    assert "django" not in done.stderr
    assert not list(tmp_path.iterdir())


def test_the_command_loads_its_libraries_without_collecting_garbage_but_reads_with_it():
    script = (
        "import gc, sys; from cdmportal.cli import main\n"
        "early = 'numpy' in sys.modules; main()\n"
        "print(early, gc.get_freeze_count() > 0, gc.isenabled())"
    )
    command = [sys.executable, "-c", script, "calculate", EXPORTS / "clean"]
    assert subprocess.check_output(command, cwd=ROOT, text=True).endswith("False True True\n")


def test_a_refusal_is_a_plain_message_and_status_2(tmp_path, capsys):
    folder = shutil.copytree(EXPORTS / "clean", tmp_path / "plant")
    data = folder / "hourly.csv"
    data.write_text(data.read_text().replace("888.1,4.659", "88x.1,4.659"))
    assert main(["calculate", str(folder), "--json"]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert all(part in printed.err for part in ("hourly.csv", "row 3", "oxidation_temperature"))


def test_a_workbook_that_cannot_be_written_is_a_refusal(tmp_path, capsys):
    target = tmp_path / "absent" / "book.xlsx"
    assert main(["calculate", str(EXPORTS / "clean"), "--workbook", str(target)]) == 2
    assert "cannot be written" in capsys.readouterr().err


def test_the_workbook_is_written_beside_the_summary(tmp_path, capsys):
    target = tmp_path / "book.xlsx"
    assert main(["calculate", str(EXPORTS / "clean"), "--workbook", str(target)]) == 0
    assert target.read_bytes().startswith(b"PK")
    assert "9,851" in capsys.readouterr().out


def test_the_summary_shows_the_year_to_date_less_what_is_brought_forward(capsys):
    assert main(["calculate", str(YEARS / "second-half-on-naphtha")]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    (first,) = (line for line in lines if line[:3] == ["2014-10-01", "to", "2014-12-31"])
    to_date, before, earned = (float(cell.replace(",", "")) for cell in first[4:])
    assert (first[3], earned) == ("2014-04-01", 17480.8)
    assert to_date - before == pytest.approx(earned, abs=0.11)
