"""A quick look at a whole run, which spares a plainly sound one the search cell by cell.

Each condition is stricter than the check that it stands for, so a run that passes has no suspect.
A new check needs its condition here. NaN fails them, so a half-finished run is always searched.
So is one from a flickering display, whose readings are no multiples of r.
"""

from collections.abc import Sequence
from itertools import repeat
from math import remainder

from forcemath.cycles import Cycle, Series, Zeros, all_grow, all_series
from forcemath.suspects import digits, line, zeros


def is_sound(
    forces: Sequence[float],
    cycles: Sequence[Cycle],
    last_preload: Zeros | None,
    resolution: float,
    sensitivity: float | None,
) -> bool:
    series = [(zero, readings) for zero, readings in all_series(cycles) if readings]
    loadings: list[Zeros] = [*cycles, last_preload] if last_preload else [*cycles]
    return (
        all_grow(series, len(forces))  # For `order`.
        and _all_differ(series)
        and _is_straight(forces, series, loadings, sensitivity)
        and (not resolution or _has_whole_digits(series, loadings, resolution))
    )


def _all_differ(series: list[Series]) -> bool:
    """For `copies`. The top step does not count: a decreasing series may have no reading there."""
    return len({tuple(readings[:-1]) for _zero, readings in series}) == len(series)


def _is_straight(
    forces: Sequence[float], series: list[Series], loadings: list[Zeros], sensitivity: float | None
) -> bool:
    """For `line` and `zeros`. They measure by the median slope, which lies between the least and the most."""
    slopes = [
        (reading - zero) / force
        for zero, readings in series
        for force, reading in zip(forces, readings, strict=True)
    ]
    lowest, highest = min(slopes), max(slopes)
    least, most = (lowest, highest) if lowest > 0 else (-highest, -lowest)
    nearby = zeros.SMALLEST_SLIP * least * forces[-1] / 2
    return (
        most - least <= least * line.OF_READING / 4
        and line.agrees(least, sensitivity)
        and line.agrees(most, sensitivity)
        and all(abs(each.zero_after - each.zero) <= nearby for each in loadings)
    )


def _has_whole_digits(series: list[Series], loadings: list[Zeros], resolution: float) -> bool:
    """For `digits`."""
    cells = [reading for each in loadings for reading in (each.zero, each.zero_after)]
    for _zero, readings in series:
        cells += readings
    return max(map(abs, map(remainder, cells, repeat(resolution)))) <= digits.NOISE * resolution
