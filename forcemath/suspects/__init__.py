"""This package finds cells that look like a slip of the hand, even in a half-finished run."""

from collections.abc import Sequence

from forcemath.cycles import Cycle, Zeros
from forcemath.messages import Finding
from forcemath.suspects import copies, curve, digits, order, slips, zeros
from forcemath.suspects.grid import Grid


def suspects(
    forces: Sequence[float],
    cycles: Sequence[Cycle],
    last_preload: Zeros | None,
    resolution: float,
    sensitivity: float | None = None,
) -> list[Finding]:
    """Return at most one finding for each cell, in the order of measuring.

    `resolution` is 0 if unknown. `sensitivity` is the reading per unit of force, if known beforehand.
    """
    grid = Grid(forces, cycles, last_preload, resolution)
    # A marked cell is no evidence against its neighbours, so the most specific checks go first.
    zeros.mark_slips(grid)
    order.mark_swaps(grid)
    far_off = curve.mark_far_off(grid, sensitivity)
    order.mark_swaps(grid)
    curve.mark_outliers(grid, pasted=copies.mark_pasted(grid))
    for cell, expected in far_off.items():
        cell.finding = cell.finding or slips.outlier(cell.field, cell.reading, expected, grid.readings)
    order.mark_not_growing(grid)
    digits.mark_too_fine(grid)
    return [cell.finding for cell in grid.cells if cell.finding]
