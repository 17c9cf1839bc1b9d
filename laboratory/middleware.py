"""What holds for every request."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import translation

from laboratory.models import AuditEntry
from laboratory.services import audit

View = Callable[[HttpRequest], HttpResponse]

PAGE_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
POLICIES = {"text/html": PAGE_POLICY, "image/svg+xml": "default-src 'none'; style-src 'unsafe-inline'"}


def english_api(get_response: View) -> View:
    """In German, the numbers in a message would have a comma, and a text sent as 1.000 another meaning."""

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
