"""These form fields take dates, and numbers with a decimal comma or a point."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from laboratory.wording import decimal_sign, typed
from worksheets.numbers import NumberError, decimal_string, parse_unambiguous


class DecimalTextField(forms.Field):
    """Takes a number and returns it as text with a decimal point, so that its trailing zeros are kept."""

    # Not type="number": browsers refuse, or drop, the decimal sign that is not their locale's.
    widget = forms.TextInput(attrs={"class": "number", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return ""
        try:
            return decimal_string(parse_unambiguous(str(value), decimal_sign()))
        except NumberError as error:
            raise ValidationError(str(error)) from None

    def prepare_value(self, value: Any) -> Any:
        return typed(value) if isinstance(value, float | int) else value


class NumberInputField(DecimalTextField):
    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        return float(text) if text else None


class NumberListField(DecimalTextField):
    """Takes numbers that are separated by spaces, semicolons, or a comma and a space."""

    widget = forms.TextInput(attrs={"autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        parts = [part for part in re.split(r",?\s+|;|,$", value or "") if part]
        try:
            return [DecimalTextField.to_python(self, part) for part in parts]
        except ValidationError as error:
            raise ValidationError([error, _("Separate the numbers by spaces or semicolons.")]) from None

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(typed, value)) if isinstance(value, list) else super().prepare_value(value)


class FloatListField(NumberListField):
    def to_python(self, value: Any) -> Any:
        return [float(each) for each in super().to_python(value)]


class OneOrEachField(FloatListField):
    """Takes either one number for all steps, or a list with one number for each step."""

    def clean(self, value: Any) -> Any:
        numbers = super().clean(value)
        return numbers[0] if len(numbers) == 1 else numbers


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(format="%Y-%m-%d")


class FilesInput(forms.FileInput):
    allow_multiple_selected = True
