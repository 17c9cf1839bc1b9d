"""This module brings a cell's value from the unit of its column into the one that its role needs."""

from decimal import Decimal

from forcemath.rounding import plain
from forcemath.units import MASS_AS_FORCE
from worksheets.cells import Cell
from worksheets.errors import FileError, Report
from worksheets.kinds import quantity
from worksheets.mapped import Mapped
from worksheets.mapping import Column
from worksheets.numbers import decimal_string
from worksheets.stated_units.columns import stated_capacity
from worksheets.stated_units.masses import as_force
from worksheets.units import FORCES, MASSES, converted, convertible, same_unit, unit_named, unit_symbol
from worksheets.wording import gettext as _
from worksheets.wording import shown


def in_needed_unit(value: Decimal, cell: Cell, column: Column, mapped: Mapped, report: Report) -> Decimal:
    """Return a value in its role's unit, and report a conversion or a unit that does not fit."""
    role = mapped.roles[mapped.index(column)]
    unit, source = _unit(cell, column, mapped, report)
    needed = unit_symbol(role.unit) or role.unit
    names = {"role": role.label, "stated": unit, "unit": role.unit}
    if unit == "%" and role.key == "step":
        # A workbook stores 20 % as 0.2, and may export it so. No steps in per cent end below 2.
        steps = (abs(mapped.table.rough(row[mapped.index(column)]) or 0) for row in mapped.body)
        is_share = not quantity(cell).unit and all(step < 2 for step in steps)
        return value * _capacity(mapped, source, role.unit, report) / (1 if is_share else 100)
    if role.unit == "%" and cell.is_number and mapped.table.sheet.may_hold_fractions:
        message = _(
            "Cell %(cell)s may be formatted as per cent, which a workbook stores as a fraction. "
            "Save the table as CSV."
        )
        report.refuse(cell, message)
    if unit and unit_named(needed) in FORCES:
        names["stated"] = unit = as_force(unit, source, mapped.options.mass_as_force, report)
    if not unit and role.kind != "value":
        report.notes.append(_("The file gives no unit for “%(role)s”. It was taken as %(unit)s.") % names)
    if not unit or not needed or same_unit(unit, needed):
        return value
    if convertible(unit, needed):
        report.notes.append(_("Values in %(stated)s were converted to %(unit)s.") % names)
        return converted(value, unit, needed)
    report.refuse_unit(source, unit, role.unit)
    return value


def _unit(cell: Cell, column: Column, mapped: Mapped, report: Report) -> tuple[str, Cell]:
    """Return a cell's unit and where it is stated. The mapping overrules only what its author saw."""
    stated = mapped.stated[mapped.index(column)]
    own = (unit, cell) if (unit := quantity(cell).unit) else (stated.unit, stated.cell)
    if not column.unit:
        if stated.refusal:
            raise FileError(stated.refusal, option="mapping")
        return own
    if own[0] and not any(same_unit(own[0], each) for each in (column.unit, column.stated_unit)):
        message = _(
            "Cell %(cell)s gives the unit %(stated)s, and the mapping %(unit)s. "
            "Correct the mapping, or give it that unit as “stated_unit”."
        )
        report.refuse(own[1], message, stated=own[0], unit=column.unit)
    elif stated.refusal and not column.stated_unit:
        report.problems.append(stated.refusal)
    elif MASS_AS_FORCE.get(mass := MASSES.get(own[0], "")) == column.unit:
        as_force(*own, [mass], report)
    elif own[0] and not same_unit(own[0], column.unit):
        note = _("Cell %(cell)s gives the unit %(stated)s. The mapping’s %(unit)s was used in its place.")
        report.notes.append(note % {"cell": stated.cell.address, "stated": own[0][:40], "unit": column.unit})
    return unit_symbol(column.unit) or column.unit, stated.cell


def _capacity(mapped: Mapped, source: Cell, unit: str, report: Report) -> Decimal:
    """Return what steps in per cent refer to: by the mapping, by the file, or else by the instrument."""
    given, own = (Decimal(plain(each or 0)) for each in (mapped.mapping.capacity, mapped.needs.capacity))
    stated = stated_capacity(mapped.table, unit)
    # A title may as well give the machine's capacity.
    agreed = None if stated and own and abs(stated / own - 1) > Decimal("1e-6") else stated or own
    if not (capacity := given or agreed):
        message = _("Cell %(cell)s: the steps are in per cent. Give the capacity that they refer to.")
        raise FileError(message % source.named, option="mapping")
    names = {"capacity": shown(decimal_string(capacity)), "unit": unit}
    report.notes.append(_("The steps were taken as per cent of %(capacity)s %(unit)s.") % names)
    return capacity
