"""This module reads a table with headings above its numbers, for readers that know columns by name."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from worksheets.cells import Cell, Row, Sheet
from worksheets.decimal_signs import choose_decimal_sign, denoised
from worksheets.errors import FileError, Report, listed
from worksheets.formats.sheets import read_sheets
from worksheets.headings import Heading
from worksheets.interface import Options
from worksheets.kinds import (
    is_like_number,
    is_missing,
    is_numeric,
    is_summary_label,
    is_words,
    quantity,
)
from worksheets.limits import MAX_DATA_ROWS
from worksheets.numbers import NumberError, parse_number
from worksheets.plain_units import ColumnUnits
from worksheets.sheet_choice import chosen_note, named_sheets, require_one
from worksheets.stated_units.in_remarks import check_remarked_factors, remarks_in
from worksheets.wording import gettext as _

_MAX_HEADING_ROWS = 4
_MAX_COLUMNS = 100


class PlainTable:
    """Splits a sheet into headings and data. A doubtful row counts as data, to be refused, not dropped."""

    def __init__(self, sheet: Sheet, options: Options, numbers: int, reading_unit: str) -> None:
        self.report = Report(list(sheet.notes))
        start = next(place for place, row in enumerate(sheet.rows) if _holds_numbers(row, numbers))
        # A first row with a slip in it may have too few numbers left to look like data.
        while start and _is_data(row := sheet.rows[start - 1]) and not any(map(is_words, row.cells.values())):
            start -= 1
        self.head = _head(sheet.rows[:start], sheet.rows[start])
        self.rows = [row for row in sheet.rows[start:] if _is_data(row)]
        self.columns = sorted({column for row in self.rows for column in row.cells})
        if len(self.rows) > MAX_DATA_ROWS or len(self.columns) > _MAX_COLUMNS:
            raise FileError(_("The table from cell %(cell)s on is too large.") % self.rows[0][0].named)
        if unplaced := [row.number for row in self.rows if row.unplaced]:
            message = _("Rows %(rows)s have fewer values than columns. Save the table as CSV or XLSX.")
            raise FileError(message % {"rows": listed(unplaced)})
        used = {row.index for row in self.head + self.rows}
        self.around = [row for row in sheet.rows if row.index not in used]
        self.report.note_ignored(self.around)
        cells = [cell for row in self.rows for cell in row.cells.values()]
        self.sign = choose_decimal_sign([], cells, options.decimal_sign, self.report)
        remarks = remarks_in(self.around)
        check_remarked_factors(remarks, self.report, reading_unit)
        self.headings = {
            at: Heading(self.heading_cell(at), tuple(self.heading_parts(at))) for at in self.columns
        }
        self.units = ColumnUnits(
            self.headings, self.head, self.rows, remarks, options.mass_as_force, self.report
        )
        self._may_hold_fractions = sheet.may_hold_fractions

    def heading_parts(self, column: int) -> list[str]:
        return [row[column].text for row in self.head if row[column].text]

    def heading(self, column: int) -> str:
        return " ".join(self.heading_parts(column))

    def heading_cell(self, column: int) -> Cell:
        return next((row[column] for row in self.head if row[column].text), self.rows[0][column])

    def number(self, cell: Cell, unit: str = "") -> Decimal | None:
        """Return a cell's number, in `unit` if given, or None after reporting why the cell is refused."""
        if is_missing(cell):
            self.report.refuse_missing(cell)
            return None
        try:
            value = denoised(parse_number(quantity(cell).digits, "." if cell.is_number else self.sign))
        except NumberError:
            self.report.refuse_number(cell)
            return None
        if not unit:
            return value
        if unit == "%" and cell.is_number and self._may_hold_fractions:
            message = _(
                "Cell %(cell)s may be formatted as per cent, which a workbook stores as a fraction. "
                "Save the table as CSV."
            )
            self.report.refuse(cell, message)
            return None
        return self.units.value_in(unit, value, cell)


def read_plain_table(
    content: bytes,
    name: str,
    options: Options,
    is_heading: Callable[[str], bool] | None = None,
    fits: Callable[[set[str]], bool] | None = None,
    numbers: int = 2,
    reading_unit: str = "",
) -> PlainTable:
    """Find the one table in a file. A row of data has at least `numbers` numbers.

    If the file has several tables, `fits` may single one out by its headings.
    """
    sheets = named_sheets(read_sheets(content, name, is_heading), options.sheet)
    holding = [sheet for sheet in sheets if any(_holds_numbers(row, numbers) for row in sheet.rows)]
    if not holding:
        raise FileError(_("No table of numbers was found in “%(name)s”.") % {"name": name})
    if fits and len(holding) > 1:
        holding = [sheet for sheet in holding if fits(_headings(sheet.rows))] or holding
        if len(holding) == 1:
            holding = [replace(holding[0], notes=(*holding[0].notes, *chosen_note(holding[0])))]
    require_one(holding)
    sheet = _fitting_part(holding[0], fits, numbers) if fits else holding[0]
    return PlainTable(sheet, options, numbers, reading_unit)


def _fitting_part(sheet: Sheet, fits: Callable[[set[str]], bool], numbers: int) -> Sheet:
    """Cut a sheet down to the one table that `fits`. A CSV export stacks its tables, each under a title."""
    rows = sheet.rows
    starts = [
        at
        for at in range(1, len(rows) - 1)
        if rows[at].index > rows[at - 1].index + 1
        and len(rows[at].cells) == 1 < len(rows[at + 1].cells)
        and not (_is_data(rows[at]) or _is_data(rows[at + 1]))
    ]
    parts = [rows[start:end] for start, end in pairwise([0, *starts, len(rows)])] if starts else []
    fitting = [part for part in parts if fits(_headings(part))]
    if len(fitting) != 1 or not any(_holds_numbers(row, numbers) for row in fitting[0]):
        return sheet
    (part,) = fitting
    note = _("Only the table in rows %(first)s to %(last)s was read.")
    note %= {"first": part[0].number, "last": part[-1].number}
    return replace(sheet, rows=part, notes=(*sheet.notes, note))


def _headings(rows: list[Row]) -> set[str]:
    above = [row for row in rows[:MAX_DATA_ROWS] if not _is_data(row)]
    return {cell.text for row in above for cell in row.cells.values()}


def _holds_numbers(row: Row, numbers: int) -> bool:
    return sum(map(is_numeric, row.cells.values())) >= numbers


def _is_data(row: Row) -> bool:
    first = next(iter(row.cells.values()))
    return any(map(is_like_number, row.cells.values())) and not is_summary_label(first)


def _head(above: list[Row], first: Row) -> list[Row]:
    """Return the heading rows: those just above the data that span its columns, unlike a title or date."""
    head: list[Row] = []
    for row in reversed(above[-_MAX_HEADING_ROWS:]):
        if len(row.cells) < 2 and head:
            break
        if 3 * len(row.cells) >= len(first.cells):
            head.insert(0, row)
    return head
