"""The characteristic quantities of DKD-R 3-3, Appendix B, as fractions. NaN passes through them."""

from collections.abc import Iterable, Sequence
from math import isnan, nan, sqrt

import numpy as np

from forcemath.cycles import Deflections
from forcemath.schema import PerStep


def mean(series: Sequence[PerStep]) -> PerStep:
    return np.mean(series, axis=0)


def zero_error(zero_returns: Iterable[float], top_deflection: float) -> float:
    """f0: the largest change of the zero over a loading, relative to the top deflection."""
    largest = max((abs(change) for change in zero_returns if not isnan(change)), default=nan)
    return largest / abs(top_deflection)


def repeatability(first: PerStep, second: PerStep) -> PerStep:
    """b′: the difference of two series in one mounting position, over their mean."""
    return np.abs((second - first) / mean([first, second]))


def reproducibility(rotated: Sequence[PerStep]) -> PerStep:
    """b: the span over the mounting positions, over their mean."""
    return np.abs(np.ptp(rotated, axis=0) / mean(rotated))


def deviation_of_mean(rotated: Sequence[PerStep]) -> PerStep:
    """Standard uncertainty of the mean over mounting positions (Table 5, row 6), in the reading's unit."""
    return np.std(rotated, axis=0, ddof=1) / sqrt(len(rotated))


def hysteresis(cycles: Iterable[Deflections]) -> PerStep:
    """ν: |down − up|/up, averaged over the cycles that measured it at that step."""
    loops = [np.abs((cycle.down - cycle.up) / cycle.up) for cycle in cycles if cycle.down is not None]
    counts = (~np.isnan(loops)).sum(axis=0)
    return np.nansum(loops, axis=0) / np.where(counts, counts, nan)
