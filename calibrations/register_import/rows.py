"""This module reads the rows of an import file into values, each with the cell that it came from."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _

from calibrations.register_import.columns import CHOICES, Layout
from forcemath.units import NEWTONS
from worksheets import Cell, FileError, Options, Row, Sheet, read_sheets
from worksheets.cells import column_letters
from worksheets.decimal_signs import choose_decimal_sign, value_of
from worksheets.errors import Report, listed
from worksheets.formats.apostrophe import unescaped
from worksheets.kinds import is_formula_error, is_shortened, quantity
from worksheets.sheet_choice import ignored_note, named_sheets
from worksheets.stated_units.masses import as_force
from worksheets.units import MASSES, unit_named, units_in

MAX_RECORDS = 5000
_SEARCHED_ROWS = 50
_NUMBERS = ("nominal_force", "rated_output", "temperature_coefficient_pct_per_k")
_IDENTIFIERS = ("serial", "number", "asset_number", "postcode")
_NOTHING = re.compile(r"[-–—]|n/a|k\. ?a\.", re.I)


@dataclass
class Entry:
    """An entry is one row. `values` has what is given and readable; `cells` has every column."""

    layout: Layout
    number: int
    cells: dict[str, Cell]
    values: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def about(self, name: str, message: str) -> str:
        names = {"column": self.layout.headings.label(name), "message": message}
        if name not in self.cells:
            return _("The file has no column “%(column)s”. %(message)s") % names
        return _("Cell %(cell)s, %(column)s: %(message)s") % (names | self.cells[name].named)

    def refuse(self, name: str, message: str) -> None:
        self.problems.append(self.about(name, message))


def read_entries(
    content: bytes, name: str, layout: Layout, options: Options
) -> tuple[list[Entry], list[str]]:
    """Return the file's rows as entries, and notes on the file as a whole."""
    sheets = read_sheets(content, name, lambda text: bool(layout.field_of(text)))
    sheet, head = _table(named_sheets(sheets, options.sheet), layout, name)
    columns, report = _columns(head, layout), Report(list(sheet.notes))
    rows = _body(sheet, head, report)
    if not 0 < len(rows) <= MAX_RECORDS:
        message = _("“%(name)s” must have 1 to %(limit)s rows below its headings, and has %(count)s.")
        raise FileError(message % {"name": name, "limit": MAX_RECORDS, "count": len(rows)})
    report.notes += ignored_note(sheets, sheet)
    if unused := sorted({column for row in rows for column in row.cells} - {*columns.values()}):
        names = listed(head[column].named["text"] or column_letters(column) for column in unused)
        report.notes.append(_("These columns were ignored: %(columns)s.") % {"columns": names})
    identifiers = (row[columns[each]] for row in rows for each in _IDENTIFIERS if each in columns)
    if numeric := [cell.address for cell in identifiers if cell.is_number]:
        message = _("The workbook holds these cells as numbers, so check for lost leading zeros: %(cells)s.")
        report.notes.append(message % {"cells": listed(numeric)})
    numbers = [row[columns[each]] for row in rows for each in _NUMBERS if each in columns]
    sign = choose_decimal_sign([], numbers, options.decimal_sign, report)
    entries = [_entry(layout, row, head, columns, sign) for row in rows]
    for entry in (each for each in entries if "nominal_force" in each.values):
        _settle_unit(entry, head[columns["nominal_force"]], options, report)
    return entries, report.distinct_notes


def _table(sheets: list[Sheet], layout: Layout, name: str) -> tuple[Sheet, Row]:
    def fields_in(row: Row) -> set[str]:
        return {name for cell in row.cells.values() if (name := layout.field_of(cell.text))}

    found = []
    for sheet in sheets:
        head = max(sheet.rows[:_SEARCHED_ROWS], key=lambda row: len(fields_in(row)))
        if layout.identity in (fields := fields_in(head)) and len(fields) > 1:
            found.append((sheet, head))
    if not found:
        text = _("No row of headings was found in “%(name)s”. It needs “%(column)s” and at least one more.")
        raise FileError(text % {"name": name, "column": layout.headings.label(layout.identity)})
    if len(found) > 1:
        names = [sheet.name for sheet, _head in found]
        message = _("More than one sheet holds such a list: %(sheets)s. Choose the sheet.")
        raise FileError(message % {"sheets": listed(names)}, option="sheet", choices=names)
    return found[0]


