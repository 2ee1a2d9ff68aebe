"""The access table's rows about designs. The columns are those of `table.py`.

Here the verifier's DOE validates.
"""

from design import documents, examples
from projects.evidence import add_evidence
from projects.files import store
from tests.support import EXAMPLES
from tests.verification import steps
from tests.world import work

TABLE = """
design             designed                       GET    in  200 200 404 404 404 404 404
design-step        draft_project,'baseline'       GET    in  200 200 404 404 404 404 404
design-step        draft_project,'baseline'       POST   in  302 403 404 404 404 404 404
design-submit      designed                       GET    in  200 403 404 404 404 404 404
design-submit      designed                       POST   in  200 403 404 404 404 404 404
design-recall      designed                       POST   in  302 403 404 404 404 404 404
design-propose     project,'change'               POST   in  302 403 404 404 404 404 404
design-drop        project                        POST   in  302 403 404 404 404 404 404
design-draft       designed                       POST   in  302 403 404 404 404 404 404
appointment        appointment                    GET    in  403 403 404 200 403 404 403
appointment        appointment                    POST   in  403 403 404 200 403 404 403
design-version     version                        GET    in  200 200 404 200 200 404 200
design-file        version,0                      GET    in  200 200 404 200 200 404 200
design-return      version                        GET    in  403 403 404 200 403 404 403
design-return      version                        POST   in  403 403 404 200 403 404 403
design-sign        version                        GET    in  403 403 404 200 403 404 403
design-sign        version                        POST   in  403 403 404 200 403 404 403
design-decide      version                        GET    in  403 403 404 403 403 404 200
design-decide      version                        POST   in  403 403 404 403 403 404 200
design-document    design_document                GET    in  200 200 404 200 200 404 200
design-document    draft_document                 GET    in  200 200 404 404 404 404 404
evidence           designed,'unused.pdf'          GET    in  200 200 404 404 404 404 404
"""


def objects(world, scene):
    project = world.imported(EXAMPLES / "nitric-acid").project
    examples.fill_in(project, world.design_example(), editor=world.editor)
    add_evidence(user=world.editor, project=project, name="unused.pdf", sha256=store(b"%PDF"))
    version = examples.submit(project, editor=world.editor, validator=world.verifier)
    draft = documents.order_draft(user=world.editor, project=project)
    with steps.blank_pages():
        work()
    return {
        "designed": project,
        "appointment": project.appointment("validation"),
        "version": version,
        "design_document": version.document("design"),
        "draft_document": draft,
    }
