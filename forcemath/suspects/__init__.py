"""Cells that look like a slip of the hand, in a run that may be half finished (NaN: not yet read)."""

from collections.abc import Sequence

from forcemath.cycles import Cycle, Zeros
from forcemath.messages import Finding
from forcemath.suspects import copies, digits, line, order, screen, zeros
from forcemath.suspects.grid import Grid


def suspects(
    forces: Sequence[float],
    cycles: Sequence[Cycle],
    last_preload: Zeros | None,
    resolution: float,
    sensitivity: float | None = None,
) -> list[Finding]:
    """At most one finding for each cell, in the order of measuring.

    `resolution` is 0 if unknown. `sensitivity` is the reading per unit of force, if known beforehand.
    """
    if screen.is_sound(forces, cycles, last_preload, resolution, sensitivity):
        return []
    return search(Grid(forces, cycles, last_preload, resolution), sensitivity)


def search(grid: Grid, sensitivity: float | None) -> list[Finding]:
    # A marked cell is no evidence against its neighbours, so the most specific checks go first.
    zeros.mark_slips(grid)
    order.mark_swaps(grid)
    if misfits := line.mark_slips(grid, sensitivity):
        order.mark_swaps(grid)
        line.mark_outliers(misfits)
    order.mark_not_growing(grid)
    copies.mark_pasted(grid)
    digits.mark_too_fine(grid)
    return [cell.finding for cell in grid.cells if cell.finding]
