"""This package reads the text tables and workbooks that people bring, and finds the readings in them.

`formats` turns a file into `cells`. `plain_table`, with `named_columns` on top, reads any table with headings
above its numbers. Each procedure has a reader for its own layout, and the other modules are what these share.
"""

from calibrations.files.cells import Cell, Row, Sheet
from calibrations.files.errors import FileError
from calibrations.files.formats.sheets import read_sheets
from calibrations.files.interface import FileReadings, Options
from calibrations.files.limits import MAX_BYTES

__all__ = ["MAX_BYTES", "Cell", "FileError", "FileReadings", "Options", "Row", "Sheet", "read_sheets"]
