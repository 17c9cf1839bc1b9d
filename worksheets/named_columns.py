"""This module reads a table whose columns are known by their headings, as rows for a document."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import dropwhile
from typing import Any

from worksheets.formats.apostrophe import unescaped
from worksheets.headings import Heading
from worksheets.interface import FileReadings, Options
from worksheets.kinds import is_missing, quantity
from worksheets.mapping import Column
from worksheets.needs import Needs, Role
from worksheets.reader import Reader
from worksheets.stated_units.factors import check_factor
from worksheets.stated_units.in_headings import bare
from worksheets.units import same_unit, units_in
from worksheets.values import Values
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

    def role(self, force_unit: str) -> Role:
        return Role(
            self.key,
            self.label,
            self.unit.format(force=force_unit),
            "value" if self.is_number else "text",
            [lambda heading: any(map(self.is_headed, heading.parts))],
            unit_in=self._unit_in,
        )

    def _unit_in(self, heading: Heading, written: str) -> str:
        """Return the unit that follows the column's label, in its cell or below it, even if unknown."""
        if not (parts := list(dropwhile(lambda part: not self.is_headed(part), heading.parts))):
            return written
        label, *below = parts
        after = [match[1] for match in [_UNIT.search(label[:200])] if match] + below[-1:]
        units = [bare(each) for each in after if bare(each).strip("-")]
        expanded = "expanded" in self.key
        return next((each for each in units if not (expanded and re.fullmatch(r"k ?= ?2", each))), written)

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
    numbers = 2 if sum(each.is_number and each.required for each in columns) > 1 else 1
    needs = Needs(
        roles=[each.role(force_unit) for each in columns],
        required=[{each.key for each in columns if each.required}],
        numbers=numbers,
    )
    found = Reader(needs, partial(_store, columns)).read_file(content, name, options)
    return found.readings["rows"], found.notes


def _store(columns: Sequence[NamedColumn], values: Values) -> FileReadings:
    places = {each.role: each for each in values.mapped.mapping.columns}
    present = [(each, places[each.key]) for each in columns if each.key in places]
    _check_same_unit(values, [column for named, column in present if named.is_number and not named.unit])
    rows = []
    for row in values.mapped.body:
        own: dict[str, Any] = {}
        for named, column in present:
            cell = values.cell(row, column)
            if not named.required and is_missing(cell):
                continue
            if named.is_number:
                own[named.key] = float(values.number(row, column) or 0)
            else:
                own[named.key] = named.choice_key(cell.text) if named.choices else unescaped(cell.text)
                if not own[named.key]:
                    values.report.refuse(cell, _("Cell %(cell)s: “%(text)s” is not what this column takes."))
        rows.append(own)
    return values.finished({"rows": rows})


def _check_same_unit(values: Values, columns: list[Column]) -> None:
    """Refuse columns whose units differ. Deflections may be in any unit, but are compared to each other."""
    mapped = values.mapped
    places = [mapped.index(each) for each in columns]
    headed = [each[:2] for at in places if (each := mapped.stated[at]).unit and not each.is_borrowed]
    cells = (row[at] for row in mapped.body for at in places)
    stated = headed + [(own, cell) for cell in cells if (own := quantity(cell).unit)]
    for unit, cell in stated:
        if not same_unit(unit, stated[0][0]):
            values.report.refuse_unit(cell, unit, stated[0][0])
    if len(headed) < len(places):
        # A factor cancels only where every column has it.
        for at in places:
            check_factor(
                mapped.table.headings[at], next(iter(units_in(mapped.stated[at].unit)), "1"), values.report
            )
