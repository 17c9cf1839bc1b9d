"""This module turns the table that was found on a sheet into the readings of a run."""

import re
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from forcemath.dkd33.sequences import LAYOUTS
from procedures.cycles.files.column_layout import read_columns
from procedures.cycles.files.column_units import ColumnUnits
from procedures.cycles.files.forces_acted import Beside, check_none_overlooked, without_empty_columns
from procedures.cycles.files.loadings import Layout, Loading
from procedures.cycles.files.log_layout import read_log
from procedures.cycles.files.steps import read_steps
from procedures.cycles.files.table import Table
from procedures.cycles.files.values import Values
from procedures.cycles.files.wanted import Wanted
from worksheets.cells import Cell, column_letters
from worksheets.errors import FileError, Report, listed
from worksheets.interface import FileReadings, Options
from worksheets.kinds import is_missing, is_numeric, is_words, rough_value
from worksheets.numbers import decimal_string

_SERIES_NAME = re.compile(r"(?:x|series|(?:mess)?reihe) ?\d\b", re.I)
_MAX_POSITION_NUMBER = 6


def read_table(table: Table, wanted: Wanted, options: Options) -> FileReadings:
    _check_orientation(table)
    report, sequence = Report(), wanted.sequence
    table = without_empty_columns(_without_extras(table, wanted))
    _check_surroundings(table, report)
    values = Values(
        table, ColumnUnits(table, wanted, options.mass_as_force, report), options.decimal_sign, report
    )
    try:
        table, rows = read_steps(table, wanted, values, report)
        check_none_overlooked(table, rows, wanted)
        if len(table.series) == 1:
            layout = read_log(table, rows, sequence, report)
        else:
            layout = read_columns(table, rows, wanted, values, report)
    except FileError as error:
        if error.option:
            raise
        # The layout is unclear, but the cells that are no numbers can be named already.
        for cell in (row[each.column] for row in table.rows for each in table.series):
            if not is_missing(cell):
                values.reading(cell)
        raise FileError(*error.problems, *report.problems) from None
    _check_positions(layout, report)
    usual = [Decimal(each) for each in wanted.positions or LAYOUTS[sequence].positions]
    readings, cells = _stored_readings(layout, usual, values, report)
    Beside(table, layout, wanted, values, report).read(readings["cycles"], cells)
    report.stop_on_problems()
    _note_unused(table, layout, sequence, report)
    return FileReadings(readings, report.distinct_notes, cells)


def _check_orientation(table: Table) -> None:
    for heading in (each for each in table.others if each.column < table.force.column):
        names = [cell for row in table.rows if _SERIES_NAME.match((cell := row[heading.column]).text)]
        # A log may name the series in each row too, but then the names repeat.
        if len(table.series) > 1 and len({cell.text for cell in names}) == len(names) > 1:
            message = _(
                "Cell %(cell)s: the series “%(text)s” runs along a row. Transpose the table, so that "
                "each series has a column."
            )
            raise FileError(message % names[0].named)


def _without_extras(table: Table, wanted: Wanted) -> Table:
    """Set further columns of numbers aside, if the headings already name every series that is needed."""
    forces = [abs(value) for row in table.rows if (value := rough_value(row[table.force.column])) is not None]
    is_log = any(after < before for before, after in pairwise(forces[:-1])) and not wanted.second_machine_from
    if is_log:
        named = [each for each in table.series if each.is_reading or each.is_series or "mV/V" in each.units]
    else:
        named = [each for each in table.series if each.is_series]
    if partnered := table.acted or table.reference:
        named = [each for each in table.series if each.column in partnered]
    extras = [each for each in table.series if each not in named]
    needed = 1 if is_log else len(LAYOUTS[wanted.sequence].series)
    if partnered or (len(named) == needed and all(each.parts for each in extras)):
        return replace(table, series=named, others=table.others + extras)
    return table


