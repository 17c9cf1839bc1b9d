"""This package reads the text tables and workbooks that people bring, and finds the readings in them.

`formats` turns a file into `cells`. `plain_table`, with `named_columns` on top, reads any table with headings
above its numbers. Each procedure has a reader for its own layout, and the other modules are what these share.
"""

from worksheets.cells import Cell, Row, Sheet
from worksheets.errors import FileError
from worksheets.formats.sheets import read_sheets
from worksheets.interface import FileReadings, Options
from worksheets.limits import MAX_BYTES

__all__ = ["MAX_BYTES", "Cell", "FileError", "FileReadings", "Options", "Row", "Sheet", "read_sheets"]
