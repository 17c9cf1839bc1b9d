"""The API gives every error one shape: {"code", "detail", "problems": [{"field", "message"}]}."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core import exceptions as django
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.settings import api_settings
from rest_framework.views import exception_handler

from forcemath import InvalidDocument
from laboratory.errors import Conflict, StaleVersion, problem_messages, problems_of


class ProblemSerializer(serializers.Serializer):
    field = serializers.CharField(help_text="Dotted and zero-based; empty if no one field is at fault.")
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer):
    code = serializers.CharField()
    detail = serializers.CharField()
    problems = ProblemSerializer(many=True)
    mapping = serializers.DictField(required=False, help_text="Proposed for a file whose layout is unclear.")


class RefusedWithProposal(Exception):
    """The input is refused, and the answer's further fields propose what to send in its place."""

    def __init__(self, problems: Iterable[tuple[str, str]], **proposal: Any) -> None:
        self.problems, self.proposal = list(problems), proposal


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    """Turn an exception into the API's error response, or return None if it is a fault of the server."""
    if isinstance(error, InvalidDocument):
        return _invalid(problem_messages(error.problems))
    if isinstance(error, django.ValidationError):
        return _invalid(problems_of(error))
    if isinstance(error, exceptions.ValidationError):
        return _invalid(_flatten(error.detail, ()))
    if isinstance(error, RefusedWithProposal):
        return _invalid(error.problems, **error.proposal)
    if isinstance(error, StaleVersion):
        return Response(error_body("stale_version", str(error)), 412)
    if isinstance(error, Conflict):
        return Response(error_body("conflict", str(error)), 409)
    if isinstance(error, django.RequestDataTooBig):
        return Response(error_body("too_large", _("The request is too large.")), 413)
    if isinstance(error, RecursionError):
        return _invalid([("", _("The JSON is nested too deeply."))])
    response = exception_handler(exceptions.NotFound() if isinstance(error, Http404) else error, context)
    if response is not None:
        detail = response.data["detail"]
        response.data = error_body(detail.code, str(detail))
    return response


def error_body(code: str, detail: str, problems: Iterable[tuple[str, str]] = ()) -> dict[str, Any]:
    listed = [{"field": field, "message": message} for field, message in problems]
    return {"code": code, "detail": detail, "problems": listed}


def _invalid(problems: Iterable[tuple[str, str]], **further: Any) -> Response:
    body = error_body("invalid", _("The input was refused; nothing was changed."), problems)
    return Response(body | further, 400)


def _flatten(detail: Any, path: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            is_general = key == api_settings.NON_FIELD_ERRORS_KEY
            yield from _flatten(inner, path if is_general else (*path, str(key)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield ".".join(path), str(detail)


@csrf_exempt
@login_not_required
def unknown_route(request: HttpRequest) -> JsonResponse:
    """Answer 404 to an unknown route, also if only the slash is missing: a redirect would drop a body."""
    body = error_body("not_found", _("There is no such route. All routes end in a slash."))
    return JsonResponse(body, status=404)
