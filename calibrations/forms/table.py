"""This form field holds a table that is typed, pasted from a spreadsheet, or filled from a file."""

import json
from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from laboratory.form_fields import NumberInputField, OneOrEachField
from laboratory.wording import typed
from worksheets.named_columns import NamedColumn


class TableWidget(forms.Textarea):
    """Holds tab-separated text, which a script shows as a grid, so that any table is one field."""

    template_name = "calibrations/table_widget.html"


class TableField(forms.Field):
    widget = TableWidget

    def __init__(self, columns: Sequence[NamedColumn], force_unit: str = "", **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.columns = columns
        specification = [
            {
                "key": each.key,
                "label": str(each.label),
                "unit": each.unit.format(force=force_unit),
                "required": each.required,
                "text": each.is_text or each.per_step,
                "choices": [(key, str(label)) for key, label in each.choices.items()],
            }
            for each in columns
        ]
        # After Back, a browser would fill in the hidden text again, and not the grid that shows it.
        self.widget.attrs |= {"data-columns": json.dumps(specification), "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return "\n".join("\t".join(_text(row.get(each.key), each) for each in self.columns) for row in value)

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        rows, errors = [], []
        lines = [line for line in (value or "").replace("\0", "").splitlines() if line.strip()]
        for index, line in enumerate(lines):
            texts = [each.strip() for each in line.split("\t")]
            row: dict[str, Any] = {}
            if any(texts[len(self.columns) :]):
                message = _("Row %(row)s has more cells than the table has columns.")
                errors.append(message % {"row": index + 1})
            for column, text in zip(self.columns, texts, strict=False):
                try:
                    row |= {column.key: _value(text, column)} if text else {}
                except ValidationError as error:
                    errors.append(self.placed(f"{index}.{column.key}", error.messages[0]))
            rows.append(row)
        if errors:
            raise ValidationError(errors)
        return rows

    def placed(self, path: str, message: str) -> str:
        """Put the row and column of a cell, such as `3.force`, before a message about it."""
        row, _dot, key = path.partition(".")
        if not row.isdigit():
            return message
        label = next((each.label for each in self.columns if each.key == key), key)
        return f"{_('Row')} {int(row) + 1}, {label}: {message}"


def _text(value: Any, column: NamedColumn) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return "; ".join(map(typed, value))
    return " ".join(value.split()) if column.is_text or column.choices else typed(value)


def _value(text: str, column: NamedColumn) -> Any:
    if column.choices:
        return column.choice_key(text) or text
    if column.is_text:
        return text
    return OneOrEachField().clean(text) if column.per_step else NumberInputField().to_python(text)
