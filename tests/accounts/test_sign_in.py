import pytest
from allauth.mfa.models import Authenticator
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from accounts import passwords, second_factor
from accounts.models import AuditEntry
from methodologies.core.errors import Refusal
from signing.forms import PasswordForm
from tests.accounts import steps
from tests.accounts.steps import enrol, is_signed_in, said, sign_in, totp
from tests.world import PASSWORD, client_of

pytestmark = pytest.mark.usefixtures("world", "at_once")
OTHER = "another long password"


def latest_action():
    return AuditEntry.objects.first().action


def test_five_wrong_passwords_shut_one_account_from_any_address_or_host(world, client):
    for number in range(5):
        origin = {"REMOTE_ADDR": f"192.0.2.{number}", "HTTP_HOST": f"localhost:{8000 + number}"}
        sign_in(client, "Editor@example.org", "wrong", **origin)
    assert "Too many failed attempts" in said(sign_in(client, world.editor.email))
    assert sign_in(client, world.viewer.email).status_code == 302


def test_confirming_a_password_at_other_hosts_uses_up_the_same_guesses(world, client):
    signed_in, address = client_of(world.editor), reverse("account_reauthenticate")
    for number in range(5):
        signed_in.post(address, {"password": "wrong"}, HTTP_HOST=f"127.0.0.1:{8000 + number}")
    assert "Too many failed attempts" in said(sign_in(client, world.editor.email))


def test_a_password_reset_opens_an_account_that_was_shut_at_another_host(world, client):
    for _ in range(6):
        refused = sign_in(client, world.editor.email, "wrong", HTTP_HOST="127.0.0.1:8001")
    assert "Too many failed attempts" in said(refused)
    steps.reset_password(world.editor.email, OTHER)
    assert sign_in(client, world.editor.email, OTHER).status_code == 302


def test_many_right_passwords_from_one_address_are_not_held_up(world):
    assert {sign_in(Client(), world.editor.email).status_code for _ in range(35)} == {302}


@pytest.mark.parametrize(("proxies", "status"), [(0, 200), (1, 302)])
def test_a_forwarded_address_counts_only_behind_a_proxy(world, client, settings, proxies, status):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = proxies
    for number in range(10):
        forwarded = f"198.51.100.{number}, 192.0.2.1"
        sign_in(client, f"guess{number}@example.org", HTTP_X_FORWARDED_FOR=forwarded)
    assert sign_in(client, world.editor.email, HTTP_X_FORWARDED_FOR="192.0.2.1").status_code == 200
    neighbour = sign_in(client, world.editor.email, HTTP_X_FORWARDED_FOR="192.0.2.2")
    assert neighbour.status_code == status


def test_a_request_that_missed_a_proxy_can_still_sign_in(world, client, settings):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 2
    assert sign_in(client, world.editor.email, HTTP_X_FORWARDED_FOR="192.0.2.1").status_code == 302


@pytest.mark.parametrize(("wanted", "reached"), [("/check/",) * 2, ("//example.net/", "/")])
def test_signing_in_leads_on_only_within_the_portal(world, client, wanted, reached):
    form = {"username": world.editor.email, "password": PASSWORD, "next": wanted}
    assert client.post(reverse("sign-in"), form)["Location"] == reached


def test_confirming_a_password_stops_after_five_wrong_ones_for_that_person(world):
    for _ in range(6):
        passwords.confirm(user=world.verifier, password=PASSWORD)
    for _ in range(5):
        with pytest.raises(Refusal, match="not your password"):
            passwords.confirm(user=world.verifier, password="wrong")
    assert "Too many" in PasswordForm(world.verifier, {"password": PASSWORD}).errors["password"][0]
    assert PasswordForm(world.reviewer, {"password": PASSWORD}).is_valid()


def test_a_reset_link_works_once_and_ends_other_sessions(world, client, settings):
    elsewhere = client_of(world.editor)
    link = steps.reset_password(world.editor.email, OTHER)
    assert latest_action() == "password.changed"
    assert "has been used" in said(client.get(link, follow=True))
    assert elsewhere.get("/").status_code == 302
    assert sign_in(client, world.editor.email, OTHER).status_code == 302
    assert "password was reset" in steps.last_mail(world.editor.email).subject


def test_a_reset_answers_alike_for_any_address_and_links_to_the_portal(world, client, settings):
    settings.PORTAL_URL = "https://portal.example.org"
    known, unknown = (
        client.post(reverse("account_reset_password"), {"email": email}, follow=True)
        for email in (world.editor.email, steps.NEW)
    )
    assert said(known) == said(unknown)
    assert "https://portal.example.org/password/" in steps.last_mail(world.editor.email).body


