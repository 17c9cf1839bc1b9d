"""This module holds what both table layouts yield: the cell of every value, before it is parsed."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from forcemath.schema import MAX_STEPS
from worksheets.cells import Cell, Row
from worksheets.errors import FileError, Report

MIN_STEPS = 3


class Step(NamedTuple):
    """A step is a row of data, with its force and the cell that gives it."""

    force: Decimal
    cell: Cell
    row: Row


@dataclass
class Loading:
    zero: Cell
    zero_after: Cell
    up: list[Cell]
    down: list[Cell | None] | None = None
    position: tuple[Decimal, Cell] | None = None
    second_zero: Cell | None = None
    second_zero_after: Cell | None = None


@dataclass(frozen=True)
class Layout:
    steps: list[Step]
    cycles: list[Loading]
    last_preload: Loading | None


def check_step_count(steps: list[Step], first: Cell) -> None:
    if not MIN_STEPS <= len(steps) <= MAX_STEPS:
        message = _(
            "The number of force steps from cell %(cell)s on is %(count)s. "
            "A run needs at least %(least)s and takes at most %(most)s."
        )
        names = {"cell": first.address, "count": len(steps), "least": MIN_STEPS, "most": MAX_STEPS}
        raise FileError(message % names)


def check_first_zero(first: Step, report: Report) -> None:
    if first.force:
        message = _(
            "Cell %(cell)s: the readings begin at force %(text)s. "
            "Put a row with force 0 and the zero reading above it."
        )
        report.refuse(first.cell, message)
