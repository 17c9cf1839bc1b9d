"""This module filters the audit trail, and puts its entries into the reader's words."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import django_filters
from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.form_fields import DateInput
from laboratory.models import Audited, AuditEntry, User
from laboratory.wording import shown


@dataclass(frozen=True)
class Change:
    label: str
    old: str
    new: str


@cache
def audited_models() -> dict[str, type[Model]]:
    return {str(model._meta.model_name): model for model in apps.get_models() if issubclass(model, Audited)}


def kind_label(kind: str) -> str:
    model = audited_models().get(kind)
    return str(capfirst(model._meta.verbose_name)) if model else kind


def kinds() -> list[tuple[str, str]]:
    return sorted(((kind, kind_label(kind)) for kind in audited_models()), key=lambda pair: pair[1])


def changes_of(entry: AuditEntry) -> list[Change]:
    return [describe_change(audited_models().get(entry.kind), **change) for change in entry.changes]


def describe_change(model: type[Model] | None, field: str, old: Any, new: Any) -> Change:
    """Return the change of one field with its label, and its old and new values as text."""
    name, _dot, inner = field.partition(".")
    try:
        column: Any = model._meta.get_field(name) if model else None
    except FieldDoesNotExist:
        column = None
    label = capfirst(getattr(column, "verbose_name", name))
    choices = dict(getattr(column, "flatchoices", ()))
    return Change(f"{label} · {inner}" if inner else str(label), _text(old, choices), _text(new, choices))


def _text(value: Any, choices: dict[Any, Any]) -> str:
    if isinstance(value, list):
        return "; ".join(_text(each, {}) or "–" for each in value)
    if isinstance(value, dict):
        return ", ".join(f"{key} {_text(inner, {})}" for key, inner in value.items() if inner is not None)
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, float):
        return shown(value)
    return "" if value is None else str(choices.get(value, value))


class TrailFilter(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter(choices=kinds, empty_label=_("Any record"))
    record_id = django_filters.NumberFilter(label=_("No."))
    calibration = django_filters.NumberFilter(label=_("Calibration"))
    by = django_filters.ModelChoiceFilter(queryset=User.objects.all(), empty_label=_("Anyone"))
    since = django_filters.DateFilter("at", "date__gte", label=_("From"), widget=DateInput)
    until = django_filters.DateFilter("at", "date__lte", label=_("To"), widget=DateInput)

    class Meta:
        model = AuditEntry
        fields: list[str] = []
