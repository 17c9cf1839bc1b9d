"""The units that a table states, held against those of the run."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from calibrations.files.cells import Cell, Row
from calibrations.files.cycles.table import Table
from calibrations.files.errors import Report
from calibrations.files.headings import FORCE, READING, Heading
from calibrations.files.kinds import quantity
from calibrations.files.units import FORCES, converted, same_unit, unit_named, units_in

Stated = tuple[str, Cell]

_UNIT_LABEL = re.compile(r"\bunits?\b|einheit", re.I)
_BRACKETED = re.compile(r"\[([^\]\d°]{1,12})\]")
_IN_UNITS_PLACE = re.compile(r"(?:\(|/ ?|\bin )([^\W\d_]+)\)?$")
_QUALIFIER = re.compile(
    r"tension|tensile|compress\w+|zug\w*|druck\w*|soll|ist|set|actual|applied|net|netto|gross|brutto|raw|roh"
    r"|ref|nom|dut|prüfling|[fxs]",
    re.I,
)
_SCALE = re.compile(
    r"10 ?(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])|\b1e[+-]?\d|(?:[×*·]|(?<![^\W\d])x) ?(?:10{2,}|1[., ]000|0[.,]0*1)\b"
    r"|(?:\bin |[(\[/] ?)(?:10{2,}|1[., ]000|0[.,]0*1) ?[^\W\d]+(?:/V)?[)\]]?$|thousand|tausend",
    re.I,
)


def _unknown_units(heading: Heading) -> list[str]:
    """A word in the place of a unit, as in "Force (Mp)", must not pass for the run's unit."""
    if heading.direction:
        return []
    found = [each.strip() for each in _BRACKETED.findall(heading.text) if each.strip(" -")]
    if heading.is_force or heading.is_reading:
        found += [match[1] for part in heading.parts if (match := _IN_UNITS_PLACE.search(part[:200]))]
    return [each for each in found if not describes(each)]


def describes(word: str) -> bool:
    """It stands where a unit may, but says which quantity this is."""
    return any(words.fullmatch(word) for words in (_QUALIFIER, FORCE, READING))


def has_scale(text: str) -> bool:
    return bool(_SCALE.search(text[:200]))


def check_scale(heading: Heading, expected: str, report: Report) -> None:
    for part in heading.parts:
        # The run's own unit may be a scaled one, such as "0.01 mm".
        if has_scale(part) and not (re.search(r"\d", expected) and expected in part):
            report.problems.append(
                _(
                    "Cell %(cell)s: the heading “%(text)s” has a scale factor. "
                    "Give the values in %(to)s, without a factor."
                )
                % {"cell": heading.cell.address, "text": part[:200], "to": expected}
            )


def _in_heading(heading: Heading, expected: str) -> list[Stated]:
    units = [unit for unit in heading.units if unit != "%"] or heading.units
    if expected in heading.parts or f"[{expected}]" in heading.text:
        units = [expected]
    return [(unit, heading.cell) for unit in units or _unknown_units(heading)]


def _in_notes(rows: list[Row]) -> tuple[list[Stated], list[Stated]]:
    """Units of the forces and of the readings from lines such as "Forces in N" or "Unit: mV/V"."""
    forces: list[Stated] = []
    readings: list[Stated] = []
    for row in rows:
        line = " ".join(cell.text for cell in row.cells.values())[:300]
        for clause in re.split(r"[,;]|\b(?:and|und)\b", line):
            # With a number, as in "Nominal force 10 kN", it describes the instrument and not the table.
            for unit in [] if re.search(r"\d", clause) else units_in(clause):
                stated = (unit, next(iter(row.cells.values())))
                if READING.search(clause):
                    readings.append(stated)
                elif FORCE.search(clause) or _UNIT_LABEL.search(clause):
                    (forces if unit in FORCES or FORCE.search(clause) else readings).append(stated)
    return forces, readings


class Units:
    def __init__(self, table: Table, force_unit: str, reading_unit: str, report: Report) -> None:
        self.force_unit, self.reading_unit, self.report = force_unit, reading_unit, report
        check_scale(table.force, force_unit, report)
        for heading in table.series:
            check_scale(heading, reading_unit, report)
        noted_forces, noted_readings = _in_notes(table.ignored_rows)
        stated = {each.column: _in_heading(each, reading_unit) for each in table.series}
        # A heading merged over all series is only in the first one's cell.
        shared = [each for found in stated.values() for each in found] or noted_readings
        stated |= {each.column: _in_heading(each, reading_unit) for each in table.others if each.is_preload}
        stated = {column: found or shared for column, found in stated.items()}
        stated[table.force.column] = _in_heading(table.force, force_unit) or noted_forces
        self.of_column: dict[int, Stated | None] = {}
        for column, found in stated.items():
            in_cells = [(unit, row[column]) for row in table.rows if (unit := quantity(row[column]).unit)]
            if not found and all(_speaks_for_itself(row[column]) for row in table.rows):
                self.of_column[column] = in_cells[0] if len({each[0] for each in in_cells}) == 1 else None
                continue
            self.of_column[column] = self._one(found + in_cells)

    def _one(self, found: list[Stated]) -> Stated | None:
        for unit, cell in found:
            if not same_unit(unit, found[0][0]):
                message = _(
                    "Cell %(cell)s gives the unit %(unit)s, but cell %(other_cell)s gives "
                    "%(other_unit)s. State one unit in each column's heading."
                )
                self.report.refuse(
                    cell, message, unit=unit, other_cell=found[0][1].address, other_unit=found[0][0]
                )
        return found[0] if found else None

    def _stated(self, cell: Cell) -> Stated | None:
        own = quantity(cell).unit
        return self.of_column[cell.column] or ((own, cell) if own else None)

    def force(self, value: Decimal, cell: Cell) -> Decimal:
        stated = self._stated(cell)
        names = {"to": self.force_unit} | ({"unit": stated[0], "cell": stated[1].address} if stated else {})
        if not stated:
            self.report.notes.append(
                _("The file gives no unit for the forces. They were taken as %(to)s.") % names
            )
        elif stated[0] not in FORCES:
            self.report.problems.append(
                _("Cell %(cell)s: %(unit)s is not a known unit of force. Give the forces in %(to)s.") % names
            )
        elif stated[0] != self.force_unit:
            self.report.notes.append(_("The forces were converted from %(unit)s to %(to)s.") % names)
            return converted(value, stated[0], self.force_unit)
        return value

    def reading(self, value: Decimal, cell: Cell) -> Decimal:
        stated = self._stated(cell)
        names = {"to": self.reading_unit} | ({"unit": stated[0], "cell": stated[1].address} if stated else {})
        to_unit = unit_named(self.reading_unit)
        if not stated:
            self.report.notes.append(
                _("The file gives no unit for the readings. They were taken as %(to)s.") % names
            )
        elif same_unit(stated[0], self.reading_unit):
            pass
        elif stated[0] in FORCES and to_unit in FORCES:
            self.report.notes.append(_("The readings were converted from %(unit)s to %(to)s.") % names)
            return converted(value, stated[0], to_unit)
        else:
            self.report.problems.append(
                _(
                    "Cell %(cell)s gives the readings in %(unit)s, but the run is set up for %(to)s. "
                    "Correct the heading or the run's unit."
                )
                % names
            )
        return value


def _speaks_for_itself(cell: Cell) -> bool:
    """It has its own unit, or needs none."""
    _digits, unit, values = quantity(cell)
    return bool(unit) or not any(values.values())
