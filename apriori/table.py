"""This module reads specimens from a table like Table 11: a row for each force, a column for each serial."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from apriori.models import TypeSample
from forcemath.steps import is_same
from forcemath.type_sample.document import folded
from laboratory.wording import shown
from worksheets import Cell, FileError, Row, Sheet, read_sheets
from worksheets.decimal_signs import denoised
from worksheets.errors import Report, listed
from worksheets.headings import Heading
from worksheets.kinds import is_formula_error, is_missing, is_numeric, is_shortened, is_zero, quantity
from worksheets.numbers import NumberError, parse_number
from worksheets.stated_units.factors import check_factor
from worksheets.stated_units.in_headings import MAX_HEADING, SHORT_WORD, written_unit
from worksheets.stated_units.in_remarks import check_remarked_factors, remarks_in, without_flags
from worksheets.stated_units.masses import as_force
from worksheets.units import FORCE_SYMBOL, FORCES, MASSES, TONS, unit_symbol
from worksheets.words import FORCE

PLAIN_NUMBERS = ("per_cent", "fractions")

# Table 11 goes on to the right with what is derived from the specimens.
_DERIVED = re.compile(
    r"^max(imum|imal\w*)?\b(?![-_/]?\d)|limit|grenze|\bt\W*fa[ck]tor|^t$|"
    r"sided|seitig|value|wert\b|^mean$|^[nf] ?=",
    re.I,
)
_NO_SERIAL = re.compile(
    rf"(?:[\s()\[\]/%,]|in|of|w_?rot|u_?rot|b['′]|ν|(?>{FORCE_SYMBOL}))*|"
    r"serial ?(number|no\.?)s?|serien-?n\w*\.?",
    re.I,
)
_BATCH = re.compile(r"batch|charge|lot\b|los\b", re.I)
_UNITS = "|".join([*FORCES, *MASSES, *TONS])
_FORCE_UNIT = re.compile(rf"(?<![\w/-])({_UNITS})(?![\w/-])|/ ?({_UNITS})$")
_NOT_PER_CENT = re.compile(
    r"\bppm\b|‰|\bpro ?mille?\b|\bper ?mill?e?\b|\b[mµμun]V ?/ ?V\b|\b10(?:\^ ?[-−]|⁻)\S+", re.I
)
_OF_VALUES = re.compile(
    r"[wu]_?rot|b['′]|ν|in |\[\D|\[[\d.,]+ ?%|reprodu|repeata|hyster|umkehr|\w+präzision", re.I
)
_DIRECTIONS = {"tension": r"\btensi(on|le)|\bzug", "compression": r"\bcompressi|\bdruck"}


@dataclass(frozen=True)
class SpecimenColumn:
    address: str
    serial: str
    batch: str
    values_pct: list[float | None]


@dataclass(frozen=True)
class SpecimenTable:
    specimens: list[SpecimenColumn]
    notes: list[str]


@dataclass(frozen=True)
class Wanted:
    """This says what a table must hold. `plain_numbers` gives the meaning of a value without a % sign.

    If it is empty, such a value counts as per cent in a text, and is refused in a workbook's number cell.
    """

    forces: list[float]
    force_unit: str
    direction: str
    characteristic: str
    plain_numbers: str = ""
    mass_as_force: Collection[str] = ()

    @classmethod
    def of(cls, sample: TypeSample, given: Mapping[str, Any]) -> "Wanted":
        """Return what a sample needs, with the choices `given` in a form or a request."""
        choices = given["characteristic"], given["plain_numbers"], given.get("mass_as_force", ())
        return cls(sample.forces, sample.force_unit, sample.direction, *choices)


def read_table(content: bytes, name: str, wanted: Wanted) -> SpecimenTable:
    """Read the specimens from a file, or raise `FileError` with every cell at fault."""
    visible = (each for each in read_sheets(content, name) if not each.hidden)
    sheets = [each for each in visible if _force_column(each) is not None]
    if not sheets:
        raise FileError(_("No column of forces was found. Give a row for each force step, as in Table 11."))
    if len(sheets) > 1:
        message = _("Several sheets hold a table: %(sheets)s. Paste the one you mean, or save it by itself.")
        raise FileError(message % {"sheets": listed(each.name for each in sheets)})
    sheet, report = sheets[0], Report(list(sheets[0].notes))
    left = _force_column(sheet) or 0
    numbered = [row for row in sheet.rows if is_numeric(row[left]) or is_zero(row[left])]
    head = [row for row in sheet.rows if row.index < numbered[0].index]
    _check_units(head, left, wanted)
    unit = _force_unit(head, left, wanted, report)
    rows = _in_order([row for row in numbered if not is_zero(row[left])], left, unit, wanted, report)
    _check_direction(head, wanted)
    batches = next((row for row in sheet.rows if _BATCH.match(row[left].text)), Row(0, {}))
    serials = _serials([row for row in head if row is not batches], rows, left, report)
    specimens = [
        SpecimenColumn(
            cell.address,
            cell.text.removeprefix("'"),
            "" if is_missing(batches[cell.column]) else batches[cell.column].text,
            [_value(row, cell.column, row is rows[-1], wanted, report) for row in rows],
        )
        for cell in serials
    ]
    report.stop_on_problems()
    return SpecimenTable(specimens, report.distinct_notes)


def _force_column(sheet: Sheet) -> int | None:
    """Return the leftmost column that holds at least three numbers."""
    numbers = sorted(column for row in sheet.rows for column, cell in row.cells.items() if is_numeric(cell))
    two_apart = zip(numbers, numbers[2:], strict=False)
    return next((column for column, third in two_apart if column == third), None)


def _check_units(head: list[Row], left: int, wanted: Wanted) -> None:
    """Refuse a heading's unit other than per cent. One after a number, as in "2 mV/V", is only a title's."""
    report = Report()
    for cell in (cell for row in head for cell in row.cells.values()):
        if found := _NOT_PER_CENT.search(re.sub(r"\d ?[^\W\d]\S*", "", cell.text[:MAX_HEADING])):
            report.refuse_unit(cell, found[0], "%")
        elif cell.column > left and _OF_VALUES.match(cell.text):
            check_factor(Heading(cell, (cell.text,)), "%", report)
            unit = written_unit([cell.text])
            if unit and unit_symbol(unit) not in ("%", *FORCES) and not _DERIVED.search(cell.text):
                report.refuse_unit(cell, unit, "%")
    check_remarked_factors(remarks_in(head), report)
    report.stop_on_problems()


def _force_unit(head: list[Row], left: int, wanted: Wanted, report: Report) -> str:
    cells = [row[left] for row in head if row[left].text]
    titles = [row for row in head if len(row.cells) == 1]
    stated = [
        (each.unit, each.cell)
        for each in remarks_in(titles)
        if each.about in ("forces", "all forces") and each.unit != "%"
    ]
    searched = ((_FORCE_UNIT.search(without_flags(cell.text[:MAX_HEADING])), cell) for cell in cells)
    stated += [(found[1] or found[2], cell) for found, cell in searched if found]
    if cells and (FORCE.match(cells[-1].text) or unit_symbol(cells[-1].text.strip("[]()"))):
        if cells[-1].row not in (row.index for row in titles):
            check_factor(Heading(cells[-1], (cells[-1].text,)), wanted.force_unit, report)
        if (unit := written_unit([cells[-1].text], SHORT_WORD)) not in ("", "%"):
            stated.append((unit_symbol(unit) or unit, cells[-1]))
    unit = as_force(*stated[-1], wanted.mass_as_force, report) if stated else wanted.force_unit
    if unit not in FORCES:
        report.refuse_unit(stated[-1][1], unit, wanted.force_unit)
    report.stop_on_problems()
    return unit


def _in_order(rows: list[Row], left: int, stated: str, wanted: Wanted, report: Report) -> list[Row]:
    """Return the rows in the order of the sample's steps, which also settle what "1,000" means."""

    def has(row: Row, force: float) -> bool:
        _digits, own, meanings = quantity(row[left])
        if (unit := as_force(own or stated, row[left], wanted.mass_as_force, report)) not in FORCES:
            return False
        scale = float(FORCES[unit] / FORCES[wanted.force_unit])
        return any(is_same(abs(float(each)) * scale, force) for each in meanings.values())

    for ordered in (rows, rows[::-1]):
        if len(rows) == len(wanted.forces) and all(map(has, ordered, wanted.forces)):
            return ordered
    message = _("The forces in the table (%(found)s) are not the sample’s steps (%(steps)s %(unit)s).")
    found, steps = listed(row[left].named["text"] for row in rows), "; ".join(map(shown, wanted.forces))
    raise FileError(message % {"found": found, "steps": steps, "unit": wanted.force_unit})


