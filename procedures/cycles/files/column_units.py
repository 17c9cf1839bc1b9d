"""This module finds the unit of each column of a table, and converts its values to the run's units."""

from decimal import Decimal
from itertools import chain

from django.utils.translation import gettext as _

from procedures.cycles.files.table import Table
from procedures.cycles.files.wanted import Wanted
from worksheets.cells import Cell
from worksheets.errors import Report
from worksheets.headings import LABEL, Heading
from worksheets.kinds import quantity
from worksheets.stated_units.factors import check_factor
from worksheets.stated_units.in_headings import (
    MAX_HEADING,
    compound_unit,
    names_own_unit,
    unit_after_number,
    unit_below,
    written_unit,
)
from worksheets.stated_units.in_remarks import (
    About,
    Remark,
    check_remarked_factors,
    remarks_in,
    units_of_column,
)
from worksheets.stated_units.masses import as_force
from worksheets.units import FORCES, converted, convertible, same_unit, unit_named, units_in

# A unit, and the cell that names it.
UnitSource = tuple[str, Cell]

_MOST_SERIES = 6


def _units_in_heading(table: Table, heading: Heading, needed: str) -> list[UnitSource]:
    """Return the units that a heading names. An unknown one, as in "Force (Mp)", counts too."""
    if names_own_unit(heading.parts, needed):
        return [(needed, heading.cell)]
    if compound := compound_unit(heading.parts):
        return [(compound, heading.cell)]
    known = [unit for unit in heading.units if unit != "%"] or heading.units
    if needed in heading.parts or f"[{needed}]" in heading.text:
        # In "Force [kN] 1 MN", what follows the run's unit is a remark. Only another row can contradict it.
        others = units_in(" ".join(part for part in heading.parts if f"[{needed}]" not in part))
        known = [needed, *(unit for unit in others if convertible(unit, needed))]
    any_word = (heading.is_force or heading.is_reading) and not heading.direction
    unknown = unit_below(table.head, heading.column) or written_unit(heading.parts, MAX_HEADING * any_word)
    unknown = unknown or unit_after_number(heading.parts, needed)
    return [(unit, heading.cell) for unit in known or [unknown] if unit]


def _remarks(table: Table, reading_unit: str) -> list[Remark]:
    remarks = remarks_in(table.ignored_rows)
    beside_readings = {each.column + 1 for each in table.series}
    for heading in table.others:
        follows_force = heading.column == table.force.column + 1
        if follows_force or heading.column in beside_readings or LABEL.search(heading.text):
            for unit, cell in units_of_column(heading.text, [row[heading.column] for row in table.rows]):
                of_force = follows_force or (unit in FORCES and unit_named(reading_unit) not in FORCES)
                # Away from the forces, an N without a heading is more likely a no.
                if follows_force or heading.text or not of_force:
                    remarks.append(Remark(unit, cell, "forces" if of_force else "readings"))
    return remarks


def _units_in_remarks(remarks: list[Remark], *subjects: About) -> list[UnitSource]:
    return [(each.unit, each.cell) for each in remarks if each.about in subjects]


def _units_by_column(table: Table, wanted: Wanted, report: Report) -> dict[int, list[UnitSource]]:
    def stated_in(headings: list[Heading], needed: str) -> dict[int, list[UnitSource]]:
        for heading in headings:
            check_factor(heading, needed, report, _MOST_SERIES)
        return {each.column: _units_in_heading(table, each, needed) for each in headings}

    force_unit, reading_unit = wanted.force_unit, wanted.reading_unit
    remarks = _remarks(table, reading_unit)
    check_factor(table.force, force_unit, report, _MOST_SERIES if table.force in table.acted.values() else 0)
    stated = stated_in(table.series + table.preloads, reading_unit)
    check_remarked_factors(remarks, report, reading_unit)

    # A heading merged over all series is only in the first one's cell.
    shared = [unit for each in table.series for unit in stated[each.column]] or _units_in_remarks(
        remarks, "readings"
    )
    if not shared and unit_named(reading_unit) in FORCES:
        shared = _units_in_remarks(remarks, "all forces")
    of_forces = _units_in_heading(table, table.force, force_unit) or _units_in_remarks(
        remarks, "forces", "all forces"
    )
    acted = stated_in(list(table.acted.values()), force_unit)
    reference = stated_in(
        list(table.reference.values()) if wanted.reference_unit else [], wanted.reference_unit
    )
    units = {table.force.column: of_forces}
    for group, otherwise in (
        (stated, shared),
        (acted, list(chain(*acted.values())) or of_forces),
        (reference, list(chain(*reference.values()))),
    ):
        units |= {column: found or otherwise for column, found in group.items()}
    return units


