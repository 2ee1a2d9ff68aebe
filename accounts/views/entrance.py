"""Signing up and in. The flows are allauth's."""

from typing import Any

from allauth.account import views as account
from allauth.account.stages import EmailVerificationStage, LoginStageController
from allauth.mfa.base.views import AuthenticateView
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.generic import TemplateView

from accounts.forms import entrance as forms
from accounts.hosts import at_one_host


class SignIn(account.LoginView):
    form_class, template_name = forms.SignInForm, "accounts/sign_in.html"

    def form_valid(self, form: forms.SignInForm) -> HttpResponse:
        if self.request.user.is_authenticated:
            logout(self.request)
        return super().form_valid(form)


class SignInCode(AuthenticateView):
    form_class, template_name = forms.CodeForm, "accounts/sign_in_code.html"

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        """allauth would take a POST without a code for one from a security key."""
        if request.method == "POST" and "code" not in request.POST:
            request.POST = QueryDict("code=")
        super().setup(request, *args, **kwargs)


class ChoosePassword(account.PasswordResetFromKeyView):
    form_class, template_name = forms.NewPasswordForm, "accounts/reset.html"
    success_url = reverse_lazy("sign-in")
    request: HttpRequest

    def form_valid(self, form: forms.NewPasswordForm) -> HttpResponse:
        """A reset clears the account's count of wrong passwords."""
        self.request = at_one_host(self.request)
        return super().form_valid(form)


class SignUp(account.SignupView):
    form_class, template_name = forms.SignUpForm, "accounts/sign_up.html"

    def form_valid(self, form: forms.SignUpForm) -> HttpResponse:
        with form.showing_refusals():
            return super().form_valid(form)
        return self.form_invalid(form)


_sign_up = SignUp.as_view()
_verify = account.ConfirmEmailVerificationCodeView.as_view(
    form_class=forms.EmailCodeForm, template_name="accounts/verify.html"
)


@login_not_required
def sign_up(request: HttpRequest) -> HttpResponse:
    return redirect("organisation-found") if request.user.is_authenticated else _sign_up(request)


@login_not_required
@never_cache
def verify(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect("home")
    if not LoginStageController.enter(request, EmailVerificationStage.key):
        messages.error(request, "That code has expired. Sign up again, or reset your password.")
        return redirect("sign-in")
    return _verify(request)


def form_page(**context: Any) -> dict[str, Any]:
    return {"template_name": "pages/form_page.html", "extra_context": context}


reset_password = account.PasswordResetView.as_view(
    form_class=forms.ResetForm,
    **form_page(
        title="Reset your password",
        lead="We will email you a link with which to choose a new one.",
        button="Send the link",
        back=reverse_lazy("sign-in"),
    ),
)
reset_requested = login_not_required(TemplateView.as_view(template_name="accounts/reset_sent.html"))
choose_password = ChoosePassword.as_view()
