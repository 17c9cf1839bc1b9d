"""Series whose deflection does not grow with the force."""

from itertools import pairwise
from statistics import median

from forcemath.cycles import not_growing
from forcemath.messages import say
from forcemath.schema import SMALLEST
from forcemath.suspects import slips
from forcemath.suspects.grid import Cell, Grid, Loading, unmarked

# Once sorted, each rise from step to step must be within this factor of the series' usual one.
RISE_FACTOR = 1.6


def mark_swaps(grid: Grid) -> None:
    """Mark readings that trade places in pairs when sorted, and then make a sound series."""
    for loading in grid.loadings:
        origin = loading.origin
        for series in (unmarked(loading.up), unmarked(loading.down)) if origin is not None else ():
            moves = dict(
                zip(series, sorted(series, key=lambda cell: abs(cell.reading - origin)), strict=True)
            )
            moved = {place: cell for place, cell in moves.items() if cell is not place}
            if (
                moved
                and all(moves[moves[place]] is place for place in moved)
                and _is_sound(grid, loading, origin, moves)
            ):
                for place, cell in moved.items():
                    message = say(
                        "Rows seem to be swapped: {reading} fits the force {force}.",
                        reading=cell.reading,
                        force=place.force,
                    )
                    cell.mark("swapped_rows", message)


def _is_sound(grid: Grid, loading: Loading, origin: float, moves: dict[Cell, Cell]) -> bool:
    points = [(place.force, cell.reading) for place, cell in moves.items()]
    cells = unmarked(loading.up + loading.down)
    slope = median((moves.get(cell, cell).reading - origin) / cell.force for cell in cells)
    # A decreasing series ends on what the loading left behind, not on the zero before it.
    if len(points) < 3 or not next(iter(moves)).unloading:
        points.insert(0, (0.0, origin))
    for (lower_force, lower), (force, reading) in pairwise(points):
        rise, usual = reading - lower if slope > 0 else lower - reading, abs(slope) * (force - lower_force)
        if (
            rise <= 0
            or not usual / RISE_FACTOR - grid.resolution <= rise <= usual * RISE_FACTOR + grid.resolution
        ):
            return False
    return True


def mark_not_growing(grid: Grid) -> None:
    """Mark what an evaluation would refuse, where no other reason was found."""
    slope = grid.slope()
    for loading in grid.loadings:
        zero = [cell for cell in unmarked(loading.zeros) if not cell.unloading]
        # Without its own top value, the decreasing series starts from that of the increasing one.
        top = [cell for cell in loading.up[-1:] if loading.down and loading.down[-1].force < cell.force]
        for series in (loading.up, loading.down + top):
            cells = zero + unmarked(series)
            for lower, upper in pairwise(cells):
                rise = upper.reading - lower.reading if slope > 0 else lower.reading - upper.reading
                if rise >= SMALLEST or lower.finding:
                    continue
                origin = cells[0].reading - slope * cells[0].force
                cell = max(upper, lower, key=lambda each: abs(each.reading - origin - slope * each.force))
                if cell.reading == 0:
                    cell.finding = slips.zero_for_missing(cell.field)
                cell.mark("not_growing", not_growing(lower.reading, lower.force, upper.reading, upper.force))
