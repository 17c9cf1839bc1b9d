"""This module finds a table's rows of data. A doubtful row counts, so that it is refused, never dropped."""

from decimal import Decimal

from worksheets.cells import Row
from worksheets.kinds import (
    is_like_number,
    is_missing,
    is_numeric,
    is_summary_label,
    is_words,
    is_zero,
    rough_value,
)


def body_of(rows: list[Row], core: list[Row], force: int, series: list[int]) -> list[Row]:
    """Return the rows of data among the `rows` below the headings. Those in `core` are certainly data."""

    top = max(map(abs, filter(None, (rough_value(row[force]) for row in core))), default=Decimal(0))

    def is_unloaded(row: Row) -> bool:
        """Tell whether a row's force is zero, which a force that was measured is only nearly."""
        value = rough_value(row[force])
        return is_zero(row[force]) or (value is not None and abs(value) * 1000 < top)

    def has_readings(row: Row) -> bool:
        return any(is_like_number(row[column]) for column in series)

    def has_force(row: Row) -> bool:
        return is_like_number(row[force]) or is_zero(row[force])

    def has_label(row: Row) -> bool:
        """Tell whether a word such as "Mean" stands in the place of the force, or left of it."""
        labels = [row[force]] if row[force].text else [row[each] for each in row.cells if each < series[0]]
        return any(is_words(cell) and not cell.text[0].isdigit() for cell in labels) and not has_force(row)

    def is_summary(row: Row) -> bool:
        return any(is_summary_label(cell) for column, cell in row.cells.items() if column < force)

    def is_data(row: Row) -> bool:
        if is_summary(row) and not is_zero(row[force]):
            return False
        if has_force(row):
            return has_readings(row) or not all(is_missing(row[column]) for column in series)
        return has_readings(row) and not has_label(row)

    places = [place for place, row in enumerate(rows) if is_data(row)]
    places = places or [place for place, row in enumerate(rows) if row in core]
    start, end = places[0], places[-1]

    # Readings run from zero to zero. Until a zero closes them, a neighbour with a number may be one.
    def extends(edge: Row, row: Row) -> bool:
        if is_unloaded(edge):
            follows = edge is rows[end] and abs(row.index - edge.index) == 1
            return follows and is_numeric(row[force]) and not is_summary(row)
        return has_force(row) or has_readings(row)

    while start > 0 and extends(rows[start], rows[start - 1]):
        start -= 1
    while end + 1 < len(rows) and extends(rows[end], rows[end + 1]):
        end += 1

    # Rows without numbers are remarks, such as "Rotated to 120°" or the headings again on a new page.
    return [row for row in rows[start : end + 1] if has_force(row) or has_readings(row)]
