"""This module turns a table whose steps run across, and parts tables that stand side by side."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from worksheets import words
from worksheets.cells import Cell, Row, column_letters
from worksheets.finding import tables_among
from worksheets.table import Table, direction_of_force

_FEWEST_STEPS = 3


def runs_across(table: Table) -> bool:
    """Tell whether most rows grow like a series does, while most columns do not."""
    labels = [
        at for at, each in table.headings.items() if each.says(words.POSITION, words.SERIES, words.COUNTER)
    ]
    filled = [at for at in table.filled if at not in labels or table.headings[at].is_marked]
    if len(filled) <= _FEWEST_STEPS:
        return False
    rows = [[abs(table.rough(row[column]) or 0) for column in filled] for row in table.core]
    first = table.headings[filled[0]]
    if first.is_force and not first.is_marked and _grows([row[0] for row in rows]):
        return False
    rows = [_without_zeros(row) for row in rows]
    columns = [list(column) for column in zip(*rows, strict=True) if any(column)]
    if _grows([row[0] for row in rows]):
        return False
    rows = [row for row in rows if sum(map(bool, row)) >= _FEWEST_STEPS]
    return 2 * sum(map(_grows, rows)) > len(rows) and 2 * sum(map(_grows, columns)) < len(columns)


def _without_zeros(values: list[float]) -> list[float]:
    """Set the zero readings to 0, since they may grow by chance."""
    least = max(values) / 100
    return [value if value > least else 0 for value in values]


def _grows(values: list[float]) -> bool:
    rises = "".join("+" if after > 1.02 * before > 0 else " " for before, after in pairwise(values))
    return "+" * (_FEWEST_STEPS - 1) in rises


def turned(table: Table) -> Table:
    """Return the table with its columns as rows. A lone text above the steps becomes a title."""
    above = [row for row in table.head if len(row.cells) < _FEWEST_STEPS]
    block = [row for row in table.head if len(row.cells) >= _FEWEST_STEPS]
    block += [row for row in table.rows if row.index <= table.core[-1].index]
    lines: dict[int, dict[int, Cell]] = defaultdict(dict)
    for row in block:
        for column, cell in row.cells.items():
            lines[column][row.index] = cell
    rows = [Row(column, lines[column], table.sheet.name, turned=True) for column in sorted(lines)]
    found = tables_among(table.sheet, rows, table.numbers)
    head = found[0].head if found else []
    rows = [row for row in rows if not head or row.index > head[-1].index]
    around = table.titles + above + [row for row in table.rows if row.index > table.core[-1].index]
    return replace(table, titles=around, head=head, rows=rows)


def side_by_side(table: Table) -> list[Table]:
    """Part a table whose headings repeat, if they name the same series again or another direction."""
    either = re.compile("|".join(each.pattern for each in words.DIRECTIONS_OF_FORCE.values()), re.I)
    columns = [column for column in table.columns if table.headings[column].parts]
    texts = [re.sub(r"\W", "", either.sub("", table.headings[column].text)) for column in columns]
    width = next((at for at in range(2, len(texts)) if texts == texts[:at] * (len(texts) // at)), 0)
    if not width:
        return [table]
    edges = [0, *columns[width::width], table.columns[-1] + 1]
    parts = [_part(table, range(left, right)) for left, right in pairwise(edges)]
    is_numbered = any(table.headings[column].number is not None for column in columns)
    is_parted = is_numbered or len({part.direction for part in parts}) > 1
    return parts if is_parted and all(part.rows for part in parts) else [table]


def _part(table: Table, columns: range) -> Table:
    def cut(row: Row) -> Row:
        return replace(row, cells={at: cell for at, cell in row.cells.items() if at in columns})

    def names_direction(row: Row) -> bool:
        return any(direction_of_force(cell.text) for cell in row.cells.values())

    titles = [cut(row) if names_direction(row) else row for row in table.titles]
    titles, head, rows = (
        [row for row in each if row.cells] for each in (titles, map(cut, table.head), map(cut, table.rows))
    )
    pointer = table.pointer.changed(left=column_letters(columns.start))
    return replace(table, titles=titles, head=head, rows=rows, pointer=pointer)
