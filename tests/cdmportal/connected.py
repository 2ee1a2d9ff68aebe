"""Prints each signal's names and the portal's receivers, in a process that a test has not used."""

import gc
import json
import sys
import weakref
from importlib import import_module

import django
from celery.utils.dispatch import Signal as CelerySignal
from django.conf import settings
from django.dispatch import Signal
from django.utils.module_loading import import_string

from tests.cdmportal.source import PACKAGES


def receivers_of(signal):
    for _, held, *_ in signal.receivers:
        receiver = held() if isinstance(held, weakref.ref) else held
        receiver = getattr(receiver, "func", receiver)  # a partial
        if getattr(receiver, "__module__", "").partition(".")[0] in PACKAGES:
            yield f"{receiver.__module__}.{receiver.__qualname__.partition('.<locals>')[0]}"


def main():
    import_module("cdmportal.celery")
    django.setup()
    import_module(settings.ROOT_URLCONF)
    for handler in settings.FILE_UPLOAD_HANDLERS:
        import_string(handler)
    names = {
        id(value): f"{module}.{name}"
        for module in sorted(sys.modules, key=len, reverse=True)  # the shortest name wins
        if module.endswith(".signals")
        for name, value in vars(sys.modules[module]).items()
    }
    connected = {}
    for each in gc.get_objects():
        if issubclass(type(each), Signal | CelerySignal):
            name, receivers = names.get(id(each), repr(each)), sorted(receivers_of(each))
            if receivers or name.partition(".")[0] in PACKAGES:
                connected[name] = receivers
    print(json.dumps(connected))


if __name__ == "__main__":
    main()
