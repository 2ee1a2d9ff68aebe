"""The compose file's own commands, environment and health checks. The tests share one stack."""

import json
import os
import re
import time
from urllib.parse import urlsplit

import psycopg
import pytest
import requests

from cdmportal.demo import zipped
from tests.operations.compose import stack
from tests.operations.installs import OLD_ARCHIVE, PRODUCTION, Install
from tests.servers import wait_until
from tests.support import EXPORTS, assert_subset, fields_of
from tests.verification.steps import text_of
from tests.world import PASSWORD

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not os.environ.get("DATABASE_URL", "").startswith("postgres"), reason="needs PostgreSQL"
    ),
]
ADDRESS = PRODUCTION["CDMPORTAL_URL"]
WORKERS = ("reading", "calculating", "reports")


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """Filled from a backup, as the manual describes it."""
    given = PRODUCTION | {"CDMPORTAL_REQUIRE_TOTP": "false"}
    del given["CDMPORTAL_PRODUCTION"]
    with stack(tmp_path_factory.mktemp("stack"), **given) as made:
        Install(made.environment("migrate")).run("cdmportal", "restore", OLD_ARCHIVE)
        made.up()
        for name in made.services.keys() - {"migrate"}:
            made.await_(name)
        yield made


class Visitor:
    """A browser, and the reverse proxy that ends its TLS."""

    def __init__(self, running, who=None):
        self.port, self.cookies = running.ports["8000"], {}
        if who:
            self.submit("/sign-in/", username=f"{who}@portal.test", password=PASSWORD)

    def ask(self, path, method="GET", scheme="https", **more):
        headers = {"Host": urlsplit(ADDRESS).netloc, "Origin": ADDRESS}
        headers |= {"X-Forwarded-Proto": scheme, "X-Forwarded-For": "127.0.0.1"}
        with requests.Session() as session:
            session.trust_env = False
            url = f"http://127.0.0.1:{self.port}{path}"
            response = session.request(
                method, url, headers=headers, cookies=self.cookies, allow_redirects=False, **more
            )
        self.cookies |= response.cookies.get_dict()
        return response

    def submit(self, path, files=None, **fields):
        given = fields_of(self.ask(path).text) | fields
        response = self.ask(path, "POST", data=given, files=files)
        assert response.status_code == 302, response.text
        return response


def one(running, query, *values):
    time.sleep(0.2)  # it is asked in a loop, and each connection is a new server process
    with psycopg.connect(running.environment("web")["DATABASE_URL"]) as database:
        return (database.execute(query, values).fetchone() or [None])[0]


def lines_of(running, name):
    """Celery writes its notice of a shutdown from a signal handler, past the log."""
    text = running.log(name).replace("\nworker: Warm shutdown (MainProcess)\n", "")
    return [json.loads(line) for line in text.splitlines()]


def test_pages_insist_on_https_and_their_static_files_can_be_cached_for_good(running):
    visitor = Visitor(running)
    assert visitor.ask("/sign-in/", scheme="http").headers["Location"] == f"{ADDRESS}/sign-in/"
    page = visitor.ask("/sign-in/")
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    assert "Secure" in page.headers["Set-Cookie"]
    policy = page.headers["Content-Security-Policy"]
    assert {"default-src 'self'", "form-action 'self'", "object-src 'none'"} <= {
        *policy.split("; ")
    }
    assert "unsafe" not in policy
    style = visitor.ask(re.search(r"/static/pages/portal\.\w{12}\.css", page.text)[0])
    assert "immutable" in style.headers["Cache-Control"]
    assert style.headers["Content-Encoding"] in ("br", "gzip")


def test_a_report_is_signed_while_an_upload_waits_and_then_the_upload_is_calculated(running):
    editor, verifier = Visitor(running, "editor"), Visitor(running, "verifier")
    assert running.stop("reading") == 0
    folder = {"file": ("plant.zip", zipped(EXPORTS / "clean"))}
    uploaded = editor.submit("/imports/new/", files=folder)
    pending = uploaded.headers["Location"]

    opinion = one(running, "SELECT id FROM verification_opinion WHERE state = 'approved'")
    verifier.submit(f"/opinions/{opinion}/sign/", password=PASSWORD)
    signed = "SELECT id FROM verification_report WHERE opinion_id = %s AND package <> ''"
    report = wait_until(lambda: one(running, signed, opinion), 300)
    assert f"{ADDRESS}/check/" in text_of(verifier.ask(f"/reports/{report}.pdf").content)
    assert not running.healthy("reading")
    read = "SELECT document FROM calculations_folderimport WHERE id = %s"
    assert one(running, read, pending.split("/")[2]) is None

    running.start("reading")
    wait_until(lambda: one(running, read, pending.split("/")[2]))
    period = editor.submit(pending, crediting_start="2013-01-01").headers["Location"].split("/")[2]
    calculated = "SELECT result FROM calculations_run WHERE period_id = %s"
    result = wait_until(lambda: one(running, calculated, period))
    assert_subset(json.loads((EXPORTS / "clean" / "expected.json").read_text()), result)

    def ended(worker):
        return [line for line in lines_of(running, worker) if line.get("state") == "done"]

    for worker in WORKERS:
        assert wait_until(lambda worker=worker: ended(worker))[0]["job_id"]
    request = uploaded.headers["X-Request-ID"]
    assert ended("reading")[0]["request_id"] == request
    [line] = [line for line in lines_of(running, "web") if line.get("request_id") == request]
    assert (line["method"], line["path"], line["status"]) == ("POST", "/imports/new/", 302)
    assert line["user_id"]


def test_no_log_holds_a_reset_link_or_a_secret(running):
    visitor = Visitor(running)
    visitor.submit("/password/reset/", email="viewer@portal.test")
    mails = "".join(file.read_text() for file in (running.folder / "data" / "mail").iterdir())
    link = re.search(r"/password/reset/\w+-([\w-]+)/", mails)
    assert visitor.ask(link[0]).status_code == 302
    assert "/password/reset/[hidden]/" in [line.get("path") for line in lines_of(running, "web")]
    given = running.environment("web")
    hidden = [link[1], PASSWORD, *(given[key] for key in given if re.search("SECRET|PASS", key))]
    for name in ("web", "scheduler", *WORKERS):
        assert all("time" in line and "level" in line for line in lines_of(running, name))
        assert not [secret for secret in hidden if secret in running.log(name)]


def test_the_health_checks_fail_when_they_should(running):
    running.stop("scheduler")
    os.utime(running.folder / "data" / "swept", (time.time() - 180,) * 2)
    assert not running.healthy("scheduler")

    running.stop("redis")
    assert not running.healthy("redis")
    assert not running.healthy("web")
    states = Visitor(running).ask("/health/ready/").json()
    assert states == {"database": "ok", "storage": "ok", "broker": "failing"}
    assert Visitor(running).ask("/health/live/").ok
    running.start("redis")
    running.await_("web")
