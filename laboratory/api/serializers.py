"""All serializers of the API build on these classes and functions."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.fields import empty
from rest_framework.request import Request

RECORD_FIELDS = ["id", "version", "created_at", "updated_at"]


def validated(serializer_class: type[serializers.Serializer], request: Request) -> dict[str, Any]:
    serializer = serializer_class(data=request.data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def apply_changes(serializer: Any) -> Any:
    """Copy the request's values into the serializer's record, and return it for a service to save."""
    for name, value in serializer.validated_data.items():
        setattr(serializer.instance, name, value)
    return serializer.instance


def _is_misread(field: Any, value: Any) -> bool:
    """Tell whether REST framework would misread the value: true as 1.0, or 1.9 as the record 1."""
    if isinstance(field, serializers.PrimaryKeyRelatedField):
        return isinstance(value, float) and not value.is_integer()
    return isinstance(field, serializers.FloatField) and isinstance(value, bool)


class Strict(serializers.Serializer):
    """Refuses unknown fields: a misspelt one would otherwise be dropped without a word."""

    def run_validation(self, data: Any = empty) -> Any:
        errors: dict[str, Any] = {}
        names = data if isinstance(data, Mapping) else ()
        for name in names:
            if name not in self.fields:
                errors[name] = [_("This field is unknown. Check its spelling.")]
        for name in names:
            if _is_misread(self.fields.get(name), data[name]):
                errors[name] = [_("Give a number of the right kind.")]
        try:
            values = super().run_validation(data)
        except serializers.ValidationError as error:
            if not isinstance(error.detail, dict):
                raise
            errors |= error.detail
        if errors:
            raise serializers.ValidationError(errors)
        return values


class ReasonSerializer(Strict):
    reason = serializers.CharField(max_length=2000)


class RecordSerializer(Strict, serializers.ModelSerializer):
    def get_validators(self) -> list[Any]:
        return []  # The services check uniqueness, and name the field.
