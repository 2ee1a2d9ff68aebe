from jobs import kinds, services
from jobs.queues import Queue
from jobs.sight import members_except_does
from tests.world import body


def job_that(world, monkeypatch, handler):
    kind = kinds.JobKind(handler, Queue.REPORTS, members_except_does)
    monkeypatch.setitem(kinds.REGISTERED, "some.handler", kind)
    return services.enqueue("some.handler", "Working", body(world.editor))


def raising(error):
    def handler(job):
        raise error

    return handler
