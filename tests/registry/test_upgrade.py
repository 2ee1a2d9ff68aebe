"""A portal in use keeps its levies and its projects' lengths, through an upgrade or a restore."""

import json
from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps

from registry.services.levies import set_levy
from tests.operations.installs import OLD_ARCHIVE, install
from tests.registry import ledger

CDM, NOT_EXEMPT, EXEMPT = [2, 0, True], [5, 2, False], [5, 2, True]


def inside(portal, *words):
    printed = portal.run("python", "-W", "ignore", "-m", "tests.registry.upgrades", *words)
    return json.loads(printed.splitlines()[0])


def moved(portal, folder):
    """The state of a new portal that has restored this one's backup."""
    portal.run("cdmportal", "backup", folder / "backup.zip")
    with install(folder / "moved") as other:
        other.run("cdmportal", "restore", folder / "backup.zip")
        return inside(other, "state")


@pytest.mark.slow
@pytest.mark.parametrize(("own", "rates"), [((), NOT_EXEMPT), (("article-6.4",), [4, 1, True])])
def test_an_upgrade_changes_no_levy_and_no_length(tmp_path, own, rates):
    with install(tmp_path) as portal:
        inside(portal, "use_the_earlier_release", *own)
        portal.run("cdmportal", "manage", "prepare")
        assert inside(portal, "state") == {
            "levies": [CDM, rates],
            "changes": len(own),
            "projects": [
                ["seven years, renewable twice", "2027-12-31"],
                ["ten years, fixed", "2030-12-31"],
                ["seven years, renewable twice", "2034-12-31"],
            ],
        }


@pytest.mark.slow
def test_an_old_backup_keeps_its_levies_and_so_does_the_next_one(tmp_path):
    with install(tmp_path / "data") as portal:
        portal.run("cdmportal", "manage", "prepare")
        assert inside(portal, "state")["levies"] == [CDM, EXEMPT]
        portal.run("cdmportal", "restore", OLD_ARCHIVE)
        state = inside(portal, "state")
        assert (state["levies"], state["changes"]) == ([CDM, NOT_EXEMPT], 0)
        assert {words for words, _ in state["projects"]} == {"seven years, renewable twice"}
        assert moved(portal, tmp_path) == state


@pytest.mark.slow
def test_a_new_portal_keeps_the_exemption_once_it_is_in_use(tmp_path):
    with install(tmp_path / "data") as portal:
        portal.run("cdmportal", "manage", "prepare")
        inside(portal, "add_account")
        portal.run("cdmportal", "manage", "prepare")
        assert moved(portal, tmp_path)["levies"] == [CDM, EXEMPT]


def test_an_upgraded_portal_levies_as_before_until_an_officer_exempts(world):
    import_module("registry.migrations.0003_starting_levies").keep_rates(apps, None)
    project = ledger.registered(world, "UG", "article-6.4")

    def issued(year):
        return ledger.figures(ledger.issue(world, ledger.year(world, project, year, 1000)))

    assert issued(2013) == [(2013, 0, 1000, 50, 20, 930)]
    rates = {"adaptation_percent": Decimal(5), "cancellation_percent": Decimal(2)}
    set_levy(user=world.officer, programme="article-6.4", exempts_ldcs=True, **rates)
    assert issued(2014) == [(2014, 0, 1000, 0, 20, 980)]
