import pytest

from tests.conformance import flare


@pytest.fixture
def install(tmp_path, monkeypatch):
    with flare.installer(tmp_path / "site", monkeypatch) as function:
        yield function
