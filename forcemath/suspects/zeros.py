"""Slips in zero readings. Most are too small to show against the loaded readings, so zeros judge zeros."""

from forcemath.suspects import slips
from forcemath.suspects.grid import Cell, Grid, Loading, unmarked

# A suspect lies this many times the other zeros' scatter from all of them,
SEPARATION = 10
# and at least this share of the top deflection.
SMALLEST_SLIP = 0.0005
# A display tared once, at the start, shows 0 and then whatever the first loading leaves behind.
SMALLEST_SLIP_AFTER_TARE = 0.02


def mark_slips(grid: Grid) -> None:
    zeros = [cell for loading in grid.loadings for cell in loading.zeros]
    top_deflection = abs(grid.slope()) * grid.top_force
    if len(zeros) < 3 or not top_deflection:
        return
    for loading in grid.loadings:
        for cell in loading.zeros:
            others = [other.reading for other in unmarked(zeros) if other is not cell]
            if len(others) < 2:
                return
            tared = cell.reading == 0 and not cell.unloading
            smallest = (SMALLEST_SLIP_AFTER_TARE if tared else SMALLEST_SLIP) * top_deflection
            distance = min(abs(cell.reading - other) for other in others)
            if distance > smallest:
                _judge(grid, loading, cell, others, distance)


def _judge(grid: Grid, loading: Loading, cell: Cell, others: list[float], distance: float) -> None:
    partners = [other.reading for other in unmarked(loading.zeros) if other is not cell]
    if not partners and cell.reading == 0:
        return  # Tared, for all that is known so far.
    expected = partners[0] if partners else others[-1]
    # Remounting moves the zero, so the scatter is what single loadings do to it.
    returns = [
        abs(pair[1].reading - pair[0].reading)
        for other in grid.loadings
        if other is not loading and len(pair := unmarked(other.zeros)) == 2
    ]
    # A third zero must side with the expected one, or either of the two could be the slip.
    witness = sorted(abs(other - expected) for other in others)[1]
    scatter = max([grid.resolution, *returns] if returns else [grid.resolution, witness])
    if distance <= SEPARATION * scatter or witness > distance / 3 or abs(expected) <= 3 * scatter:
        return
    if slip := slips.explain(cell.reading, expected, min(5 * scatter, abs(expected) / 5)):
        slips.mark(cell, slip)
