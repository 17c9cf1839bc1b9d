"""This module finds the unit that a file states for each column: above it, in it, or around the table."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from worksheets import words
from worksheets.cells import Cell, Row
from worksheets.errors import Report
from worksheets.kinds import quantity
from worksheets.needs import Role
from worksheets.numbers import interpretations
from worksheets.stated_units import in_headings
from worksheets.stated_units.factors import NUMBER, check_factor
from worksheets.stated_units.in_remarks import Remark, check_remarked_factors, remarks_in, units_of_column
from worksheets.table import Table
from worksheets.units import (
    FORCES,
    converted,
    convertible,
    may_be_force,
    same_unit,
    unit_named,
    unit_symbol,
    units_in,
)

# In "Machine 2 kN" the number counts the series, and in "Force 10 kN" it may be a factor.
_MOST_SERIES = 9
_IN_PER_CENT = re.compile(
    rf"(?:{words.FORCE.pattern}|{words.STEP.pattern})\W+(?:(?:are|in|as|als|en)\W+)*(?:%|{words.PER_CENT.pattern})",
    re.I,
)
_SHARE_OF = re.compile(rf"(?:%|{words.PER_CENT.pattern}) ?(?:of|von|de[rsl]?)\b", re.I)
_AMOUNT = re.compile(rf"({NUMBER}) ?([^\W\d]+)")

Source = tuple[str, Cell]


class Stated(NamedTuple):
    """A file states a column's `unit` in a `cell`. The unit is "" if it states none."""

    unit: str
    cell: Cell
    refusal: str = ""
    """The refusal says why the statement cannot be followed, such as a scale factor."""
    is_borrowed: bool = False
    """The unit is stated for a neighbour or for the whole table."""


def stated_units(table: Table, body: list[Row], roles: dict[int, Role]) -> dict[int, Stated]:
    """Return what the file states for each column of numbers among those that have `roles`."""
    numeric = {at: role for at, role in roles.items() if role.kind != "text"}
    headed = {at: _in_heading(table, at, role) for at, role in numeric.items()}
    remarks, found = _remarks(table, body, roles), {}
    for at, role in numeric.items():
        # A heading that is merged over all series is only in the first one's cell.
        borrowed = [each for other, own in numeric.items() if _are_kin(role, own) for each in headed[other]]
        borrowed = borrowed or [(each.unit, each.cell) for each in remarks if _concerns(each, role)]
        if role.kind == "force" or (role.kind == "display" and role.unit in FORCES):
            borrowed = borrowed or [
                each for other in numeric if roles[other].key == "step" for each in headed[other]
            ]
        # A cell's own unit holds for that cell, and for those in its column that have none.
        quantities = [(quantity(row[at]), row[at]) for row in body]
        in_cells = [(each.unit, cell) for each, cell in quantities if each.unit]
        is_bare = any(not each.unit and any(each.meanings.values()) for each, _cell in quantities)
        sources = headed[at] or (in_cells + borrowed if is_bare or not in_cells else in_cells[:1])
        is_borrowed = not headed[at] and (is_bare or not in_cells)
        found[at] = _single(table, at, role, sources, remarks)._replace(is_borrowed=is_borrowed)
    return found


def _single(table: Table, at: int, role: Role, sources: list[Source], remarks: list[Remark]) -> Stated:
    heading, report = table.headings[at], Report()
    if role.unit:
        check_factor(heading, role.unit, report, role.most if role.kind == "value" else _MOST_SERIES)
    check_remarked_factors(remarks, report)
    for source in (each for each in sources if not same_unit(each[0], sources[0][0])):
        report.refuse_two_units(source, sources[0])
    unit, cell = sources[0] if sources else ("", heading.cell)
    return Stated(unit or "?", cell, report.problems[0]) if report.problems else Stated(unit, cell)


def _are_kin(role: Role, other: Role) -> bool:
    return role.key == other.key or role.kind == other.kind == "reading"


