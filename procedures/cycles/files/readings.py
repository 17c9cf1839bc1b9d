"""A file to the readings of a run: chooses the sheet."""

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
from procedures.cycles.files.table import find_table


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
    """Raises `FileError` rather than guess. `positions` apply where the file gives none; else the usual."""
    if options.decimal_sign not in ("", *DECIMAL_SIGNS):
        raise FileError(
            _("The decimal sign must be a point or a comma."), option="decimal_sign", choices=DECIMAL_SIGNS
        )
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
            # A sheet with a slip in it is still a rival: passing over it could load last year's readings.
            rival = table is not None and (
                any(is_zero(row[table.force.column]) for row in table.rows)
                or (
                    len(table.series) == len(LAYOUTS[sequence].series)
                    and all(each.is_series for each in table.series)
                )
            )
            attempts.append(_Attempt(sheet, error, rival))
    chosen = _choose(attempts, name)
    if isinstance(chosen.outcome, FileError):
        raise chosen.outcome
    notes = [*chosen.sheet.notes, *chosen_note(chosen.sheet), *ignored_note(sheets, chosen.sheet)]
    return replace(chosen.outcome, notes=notes + chosen.outcome.notes)


def _choose(attempts: list[_Attempt], name: str) -> _Attempt:
    if not attempts:
        raise FileError(
            _(
                "No table of readings was found in “%(name)s”. It needs a column of forces, and beside it a "
                "column for each series or one column of readings in time order."
            )
            % {"name": name}
        )
    holding = [each for each in attempts if each.holds_readings]
    require_one([each.sheet for each in holding])
    return (holding or attempts)[0]
