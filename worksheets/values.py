"""This module parses a mapped table's cells as numbers, with one decimal sign and in the units needed."""

import re
from collections import Counter
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import Any

from worksheets.cells import OVERFLOW, Cell, Row
from worksheets.conversion import in_needed_unit
from worksheets.decimal_signs import NOISY_DIGITS, choose_decimal_sign, denoised, sign_evidence, value_of
from worksheets.errors import FileError, Report, listed
from worksheets.interface import FileReadings, Gap
from worksheets.kinds import is_formula_error, is_missing, is_numeric, quantity
from worksheets.mapped import Mapped
from worksheets.mapping import Column
from worksheets.numbers import NumberError, decimal_string, parse_number
from worksheets.wording import gettext as _
from worksheets.words import REMARK

# catman writes −1000000, and many displays a row of nines.
_OVERFLOW_MARK = re.compile(r"1000000|9{5,7}|(?=.{7})9+\.9+")
_OVERFLOW = re.compile(rf"{OVERFLOW}|[+-]?(?:ov(?:er)?(?:fl(?:ow)?|load|ld)|ol|ovl|überl(?:auf|ast))", re.I)


class BadCell(Exception):
    """A cell gives no number. The exception's text may use %(cell)s and %(text)s."""


def is_empty(cell: Cell) -> bool:
    return is_missing(cell) and not is_formula_error(cell)


