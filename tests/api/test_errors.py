"""One shape for every error, and the limits on bodies, pages and rates."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from jobs.models import Job
from projects.models import Project
from tests.api.client import Api
from tests.world import body, client_of

pytestmark = pytest.mark.django_db
PROJECTS, JSON = "/api/v1/projects/", "application/json"


@pytest.fixture
def editor(shared_world):
    return Api(shared_world.editor)


def shape(response):
    error = response.json()
    assert (response["Content-Type"], list(error)) == (JSON, ["code", "message", "problems"])
    assert error["message"]
    return response.status_code, error["code"], [problem["path"] for problem in error["problems"]]


@pytest.mark.parametrize(
    ("text", "paths"),
    [
        (b'{"name": ', []),
        (b"[1]", []),
        (b"null", []),
        (b'{"name": "\xff"}', []),
        (b'{"name": "a", "name": "b"}', []),
        (b"[" * 100_000, []),
        (b'{"a": ' + b"9" * 5000 + b"}", []),
        (b'{"name": "a\\u0000"}', [["name"]]),
        (b'{"a": [{"b": "\\ud800"}]}', [["a", 0, "b"]]),
        (b'{"\\udfff": 1}', [[]]),
        (b'{"a": NaN, "b": -Infinity, "c": 1e999}', [["a"], ["b"], ["c"]]),
        (b'{"a": 9007199254740993}', [["a"]]),
        (b'{"a": ' + b"[" * 30 + b"]" * 30 + b"}", [["a", *[0] * 20]]),
        (b'{"nmae": "a"}', [["nmae"]]),
    ],
    ids=lambda given: repr(given)[:30],
)
def test_a_malformed_body_is_a_400_that_says_where(editor, text, paths):
    assert shape(editor.client.post(PROJECTS, text, JSON)) == (400, "invalid", paths)


def test_a_pages_form_and_a_service_refuse_in_the_same_shape(editor, shared_world):
    url = f"{PROJECTS}{shared_world.project().pk}/periods/"
    early = editor.send("POST", url, {"start": "1066-10-14", "end": "2013-01-01"})
    assert shape(early) == (400, "invalid", [["start"]])
    backwards = editor.send("POST", url, {"start": "2013-02-01", "end": "2013-01-01"})
    assert shape(backwards) == (409, "refused", [[]])
    assert "ends before it starts" in backwards.json()["message"]


@pytest.mark.parametrize(
    "path",
    ["/api/", "/api/v2/projects/", f"{PROJECTS}7/", "/api/v1/me", "/api/v1/public/serials/%00/"],
)
def test_an_unknown_address_is_a_404(editor, path):
    for client in (editor.client, Client(enforce_csrf_checks=True)):
        assert shape(client.get(path)) == (404, "not_found", [])
    assert shape(editor.client.post(path.replace("serials/", "x/")))[0] == 404


def test_the_other_errors_have_that_shape_too(editor, shared_world):
    client = editor.client
    assert shape(Client().get(PROJECTS)) == (401, "unauthenticated", [])
    assert shape(Api(shared_world.viewer).client.post(PROJECTS)) == (403, "forbidden", [])
    for method in ("PUT", "OPTIONS", "BREW"):
        wrong = client.generic(method, PROJECTS)
        assert (shape(wrong)[:2], wrong["Allow"]) == (
            (405, "method_not_allowed"),
            "GET, HEAD, POST",
        )
    assert shape(client.post(reverse("api-schema")))[0] == 405
    for kind in ("text/plain", f"{JSON}; charset=utf-7"):
        assert shape(client.generic("POST", PROJECTS, "{}", kind))[:2] == (
            415,
            "unsupported_media_type",
        )
    assert shape(client.post(PROJECTS, b" " * 3 * 1024**2, JSON))[:2] == (413, "too_large")
    uploads = f"{PROJECTS}{shared_world.project().pk}/uploads/"
    assert shape(client.post(uploads, CONTENT_LENGTH=str(3 * 1024**3)))[0] == 413
    assert shape(client.post(uploads, b"--", "multipart/form-data"))[0] == 400
    assert shape(client.get(PROJECTS, headers={"Host": "elsewhere.invalid"}))[0] == 400


def test_a_crash_is_a_500_that_gives_nothing_away(editor, monkeypatch, caplog):
    monkeypatch.setattr("methodologies.catalogue.everything", lambda: {}["a secret"])
    editor.client.raise_request_exception = False
    response = editor.send("GET", "methodologies/")
    assert shape(response) == (500, "server_error", [])
    assert ("a secret" in response.text, "a secret" in caplog.text) == (False, True)


@pytest.mark.parametrize(
    "query", ["nmae=a", "name=a&name=b", "name=%00", "proponent=7", "registered=perhaps"]
)
def test_a_bad_filter_is_an_error_rather_than_everything(editor, query):
    assert list(editor.faults("GET", f"projects/?{query}")) == [(query.partition("=")[0],)]


def test_pages_are_bounded_and_show_each_row_once_even_where_rows_tie(editor, shared_world):
    same = {"proponent": body(shared_world.editor), "name": "Twin", "created_at": timezone.now()}
    same |= {"methodology_code": "AM0027", "methodology_version": "02"}
    made = Project.objects.bulk_create(Project(**same, number=n or None) for n in range(205))
    assert len(editor.rows("projects/?page_size=9999")) == 200
    seen, url = [], "projects/?name=twi"
    while url:
        page = editor.get(url)
        seen, url = seen + [row["id"] for row in page["results"]], page["next"]
    assert seen == sorted(str(project.pk) for project in made)
    counts = [editor.get(f"projects/?registered={flag}")["count"] for flag in ("true", "false")]
    assert counts == [204, 1]
    editor.get("projects/?page=9", 404)


def test_the_trail_is_filtered_by_action_actor_and_day(editor, shared_world):
    url, today = f"projects/{shared_world.project().pk}/", timezone.now().date()
    editor.post(f"{url}periods/", start="2013-01-01", end="2013-01-31")

    def positions(query):
        return [entry["position"] for entry in editor.rows(f"{url}audit/?{query}")]

    assert positions(f"since={today}&until={today}&actor={shared_world.editor.pk}") == [2, 1]
    assert positions("action=project.created") == [1]
    assert positions(f"actor={shared_world.viewer.pk}") == positions("until=2020-01-01") == []


def test_each_token_has_its_own_rate(editor, shared_world, settings):
    settings.API_RATE = "3/hour"
    assert [editor.status("me/") for _ in range(4)] == [200, 200, 200, 429]
    refused = editor.send("GET", "me/")
    assert (shape(refused)[1], int(refused["Retry-After"]) > 3000) == ("throttled", True)
    assert Api(shared_world.editor).status("me/") == 200


@pytest.mark.parametrize(("proxies", "statuses"), [(0, [401, 429, 429]), (1, [401, 429, 401])])
def test_strangers_are_counted_by_an_address_that_they_cannot_choose(settings, proxies, statuses):
    settings.API_PUBLIC_RATE = "1/hour"
    settings.REST_FRAMEWORK = settings.REST_FRAMEWORK | {"NUM_PROXIES": proxies}
    forwarded = ("192.0.2.1, 192.0.2.9", "192.0.2.2, 192.0.2.9", "192.0.2.1, 192.0.2.8")
    guesses = ({"X-Forwarded-For": chain, "Authorization": "Bearer x"} for chain in forwarded)
    assert [Client().get(PROJECTS, headers=guess).status_code for guess in guesses] == statuses


def test_a_page_polls_a_job_without_being_throttled_or_writing(shared_world, settings):
    settings.API_RATE = "1/hour"
    job = Job.objects.create(
        handler="monitoring.reading.read", title="Reading", organisation=body(shared_world.editor)
    )
    client, url = client_of(shared_world.editor), reverse("job-status", args=[job.pk])
    with CaptureQueriesContext(connection) as queries:
        answers = [client.get(url) for _ in range(3)]
    assert [answer.json()["state"] for answer in answers] == ["queued"] * 3
    assert {"id", "title", "state", "progress", "problems"} <= answers[0].json().keys()
    assert all(query["sql"].startswith("SELECT") for query in queries)
