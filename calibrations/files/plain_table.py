"""A table with headings above its columns of numbers, for readers that know their columns by name."""

import re
from collections.abc import Callable
from decimal import Decimal

from django.utils.translation import gettext as _

from calibrations.files.cells import Cell, Row, Sheet
from calibrations.files.errors import FileError, Report, listed
from calibrations.files.kinds import is_like_number, is_missing, is_numeric, is_words, quantity
from calibrations.files.limits import MAX_DATA_ROWS
from calibrations.files.readings import Options, named_sheets
from calibrations.files.sheets import read_sheets
from calibrations.files.units import FORCES, converted, same_unit, units_in
from calibrations.files.values import choose_decimal_sign, denoised
from laboratory.numbers import NumberError, parse_number

_MAX_HEADING_ROWS = 4
_MAX_COLUMNS = 100
_SUMMARY = re.compile(r"(?:totals?|sum|summe|gesamt|mean|average|mittel(?:wert)?):?", re.I)


class PlainTable:
    """A doubtful row counts as data, so that it is refused and never dropped."""

    def __init__(self, sheet: Sheet, decimal_sign: str) -> None:
        self.report = Report(list(sheet.notes))
        start = next(place for place, row in enumerate(sheet.rows) if _holds_numbers(row))
        # A first row with a slip in it may have too few numbers left to look like data.
        while (
            start
            and _is_data(above := sheet.rows[start - 1])
            and not any(map(is_words, above.cells.values()))
        ):
            start -= 1
        self.head = _head(sheet.rows[:start], sheet.rows[start])
        self.rows = [row for row in sheet.rows[start:] if _is_data(row)]
        self.columns = sorted({column for row in self.rows for column, cell in row.cells.items()})
        if len(self.rows) > MAX_DATA_ROWS or len(self.columns) > _MAX_COLUMNS:
            raise FileError(_("The table from cell %(cell)s on is too large.") % self.rows[0][0].named)
        if unplaced := [row.number for row in self.rows if row.unplaced]:
            message = _("Rows %(rows)s have fewer values than columns. Save the table as CSV or XLSX.")
            raise FileError(message % {"rows": listed(unplaced)})
        used = {row.index for row in self.head + self.rows}
        if ignored := [row.number for row in sheet.rows if row.index not in used]:
            self.report.notes.append(
                _("These rows hold no readings and were ignored: %(rows)s.") % {"rows": listed(ignored)}
            )
        cells = [cell for row in self.rows for cell in row.cells.values()]
        self.sign = choose_decimal_sign([], cells, decimal_sign, self.report)

    def heading_parts(self, column: int) -> list[str]:
        return [row[column].text for row in self.head if row[column].text]

    def heading(self, column: int) -> str:
        return " ".join(self.heading_parts(column))

    def heading_cell(self, column: int) -> Cell:
        return next((row[column] for row in self.head if row[column].text), self.rows[0][column])

    def refuse(self, cell: Cell, message: str) -> None:
        self.report.problems.append(message % cell.named)

    def number(self, cell: Cell, unit: str = "") -> Decimal | None:
        """In `unit`, if one is asked for. None if the cell is refused; the report says why."""
        if is_missing(cell):
            self.refuse(cell, _("Cell %(cell)s: the reading is missing. Enter it."))
            return None
        digits, own_unit, _meanings = quantity(cell)
        try:
            value = denoised(parse_number(digits, "." if cell.is_number else self.sign))
        except NumberError:
            self.refuse(cell, _("Cell %(cell)s: “%(text)s” is not a number. Correct it."))
            return None
        stated = own_unit or next(reversed(units_in(self.heading(cell.column))), None)
        if not unit or not stated or same_unit(stated, unit):
            return value
        names = {"stated": stated, "unit": unit}
        if stated in FORCES and unit in FORCES:
            self.report.notes.append(_("Values in %(stated)s were converted to %(unit)s.") % names)
            return converted(value, stated, unit)
        place = cell if own_unit else self.heading_cell(cell.column)
        message = _("Cell %(cell)s: the unit is %(stated)s, and %(unit)s is needed.")
        self.report.problems.append(message % (place.named | names))
        return None


def read_plain_table(
    content: bytes, name: str, options: Options, is_heading: Callable[[str], bool] | None = None
) -> PlainTable:
    """Of several sheets with numbers, `is_heading` may single one out."""
    sheets = named_sheets(
        [each for each in read_sheets(content, name, is_heading) if each.rows], options.sheet
    )
    holding = [sheet for sheet in sheets if any(map(_holds_numbers, sheet.rows))]
    if not holding:
        raise FileError(_("No table of numbers was found in “%(name)s”.") % {"name": name})
    if len(holding) > 1:
        names = [sheet.name for sheet in holding]
        message = _("More than one sheet holds readings: %(sheets)s. Choose the sheet.")
        raise FileError(message % {"sheets": listed(names)}, option="sheet", choices=names)
    return PlainTable(holding[0], options.decimal_sign)


def _holds_numbers(row: Row) -> bool:
    return sum(map(is_numeric, row.cells.values())) >= 2


def _is_data(row: Row) -> bool:
    first = next(iter(row.cells.values()))
    return any(map(is_like_number, row.cells.values())) and not _SUMMARY.fullmatch(first.text)


def _head(above: list[Row], first: Row) -> list[Row]:
    """Upwards from the data, as long as the rows span its columns. A title or a date does not."""
    head: list[Row] = []
    for row in reversed(above[-_MAX_HEADING_ROWS:]):
        if len(row.cells) < 2 and head:
            break
        if 3 * len(row.cells) >= len(first.cells):
            head.insert(0, row)
    return head
