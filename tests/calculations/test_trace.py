import re
from html import unescape
from xml.etree import ElementTree

import numpy as np
import pytest
from django.urls import reverse

from calculations.trace import storage, typeset
from calculations.trace.reading import lines_behind, uses
from methodologies.am0051.screening import STATUSES
from methodologies.core import expression as x
from readers.folder import open_folder
from tests.support import EXAMPLES, ROOT
from tests.world import client_of

A, B, C = (
    x.constant(name, value, title=name, unit="", source="")
    for name, value in zip("abc", (5, -3, 2), strict=True)
)


@pytest.fixture(scope="module", params=sorted(EXAMPLES.iterdir()), ids=lambda folder: folder.name)
def result(request):
    return open_folder(request.param).calculate()


def test_a_stored_trace_reads_back_whole(result):
    restored = storage.load(storage.dump(result))
    assert restored.as_json() == result.as_json()
    for ours, theirs in zip(restored.quantities, result.quantities, strict=True):
        np.testing.assert_array_equal(ours.value, theirs.value)
        assert dict(ours.remarks) == dict(theirs.remarks)
        assert lines_behind(ours, None) == lines_behind(theirs, None)


def test_a_trace_stored_in_format_1_still_opens():
    result = storage.load((ROOT / "tests" / "data" / "trace-format-1.npz").read_bytes())
    assert result.creditable == 9851
    assert "0.02" in typeset.with_values(next(q for q in result.quantities if q.number == "5"), 0)


def test_a_stored_trace_knows_its_filled_rows_and_what_its_statuses_mean():
    result = storage.load((ROOT / "tests" / "data" / "trace-format-1.npz").read_bytes())
    filled = {row for reading in result.readings for row in reading.filled}
    assert len(filled) == sum(vintage.periods["filled"] for vintage in result.vintages) > 0
    assert result.calendar.legend == STATUSES


def test_every_step_leads_to_a_setting_a_constant_a_decision_or_a_file(result):
    for quantity in result.quantities:
        if quantity.definition is not None:
            row = None if quantity.table is None else len(quantity.table) // 2
            ElementTree.fromstring(typeset.in_symbols(quantity))
            ElementTree.fromstring(typeset.with_values(quantity, row))
        elif quantity.kind == "reading":
            assert quantity.origins or quantity.remarks or quantity.source, quantity.title
        else:
            assert quantity.source or quantity.basis, quantity.title


@pytest.mark.parametrize(
    ("term", "symbols", "values"),
    [
        (A - (B + C), "y = a − ( b + c )", "y = 5 − ( − 3 + 2 ) = 6"),
        ((A + C) * B, "y = ( a + c ) × b", "y = ( 5 + 2 ) × ( − 3 ) = − 21"),
        (A - (C - A), "y = a − ( c − a )", "y = 5 − ( 2 − 5 ) = 8"),
        (x.where(A > C, A * C, B), "y = { a × c if a > c b otherwise", "y = 5 × 2 = 10"),
    ],
)
def test_brackets_keep_an_equations_meaning(term, symbols, values):
    quantity = x.equation("y", term, title="", unit="")
    assert typeset.spoken(typeset.in_symbols(quantity)) == symbols
    assert typeset.spoken(typeset.with_values(quantity, None)) == values


def test_a_branch_that_was_not_taken_is_not_listed():
    quantity = x.equation("y", x.where(A > 0, C, B), title="", unit="")
    assert [use.quantity for use in uses(quantity, None)] == [A, C]


def test_a_users_name_stays_text_in_an_equation():
    named = x.constant("a", 1, title="", unit="", source="", scope="</mtext><script>&हिन्दी")
    mathml = typeset.in_symbols(x.equation("y", named + 1, title="", unit=""))
    assert "&lt;/mtext&gt;&lt;script&gt;&amp;हिन्दी" in mathml
    assert "<script" not in mathml + typeset.as_svg(mathml)


@pytest.mark.parametrize("name", ["nitric-acid", "ammonia-urea-v01", "renewable-co2"])
def test_the_pages_lead_from_the_total_to_rows_of_a_file(world, name):
    run, client = world.imported(EXAMPLES / name).runs.get(), client_of(world.viewer)
    place = run.traced.quantities.index(run.traced.vintages[0].creditable)
    waiting, seen, excerpts = [reverse("trace", args=[run.pk, place])], set(), 0
    while waiting:
        url = waiting.pop()
        # Vintages, fuels and months repeat the same steps, so one of each symbol is enough.
        step = re.search(r"trace/(\d+)", url)
        kind = (run.traced.quantities[int(step[1])].symbol if step else "", "row=" in url)
        if kind in seen:
            continue
        seen.add(kind)
        response = client.get(url)
        assert response.status_code == 200, url
        excerpts += "/rows/" in url and "<td>" in response.text
        waiting += map(
            unescape, re.findall(r'href="(/runs/[^"]*/(?:trace/\d+|rows)/[^"]*)"', response.text)
        )
    assert excerpts


@pytest.mark.parametrize("query", ["row=-1", "row=999999", "row=x", "from=²", "to=999999"])
def test_a_row_that_does_not_exist_is_not_found(world, query):
    run = world.imported().runs.get()
    place = run.traced.quantities.index(run.traced.calendar.status)
    assert (
        client_of(world.editor).get(f"{reverse('trace', args=[run.pk, place])}?{query}").status_code
        == 404
    )
