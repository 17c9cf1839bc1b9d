"""These functions build forms for a JSON document. Each field is named by its dotted path there."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django_stubs_ext import StrOrPromise

from laboratory.form_fields import NumberInputField
from laboratory.forms.base import Sectioned


def choice(label: StrOrPromise, choices: Mapping[Any, Any], empty: Any = None, **options: Any) -> forms.Field:
    listed = [*([] if empty is None else [("", empty)]), *choices.items()]
    return forms.ChoiceField(label=label, choices=listed, required=empty is None, **options)


def number(label: StrOrPromise, help_text: StrOrPromise = "", required: bool = False) -> forms.Field:
    return NumberInputField(label=label, required=required, help_text=help_text)


def text(label: StrOrPromise, help_text: StrOrPromise = "") -> forms.Field:
    return forms.CharField(label=label, required=False, max_length=500, help_text=help_text)


def nested(form: Sectioned, prefix: str) -> dict[str, Any]:
    """Return the visible, filled fields below `prefix` as a nested dictionary."""
    document: dict[str, Any] = {}
    for path, value in form.cleaned_data.items():
        if path.startswith(f"{prefix}.") and form.is_shown(path) and value not in (None, "", []):
            *parents, name = path.split(".")[1:]
            part = document
            for parent in parents:
                part = part.setdefault(parent, {})
            part[name] = value
    return document
