import sys

from celery import Celery
from kombu.transport import TRANSPORT_ALIASES

TRANSPORT_ALIASES["sqla"] = "jobs.embedded:Transport"

_import_path = sys.path.copy()
app = Celery("cdmportal", include=["jobs.tasks"])
sys.path[:] = _import_path  # under Django, Celery has just put the current folder first
app.config_from_object("django.conf:settings", namespace="CELERY")
