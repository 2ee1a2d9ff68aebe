"""A library may rename a private method in any release. An override then stops, without a word."""

import inspect
from importlib import import_module

from tests.cdmportal.source import FILES, PACKAGES

ACCEPTED = {
    "jobs.embedded.Channel._get",  # how a transport is written; pyproject.toml pins Kombu for it
    "operations.storage.BucketStorage._open",  # Django documents both for a custom storage
    "operations.storage.BucketStorage._save",
}


def overrides(cls):
    theirs = [base for base in cls.__mro__ if base.__module__.partition(".")[0] not in PACKAGES]
    for name, value in vars(cls).items():
        is_private = name.startswith("_") and not name.endswith("_")
        is_method = inspect.isroutine(value) or isinstance(value, property)
        if is_private and is_method and any(name in vars(base) for base in theirs):
            yield f"{cls.__module__}.{cls.__name__}.{name}"


def test_no_other_private_method_of_a_library_is_overridden():
    with_classes = [module for module, path in FILES.items() if "\nclass " in path.read_text()]
    found = {
        override
        for module in with_classes
        for _, cls in inspect.getmembers(import_module(module), inspect.isclass)
        if cls.__module__ == module
        for override in overrides(cls)
    }
    assert found == ACCEPTED