def _columns(head: Row, layout: Layout) -> dict[str, int]:
    columns: dict[str, int] = {}
    for cell in head.cells.values():
        if (name := layout.field_of(cell.text)) and columns.setdefault(name, cell.column) != cell.column:
            message = _("Cell %(cell)s: “%(text)s” means the same as the heading in %(other)s. Rename one.")
            raise FileError(message % (cell.named | {"other": head[columns[name]].address}))
    return columns


def _body(sheet: Sheet, head: Row, report: Report) -> list[Row]:
    def texts(row: Row) -> list[str]:
        return [cell.text for cell in row.cells.values()]

    rows = [row for row in sheet.rows if row.index > head.index and texts(row) != texts(head)]
    # A footer is lone cells at the end, set off by an empty row. Without the gap it may be a record.
    end = len(rows)
    for index in range(len(rows) - 1, 0, -1):
        if len(rows[index].cells) > 1:
            break
        if rows[index].index > rows[index - 1].index + 1:
            end = index
    above = [row for row in sheet.rows if row.index < head.index]
    if ignored := [row.number for row in above + rows[end:]]:
        report.notes.append(_("These rows were ignored: %(rows)s.") % {"rows": listed(ignored)})
    return rows[:end]


def _entry(layout: Layout, row: Row, head: Row, columns: dict[str, int], sign: str) -> Entry:
    entry = Entry(layout, row.number, {name: row[column] for name, column in columns.items()})
    if row.unplaced or (not row.sheet and max(row.cells) > max(head.cells)):
        message = _("The cells of this row do not line up with the headings. Look for a stray separator.")
        entry.problems.append(message)
    for name, cell in entry.cells.items():
        if cell.text and not _NOTHING.fullmatch(cell.text):
            _read(entry, name, cell if cell.sheet else replace(cell, text=unescaped(cell.text)), sign)
    _join_address(entry)
    return entry


def _read(entry: Entry, name: str, cell: Cell, sign: str) -> None:
    if is_formula_error(cell):
        entry.refuse(name, _("This is the formula error %(text)s. Enter the value.") % cell.named)
    elif "\ufffd" in cell.text:
        message = _("“%(text)s” has a character that could not be read. Type it again.")
        entry.refuse(name, message % cell.named)
    elif name in _NUMBERS:
        value, unit = value_of(cell, sign), quantity(cell).unit
        if value is None or (unit and name != "nominal_force"):
            message = _("“%(text)s” is not a number with the decimal sign “%(sign)s”.")
            entry.refuse(name, message % (cell.named | {"sign": sign}))
        else:
            entry.values[name] = float(value)
    elif name in CHOICES:
        words = CHOICES[name]
        if (key := words.key(cell.text)) is None:
            _refuse_choice(entry, name, cell.named["text"], [words.label(each) for each in words.words])
        else:
            entry.values[name] = key
    elif name in _IDENTIFIERS and is_shortened(cell):
        entry.refuse(name, _("A spreadsheet has shortened this to %(text)s. Enter it as text.") % cell.named)
    else:
        lines = [" ".join(line.split()) for line in cell.text.splitlines()]
        entry.values[name] = ("\n" if name == "address" else " ").join(filter(None, lines))


def _refuse_choice(entry: Entry, name: str, text: str, choices: list[str]) -> None:
    message = _("“%(text)s” is not one of these: %(choices)s.")
    entry.refuse(name, message % {"text": text, "choices": listed(choices)})


def _settle_unit(entry: Entry, heading: Cell, options: Options, report: Report) -> None:
    own = entry.values.pop("force_unit", "")
    stated = [unit_named(own) or own, quantity(entry.cells["nominal_force"]).unit]
    units = list(dict.fromkeys(filter(None, stated))) or units_in(heading.text)
    source = entry.cells["force_unit" if own else "nominal_force"] if any(stated) else heading
    if len(units) == 1 and units[0] in MASSES:
        units = [as_force(units[0], source, options.mass_as_force, report)]
    if len(units) != 1:
        message = _("Give one unit of force: in the cell, in the heading or in a column of its own.")
        entry.refuse("nominal_force", message)
    elif units[0] not in NEWTONS:
        _refuse_choice(entry, "force_unit" if own else "nominal_force", units[0], list(NEWTONS))
    else:
        entry.values["force_unit"] = units[0]


def _join_address(entry: Entry) -> None:
    parts = ("address", "street", "postcode", "town", "country")
    whole, street, postcode, town, country = (entry.values.pop(name, "") for name in parts)
    if address := "\n".join(filter(None, (whole, street, f"{postcode} {town}".strip(), country))):
        entry.values["address"] = address
    if cell := next((entry.cells[name] for name in parts if name in entry.cells), None):
        entry.cells["address"] = cell
