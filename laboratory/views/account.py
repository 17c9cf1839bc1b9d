"""A user's own pages: password and API tokens."""

from django.contrib.auth import views as auth
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from knox.models import AuthToken

from laboratory.forms import Sectioned, TokenForm
from laboratory.services import users
from laboratory.views.generic import actor


class LoginForm(Sectioned, AuthenticationForm):
    pass


class PasswordForm(Sectioned, PasswordChangeForm):
    pass


class LoginPage(auth.LoginView):
    template_name = "laboratory/login.html"
    form_class = LoginForm


class PasswordPage(SuccessMessageMixin, auth.PasswordChangeView):
    template_name = "form.html"
    form_class = PasswordForm
    success_url = reverse_lazy("account")
    success_message = _("Your password has been changed.")
    heading = submit_label = _("Change password")


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    form = TokenForm(request.POST or None)
    token = users.create_token(actor(request), form.cleaned_data["days"])[1] if form.is_valid() else None
    tokens = AuthToken.objects.filter(user=request.user).order_by("-created")
    return render(request, "laboratory/account.html", {"form": form, "new_token": token, "tokens": tokens})


@require_POST
def revoke_token(request: HttpRequest, key: str) -> HttpResponse:
    users.revoke_token(actor(request), key)
    return redirect("account")
