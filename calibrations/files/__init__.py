"""Files that people bring: text tables and workbooks, and the readings in them.

`formats` turns a file into `cells`. Three readers make something of them:

- `cycles`: the readings of DKD-R 3-3 and ISO 376, a column per series or a log;
- `plain_table`, with `named_columns` on top: any other table with headings above its numbers;
- `time_records`: sampled records, which are too long to go cell by cell.

The other modules are what readers share, here and in the procedures' own packages.
"""

from calibrations.files.cells import Cell, Row, Sheet
from calibrations.files.cycles.blank import blank_workbook
from calibrations.files.cycles.readings import read_readings
from calibrations.files.errors import FileError
from calibrations.files.formats.sheets import read_sheets
from calibrations.files.interface import FileReadings, Options
from calibrations.files.limits import MAX_BYTES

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