def _places(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


class Values:
    """Values are read cell by cell, while their addresses, notes, gaps and problems are collected."""

    def __init__(self, mapped: Mapped) -> None:
        self.mapped, self.report = mapped, Report([*mapped.table.sheet.notes, *mapped.notes])
        self.cells: dict[str, str] = {}
        self.gaps: list[Gap] = []
        forces, others = self._cells("force"), self._cells("reading", "display", "value")
        chosen = mapped.options.decimal_sign or mapped.mapping.decimal_sign
        self.sign = choose_decimal_sign(forces, others, chosen, self.report)
        # Forces are often typed or exported apart from the readings. Another sign there does no harm,
        # unless a value depends on it: beside 0.000, the force 1.500 is not 1500.
        proofs, doubtful = sign_evidence(forces)
        signs = [sign for sign in proofs if sign != self.sign]
        self.force_sign = signs[0] if signs and len(proofs) == 1 and not doubtful else self.sign
        if signs and doubtful:
            self.report.refuse(proofs[signs[0]][0], self._other_sign())
        self._check_rows()
        self._check_clocks()
        self._note_cut_off(self._cells("reading", "display"))

    def _cells(self, *kinds: str) -> list[Cell]:
        columns = [at for at, role in self.mapped.roles.items() if role.kind in kinds]
        return [row[at] for row in self.mapped.body for at in columns]

    def cell(self, row: Row, column: Column) -> Cell:
        return row[self.mapped.index(column)]

    def take(self, field: str, row: Row, column: Column) -> str | None:
        """Return a reading as it is stored under `field`. One that cannot be read is left out."""
        cell = self.cell(row, column)
        self.cells[field] = cell.address
        try:
            return decimal_string(self._value(cell, column))
        except BadCell as error:
            self.leave_out(field, cell.address, str(error) % cell.named)
            return None

    def number(self, row: Row, column: Column) -> Decimal | None:
        """Return a number that the file cannot do without, or None after reporting why it is refused."""
        try:
            return self._value(cell := self.cell(row, column), column)
        except BadCell as error:
            self.report.refuse(cell, str(error))
            return None

    def leave_out(self, field: str, address: str, message: str) -> None:
        if self.mapped.options.leave_empty:
            self.gaps.append(Gap(field, address, message))
        else:
            self.report.problems.append(message)

    def finished(self, readings: dict[str, Any]) -> FileReadings:
        """Return the readings with all that was noted, or refuse them with all problems at once."""
        self.report.stop_on_problems()
        table = self.mapped.table
        self.report.note_ignored(self.mapped.around)
        if unused := [table.column_name(at) for at in table.columns if at not in self.mapped.roles]:
            self.report.notes.append(
                _("These columns were ignored: %(columns)s.") % {"columns": listed(unused)}
            )
        mapping = self.mapped.mapping
        return FileReadings(readings, self.report.distinct_notes, self.cells, mapping=mapping, gaps=self.gaps)

    def _value(self, cell: Cell, column: Column) -> Decimal:
        role = self.mapped.roles[self.mapped.index(column)]
        if is_empty(cell):
            if role.kind == "force":
                raise BadCell(_("Cell %(cell)s: the force is missing. Enter it, or delete the row."))
            raise BadCell(_("Cell %(cell)s: the reading is missing. Enter it."))
        is_read = role.kind != "value" and role.key != "step"
        if _OVERFLOW.fullmatch(cell.text) or (is_read and self._is_overflow_mark(cell, column)):
            raise BadCell(
                _("Cell %(cell)s holds an amplifier’s overflow mark, and no reading. Measure it again.")
            )
        value = self._parsed(cell, self.force_sign if role.kind == "force" else self.sign)
        if role.kind in ("reading", "display"):
            value = self._as_displayed(value, cell, self._usual_places[role.kind == "reading" or role.key])
        return in_needed_unit(value, cell, column, self.mapped, self.report)

    def _parsed(self, cell: Cell, sign: str) -> Decimal:
        digits, _unit, meanings = quantity(cell)
        if (sign := "." if cell.is_number else sign) not in meanings:
            if is_formula_error(cell):
                raise BadCell(
                    _("Cell %(cell)s holds the formula error %(text)s. Mend the formula, or enter the value.")
                )
            raise BadCell(
                self._other_sign()
                if meanings
                else _("Cell %(cell)s: “%(text)s” is not a number. Correct it.")
            )
        try:
            written = parse_number(digits, sign)
        except NumberError:
            raise BadCell(_("Cell %(cell)s: “%(text)s” is too large or too small. Correct it.")) from None
        if (value := denoised(written)) != written:
            self.report.notes.append(_("Rounding noise, as in 0.30000000000000004, was removed."))
        return value

    def _other_sign(self) -> str:
        message = _(
            "Cell %(cell)s: “%(text)s” does not fit the table's decimal sign, “%(sign)s”. "
            "Use one decimal sign throughout."
        )
        return message.replace("%(sign)s", self.sign)

    @cached_property
    def _usual_places(self) -> dict[object, int]:
        """Return the most common number of decimals of the item's readings, and of each other display."""
        counts: dict[object, Counter[int]] = {}
        for at, role in self.mapped.roles.items():
            values = (value_of(row[at], self.sign) for row in self.mapped.body)
            places = (_places(denoised(value)) for value in values if value and value.adjusted() < 15)
            counts.setdefault(role.kind == "reading" or role.key, Counter()).update(places)
        return {
            key: max(sorted(each, reverse=True), key=each.__getitem__, default=0)
            for key, each in counts.items()
        }

    def _as_displayed(self, value: Decimal, cell: Cell, places: int) -> Decimal:
        digits, _unit, meanings = quantity(cell)
        if places and not cell.is_number and len(set(meanings.values())) > 1 and self.sign not in digits:
            # Among readings with decimals, -1,192 is more likely a slip than a thousand.
            raise BadCell(self._other_sign())
        # Spreadsheets and binary arithmetic drop trailing zeros, which the other readings still show.
        dropped = cell.is_number or len(re.findall(r"\d", digits)) >= NOISY_DIGITS
        return (
            value.quantize(Decimal(1).scaleb(-places)) if dropped and _places(value) < places < 10 else value
        )

    def _is_overflow_mark(self, cell: Cell, column: Column) -> bool:
        """Tell whether a cell holds one of the marks, which the other values of its role do not come near."""
        rough = self.mapped.table.rough
        if not _OVERFLOW_MARK.fullmatch(f"{abs(mark := rough(cell) or 0):.9g}"):
            return False
        alike = self.mapped.mapping.having(column.role)
        others = (rough(self.cell(row, each)) or 0 for row in self.mapped.body for each in alike)
        return all(-4 < value / mark < 1 / 4 or value == mark for value in others)

    def _check_rows(self) -> None:
        """Refuse rows whose cells may have slipped into a neighbour's column."""
        mapped, table = self.mapped, self.mapped.table
        for row in (each for each in mapped.body if each.unplaced):
            if sum(bool(row[at].text) for at in mapped.roles) > 2 or not mapped.force_columns:
                message = _(
                    "The row of cell %(cell)s has fewer values than the table has columns, and the spaces do "
                    "not show which are left out. Write “-” for each empty cell."
                )
                self.report.refuse(row[table.columns[0]], message)
        # A decimal comma in a comma-separated row splits a number, and pushes the rest to the right.
        beside = max(mapped.roles, default=0) + 1
        heading = table.headings.get(beside)
        if (
            mapped.force_columns
            and not table.sheet.name
            and beside not in table.filled
            and (not heading or not heading.text or heading.says(REMARK))
        ):
            for cell in filter(is_numeric, (row[beside] for row in mapped.body)):
                message = _(
                    "Cell %(cell)s: the number “%(text)s” stands beside the last series. Look for a shifted "
                    "cell or a split number in this row, or give the column a heading."
                )
                self.report.refuse(cell, message)

    def _check_clocks(self) -> None:
        """Refuse a logger's channels if the values in one row were not taken at the same time."""
        table = self.mapped.table
        clocks = sorted({table.sheet.clocks[at] for at in self.mapped.roles if at in table.sheet.clocks})
        times = (
            [[table.rough(row[at]) or 0 for at in clocks] for row in self.mapped.body] if clocks[1:] else []
        )
        interval = median([abs(after[0] - before[0]) for before, after in pairwise(times)] or [0])
        for row, own in zip(self.mapped.body, times, strict=False):
            if max(own) - min(own) > interval / 2:
                message = _("Cells %(cells)s give different times. Export the channels at one sample rate.")
                raise FileError(message % {"cells": listed(row[at].address for at in clocks)})

    def _note_cut_off(self, readings: list[Cell]) -> None:
        """Note a last number with fewer decimals: it is the only sign that a text file was cut off there."""
        values = ((cell, quantity(cell).meanings.get(self.sign)) for cell in readings if not cell.sheet)
        places = {cell: _places(value) for cell, value in values if value is not None}
        last = max(places, key=lambda cell: (cell.row, cell.column), default=None)
        if last and places.pop(last) < min(places.values(), default=0):
            note = _("Cell %(cell)s: “%(text)s” has fewer decimals than the others. Is the file cut off?")
            self.report.notes.append(note % last.named)
