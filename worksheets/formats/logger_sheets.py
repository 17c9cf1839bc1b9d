"""This module reduces a logger's export to a plain sheet: headings with their units, and the samples."""

from dataclasses import replace
from itertools import zip_longest

from worksheets.cells import OVERFLOW, Row, Sheet
from worksheets.formats import loggers
from worksheets.formats.delimited import split_line
from worksheets.limits import MAX_CELLS, MAX_COLUMNS, too_many_cells
from worksheets.numbers import interpretations


def from_text(lines: list[str]) -> Sheet | None:
    """Return the sheet of a logger's export, or None for any other text."""
    return _reduced(Sheet("", []), lines)


def from_workbook(sheet: Sheet) -> Sheet:
    """Reduce a sheet that holds a logger's export, and return any other as it is."""
    if loggers.first_line(map(_line, sheet.rows[: loggers.TITLE_LINES])) is None:
        return sheet
    lines = {row.index: _line(row) for row in sheet.rows}
    return _reduced(sheet, [lines.get(at, "") for at in range(max(lines) + 1)]) or sheet


def _line(row: Row) -> str:
    columns = range(min(max(row.cells), MAX_COLUMNS) + 1)
    return "\t".join(" ".join(row[column].text.split()) for column in columns)


def _reduced(sheet: Sheet, lines: list[str]) -> Sheet | None:
    if not (log := loggers.describe(lines)):
        return None
    if sum(line.count(log.separator) for line in lines) > MAX_CELLS:
        raise too_many_cells()
    # With another separator, the spreadsheet has left each line in one cell.
    given = {row.index: row for row in sheet.rows if log.separator == "\t"}

    def row_at(at: int) -> Row:
        if at in given:
            return given[at]
        texts = split_line(lines[at], log.separator)
        is_escaped = "\\" in lines[at] and not log.is_catman
        return Row.of(at, map(loggers.unescape, texts) if is_escaped else texts)

    rows = [row_at(at) for at in range(log.first)]
    clocks: dict[int, int] = {}
    for before, segment in zip([None, *log.segments], log.segments, strict=False):
        samples = [row_at(at) for at in segment.samples]
        if log.is_catman:
            _mark_overflows(samples)
        headings = (_heading(*each) for each in zip_longest(segment.names, segment.units, fillvalue=""))
        # LabVIEW may write a head before each single sample.
        is_same = before and (before.names, before.units) == (segment.names, segment.units)
        rows += samples if is_same and len(samples) == 1 else [Row.of(segment.line, headings), *samples]
        clocks = segment.clocks | clocks
    return replace(sheet, rows=[_on(sheet.name, row) for row in rows if row.cells], clocks=clocks)


def _heading(name: str, unit: str) -> str:
    return name if not unit or name.endswith((f"[{unit}]", f"({unit})")) else f"{name} [{unit}]"


def _on(sheet: str, row: Row) -> Row:
    if row.sheet == sheet:
        return row
    return Row(row.index, {column: replace(cell, sheet=sheet) for column, cell in row.cells.items()}, sheet)


def _mark_overflows(rows: list[Row]) -> None:
    suspects = (cell for row in rows for cell in row.cells.values() if cell.text.startswith(("-1", "−1")))
    for column in {cell.column for cell in suspects if _value(cell.text) == loggers.OVERFLOW_MARK}:
        filled = [row.cells for row in rows if column in row.cells]
        for at in list(loggers.overflows(_value(cells[column].text) for cells in filled)):
            filled[at][column] = replace(filled[at][column], text=OVERFLOW, is_number=False)


def _value(text: str) -> float:
    return float(min(interpretations(text).values(), key=abs, default=0))
