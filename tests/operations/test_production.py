import pytest
from django.urls import reverse

from accounts.models import User
from cdmportal import demo
from methodologies.core.errors import Refusal
from operations.production import DEMO_DOMAIN, check_mail
from tests.operations.installs import PRODUCTION, Install
from tests.support import fields_of
from tests.world import PASSWORD


@pytest.fixture
def portal(tmp_path):
    return Install(PRODUCTION | {"CDMPORTAL_DATA": str(tmp_path)})


@pytest.mark.slow
def test_production_passes_djangos_deployment_checks(portal):
    check = ("cdmportal", "manage", "check", "--deploy", "--fail-level", "WARNING")
    assert "no issues (0 silenced)" in portal.run(*check, EMAIL_URL="smtp://127.0.0.1")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"SECRET_KEY": ""}, "SECRET_KEY is not set"),
        ({"SIGNING_SECRET": ""}, "SIGNING_SECRET is not set"),
        ({"SIGNING_SECRET": "", "CDMPORTAL_PRODUCTION": "ture"}, "SIGNING_SECRET is not set"),
        ({"SECRET_KEY": "0123456789abcdef"}, "SECRET_KEY is weak"),
        ({"SIGNING_SECRET": "ab" * 40}, "SIGNING_SECRET is weak"),
        ({"SECRET_KEY": PRODUCTION["SIGNING_SECRET"]}, "must differ"),
        ({"CDMPORTAL_DEBUG": "1"}, "CDMPORTAL_DEBUG must be off"),
        ({"CDMPORTAL_URL": "http://portal.test"}, "https address"),
        ({"CDMPORTAL_URL": "https://portal.test/cdm"}, "without a path"),
    ],
)
def test_production_refuses_unsafe_settings_and_generates_no_secret(portal, given, words, tmp_path):
    assert words in portal.run("cdmportal", "manage", "check", status=2, **given)
    assert not list(tmp_path.glob("*secret*"))


@pytest.mark.slow
def test_production_does_not_serve_the_demo(portal):
    assert "trying the portal out" in portal.run("cdmportal", "serve", "--port", "0", status=2)


@pytest.mark.slow
def test_the_web_server_does_not_start_unprepared(portal):
    command = ("gunicorn", "--config", "python:cdmportal.gunicorn", "--bind", "127.0.0.1:0")
    assert "manage prepare" in portal.run(*command, status=1)


def test_the_demo_cannot_be_loaded_in_production(db, settings):
    assert all(email.endswith(DEMO_DOMAIN) for email, *_ in demo.ACCOUNTS)
    settings.PRODUCTION = True
    with pytest.raises(Refusal, match="for the demo"):
        demo.load()
    assert not User.objects.exists()


@pytest.mark.parametrize(("production", "status"), [(False, 302), (True, 403)])
def test_a_demo_account_cannot_sign_in_to_production(world, client, settings, production, status):
    settings.PRODUCTION = production
    given = {"username": world.editor.email, "password": PASSWORD}
    assert client.post(reverse("sign-in"), given).status_code == status
    assert (client.get(reverse("project-create")).status_code == 200) != production


def test_nobody_can_lock_the_portal_by_signing_up_with_a_demo_address(db, client, settings):
    settings.PRODUCTION = True
    address = reverse("account_signup")
    given = dict.fromkeys(fields_of(client.get(address).text), "Some words")
    given |= {"email": f"new{DEMO_DOMAIN}", "kind": "proponent"}
    given |= {"password1": PASSWORD, "password2": PASSWORD}
    assert "for the demo" in client.post(address, given).text
    assert not User.objects.exists()


def test_the_deployment_check_warns_that_mail_goes_nowhere(settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    assert [warning.id for warning in check_mail()] == ["operations.W001"]
