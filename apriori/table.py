"""Specimens from a table shaped like Table 11: a row for each force, a column for each serial number."""

import re
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from apriori.models import TypeSample
from calibrations.files import Cell, FileError, Row, Sheet, read_sheets
from calibrations.files.errors import Report, listed
from calibrations.files.heading_units import written_unit
from calibrations.files.headings import FORCE
from calibrations.files.kinds import is_missing, is_numeric, is_zero, quantity
from calibrations.files.numbers import denoised
from calibrations.files.units import spelled
from forcemath.steps import is_same
from forcemath.type_sample.document import folded
from forcemath.units import NEWTONS, factor
from laboratory.numbers import NumberError, parse_number
from laboratory.wording import shown

PLAIN_NUMBERS = ("per_cent", "fractions")

# Table 11 goes on to the right with what is derived from the specimens.
_DERIVED = re.compile(
    r"^max(imum|imal\w*)?\b(?![-_/]?\d)|limit|grenze|\bt\W*fa[ck]tor|^t$|"
    r"sided|seitig|value|wert\b|^mean$|^[nf] ?=",
    re.I,
)
_NO_SERIAL = re.compile(
    r"(?:[\s()\[\]/%,]|in|of|w_?rot|u_?rot|b['′]|ν|kN|MN|N|kgf|lbf)*|"
    r"serial ?(number|no\.?)s?|serien-?n\w*\.?",
    re.I,
)
_BATCH = re.compile(r"batch|charge|lot\b|los\b", re.I)
_FORCE_UNIT = re.compile(rf"(?<![\w/-])({'|'.join(NEWTONS)})(?![\w/-])|/ ?({'|'.join(NEWTONS)})$")
_NOT_PER_CENT = re.compile(
    r"\bppm\b|‰|\bpro ?mille?\b|\bper ?mill?e?\b|\b[mµμun]V ?/ ?V\b|\b10(?:\^ ?[-−]|⁻)\S+", re.I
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
    """`plain_numbers` says what a value without a per cent sign is. Text defaults to per cent."""

    forces: list[float]
    force_unit: str
    direction: str
    characteristic: str
    plain_numbers: str = ""

    @classmethod
    def of(cls, sample: TypeSample, characteristic: str, plain_numbers: str) -> "Wanted":
        return cls(sample.forces, sample.force_unit, sample.direction, characteristic, plain_numbers)


def read_table(content: bytes, name: str, wanted: Wanted) -> SpecimenTable:
    """Raises `FileError` with every cell at fault."""
    sheets = [
        each for each in read_sheets(content, name) if not each.hidden and _force_column(each) is not None
    ]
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
    rows = _in_order([row for row in numbered if not is_zero(row[left])], head, left, wanted)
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
    numbers = sorted(column for row in sheet.rows for column, cell in row.cells.items() if is_numeric(cell))
    return next(
        (column for column, third in zip(numbers, numbers[2:], strict=False) if column == third), None
    )


def _check_units(head: list[Row], left: int, wanted: Wanted) -> None:
    """A title may name any unit, as in "Type Z4, 2 mV/V". Without a number before it, it is the table's."""
    message = _("Cell %(cell)s: the unit is %(stated)s, and %(unit)s is needed.")
    for cell in (cell for row in head for cell in row.cells.values()):
        if found := _NOT_PER_CENT.search(re.sub(r"\d ?[^\W\d]\S*", "", cell.text[:200])):
            raise FileError(message % (cell.named | {"stated": found[0], "unit": "%"}))
    heading = next((row[left] for row in reversed(head) if row[left].text), None)
    if heading and (FORCE.match(heading.text) or spelled(heading.text.strip("[]()"))):
        unit = written_unit([heading.text])
        if unit and unit != "%" and unit not in NEWTONS:
            raise FileError(message % (heading.named | {"stated": unit, "unit": wanted.force_unit}))


def _in_order(rows: list[Row], head: list[Row], left: int, wanted: Wanted) -> list[Row]:
    """The row of each of the sample's steps. The steps settle what 1,000 means."""
    stated = [match[1] or match[2] for row in head if (match := _FORCE_UNIT.search(row[left].text))]

    def has(row: Row, force: float) -> bool:
        _digits, unit, meanings = quantity(row[left])
        if unit and unit not in NEWTONS:
            return False
        scale = factor(unit if unit in NEWTONS else (stated or [wanted.force_unit])[-1], wanted.force_unit)
        return any(is_same(abs(float(each)) * scale, force) for each in meanings.values())

    for ordered in (rows, rows[::-1]):
        if len(rows) == len(wanted.forces) and all(map(has, ordered, wanted.forces)):
            return ordered
    raise FileError(
        _("The forces in the table (%(found)s) are not the sample’s steps (%(steps)s %(unit)s).")
        % {
            "found": listed(row[left].named["text"] for row in rows),
            "steps": "; ".join(map(shown, wanted.forces)),
            "unit": wanted.force_unit,
        }
    )


def _check_direction(head: list[Row], wanted: Wanted) -> None:
    text = " ".join(cell.text for row in head for cell in row.cells.values())
    named = {direction for direction, words in _DIRECTIONS.items() if re.search(words, text, re.I)}
    # "Zug-Druck" and "tension and compression" name both, and so say nothing.
    if named and wanted.direction not in named:
        raise FileError(_("The table’s heading names the other direction of force than the sample’s."))


def _serials(head: list[Row], rows: list[Row], left: int, report: Report) -> list[Cell]:
    def derived(column: int) -> bool:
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
            if derived(column):
                report.notes.append(_("Columns with a maximum, a t factor or a limit were left out."))
            elif column in filled:
                report.refuse(cell, _("Cell %(cell)s: the serial number is missing."))
        elif serials.setdefault(folded(cell.text), cell) is not cell:
            report.refuse(cell, _("Cell %(cell)s: the serial number %(text)s is given twice."))
        elif any(_FORCE_UNIT.fullmatch(row[column].text.strip("()[] ").removeprefix("in ")) for row in head):
            message = _("Cell %(cell)s: its values are forces. Give them in per cent of the reading.")
            report.refuse(cell, message)
        elif cell.is_number:
            report.notes.append(
                _("Serial numbers are stored as numbers. Check that no leading zero is lost.")
            )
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
