"""Celery and gunicorn put the current folder first on the import path.

Someone's own ``api.py`` would then stand in for the portal's package. Changing to another folder
would cure that too, but would change the meaning of every relative path in the environment.
"""

import os
import sys
from importlib.machinery import FileFinder

# Not `data_folder.ROOT`: that module imports others, which the current folder could still hide.
_INSTALLED_IN = os.path.dirname(os.path.dirname(__file__))


def _is_current(entry: str) -> bool:
    try:
        return os.path.samefile(entry or os.curdir, os.curdir)
    except OSError:
        return False


def import_nothing() -> None:
    """For a process of the portal's own, before they run. A folder on the path already stays."""

    def find_nothing(entry: str) -> FileFinder:
        if not _is_current(entry):
            raise ImportError  # the next hook's turn
        return FileFinder(os.devnull)

    if not any(map(_is_current, sys.path)):
        sys.path_hooks.insert(0, find_nothing)


def import_last() -> None:
    """For their own commands, after they have put it first. It may hold an operator's module."""
    if _is_current(sys.path[0]) and not _is_current(_INSTALLED_IN):
        # Neither adds a folder that is there. Twice, since Celery takes out the one that it added.
        sys.path.extend([sys.path.pop(0)] * 2)
