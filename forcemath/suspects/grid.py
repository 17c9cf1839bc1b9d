"""This module lays out a run's readings as cells, in the order of measuring."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import isnan
from statistics import median_low

from forcemath.cycles import Cycle, Zeros
from forcemath.messages import Finding, Message, finding


@dataclass(eq=False)
class Cell:
    """A cell holds one reading, its field in the document, and at most one finding."""

    field: str
    force: float
    reading: float
    unloading: bool
    finding: Finding | None = None

    def mark(self, code: str, message: Message) -> None:
        """Attach a warning to the cell, unless it has one already."""
        self.finding = self.finding or finding(code, "warning", self.field, message)


def unmarked(cells: Iterable[Cell]) -> list[Cell]:
    """Return the cells that have no finding yet."""
    return [cell for cell in cells if not cell.finding]


@dataclass(eq=False)
class Loading:
    """A loading runs from zero to zero. Each list holds the cells read so far, by ascending force."""

    position: float | None
    zeros: list[Cell]
    up: list[Cell]
    down: list[Cell]
    number: int = 0
    """Of its increasing series, as in X3. The decreasing one has the next."""

    @property
    def cells(self) -> list[Cell]:
        """Return the loading's cells in the order of measuring."""
        before = [cell for cell in self.zeros if not cell.unloading]
        return [*before, *self.up, *reversed(self.down), *self.zeros[len(before) :]]

    @property
    def origin(self) -> float | None:
        """Return the loading's first unmarked zero reading, or None."""
        return next((cell.reading for cell in unmarked(self.zeros)), None)


class Grid:
    """A grid holds all cells of a run that have been read, loading by loading."""

    def __init__(
        self, forces: Sequence[float], cycles: Sequence[Cycle], last_preload: Zeros | None, resolution: float
    ) -> None:
        self.top_force = forces[-1]
        self.resolution = resolution
        self.loadings = (
            [Loading(None, _zero_cells("last_preload", last_preload), [], [])] if last_preload else []
        )
        number = 1
        for index, cycle in enumerate(cycles):
            field = f"cycles.{index}"
            up = _series_cells(f"{field}.up", forces, cycle.up, unloading=False)
            down = _series_cells(f"{field}.down", forces, cycle.down or (), unloading=True)
            # Workbooks copy the top reading into the decreasing series, and a copy is no second witness.
            if up and down and (down[-1].force, down[-1].reading) == (self.top_force, up[-1].reading):
                down.pop()
            self.loadings.append(Loading(cycle.position, _zero_cells(field, cycle), up, down, number))
            number += 1 if cycle.down is None else 2
        self.cells = [cell for loading in self.loadings for cell in loading.cells]
        self.zeros = [cell for cell in self.cells if not cell.force]
        self.readings = [cell.reading for cell in self.cells if cell.force]

    def slope(self) -> float:
        """Return the median rise per unit of force, which a few slips cannot move. 0 if there is none."""
        rises = [
            (second.reading - first.reading) / (second.force - first.force)
            for loading in self.loadings
            for first, second in pairwise(unmarked(loading.cells))
            if first.force != second.force
        ]
        return median_low(rises) if rises else 0.0


def _zero_cells(field: str, zeros: Zeros) -> list[Cell]:
    both = Cell(f"{field}.zero", 0, zeros.zero, False), Cell(f"{field}.zero_after", 0, zeros.zero_after, True)
    return [cell for cell in both if not isnan(cell.reading)]


def _series_cells(
    field: str, forces: Sequence[float], readings: Sequence[float | None], unloading: bool
) -> list[Cell]:
    return [
        Cell(f"{field}.{step}", force, reading, unloading)
        for step, (force, reading) in enumerate(zip(forces, readings, strict=False))
        if reading is not None and not isnan(reading)
    ]
