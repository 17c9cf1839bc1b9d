"""This module reads a run's readings from a file, and chooses the sheet that holds them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from django.utils.translation import gettext as _

from calibrations.files.cells import Sheet
from calibrations.files.errors import FileError
from calibrations.files.formats.sheets import read_sheets
from calibrations.files.interface import FileReadings, Options
from calibrations.files.kinds import is_zero
from calibrations.files.sheet_choice import chosen_note, ignored_note, named_sheets, require_one
from forcemath.dkd33.sequences import LAYOUTS
from laboratory.numbers import DECIMAL_SIGNS
from procedures.cycles.files.sheet_readings import read_table
from procedures.cycles.files.table import Table, find_table


@dataclass(frozen=True)
class _Attempt:
    sheet: Sheet
    outcome: FileReadings | FileError
    holds_readings: bool


def read_readings(
    content: bytes,
    name: str,
    *,
    sequence: str,
    force_unit: str,
    reading_unit: str,
    options: Options,
    positions: Sequence[str] = (),
) -> FileReadings:
    """Read a file's readings, or raise `FileError`. `positions` apply where the file gives none."""
    if options.decimal_sign not in ("", *DECIMAL_SIGNS):
        message = _("The decimal sign must be a point or a comma.")
        raise FileError(message, option="decimal_sign", choices=DECIMAL_SIGNS)
    usual = [Decimal(each) for each in positions or LAYOUTS[sequence].positions]
    sheets = read_sheets(content, name)
    attempts = []
    for sheet in named_sheets(sheets, options.sheet):
        table = None
        try:
            if table := find_table(sheet):
                found = read_table(table, sequence, force_unit, reading_unit, options.decimal_sign, usual)
                attempts.append(_Attempt(sheet, found, holds_readings=True))
        except FileError as error:
            # A sheet with a slip in it still counts: passing over it could load last year's readings.
            attempts.append(_Attempt(sheet, error, table is not None and _looks_like_run(table, sequence)))
    chosen = _choose(attempts, name)
    if isinstance(chosen.outcome, FileError):
        raise chosen.outcome
    notes = [*chosen.sheet.notes, *chosen_note(chosen.sheet), *ignored_note(sheets, chosen.sheet)]
    return replace(chosen.outcome, notes=notes + chosen.outcome.notes)


def _looks_like_run(table: Table, sequence: str) -> bool:
    if any(is_zero(row[table.force.column]) for row in table.rows):
        return True
    return len(table.series) == len(LAYOUTS[sequence].series) and all(each.is_series for each in table.series)


def _choose(attempts: list[_Attempt], name: str) -> _Attempt:
    if not attempts:
        message = _(
            "No table of readings was found in “%(name)s”. It needs a column of forces, and beside it a "
            "column for each series or one column of readings in time order."
        )
        raise FileError(message % {"name": name})
    holding = [each for each in attempts if each.holds_readings]
    require_one([each.sheet for each in holding])
    return (holding or attempts)[0]
