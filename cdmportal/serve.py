"""``cdmportal serve``: the web server and two workers as child processes, on loopback."""

import os
import signal
import socket
import threading
from contextlib import suppress
from datetime import timedelta
from urllib.request import ProxyHandler, build_opener

from cdmportal.children import Child, stop
from methodologies.core.errors import Refusal

HOST, USUAL_PORT = "127.0.0.1", 8000

_LAUNCH = ("-P", "-m", "cdmportal.launch")
WEB = (
    *(*_LAUNCH, "gunicorn", "cdmportal.wsgi", "--threads", "8", "--log-level", "warning"),
    *("--config", "python:cdmportal"),  # it sets nothing, but keeps ./gunicorn.conf.py unread
    *("--graceful-timeout", "2", "--no-control-socket"),
)
WORKER = (
    # Whoever starts the portal has chosen its user; Celery would object once for each worker.
    *("-W", "ignore:You're running the worker with superuser privileges"),
    *(*_LAUNCH, "celery", "--quiet", "--app", "cdmportal.celery", "worker"),
    *("--concurrency", "2", "--loglevel", "warning"),
)
# Uploads have a worker to themselves, so that no number of them delays a run or a report.
WORKERS = {"reading": "reading", "main": "calculating,reports"}


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except (OSError, OverflowError):
        if port is None:
            return socket.create_server((HOST, 0))
        raise Refusal(f"Port {port} is not free. Choose another with --port.") from None


def _prepare(with_demo: bool) -> list[str]:
    import django

    django.setup()
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connections

    from accounts.models import User
    from cdmportal import demo
    from jobs import broker
    from jobs.queues import Queue
    from jobs.services import sweep

    call_command("migrate", verbosity=0)
    if not settings.REDIS_URL:
        # The embedded broker makes its tables on first use, which two processes cannot do at once.
        for queue in Queue.values:
            broker.waiting(queue)
        sweep(timedelta(0))  # ours are the only workers, so whatever was under way has stopped
    if with_demo and not User.objects.exists():
        print("Loading the demo…", flush=True)
        demo.load()
    sign_ins = demo.sign_ins()
    connections.close_all()
    return sign_ins


def _answers(address: str) -> bool:
    with suppress(OSError), build_opener(ProxyHandler({})).open(f"{address}/sign-in/", timeout=2):
        return True
    return False


def serve(*, port: int | None, demo: bool) -> int:
    listener = _listen(port)
    address = f"http://{HOST}:{listener.getsockname()[1]}"
    os.environ["DJANGO_SETTINGS_MODULE"] = "cdmportal.settings"
    os.environ.setdefault("CDMPORTAL_URL", address)
    sign_ins = _prepare(demo)
    from jobs.scheduler import Sweeper

    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    fd, sweeper = listener.fileno(), Sweeper()
    children = [Child("web server", (*WEB, "--bind", f"fd://{fd}"), [fd])]
    try:
        for name, queues in WORKERS.items():
            arguments = (*WORKER, "--queues", queues, "--hostname", f"{name}-{os.getpid()}@%h")
            children.append(Child(f"{name} worker", arguments))
        announced = False
        while not stopping.wait(0.2):
            if not all(child.keep_running() for child in children):
                return 1
            sweeper.tick()
            if not announced and (announced := _answers(address)):
                lines = [
                    "",
                    f"cdmportal is running at {address}/",
                    "",
                    *sign_ins,
                    "",
                    "Ctrl-C stops it.",
                ]
                print("\n".join(lines), flush=True)
        return 0
    finally:
        stop(children)
