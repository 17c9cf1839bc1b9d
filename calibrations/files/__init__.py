"""Files that people bring: text tables and workbooks, and the readings in them."""

from calibrations.files.blank import blank_workbook
from calibrations.files.cells import Cell, Row, Sheet
from calibrations.files.errors import FileError
from calibrations.files.limits import MAX_BYTES
from calibrations.files.readings import FileReadings, Options, read_readings
from calibrations.files.sheets import read_sheets

__all__ = [
    "MAX_BYTES",
    "Cell",
    "FileError",
    "FileReadings",
    "Options",
    "Row",
    "Sheet",
    "blank_workbook",
    "read_readings",
    "read_sheets",
]
