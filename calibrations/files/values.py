"""The table's cells as numbers: one decimal sign for all, in the run's units."""

import re
import struct
from collections import Counter
from decimal import Context, Decimal

from django.utils.translation import gettext as _

from calibrations.files.cells import Cell
from calibrations.files.errors import FileError, Report
from calibrations.files.kinds import is_formula_error, is_missing, is_zero, quantity
from calibrations.files.stated_units import Units
from calibrations.files.table import Table
from laboratory.numbers import DECIMAL_SIGNS, NumberError, parse_number, stored

_NOISY_DIGITS = 13


def denoised(value: Decimal) -> Decimal:
    """0.30000000000000004 as 0.3. No indicator shows that many digits: they come from binary arithmetic."""
    if len(value.as_tuple().digits) < _NOISY_DIGITS:
        return value
    if abs(value) < Decimal("1e-12"):
        return Decimal(0)
    short = Context(prec=8).normalize(value)
    if abs(short - value) <= abs(value) * Decimal("1e-11"):
        return short
    # Loggers often keep single precision, in which 0.39228 is 0.392280012369156.
    short = Context(prec=7).normalize(value)
    (single,) = struct.unpack("f", struct.pack("f", float(short)))
    return short if abs(Decimal(single) - value) <= abs(value) * Decimal("1e-12") else value


def _places(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def _evidence(cells: list[Cell]) -> tuple[dict[str, list[Cell]], list[Cell]]:
    """The cells that prove each decimal sign, and those such as 1,234 whose value depends on it."""
    proofs: dict[str, list[Cell]] = {}
    doubtful = []
    for cell in cells:
        values = {} if cell.is_number else quantity(cell)[2]
        if len(values) == 1:
            proofs.setdefault(next(iter(values)), []).append(cell)
        elif len(set(values.values())) > 1:
            doubtful.append(cell)
    return proofs, doubtful


def choose_decimal_sign(forces: list[Cell], readings: list[Cell], chosen: str, report: Report) -> str:
    """The sign that the readings prove, or else the forces."""
    proofs, doubtful = _evidence(forces + readings)
    proofs = _evidence(readings)[0] or proofs
    if doubtful and not proofs and not chosen:
        small, large = sorted(quantity(doubtful[0])[2].values(), key=abs)
        raise FileError(
            _(
                "Cell %(cell)s: “%(text)s” can mean %(small)s or %(large)s, and no other number in the table "
                "shows which. Choose the decimal sign."
            )
            % (doubtful[0].named | {"small": stored(small), "large": stored(large)}),
            option="decimal_sign",
            choices=DECIMAL_SIGNS,
        )
    sign = chosen or max(proofs, key=lambda each: len(proofs[each]), default=".")
    if proofs or doubtful:
        report.notes.append(
            _("The decimal sign is a comma.") if sign == "," else _("The decimal sign is a point.")
        )
    return sign


class Values:
    """Gives None for a cell that is not a number, and reports why."""

    def __init__(self, table: Table, units: Units, decimal_sign: str, report: Report) -> None:
        self.units, self.report = units, report
        columns = table.series + [each for each in table.others if each.is_preload]
        readings = [row[each.column] for row in table.rows for each in columns]
        forces = [row[table.force.column] for row in table.rows]
        self.sign = choose_decimal_sign(forces, readings, decimal_sign, report)
        # Forces are often typed or exported apart from the readings. Another sign there does no harm,
        # unless a value depends on it: beside 0.000, the force 1.500 is not 1500.
        proofs, doubtful = _evidence(forces)
        others = [sign for sign in proofs if sign != self.sign]
        self.force_sign = others[0] if others and len(proofs) == 1 and not doubtful else self.sign
        if others and doubtful:
            self._wrong_sign(proofs[others[0]][0])
        values = (quantity(cell)[2].get("." if cell.is_number else self.sign) for cell in readings)
        places = Counter(_places(denoised(value)) for value in values if value and value.adjusted() < 15)
        self.places = max(places, key=lambda each: (places[each], each), default=0)
        self._note_cut_off(readings)

    def _note_cut_off(self, readings: list[Cell]) -> None:
        """A text file that breaks off within its last number is otherwise complete."""
        places = {
            cell: _places(value)
            for cell in readings
            if not cell.sheet and (value := quantity(cell)[2].get(self.sign)) is not None
        }
        last = max(places, key=lambda cell: (cell.row, cell.column), default=None)
        if last and places.pop(last) < min(places.values(), default=0):
            self.report.notes.append(
                _("Cell %(cell)s: “%(text)s” has fewer decimals than the others. Is the file cut off?")
                % last.named
            )

    def force(self, cell: Cell) -> Decimal | None:
        if is_zero(cell):
            return Decimal(0)
        if is_missing(cell) and not is_formula_error(cell):
            self.report.problems.append(
                _("Cell %(cell)s: the force is missing. Enter it, or delete the row.") % cell.named
            )
            return None
        value = self._number(cell, self.force_sign)
        return None if value is None else self.units.force(value, cell)

    def reading(self, cell: Cell) -> Decimal | None:
        if is_missing(cell) and not is_formula_error(cell):
            self.report.problems.append(_("Cell %(cell)s: the reading is missing. Enter it.") % cell.named)
            return None
        value = self._number(cell, self.sign)
        if value is None:
            return None
        digits, _unit, meanings = quantity(cell)
        grouped = not cell.is_number and len(set(meanings.values())) > 1 and self.sign not in digits
        if grouped and self.places:
            # Among readings with decimals, -1,192 is more likely a slip than a thousand.
            self._wrong_sign(cell)
            return None
        # Spreadsheets and binary arithmetic drop trailing zeros, which the other readings still show.
        dropped = cell.is_number or len(re.findall(r"\d", digits)) >= _NOISY_DIGITS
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
            else:
                value = denoised(written)
                if value != written:
                    self.report.notes.append(_("Rounding noise, as in 0.30000000000000004, was removed."))
                return value
        elif meanings:
            self._wrong_sign(cell)
            return None
        elif is_formula_error(cell):
            message = _(
                "Cell %(cell)s holds the formula error %(text)s. Mend the formula, or enter the value."
            )
        else:
            message = _("Cell %(cell)s: “%(text)s” is not a number. Correct it.")
        self.report.problems.append(message % cell.named)
        return None

    def _wrong_sign(self, cell: Cell) -> None:
        self.report.problems.append(
            _(
                "Cell %(cell)s: “%(text)s” does not fit the table's decimal sign, “%(sign)s”. "
                "Use one decimal sign throughout."
            )
            % (cell.named | {"sign": self.sign})
        )
