import gc

import pytest

from tests.reuse import figures
from tests.reuse.keys import Keys


def pytest_collection_finish():
    """Keeps the garbage collector from walking through every imported module again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


@pytest.fixture(autouse=True, scope="session")
def _figures():
    with pytest.MonkeyPatch.context() as patch:
        figures.install(patch)
        yield


@pytest.fixture(scope="session")
def _keys():
    with pytest.MonkeyPatch.context() as patch:
        (keys := Keys()).install(patch)
        yield keys


@pytest.fixture(autouse=True, scope="module")
def _keys_of_a_module(_keys):
    with _keys.lent():
        yield


@pytest.fixture(autouse=True)
def _keys_of_a_test(_keys):
    with _keys.lent():
        yield
