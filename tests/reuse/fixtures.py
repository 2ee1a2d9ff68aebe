import gc

import pytest
from matplotlib.figure import Figure

from tests.reuse.keys import Keys

SAVE = Figure.savefig
BLANK = '<svg xmlns="http://www.w3.org/2000/svg" width="720" height="200"/>'


def pytest_collection_finish():
    """Keeps the garbage collector from walking through every imported module again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


@pytest.fixture(autouse=True, scope="session")
def _blank_charts():
    """The portal fills each figure, but matplotlib's slow laying out gives a blank picture."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Figure, "savefig", lambda figure, output, **options: output.write(BLANK))
        yield


@pytest.fixture
def real_charts(monkeypatch):
    monkeypatch.setattr(Figure, "savefig", SAVE)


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
