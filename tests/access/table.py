"""Who gets which answer from every route, for objects at each stage.

Each row is a route, the scene's objects that fill its address, a method, and one status per role.
"in" is a redirect to the sign-in page. POSTs are empty: they show who gets through the door.
Each of PARTS holds more rows, and adds the objects that they need to the scene.
"""

from tests.access import accounts, api, design, operations, registry, verification

PARTS = (design, verification, accounts, registry, operations, api)
ROLES = ["public", "editor", "viewer", "rival", "verifier", "reviewer", "stranger", "officer"]

TABLE = """
# route            objects                        method, then a status for each of ROLES
home               -                              GET    in  200 200 200 200 200 200 200
job-retry          job                            POST   in  302 403 404 404 404 404 404

project-create     -                              GET    in  200 403 200 403 403 403 403
project-create     -                              POST   in  200 403 200 403 403 403 403
project            draft_project                  GET    in  200 200 404 200 200 404 404
project            project                        GET    in  200 200 404 200 200 404 200
project-audit      draft_project                  GET    in  200 200 404 200 200 404 404
project-audit      project                        GET    in  200 200 404 200 200 404 200
registry-audit     -                              GET    in  403 403 403 403 403 403 200
project-edit       project                        GET    in  200 403 404 404 404 404 404
project-edit       project                        POST   in  200 403 404 404 404 404 404
project-appoint    project,'validation'                    GET    in  200 403 404 404 404 404 404
project-appoint    project,'validation'                    POST   in  200 403 404 404 404 404 404
project-delete     draft_project                  GET    in  200 403 404 403 403 404 404
project-delete     project                        POST   in  403 403 404 403 403 404 200
records            project                        GET    in  200 200 404 404 404 404 404
parameters         draft_project,'permitted'      GET    in  200 403 404 404 404 404 404
parameters         draft_project,'permitted'      POST   in  200 403 404 404 404 404 404
meters             metered                        GET    in  200 200 404 404 404 404 404
formula            metered                        GET    in  200 403 404 404 404 404 404
formula            metered                        POST   in  200 403 404 404 404 404 404
meter-create       metered,'meters'               GET    in  200 403 404 404 404 404 404
meter-create       metered,'constants'            POST   in  200 403 404 404 404 404 404
meter-edit         metered,'meters','weak_acid'   GET    in  200 403 404 404 404 404 404
meter-edit         metered,'meters','weak_acid'   POST   in  200 403 404 404 404 404 404
meter-delete       metered,'meters','weak_acid'   POST   in  302 403 404 404 404 404 404
template           project,'csv'                  GET    in  200 200 404 404 404 404 404
record-create      project,'exclusions'           GET    in  200 403 404 404 404 404 404
record-create      project,'exclusions'           POST   in  200 403 404 404 404 404 404
record-edit        project,'exclusions',record    GET    in  200 403 404 404 404 404 404
record-edit        project,'exclusions',record    POST   in  200 403 404 404 404 404 404
record-delete      draft_project,'exclusions',draft_record POST in 302 403 404 404 404 404 404
record-edit        draft_project,'exclusions',record GET in  404 403 404 404 404 404 404

period-create      project                        GET    in  200 403 404 404 404 404 404
period-create      project                        POST   in  200 403 404 404 404 404 404
period             draft_period                   GET    in  200 200 404 404 404 404 404
period             later_period                   GET    in  200 200 404 404 404 404 404
period             period                         GET    in  200 200 404 302 302 404 302
period-edit        period                         GET    in  200 403 404 404 404 404 404
period-edit        period                         POST   in  200 403 404 404 404 404 404
period-data        period                         GET    in  200 200 404 404 404 404 404
period-upload      period                         POST   in  302 403 404 404 404 404 404
period-figures     monthly_period                 GET    in  200 403 404 404 404 404 404
period-figures     monthly_period                 POST   in  200 403 404 404 404 404 404

upload             upload                         GET    in  200 200 404 404 404 404 404
upload             upload                         POST   in  200 403 404 404 404 404 404
upload-download    upload                         GET    in  200 200 404 404 404 404 404
upload-mapping     upload                         GET    in  200 403 404 404 404 404 404
upload-mapping     upload                         POST   in  200 403 404 404 404 404 404
upload-withdraw    upload                         GET    in  200 403 404 404 404 404 404
upload-withdraw    upload                         POST   in  200 403 404 404 404 404 404
upload-other-part  upload                         POST   in  302 403 404 404 404 404 404
import-begin       -                              GET    in  200 403 200 403 403 403 403
import-begin       -                              POST   in  200 403 200 403 403 403 403
import             folder_import                  GET    in  302 404 404 404 404 404 404
import             folder_import                  POST   in  302 404 404 404 404 404 404

run-start          period                         POST   in  302 403 404 404 404 404 404
run                draft_run                      GET    in  200 200 404 404 404 404 404
run                run                            GET    in  200 200 404 200 200 404 200
run-inputs         draft_run                      GET    in  200 200 404 404 404 404 404
run-inputs         run                            GET    in  200 200 404 200 200 404 200
run-json           draft_run                      GET    in  200 200 404 404 404 404 404
run-json           run                            GET    in  200 200 404 200 200 404 200
run-figure         draft_run,'waterfall'          GET    in  200 200 404 404 404 404 404
run-figure         run,'waterfall'                GET    in  200 200 404 200 200 404 200
run-file           draft_run,0                    GET    in  200 200 404 404 404 404 404
run-file           run,0                          GET    in  200 200 404 200 200 404 200
run-file-rows      draft_run,0                    GET    in  200 200 404 404 404 404 404
run-file-rows      run,0                          GET    in  200 200 404 200 200 404 200
run-export         draft_run,'folder'             GET    in  200 200 404 404 404 404 404
run-export         draft_run,'folder'             POST   in  302 302 404 404 404 404 404
run-export         run,'workbook'                 GET    in  200 200 404 200 200 404 200
run-export         run,'workbook'                 POST   in  302 302 404 302 302 404 302
trace              draft_run,0                    GET    in  200 200 404 404 404 404 404
trace              run,0                          GET    in  200 200 404 200 200 404 200
""" + "".join(part.TABLE for part in PARTS)

ROWS = [line.split() for line in TABLE.splitlines() if line and not line.startswith("#")]
