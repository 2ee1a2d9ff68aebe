"""Against moto, a mock of S3, on loopback."""

import hashlib
import io
import json
import random
import subprocess
import sys
import tracemalloc
import uuid
from contextlib import suppress

import boto3
import pytest
import requests
from django.urls import reverse

from operations.storage import BLOCK_BYTES
from projects import files
from tests.operations.installs import BARE, OLD_ARCHIVE, install, members_of
from tests.servers import free_port, wait_until
from tests.support import EXPORTS, assert_subset
from tests.verification import steps
from tests.world import client_of, work
from workspace import integrity

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def endpoint():
    port = free_port()
    command = [sys.executable, "-m", "moto.server", "--host", "127.0.0.1", "--port", str(port)]

    def answers():
        with suppress(requests.ConnectionError):
            return requests.get(f"http://127.0.0.1:{port}/").ok

    with (
        pytest.MonkeyPatch.context() as patch,
        subprocess.Popen(command, env=BARE, stderr=subprocess.DEVNULL) as server,
    ):
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        patch.setenv("no_proxy", "127.0.0.1")
        try:
            wait_until(answers)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


@pytest.fixture
def bucket(endpoint, settings):
    session = boto3.Session("dummy-id", "dummy-secret", region_name="us-east-1")
    made = session.resource("s3", endpoint_url=endpoint).create_bucket(Bucket=uuid.uuid4().hex)
    options = {"bucket_name": made.name, "endpoint_url": endpoint, "region_name": "us-east-1"}
    options |= {"access_key": "dummy-id", "secret_key": "dummy-secret"}
    storage = {"BACKEND": "operations.storage.BucketStorage", "OPTIONS": options}
    settings.STORAGES = settings.STORAGES | {"default": storage}
    return made


def keys_in(bucket, prefix):
    return {stored.key for stored in bucket.objects.filter(Prefix=prefix)}


def test_data_is_uploaded_read_calculated_signed_and_downloaded(bucket, world, monkeypatch):
    steps.shorten_reports(monkeypatch)
    submission = world.submitted()
    report = steps.sign(world, submission)
    work()
    report.refresh_from_db()

    def download(route, row):
        response = client_of(world.editor).get(reverse(route, args=[row.pk]))
        content = b"".join(response.streaming_content)
        assert int(response["Content-Length"]) == len(content)
        return content

    original = (EXPORTS / "clean" / "hourly.csv").read_bytes()
    assert download("upload-download", submission.period.project.uploads.get()) == original
    assert hashlib.sha256(download("report", report)).hexdigest() == report.document.sha256
    assert original in members_of(io.BytesIO(download("audit-package", report))).values()
    assert keys_in(bucket, "derived/")
    assert {key[-64:] for key in keys_in(bucket, "objects/")} >= integrity.named_files().keys()
    assert not any(map(integrity.fault_of, integrity.stored_files()))


@pytest.mark.parametrize("name", ["plant-log-xlsx", "rotating-analyser"])
def test_readers_that_jump_about_in_a_file_get_the_same_result(name, bucket, world):
    run = world.imported(EXPORTS / name).runs.last()
    assert_subset(json.loads((EXPORTS / name / "expected.json").read_text()), run.result)


def test_the_derived_cache_misses_keeps_and_replaces(bucket):
    cache = files.DerivedFiles()
    assert cache.get("key") is None
    for content in (b"first", b"second"):
        cache.put("key", content)
        assert cache.get("key") == content
    assert keys_in(bucket, "") == {"derived/key"}


def test_a_big_file_goes_in_parts_and_is_never_in_memory(bucket, tmp_path):
    block, blocks = random.Random(0).randbytes(BLOCK_BYTES - 1), 20
    with (tmp_path / "big").open("w+b") as big:
        big.writelines([block] * blocks)
        files.store(b"boto loads its models on first use")
        tracemalloc.start()
        try:
            digest = files.store(big)
            assert integrity.fault_of(digest) == ""
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
    assert bucket.Object(f"objects/{digest[:2]}/{digest}").e_tag.endswith(f'-{blocks}"')
    assert peak < 8 * BLOCK_BYTES
    with files.open_stored(digest) as stream:
        stream.seek(len(block) - 50)
        assert stream.read(100) == block[-50:] + block[:50]
        assert stream.seek(-3, io.SEEK_END) == blocks * len(block) - 3
        assert (stream.read(), stream.read()) == (block[-3:], b"")


def test_an_empty_file_and_a_missing_one_behave_as_on_disk(bucket):
    assert files.read_stored(files.store(b"")) == b""
    with pytest.raises(FileNotFoundError):
        files.open_stored("0" * 64)


def test_a_lost_bucket_is_a_storage_error_and_fails_readiness(bucket, db, client):
    stream = files.open_stored(files.store(b"kept"))
    assert client.get("/health/ready/").json()["storage"] == "ok"
    bucket.objects.delete()
    bucket.delete()
    for attempt in (stream.read, lambda: files.store(b"new")):
        with pytest.raises(files.StorageError):
            attempt()
    assert client.get("/health/ready/").json()["storage"] == "failing"


def test_a_backup_goes_into_a_bucket_that_has_survived_and_comes_out_again(
    bucket, endpoint, tmp_path
):
    saved = {name: data for name, data in members_of(OLD_ARCHIVE).items() if "files/" in name}
    rotted = next(iter(saved))[-64:]
    bucket.put_object(Key=f"portal/objects/{rotted[:2]}/{rotted}", Body=b"rotted")
    given = {"S3_BUCKET": bucket.name, "S3_ENDPOINT_URL": endpoint, "S3_PREFIX": "/portal/"}
    given |= {"S3_ACCESS_KEY_ID": "dummy-id", "S3_SECRET_ACCESS_KEY": "dummy-secret"}
    with install(tmp_path / "data", **given) as portal:
        portal.run("cdmportal", "restore", OLD_ARCHIVE)
        portal.run("cdmportal", "backup", tmp_path / "again.zip")
        assert portal.stored == []
        refused = portal.run("cdmportal", "manage", "check", status=2, S3_ACCESS_KEY_ID="")
        assert "S3_ACCESS_KEY_ID is needed" in refused
    assert len(keys_in(bucket, "portal/objects/")) == len(saved)
    assert saved.items() <= members_of(tmp_path / "again.zip").items()
