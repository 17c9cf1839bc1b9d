"""These limits bound the size of a file. All lie far above real use."""

from forcemath.schema import MAX_STEPS
from worksheets.errors import FileError
from worksheets.wording import gettext as _

MEGABYTE = 1024 * 1024
MAX_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_ROWS = 20_000
MAX_CELLS = 500_000
MAX_SHEETS = 100
MAX_TABLES = 500
MAX_COLUMNS = 100
# Sequence A has six series; the rest is room for zeros and preloads.
MAX_DATA_ROWS = 10 * MAX_STEPS
MAX_NUMBERS = 25 * MAX_DATA_ROWS
WORKBOOK_MEMORY = 512 * MEGABYTE
WORKBOOK_SECONDS = 20


def too_large(name: str) -> FileError:
    message = _("“%(name)s” is larger than %(limit)s MB. Copy the table into a new file.")
    return FileError(message % {"name": name, "limit": MAX_BYTES // MEGABYTE})


def too_many_cells() -> FileError:
    message = _(
        "The file spans more than %(rows)s rows, %(cells)s cells or %(sheets)s sheets. Perhaps a stray "
        "cell lies far from the table. Copy the table into a new file."
    )
    return FileError(message % {"rows": MAX_ROWS, "cells": MAX_CELLS, "sheets": MAX_SHEETS})
