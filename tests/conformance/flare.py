"""The manual's example methodology, installed with a maintainer's mistakes in it."""

import shutil
import sys
from contextlib import contextmanager

from methodologies import catalogue
from tests.support import ROOT

SOURCE = ROOT / "docs" / "example-methodology"


def _forget():
    for name in [name for name in sys.modules if name.startswith("gas_flaring")]:
        del sys.modules[name]
    for cached in (catalogue._load, catalogue._own, catalogue._packages):
        cached.cache_clear()


def copy(target, edits=()):
    """Each edit is a file, a text in it and its replacement. Without a text, the file is new."""
    shutil.copytree(SOURCE / "gas_flaring", target, ignore=shutil.ignore_patterns("__pycache__"))
    for name, old, new in edits:
        if new is None:
            (target / name).unlink()
        elif old is None:
            (target / name).write_text(new)
        else:
            text = (target / name).read_text()
            assert text.count(old) == 1, old
            (target / name).write_text(text.replace(old, new))


@contextmanager
def installer(site, monkeypatch):
    def install(*edits, version="1.0"):
        shutil.rmtree(site, ignore_errors=True)
        copy(site / "gas_flaring", edits)
        (record := site / f"gas_flaring-{version}.dist-info").mkdir()
        (record / "METADATA").write_text(f"Name: gas-flaring\nVersion: {version}\n")
        entry = f"[{catalogue.ENTRY_POINTS}]\nflaring = gas_flaring\n"
        (record / "entry_points.txt").write_text(entry)
        monkeypatch.syspath_prepend(site)
        _forget()
        return site / "gas_flaring" / "examples" / "flare"

    try:
        yield install
    finally:
        _forget()
