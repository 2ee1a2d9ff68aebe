from copy import deepcopy

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import get_resolver, reverse

from accounts.models import Organisation
from api.urls import ADDRESSES
from tests.access import api_operations
from tests.access.growth import grow
from tests.access.scene import arguments, build
from tests.access.table import ROLES, ROWS
from tests.world import client_of


@pytest.fixture(scope="module")
def scene(shared_world):
    return build(shared_world)


def address(route, objects, scene):
    path = reverse(route, args=arguments(objects, scene))
    return path + ("?first=2&last=3" if route == "run-file-rows" else "")


@pytest.fixture(scope="module")
def cookies(shared_world):
    """Each role signs in once. Whatever a request does to its session is rolled back."""
    return {role: client_of(getattr(shared_world, role, None)).cookies for role in ROLES}


def answer(cookies, method, url):
    client = Client()
    client.cookies = deepcopy(cookies)
    with transaction.atomic():
        response = getattr(client, method.lower())(url)
        transaction.set_rollback(True)
    if response.status_code == 302 and response["Location"].startswith(reverse("sign-in")):
        return "in"
    return str(response.status_code)


@pytest.mark.django_db
@pytest.mark.parametrize("row", ROWS, ids=lambda row: " ".join(row[:3]))
@pytest.mark.slow
def test_each_role_gets_the_answer_in_the_table(row, scene, cookies):
    route, objects, method, *expected = row
    url = address(route, objects, scene)
    found = {role: answer(cookies[role], method, url) for role in ROLES}
    assert found == dict(zip(ROLES, expected, strict=True))


@pytest.mark.django_db
@pytest.mark.parametrize("role", ["editor", "verifier"])
@pytest.mark.slow
def test_a_suspended_organisation_gets_no_further_than_an_outsider(role, scene, cookies):
    Organisation.objects.exclude(kind="registry").update(state="suspended")
    giving_up = ("member-remove", "token-revoke")  # one's own seat or token
    for route, objects, method, public, *_ in ROWS:
        found = answer(cookies[role], method, address(route, objects, scene))
        if public == "in" and objects != "-" and route not in giving_up:
            assert found in ("403", "404"), (route, objects, method)


def queries_of_each_page(scene, world):
    counts = {}
    for role in ("public", "editor", "verifier", "officer"):
        client = client_of(getattr(world, role, None))
        for route, objects, method, *statuses in ROWS:
            if method == "GET" and statuses[ROLES.index(role)] == "200":
                with CaptureQueriesContext(connection) as queries:
                    client.get(address(route, objects, scene))
                counts[role, route, objects] = len(queries)
    return counts


@pytest.mark.django_db
@pytest.mark.slow
def test_no_page_asks_more_queries_as_rows_grow(scene, shared_world):
    grow()  # so that no list is empty, which may spare a query
    before = queries_of_each_page(scene, shared_world)
    assert {"Project", "MonitoringPeriod", "Run", "Upload", "Submission", "Finding"} <= grow()
    after = queries_of_each_page(scene, shared_world)
    assert {page: (n, after[page]) for page, n in before.items() if after[page] > n} == {}


def routes(patterns):
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns)
        else:
            yield pattern.name or str(pattern.pattern)


def test_every_route_is_in_the_table():
    names = list(routes(get_resolver().url_patterns))
    assert sorted(names) == sorted({row[0] for row in ROWS + api_operations.ROWS})


def test_every_method_of_the_api_is_in_the_table():
    operations = {(each.name, method) for each in ADDRESSES for method in each.operations}
    assert {(row[0], row[2]) for row in api_operations.ROWS} == operations
