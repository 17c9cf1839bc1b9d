"""The loading diagram of a run (DKD-R 3-3, Figures 4 to 7), as coordinates for the bench's SVG."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from calibrations.models import Directions

if TYPE_CHECKING:
    from budgets.cycles.grid import CycleGrid

WIDTH, TOP, BASE, MARGIN = 720, 16, 84, 6


@dataclass(frozen=True)
class Diagram:
    line: str
    readings: list[tuple[str, str, str]]
    names: list[tuple[str, str]]


def loading_diagram(grid: "CycleGrid") -> Diagram:
    run, top = grid.run, max(grid.run.forces)
    both = run.calibration.instrument.type.directions == Directions.BOTH and not run.last_direction_known
    preloads = min(run.preloads or (3 if both else 2), 5)
    rotations = [
        f"readings.cycles.{c}.zero" for c in range(len(grid.sequence.positions)) if grid.rotates_before(c)
    ]

    # One plateau for each reading, and unnamed ones for the preloads between them.
    preload = [(top, ""), (0.0, "")]
    plateaus = [(0.0, ""), *preload * (preloads - bool(grid.preload))][:-1]
    for cell in grid.loadings:
        if cell.field in rotations:
            plateaus += [(0.0, ""), (top, "")]
        elif cell.field == "readings.last_preload.zero_after":
            plateaus.append((top, ""))
        plateaus.append((cell.force, cell.field))

    pitch = (WIDTH - 2 * MARGIN) / len(plateaus)
    points, readings = [], {}
    for index, (force, field) in enumerate(plateaus):
        start, y = MARGIN + index * pitch, BASE - (BASE - TOP) * force / top
        points.append(f"{start + 0.2 * pitch:.1f},{y:.1f} {start + pitch:.1f},{y:.1f}")
        readings[field] = (start + 0.6 * pitch, y)
    readings.pop("", None)

    names = []
    for series, column in zip(grid.series, grid.columns, strict=True):
        xs = [readings[cell.field][0] for cell in column[1:-1] if cell and cell.field in readings]
        names.append((series.name, f"{sum(xs) / len(xs):.1f}"))
    return Diagram(
        " ".join(points), [(field, f"{x:.1f}", f"{y:.1f}") for field, (x, y) in readings.items()], names
    )
