"""This module finds a loading's mounting position: in its headings, in a column, or in a line above it."""

from decimal import Decimal
from typing import NamedTuple

from worksheets.cells import Cell
from worksheets.headings import angle_in
from worksheets.kinds import rough_value
from worksheets.mapping import Column
from worksheets.steps import Stretch
from worksheets.values import Values
from worksheets.wording import gettext as _
from worksheets.words import whole_words

_OTHER_ANGLE = whole_words(r"m?rad|radians?|gon|rev|turns")


class Position(NamedTuple):
    angle: Decimal
    cell: Cell


def position_of(
    stretch: Stretch, since: int, groups: list[dict[str, Column]], values: Values
) -> Position | None:
    """Return a loading's position. `since` is the last row of the loading before it."""
    mapped = values.mapped
    columns = [each for group in groups for each in group.values()]
    headings = [mapped.table.headings[mapped.index(each)] for each in columns if each.series]
    in_column = _in_column(stretch, values)
    found = in_column or [Position(each.angle, each.cell) for each in headings if each.angle is not None]
    if other := next((each for each in found if each.angle != found[0].angle), None):
        message = _(
            "Cells %(cell)s and %(other)s give different mounting positions in one loading. Correct one."
        )
        values.report.refuse(found[0].cell, message, other=other.cell.address)
    is_alone = since >= 0 or len({each.series for each in mapped.mapping.columns} - {None}) < 2
    return (_in_line_above(stretch, since, values) if is_alone and not in_column else None) or next(
        iter(found), None
    )


def _in_column(stretch: Stretch, values: Values) -> list[Position]:
    found = []
    for column in values.mapped.mapping.having("position"):
        heading = values.mapped.table.headings[values.mapped.index(column)]
        if unit := _OTHER_ANGLE.search(heading.text):
            values.report.refuse_unit(heading.cell, unit[0], "°")
        cells = [cell for step in stretch.loaded if (cell := values.cell(step.row, column)).text]
        for cell in cells or [values.cell(step.row, column) for step in filter(None, [stretch.zero])]:
            if (angle := angle_in(cell.text) if rough_value(cell) is None else rough_value(cell)) is not None:
                found.append(Position(angle, cell))
    return found


def _in_line_above(stretch: Stretch, since: int, values: Values) -> Position | None:
    """Look for a remark such as "Rotated to 120°" between the row `since` and a loading."""
    data = {row.index for row in values.mapped.body}
    between = [row for row in values.mapped.table.rows if since < row.index < stretch.loaded[0].row.index]
    for cell in (cell for row in reversed(between) if row.index not in data for cell in row.cells.values()):
        if (angle := angle_in(cell.text)) is not None and cell.text.count("°") <= 1:
            return Position(angle, cell)
    return None
