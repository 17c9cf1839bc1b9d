"""A table whose columns are known by their headings, as rows for a document."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import override
from django_stubs_ext import StrOrPromise

from calibrations.files.errors import FileError, listed
from calibrations.files.kinds import is_missing
from calibrations.files.plain_table import read_plain_table
from calibrations.files.readings import Options

FORCE = "{force}"
"""As a column's unit: the document's unit of force."""

_UNIT = re.compile(r"\s*(\[.*\]|\(.*\)|\sin\s\S+|\s/\s?\S+)\s*$")


@dataclass(frozen=True)
class NamedColumn:
    key: str
    label: StrOrPromise
    unit: str = ""
    required: bool = True
    is_text: bool = False
    choices: Mapping[str, StrOrPromise] = field(default_factory=dict)

    def is_headed(self, heading: str) -> bool:
        return _folded(_UNIT.sub("", heading)) in _spellings(self.key, self.label)

    def chosen(self, text: str) -> str | None:
        return next(
            (key for key, label in self.choices.items() if _folded(text) in _spellings(key, label)), None
        )


def _folded(text: str) -> str:
    return re.sub(r"[\W_]+", " ", text).strip().casefold()


def _spellings(key: str, label: StrOrPromise) -> set[str]:
    spellings = {_folded(key)}
    for language, _name in settings.LANGUAGES:
        with override(language):
            spellings.add(_folded(str(label)))
    return spellings


def read_named_columns(
    content: bytes, name: str, columns: Sequence[NamedColumn], force_unit: str, options: Options
) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows, and notes on how they were read."""
    table = read_plain_table(content, name, options, lambda text: any(c.is_headed(text) for c in columns))
    places: dict[str, int] = {}
    for place in table.columns:
        parts = table.heading_parts(place)
        column = next((each for each in columns if any(map(each.is_headed, parts))), None)
        if column is None:
            note = _("The column of cell %(cell)s has no heading that is known here, and was ignored.")
            table.report.notes.append(note % table.heading_cell(place).named)
        elif places.setdefault(column.key, place) != place:
            table.refuse(
                table.heading_cell(place), _("Cell %(cell)s: the heading “%(text)s” is there twice.")
            )
    if absent := [each.label for each in columns if each.required and each.key not in places]:
        raise FileError(_("The table needs columns headed: %(headings)s.") % {"headings": listed(absent)})
    rows = []
    for row in table.rows:
        values: dict[str, Any] = {}
        for column in (each for each in columns if each.key in places):
            cell = row[places[column.key]]
            if not column.required and is_missing(cell):
                continue
            if column.choices or column.is_text:
                values[column.key] = column.chosen(cell.text) if column.choices else cell.text
                if not values[column.key]:
                    table.refuse(cell, _("Cell %(cell)s: “%(text)s” is not what this column takes."))
            else:
                values[column.key] = float(table.number(cell, column.unit.format(force=force_unit)) or 0)
        rows.append(values)
    table.report.stop_on_problems()
    return rows, list(dict.fromkeys(table.report.notes))
