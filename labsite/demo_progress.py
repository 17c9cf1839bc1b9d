"""While `serve --demo` makes the demo, this module holds its progress and shows it to visitors."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from laboratory.api.errors import error_body
from laboratory.middleware import View

RELOAD_SECONDS = "2"


@dataclass
class DemoProgress:
    """This says how far the demo has got. Only the process that makes the demo ever changes it."""

    closed: bool = False
    """The records are not committed yet, and their transaction holds SQLite's only write lock."""
    examples_pct: int = 0
    pdfs_left: int = 0


progress = DemoProgress()


def waiting_page(get_response: View) -> View:
    """Answer every request without the database while the demo is closed, so that none waits for its lock."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not progress.closed:
            return get_response(request)
        if request.path.startswith(("/api/", "/healthz")):
            body = error_body("unavailable", "The demo is still being made. Try again.")
            return JsonResponse(body, status=503, headers={"Retry-After": RELOAD_SECONDS})
        return HttpResponse(
            render_to_string("demo_waiting.html", {"progress": progress}),
            # A form from an earlier demo must not seem to have been saved.
            status=200 if request.method in ("GET", "HEAD") else 503,
            headers={"Refresh": RELOAD_SECONDS, "Cache-Control": "no-store"},
        )

    return middleware
