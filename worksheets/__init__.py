"""This package reads the tables that laboratories bring. It needs no Django.

`formats` turns a file into `cells`, and `finding` finds the tables in them. A `mapping` says what each column
holds, and `guess` proposes one. `values` reads the numbers, and `loadings` puts them in the order of
measuring. A procedure supplies only its `needs` and where each value is stored. Start at `reader`.
"""

from worksheets.cells import Cell, Row, Sheet
from worksheets.errors import FileError
from worksheets.formats.sheets import read_sheets
from worksheets.interface import FileReadings, Gap, Options
from worksheets.limits import MAX_BYTES
from worksheets.mapped import Mapped
from worksheets.mapping import Mapping
from worksheets.reader import Reader
from worksheets.table import Table

__all__ = [
    "MAX_BYTES",
    "Cell",
    "FileError",
    "FileReadings",
    "Gap",
    "Mapped",
    "Mapping",
    "Options",
    "Reader",
    "Row",
    "Sheet",
    "Table",
    "read_sheets",
]
