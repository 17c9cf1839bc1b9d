"""A file to the readings of a run: chooses the sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from django.utils.translation import gettext as _

from calibrations.files.cells import Sheet
from calibrations.files.errors import FileError, listed
from calibrations.files.kinds import is_zero
from calibrations.files.sheet_readings import FileReadings, read_table
from calibrations.files.sheets import read_sheets
from calibrations.files.table import find_table
from forcemath.dkd33.sequences import LAYOUTS
from laboratory.numbers import DECIMAL_SIGNS


@dataclass(frozen=True)
class Options:
    """What the user settles where the file is ambiguous."""

    decimal_sign: str = ""
    sheet: str = ""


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
    options: Options = Options(),
    positions: Sequence[str] = (),
) -> FileReadings:
    """Raises `FileError` rather than guess. `positions` apply where the file gives none; else the usual."""
    if options.decimal_sign not in ("", *DECIMAL_SIGNS):
        raise FileError(
            _("The decimal sign must be a point or a comma."), option="decimal_sign", choices=DECIMAL_SIGNS
        )
    usual = [Decimal(each) for each in positions or LAYOUTS[sequence].positions]
    sheets = [sheet for sheet in read_sheets(content, name) if sheet.rows]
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
    notes = list(chosen.sheet.notes)
    if chosen.sheet.name:
        notes.append(_("The readings are from the sheet “%(sheet)s”.") % {"sheet": chosen.sheet.name})
    if others := [sheet.name for sheet in sheets if sheet is not chosen.sheet]:
        notes.append(_("These sheets were ignored: %(sheets)s.") % {"sheets": listed(others)})
    return replace(chosen.outcome, notes=notes + chosen.outcome.notes)


def named_sheets(sheets: list[Sheet], wanted: str) -> list[Sheet]:
    if not wanted or not sheets[0].name:
        return sheets
    if found := [sheet for sheet in sheets if sheet.name.strip().casefold() == wanted.strip().casefold()]:
        return found
    names = [sheet.name for sheet in sheets]
    raise FileError(
        _("The workbook has no filled sheet “%(sheet)s”. Choose one of these: %(sheets)s.")
        % {"sheet": wanted, "sheets": listed(names)},
        option="sheet",
        choices=names,
    )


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
    if len(holding) > 1:
        names = [each.sheet.name for each in holding]
        raise FileError(
            _("More than one sheet holds readings: %(sheets)s. Choose the sheet.")
            % {"sheets": listed(names)},
            option="sheet",
            choices=names,
        )
    return (holding or attempts)[0]
