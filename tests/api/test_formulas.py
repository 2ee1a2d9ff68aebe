"""Conversions, formulas and counters by the API."""

import pytest

from tests.api.client import Api

pytestmark = pytest.mark.django_db
BURNERS = [{"name": name, "unit": "kg/h"} for name in ("burner_a", "burner_b")]
READINGS = (
    b"time,burner_a [kg/h],burner_b [t/h]\n2013-03-09 00:00,3799,3.799\n2013-03-09 01:00,1,\n"
)


@pytest.fixture
def editor(shared_world):
    return Api(shared_world.editor)


@pytest.fixture
def project(shared_world):
    return shared_world.project()


def test_a_conversion_is_listed_previewed_and_applied(editor, project):
    url = f"projects/{project.pk}/"
    editor.push(project, READINGS)
    offered = {row["key"]: row for row in editor.rows(f"{url}conversions/?column=ammonia_flow")}
    assert list(offered) == ["sum", "mass-to-normal", "actual-to-normal", "dry-flow", "from-energy"]
    density = offered["mass-to-normal"]["slots"][1]
    slots = [{"key": "gas_mass", "meters": BURNERS}, {"key": density["key"], **density["proposed"]}]
    body = {"column": "ammonia_flow", "conversion": "mass-to-normal", "slots": slots}
    result = editor.post(f"{url}formulas/preview/", **body)["columns"][-1]
    assert (result["unit"], result["values"]) == ("Nm3/h", [pytest.approx(10000), None])
    assert editor.rows(f"{url}formulas/") == []
    assert editor.post(f"{url}formulas/", **body)["meters"] == ["burner_a", "burner_b"]

    section = editor.get(f"{url}parameters/meters/")
    assert list(section["sources"]) == ["constants.ammonia_normal_density"]
    kept = editor.put(f"{url}parameters/meters/", values={"meters": section["values"]["meters"]})
    assert (list(kept["values"]), kept["sources"]) == (["meters"], {})


def test_faults_are_placed_in_the_body(editor, project):
    def faults(**body):
        return editor.faults("POST", f"projects/{project.pk}/formulas/", **body)

    slots = [{"key": "strength", "value": "58", "source": "Lab"}]
    slots += [{"key": "solution", "meters": [{"name": "weak", "unit": "m3"}]}]
    found = faults(column="acid", conversion="strength", slots=slots)
    assert set(found) == {("slots", 0, "value"), ("slots", 1, "meters", 0, "unit")}
    assert "At character 5" in faults(column="acid", formula="2 * weak")["formula",]
    assert "cannot give" in faults(column="acid", conversion="ratio")[()]
    assert "either" in faults(column="acid")[()]
    assert list(faults(column="gold", formula="1")) == [("column",)]


def test_a_counter_is_declared_in_the_mapping_and_stays(editor, project):
    rows = "".join(f"2013-03-09 {hour:02}:00,{(900 + 40 * hour) % 1000}\n" for hour in range(24))
    upload = editor.push(project, f"time,FQ-1\n{rows}".encode())
    assert upload["preview"]["columns"][0]["rises"]
    url, columns = f"{upload['url']}mapping/", [{"heading": "FQ-1", "name": "acid", "unit": "t"}]
    wrong = [{"heading": "FQ-1", "restarts_at": -1}]
    found = editor.faults("POST", url, columns=columns, counters=wrong)
    assert list(found) == [("counters", 0, "restarts_at")]
    editor.post(url, columns=columns, counters=[{"heading": "FQ-1", "restarts_at": 1000}])
    editor.post(url, timestamps="start")
    read = editor.get(upload["url"])
    assert (read["state"], read["options"]["counters"]) == ("ready", {"FQ-1": 1000})
