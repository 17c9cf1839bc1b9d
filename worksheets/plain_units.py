"""This module finds the unit of each column of a plain table, and compares it with the needed one."""

from decimal import Decimal

from worksheets.cells import Cell, Row
from worksheets.errors import Report
from worksheets.headings import Heading
from worksheets.kinds import is_numeric, is_zero, quantity
from worksheets.stated_units.factors import check_factor
from worksheets.stated_units.in_headings import (
    SHORT_WORD,
    bare,
    names_own_unit,
    unit_after_number,
    unit_below,
    written_unit,
)
from worksheets.stated_units.in_remarks import Remark, units_of_column
from worksheets.stated_units.masses import as_force
from worksheets.units import FORCES, converted, convertible, may_be_force, same_unit, unit_symbol
from worksheets.wording import gettext as _


class ColumnUnits:
    """Finds each column's unit. One that states none has the needed unit, unless the table casts doubt."""

    def __init__(
        self,
        headings: dict[int, Heading],
        head: list[Row],
        rows: list[Row],
        remarks: list[Remark],
        mass_as_force: tuple[str, ...],
        report: Report,
    ) -> None:
        self._mass_as_force = mass_as_force
        self._headings, self._head, self._rows, self._report = headings, head, rows, report
        self.written = {
            at: unit_below(head, at, SHORT_WORD) or written_unit(each.parts, SHORT_WORD)
            for at, each in headings.items()
        }
        """Each column's unit as written, even if unknown. A reader that knows better may correct it."""
        self._remarks = list(remarks)
        for column, heading in headings.items():
            for unit, cell in units_of_column(heading.text, [row[column] for row in rows]):
                self._remarks.append(Remark(unit, cell, "forces" if may_be_force(unit) else "readings"))
        self._settled: dict[int, str] = {}

    def settle(self, columns: list[int], needed: str, counted: int = 0) -> None:
        """Decide the units of one quantity's columns. A heading's number up to `counted` is no factor."""
        for column in columns:
            heading = self._headings[column]
            check_factor(heading, needed, self._report, counted)
            self._check_rows_agree(column)
            written = self.written[column] or unit_after_number(heading.parts, needed)
            is_own = names_own_unit(heading.parts, needed)
            self._settled[column] = needed if is_own else unit_symbol(written) or written
        stated = [(unit, self._headings[at].cell) for at in columns if (unit := self._settled[at])]
        for column in (each for each in columns if not self._settled[each]):
            self._check_unstated(column, needed, stated)

    def _check_rows_agree(self, column: int) -> None:
        cells = [row[column] for row in self._head]
        units = [unit_symbol(written_unit([cell.text]) or bare(cell.text)) for cell in cells]
        stated = [(unit, cell) for unit, cell in zip(units, cells, strict=True) if unit]
        for unit, cell in stated:
            if unit not in ("t", stated[-1][0]) and convertible(unit, stated[-1][0]):
                self._report.refuse_two_units((unit, cell), stated[-1])

    def _check_unstated(self, column: int, needed: str, of_siblings: list[tuple[str, Cell]]) -> None:
        numbers = [cell for row in self._rows if is_numeric(cell := row[column]) and not is_zero(cell)]
        of_cells = [(unit, cell) for cell in numbers if (unit := quantity(cell).unit)]
        if len(of_cells) == len(numbers):
            return
        remarked = [(each.unit, each.cell) for each in self._remarks if _concerns(each, needed)]
        for unit, cell in of_cells or of_siblings or remarked:
            if not same_unit(unit, needed):
                message = _(
                    "Cell %(cell)s gives the unit %(unit)s, but the heading in %(heading)s gives none. "
                    "State the unit there."
                )
                self._report.refuse(cell, message, unit=unit, heading=self._headings[column].cell.address)
                return

    def value_in(self, needed: str, value: Decimal, cell: Cell) -> Decimal | None:
        if cell.column not in self._settled:
            self.settle([cell.column], needed)
        own = quantity(cell).unit
        stated = own or self._settled[cell.column]
        source = cell if own else self._headings[cell.column].cell
        if needed in FORCES:
            stated = as_force(stated, source, self._mass_as_force, self._report)
        if not stated or same_unit(stated, needed):
            return value
        if convertible(stated, needed):
            note = _("Values in %(stated)s were converted to %(unit)s.")
            self._report.notes.append(note % {"stated": stated, "unit": needed})
            return converted(value, stated, needed)
        self._report.refuse_unit(source, stated, needed)
        return None


def _concerns(remark: Remark, needed: str) -> bool:
    if remark.has_factor:
        return False
    is_alike = convertible(remark.unit, needed)
    if needed in FORCES:
        return remark.about == "forces" or (remark.about != "other" and is_alike)
    # Only the run's reading unit belongs to no quantity that is known here.
    is_reading = not convertible(needed, needed) and needed != "1"
    return is_alike or (is_reading and remark.about == "readings" and remark.unit not in FORCES)
