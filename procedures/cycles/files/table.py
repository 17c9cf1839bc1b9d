"""This module finds the table on a sheet: its rows of data, its headings, and what each column is for."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise

from django.utils.translation import gettext as _

from forcemath.schema import MAX_STEPS
from procedures.cycles.files.body import body_of
from procedures.cycles.files.force_columns import (
    Columns,
    holds_forces,
    holds_reference,
    several_forces,
    with_forces_beside,
)
from procedures.cycles.files.wanted import Wanted
from worksheets.cells import Cell, Row, Sheet
from worksheets.errors import FileError
from worksheets.headings import FORCE, LABEL, POSITION, SERIES, STEP, Heading
from worksheets.kinds import is_like_number, is_missing, is_numeric, is_words, is_zero, rough_value
from worksheets.limits import MAX_DATA_ROWS, MAX_NUMBERS
from worksheets.units import FORCES, unit_named

_MAX_HEADING_ROWS = 8
_MAX_COLUMNS = 100
_NAMES_SERIES = re.compile(r"(?:x|series|(?:mess)?reihe|run) ?\d\b|(?:pos\w* )?\d+ ?°(?! ?[CF])", re.I)
_BEGINS_AS_NUMBER = re.compile(r"\W{0,3}\d")


@dataclass(frozen=True)
class Table:
    titles: list[Row]
    head: list[Row]
    rows: list[Row]
    ignored_rows: list[Row]
    force: Heading
    series: list[Heading]
    others: list[Heading]
    preloads: list[Heading]
    """These are among the `others`."""
    acted: dict[int, Heading]
    """The column of the force that acted, by its series' column. Without steps, `force` is one of them."""
    reference: dict[int, Heading]
    """Likewise, the column of the reference transducer's readings."""

    @property
    def forces(self) -> list[Heading]:
        return list(dict.fromkeys([self.force, *self.acted.values()]))


def find_table(sheet: Sheet, wanted: Wanted) -> Table | None:
    _check_size(sheet)
    rows = [row for row in sheet.rows if not all(map(is_missing, row.cells.values()))]
    runs = _blocks_of_numbers(rows)
    core = max(runs, key=lambda run: sum(len(_number_columns(row)) for row in run), default=[])
    counts = Counter(column for row in core for column in _number_columns(row))
    filled = sorted(column for column, count in counts.items() if count >= len(core) / 2)
    if len(core) < 2 or not 2 <= len(filled) <= _MAX_COLUMNS:
        return None
    # Rows of series numbers or positions hold numbers too, but not in the first column.
    core = [row for row in core if filled[0] in _number_columns(row)]
    # A log may repeat its headings before each series: the first ones count.
    alike = (run for run in runs if sum(_number_columns(row) == filled for row in run) >= 3)
    start = next(row for row in next(alike, core) if filled[0] in _number_columns(row))
    head = _head([row for row in rows if row.index < min(start.index, core[0].index)], filled)
    columns = sorted({column for row in head + core for column in row.cells})[: 2 * _MAX_COLUMNS]
    headings = {column: _heading(head, column, core[0]) for column in {*columns, *filled}}
    found = _columns([headings[column] for column in sorted(headings)], filled, core, wanted)
    force, series = found.force, found.series
    if not series:
        return None
    below = [row for row in rows if not head or row.index > head[-1].index]
    body = body_of(below, core, force.column, [each.column for each in series])
    used = {row.index for row in head + body}
    for column in {column for row in body for column in row.cells} - set(headings):
        headings[column] = _heading(head, column, core[0])
    taken = {each.column for each in (force, *series, *found.acted.values(), *found.reference.values())}
    others = [each for column, each in sorted(headings.items()) if column not in taken]
    preloads = [each for each in others if each.is_preload]
    if found.acted or found.reference:
        preloads = [
            each
            for each in preloads
            if not (holds_forces(each, core, wanted) or holds_reference(each, core, wanted))
        ]
    return Table(
        titles=[row for row in rows if row.index < (head or body)[0].index],
        head=head,
        rows=body,
        ignored_rows=[row for row in rows if row.index not in used],
        force=force,
        series=series,
        others=others,
        preloads=preloads,
        acted=found.acted,
        reference=found.reference,
    )


def _columns(headings: list[Heading], filled: list[int], core: list[Row], wanted: Wanted) -> Columns:
    def series_among(some: list[Heading], force: Heading) -> list[Heading]:
        return _series_headings(some, filled, force)

    # A column that a form provides for may have been left empty, but one of words holds no forces.
    numeric = [each for each in headings if each.column in filled or _may_hold_numbers(each, core)]
    if found := with_forces_beside(numeric, core, wanted, series_among):
        return found
    force = _force_heading([each for each in headings if each.column in filled], core)
    series, forces = series_among(headings, force), [each for each in numeric if each.is_force]
    if not series and len(forces) > 1:
        raise several_forces(forces)
    return Columns(force, series)


def _may_hold_numbers(heading: Heading, core: list[Row]) -> bool:
    return heading.is_series or any(is_numeric(row[heading.column]) for row in core)


def _check_size(sheet: Sheet) -> None:
    """Refuse an oversized sheet, such as a logger's raw data, by a rough count before any parsing."""
    rows = numbers = 0
    first = None
    for row in sheet.rows:
        cells = [cell for cell in row.cells.values() if _BEGINS_AS_NUMBER.match(cell.text)]
        if len(cells) < 2:
            continue
        first, rows, numbers = first or cells[0], rows + 1, numbers + len(cells)
        if rows > MAX_DATA_ROWS or numbers > MAX_NUMBERS:
            message = _(
                "The table from cell %(cell)s on is too large for the %(most)s force steps that a run "
                "can take. Keep one value for each reading."
            )
            raise FileError(message % {"cell": first.address, "most": MAX_STEPS})


