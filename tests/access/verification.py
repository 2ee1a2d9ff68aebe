"""The access table's rows about verification. The columns are those of `table.py`."""

from findings.models import Attachment
from tests.verification import steps
from tests.world import body, work
from verification import services
from verification.services import workbench

TABLE = """
submit             draft_run                      GET    in  200 403 404 404 404 404 404
submit             run                            POST   in  200 403 404 403 403 404 403
total              draft_run,'acid-t'             GET    in  200 403 404 404 404 404 404
total              run,'acid-t'                   POST   in  200 403 404 403 403 404 403
total-evidence     draft_total                    GET    in  200 200 404 404 404 404 404
total-evidence     submitted_total                GET    in  200 200 404 200 200 404 200
submission         submission                     GET    in  200 200 404 200 200 404 200
submission         signed                         GET    in  200 200 404 200 200 404 200
submission-result  submission                     GET    in  200 200 404 200 200 404 200
monitoring-report  signed                         GET    in  200 200 404 200 200 404 200
check-assess       submission,'gaps'              GET    in  403 403 404 200 403 404 403
check-assess       submission,'gaps'              POST   in  403 403 404 200 403 404 403
check-finding      submission,'gaps'              POST   in  403 403 404 302 403 404 403
site-visit         submission                     GET    in  403 403 404 200 403 404 403
site-visit         submission                     POST   in  403 403 404 200 403 404 403
samples            submission                     GET    in  404 404 404 200 200 404 404
samples            submission                     POST   in  404 404 404 200 403 404 404
sample             sample                         GET    in  404 404 404 200 200 404 404
sample             sample                         POST   in  404 404 404 302 403 404 404
sandbox            submission                     GET    in  404 404 404 200 200 404 404
sandbox            submission                     POST   in  404 404 404 200 200 404 404
submission-return  submission                     GET    in  403 403 404 200 403 404 403
submission-return  submission                     POST   in  403 403 404 200 403 404 403
opinion-propose    submission                     GET    in  403 403 404 200 403 404 403
opinion-propose    submission                     POST   in  403 403 404 200 403 404 403
opinion-review     opinion                        GET    in  404 404 404 403 200 404 404
opinion-review     opinion                        POST   in  404 404 404 403 200 404 404
opinion-sign       opinion                        GET    in  404 404 404 200 403 404 404
opinion-sign       opinion                        POST   in  404 404 404 200 403 404 404
report             report                         GET    in  200 200 404 200 200 404 200
audit-package      report                         GET    in  200 200 404 200 200 404 200
report-withdraw    report                         GET    in  403 403 404 200 403 404 200
report-withdraw    report                         POST   in  403 403 404 200 403 404 200

finding-on-design  project                        GET    in  403 403 404 403 403 404 403
finding-on-design  project                        POST   in  403 403 404 403 403 404 403
finding-on-period  draft_period                   GET    in  403 403 404 404 404 404 404
finding-on-period  period                         GET    in  403 403 404 200 403 404 403
finding-on-period  period                         POST   in  403 403 404 200 403 404 403
finding            verification_finding           GET    in  200 200 404 200 200 404 200
finding            verification_finding           POST   in  200 403 404 200 403 404 403
finding-attachment finding_attachment             GET    in  200 200 404 200 200 404 200

certificate        verifying_doe                  GET    in  404 404 404 200 200 404 404
certificate        verifying_doe                  POST   in  404 404 404 200 403 404 404
registry-reports   -                              GET    in  403 403 403 403 403 403 200
registry-exceptions -                             GET    in  403 403 403 403 403 403 200
registry-exceptions -                             POST   in  403 403 403 403 403 403 200
check              -                              GET    200 200 200 200 200 200 200 200
check              -                              POST   200 200 200 200 200 200 200 200
check-document     report                         GET    200 200 200 200 200 200 200 200
root-certificate   -                              GET    200 200 200 200 200 200 200 200
"""


def objects(world, scene):
    submission = scene["submission"]
    run = world.ready_to_submit().runs.last()
    draft_total, submitted_total = (steps.enter_total(world, run, "acid-t", t) for t in (1, 5000))
    signed = services.submit(user=world.editor, run=run)
    report = steps.sign(world, signed)
    with steps.blank_pages():
        work()
    finding = steps.raise_finding(world, submission, "FAR", files=[steps.paper()])
    return {
        "signed": signed,
        "report": report,
        "draft_total": draft_total,
        "submitted_total": submitted_total,
        "sample": workbench.draw_sample(
            user=world.verifier, submission=submission, seed="1", size=2
        ),
        "opinion": steps.propose(world, submission),
        "verification_finding": finding,
        "finding_attachment": Attachment.objects.get(message__finding=finding),
        "verifying_doe": body(world.verifier),
    }