class ColumnUnits:
    def __init__(self, table: Table, wanted: Wanted, mass_as_force: tuple[str, ...], report: Report) -> None:
        self.wanted, self.mass_as_force, self.report = wanted, mass_as_force, report
        self._of_reference = {each.column for each in table.reference.values()}
        self.of_column: dict[int, UnitSource | None] = {}
        for column, found in _units_by_column(table, wanted, report).items():
            in_cells = [(unit, row[column]) for row in table.rows if (unit := quantity(row[column]).unit)]
            if not found and all(_needs_no_column_unit(row[column]) for row in table.rows):
                self.of_column[column] = in_cells[0] if len({each[0] for each in in_cells}) == 1 else None
                continue
            self.of_column[column] = self._single_unit(found + in_cells)

    def _single_unit(self, found: list[UnitSource]) -> UnitSource | None:
        for unit, cell in found:
            if not same_unit(unit, found[0][0]):
                self.report.refuse_two_units((unit, cell), found[0])
        return found[0] if found else None

    def _unit_of(self, cell: Cell, needed: str) -> tuple[str | None, Cell]:
        unit, source = self.of_column[cell.column] or (quantity(cell).unit, cell)
        if unit and unit_named(needed) in FORCES:
            unit = as_force(unit, source, self.mass_as_force, self.report)
        return unit, source

    def force(self, value: Decimal, cell: Cell) -> Decimal:
        """Return a cell's force in the run's unit, and report a conversion or a unit that does not fit."""
        needed = self.wanted.force_unit
        unit, source = self._unit_of(cell, needed)
        names, notes = {"unit": unit, "to": needed}, self.report.notes
        if unit is None:
            notes.append(_("The file gives no unit for the forces. They were taken as %(to)s.") % names)
        elif unit not in FORCES:
            message = _("Cell %(cell)s: %(unit)s is not a known unit of force. Give the forces in %(to)s.")
            self.report.refuse(source, message, **names)
        elif unit != needed:
            notes.append(_("The forces were converted from %(unit)s to %(to)s.") % names)
            return converted(value, unit, needed)
        return value

    def reading(self, value: Decimal, cell: Cell) -> Decimal:
        """Return a cell's reading in the run's unit, and report a conversion or a unit that does not fit."""
        needed = self.wanted.reference_unit if cell.column in self._of_reference else self.wanted.reading_unit
        unit, source = self._unit_of(cell, needed)
        names, notes = {"unit": unit, "to": needed}, self.report.notes
        if unit is None:
            notes.append(_("The file gives no unit for the readings. They were taken as %(to)s.") % names)
        elif not same_unit(unit, needed):
            if unit in FORCES and (to_unit := unit_named(needed)) in FORCES:
                notes.append(_("The readings were converted from %(unit)s to %(to)s.") % names)
                return converted(value, unit, to_unit)
            message = _(
                "Cell %(cell)s gives the readings in %(unit)s, but the run is set up for %(to)s. "
                "Correct the heading or the run's unit."
            )
            self.report.refuse(source, message, **names)
        return value


def _needs_no_column_unit(cell: Cell) -> bool:
    """Tell whether a cell can do without its column's unit, because it has its own, or is zero or empty."""
    _digits, unit, values = quantity(cell)
    return bool(unit) or not any(values.values())