def _number_columns(row: Row) -> list[int]:
    """Return the columns that hold numbers, damaged ones included, so that a refusal can name them."""
    return [
        column
        for column, cell in row.cells.items()
        if is_numeric(cell) or (is_like_number(cell) and re.search(r"\d[.,]\d\d", cell.text))
    ]


def _blocks_of_numbers(rows: list[Row]) -> list[list[Row]]:
    return [list(run) for numeric, run in groupby(rows, lambda row: len(_number_columns(row)) > 1) if numeric]


def _only_whole_numbers(cells: list[Cell]) -> bool:
    """Tell whether the cells hold only small whole numbers, such as 1, 2, 3, 4′ or 0, 0, 120."""
    texts = [cell.text for cell in cells if not is_missing(cell)]
    return len(texts) > 1 and all(re.fullmatch(r"-?\d{1,3}(\.0)?\D*", text) for text in texts)


def _head(above: list[Row], filled: list[int]) -> list[Row]:
    """Return the heading rows. The search goes upwards from the data, so that it stops below any title."""
    head: list[Row] = []
    for row in reversed(above):
        first, rest = row[filled[0]], [row[column] for column in filled[1:]]
        numbers = len(set(_number_columns(row)) & set(filled[1:]))
        # Whole numbers may count the series or give their positions. Other numbers are still data.
        # In a row of zeros, the decreasing half of the series may be empty.
        half = 2 * numbers == len(rest) > 2 and all(is_numeric(cell) or is_missing(cell) for cell in rest)
        has_readings = (half or numbers > len(rest) / 2) and not _only_whole_numbers(rest)
        if not head and (is_numeric(first) or is_zero(first) or has_readings):
            continue
        texts = sum(bool(cell.text) for cell in (first, *rest))
        labelled = any(words.fullmatch(first.text.strip(":[]()° ")) for words in (POSITION, LABEL, SERIES))
        groups = (not first.text or labelled) and any(cell.text for cell in rest)
        if any(FORCE.search(cell.text) for each in head for cell in each.cells.values()):
            # Without a column of steps, the first series' name stands above the first column.
            names = texts > 1 and all(_NAMES_SERIES.match(cell.text) for cell in row.cells.values())
            belongs = row.index == head[0].index - 1 and (names or (groups and (texts > 2 or not first.text)))
        else:
            belongs = groups or texts > len(filled) / 2 or bool(unit_named(first.text.strip("[]()")))
        if belongs:
            head.insert(0, row)
        elif head:
            break
        if len(head) == _MAX_HEADING_ROWS:
            break
    return head


def _heading(head: list[Row], column: int, first_row: Row) -> Heading:
    cells, parts = [], []
    for row in head:
        cell = row[column]
        if is_missing(cell) and cell.text.casefold() != "x":
            continue
        values = [value for each in row.cells.values() if (value := rough_value(each)) is not None]
        labelled = any(POSITION.search(each.text) for each in row.cells.values() if is_words(each))
        angles = labelled or (len(values) > 1 and (max(values) >= 30 or not any(values)))
        cells.append(cell)
        parts.append(f"{cell.text}°" if angles and is_numeric(cell) else cell.text)
    return Heading(cells[0] if cells else first_row[column], tuple(parts))


def _counts_up(heading: Heading, core: list[Row]) -> bool:
    values = [value for row in core if (value := rough_value(row[heading.column])) is not None]
    return all(before < after for before, after in pairwise(values))


def _force_heading(headings: list[Heading], core: list[Row]) -> Heading:
    named = [each for each in headings if each.is_force]
    named = [each for each in named if not each.is_series] or named[:1]
    named = [each for each in named if each.units] or named
    if len(named) > 1:
        raise several_forces(named)
    if named:
        return named[0]
    first, second = headings[:2]
    if (STEP.search(first.text) or FORCE.search(first.text)) and (second.is_series or second.is_reading):
        return first
    plain = [each for each in headings if not (each.is_aside or each.is_position)] or headings
    for each in plain:
        if set(each.units) & set(FORCES) and not (each.is_series or each.is_reading):
            return each
    # An unnamed counter or time only rises, while the forces beside it come back to zero.
    while len(plain) > 2 and _counts_up(plain[0], core):
        if not any(sum(is_zero(row[each.column]) for row in core) > 1 for each in plain[1:-1]):
            break
        plain = plain[1:]
    return plain[0]


def _series_headings(headings: list[Heading], filled: list[int], force: Heading) -> list[Heading]:
    def may_be_series(each: Heading) -> bool:
        if each == force or each.is_aside or each.is_preload or each.is_position:
            return False
        if each.column not in filled:
            # A series that is mostly empty or damaged is still one, if its heading says so.
            return each.number is not None and each.column > force.column
        if each.is_series or each.is_reading:
            return True
        return not each.is_force and (each.column > force.column or bool(each.units))

    series = list(filter(may_be_series, headings))
    # In a log, a lone column "Series" counts the series.
    counters = [each for each in series if SERIES.fullmatch(each.text)]
    return [each for each in series if each not in counters] if len(counters) == 1 < len(series) else series
