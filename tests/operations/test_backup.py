"""With PostgreSQL, the archive goes from SQLite to PostgreSQL and back."""

import hashlib
import json
import stat
import zipfile

import pytest

from operations.backup.archive import seal_of
from tests.operations import later_rows
from tests.operations.installs import (
    OLD_ARCHIVE,
    PRODUCTION,
    SIGNING_SECRET,
    install,
    members_of,
    tables_of,
)

pytestmark = pytest.mark.slow
AUDIT_TABLES = {"accounts_auditentry", "accounts_auditchain"}


@pytest.fixture(scope="module")
def restored(tmp_path_factory):
    """The old archive, in a portal that had been migrated and never used."""
    with install(tmp_path_factory.mktemp("restored")) as portal:
        portal.run("cdmportal", "manage", "prepare")
        with OLD_ARCHIVE.open("rb") as archive:
            assert "Restored 323 rows and 17 files" in portal.run(
                "cdmportal", "restore", "-", stdin=archive
            )
        yield portal


@pytest.fixture(scope="module")
def verdicts(restored):
    return restored.scene("sign_and_check")


@pytest.fixture(scope="module")
def secrets(restored, verdicts):
    return restored.scene("add_later_rows")


@pytest.fixture(scope="module")
def archive(restored, secrets, tmp_path_factory):
    path = tmp_path_factory.mktemp("archives") / "portal.zip"
    assert restored.scene("back_up_while_someone_writes", path) > 30
    return path


def test_an_old_archive_is_migrated_keeps_its_signatures_and_signs_anew(verdicts):
    assert verdicts == {"genuine": [True, True], "intact": True}


def test_a_backup_is_of_one_moment_and_keeps_no_writer_waiting(archive):
    tables = tables_of(archive)
    assert not [row for row in tables["accounts_auditentry"] if "test.meanwhile" in row]
    lengths = [json.loads(chain)[1] for chain in tables["accounts_auditchain"]]
    assert sum(lengths) == len(tables["accounts_auditentry"])


def test_an_archive_is_private_and_holds_no_secret_session_or_cache(archive):
    members = members_of(archive)
    assert stat.S_IMODE(archive.stat().st_mode) == 0o600
    assert not [name for name in members if "session" in name or "derived" in name]
    assert not [name for name, content in members.items() if SIGNING_SECRET.encode() in content]


def test_a_new_portal_gets_every_row_and_file_unchanged(archive, restored, secrets, tmp_path):
    with install(tmp_path / "data", sqlite=True) as portal:
        portal.run("cdmportal", "restore", archive)
        with (tmp_path / "again.zip").open("wb") as again:
            portal.run("cdmportal", "backup", "-", stdout=again)
        assert portal.scene("sign_and_check") == {"genuine": [True, True], "intact": True}
        assert [file.name for file in portal.stored] == [file.name for file in restored.stored]
        used = portal.scene("use_later_rows", *secrets)
        assert used == {"next unit": 6, "deficit": 0, "code": True}

        portal.stored[0].write_bytes(b"rotted")
        printed = portal.run("cdmportal", "backup", tmp_path / "faulty.zip", status=1)
        assert f"{portal.stored[0].name} was altered" in printed
        kept = json.loads(members_of(tmp_path / "faulty.zip")["manifest.json"])["files"]
        assert kept == [file.name for file in portal.stored[1:]]
    before, after = tables_of(archive), tables_of(tmp_path / "again.zip")
    assert {name for name in before if before[name]} >= later_rows.TABLES
    assert {name for name in before | after if before[name] != after[name]} == AUDIT_TABLES
    [added] = set(after["accounts_auditentry"]) ^ set(before["accounts_auditentry"])
    assert "backup.restored" in added


def test_nothing_is_overwritten(archive, restored):
    assert "not empty" in restored.run("cdmportal", "restore", archive, status=2)
    assert "exists already" in restored.run("cdmportal", "backup", archive, status=2)


def without_users(target, settings):
    """Hashed and sealed as it should be, so only the database can notice."""
    members = members_of(OLD_ARCHIVE)
    manifest = json.loads(members["manifest.json"])
    members["tables/accounts_user.jsonl"] = b""
    manifest["tables"]["accounts_user"]["sha256"] = hashlib.sha256(b"").hexdigest()
    members["manifest.json"] = json.dumps(manifest).encode()
    settings.SIGNING_SECRET = SIGNING_SECRET
    members["manifest.seal"] = seal_of(members["manifest.json"])
    with zipfile.ZipFile(target, "w") as written:
        for name, content in members.items():
            written.writestr(name, content)
    return target


def test_a_restore_that_fails_leaves_nothing_and_can_be_repeated(tmp_path, settings):
    with install(tmp_path / "data") as portal:
        broken = without_users(tmp_path / "broken.zip", settings)
        assert "rows do not fit" in portal.run("cdmportal", "restore", broken, status=2)

        last = max(json.loads(members_of(OLD_ARCHIVE)["manifest.json"])["files"])
        obstacle = tmp_path / "data" / "files" / "objects" / last[:2]
        obstacle.parent.mkdir(parents=True)
        obstacle.touch()
        assert "Nothing was restored" in portal.run("cdmportal", "restore", OLD_ARCHIVE, status=2)
        assert portal.stored == []
        assert "no portal here" in portal.run("cdmportal", "backup", tmp_path / "no.zip", status=2)
        assert {path.name for path in tmp_path.iterdir()} == {"data", "broken.zip"}

        obstacle.unlink()
        portal.run("cdmportal", "restore", OLD_ARCHIVE)


def test_without_the_secret_old_reports_stay_genuine_and_new_keys_are_issued(tmp_path):
    with install(tmp_path, SIGNING_SECRET="another secret") as portal:
        assert "another SIGNING_SECRET" in portal.run("cdmportal", "restore", OLD_ARCHIVE, status=2)
        portal.run("cdmportal", "restore", OLD_ARCHIVE, "--lost-secret")
        assert portal.scene("sign_and_check") == {"genuine": [True, True], "intact": True}


def test_keys_that_the_secret_does_not_open_are_noticed_on_both_ways(restored, tmp_path):
    wrong, archive = {"SIGNING_SECRET": "a wrong secret"}, tmp_path / "sealed-wrongly.zip"
    assert "does not open" in restored.run("cdmportal", "backup", archive, status=1, **wrong)
    with install(tmp_path / "data", **wrong) as portal:
        assert "does not open" in portal.run("cdmportal", "restore", archive, status=2)
        assert portal.stored == []


def test_production_neither_starts_on_nor_restores_a_database_with_demo_accounts(
    archive, restored, tmp_path
):
    assert restored.scene("rename_to_demo") == 1
    restored.run("cdmportal", "backup", tmp_path / "demo.zip")
    for status, command in (
        (2, "cdmportal manage prepare"),
        (1, "gunicorn --config python:cdmportal.gunicorn --bind 127.0.0.1:0"),
        (1, "celery --app cdmportal.celery worker"),
    ):
        assert "demo's accounts" in restored.run(*command.split(), status=status, **PRODUCTION)
    with install(tmp_path / "data", **PRODUCTION) as portal:
        printed = portal.run("cdmportal", "restore", tmp_path / "demo.zip", status=2)
        assert "demo's accounts" in printed
