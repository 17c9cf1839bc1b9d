"""This module finds a table's rows of data. A doubtful row counts, so that it is refused, never dropped."""

import re

from worksheets import words
from worksheets.cells import Cell, Row
from worksheets.kinds import is_like_number, is_missing, is_numeric, is_summary_label, is_words, is_zero
from worksheets.table import Table

_CHANGE = words.whole_words(r"\w*drift|shift|change|\w*änderung|deriva|dérive")


def label_of(row: Row, force: int) -> Cell:
    """Return the cell of a row's force, or the words left of it if it is empty."""
    left = (cell for column, cell in reversed(row.cells.items()) if column < force and is_words(cell))
    return row[force] if row[force].text else next(left, row[force])


def names_zero(cell: Cell) -> bool:
    """Tell whether a label such as "Return to zero" stands for the force 0, unlike "Zero error"."""
    is_label = len(cell.text) < 60 and not set(cell.text) & set("123456789%")
    says_zero = words.ZERO.search(cell.text) or re.match(r"0 ?\([^\W\d]", cell.text)
    return (
        is_label and bool(says_zero) and not (words.WORKED_OUT.search(cell.text) or _CHANGE.search(cell.text))
    )


def plain_body(table: Table, rows: list[Row]) -> list[Row]:
    """Return the rows of a table without force steps that hold a number and are no summary."""
    body: list[Row] = []
    for before, row, after in zip([*rows[:1], *rows], rows, [*rows[1:], *rows[-1:]], strict=False):
        # An export stacks its tables, each under a title and its own headings.
        is_title = row.index > before.index + 1 and len(row.cells) == 1 < len(after.cells)
        is_other = not (
            _has_number(row) or _has_number(after) or any(after.text == each.text for each in table.head)
        )
        if body and is_title and is_other:
            break
        if _has_number(row) and not is_summary_label(next(iter(row.cells.values()))):
            body.append(row)
    return body


def _has_number(row: Row) -> bool:
    return any(map(is_like_number, row.cells.values()))


def body_of(table: Table, rows: list[Row], force: int, series: list[int]) -> list[Row]:
    """Return the data among the `rows` of a table that has its steps in the column `force`."""
    top = max(abs(table.rough(row[force]) or 0) for row in table.core)

    def is_unloaded(row: Row) -> bool:
        """Tell whether a row's force is zero, which a force that was measured is only nearly."""
        value = table.rough(row[force])
        return names_zero(label_of(row, force)) if value is None else abs(value) * 1000 <= top

    def has_readings(row: Row) -> bool:
        return any(is_like_number(row[column]) for column in series)

    def has_force(row: Row) -> bool:
        return is_like_number(row[force]) or is_zero(row[force])

    def has_label(row: Row) -> bool:
        """Tell whether a word such as "Mean" stands in the place of the force, or left of it."""
        labels = [row[force]] if row[force].text else [row[each] for each in row.cells if each < series[0]]
        return any(cell.text[0].isalpha() for cell in labels) and not has_force(row)

    def is_summary(row: Row) -> bool:
        return any(is_summary_label(cell) for column, cell in row.cells.items() if column < force)

    def is_data(row: Row) -> bool:
        if is_summary(row) and not is_zero(row[force]):
            return False
        if has_force(row):
            return has_readings(row) or not all(is_missing(row[column]) for column in series)
        return has_readings(row) and not has_label(row)

    if not (places := [place for place, row in enumerate(rows) if is_data(row)]):
        return []
    start, end = places[0], places[-1]

    # Readings run from zero to zero. Until a zero closes them, a neighbour with a number may be one.
    def extends(edge: Row, row: Row) -> bool:
        if is_unloaded(edge):
            follows = edge is rows[end] and abs(row.index - edge.index) == 1
            return follows and is_numeric(row[force]) and not is_summary(row)
        return (has_force(row) or has_readings(row)) and not is_summary_label(label_of(row, force))

    while start > 0 and extends(rows[start], rows[start - 1]):
        start -= 1
    while end + 1 < len(rows) and extends(rows[end], rows[end + 1]):
        end += 1

    # Rows without numbers are remarks, such as "Rotated to 120°" or the headings again on a new page.
    return [row for row in rows[start : end + 1] if has_force(row) or has_readings(row)]
