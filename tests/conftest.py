from pathlib import Path

import pytest
from hypothesis import settings

pytest_plugins = ["tests.reuse.fixtures"]
pytest.register_assert_rewrite("tests.support")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

SLOW_FOLDERS = [Path(__file__).parent / name for name in ("browser", "faults")]


def pytest_itemcollected(item):
    if any(map(item.path.is_relative_to, SLOW_FOLDERS)):
        item.add_marker("slow")


@pytest.fixture(autouse=True, scope="session")
def _no_broker():
    """In this process `tests.world.work` stands in for the worker."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("jobs.services.app.send_task", lambda *args, **kwargs: None)
        patch.setattr("jobs.services.HEARTBEAT_SECONDS", 3600)
        yield


@pytest.fixture(scope="session")
def _cast(django_db_setup, django_db_blocker):
    """Gives a function that does what `World.populate` does, by copying the rows that it wrote."""
    from tests.reuse import rows
    from tests.world import World

    with django_db_blocker.unblock():
        written = rows.written_by(World.populate)

    def populate():
        rows.insert(written)
        return World.find()

    return populate


@pytest.fixture
def world(db, _cast):
    return _cast()


@pytest.fixture(scope="module")
def shared_world(_cast, django_db_blocker):
    """A world that a module's fixtures build on once. Each test's own changes are rolled back.

    Tests that use it need the `django_db` mark, and should reread an object before changing it.
    """
    from django.db import transaction

    with django_db_blocker.unblock(), transaction.atomic():
        yield _cast()
        transaction.set_rollback(True)
