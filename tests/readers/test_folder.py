import io
import json
import shutil
import subprocess
import sys
import zipfile

import pytest

from methodologies.core.errors import Refusal
from readers.archive import unpack_folder
from readers.folder import open_folder
from readers.settings_text import parse_settings
from tests.support import EXAMPLES, EXPORTS, ROOT, assert_subset


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXPORTS / "clean", tmp_path / "plant")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def matches(folder):
    expected = json.loads((folder / "expected.json").read_text())
    assert_subset(expected, open_folder(folder).calculate().as_json())


@pytest.mark.parametrize("export", sorted(EXPORTS.iterdir()), ids=lambda path: path.name)
def test_each_export_gives_its_expected_result(export):
    matches(export)


@pytest.mark.parametrize(
    ("encoding", "end", "space"),
    [
        ("utf-8-sig", "\r\n", " "),
        ("utf-16", "\r\n", "\u00a0"),
        ("utf-16-be", "\r\r\n", "\u3000"),
        ("utf-32", "\n", "\u202f\u200b"),
        ("utf-8", "\r", "\u00a0"),
    ],
)
def test_the_settings_may_be_saved_by_any_editor(folder, encoding, end, space):
    settings = folder / "project.toml"
    text = settings.read_text().replace(" ", space if space == "\u00a0" else " ")
    text = text.replace(" = ", f"{space}={space}").replace("\n", space + end)
    settings.write_bytes(text.encode(encoding))
    matches(folder)


def test_text_in_quotation_marks_keeps_its_odd_characters():
    text = '"a~#"~=~[\'~"\',~"\\"~“",~"""~\r"~""""]~# it\'s~\r~b~=~1'.replace("~", "\u00a0")
    expected = {"a\u00a0#": ['\u00a0"', '"\u00a0“', '\u00a0\n"\u00a0"'], "b": 1}
    assert parse_settings(text.encode(), "project.toml") == expected


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("name = “Plant”".encode(), "The character “ .U.201C.*straight quotation mark"),
        ('name = "Plant”'.encode(), "The character ” .U.201D"),
        ("low = −5".encode(), "The character − .U.2212, minus sign"),
        ("Débit = 1".encode(), "The character é .*Put the word in"),
        (b'name = "a\x0cb"', "The character .U.000C"),
        (b"low\xa0= 5", "This is not UTF-8 text. It has a no-break space"),
    ],
)
def test_a_character_that_cannot_be_read_is_named_with_its_line(line, words):
    for end in (b"\r", b""):
        with pytest.raises(Refusal, match=f"project.toml, line 2: {words}"):
            parse_settings(b"a = 1\r" + line + end, "project.toml")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('path = "hourly.csv"', 'path = "hourly.csv"\nday_frist = true', 'mean "day_first"'),
        ('path = "hourly.csv"', 'path = "hourly.csv"\nreplaces = ["old.csv"]', "not another"),
        ('path = "hourly.csv"', 'path = "hourly.csv"\nencoding = "rot13"', "not an encoding"),
        ('path = "hourly.csv"', 'path = "hourly.csv"\ninterval = "0 h"', "files.1.interval"),
        ('path = "hourly.csv"', 'path = "hourly.csv"\n[[files]]\npath = "hourly.csv"', "twice"),
        ("hourly.csv", "hourl.csv", 'mean "hourly.csv"'),
        ("hourly.csv", "../outside.csv", "outside the project folder"),
        ("hourly.csv", "..\\\\outside.csv", "outside the project folder"),
        ("hourly.csv", "C:/outside.csv", "outside the project folder"),
        ("hourly.csv", "a\\u0000b", "not a path"),
        ("[[files]]", "[[file]]", 'mean "files"'),
        ("[[files]]", "[[fiels]]", 'mean "files"'),
        ("[[files]]", "[files]", "files"),
        ('[[files]]\npath = "hourly.csv"', "", "no monitoring data"),
        ("methodology =", "methodolgy =", '"methodolgy"'),
        ('"AM0051"', "[1]", "must be one of"),
        ("capacity =", "capcity =", 'mean "capacity"'),
        ("[period]", "[period", "line 10"),
    ],
)
def test_bad_settings_are_refused_with_the_cure(folder, old, new, words):
    shutil.copy(folder / "hourly.csv", folder.parent / "outside.csv")
    edit(folder / "project.toml", old, new)
    with pytest.raises(Refusal) as caught:
        open_folder(folder)
    assert words in str(caught.value)


def test_a_link_cannot_lead_out_of_the_folder(folder):
    outside = (folder / "hourly.csv").rename(folder.parent / "outside.csv")
    (folder / "hourly.csv").symlink_to(outside)
    with pytest.raises(Refusal, match="outside"):
        open_folder(folder)


def test_a_files_entry_gives_a_history_its_options_without_making_it_monitoring_data(tmp_path):
    folder = shutil.copytree(EXAMPLES / "renewable-co2", tmp_path / "plant")
    edit(folder / "history.csv", "nonrenewable_co2 [t]", "CO2 bought")
    entry = 'path = "history.csv"\ncolumns = { "CO2 bought" = "nonrenewable_co2 [t]" }'
    edit(folder / "project.toml", "[[files]]", f"[[files]]\n{entry}\n[[files]]")
    matches(folder)


def test_a_heading_may_spell_a_compound_in_another_case(tmp_path):
    folder = shutil.copytree(EXAMPLES / "renewable-co2", tmp_path / "plant")
    edit(folder / "project.toml", "compounds.calcium_carbonate", "compounds.CaCO3")
    edit(folder / "monthly.csv", "calcium_carbonate", "CACO3")
    edit(folder / "history.csv", "calcium_carbonate", "CaCO3")
    original = open_folder(EXAMPLES / "renewable-co2").calculate()
    assert open_folder(folder).calculate().creditable == original.creditable


def archive(*names):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as packed:
        for name in names:
            packed.writestr(name, "x")
    return output


@pytest.mark.parametrize("top", ["", "plant/"])
def test_a_zipped_folder_may_have_a_top_directory(tmp_path, top):
    names = (f"{top}project.toml", f"{top}data/a.csv", f"__MACOSX/{top}._project.toml")
    home = unpack_folder(archive(*names), tmp_path)
    assert home == tmp_path / top
    assert {path.name for path in tmp_path.rglob("*.*")} == {"project.toml", "a.csv"}


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (("project.toml", "../a.csv"), "outside"),
        (("project.toml", "a", "a/b"), "cannot be unpacked|not a .zip"),
        (("project.toml", "a.csv", "./a.csv"), "two files named"),
        (("project.toml", "project.toml"), "two files named"),
        (("a.csv",), "no project.toml"),
        (("a/project.toml", "b/project.toml"), "several"),
    ],
)
@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_a_bad_archive_is_refused(tmp_path, names, words):
    with pytest.raises(Refusal, match=words):
        unpack_folder(archive(*names), tmp_path / "target")
    assert not (tmp_path / "a.csv").exists()


def test_reading_text_loads_neither_django_nor_the_workbook_libraries():
    script = (
        "import sys, pathlib, readers.folder as f, readers.template, readers.preview\n"
        "f.open_folder(pathlib.Path(sys.argv[1])).calculate()\n"
        "print({'django', 'python_calamine', 'xlsxwriter', 'charset_normalizer'} & {*sys.modules})"
    )
    command = [sys.executable, "-c", script, EXPORTS / "clean"]
    assert subprocess.check_output(command, cwd=ROOT, text=True).strip() == "set()"
