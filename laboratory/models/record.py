"""All editable records share this base class, number field and validators."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from forcemath.schema import LARGEST, SMALLEST
from laboratory.form_fields import NumberInputField
from laboratory.models.audit import Audited


def finite(value: float) -> None:
    if not abs(value) <= LARGEST:
        raise ValidationError(_("Give a finite number."))


def positive(value: float) -> None:
    if value < SMALLEST:
        raise ValidationError(_("Give a number greater than zero."))


def four_digit_year(value: date) -> None:
    """Refuse a year before 1900, since a browser's date field takes 26 for the year 26."""
    if value.year < 1900:
        raise ValidationError(_("Give the year with four digits."))


class NumberField(models.FloatField):
    """Stores a finite number, which may be typed with a decimal comma or a point."""

    default_validators = [finite]

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": NumberInputField, **kwargs})


class Record(Audited):
    """An editable record counts its changes in `version`, so that a stale form cannot overwrite them."""

    version = models.PositiveIntegerField(default=1, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True, db_index=True)

    class Meta:
        abstract = True
