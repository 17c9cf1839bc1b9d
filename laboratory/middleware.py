"""What holds for every request."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import translation

View = Callable[[HttpRequest], HttpResponse]


def english_api(get_response: View) -> View:
    """In German, the numbers in a message would have a comma, and a text sent as 1.000 another meaning."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path.startswith("/api/"):
            translation.activate("en")
        return get_response(request)

    return middleware
