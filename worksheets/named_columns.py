"""This module reads a table whose columns are known by their headings, as rows for a document."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from worksheets.errors import FileError, listed
from worksheets.formats.apostrophe import unescaped
from worksheets.interface import Options
from worksheets.kinds import is_missing, quantity
from worksheets.plain_table import PlainTable, read_plain_table
from worksheets.stated_units.factors import check_factor
from worksheets.stated_units.in_headings import bare
from worksheets.units import same_unit, units_in
from worksheets.wording import gettext as _
from worksheets.wording import spellings

FORCE = "{force}"
"""A column with this unit takes the document's unit of force."""

_UNIT = re.compile(r"\s*(\[.*\]|\(.*\)|\sin\s\S+|\s/\s?\S+)\s*$")


@dataclass(frozen=True)
class NamedColumn:
    key: str
    label: Any
    unit: str = ""
    required: bool = True
    is_text: bool = False
    choices: Mapping[str, Any] = field(default_factory=dict)
    per_step: bool = False
    """A typed cell takes one number, or one for each step."""

    def is_headed(self, heading: str) -> bool:
        return _comparable(_UNIT.sub("", heading[:200])) in self._headings

    @cached_property
    def _headings(self) -> set[str]:
        return _spellings(self.key, self.label)

    @property
    def is_number(self) -> bool:
        return not (self.choices or self.is_text)

    def unit_in(self, parts: list[str]) -> str:
        """Return the unit that follows the column's label, in its cell or below it, even if unknown."""
        label, *below = parts[next(at for at, part in enumerate(parts) if self.is_headed(part)) :]
        after = [match[1] for match in [_UNIT.search(label[:200])] if match] + below[-1:]
        units = [bare(each) for each in after if bare(each).strip("-")]
        expanded = "expanded" in self.key
        return next((each for each in units if not (expanded and re.fullmatch(r"k ?= ?2", each))), "")

    def choice_key(self, text: str) -> str | None:
        """Return the key of the choice that a cell's text names in any language, or None."""
        keys = (key for key, label in self.choices.items() if _comparable(text) in _spellings(key, label))
        return next(keys, None)


def _comparable(text: str) -> str:
    return re.sub(r"[\W_]+", " ", text).strip().casefold()


def _spellings(key: str, label: object) -> set[str]:
    return {_comparable(each) for each in (key, *spellings(label))}


def read_named_columns(
    content: bytes, name: str, columns: Sequence[NamedColumn], force_unit: str, options: Options
) -> tuple[list[dict[str, Any]], list[str]]:
    """Return a table's rows as dictionaries by column key, and notes on how they were read."""
    required = [each for each in columns if each.required]
    table = read_plain_table(
        content,
        name,
        options,
        is_heading=lambda text: any(each.is_headed(text) for each in columns),
        fits=lambda headings: all(any(map(each.is_headed, headings)) for each in required),
        numbers=2 if sum(each.is_number for each in required) > 1 else 1,
    )
    places: dict[str, int] = {}
    for place in table.columns:
        parts = table.heading_parts(place)
        column = next((each for each in columns if any(map(each.is_headed, parts))), None)
        if column is None:
            note = _("The column of cell %(cell)s has no heading that is known here, and was ignored.")
            table.report.notes.append(note % table.heading_cell(place).named)
        elif places.setdefault(column.key, place) != place:
            message = _("Cell %(cell)s: the heading “%(text)s” is there twice.")
            table.report.refuse(table.heading_cell(place), message)
        else:
            table.units.written[place] = column.unit_in(parts) or table.units.written[place]
    if absent := [each.label for each in required if each.key not in places]:
        raise FileError(_("The table needs columns headed: %(headings)s.") % {"headings": listed(absent)})
    present = [each for each in columns if each.key in places]
    _check_same_unit(table, [places[each.key] for each in present if each.is_number and not each.unit])
    rows = []
    for row in table.rows:
        values: dict[str, Any] = {}
        for column in present:
            cell = row[places[column.key]]
            if not column.required and is_missing(cell):
                continue
            if not column.is_number:
                values[column.key] = column.choice_key(cell.text) if column.choices else unescaped(cell.text)
                if not values[column.key]:
                    table.report.refuse(cell, _("Cell %(cell)s: “%(text)s” is not what this column takes."))
            else:
                values[column.key] = float(table.number(cell, column.unit.format(force=force_unit)) or 0)
        rows.append(values)
    table.report.stop_on_problems()
    return rows, table.report.distinct_notes


def _check_same_unit(table: PlainTable, places: list[int]) -> None:
    """Refuse columns whose units differ. Deflections may be in any unit, but are compared to each other."""
    headed = [(unit, table.heading_cell(at)) for at in places if (unit := table.units.written[at])]
    cells = (row[place] for row in table.rows for place in places)
    stated = headed + [(own, cell) for cell in cells if (own := quantity(cell).unit)]
    for unit, cell in stated:
        if not same_unit(unit, stated[0][0]):
            table.report.refuse_unit(cell, unit, stated[0][0])
    if len(headed) < len(places):
        # A factor cancels only where every column has it.
        for place in places:
            needed = next(iter(units_in(table.units.written[place])), "1")
            check_factor(table.headings[place], needed, table.report)
