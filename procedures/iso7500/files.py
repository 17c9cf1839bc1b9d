"""This module reads and writes files of a testing machine's readings, laid out as in cg-4, Annex B."""

import re
from decimal import Decimal
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from calibrations.document_files import DocumentFile, DocumentReadings
from calibrations.models import Run
from calibrations.readings import as_numbers
from forcemath.iso7500.document import HELD
from forcemath.units import NEWTONS
from laboratory.exports import Block, Sheet
from laboratory.exports.xlsx_file import as_xlsx
from laboratory.tabular import entered
from procedures.iso7500 import labels
from procedures.iso7500.method import (
    COLUMNS,
    SERIES,
    displays,
    has_weights,
    held_by_standard,
    steps_by_standard,
)
from procedures.iso7500.readings import series_of
from worksheets import Cell, FileError, FileReadings, Options, Row
from worksheets.headings import FORCE
from worksheets.kinds import is_missing, is_zero
from worksheets.numbers import decimal_string
from worksheets.plain_table import PlainTable, read_plain_table
from worksheets.units import FORCES, may_be_force, same_unit, units_in

_WORDS = {
    "indicated": re.compile(r"display|indicat|machine|anzeige|maschine|\bF_?i\b", re.I),
    "readings": re.compile(r"output|reading|signal|standard|deflection|normal|ausgang|messwert", re.I),
}
# With nothing but weights, a column that is headed so can only be the machine's.
_READING = re.compile(r"reading|messwert", re.I)
_DOWN = re.compile(r"decreas|\bdec\b|\bdown\b|abnehm|abwärts|fallend|[↓′']", re.I)
_NUMBER = re.compile(r"(?<![\d.,])\d(?![\d.,°])")


def read(
    content: bytes, name: str, method: dict[str, Any], force_unit: str, reading_unit: str, options: Options
) -> FileReadings:
    """Read the series that `method` sets up from a file, or raise `FileError`."""
    table = read_plain_table(content, name, options, reading_unit=reading_unit)
    force_column = _force_column(table)
    others = [column for column in table.columns if column != force_column]
    found = _series_columns(table, others, method, reading_unit)
    units = dict(zip(COLUMNS, (force_unit, reading_unit), strict=True))
    for key, unit in units.items():
        table.units.settle(found[key, False] + found[key, True], unit, _rising(method) + 1)
    blocks = _blocks(table, force_column, len(method["standards"]))
    steps = [row for _before, rows, _after in blocks for row in rows]
    cells: dict[str, str] = {}

    def value(field: str, cell: Cell, unit: str, optional: bool = False) -> str | None:
        if optional and is_missing(cell):
            return None
        cells[field] = cell.address
        number = table.number(cell, unit)
        return None if number is None else decimal_string(number)

    def ignore(cell: Cell) -> str | None:
        if not is_missing(cell):
            note = _(
                "Cell %(cell)s was ignored: the decreasing series has no reading at a standard’s top step."
            )
            table.report.notes.append(note % cell.named)
        return None

    def unread(cell: Cell) -> str | None:
        if not is_missing(cell):
            table.report.refuse(
                cell, _("Cell %(cell)s: weights make this step, so the standard has no reading.")
            )
        return None

    forces = [value(f"forces.{step}", row[force_column], force_unit) for step, row in enumerate(steps)]
    tops = {rows[-1].index for _before, rows, _after in blocks}
    used = [at for at, (_before, rows, _after) in enumerate(blocks) for _row in rows]
    held, weighed = held_by_standard(method), list(map(has_weights, method["standards"]))
    series: list[dict[str, Any]] = [{} for _each in range(_rising(method))]
    for (key, down), listed in found.items():
        unit = units[key]
        for index, column in enumerate(listed, start=SERIES - 1 if down else 0):
            own = f"series.{index}" if index < SERIES else "complementary"
            field = f"{own}.down" if down else own
            part = series[index].setdefault("down", {}) if down else series[index]
            part[key] = [
                ignore(row[column])
                if down and row.index in tops
                else unread(row[column])
                if key == "readings" and weighed[at]
                else value(f"{field}.{key}.{step}", row[column], unit, key == held[at])
                for step, (at, row) in enumerate(zip(used, steps, strict=True))
            ]
            zero = "zero" if key == "readings" else "indicated_zero_after"
            for at, (before, _rows, after) in enumerate(blocks):
                if key == "indicated" and not (is_missing(before[column]) or is_zero(before[column])):
                    message = _("Cell %(cell)s: the machine must show zero before loading.")
                    table.report.refuse(before[column], message)
                zeros = series[index].setdefault(zero, [None] * len(blocks))
                cell = (before if key == "readings" else after)[column]
                # The residual indication follows the last unloading, which the decreasing series has.
                if not is_missing(cell) and not (key == "readings" and (down or weighed[at])):
                    zeros[at] = value(f"{own}.{zero}.{at}", cell, unit)
    table.report.stop_on_problems()
    magnitudes = [decimal_string(abs(Decimal(force or 0)).normalize()) for force in forces]
    _check_blocks(method, [float(force) for force in magnitudes], blocks, force_column)
    readings = {"forces": magnitudes, "series": series[:SERIES]}
    complementary = {"complementary": series[SERIES]} if method.get("accessories") else {}
    return FileReadings(readings | complementary, table.report.distinct_notes, cells)