def _check_surroundings(table: Table, report: Report) -> None:
    bare = [
        next(iter(row.cells.values()))
        for row in table.ignored_rows
        if sum(map(is_numeric, row.cells.values())) > 1 and not any(map(is_words, row.cells.values()))
    ]
    column = table.force.column
    continued = [cell for cell in bare if cell.column == column and rough_value(cell) == 0]
    if len(bare) > 2 or continued:
        message = _(
            "Cell %(cell)s begins a second table of numbers. Keep only one run's readings on the sheet."
        )
        report.refuse((continued or bare)[0], message)
    # A decimal comma in a comma-separated row splits a number, and pushes the rest to the right.
    beside = table.series[-1].column + 1
    if any(each.column == beside and (not each.parts or each.is_remark) for each in table.others):
        for cell in filter(is_numeric, (row[beside] for row in table.rows)):
            message = _(
                "Cell %(cell)s: the number “%(text)s” stands beside the last series. Look for a shifted "
                "cell or a split number in this row, or give the column a heading."
            )
            report.refuse(cell, message)


def _stored_readings(
    layout: Layout, usual: list[Decimal], values: Values, report: Report
) -> tuple[dict[str, Any], dict[str, str]]:
    """Return the readings in their stored shape, and the address of the cell that each came from."""
    cells = {f"forces.{index}": step.cell.address for index, step in enumerate(layout.steps)}

    def reading(field: str, cell: Cell | None) -> str | None:
        if cell is None:
            return None
        cells[field] = cell.address
        value = values.reading(cell)
        return None if value is None else decimal_string(value)

    def zeros(field: str, loading: Loading) -> dict[str, Any]:
        names = ("zero", "zero_after", *(("second_zero", "second_zero_after") if loading.second_zero else ()))
        return {name: reading(f"{field}.{name}", getattr(loading, name)) for name in names}

    cycles = []
    positions = _positions(layout, usual, report)
    for index, (cycle, position) in enumerate(zip(layout.cycles, positions, strict=True)):
        field = f"cycles.{index}"
        if cycle.position:
            cells[f"{field}.position"] = cycle.position[1].address
        series = {
            name: [reading(f"{field}.{name}.{step}", cell) for step, cell in enumerate(found)]
            for name, found in (("up", cycle.up), ("down", cycle.down))
            if found is not None
        }
        cycles.append({"position": decimal_string(position.normalize())} | zeros(field, cycle) | series)
    readings: dict[str, Any] = {
        "forces": [decimal_string(step.force) for step in layout.steps],
        "cycles": cycles,
    }
    if layout.last_preload:
        readings["last_preload"] = zeros("last_preload", layout.last_preload)
    return readings, cells


def _check_positions(layout: Layout, report: Report) -> None:
    """Refuse positions above 360°, and drop those that are only counted: position 2 is not 2°."""
    stated = [cycle.position for cycle in layout.cycles if cycle.position]
    angles = {angle for angle, _cell in stated}
    if any(angles) and angles <= set(range(_MAX_POSITION_NUMBER + 1)):
        report.notes.append(_("The file numbers the mounting positions, and does not give their angles."))
        for cycle in layout.cycles:
            cycle.position = None
    for angle, cell in stated:
        if abs(angle) > 360:
            report.refuse(cell, _("Cell %(cell)s: the mounting position is more than 360°. Correct it."))


def _positions(layout: Layout, usual: list[Decimal], report: Report) -> list[Decimal]:
    positions: list[Decimal] = []
    for index, cycle in enumerate(layout.cycles):
        if cycle.position:
            positions.append(cycle.position[0])
        else:
            unmoved = index and usual[index] == usual[index - 1]
            positions.append(positions[-1] if unmoved else usual[index])
    if all(cycle.position for cycle in layout.cycles):
        note = _("The file gives the mounting positions %(positions)s.")
    else:
        note = _("The file does not give every mounting position. They were taken as %(positions)s.")
    report.notes.append(note % {"positions": listed(f"{decimal_string(each)}°" for each in positions)})
    return positions


def _note_unused(table: Table, layout: Layout, sequence: str, report: Report) -> None:
    report.note_ignored(table.ignored_rows)
    used = {cycle.position[1].column for cycle in layout.cycles if cycle.position}
    used |= {layout.last_preload.zero.column} if layout.last_preload else set()
    if unused := sorted({each.column for each in table.others} - used):
        columns = listed(map(column_letters, unused))
        report.notes.append(_("These columns were ignored: %(columns)s.") % {"columns": columns})
    if LAYOUTS[sequence].reduced and not layout.last_preload:
        note = _("The file has no zero readings of the last preload, which this sequence needs.")
        report.notes.append(note)
