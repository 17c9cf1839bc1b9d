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
    pasted: list[Series] = []
    # Copies across directions go first: left in, their hysteresis would pass for scatter.
    pairs = sorted(combinations(series, 2), key=lambda pair: pair[0].decreasing == pair[1].decreasing)
    for first, second in pairs:
        shared = first.readings.keys() & second.readings.keys()
        if len(shared) < FEWEST_READINGS or any(first.readings[at] != second.readings[at] for at in shared):
            continue
        if first in pasted or second in pasted:
            continue
        others = [each for each in series if each is not second and each not in pasted]
        if _chance(first, second, len(shared), others, grid.resolution) < IMPLAUSIBLE:
            message = say(
                "This series repeats an earlier one in all {count} readings, though the run scatters "
                "by more than that allows. Was it pasted twice?",
                count=len(shared),
            )
            second.cells[-1 if second.decreasing else 0].mark("pasted_twice", message)
            pasted.append(second)


def _chance(first: Series, second: Series, count: int, others: list[Series], digit: float) -> float:
    """A generous estimate of the probability that two honest series agree in `count` readings."""
    scatter = _noise(others)
    # A zero that moved would have taken at least some of that change along to the readings.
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
    """The readings of `one` at the steps that both have, and what `other` adds to them."""
    forces = [force for force in one.readings if force in other.readings]
    return [one.readings[force] for force in forces], [
        other.readings[force] - one.readings[force] for force in forces
    ]


def _noise(series: list[Series]) -> float:
    """A low estimate of the random part of the difference of two series in one direction."""
    squares, freedom = 0.0, 0
    for one, other in combinations(series, 2):
        readings, differences = _differences(one, other)
        # Drift and rotation are smooth in the reading, so they are fitted and removed.
        terms = 1 if one.loading.position == other.loading.position else 3
        if one.decreasing == other.decreasing and len(readings) > terms and np.ptp(readings):
            basis = np.vander((np.array(readings) - readings[0]) / np.ptp(readings), terms)
            residuals = differences - basis @ np.linalg.lstsq(basis, differences, rcond=None)[0]
            squares, freedom = squares + residuals @ residuals, freedom + len(readings) - terms
    # About the lower 95 % limit of a standard deviation.
    return sqrt(squares / freedom) / (1 + 1.65 / sqrt(2 * freedom)) if freedom else 0.0