def _in_heading(table: Table, at: int, role: Role) -> list[Source]:
    """Return the units that a heading names. An unknown one, as in "Force (Mp)", counts too."""
    heading, needed, short = table.headings[at], role.unit, in_headings.SHORT_WORD
    if in_headings.names_own_unit(heading.parts, needed):
        return [(needed, heading.cell)]
    any_word = (heading.is_force or heading.is_reading) and not heading.direction
    longest = short if role.kind in ("value", "display") else in_headings.MAX_HEADING * any_word
    written = (
        in_headings.unit_below(table.head, at, short)
        or in_headings.written_unit(heading.parts, longest)
        or in_headings.unit_after_number(heading.parts, needed)
    )
    known = [unit for unit in heading.units if unit != "%"] or heading.units
    if role.kind == "value":
        own = role.unit_in(heading, written)
        own = unit_symbol(own) or own
        known = [own, *(unit for unit in known if unit != "t" and convertible(unit, own))]
    elif compound := in_headings.compound_unit(heading.parts):
        known = [compound]
    elif role.key == "step" and (heading.says(_SHARE_OF) or (heading.says(words.PER_CENT) and not known)):
        known = ["%"]
    elif needed in heading.parts or f"[{needed}]" in heading.text:
        # In "Force [kN] 1 MN", what follows the run's unit is a remark. Only another row can contradict it.
        others = units_in(" ".join(part for part in heading.parts if f"[{needed}]" not in part))
        known = [needed, *(unit for unit in others if convertible(unit, needed))]
    # In "Position [°]" above the series, the degrees are those of the next heading row.
    is_angle = role.kind != "value" and unit_symbol(written) == "°"
    return [(unit, heading.cell) for unit in known or ([] if is_angle else [written]) if unit]


def _remarks(table: Table, body: list[Row], roles: dict[int, Role]) -> list[Remark]:
    """Return what the lines around the table say of units, and what its columns of units do."""
    used, again = {row.index for row in body}, {row.text for row in table.head}
    around = table.titles + [row for row in table.rows if row.index not in used and row.text not in again]
    # The run's own unit may be a scaled one, such as "0.01 mm".
    scaled = [role.unit for role in roles.values() if len(role.unit) > 1 and re.search(r"\d", role.unit)]
    remarks = [
        each
        for each in remarks_in(around) or remarks_in(table.preamble)
        if not any(unit in each.unit for unit in scaled)
    ]
    remarks += [Remark("%", row[min(row.cells)], "forces") for row in around if _IN_PER_CENT.search(row.text)]
    shows_force = any(role.kind == "reading" and may_be_force(role.unit) for role in roles.values())
    for at, heading in table.headings.items():
        left = roles.get(at - 1)
        if at not in roles and (left or heading.says(words.UNIT)):
            follows_force = bool(left and left.kind == "force")
            for unit, cell in units_of_column(heading.text, [row[at] for row in body]):
                of_force = follows_force or (unit in FORCES and not shows_force)
                # Away from the forces, an N without a heading is more likely a no.
                if follows_force or heading.text or not of_force:
                    remarks.append(Remark(unit, cell, "forces" if of_force else "readings"))
    return remarks


def _concerns(remark: Remark, role: Role) -> bool:
    is_alike = convertible(remark.unit, unit_symbol(role.unit) or "")
    if remark.has_factor or not role.unit:
        return False
    if role.kind == "force":
        return remark.about in ("forces", "all forces")
    if role.kind == "reading":
        return remark.about == "readings" or (is_alike and remark.about == "all forces")
    if role.unit in FORCES:
        return remark.about == "forces" or (remark.about != "other" and is_alike)
    is_signal = role.unit == "mV/V" or not (unit_symbol(role.unit) and convertible(role.unit, role.unit))
    return is_alike or (
        is_signal and role.unit != "1" and remark.about == "readings" and remark.unit not in FORCES
    )


def amounts_in(text: str) -> Iterator[tuple[Decimal, str]]:
    """Yield each number with a known unit in a text, once for each value that its digits can mean."""
    for number, word in _AMOUNT.findall(text):
        if unit := unit_named(word):
            yield from ((value, unit) for value in interpretations(number).values())


def stated_capacity(table: Table, force_unit: str) -> Decimal | None:
    """Return the one capacity that the titles give, as in "Capacity 50 kN", but not a machine's."""
    for rows in ([*table.titles, *table.head], table.preamble):
        texts = (
            row.text[word.end() :]
            for row in rows
            if not words.MACHINE.search(row.text) and (word := words.CAPACITY.search(row.text))
        )
        amounts = (each for text in texts for each in amounts_in(text))
        if found := {converted(value, unit, force_unit) for value, unit in amounts if unit in FORCES}:
            return found.pop() if len(found) == 1 else None
    return None
