import re

import pytest

from jobs.queues import Queue
from tests.operations.compose import config, services_of
from tests.operations.installs import PRODUCTION
from tests.support import ROOT

NEEDED = {
    "POSTGRES_PASSWORD": "a-password",
    **{name: PRODUCTION[name] for name in ("CDMPORTAL_URL", "SECRET_KEY", "SIGNING_SECRET")},
}


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    return services_of(tmp_path_factory.mktemp("compose"), **NEEDED)


@pytest.mark.slow
@pytest.mark.parametrize("name", NEEDED)
def test_the_client_refuses_the_example_until_each_blank_is_filled_in(name, tmp_path):
    done = config(tmp_path, **{key: value for key, value in NEEDED.items() if key != name})
    assert done.returncode != 0
    assert "set it in .env" in done.stderr


@pytest.mark.slow
def test_whatever_keeps_running_is_checked_restarted_and_waits_for_the_migration(services):
    for name, service in services.items():
        if name != "migrate":
            assert service["healthcheck"]["test"], name
            assert service["restart"] == "unless-stopped", name
            assert ("migrate" in service.get("depends_on", {})) == ("build" in service), name


@pytest.mark.slow
def test_each_queue_has_a_worker_to_itself(services):
    commands = str([service.get("command") for service in services.values()])
    assert sorted(re.findall(r"--queues\W+([\w,]+)", commands)) == sorted(Queue.values)


@pytest.mark.slow
def test_only_the_web_server_is_published_and_only_on_loopback(services):
    [published] = [port for service in services.values() for port in service.get("ports", [])]
    assert "127.0.0.1" in str(published)


def test_the_image_is_not_root_and_has_the_libraries_that_setup_installs():
    dockerfile = (ROOT / "Dockerfile").read_text()
    assert re.findall(r"^USER (.*)", dockerfile, re.MULTILINE) == ["10001"]
    needed = re.findall(r"\blib\w+-[\w.-]+|\bfonts-[\w-]+", (ROOT / "scripts/setup").read_text())
    assert set(needed) - set(dockerfile.split()) == {"libreoffice-calc"}
