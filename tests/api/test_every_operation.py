"""What must hold for each operation. One scene serves all of it."""

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from schemathesis.core.failures import FailureGroup

from accounts.models import Organisation
from api.urls import ADDRESSES
from inbox.models import Todo
from projects.models import Appointment
from tests.access.api_operations import ROWS
from tests.access.scene import arguments
from tests.access.table import ROLES
from tests.api import fuzzing
from tests.api import scene as scenery
from tests.api.client import operation_at
from tests.world import client_of

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
CALLERS = [*ROLES, "uploader"]
OPERATIONS = {(a.name, method): each for a in ADDRESSES for method, each in a.operations.items()}
# Of an operation's rows, the last is the one that most roles get through.
LAST_ROWS = list({(row[0], row[2]): row for row in ROWS if set(row[3:]) != {"404"}}.values())
LISTS = [row for row in LAST_ROWS if OPERATIONS[row[0], row[2]].lists]


def each(rows):
    return pytest.mark.parametrize("row", rows, ids=lambda row: " ".join(row[:3]))


@pytest.fixture(scope="module")
def scene(shared_world):
    yield scenery.build(shared_world)
    print(fuzzing.summary())


def address(row, scene):
    return reverse(row[0], args=arguments(row[1], scene))


def admitted(row, scene):
    statuses = zip(CALLERS, row[3:], strict=True)
    return [scene["apis"][role] for role, found in statuses if found not in ("401", "403", "404")]


@each(ROWS)
def test_each_token_gets_the_answer_in_the_table(row, scene):
    found = {}
    for role in CALLERS:
        with transaction.atomic():
            found[role] = str(scene["apis"][role].status(address(row, scene), row[2]))
            transaction.set_rollback(True)
    assert found == dict(zip(CALLERS, row[3:], strict=True))


def sweep(client, scene, but=()):
    """Each private operation's row and answer."""
    for row in ROWS:
        if row[3] == "401" and row[1] not in but:
            with transaction.atomic():
                answer = client.generic(row[2], address(row, scene))
                transaction.set_rollback(True)
            yield row, answer


def assert_shut_out(client, scene, own):
    """Of every object in the scene, by address and in lists, other than those named in ``own``."""
    things = {name: thing for name, thing in scene.items() if hasattr(thing, "pk")}
    private = {str(thing.pk) for name, thing in things.items() if name not in own}
    private -= {str(things[name].pk) for name in own}
    for row, answer in sweep(client, scene, but=own):
        if row[1].split(",")[0] in things:
            assert answer.status_code in (403, 404), row
        assert not [pk for pk in private if len(pk) == 36 and pk in answer.text], row


@pytest.mark.parametrize("role", ["editor", "verifier", "uploader"])
def test_a_suspended_organisations_token_does_nothing(role, scene):
    Organisation.objects.exclude(kind="registry").update(state="suspended")
    assert {answer.status_code for _, answer in sweep(scene["apis"][role].client, scene)} == {401}


@pytest.mark.parametrize("role", ["editor", "verifier"])
def test_a_suspended_organisations_browser_reaches_only_its_own_seat(role, scene, shared_world):
    Organisation.objects.exclude(kind="registry").update(state="suspended")
    own = ("own_organisation", "editors_seat") if role == "editor" else ("verifying_doe",)
    client = client_of(getattr(shared_world, role))
    assert_shut_out(client, scene, own)
    for row, answer in sweep(client, scene):
        if row[0] not in ("api-organisation", "api-members", "api-member") and row[1] in own:
            assert answer.status_code in (403, 404), row


def test_a_doe_whose_appointments_have_ended_reaches_nothing_of_the_projects(scene):
    Appointment.objects.update(ended_at=timezone.now())
    Todo.objects.update(closed_at=timezone.now())  # as ending them one by one would
    assert_shut_out(scene["apis"]["verifier"].client, scene, ("verifying_doe",))


@each(LISTS)
def test_a_list_takes_no_more_queries_for_more_rows(row, scene):
    url = address(row, scene)
    caller = max(admitted(row, scene), key=lambda api: api.get(url)["count"])
    counts = []
    for size in (1, 200):
        with CaptureQueriesContext(connection) as queries:
            rows = caller.rows(f"{url}?page_size={size}")
        counts.append(len(queries))
    assert len(rows) > 1, "the scene needs another row for this to show anything"
    assert counts[1] == counts[0], [query["sql"][:150] for query in queries]


@each([row for row in LISTS if row[3] == "401" and row[0] != "api-directory"])
def test_no_list_shows_a_stranger_anything_of_another_tenant(row, scene):
    ours = {str(thing.pk) for thing in scene.values() if hasattr(thing, "pk")}
    for role in ("rival", "stranger"):
        shown = scene["apis"][role].send("GET", address(row, scene)).text
        assert not [pk for pk in ours if pk in shown]


@each([row for row in LAST_ROWS if OPERATIONS[row[0], row[2]].sends])
def test_a_download_is_an_attachment_whatever_accept_says(row, scene):
    for accept in ("application/json", "text/html", "nonsense"):
        caller, url = admitted(row, scene)[0], address(row, scene)
        response = caller.send("GET", url, headers={"Accept": accept})
        assert response["Content-Type"] == operation_at(url, "GET").sends
        assert response["Content-Disposition"].startswith("attachment")
        assert response.getvalue()


@each(LAST_ROWS)
def test_schemathesis_finds_no_server_error_and_nothing_that_the_schema_omits(
    row, scene, shared_world
):
    name = OPERATIONS[row[0], row[2]].handler.__name__
    real = fuzzing.real_values(shared_world, scene)
    fuzzing.fuzz(name, arguments(row[1], scene), admitted(row, scene), real)


def test_the_fuzzing_would_notice_an_answer_that_the_schema_does_not_describe(scene, monkeypatch):
    monkeypatch.setattr("api.resources.work.Me.to_representation", lambda self, user: {"id": 7})
    with pytest.raises(FailureGroup):
        fuzzing.fuzz("get_me", [], [scene["apis"]["editor"]], {})