def test_a_password_changes_only_with_the_old_one_even_while_mail_is_down(world, mail_is_down):
    client, address = client_of(world.editor), reverse("account_change_password")
    form = {"oldpassword": "wrong", "password1": OTHER, "password2": OTHER}
    assert "not your password" in said(client.post(address, form))
    assert client.post(address, form | {"oldpassword": PASSWORD})["Location"] == "/account/"
    assert steps.fresh(world.editor).check_password(OTHER)


def with_code(user, **form):
    client = Client()
    assert sign_in(client, user.email)["Location"] == reverse("mfa_authenticate")
    assert client.post(reverse("mfa_authenticate"), form).status_code in (200, 302)
    return is_signed_in(client)


def test_each_code_from_the_app_or_the_recovery_list_signs_in_once(world):
    client, secret = enrol(world.editor)
    assert latest_action() == "second_factor.added"
    recovery = client.get(reverse("mfa_view_recovery_codes")).context["unused_codes"][0]
    assert not with_code(world.editor)
    assert not with_code(world.editor, code=totp(secret, steps_on=5))
    for code in (totp(secret), recovery):
        assert [with_code(world.editor, code=code) for _ in range(2)] == [True, False]
    assert latest_action() == "second_factor.recovered"


def test_an_answer_from_a_security_key_is_taken_for_a_missing_code(world, client):
    enrol(world.editor)
    sign_in(client, world.editor.email)
    answer = client.post(reverse("mfa_authenticate"), {"credential": '{"id": "made up"}'})
    assert list(answer.context["form"].errors) == ["code"]
    assert not is_signed_in(client)


def test_guessing_codes_is_limited_and_a_password_reset_does_not_skip_them(world):
    _, secret = enrol(world.editor)
    steps.reset_password(world.editor.email, PASSWORD)
    assert not any(with_code(world.editor, code="wrong") for _ in range(5))
    assert not with_code(world.editor, code=totp(secret))


def test_secrets_are_stored_encrypted_and_outlast_a_new_secret_key(world, settings):
    _, secret = enrol(world.editor)
    stored = {row.type: row.data for row in Authenticator.objects.all()}
    assert secret not in str(stored)
    with pytest.raises(ValueError, match="non-hexadecimal"):
        bytes.fromhex(stored["recovery_codes"]["seed"])
    settings.SECRET_KEY = "another key"
    assert with_code(world.editor, code=totp(secret))


def test_the_setting_demands_a_second_factor_of_signers_and_staff_only(world, settings):
    def lacking():
        return {name for name, user in vars(world).items() if second_factor.is_missing(user)}

    assert not lacking()
    settings.REQUIRE_TOTP = True
    assert lacking() == {"verifier", "reviewer", "stranger", "validator", "officer"}


def test_someone_who_must_enrol_can_do_only_that_and_cannot_undo_it(world, settings):
    settings.REQUIRE_TOTP = True
    client = client_of(world.officer)
    assert client.post(reverse("accreditations"))["Location"] == reverse("mfa_activate_totp")
    assert "must use two-step sign-in" in said(client.get("/", follow=True))
    assert client.get("/api/v1/nothing/").status_code != 302
    client.post(reverse("sign-out"))
    assert not is_signed_in(client)
    client, _ = enrol(world.officer)
    assert client.get("/").status_code == 200
    assert "must use two-step" in said(client.post(reverse("mfa_deactivate_totp")))
    assert second_factor.is_enrolled(world.officer)


def test_anyone_else_may_replace_the_codes_and_turn_it_off(world):
    client, _ = enrol(world.editor)
    old = client.get(reverse("mfa_download_recovery_codes")).content.split()
    client.post(reverse("mfa_generate_recovery_codes"))
    assert (len(old), latest_action()) == (10, "second_factor.renewed")
    assert not with_code(world.editor, code=old[0].decode())
    client.post(reverse("mfa_deactivate_totp"))
    assert (Authenticator.objects.count(), latest_action()) == (0, "second_factor.removed")


def test_the_operator_resets_a_lost_second_factor(world, client):
    enrol(world.verifier)
    call_command("reset_second_factor", "Verifier@example.org")
    assert latest_action() == "second_factor.reset"
    assert "operator removed" in steps.last_mail(world.verifier.email).subject
    assert sign_in(client, world.verifier.email)["Location"] == "/"
    for email, problem in ((world.verifier.email, "no second factor"), (steps.NEW, "no account")):
        with pytest.raises(CommandError, match=problem):
            call_command("reset_second_factor", email)
