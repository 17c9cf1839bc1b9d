"""A series pasted twice. Equal series count only where the run's own scatter makes chance implausible."""

from itertools import combinations
from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from forcemath.messages import say
from forcemath.suspects.grid import Cell, Grid, Loading

FEWEST_READINGS = 2
IMPLAUSIBLE = 1e-3


class Series(NamedTuple):
    loading: Loading
    cells: list[Cell]
    readings: dict[float, float]

    @property
    def decreasing(self) -> bool:
        return self.cells[0].unloading


def mark_pasted(grid: Grid) -> None:
    if not grid.resolution:
        return
    series = [
        Series(loading, cells, {cell.force: cell.reading for cell in cells if not cell.finding})
        for loading in grid.loadings
        for cells in (loading.up, loading.down)
        if cells
    ]
    for first, second in combinations(series, 2):
        shared = first.readings.keys() & second.readings.keys()
        if len(shared) < FEWEST_READINGS or any(first.readings[at] != second.readings[at] for at in shared):
            continue
        others = [each for each in series if each is not second]
        if _chance(first, second, len(shared), others, grid.resolution) < IMPLAUSIBLE:
            message = say(
                "This series repeats an earlier one in all {count} readings, though the run scatters "
                "by more than that allows. Was it pasted twice?",
                count=len(shared),
            )
            second.cells[-1 if second.decreasing else 0].mark("pasted_twice", message)


def _chance(first: Series, second: Series, count: int, others: list[Series], digit: float) -> float:
    """A generous estimate of the probability that two honest series agree in `count` readings."""
    noises = [
        noise
        for one, other in combinations(others, 2)
        if one.decreasing == other.decreasing and (noise := _noise(one, other)) is not None
    ]
    # Halved, since it rests on few readings. A zero that moved would have taken the readings along.
    scatter = min(noises) / 2 if noises else 0.0
    if first.loading.origin is not None and second.loading.origin is not None:
        scatter = max(scatter, abs(first.loading.origin - second.loading.origin) / 8)
    chance = (digit / max(digit, scatter * sqrt(2 * pi))) ** count
    if first.decreasing != second.decreasing:
        # Hysteresis does not vanish from one loading to the next.
        loops = [
            float(np.abs(differences).max())
            for one, other in combinations(others, 2)
            if one.loading is other.loading and len(differences := _differences(one, other)[1])
        ]
        chance *= (digit / max(digit, min(loops, default=0.0) / 2)) ** count
    return chance


def _differences(one: Series, other: Series) -> tuple[list[float], list[float]]:
    forces = [force for force in one.readings if force in other.readings]
    return forces, [other.readings[force] - one.readings[force] for force in forces]


def _noise(one: Series, other: Series) -> float | None:
    """The random part of the difference of two series. Drift and rotation are smooth, so they are removed."""
    forces, differences = _differences(one, other)
    terms = 1 if one.loading.position == other.loading.position else 3
    if len(forces) < terms + 2:
        return None
    basis = np.vander(np.array(forces) / forces[-1], terms)
    residuals = differences - basis @ np.linalg.lstsq(basis, differences, rcond=None)[0]
    return sqrt(residuals @ residuals / (len(forces) - terms))