def _check_direction(head: list[Row], wanted: Wanted) -> None:
    text = " ".join(cell.text for row in head for cell in row.cells.values())
    named = {direction for direction, words in _DIRECTIONS.items() if re.search(words, text, re.I)}
    # "Zug-Druck" and "tension and compression" name both, and so say nothing.
    if named and wanted.direction not in named:
        raise FileError(_("The table’s heading names the other direction of force than the sample’s."))


def _serials(head: list[Row], rows: list[Row], left: int, report: Report) -> list[Cell]:
    def is_derived(column: int) -> bool:
        return any(_DERIVED.search(row[column].text) for row in head)

    def is_serial(cell: Cell) -> bool:
        return not _NO_SERIAL.fullmatch(cell.text) and not _DERIVED.search(cell.text)

    filled = sorted({column for row in rows for column in row.cells if column > left})
    named = next((row for row in reversed(head) if any(is_serial(row[column]) for column in filled)), None)
    if named is None:
        raise FileError(_("No serial numbers were found. Put them in the row above the values."))
    serials: dict[str, Cell] = {}
    for column in sorted({*filled, *(column for column in named.cells if column > left)}):
        cell = named[column]
        if not is_serial(cell):
            if is_derived(column):
                report.notes.append(_("Columns with a maximum, a t factor or a limit were left out."))
            elif column in filled:
                report.refuse(cell, _("Cell %(cell)s: the serial number is missing."))
        elif is_formula_error(cell) or is_shortened(cell) or cell.text.casefold() in ("n/a", "nan"):
            report.refuse(cell, _("Cell %(cell)s: “%(text)s” is no serial number. Enter it as text."))
        elif serials.setdefault(folded(cell.text), cell) is not cell:
            report.refuse(cell, _("Cell %(cell)s: the serial number %(text)s is given twice."))
        elif any(_FORCE_UNIT.fullmatch(row[column].text.strip("()[] ").removeprefix("in ")) for row in head):
            message = _("Cell %(cell)s: its values are forces. Give them in per cent of the reading.")
            report.refuse(cell, message)
        elif cell.is_number:
            note = _("Serial numbers are stored as numbers. Check that no leading zero is lost.")
            report.notes.append(note)
    return list(serials.values())


def _value(row: Row, column: int, top: bool, wanted: Wanted, report: Report) -> float | None:
    cell = row[column]
    if is_missing(cell) or row.unplaced:
        if row.unplaced or not (top and wanted.characteristic == "hysteresis"):
            report.refuse(cell, _("Cell %(cell)s: the value is missing. Enter it."))
        return None
    digits = cell.text.removeprefix("'").removesuffix("%").strip()
    try:
        value = denoised(parse_number(digits))
    except NumberError:
        report.refuse_number(cell)
        return None
    if cell.is_number and not wanted.plain_numbers:
        message = _(
            "A workbook stores a cell formatted as per cent as a fraction, so cell %(cell)s, “%(text)s”, "
            "can mean two things. Say what numbers without a per cent sign are."
        )
        raise FileError(message % cell.named, option="plain_numbers", choices=PLAIN_NUMBERS)
    if wanted.plain_numbers == "fractions" and not cell.text.endswith("%"):
        value *= Decimal(100)
    if not 0 <= value <= 100:
        report.refuse(cell, _("Cell %(cell)s: “%(text)s” is not between 0 and 100 per cent."))
    return float(value)
