"""This middleware applies to every request."""

from collections.abc import Callable
from pathlib import PurePosixPath
from typing import Any

from django.contrib import messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import is_valid_path
from django.utils import translation
from django.utils.translation import gettext as _

from laboratory.models import AuditEntry
from laboratory.services import audit

View = Callable[[HttpRequest], HttpResponse]

PAGE_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
POLICIES = {"text/html": PAGE_POLICY, "image/svg+xml": "default-src 'none'; style-src 'unsafe-inline'"}


def english_api(get_response: View) -> View:
    """Run the API in English. In German, messages would have decimal commas, and 1.000 another meaning."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path.startswith("/api/"):
            translation.activate("en")
        return get_response(request)

    return middleware


def audit_channel(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        channel = AuditEntry.Channel.API if request.path.startswith("/api/") else AuditEntry.Channel.PAGE
        with audit.through(channel):
            return get_response(request)

    return middleware


def content_security_policy(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if policy := POLICIES.get(response.get("Content-Type", "").partition(";")[0]):
            response.setdefault("Content-Security-Policy", policy)
        return response

    return middleware


def way_back(get_response: View) -> View:
    """Redirect a GET of a POST-only address to the page above it. A login or language change causes one."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.status_code != 405 or request.method != "GET" or request.path.startswith("/api/"):
            return response
        messages.info(request, _("Nothing was changed. Please try again from here."))
        above = (f"{each}/".replace("//", "/") for each in PurePosixPath(request.path).parents)
        return redirect(next(path for path in above if is_valid_path(path)))

    return middleware


class LoginRequired(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> HttpResponseRedirect:
        # Only a form's POST gets this message. A page whose script posts shows its own.
        if request.method == "POST" and "text/html" in request.headers.get("Accept", ""):
            messages.warning(request, _("Your login had expired, so nothing was saved."))
        return super().handle_no_permission(request, view_func)
