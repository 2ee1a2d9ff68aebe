"""Each programme's crediting lengths, and a project's own, wherever they are shown or taken."""

from datetime import date

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from accounts.models import AuditEntry
from design.snapshot import take
from methodologies import catalogue
from methodologies.core.errors import Refusal
from monitoring.services.periods import open_period
from projects import crediting, lengths
from projects.lengths import LengthRule, Lengths, lengths_for
from projects.models import Project
from projects.services import create_project, details_of, update_project
from tests.api.client import Api, schema
from tests.support import EXAMPLES, fields_of, one_line
from tests.verification.steps import edited_copy
from tests.world import body, client_of

PARIS = "article-6.4"
BOTH = "CDM: seven years, renewable twice. Article 6.4: five years, renewable twice"


def create(world, programme=PARIS, renewable=True):
    return create_project(
        user=world.editor,
        proponent=body(world.editor),
        name="Plant",
        methodology=catalogue.find("AM0051", "02"),
        programme=programme,
        timezone="UTC",
        crediting_start=date(2021, 1, 1),
        renewable=renewable,
    )


def of_years(world, years):
    """An Article 6.4 project. With seven years it is as an upgrade leaves it."""
    project = create(world, "cdm" if years == 7 else PARIS)
    Project.objects.filter(pk=project.pk).update(programme=PARIS)
    project.refresh_from_db()
    return project


def change(world, project, **changes):
    update_project(user=world.editor, project=project, **details_of(project) | changes)
    return project.crediting_periods.get().end.year


@pytest.mark.parametrize(
    ("programme", "renewable", "last_year"),
    [("cdm", True, 2027), ("cdm", False, 2030), (PARIS, True, 2025), (PARIS, False, 2030)],
)
def test_a_new_project_gets_its_programmes_length(world, programme, renewable, last_year):
    project = create(world, programme, renewable)
    assert project.crediting_periods.get().end == date(last_year, 12, 31)


def test_every_programme_has_a_rule_and_no_other_does():
    assert {rule.programme for rule in lengths.RULES} == set(Project.Programme.values)
    with pytest.raises(Refusal, match="no such programme"):
        lengths_for("other")


def test_the_constants_are_still_the_cdms():
    assert (crediting.FIXED_YEARS, crediting.RENEWABLE_YEARS, crediting.RENEWALS) == (10, 7, 2)


def test_a_later_rule_is_for_new_projects_from_its_date(world, monkeypatch):
    earlier = create(world)
    later = (
        LengthRule(PARIS, date(2022, 1, 1), Lengths(4, 1, 8), "A test"),
        LengthRule(PARIS, date(2999, 1, 1), Lengths(3, 1, 6), "A test"),
    )
    monkeypatch.setattr(lengths, "RULES", later + lengths.RULES)
    assert create(world).crediting_in_words == "4 years, renewable once"
    assert change(world, earlier, name="Renamed") == 2025


@pytest.mark.parametrize(("years", "ends"), [(5, [2025, 2030, 2035]), (7, [2027, 2034, 2041])])
def test_renewals_are_as_long_as_the_first_period(world, years, ends):
    project = of_years(world, years)
    project.proposal = Project.Proposal.RENEWAL
    for _ in range(2):
        crediting.check_renewable(project)
        start, end = crediting.proposed_span(project)
        project.crediting_periods.create(start=start, end=end)
    assert [period.end.year for period in project.crediting_periods.all()] == ends
    assert "renewed twice" in crediting.obstacle_to_renewal(project)


def test_an_earlier_project_keeps_seven_years_through_its_edits(world):
    project = of_years(world, 7)
    assert change(world, project, renewable=False) == 2030
    assert change(world, project, renewable=True, crediting_start=date(2022, 1, 1)) == 2028
    Project.objects.filter(pk=project.pk).update(number=1)
    assert change(world, project, name="Renamed") == 2028
    with pytest.raises(Refusal, match="Only the name"):
        change(world, project, programme="cdm")


