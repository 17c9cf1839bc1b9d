"""This module gives each row its force step: the file's own, or the run's that its force is near."""

from bisect import bisect
from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from forcemath.applied_force import FURTHEST
from worksheets.cells import Cell, Row
from worksheets.errors import FileError, Report
from worksheets.kinds import is_missing
from worksheets.needs import StepNeeds
from worksheets.values import Values
from worksheets.wording import gettext as _
from worksheets.wording import shown
from worksheets.words import AFTER, BEFORE, COUNTER

NEAR = Decimal(str(FURTHEST))
# Steps of 90 and 100 are both within 10 % of 90.1, so a force belongs to one that is so many times nearer.
_NEARER = 3


class Step(NamedTuple):
    """A step is a row of data, with its force and the cell that gives it."""

    force: Decimal
    cell: Cell
    row: Row


class Stretch(NamedTuple):
    """A stretch holds the rows from zero to zero. A file may lack the row at either end."""

    zero: Step | None
    loaded: list[Step]
    zero_after: Step | None

    @property
    def up(self) -> list[Step]:
        forces = [step.force for step in self.loaded]
        return self.loaded[: forces.index(max(forces)) + 1]

    @property
    def down(self) -> list[Step]:
        return self.loaded[len(self.up) :]

    @property
    def rows(self) -> str:
        return f"{(self.zero or self.loaded[0]).row.name}–{(self.zero_after or self.loaded[-1]).row.name}"


def is_near(force: Decimal, step: Decimal) -> bool:
    return abs(force - step) <= NEAR * step


def stretches_of(rows: list[Step]) -> list[Stretch]:
    runs = [[], *(list(run) for _loaded, run in groupby(rows, lambda step: bool(step.force))), []]
    return [
        Stretch(before[-1] if before else None, run, after[0] if after else None)
        for before, run, after in zip(runs, runs[1:], runs[2:], strict=False)
        if run[0].force
    ]


def read_steps(values: Values, needs: StepNeeds) -> list[Step]:
    """Return each row of data with its step, or refuse the file if one has none."""
    mapped, rows = values.mapped, []
    if not mapped.force_columns:
        return _in_runs_order(values, needs)
    for row in mapped.body:
        # Without a column of steps, any series' force will do.
        filled = [each for each in mapped.force_columns if not is_missing(values.cell(row, each))]
        column = (filled or mapped.force_columns)[0]
        if (force := Decimal(0) if mapped.is_zero(row) else values.number(row, column)) is not None:
            rows.append(Step(force, values.cell(row, column), row))
    if len(rows) < len(mapped.body):
        values.report.stop_on_problems()
    if not any(each.force for each in rows):
        raise FileError(_("The table has no force steps."), option="mapping")
    if runs_downwards([float(each.force) for each in rows]):
        rows.reverse()
        values.report.notes.append(_("The table was read from the bottom up."))
    elif not mapped.mapping.has_row_labels:
        _check_time_order(values)
    if len(stretches_of(rows)) == 1:
        # Some forms keep the zeros before and after together, above or below the steps.
        rows.sort(key=lambda each: bool(AFTER.search(each.cell.text)) - bool(BEFORE.search(each.cell.text)))
    if mapped.mapping.having("step"):
        check_one_sign([(each.force, each.cell) for each in rows], values.report)
    else:
        rows = _at_steps(
            rows, needs.forces or _common_steps(rows, values), needs.force_role.unit, values.report
        )
    # Unlike a reading's, a nominal force's trailing zeros say nothing: 2.0 is the step 2.
    return [each._replace(force=abs(each.force).normalize()) for each in rows]


def runs_downwards(forces: Sequence[float | None]) -> bool:
    """Tell whether a table stands upside down, with its top step first."""
    loaded = [abs(force) for force in forces if force]
    return len(loaded) > 2 and all(before > after for before, after in pairwise(loaded))


def _check_time_order(values: Values) -> None:
    """Refuse a log that begins with its newest row, whose directions would change places."""
    table, body = values.mapped.table, values.mapped.body
    for at, heading in table.headings.items():
        if heading.says(COUNTER) and at not in values.mapped.roles and len(body) > 3:
            keys = [(table.rough(row[at]) or 0, row[at].text) for row in body]
            if all(before > after for before, after in pairwise(keys)):
                message = _("Below cell %(cell)s the newest row comes first. Sort the rows by their time.")
                raise FileError(message % heading.cell.named)


def _in_runs_order(values: Values, needs: StepNeeds) -> list[Step]:
    rows = values.mapped.body
    if not (forces := needs.in_order(len(rows))):
        message = _(
            "The table has no column for “%(step)s”, and its rows are not the run’s steps between two rows "
            "of zeros."
        )
        raise FileError(message % {"step": _("Force step")}, option="mapping")
    values.report.notes.append(_("The file has no forces. Its rows were given the run’s steps, in order."))
    first = min(values.mapped.roles)
    return [Step(force, row[first], row) for force, row in zip(forces, rows, strict=True)]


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


def _common_steps(rows: list[Step], values: Values) -> list[Decimal]:
    """Return the forces of a table in which every series has the same. Others are never made into steps."""
    columns, top = values.mapped.force_columns, max(abs(each.force) for each in rows)
    loaded = [each for each in rows if abs(each.force) > top / 200]
    cells = [
        (step, column)
        for step in loaded
        for column in columns
        if not is_missing(values.cell(step.row, column))
    ]
    if (
        len(columns) < 2
        or not loaded
        or any(values.number(step.row, each) != step.force for step, each in cells)
    ):
        message = _(
            "From cell %(cell)s down, the forces are those that acted, and their steps are not known. Add a "
            "column “Nominal force”, or give the document its forces."
        )
        raise FileError(message % rows[0].cell.named)
    return sorted({abs(each.force) for each in loaded})


def _at_steps(rows: list[Step], steps: Sequence[Decimal], unit: str, report: Report) -> list[Step]:
    placed, names = [], {"steps": "; ".join(shown(each) for each in steps), "unit": unit}
    steps = sorted(steps)
    for row in rows:
        force = abs(row.force)
        around = steps[max(0, (at := bisect(steps, force)) - 2) : at + 2]
        near = sorted((step for step in around if is_near(force, step)), key=lambda step: abs(force - step))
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
