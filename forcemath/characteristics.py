"""The characteristic quantities of DKD-R 3-3, Appendix B, as fractions. NaN passes through them.

On a few short series, `np.ptp` and `np.std` take several times as long as their formulas written out.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from math import isnan, nan, sqrt

import numpy as np

from forcemath.cycles import Deflections
from forcemath.schema import PerStep


def mean(series: Sequence[PerStep]) -> PerStep:
    return sum(series[1:], series[0]) / len(series)


def zero_error(zero_returns: Iterable[float], top_deflection: float) -> float:
    """f0: the largest change of the zero over a loading, relative to the top deflection."""
    return max((abs(change) for change in zero_returns if not isnan(change)), default=nan) / abs(
        top_deflection
    )


def repeatability(first: PerStep, second: PerStep) -> PerStep:
    """b′: the difference of two series in one mounting position, over their mean."""
    return np.abs((second - first) / mean([first, second]))


def reproducibility(rotated: Sequence[PerStep]) -> PerStep:
    """b: the span over the mounting positions, over their mean."""
    return np.abs((reduce(np.maximum, rotated) - reduce(np.minimum, rotated)) / mean(rotated))


def deviation_of_mean(rotated: Sequence[PerStep]) -> PerStep:
    """Standard uncertainty of the mean over mounting positions (Table 5, row 6), in the reading's unit."""
    count, centre = len(rotated), mean(rotated)
    squares = reduce(np.add, [(series - centre) ** 2 for series in rotated])
    return np.sqrt(squares / (count - 1)) / sqrt(count)


def hysteresis(cycles: Iterable[Deflections]) -> PerStep:
    """ν: |down − up|/up, averaged over the cycles that measured it at that step."""
    loops = [
        np.abs((cycle.down - cycle.up) / cycle.up).tolist() for cycle in cycles if cycle.down is not None
    ]
    averages = []
    for step in zip(*loops, strict=True):
        total, count = 0.0, 0
        for value in step:
            if not isnan(value):
                total, count = total + value, count + 1
        averages.append(total / count if count else nan)
    return np.array(averages)
