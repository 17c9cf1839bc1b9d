"""This module finds the tables on a sheet, and where the headings of each begin."""

import re
from dataclasses import replace
from itertools import groupby

from forcemath.schema import MAX_STEPS
from worksheets import words
from worksheets.cells import Cell, Row, Sheet
from worksheets.errors import FileError
from worksheets.headings import Heading
from worksheets.kinds import is_missing, is_numeric, is_zero, number_columns
from worksheets.limits import MAX_COLUMNS, MAX_DATA_ROWS, MAX_NUMBERS
from worksheets.mapping import Mapping
from worksheets.stated_units.in_headings import SHORT_WORD
from worksheets.table import Table, direction_of_force, filled_columns
from worksheets.units import unit_named
from worksheets.wording import gettext as _

_MAX_HEADING_ROWS = 8
_SEARCHED_ROWS = 50
# Fewer rows of numbers may be titles, or headings that count the series.
_CERTAIN_ROWS = 3
_BEGINS_AS_NUMBER = re.compile(r"\W{0,3}\d")
_ROW_LABELS = (words.POSITION, words.DIRECTION, words.UNIT, words.SERIES, words.FORCE)


def find_tables(sheet: Sheet, numbers: int) -> list[Table]:
    """Return a sheet's tables from top to bottom. A row of data has at least so many `numbers`."""
    _check_size(sheet)
    return tables_among(sheet, filled_rows(sheet.rows), numbers)


def filled_rows(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not all(map(is_missing, row.cells.values()))]


def tables_among(sheet: Sheet, rows: list[Row], numbers: int) -> list[Table]:
    # Each table is noted by where in `rows` its titles begin and end, its head, and where its rows begin.
    starts: list[tuple[int, int, list[Row], int]] = []
    place = {row.index: at for at, row in enumerate(rows)}
    floor = end = 0
    for is_data, group in groupby(rows, lambda row: len(number_columns(row)) >= numbers):
        run = list(group)
        before, begin, end = end - 1, end, end + len(run)
        if not is_data:
            continue
        filled = filled_columns(run)
        # Rows of series numbers or positions hold numbers too, but not in the first column.
        first = next(place[row.index] for row in run if filled[0] in number_columns(row))
        head = _head(rows[max(floor, first - _SEARCHED_ROWS) : first], filled)
        if head and (not starts or any(len(row.cells) > 1 for row in head)):
            top = place[head[0].index]
            while starts and starts[-1][3] >= top:
                starts.pop()
            starts.append((floor, top, head, place[head[-1].index] + 1))
        elif not starts:
            starts.append((0, begin, [], begin))
        elif direction_of_force(rows[before].text) and is_zero(rows[first][filled[0]]):
            starts.append((floor, begin, starts[-1][2], begin))
        floor = end if len(run) >= _CERTAIN_ROWS else max(floor, end - _SEARCHED_ROWS)
    ends = [*(each[1] for each in starts[1:]), len(rows)]
    preamble, tables = rows[: starts[0][1]] if starts else [], []
    for (floor, top, head, body), end in zip(starts, ends, strict=False):
        pointer = Mapping(sheet=sheet.name, first=str(rows[body].number))
        tables.append(Table(sheet, rows[floor:top], head, rows[body:end], pointer, numbers, preamble))
    return tables


def between(table: Table, first: int | None, last: int | None) -> Table:
    """Return the table with the rows from `first` to `last`, which may reach beyond those that were found."""
    start = table.rows[0].index if first is None else first
    end = table.rows[-1].index if last is None else last
    own = [row for row in table.rows if start <= row.index <= end]
    beyond = [row for row in filled_rows(table.sheet.rows) if start <= row.index <= end]
    above = [row for row in beyond if row.index < table.rows[0].index]
    rows = above + own + [row for row in beyond if row.index > table.rows[-1].index]
    if not any(map(number_columns, rows)):
        message = _("Rows %(first)s to %(last)s hold no numbers.")
        raise FileError(message % {"first": start + 1, "last": end + 1}, option="mapping")
    return replace(table, head=[row for row in table.head if row.index < start], rows=rows)


