"""This module tells a file's format from its content, because names lie: many an .xls is text."""

import re
from dataclasses import replace

from worksheets.cells import Sheet
from worksheets.errors import FileError
from worksheets.formats import logger_sheets
from worksheets.formats.decoding import CONTROL, decode
from worksheets.formats.delimited import HeadingTest, split_lines, split_rows
from worksheets.formats.workbooks import COMPOUND_FILE, ZIP_FILE, read_workbook
from worksheets.limits import MAX_BYTES, too_large
from worksheets.wording import gettext as _

_PADDING = re.compile(r'(?<=[^\r\n\x00])\x00++(?=[\s,;|"])')
_MARKUP = re.compile(r"\s*(%PDF-|\{\\rtf|<(\?xml|!doctype|html|table|meta|head|body)|MIME-Version:)", re.I)


def read_sheets(content: bytes, name: str, is_heading: HeadingTest | None = None) -> list[Sheet]:
    """Return the filled sheets of a CSV, TSV, text, XLSX, XLS or ODS file. `name` is only for messages."""
    if len(content) > MAX_BYTES:
        raise too_large(name)
    if content.startswith((ZIP_FILE, COMPOUND_FILE)):
        sheets = [logger_sheets.from_workbook(sheet) for sheet in read_workbook(content, name)]
    else:
        sheets = [_read_text(content, name, is_heading)]
    if not (filled := [sheet for sheet in sheets if sheet.rows]):
        raise FileError(_("“%(name)s” is empty.") % {"name": name})
    return filled


def _read_text(content: bytes, name: str, is_heading: HeadingTest | None) -> Sheet:
    text, notes = decode(content)
    # Old programs end a file with Ctrl-Z, and loggers pad it and its cells with NUL.
    text = _PADDING.sub("", text.rstrip("\x00\x1a"))
    if CONTROL.search(text) or _MARKUP.match(text):
        raise FileError(
            _("“%(name)s” is not a table that can be read. Save it as CSV, TSV, text, XLSX, XLS or ODS.")
            % {"name": name}
        )
    lines = split_lines(text)
    return replace(logger_sheets.from_text(lines) or Sheet("", split_rows(lines, is_heading)), notes=notes)
