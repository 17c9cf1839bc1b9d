"""This module parses a table's cells as numbers, with one decimal sign for all and in the run's units."""

import re
from collections import Counter
from decimal import Decimal

from django.utils.translation import gettext as _

from procedures.cycles.files.column_units import ColumnUnits
from procedures.cycles.files.table import Table
from worksheets.cells import Cell
from worksheets.decimal_signs import NOISY_DIGITS, choose_decimal_sign, denoised, sign_evidence, value_of
from worksheets.errors import Report
from worksheets.kinds import is_formula_error, is_missing, is_zero, quantity
from worksheets.numbers import NumberError, parse_number


def _places(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


class Values:
    """This parser returns None for a cell that is not a number, and tells the report why."""

    def __init__(self, table: Table, units: ColumnUnits, decimal_sign: str, report: Report) -> None:
        self.units, self.report = units, report
        readings, forces, reference = (
            [row[each.column] for row in table.rows for each in columns]
            for columns in (table.series + table.preloads, table.forces, list(table.reference.values()))
        )
        self.sign = choose_decimal_sign(forces, readings + reference, decimal_sign, report)
        # Forces are often typed or exported apart from the readings. Another sign there does no harm,
        # unless a value depends on it: beside 0.000, the force 1.500 is not 1500.
        proofs, doubtful = sign_evidence(forces)
        others = [sign for sign in proofs if sign != self.sign]
        self.force_sign = others[0] if others and len(proofs) == 1 and not doubtful else self.sign
        if others and doubtful:
            self._refuse_sign(proofs[others[0]][0])
        values = (value_of(cell, self.sign) for cell in readings)
        places = Counter(_places(denoised(value)) for value in values if value and value.adjusted() < 15)
        self.places = max(places, key=lambda each: (places[each], each), default=0)
        self._note_cut_off(readings)

    def _note_cut_off(self, readings: list[Cell]) -> None:
        """Note a last number with fewer decimals: it is the only sign that a text file was cut off there."""
        places = {
            cell: _places(value)
            for cell in readings
            if not cell.sheet and (value := quantity(cell).meanings.get(self.sign)) is not None
        }
        last = max(places, key=lambda cell: (cell.row, cell.column), default=None)
        if last and places.pop(last) < min(places.values(), default=0):
            note = _("Cell %(cell)s: “%(text)s” has fewer decimals than the others. Is the file cut off?")
            self.report.notes.append(note % last.named)

    def force(self, cell: Cell) -> Decimal | None:
        if is_zero(cell):
            return Decimal(0)
        if is_missing(cell) and not is_formula_error(cell):
            self.report.refuse(cell, _("Cell %(cell)s: the force is missing. Enter it, or delete the row."))
            return None
        value = self._number(cell, self.force_sign)
        return None if value is None else self.units.force(value, cell)

    def reference(self, cell: Cell) -> Decimal | None:
        """Return a reading of the reference transducer, whose decimals need not be the instrument's."""
        if is_missing(cell) and not is_formula_error(cell):
            self.report.refuse_missing(cell)
            return None
        value = self._number(cell, self.sign)
        return None if value is None else self.units.reading(value, cell)

    def reading(self, cell: Cell) -> Decimal | None:
        if is_missing(cell) and not is_formula_error(cell):
            self.report.refuse_missing(cell)
            return None
        value = self._number(cell, self.sign)
        if value is None:
            return None
        digits, _unit, meanings = quantity(cell)
        grouped = not cell.is_number and len(set(meanings.values())) > 1 and self.sign not in digits
        if grouped and self.places:
            # Among readings with decimals, -1,192 is more likely a slip than a thousand.
            self._refuse_sign(cell)
            return None
        # Spreadsheets and binary arithmetic drop trailing zeros, which the other readings still show.
        dropped = cell.is_number or len(re.findall(r"\d", digits)) >= NOISY_DIGITS
        if dropped and _places(value) < self.places < 10:
            value = value.quantize(Decimal(1).scaleb(-self.places))
        return self.units.reading(value, cell)

    def _number(self, cell: Cell, sign: str) -> Decimal | None:
        digits, _unit, meanings = quantity(cell)
        sign = "." if cell.is_number else sign
        if sign in meanings:
            try:
                written = parse_number(digits, sign)
            except NumberError:
                message = _("Cell %(cell)s: “%(text)s” is too large or too small. Correct it.")
                self.report.refuse(cell, message)
                return None
            if (value := denoised(written)) != written:
                self.report.notes.append(_("Rounding noise, as in 0.30000000000000004, was removed."))
            return value
        if meanings:
            self._refuse_sign(cell)
        elif is_formula_error(cell):
            message = _(
                "Cell %(cell)s holds the formula error %(text)s. Mend the formula, or enter the value."
            )
            self.report.refuse(cell, message)
        else:
            self.report.refuse_number(cell)
        return None

    def _refuse_sign(self, cell: Cell) -> None:
        message = _(
            "Cell %(cell)s: “%(text)s” does not fit the table's decimal sign, “%(sign)s”. "
            "Use one decimal sign throughout."
        )
        self.report.refuse(cell, message, sign=self.sign)
