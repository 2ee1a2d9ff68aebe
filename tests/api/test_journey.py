"""From a new project to retired units, with nothing but the API and a worker."""

import hashlib
import tomllib
import zipfile
from io import BytesIO

import pytest

from accounts.fields import plain
from design import examples
from tests.api.client import Api, file
from tests.support import EXAMPLES, assert_subset, with_crediting_start
from tests.verification import steps
from tests.world import PASSWORD

FOLDER = EXAMPLES / "renewable-co2"
SETTINGS = tomllib.loads((FOLDER / "project.toml").read_text())
DESIGN = plain(examples.read(FOLDER))
EXPECTED = with_crediting_start(FOLDER, {"crediting_start": "2012-07-01"})


@pytest.fixture(autouse=True)
def _brief_reports(monkeypatch):
    steps.shorten_reports(monkeypatch)
    for module in ("design", "registry"):
        monkeypatch.setattr(f"{module}.documents.render_pdf", lambda *args: steps.blank_pdf())


def named(api, kind, name):
    return next(row["id"] for row in api.rows(f"directory/{kind}/") if row["name"] == name)


def design(editor):
    project = editor.post(
        "projects/",
        201,
        name=SETTINGS["name"],
        methodology=f"{SETTINGS['methodology']} {SETTINGS['version']}",
        programme="cdm",
        timezone=SETTINGS["timezone"],
        crediting_start="2012-07-01",
        renewable=True,
    )
    url, declared = project["url"], editor.get(project["methodology"]["url"])
    history = file((FOLDER / "history.csv").read_bytes(), "history.csv")
    editor.post(f"{url}uploads/", 202, file=history, purpose=declared["file_purposes"][0])
    assert not editor.get(f"{url}design/")["complete"]
    given = SETTINGS | DESIGN["parameters"]
    for section in declared["parameters"]:
        values = {key: given[key] for key in section["schema"]["properties"] if key in given}
        sources = dict.fromkeys(values, "Synthetic example")
        editor.put(f"{url}parameters/{section['key']}/", values=values, sources=sources)
    paper = editor.post(f"{url}evidence/", 201, file=file(b"%PDF synthetic", "contract.pdf"))
    editor.post(f"{url}evidence/", 201, file=file(b"%PDF private", "private.pdf"))
    answers = plain(DESIGN)
    answers["applicability"]["substitution"]["evidence"] = [paper["name"]]
    for step in declared["design_steps"]:
        if step["schema"]:
            editor.put(f"{url}design/steps/{step['key']}/", values=answers[step["key"]])
    assert editor.get(f"{url}design/")["complete"]
    return project


def register(url, editor, validator, officer):
    doe = named(editor, "doe", "Validation")
    editor.post(f"{url}appointments/", 201, doe=doe, purpose="validation")
    validator.post(f"appointments/{validator.rows('todos/')[0]['subject']}/accept/")
    first = editor.post(f"{url}design/submit/", 202)
    [shown] = validator.rows(f"{url}evidence/")
    assert validator.get(shown["download"]) == b"%PDF synthetic"
    pin = validator.rows(f"{url}pins/")[-1]["key"]
    asked = validator.post(f"{url}findings/", kind="CL", title="Whose?", text="Say.", pin=pin)
    signature = {"positive": True, "statement": "Compared.", "password": PASSWORD}
    assert "open CARs" in validator.post(f"{first['url']}sign/", 409, **signature)["message"]
    validator.post(f"{first['url']}return/", reason="Name it.")
    editor.call("PATCH", url, {"name": "Salts plant"})
    papers = [file(b"one", "a.txt"), file(b"two", "b.txt")]
    thread = editor.post(f"{asked['url']}reply/", text="Ours.", attachments=papers)["messages"]
    assert [validator.get(each["download"]) for each in thread[1]["attachments"]] == [
        b"one",
        b"two",
    ]
    validator.post(f"{asked['url']}close/", text="Clear.")
    version = editor.post(f"{url}design/submit/", 202, note="Renamed.")
    assert [change["after"] for change in officer.get(version["url"])["changes"]] == ["Salts plant"]
    validator.post(f"{version['url']}sign/", 202, **signature)
    assert officer.get("registry/queue/")["designs"] == [version["id"]]
    officer.post(f"{version['url']}decide/", decision="approved")
    editor.post(f"{url}design/proposal/", 204, proposal="renewal")
    assert editor.get(f"{url}design/")["proposal"] == "renewal"
    editor.call("DELETE", f"{url}design/proposal/")
    assert editor.get(url)["number"] == 1


def monitor(project, editor):
    period = editor.post(f"{project['url']}periods/", 201, **SETTINGS["period"])
    assert "Upload readings" in editor.post(f"{period['url']}runs/", 409)["message"]
    assert editor.push(project["id"], (FOLDER / "monthly.csv").read_bytes())["state"] == "ready"
    readiness = editor.get(f"{period['url']}readiness/")
    assert {bar["percent"] for bar in readiness["coverage"]} == {100}
    run = editor.post(f"{period['url']}runs/", 200)
    assert run["id"] == readiness["current_run"]
    assert_subset(EXPECTED["vintages"], editor.get(run["result"])["vintages"])
    doe = named(editor, "doe", "Assurance")
    editor.post(f"{project['url']}appointments/", doe=doe, purpose="verification")
    compared = editor.get(f"{run['url']}checks/")["comparisons"][0]
    given = {"value": compared["metered"] * 1000, "unit": "kg", "source": "Invoices"}
    total = editor.post(f"{run['url']}totals/{compared['key']}/", evidence=file(b"x"), **given)
    assert total["value"] == pytest.approx(compared["metered"])
    assert ("password",) in editor.faults("POST", f"{run['url']}submit/", password="wrong")
    return editor.post(f"{run['url']}submit/", 202, password=PASSWORD)


