"""This module lays out a run's readings as a grid, and puts its cells in the order of measuring."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from budgets.bench import Live
from calibrations.models import Run
from calibrations.readings import cells
from laboratory.wording import typed


@dataclass(frozen=True)
class GridCell:
    """A cell takes one value. Without an instruction it is optional, and not in the order of measuring."""

    field: str
    text: str
    label: str
    instruction: str = ""
    force: float = 0.0
    timer: str = ""
    """The wait that starts with the previous reading: `dwell`, `zero` or none."""


class Grid:
    template: ClassVar[str]
    has_timer: ClassVar[bool] = True
    # The fields whose live figures the preview of a file draws, and whether these grow with the force.
    charted: ClassVar[re.Pattern[str]]
    is_proportional: ClassVar[bool] = False
    # The run's conditions that are asked for above the grid. The others follow it.
    before_loading: tuple[str, ...] = (
        "zero_signal",
        "zero_signal_position",
        "thermal_equilibrium",
        "preloads",
    )

    headings: list[str]
    units: list[str]
    """Each of the `headings` has the unit of its column here."""
    rows: list[dict[str, Any]]
    """Each row has its `force`, its `step` unless the force is 0, and its `cells`, with None for a gap."""
    order: list[GridCell]

    def __init__(self, run: Run) -> None:
        self.run, self._stored = run, cells(run.readings)
        # Cells outside the table, and each cycle's mounting position with the columns that it spans.
        self.extras: list[GridCell] = []
        self.positions: list[tuple[GridCell, int]] = []

    def cell(
        self, field: str, label: str, instruction: str = "", force: float = 0.0, timer: str = ""
    ) -> GridCell:
        path = f"readings.{field}"
        text = self.run.unread.get(path) or typed(self._stored[field] or "")
        return GridCell(path, text, label, instruction, force, timer)

    @cached_property
    def labels(self) -> dict[str, str]:
        in_table = (cell for row in self.rows for cell in row["cells"] if cell)
        every = [*self.extras, *(cell for cell, _span in self.positions), *in_table]
        return {cell.field: cell.label for cell in every}

    @property
    def charted_title(self) -> str:
        """Name the figures of the `charted` fields, with their unit."""
        raise NotImplementedError

    @staticmethod
    def live(run: Run) -> Live:
        """Return the figures so far without building the cells, whose labels would take longer."""
        raise NotImplementedError
