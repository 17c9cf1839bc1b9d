"""These classes add the error response and pydantic's schemas to the OpenAPI description."""

from typing import Any

from drf_spectacular.extensions import OpenApiSerializerExtension, OpenApiSerializerFieldExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ResolvedComponent
from drf_spectacular.utils import Direction, OpenApiParameter
from pydantic import TypeAdapter
from rest_framework import serializers

from laboratory.api.errors import ErrorSerializer
from laboratory.api.idempotency import HEADER, Idempotent


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        description = "Repeat a request with the same key to get its first answer."
        key = OpenApiParameter(HEADER, str, OpenApiParameter.HEADER, description=description)
        return [key] if self.method == "POST" and isinstance(self.view, Idempotent) else []

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            error = self.resolve_serializer(ErrorSerializer(), "response").ref
            operation["responses"]["4XX"] = {
                "description": "400 bad input, 401 no valid token, 403 not for this role, 404 not found, "
                "409 not in this state, 412 changed since the version named, 429 too many failed logins.",
                "content": {"application/json": {"schema": error}},
            }
        return operation


class DescribedField(serializers.JSONField):
    """Holds JSON that a service validates. The OpenAPI description shows the service's pydantic type."""

    def __init__(self, described_by: Any, **kwargs: Any) -> None:
        self.described_by = described_by
        super().__init__(**kwargs)


class DescribedBody(serializers.Serializer):
    """The same for a whole request or response."""

    described_by: Any


def described_body(name: str, described_by: Any) -> type[DescribedBody]:
    """Return a serializer class that describes a whole request or response by a pydantic type."""
    return type(name, (DescribedBody,), {"described_by": described_by})


def _json_schema(described_by: Any, auto_schema: AutoSchema) -> dict[str, Any]:
    schema = TypeAdapter(described_by).json_schema(ref_template="#/components/schemas/{model}")
    for name, definition in schema.pop("$defs", {}).items():
        component = ResolvedComponent(name, ResolvedComponent.SCHEMA, definition, name)
        auto_schema.registry.register_on_missing(component)
    return schema


class DescribedFieldExtension(OpenApiSerializerFieldExtension):
    target_class = DescribedField

    def map_serializer_field(self, auto_schema: AutoSchema, direction: Direction) -> dict[str, Any]:
        return _json_schema(self.target.described_by, auto_schema)


class DescribedBodyExtension(OpenApiSerializerExtension):
    target_class = DescribedBody
    match_subclasses = True

    def map_serializer(self, auto_schema: AutoSchema, direction: Direction) -> dict[str, Any]:
        return _json_schema(self.target.described_by, auto_schema)