def _rising(method: dict[str, Any]) -> int:
    """Count the increasing series. The complementary one comes last."""
    return SERIES + bool(method.get("accessories"))


def _force_column(table: PlainTable) -> int:
    """Return the one column that is headed as a force and belongs to no series, or else the first."""
    named = [
        column
        for column in table.columns
        if FORCE.search(heading := table.heading(column))
        and not any(words.search(heading) for words in (*_WORDS.values(), _DOWN, _NUMBER))
        and set(units_in(heading)) <= FORCES.keys()
    ]
    return named[0] if len(named) == 1 else table.columns[0]


def _series_columns(
    table: PlainTable, others: list[int], method: dict[str, Any], reading_unit: str
) -> dict[tuple[str, bool], list[int]]:
    """Return the columns of the series, keyed by their display and by whether they are decreasing."""
    found: dict[tuple[str, bool], list[int]] = {(key, down): [] for down in (False, True) for key in COLUMNS}
    for column in others:
        heading = table.heading(column)
        kinds = [key for key, words in _WORDS.items() if words.search(heading)]
        units = units_in(heading)
        # A foreign unit says nothing about the column. It is refused with the column's values.
        is_foreign = units and units[-1] not in FORCES and not same_unit(units[-1], reading_unit)
        if "readings" not in displays(method["standards"]):
            kinds = ["indicated"] if kinds != ["readings"] or _READING.search(heading) else kinds
        elif units and reading_unit not in FORCES and not (is_foreign and len(kinds) == 1):
            kinds = ["indicated" if may_be_force(units[-1]) else "readings"]
        if len(kinds) == 1:
            found[kinds[0], bool(_DOWN.search(heading))].append(column)
        else:
            message = _("Cell %(cell)s: head this column “Machine” or “Standard”, or remove it.")
            table.report.refuse(table.heading_cell(column), message)
    table.report.stop_on_problems()
    # A document without a run does not say whether there is a decreasing series, and passes None.
    if (decreasing := method.get("decreasing", False)) is None:
        decreasing = any(found[key, True] for key in COLUMNS)
    for (key, down), listed in found.items():
        needed = (int(decreasing) if down else _rising(method)) * (key in displays(method["standards"]))
        if len(listed) != needed and (listed or {key} != set(held_by_standard(method))):
            if down:
                message = _(
                    "Decreasing columns “%(heading)s”: the set-up has %(needed)s, the table %(count)s."
                )
            else:
                message = _(
                    "Increasing columns “%(heading)s”: the set-up has %(needed)s, the table %(count)s."
                )
            names = {"needed": needed, "heading": labels.DISPLAYS[key], "count": len(listed)}
            raise FileError(message % names)
    _sort_by_number(table, [found[key, False] for key in COLUMNS])
    return found


