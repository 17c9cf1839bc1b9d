"""This module reads a log: force and reading in time order, with every loading from zero to zero."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby, zip_longest

from django.utils.translation import gettext as _

from forcemath.dkd33.sequences import LAYOUTS
from procedures.cycles.files.loadings import Layout, Loading, Step, check_first_zero, check_step_count
from procedures.cycles.files.steps import is_near
from procedures.cycles.files.table import Table
from worksheets.cells import Cell
from worksheets.errors import FileError, Report, listed
from worksheets.headings import angle_in, whole_words
from worksheets.kinds import is_missing, rough_value
from worksheets.numbers import decimal_string

_OTHER_ANGLE = whole_words(r"m?rad|radians?|gon|rev|turns")


@dataclass(frozen=True)
class Stretch:
    """A stretch holds the rows of one loading, from zero to zero."""

    zero: Step
    loaded: list[Step]
    zero_after: Step

    @property
    def up(self) -> list[Step]:
        forces = [step.force for step in self.loaded]
        return self.loaded[: forces.index(max(forces)) + 1]

    @property
    def down(self) -> list[Step]:
        return self.loaded[len(self.up) :]

    @property
    def rows(self) -> str:
        return f"{self.zero.row.number}–{self.zero_after.row.number}"


def read_log(table: Table, rows: list[Step], sequence: str, report: Report) -> Layout:
    report.notes.append(_("The table is a log of force and reading in time order."))
    stretches = _stretches(rows, report)
    top = max(step.force for step in rows)
    series = [each for each in stretches if any(step.force != top for step in each.loaded)]
    preloads = [each for each in stretches if all(step.force == top for step in each.loaded)]
    _check_count(series, rows[0].cell, sequence)

    # The steps that most series agree on, so that a slip is blamed on its own cell.
    votes = Counter(tuple(step.force for step in each.up) for each in series)
    agreed = max(votes, key=lambda each: (votes[each], len(each)))
    forces = list(agreed)
    steps = next(each.up for each in series if [step.force for step in each.up] == forces)
    check_step_count(steps, series[0].zero.cell)
    for index, stretch in enumerate(series):
        _check_steps(stretch, sorted(set(forces)), index in LAYOUTS[sequence].with_down, sequence, report)
    strays = {step.force for step in rows} - set(forces)
    if not table.acted and any(is_near(stray, force) for stray in strays for force in forces):
        report.problems.append(_("If these are the forces that acted, head their column “Force that acted”."))
    report.stop_on_problems()

    column = table.series[0].column
    cycles = []
    for index, stretch in enumerate(series):
        cycle = _loading(stretch, column)
        if stretch.down:
            down = [step.row[column] for step in reversed(stretch.down)]
            read_top = len(down) == len(steps) and not is_missing(down[-1])
            cycle.down = [*down[: len(steps) - 1], down[-1] if read_top else None]
        after_row = series[index - 1].loaded[-1].row.index if index else -1
        cycle.position = _position(table, stretch, after_row, report)
        cycles.append(cycle)

    before = [each for each in preloads if each.zero.row.index < series[0].zero.row.index]
    last = before[-1] if before and LAYOUTS[sequence].reduced else None
    if last:
        report.notes.append(_("Rows %(rows)s were taken as the last preload.") % {"rows": last.rows})
    if skipped := [each.rows for each in preloads if each is not last]:
        report.notes.append(_("The preloads in rows %(rows)s were skipped.") % {"rows": listed(skipped)})
    return Layout(steps, cycles, _loading(last, column) if last else None)


def _loading(stretch: Stretch, column: int) -> Loading:
    up = [step.row[column] for step in stretch.up]
    return Loading(stretch.zero.row[column], stretch.zero_after.row[column], up)


def _stretches(rows: list[Step], report: Report) -> list[Stretch]:
    check_first_zero(rows[0], report)
    if rows[-1].force:
        message = _(
            "Cell %(cell)s: the log ends at force %(text)s. "
            "Add the rest, down to force 0 and the zero reading after unloading."
        )
        report.refuse(rows[-1].cell, message)
    if rows[0].force or rows[-1].force:
        report.stop_on_problems()
    runs = [list(run) for _loaded, run in groupby(rows, lambda step: bool(step.force))]
    stretches = [Stretch(runs[at - 1][-1], runs[at], runs[at + 1][0]) for at in range(1, len(runs), 2)]
    if shared := [run[0].row.number for run in runs[2:-1:2] if len(run) == 1]:
        note = _("In these rows one zero reading ends a loading and begins the next: %(rows)s.")
        report.notes.append(note % {"rows": listed(shared)})
    used = {step.row.index for each in stretches for step in (each.zero, each.zero_after)}
    if spare := [step.row.number for step in rows if not step.force and step.row.index not in used]:
        note = _("The zero readings next to each loading were used, and not those in these rows: %(rows)s.")
        report.notes.append(note % {"rows": listed(spare)})
    return stretches


def _check_count(series: list[Stretch], first: Cell, sequence: str) -> None:
    expected = LAYOUTS[sequence]
    if len(series) != len(expected.positions):
        message = _(
            "The number of loadings from zero to zero, preloads aside, is %(count)s in this log (from "
            "cells %(cells)s), but %(expected)s in sequence %(sequence)s (%(series)s). Look for a "
            "missing or extra row with force 0, or choose another sequence."
        )
        cells = listed([each.zero.cell.address for each in series] or [first.address])
        names = {"sequence": sequence, "series": listed(each.name for each in expected.series)}
        names |= {"count": str(len(series)), "expected": str(len(expected.positions)), "cells": cells}
        raise FileError(message % names)


def _check_steps(
    stretch: Stretch, forces: list[Decimal], with_down: bool, sequence: str, report: Report
) -> None:
    found = [*stretch.loaded, stretch.zero_after]
    top_again = with_down and bool(stretch.down) and stretch.down[0].force == forces[-1]
    down = (forces if top_again else forces[:-1])[::-1] if with_down else []
    for step, force in zip_longest(found, [*forces, *down, Decimal(0)]):
        if step.force != force:
            message = _(
                "Cell %(cell)s: the force is %(text)s, but sequence %(sequence)s with these steps has "
                "%(force)s next. Correct the force, or look for a missing or extra row."
            )
            report.refuse(step.cell, message, sequence=sequence, force=decimal_string(force))
            return


def _position(table: Table, stretch: Stretch, after_row: int, report: Report) -> tuple[Decimal, Cell] | None:
    """Find a loading's position in a column of positions, or else in a remark such as "Rotated to 120°"."""
    found: dict[Decimal, Cell] = {}
    for heading in (each for each in table.others if each.is_position):
        if unit := _OTHER_ANGLE.search(heading.text):
            report.refuse_unit(heading.cell, unit[0], "°")
        cells = [step.row[heading.column] for step in stretch.loaded]
        for cell in cells if any(cell.text for cell in cells) else [stretch.zero.row[heading.column]]:
            angle = angle_in(cell.text) if rough_value(cell) is None else rough_value(cell)
            if angle is not None:
                found.setdefault(angle, cell)
    if len(found) > 1:
        one, other, *_rest = found.values()
        message = _(
            "Cells %(cell)s and %(other)s give different mounting positions in one loading. Correct one."
        )
        report.refuse(one, message, other=other.address)
    if found:
        return next(iter(found.items()))
    start = max(after_row, table.titles[-1].index if table.titles else -1)
    remarks = [row for row in table.ignored_rows if start < row.index < stretch.loaded[0].row.index]
    for cell in (cell for row in reversed(remarks) for cell in row.cells.values()):
        if (angle := angle_in(cell.text)) is not None and cell.text.count("°") <= 1:
            return angle, cell
    return None
