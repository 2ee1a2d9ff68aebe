"""Against gunicorn and a worker: curl as in the manual, large and chunked bodies, and Chromium."""

import hashlib
import json
import re
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect

from cdmportal.demo import zipped
from pages.middleware import MAX_PUBLIC_BYTES
from tests.api.scene import CLEAN, FIRST_DAY
from tests.browser.conftest import visitor  # noqa: F401
from tests.browser.server import running_portal
from tests.servers import wait_until
from tests.support import EXPORTS, ROOT, assert_subset
from tests.verification.steps import edited_copy
from tests.world import PASSWORD

pytestmark = pytest.mark.slow
CHUNKED = ("-H", "Transfer-Encoding: chunked")
SET_UP = f"""
from accounts.services import add_member
from api.tokens import create_token
user = add_member(
    organisation="Plant", kind="proponent", role="editor", name="Test editor",
    email="editor@example.org", password="{PASSWORD}",
)
print(create_token(user=user, seat=user.seats[0], name="Set-up")[1])
"""


@pytest.fixture(scope="module")
def portal(tmp_path_factory):
    with running_portal(tmp_path_factory.mktemp("portal"), "--no-demo") as running:
        running.environment |= {"DJANGO_SETTINGS_MODULE": "cdmportal.settings", "no_proxy": "*"}
        command = [sys.executable, ROOT / "manage.py", "shell", "-v0", "-c", SET_UP]
        running.token = subprocess.check_output(command, env=running.environment, text=True).strip()
        yield running


def curl(portal, path, *options, token=None):
    token = portal.token if token is None else token
    command = ["curl", "-sS", "-w", "\n%{http_code}", *options, f"{portal.address}/api/v1/{path}"]
    command += ["-H", f"Authorization: Bearer {token}"] if token else []
    output = subprocess.run(command, env=portal.environment, capture_output=True, text=True).stdout
    content, _, status = output.rpartition("\n")
    return int(status), json.loads(content)


@pytest.fixture(scope="module")
def project(portal, tmp_path_factory):
    """It has the first day of its week's readings."""
    folder = tmp_path_factory.mktemp("folder")
    edited_copy(folder / "plant", {"hourly.csv": lambda text: FIRST_DAY.decode()})
    (folder / "plant.zip").write_bytes(zipped(folder / "plant"))
    _, pending = curl(portal, "imports/", "-F", f"file=@{folder / 'plant.zip'}")
    path = f"imports/{pending['id']}/"
    wait_until(lambda: curl(portal, path)[1]["job"]["state"] == "done")
    details = json.dumps({"crediting_start": "2013-01-01", "renewable": True})
    status, made = curl(portal, f"{path}complete/", "--json", details, *CHUNKED)
    assert status == 201, made
    return made["id"]


def test_the_manuals_examples_run_as_they_are_printed(portal, project, visitor, tmp_path):  # noqa: F811
    visitor.page.goto("/account/tokens/")
    visitor.fill({"Email": "editor@example.org", "Password": PASSWORD})
    visitor.press("Sign in")
    visitor.fill({"Name": "Historian", "May do": "Only upload", "Your password": PASSWORD})
    visitor.sees("New token", "api-tokens")
    visitor.press("Create token")
    visitor.sees("shown only this once", "api-token-made")
    limited = visitor.page.get_by_label("Your new token").input_value()

    (tmp_path / "readings.csv").write_bytes(CLEAN)
    given = {"PORTAL": portal.address, "PROJECT": project}
    given |= {"TOKEN": portal.token, "UPLOAD_TOKEN": limited}
    how = {"cwd": tmp_path, "env": portal.environment | given, "text": True, "timeout": 300}
    examples = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / "api.md").read_text(), re.S)
    printed = [subprocess.check_output(["sh", "-c", example], **how) for example in examples]

    expected = json.loads((EXPORTS / "clean" / "expected.json").read_text())
    assert printed == [f"Creditable: {expected['creditable']} tCO2e\n", ""]
    assert_subset(expected, json.loads((tmp_path / "result.json").read_text()))
    assert "xl/workbook.xml" in zipfile.ZipFile(tmp_path / "result.xlsx").namelist()
    first, again = (json.loads((tmp_path / f"{n}.json").read_text()) for n in ("upload", "pushed"))
    assert again["id"] == first["id"]

    visitor.follow("I have copied it")
    assert limited not in visitor.page.content()
    visitor.press("Revoke Historian")
    visitor.sees("Revoked Historian", "api-token-revoked")
    assert curl(portal, f"uploads/{first['id']}/", token=limited)[0] == 401


def test_pushes_of_the_same_bytes_at_once_make_one_upload(portal, project, tmp_path):
    (tmp_path / "day.csv").write_bytes(FIRST_DAY + b"\n")
    push = (f"projects/{project}/uploads/", "-F", f"file=@{tmp_path / 'day.csv'}")
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: curl(portal, *push), range(6)))
    assert sorted(status for status, _ in answers) == [200] * 5 + [202]
    assert len({upload["id"] for _, upload in answers}) == 1


@pytest.mark.parametrize("framing", [(), CHUNKED], ids=["with a length", "chunked"])
def test_a_token_streams_a_large_file_and_a_stranger_cannot(portal, project, tmp_path, framing):
    content = bytes(MAX_PUBLIC_BYTES + 2 * 1024**2) + str(framing).encode()
    (tmp_path / "scan.pdf").write_bytes(content)
    path, form = f"projects/{project}/evidence/", ("-F", f"file=@{tmp_path / 'scan.pdf'}", *framing)
    status, stored = curl(portal, path, *form)
    assert (status, stored["sha256"]) == (201, hashlib.sha256(content).hexdigest())
    assert curl(portal, path, *form, token="")[0] == 401
    assert curl(portal, path, *form, token="cdmp_guessed")[0] == 401
    status, error = curl(portal, "public/check/", *form, token="")
    assert (status, error["code"]) == (413, "too_large")


def test_the_reference_works_under_the_content_security_policy_and_offline(portal, visitor):  # noqa: F811
    """The `visitor` fails a test on any error in the console, which a blocked style would be."""
    page, asked = visitor.page, []
    page.on("request", lambda request: asked.append(request.url))
    policy = page.goto("/api/docs/").headers["content-security-policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
    visitor.sees("Public register", "api-reference")
    page.get_by_role("button", name="Authorize").click()
    page.get_by_label("auth-bearer-value").fill(portal.token)
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close", exact=True).last.click()
    page.get_by_role("link", name="You and your jobs").click()
    page.get_by_text("Who you are, and whom you act for").first.click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("editor@example.org")
    visitor.sees("Server response", "api-reference-tried")
    assert all(url.startswith((portal.address, "data:")) for url in asked)