def test_a_draft_that_changes_programme_takes_its_lengths(world):
    project = create(world, "cdm")
    assert change(world, project, programme=PARIS) == 2025
    details = AuditEntry.objects.get(action="project.changed").details
    assert [details[side]["crediting_years"] for side in ("before", "after")] == ["7", "5"]
    assert change(world, project, programme="cdm") == 2027


def test_a_change_of_programme_cannot_strand_a_monitoring_period(world):
    project = create(world, "cdm")
    open_period(user=world.editor, project=project, start=date(2027, 1, 1), end=date(2027, 6, 30))
    with pytest.raises(Refusal, match="crediting period"):
        change(world, project, programme=PARIS)
    project.refresh_from_db()
    assert (project.crediting_years, project.crediting_periods.get().end.year) == (7, 2027)


def test_the_forms_offer_what_the_project_would_get(world):
    client, new, earlier = client_of(world.editor), of_years(world, 5), of_years(world, 7)
    for url in (reverse("project-create"), reverse("project-edit", args=[new.pk])):
        page = client.get(url).text
        assert BOTH in page
        assert "Ten years, fixed" in page
    url = reverse("project-edit", args=[earlier.pk])
    page = client.get(url).text
    assert "Seven years, renewable twice" in page
    assert "five years" not in one_line(page).lower()
    assert client.post(url, fields_of(page) | {"name": "Renamed"}).status_code == 302
    assert earlier.crediting_periods.get().end.year == 2027
    Project.objects.filter(pk=new.pk).update(number=1)
    page = client.get(reverse("project-edit", args=[new.pk])).text
    assert "Five years, renewable twice" in page


@pytest.mark.parametrize(("years", "words"), [(5, "Five years"), (7, "Seven years")])
def test_pages_documents_and_the_api_say_the_projects_own_length(world, client, years, words):
    project = of_years(world, years)
    Project.objects.filter(pk=project.pk).update(number=1, host_country="IN")
    said = f"{words}, renewable twice"
    assert said in client_of(world.editor).get(project.get_absolute_url()).text
    assert said in client.get(reverse("public-project", args=[1])).text
    facts = render_to_string("design/facts.html", {"project": project, "snapshot": take(project)})
    assert f"31 Dec {2020 + years} ({words.lower()}, renewable)" in one_line(facts)
    assert Api(world.editor).get(f"projects/{project.pk}/")["crediting_years"] == years
    assert Api().get(reverse("api-public-project", args=[1]))["crediting_years"] == years


def test_a_design_version_holds_what_it_held_before(world):
    """With another key, an unchanged design would differ from the one in force."""
    assert take(create(world))["crediting"].keys() == {"start", "end", "renewable"}


def test_the_api_takes_the_same_flag_and_describes_it(world):
    api, earlier = Api(world.editor), of_years(world, 7)
    given = {"name": "New", "methodology": "AM0051 02", "programme": PARIS, "timezone": "UTC"}
    made = api.post("projects/", crediting_start="2021-01-01", renewable=True, **given)
    assert made["crediting_periods"][0]["end"] == "2025-12-31"
    for changes, years in (({"renewable": False}, 10), ({"renewable": True}, 7)):
        assert api.call("PATCH", f"projects/{earlier.pk}/", changes)["crediting_years"] == years
    bodies = [
        shape["properties"]["renewable"]
        for shape in schema()["components"]["schemas"].values()
        if "crediting_start" in shape.get("properties", ())
    ]
    assert len(bodies) == 3
    assert all(flag["type"] == "boolean" and BOTH in flag["description"] for flag in bodies)


def test_an_imported_folder_gets_its_programmes_length(world, tmp_path):
    edits = {"project.toml": lambda text: f'programme = "{PARIS}"\n{text}'}
    folder = edited_copy(tmp_path / "plant", edits, EXAMPLES / "renewable-co2")
    period = world.imported(folder).project.crediting_periods.get()
    assert period.end.year - period.start.year + 1 == 5
