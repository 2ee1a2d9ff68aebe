"""The web server in production: ``gunicorn --config python:cdmportal.gunicorn``."""

import os

from cdmportal import current_folder

current_folder.import_last()

from cdmportal.settings import LOGGING  # noqa: E402

wsgi_app = "cdmportal.wsgi"
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
threads = 8  # so that an upload may take longer than gunicorn's time-out
preload_app = True
control_socket_disable = True
forwarded_allow_ips = ""  # CDMPORTAL_PROXIES alone says whose headers are believed
logconfig_dict = LOGGING | {
    "loggers": {
        **LOGGING["loggers"],
        "gunicorn.error": {"level": "INFO", "handlers": [], "propagate": True},
        # Its lines hold whole addresses, with their tokens. The portal logs each request itself.
        "gunicorn.access": {"level": "ERROR", "handlers": [], "propagate": False},
    }
}
