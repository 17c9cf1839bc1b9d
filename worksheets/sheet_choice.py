"""These functions choose among a workbook's sheets, and tell the user which one was read."""

from worksheets.cells import Sheet
from worksheets.errors import FileError, listed
from worksheets.wording import gettext as _


def named_sheets(sheets: list[Sheet], wanted: str) -> list[Sheet]:
    if not wanted or not sheets[0].name:
        return sheets
    if found := [sheet for sheet in sheets if sheet.name.strip().casefold() == wanted.strip().casefold()]:
        return found
    names = [sheet.name for sheet in sheets]
    message = _("The workbook has no filled sheet “%(sheet)s”. Choose one of these: %(sheets)s.")
    raise FileError(message % {"sheet": wanted, "sheets": listed(names)}, option="sheet", choices=names)


def chosen_note(chosen: Sheet) -> list[str]:
    return [_("The readings are from the sheet “%(sheet)s”.") % {"sheet": chosen.name}] if chosen.name else []


def ignored_note(sheets: list[Sheet], chosen: Sheet) -> list[str]:
    others = [sheet.name for sheet in sheets if sheet is not chosen]
    return [_("These sheets were ignored: %(sheets)s.") % {"sheets": listed(others)}] if others else []
