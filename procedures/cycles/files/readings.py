"""This module reads a run's readings from a file, and chooses the sheet that holds them."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from forcemath.dkd33.sequences import LAYOUTS
from procedures.cycles.files.force_columns import UnclearColumns, says_acted
from procedures.cycles.files.sheet_readings import read_table
from procedures.cycles.files.table import Table, find_table
from procedures.cycles.files.wanted import Wanted
from worksheets.cells import Sheet
from worksheets.errors import FileError
from worksheets.formats.sheets import read_sheets
from worksheets.interface import FileReadings, Options
from worksheets.kinds import is_zero
from worksheets.numbers import DECIMAL_SIGNS
from worksheets.sheet_choice import chosen_note, ignored_note, named_sheets, require_one


@dataclass(frozen=True)
class _Attempt:
    sheet: Sheet
    outcome: FileReadings | FileError
    holds_readings: bool


def read_readings(content: bytes, name: str, wanted: Wanted, options: Options) -> FileReadings:
    """Read a file's readings, or raise `FileError`."""
    if options.decimal_sign not in ("", *DECIMAL_SIGNS):
        message = _("The decimal sign must be a point or a comma.")
        raise FileError(message, option="decimal_sign", choices=DECIMAL_SIGNS)
    sheets = read_sheets(content, name)
    attempts = []
    for sheet in named_sheets(sheets, options.sheet):
        table = None
        try:
            if table := find_table(sheet, wanted):
                found = read_table(table, wanted, options)
                attempts.append(_Attempt(sheet, found, holds_readings=True))
        except FileError as error:
            # A sheet with a slip in it still counts: passing over it could load last year's readings.
            is_run = _looks_like_run(table, wanted.sequence) if table else _is_unclear_run(sheet, error)
            attempts.append(_Attempt(sheet, error, is_run))
    chosen = _choose(attempts, name)
    if isinstance(chosen.outcome, FileError):
        raise chosen.outcome
    notes = [*chosen.sheet.notes, *chosen_note(chosen.sheet), *ignored_note(sheets, chosen.sheet)]
    return replace(chosen.outcome, notes=notes + chosen.outcome.notes)


def _looks_like_run(table: Table, sequence: str) -> bool:
    if table.acted or says_acted(table.force) or any(is_zero(row[table.force.column]) for row in table.rows):
        return True
    return len(table.series) == len(LAYOUTS[sequence].series) and all(each.is_series for each in table.series)


def _is_unclear_run(sheet: Sheet, error: FileError) -> bool:
    zeros = sum(is_zero(next(iter(row.cells.values()))) for row in sheet.rows)
    return isinstance(error, UnclearColumns) and zeros > 1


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
