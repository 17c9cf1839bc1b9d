"""This module proposes each column's unit, and doubts one that the file does not state beyond question."""

import re
from collections.abc import Iterator

from worksheets import words
from worksheets.cells import Cell
from worksheets.guess.draft import Candidate, Draft
from worksheets.headings import Heading
from worksheets.interface import Options
from worksheets.mapped import Mapped
from worksheets.needs import Role
from worksheets.stated_units.columns import Stated, amounts_in, stated_capacity
from worksheets.stated_units.in_headings import SHORT_WORD, is_like_unit
from worksheets.stated_units.in_remarks import without_flags
from worksheets.units import (
    FORCES,
    MASSES,
    TONS,
    convertible,
    may_be_force,
    same_unit,
    unit_named,
    unit_symbol,
    units_in,
)
from worksheets.wording import gettext as _

_LAST_WORD = re.compile(r"(?:(?<!\d)[\s_,]|(?<=[a-z]{4})(?=[kM]?N$))([^\W\d_]+)\.?$|\(([^\d\s()+-]{1,5})\)$")
_DESCRIBING = (
    words.NOMINAL,
    words.APPLIED,
    words.MEASURED,
    words.REFERENCE,
    words.MACHINE,
    words.TRANSDUCER,
    words.STEP,
    words.whole_words("value|level|point|wert|valor"),
)


def guess_units(draft: Draft) -> None:
    mapped = Mapped(draft.table, draft.mapping, draft.needs, Options())
    for column in (each for each in draft.columns if each.at in mapped.stated):
        stated, role = mapped.stated[column.at], mapped.roles[column.at]
        needed, column.stated_unit = unit_symbol(role.unit) or role.unit, stated.unit
        names = stated.cell.named | {"stated": stated.unit[:40], "unit": role.unit}
        if stated.refusal:
            draft.doubt(stated.refusal.replace("%", "%%"), [column])
        elif role.key == "step" and (
            stated.unit == "%" or (not stated.unit and _may_be_shares(column, draft))
        ):
            column.unit = "%"
            draft.doubt(_("Cell %(cell)s: are the steps in per cent of the capacity?"), [column], **names)
        elif not stated.unit:
            _check_unstated(column, draft, role)
        elif stated.unit in TONS and needed in FORCES:
            column.unit = "tf"
            message = _(
                "Cell %(cell)s: “%(stated)s” may be a metric, a short or a long ton. Is it the metric tf?"
            )
            draft.doubt(message, [column], **names)
        elif needed and not _converts(stated, needed):
            draft.doubt(
                _("Cell %(cell)s: the unit is %(stated)s, and %(unit)s is needed."), [column], **names
            )
        elif (
            stated.is_borrowed
            and role.kind in ("display", "value")
            and needed
            and not same_unit(stated.unit, needed)
        ):
            column.unit = stated.unit
            message = _(
                "Cell %(cell)s gives the unit %(stated)s, but the heading in %(heading)s gives none. "
                "Does it hold there too?"
            )
            draft.doubt(message, [column], heading=column.heading.cell.address, **names)


def _converts(stated: Stated, needed: str) -> bool:
    return (
        same_unit(stated.unit, needed)
        or convertible(stated.unit, needed)
        or (stated.unit in MASSES and (needed in FORCES or needed in MASSES))
    )


def _may_be_shares(column: Candidate, draft: Draft) -> bool:
    """Tell whether steps without a unit end at 100, or at 1 in a workbook, far from the stated capacity."""
    top, sheet = max(map(abs, column.numbers), default=0), draft.table.sheet
    capacity = stated_capacity(draft.table, draft.needs.roles[0].unit)
    # Forces up to 100 may be a part of a larger range.
    is_too_high = capacity is not None and (capacity < 100 or not column.heading.says(words.FORCE))
    has_footnote = column.heading.text.endswith("*")
    is_whole = (top == 100 and (is_too_high or has_footnote)) or (top == 1 and sheet.may_hold_fractions)
    return is_whole and capacity != top and not draft.has_runs_steps(column)


def _check_unstated(column: Candidate, draft: Draft, role: Role) -> None:
    """Doubt forces without a unit, if a word in or above their heading may be one, as in "Load klb"."""
    needed = unit_symbol(role.unit)
    if needed not in FORCES or draft.has_runs_steps(column):
        return
    found = [(word, column.heading.cell) for word in words.UNIT_IN_WORDS.findall(column.heading.text)]
    if column.role == "step":
        found += [*_last_word(column.heading), *_units_around(column)]
    if found and unit_named(found[0][0]) != needed:
        word, cell = found[0]
        column.unit = _force_unit(word)
        message = _("Cell %(cell)s: “%(word)s” may be a unit. Is “%(role)s” in %(unit)s?")
        names = {"word": word, "role": role.label, "unit": column.unit or needed}
        draft.doubt(message, [column], cell=cell.address, **names)


def _force_unit(word: str) -> str:
    """Return the unit of force that a word most likely means, or ""."""
    if (unit := unit_named(word) or "") in FORCES:
        return unit
    return next((unit for unit, pattern in words.MASS_WORDS.items() if pattern.fullmatch(word)), "")


def _last_word(heading: Heading) -> Iterator[tuple[str, Cell]]:
    """Yield a short unknown word that ends a heading, bare or in brackets."""
    for bare, bracketed in _LAST_WORD.findall(heading.text):
        word = bare or bracketed.replace(".", "")
        may_be_unit = is_like_unit(word, SHORT_WORD) or (bracketed and not word.isascii())
        if may_be_unit and not any(each.fullmatch(word) for each in _DESCRIBING):
            yield word, heading.cell


def _units_around(column: Candidate) -> Iterator[tuple[str, Cell]]:
    """Yield the units of force that the sheet or its titles name, alone or with the top step."""
    top, sheet = max(map(abs, column.numbers), default=0), column.table.sheet
    of_sheet = (unit for text in (sheet.name, *sheet.format_texts) for unit in units_in(text))
    yield from ((unit, column.heading.cell) for unit in of_sheet if unit in FORCES)
    for row in [*column.table.titles, *column.table.preamble]:
        cell, line = next(iter(row.cells.values())), row.text
        units = [unit for value, unit in amounts_in(line) if float(value) == top]
        is_of_steps = words.UNIT.search(line) or words.FORCE.search(line) or line.startswith(("(", "["))
        if is_of_steps and not (re.search(r"\d", line) or words.CAPACITY.search(line)):
            units += units_in(without_flags(line)) + words.UNIT_IN_WORDS.findall(line)
        for unit in units:
            if may_be_force(unit) or words.UNIT_IN_WORDS.match(unit) or unit in TONS:
                yield unit, cell
