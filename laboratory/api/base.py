"""All resources of the API build on these base classes."""

import re
from collections.abc import Callable
from typing import Any, cast

from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers, viewsets
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response

from laboratory.api.idempotency import Idempotent
from laboratory.api.serializers import apply_changes
from laboratory.errors import StaleVersion
from laboratory.models import Record, User

IF_MATCH = OpenApiParameter(
    "If-Match", str, OpenApiParameter.HEADER, description="The ETag last seen. A newer record answers 412."
)


def actor(request: Request) -> User:
    return cast(User, request.user)


class IgnoreAccept(DefaultContentNegotiation):
    """Ignores the Accept header, so that a client that accepts only a file's type still gets JSON errors."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class Resource(Idempotent, viewsets.GenericViewSet):
    lookup_value_regex = r"[0-9]{1,18}"
    right = "may_calibrate"

    def get_object(self) -> Any:
        record = super().get_object()
        expected = self.request.headers.get("If-Match", "*").strip()
        if expected != "*" and isinstance(record, Record):
            match = re.fullmatch(r'(?:W/)?"?([0-9]{1,10})"?', expected)
            if not match:
                raise ParseError(_("If-Match takes the ETag of the record, which is its version in quotes."))
            if int(match[1]) != record.version:
                raise StaleVersion(record.version)
        return record

    def filter_queryset(self, queryset: Any) -> Any:
        """Refuse unknown filters: a misspelt one would return every record, and mislead the caller."""
        if self.action == "list":
            filters = DjangoFilterBackend().get_filterset_class(self, queryset)
            known = {"cursor", "page_size", "format", *(filters.base_filters if filters else ())}
            known |= {"search"} if hasattr(self, "search_fields") else set()
            if unknown := self.request.query_params.keys() - known:
                raise serializers.ValidationError(dict.fromkeys(unknown, _("This list has no such filter.")))
        return super().filter_queryset(queryset)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Response:
        data = getattr(response, "data", None)
        if isinstance(data, dict) and "version" in data:
            response["ETag"] = f'"{data["version"]}"'
        return super().finalize_response(request, response, *args, **kwargs)


@extend_schema_view(
    partial_update=extend_schema(parameters=[IF_MATCH]), destroy=extend_schema(parameters=[IF_MATCH])
)
class RecordResource(Resource, viewsets.ModelViewSet):
    # No PUT: a client written before a field existed would wipe that field.
    http_method_names = ["get", "post", "patch", "delete", "head", "options"]

    save_record: Callable[[User, Any], Any]
    delete_record: Callable[[User, Any], None]

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = serializer.Meta.model()
        self.perform_update(serializer)

    def perform_update(self, serializer: Any) -> None:
        self.save_record(actor(self.request), apply_changes(serializer))

    def perform_destroy(self, instance: Any) -> None:
        self.delete_record(actor(self.request), instance)
