"""Series whose deflection does not grow with the force."""

from itertools import pairwise
from statistics import median

from forcemath.cycles import not_growing
from forcemath.messages import say
from forcemath.schema import SMALLEST
from forcemath.suspects import line, slips
from forcemath.suspects.grid import Cell, Grid, unmarked

# Once sorted, each rise from step to step must be within this factor of the series' usual one.
RISE_FACTOR = 1.6


def mark_swaps(grid: Grid) -> None:
    """Rows are swapped if the readings are out of order, and make a sound series when sorted."""
    for loading in grid.loadings:
        origin = loading.origin
        for series in (unmarked(loading.up), unmarked(loading.down)):
            if origin is None or len(series) < 2:
                continue
            ordered = sorted(series, key=lambda cell: abs(cell.reading - origin))
            if (
                ordered != series
                and _is_exchange(series, ordered)
                and _is_sound(grid, origin, series, ordered)
            ):
                for place, cell in zip(series, ordered, strict=True):
                    if cell is not place:
                        message = say(
                            "Rows seem to be swapped: {reading} fits the force {force}.",
                            reading=cell.reading,
                            force=place.force,
                        )
                        cell.mark("swapped_rows", message)


def _is_exchange(places: list[Cell], ordered: list[Cell]) -> bool:
    """Swapped or reversed rows trade places in pairs, whereas one stray reading shifts all that it passes."""
    moves = dict(zip(places, ordered, strict=True))
    return all(moves[cell] is place for place, cell in moves.items())


def _is_sound(grid: Grid, origin: float, places: list[Cell], ordered: list[Cell]) -> bool:
    points = [(place.force, cell.reading) for place, cell in zip(places, ordered, strict=True)]
    slope = grid.slope(without=set(places)) or median((reading - origin) / force for force, reading in points)
    # A single slip also upsets the order, but sorting then moves it to a step where it does not fit.
    for place, cell in zip(places, ordered, strict=True):
        if abs(cell.reading - origin - slope * place.force) > line.tolerance(grid, place, slope):
            return False
    # A decreasing series ends on what the loading left behind, not on the zero before it.
    if not places[0].unloading or len(points) < 3:
        points.insert(0, (0.0, origin))
    slack = grid.resolution
    for (lower_force, lower), (force, reading) in pairwise(points):
        rise, usual = reading - lower if slope > 0 else lower - reading, abs(slope) * (force - lower_force)
        if rise <= 0 or not usual / RISE_FACTOR - slack <= rise <= usual * RISE_FACTOR + slack:
            return False
    return True


def mark_not_growing(grid: Grid) -> None:
    """What an evaluation would refuse, where no other reason was found."""
    slope = grid.slope()
    for loading in grid.loadings:
        zero = [cell for cell in unmarked(loading.zeros) if not cell.unloading]
        # Without its own top value, the decreasing series starts from that of the increasing one.
        top = [cell for cell in loading.up[-1:] if loading.down and cell.force == grid.top_force]
        down = loading.down if top and loading.down[-1].force == grid.top_force else loading.down + top
        for series in (loading.up, down):
            cells = zero + unmarked(series)
            if len(cells) > 1:
                _mark_series(cells, slope or cells[-1].reading - cells[0].reading)


def _mark_series(cells: list[Cell], slope: float) -> None:
    origin = cells[0].reading - slope * cells[0].force
    for lower, upper in pairwise(cells):
        rise = upper.reading - lower.reading if slope > 0 else lower.reading - upper.reading
        if rise >= SMALLEST or lower.finding:
            continue
        cell = max(upper, lower, key=lambda each: abs(each.reading - origin - slope * each.force))
        if cell.reading == 0:
            slips.mark(cell, slips.ZERO_FOR_MISSING)
        else:
            cell.mark("not_growing", not_growing(lower.reading, lower.force, upper.reading, upper.force))
