"""The worker's entry point: ``celery -A cdmportal.celery worker``."""

# ruff: noqa: E402

import os
import tempfile
from importlib import import_module

from cdmportal import current_folder

current_folder.import_last()
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cdmportal.settings")

import django
from celery.signals import worker_init, worker_process_init
from django.conf import settings

from jobs.celery import app

__all__ = ["app"]


@worker_init.connect
def _load_libraries(**kwargs: object) -> None:
    """Once, before the pool forks, so that no process's first job waits for them."""
    django.setup()
    for module in ("calculations.services", "matplotlib.figure", "matplotlib.backends.backend_svg"):
        import_module(module)


@worker_process_init.connect
def _keep_scratch_together(**kwargs: object) -> None:
    """The sweep tidies this folder, if the process is killed."""
    tempfile.tempdir = str(settings.FILE_UPLOAD_TEMP_DIR)
