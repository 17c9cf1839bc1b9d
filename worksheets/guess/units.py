"""This module proposes each column's unit, and doubts one that the file does not state beyond question."""

import re

from worksheets import words
from worksheets.guess.draft import Candidate, Draft
from worksheets.interface import Options
from worksheets.mapped import Mapped
from worksheets.needs import StepNeeds
from worksheets.stated_units.columns import Stated, stated_capacity
from worksheets.stated_units.in_headings import SHORT_WORD, is_like_unit
from worksheets.units import FORCES, MASSES, TONS, convertible, same_unit, unit_symbol
from worksheets.wording import gettext as _

_LAST_WORD = re.compile(r"(?<!\d)[\s_,]([^\W\d_]+)\.?$")
_DESCRIBING = (words.NOMINAL, words.APPLIED, words.MEASURED, words.REFERENCE, words.MACHINE, words.TRANSDUCER)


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
            _check_unstated(column, draft)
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


def _are_runs_steps(column: Candidate, draft: Draft) -> bool:
    steps = draft.needs.forces if isinstance(draft.needs, StepNeeds) else ()
    return {abs(each) for each in column.numbers} - {0} == set(map(float, steps))


def _may_be_shares(column: Candidate, draft: Draft) -> bool:
    """Tell whether steps without a unit end at 100, or at 1 in a workbook, far from the stated capacity."""
    top, sheet = max(map(abs, column.numbers), default=0), draft.table.sheet
    capacity = stated_capacity(draft.table, draft.needs.roles[0].unit)
    is_whole = (top == 100 and capacity is not None) or (top == 1 and sheet.may_hold_fractions)
    return is_whole and capacity != top and not _are_runs_steps(column, draft)


def _check_unstated(column: Candidate, draft: Draft) -> None:
    """Doubt steps whose heading ends in a short unknown word, as in "Load klb": it may be their unit."""
    heading = column.heading
    if column.role != "step" or _are_runs_steps(column, draft):
        return
    last = [each for each in _LAST_WORD.findall(heading.text) if is_like_unit(each, SHORT_WORD)]
    for word in words.UNIT_IN_WORDS.findall(heading.text)[:1] or last:
        if not any(each.fullmatch(word) for each in _DESCRIBING):
            draft.doubt(_("Cell %(cell)s: is “%(word)s” the unit of the steps?"), [column], word=word)