def verify(url, editor, verifier, reviewer):
    checks = verifier.rows(f"{url}checks/")
    for check in checks:
        verifier.put(f"{url}checks/{check['key']}/assessment/", text="A working paper.")
    assert {check["assessment"] for check in editor.rows(f"{url}checks/")} == {None}
    verifier.post(f"{url}checks/{checks[0]['key']}/finding/", kind="FAR")
    sample = verifier.post(f"{url}samples/", size=2, seed="a seed")
    for reading, tick in zip(sample["readings"], ("agrees", "differs"), strict=True):
        ticked = verifier.post(
            f"{sample['url']}ticks/", readings=[{"id": reading["id"], "tick": tick}]
        )
    assert [reading["tick"] for reading in ticked["readings"]] == ["agrees", "differs"]
    visit = {"start": "2013-08-01", "end": "2013-08-02", "activities": "Read the meters."}
    verifier.post(f"{url}visits/", 201, team=[verifier.get("me/")["id"]], **visit)
    column, times = "nonrenewable_co2", {"start": "2012-07-01T00:00", "end": "2013-07-01T00:00"}
    trial = verifier.post(f"{url}trials/readings/", 202, column=column, percent=50, **times)
    assert verifier.get(trial["url"])["result"]["creditable"] < EXPECTED["creditable"]
    opinion = {"positive": True, "means": "Recalculated.", "statement": "Sound."}
    verifier.post(f"{url}opinions/", 409, certified={"2012": 4709, "2013": 4618}, **opinion)
    proposed = verifier.post(f"{url}opinions/", certified={"2012": 4700, "2013": 4600}, **opinion)
    reviewer.post(f"opinions/{proposed['id']}/review/", approve=True, comment="Agreed.")
    sign = f"opinions/{proposed['id']}/sign/"
    assert verifier.faults("POST", sign, password="no") == {
        ("password",): "That is not your password."
    }
    return verifier.get(verifier.post(sign, 202, password=PASSWORD)["url"])


def issue(editor, officer):
    [request] = officer.rows("issuance-requests/?state=pending")
    url = request["url"]
    officer.post(f"{url}return/", reasons="Why less than was calculated?")
    plan = editor.post(f"{url}resend/", answer="The DOE rounded down.")["plan"]
    officer.post(f"{url}approve/", 409, fingerprint="of other figures")
    issuance = officer.post(f"{url}approve/", 202, fingerprint=plan["fingerprint"])["issuance"]
    officer.post(f"{url}approve/", 409)
    return issuance


@pytest.mark.slow
def test_a_new_project_becomes_issued_transferred_and_retired_units(world):
    apis, public = {role: Api(user) for role, user in vars(world).items()}, Api()
    editor, officer = apis["editor"], apis["officer"]
    project = design(editor)
    register(project["url"], editor, apis["validator"], officer)
    submission = monitor(project, editor)
    report = verify(submission["url"], editor, apis["verifier"], apis["reviewer"])

    pdf = editor.get(report["pdf"])
    assert hashlib.sha256(pdf).hexdigest() == report["document"]["sha256"]
    assert public.post("public/check/", file=file(pdf))["document"]["stands"]
    assert public.post("public/check/", file=file(pdf + b" ")) == {
        "document": None,
        "altered": True,
    }
    assert zipfile.ZipFile(BytesIO(editor.get(report["package"]))).testzip() is None

    issuance = public.get(issue(editor, officer)["url"])
    assert [(lot["issued"], lot["adaptation"]) for lot in issuance["lots"]] == [
        (4700, 94),
        (4600, 92),
    ]
    assert public.get(issuance["report"]).startswith(b"%PDF")
    [block] = editor.rows("holdings/?vintage=2012")
    assert block["serials"] == "BR-1-2012-1 to 4606"
    buyer = {"recipient": named(editor, "proponent", "Other plant"), "quantity": 100, "key": "k"}
    once, twice = (editor.post(f"holdings/{block['id']}/transfer/", **buyer) for _ in range(2))
    assert once == twice
    [bought] = apis["rival"].rows("holdings/")
    retiring = {"quantity": 40, "beneficiary": "A town", "key": "k"}
    retirement = apis["rival"].post(f"holdings/{bought['id']}/retire/", 202, **retiring)
    assert (
        apis["rival"].get(apis["rival"].get(retirement["url"])["certificate"]).startswith(b"%PDF")
    )

    history = public.rows(public.get("public/serials/BR-1-2012-40/")["history"])
    assert [movement["kind"] for movement in history] == ["issued", "transferred", "retired"]
    assert officer.rows("registry/totals/country/") == [
        {"key": "BR", "issued": 9300, "held": 9074, "levied": 186, "retired": 40}
    ]
    assert public.get("public/projects/1/")["issued"] == 9300