def _check_size(sheet: Sheet) -> None:
    """Refuse an oversized sheet, such as a logger's raw data, by a rough count before any parsing."""
    rows = numbers = 0
    first = None
    for row in sheet.rows:
        if not (cells := [cell for cell in row.cells.values() if _BEGINS_AS_NUMBER.match(cell.text)]):
            continue
        first, rows, numbers = first or cells[0], rows + 1, numbers + len(cells)
        if rows > MAX_DATA_ROWS or numbers > MAX_NUMBERS or len(cells) > MAX_STEPS + MAX_COLUMNS:
            message = _(
                "The table from cell %(cell)s on is too large for the %(most)s force steps that a run "
                "can take. Keep one value for each reading."
            )
            raise FileError(message % {"cell": first.address, "most": MAX_STEPS})


def _only_whole_numbers(cells: list[Cell]) -> bool:
    """Tell whether the cells hold only words and small whole numbers, such as 1, 2, 3, 4′ or 0, 0, 120."""
    texts = [cell.text for cell in cells if not (is_missing(cell) or cell.text[0].isalpha())]
    return len(texts) > 1 and all(re.fullmatch(r"-?\d{1,3}(\.0)?\D*", text) for text in texts)


def _is_title(row: Row) -> bool:
    """Tell whether a row is a lone text, or mixes words and figures like "Range, 50, kN, Date"."""
    numbers = sum(map(is_numeric, row.cells.values()))
    return len(row.cells) == 1 or 0 < numbers < len(row.cells) - 1


def _heads_steps(row: Row, head: list[Row], first: int) -> bool:
    """Tell whether a row has the heading of the steps, merged downwards, beside those of some groups."""
    heading = Heading(row[first], (row[first].text,))
    is_force = heading.says(words.FORCE) and not heading.says(words.TRANSDUCER)
    is_above = row.index == head[0].index - 1 and not head[0][first].text
    return is_above and len(row.cells) > 1 and not number_columns(row) and (is_force or bool(heading.units))


def _head(above: list[Row], filled: list[int]) -> list[Row]:
    """Return the heading rows. The search goes upwards from the data, so that it stops below any title."""
    head: list[Row] = []
    for row in reversed(above):
        first, rest = row[filled[0]], [row[column] for column in filled[1:]]
        numbers = len(set(number_columns(row)) & set(filled[1:]))
        # In a row of zeros, the decreasing half of the series may be empty.
        half = 2 * numbers == len(rest) > 2 and all(is_numeric(cell) or is_missing(cell) for cell in rest)
        # Whole numbers may count the series or give their positions. Other numbers are still data.
        has_readings = (half or numbers > len(rest) / 2) and not _only_whole_numbers(rest)
        if not head and (is_numeric(first) or is_zero(first) or has_readings):
            continue
        texts = sum(bool(cell.text) for cell in (first, *rest))
        labelled = any(each.fullmatch(first.text.strip(":[]()° ")) for each in _ROW_LABELS)
        groups = (not first.text or labelled) and any(cell.text for cell in rest)
        if any(words.FORCE.search(cell.text) for each in head for cell in each.cells.values()):
            # Without a column of steps, the first series' name stands above the first column.
            names = texts > 1 and all(
                Heading(cell, (cell.text,)).is_series_name for cell in row.cells.values()
            )
            belongs = row.index == head[0].index - 1 and (names or (groups and (texts > 2 or not first.text)))
        else:
            spans = texts > len(filled) / 2 and not (head and (_is_title(row) or has_readings))
            # A short word below the first heading may be a unit that is not known here.
            is_unit = not head and len(row.cells) == 1 and 0 < len(first.text) <= SHORT_WORD
            belongs = groups or spans or is_unit or bool(unit_named(first.text.strip("[]()")))
            belongs = belongs or (bool(head) and _heads_steps(row, head, filled[0]))
        if belongs:
            head.insert(0, row)
        if (head and not belongs) or len(head) == _MAX_HEADING_ROWS:
            break
    return head
