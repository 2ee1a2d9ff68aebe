"""Rows that services wrote once, to be put into an empty database as often as needed."""

from copy import copy

from django.apps import apps
from django.db import transaction


def _everything():
    models = apps.get_models(include_auto_created=True)
    return [row for model in models for row in model._base_manager.all()]


def written_by(action):
    """The rows that it adds. The database is left as it was."""
    with transaction.atomic():
        before = set(_everything())
        action()
        rows = [row for row in _everything() if row not in before]
        transaction.set_rollback(True)
    return rows


def insert(rows):
    with transaction.atomic():
        for row in map(copy, rows):
            row.save_base(raw=True, force_insert=True)
