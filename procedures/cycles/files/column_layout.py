"""This module reads a table with a column per series: a row of zeros, a row per step, and zeros again."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from django.utils.translation import gettext as _

from forcemath.dkd33.sequences import LAYOUTS
from laboratory.wording import shown
from procedures.cycles.files.loadings import Layout, Loading, Step, check_first_zero, check_step_count
from procedures.cycles.files.series_order import in_measuring_order
from procedures.cycles.files.table import Table
from procedures.cycles.files.values import Values
from procedures.cycles.files.wanted import Wanted
from worksheets.cells import Cell, Row
from worksheets.errors import FileError, Report
from worksheets.headings import Heading
from worksheets.kinds import is_missing


def read_columns(table: Table, rows: list[Step], wanted: Wanted, values: Values, report: Report) -> Layout:
    columns = in_measuring_order(table.series, wanted.sequence, report)
    blocks = _blocks(rows, wanted)
    for block in blocks:
        _check_rows(block, columns, report)
        steps = [step for step in block if step.force]
        if block[0].force or block[1:2] != steps[:1] or len(block) - len(steps) > 2 or not _ascend(steps):
            report.stop_on_problems()
    check_step_count([step for step in rows if step.force], rows[0].cell)
    first, *second = (_read_block(table, each, columns, wanted.sequence, values, report) for each in blocks)
    _check_repeated(first.cycles, columns, wanted.sequence, report)
    return _joined(first, second[0], columns, wanted) if second else first


def _blocks(rows: list[Step], wanted: Wanted) -> list[list[Step]]:
    """Split the rows between two rows of zeros, where a run goes on in its second machine."""
    loaded = [at for at, step in enumerate(rows) if step.force]
    gaps = [(before, after) for before, after in pairwise(loaded) if after > before + 1]
    if wanted.second_machine_from is None or not gaps:
        return [rows]
    before, after = gaps[0]
    lower = wanted.mountings([rows[at].force for at in loaded])[0].steps
    if after - before != 3 or len(lower) != loaded.index(after) or rows[after].force <= rows[before].force:
        message = _(
            "Cell %(cell)s: two rows of zeros belong just above the lowest step of the second machine, "
            "%(force)s %(unit)s. One ends the first machine’s series, and one begins the second’s."
        )
        names = {"force": shown(wanted.second_machine_from), "unit": wanted.force_unit}
        raise FileError(message % (rows[before + 1].cell.named | names))
    return [rows[: before + 2], rows[before + 2 :]]


def _joined(first: Layout, second: Layout, columns: list[Heading], wanted: Wanted) -> Layout:
    series = zip(columns, LAYOUTS[wanted.sequence].series, strict=True)
    # Below the second machine's steps, the first one's top is read on the way down too.
    tops = {each.cycle: first.steps[-1].row[heading.column] for heading, each in series}
    cycles = [
        replace(
            low,
            up=low.up + high.up,
            down=low.down and high.down and [*low.down[:-1], tops[index], *high.down],
            second_zero=high.zero,
            second_zero_after=high.zero_after,
        )
        for index, (low, high) in enumerate(zip(first.cycles, second.cycles, strict=True))
    ]
    return Layout(first.steps + second.steps, cycles, second.last_preload or first.last_preload)


def _read_block(
    table: Table, rows: list[Step], columns: list[Heading], sequence: str, values: Values, report: Report
) -> Layout:
    """Read the rows of one machine, from zero to zero."""
    steps = [step for step in rows if step.force]
    first = rows[0].row
    closed = not rows[-1].force
    last = rows[-1].row if closed else Row(rows[-1].row.index + 1, {}, first.sheet)

    cycles: list[Loading] = []
    for heading, series in zip(columns, LAYOUTS[sequence].series, strict=True):
        cells = [step.row[heading.column] for step in steps]
        top, bottom = first[heading.column], last[heading.column]
        if series.direction == "up":
            cycles.append(Loading(top, bottom, cells))
        else:
            cycle = cycles[-1]
            cycle.down = [*cells[:-1], None if is_missing(cells[-1]) else cells[-1]]
            cycle.zero_after = _return_zero(cycle, top, bottom, values, report)
        _set_position(cycles[-1], heading, report)
    if not closed and any(is_missing(cycle.zero_after) for cycle in cycles):
        message = _(
            "Cell %(cell)s: the readings end at force %(text)s. "
            "Put a row with force 0 and the zero readings after unloading below it."
        )
        report.refuse(rows[-1].cell, message)
        report.stop_on_problems()

    preloads = [each.column for each in table.preloads] if LAYOUTS[sequence].reduced else []
    filled = [each for each in preloads if not (is_missing(first[each]) and is_missing(last[each]))]
    return Layout(steps, cycles, Loading(first[filled[-1]], last[filled[-1]], []) if filled else None)


def _ascend(steps: list[Step]) -> bool:
    return all(before.force < after.force for before, after in pairwise(steps))


def _check_rows(rows: list[Step], columns: list[Heading], report: Report) -> None:
    check_first_zero(rows[0], report)
    for before, step in pairwise(rows):
        if step.force <= before.force and not (step is rows[-1] and before.force and not step.force):
            message = _(
                "Cell %(cell)s: force %(text)s follows force %(before)s. With a column per series, the "
                "forces ascend once, between one row of zeros above and one below."
            )
            report.refuse(step.cell, message, before=before.cell.text)
    for step in rows:
        if step.row.unplaced and sum(bool(step.row[each.column].text) for each in columns) > 1:
            message = _(
                "The row of cell %(cell)s has fewer values than the table has columns, and the spaces do "
                "not show which are left out. Write “-” for each empty cell."
            )
            report.refuse(step.cell, message)


def _return_zero(cycle: Loading, top: Cell, bottom: Cell, values: Values, report: Report) -> Cell:
    """Find the zero after unloading, at either end of the decreasing column or below the increasing one."""
    given = [cell for cell in (bottom, cycle.zero_after, top) if not is_missing(cell)]
    if len(given) > 1 and top in given and values.reading(top) == values.reading(cycle.zero):
        # Some tables repeat the starting zero above the decreasing series.
        given.remove(top)
    for other in given[1:]:
        if values.reading(other) != values.reading(given[0]):
            message = _(
                "Cells %(cell)s and %(other)s give different zero readings after the same decreasing "
                "series. Keep the one that was read after unloading."
            )
            report.refuse(given[0], message, other=other.address)
    if given and given[0] != bottom:
        note = _("Cell %(cell)s was taken as the zero reading after unloading.")
        report.notes.append(note % given[0].named)
    return given[0] if given else bottom


def _set_position(cycle: Loading, heading: Heading, report: Report) -> None:
    if heading.angle is None:
        return
    if cycle.position and cycle.position[0] != heading.angle:
        message = _(
            "Cells %(cell)s and %(other)s give different mounting positions for an increasing series and "
            "the decreasing one after it. Correct the headings."
        )
        report.refuse(cycle.position[1], message, other=heading.cell.address)
    cycle.position = cycle.position or (heading.angle, heading.cell)


def _check_repeated(cycles: list[Loading], columns: list[Heading], sequence: str, report: Report) -> None:
    """Refuse unnumbered columns whose repeated series differ in position: they may be out of order."""
    repeated = [cycles[index].position for index in LAYOUTS[sequence].repeated or ()]
    stated: dict[Decimal, Cell] = dict(filter(None, repeated))
    if len(stated) > 1 and any(each.number is None for each in columns):
        one, other = stated.values()
        message = _(
            "Cells %(cell)s and %(other)s give different mounting positions, but the first two loadings "
            "share one. Put the columns in the order of measuring, or head them X1, X2 and so on."
        )
        report.refuse(one, message, other=other.address)
