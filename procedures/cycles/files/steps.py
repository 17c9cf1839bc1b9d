"""This module gives each row its force step: the file's own, or the run's that its force is near."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from django.utils.translation import gettext as _

from forcemath.applied_force import FURTHEST
from laboratory.wording import shown
from procedures.cycles.files.force_columns import check_told_apart, says_acted, several_forces
from procedures.cycles.files.loadings import Step
from procedures.cycles.files.table import Table
from procedures.cycles.files.values import Values
from procedures.cycles.files.wanted import Wanted
from worksheets.cells import Cell, Row
from worksheets.errors import FileError, Report
from worksheets.kinds import is_missing

NEAR = Decimal(str(FURTHEST))
# Steps of 90 and 100 are both within 10 % of 90.1, so a force belongs to one that is so many times nearer.
_NEARER = 3


def is_near(force: Decimal, step: Decimal) -> bool:
    return abs(force - step) <= NEAR * step


def read_steps(table: Table, wanted: Wanted, values: Values, report: Report) -> tuple[Table, list[Step]]:
    """Return the rows with their steps, and the table with only those `acted` columns that are not steps."""
    rows = []
    for row in table.rows:
        if (force := values.force(cell := _cell(table, row))) is not None:
            rows.append(Step(force, cell, row))
    if len(rows) < len(table.rows):
        report.stop_on_problems()
    steps = [Decimal(each) for each in wanted.forces]
    if table.force in table.acted.values():
        have_acted = _series_differ(table, rows, values) or says_acted(table.force)
        if have_acted and not says_acted(table.force) and {abs(each.force) for each in rows} <= {0, *steps}:
            # The first column holds the steps after all, so one series has no forces.
            raise several_forces(table.forces)
        table = table if have_acted else replace(table, acted={}, others=table.others + table.forces[1:])
    elif have_acted := len(table.series) == 1 and not table.acted and _log_misses(table, rows, steps, wanted):
        if wanted.shows_force:
            check_told_apart(table.force, table.series[0])
        table = replace(table, acted={table.series[0].column: table.force})
    if have_acted:
        rows = _at_steps(rows, steps, wanted.force_unit, report)
    else:
        check_one_sign([(each.force, each.cell) for each in rows], report)
    # Unlike a reading's, a nominal force's trailing zeros say nothing: 2.0 is the step 2.
    return table, [each._replace(force=abs(each.force).normalize()) for each in rows]


def _cell(table: Table, row: Row) -> Cell:
    """Return the cell with a row's force. Without a column of steps, any series' force will do."""
    columns = table.forces if table.force in table.acted.values() else []
    return next(
        (row[each.column] for each in columns if not is_missing(row[each.column])), row[table.force.column]
    )


def check_one_sign(forces: list[tuple[Decimal, Cell]], report: Report) -> None:
    negative = [cell for force, cell in forces if force < 0]
    positive = [cell for force, cell in forces if force > 0]
    if negative and positive:
        message = _(
            "Cell %(cell)s: the force “%(text)s” has another sign than most. Correct it, or give tension "
            "and compression a run each."
        )
        raise FileError(message % min(negative, positive, key=len)[0].named)
    if negative:
        report.notes.append(_("The forces are negative in the file. Their magnitudes were taken."))


def _series_differ(table: Table, rows: list[Step], values: Values) -> bool:
    cells = ((step.row[each.column], step.force) for step in rows for each in table.forces)
    return any(not is_missing(cell) and values.force(cell) != force for cell, force in cells)


def _log_misses(table: Table, rows: list[Step], steps: list[Decimal], wanted: Wanted) -> bool:
    """Tell whether a log's only forces are those that acted. Steps with a slip among them are not."""
    forces = [abs(each.force) for each in rows]
    unloaded = min(steps[0] * NEAR, max(forces) / 100) if steps else max(forces) / 1000
    loaded = [force for force in forces if force > unloaded]
    rise = longest = 1
    for before, force in pairwise(loaded):
        rise = rise + 1 if force > before else 1
        longest = max(longest, rise)
    # Nominal forces take no more values than one loading has steps.
    values = sorted(set(loaded))
    surplus = len(values) - longest if any(is_near(*each) for each in pairwise(values)) else 0
    are_near = bool(steps) and all(any(is_near(force, step) for step in steps) for force in loaded)
    misses = sum(force not in steps for force in loaded)
    most_miss = 2 * misses > len(loaded)
    if wanted.typed_forces and are_near and (most_miss or (misses and says_acted(table.force))):
        return True
    if says_acted(table.force):
        return surplus > 0 or (are_near and 0 < max(forces[0], forces[-1]) <= unloaded)
    return surplus > 1 and most_miss


def _at_steps(rows: list[Step], steps: list[Decimal], unit: str, report: Report) -> list[Step]:
    if not steps:
        message = _(
            "From cell %(cell)s down, the forces are those that acted, and their steps are not known. Add a "
            "column “Nominal force”, or give the document its forces."
        )
        raise FileError(message % rows[0].cell.named)
    placed, names = [], {"steps": "; ".join(shown(each) for each in steps), "unit": unit}
    for row in rows:
        force = abs(row.force)
        near = sorted((step for step in steps if is_near(force, step)), key=lambda step: abs(force - step))
        if not near and force > steps[0] * NEAR:
            message = _(
                "Cell %(cell)s: the force %(text)s is more than 10 %% from every step (%(steps)s %(unit)s). "
                "Correct the force, its unit or the steps."
            )
            report.refuse(row.cell, message, **names)
        elif near[1:] and _NEARER * abs(force - near[0]) > abs(force - near[1]):
            message = _(
                "Cell %(cell)s: the force %(text)s could belong to the step of %(one)s or of %(other)s "
                "%(unit)s. Add a column “Nominal force”."
            )
            one, other = (shown(each) for each in sorted(near[:2]))
            report.refuse(row.cell, message, one=one, other=other, unit=unit)
        placed.append(row._replace(force=near[0] if near else Decimal(0)))
    report.stop_on_problems()
    report.notes.append(
        _("The file has no nominal forces. Each row was given the run’s step that it is near.")
    )
    return placed
