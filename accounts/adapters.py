"""Where django-allauth defers to the portal."""

from base64 import urlsafe_b64encode
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.models import EmailAddress
from allauth.core import context as current
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from cryptography.fernet import Fernet
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils.crypto import salted_hmac

from accounts import audit, mail, second_factor, signups
from accounts.hosts import at_one_host
from accounts.models import User

NOTICES = {
    "password_changed": "Your password was changed",
    "password_reset": "Your password was reset",
    "totp_activated": "Two-step sign-in was turned on",
    "totp_deactivated": "Two-step sign-in was turned off",
    "recovery_codes_generated": "Your recovery codes were replaced",
}
UNSAID = ("logged_in.txt", "email_confirmation_sent.txt", "recovery_codes_generated.txt")


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": "That email and password do not match an account. If you "
        "signed up but never entered the emailed code, reset your password to finish.",
        "too_many_login_attempts": "Too many failed attempts. Try again in a few minutes.",
    }

    def authenticate(self, request: HttpRequest, **credentials: Any) -> User | None:
        """An unfinished sign-up fails as a wrong password does.

        Otherwise signing up with an address, and then in, would show whether it was new.
        """
        request = at_one_host(request)
        user = super().authenticate(request, **credentials)
        if user and signups.is_unfinished(user):
            self.pre_authenticate(request, **credentials)  # counts it as a failure
            return None
        return user

    def get_client_ip(self, request: HttpRequest) -> str:
        try:
            return super().get_client_ip(request)
        except (ImproperlyConfigured, PermissionDenied):  # it did not come through the proxies
            return request.META.get("REMOTE_ADDR") or "unknown"

    def is_ajax(self, request: HttpRequest) -> bool:
        return False

    @transaction.atomic
    def confirm_email(self, request: HttpRequest, email_address: EmailAddress) -> bool:
        if confirmed := super().confirm_email(request, email_address):
            _finish_sign_up(email_address.user)
        return confirmed

    @transaction.atomic
    def set_password(self, user: User, password: str) -> None:
        """A reset link proves the address as well as a code does."""
        super().set_password(user, password)
        _finish_sign_up(user)
        audit.record(user, "password.changed", f"Set a new password for {user.email}")

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("account")

    def get_reset_password_from_key_url(self, key: str) -> str:
        route = "account_reset_password_from_key"
        return settings.PORTAL_URL + reverse(route, args=key.split("-", 1))

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **more: Any
    ) -> None:
        if not message_template.endswith(UNSAID):
            super().add_message(request, level, message_template, *args, **more)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        template = template_prefix.rpartition("/")[2].removesuffix("_signup")
        if not mail.send(template, email, context):
            problem = "The email could not be sent. Ask for it again in a few minutes."
            messages.error(current.request, problem)

    def send_notification_mail(
        self, template_prefix: str, user: User, *args: Any, **kwargs: Any
    ) -> None:
        if change := NOTICES.get(template_prefix.rpartition("/")[2]):
            mail.send("notice", user.email, {"change": change})


def _finish_sign_up(user: User) -> None:
    if obstacle := signups.finish(user=user):
        advice = "Or sign up under another name, from your account page."
        messages.error(current.request, f"{obstacle} {advice}")


class SecondFactorAdapter(DefaultMFAAdapter):
    error_messages = DefaultMFAAdapter.error_messages | {
        "cannot_delete_authenticator": "Your role must use two-step sign-in on this portal."
    }

    def encrypt(self, text: str) -> str:
        return _cipher().encrypt(text.encode()).decode()

    def decrypt(self, encrypted_text: str) -> str:
        return _cipher().decrypt(encrypted_text).decode()

    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        return not second_factor.is_required(authenticator.user)


def _cipher() -> Fernet:
    """Under SIGNING_SECRET, which must be kept anyway, so that SECRET_KEY is free to change."""
    key = salted_hmac("second factor", "", secret=settings.SIGNING_SECRET, algorithm="sha256")
    return Fernet(urlsafe_b64encode(key.digest()))