def _sort_by_number(table: PlainTable, displays: list[list[int]]) -> None:
    """Sort both displays' columns by series number, or neither: sorting one would mismatch the pairs."""
    numbers = {column: _NUMBER.findall(table.heading(column))[:1] for each in displays for column in each}
    for listed in displays:
        stated = [numbers[column] for column in listed if numbers[column]]
        if all(numbers.values()):
            listed.sort(key=numbers.__getitem__)
        elif stated != sorted(stated):
            message = _("Cell %(cell)s: put the series in order, or give every column its series’ number.")
            raise FileError(message % table.heading_cell(listed[0]).named)


def _blocks(table: PlainTable, column: int, standards: int) -> list[tuple[Row, list[Row], Row]]:
    """Return for each standard the row of zeros before its steps, the steps, and the zeros after them."""
    runs = [(zero, list(rows)) for zero, rows in groupby(table.rows, lambda row: is_zero(row[column]))]
    zeros = [row for zero, rows in runs if zero for row in rows]
    shape = [len(rows) if zero else 0 for zero, rows in runs]
    if shape != [1, *[0, 2] * (standards - 1), 0, 1]:
        message = _(
            "From cell %(cell)s down, each standard needs a row at zero force, its steps, and a row at "
            "zero force again. Standards in the set-up: %(count)s."
        )
        raise FileError(message % {"cell": table.rows[0][column].address, "count": standards})
    return list(zip(zeros[::2], (rows for zero, rows in runs if not zero), zeros[1::2], strict=True))


def _check_blocks(
    method: dict[str, Any], forces: list[float], blocks: list[tuple[Row, list[Row], Row]], column: int
) -> None:
    for (_before, rows, _after), steps in zip(blocks, steps_by_standard(method, forces), strict=True):
        if len(rows) != len(steps):
            message = _("Cell %(cell)s: the set-up changes the standard at another step.")
            raise FileError(message % rows[-1][column].named)


def blank_workbook(run: Run) -> bytes:
    head: list[list[Any]] = [[_("Force")], [run.force_unit]]
    for _field, name, _series in series_of(run.readings):
        for key, unit in zip(
            displays(run.method["standards"]), (run.force_unit, run.reading_unit), strict=False
        ):
            head[0].append(f"{labels.DISPLAYS[key]} {name}")
            head[1].append(f"[{unit}]")
    rows: list[list[Any]] = []
    for steps in steps_by_standard(run.method, run.forces):
        for force in (0.0, *(run.forces[step] for step in steps), 0.0):
            rows.append([entered(force), *[""] * (len(head[0]) - 1)])
    return as_xlsx([Sheet(_("Readings"), [Block(rows, head, "ISO 7500-1")])])


def read_for_document(file: DocumentFile) -> DocumentReadings:
    """Read the series for `forcelab evaluate`, with the standards' ranges that the document gives."""
    listed = file.document.get("standards")
    listed = listed if listed and isinstance(listed, list) else [file.document.get("standard")]
    standards = [each if isinstance(each, dict) else {} for each in listed]
    method = {
        "mode": file.setting("mode", HELD, "constant_indicated"),
        "standards": [
            each | ({} if isinstance(each.get("up_to"), int | float) else {"up_to": None})
            for each in standards
        ],
        "accessories": file.document.get("accessories"),
        "decreasing": None,
    }
    units = file.setting("force_unit", NEWTONS), file.setting("reading_unit")
    found = read(file.content, file.name, method, *units, file.options)
    return DocumentReadings(as_numbers(found.readings), found.notes, found.cells, "series" in file.document)
