"""On these pages a user logs in, changes their password and manages their API tokens."""

from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from knox.models import AuthToken

from laboratory.api.errors import error_body
from laboratory.forms.account import LoginForm, PasswordForm, TokenForm
from laboratory.models import User
from laboratory.services import users
from laboratory.views.service_calls import actor


class LoginPage(auth.LoginView):
    template_name = "laboratory/login.html"
    form_class = LoginForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"has_accounts": User.objects.exists()}


class PasswordPage(SuccessMessageMixin, auth.PasswordChangeView):
    template_name = "form.html"
    form_class = PasswordForm
    success_url = cancel_url = reverse_lazy("account")
    success_message = _("Your password has been changed.")
    heading = submit_label = _("Change password")

    def form_valid(self, form: Any) -> HttpResponse:
        form.user.changed_by = actor(self.request)
        return super().form_valid(form)


def locked_out(request: HttpRequest, *_details: Any) -> HttpResponse:
    """Answer a login that django-axes has blocked after too many wrong passwords."""
    message, headers = users.lockout_message(), {"Retry-After": str(settings.AXES_COOLOFF_TIME.seconds)}
    if request.path.startswith("/api/"):
        return JsonResponse(error_body("throttled", message), status=429, headers=headers)
    page = render_to_string("laboratory/locked_out.html", {"message": message}, request)
    return HttpResponse(page, status=429, headers=headers)


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    form = TokenForm(request.POST or None)
    token = users.create_token(actor(request), **form.cleaned_data)[1] if form.is_valid() else None
    stored = AuthToken.objects.filter(user=request.user).order_by("-created")
    tokens = [(each, users.is_read_only(each)) for each in stored]
    return render(request, "laboratory/account.html", {"form": form, "new_token": token, "tokens": tokens})


@never_cache
@require_safe
def logged_in(request: HttpRequest) -> HttpResponse:
    """Answer 204, so that a form can check the login before it is sent. Without one, it is redirected."""
    return HttpResponse(status=204)


@require_POST
def revoke_token(request: HttpRequest, key: str) -> HttpResponse:
    users.revoke_token(actor(request), key)
    return redirect("account")
