"""This module computes the characteristic quantities of DKD-R 3-3, Appendix B. NaN passes through."""

from collections.abc import Iterable, Sequence
from math import isnan, nan, sqrt

import numpy as np

from forcemath.cycles import Deflections
from forcemath.schema import PerStep


def mean(series: Sequence[PerStep]) -> PerStep:
    """Return the mean of several series at each step, in their unit (DKD-R 3-3, Appendix B)."""
    return np.mean(series, axis=0)


def zero_error(zero_returns: Iterable[float], top_deflection: float) -> float:
    """Return f0, the largest zero change as a fraction of the top deflection (DKD-R 3-3, Appendix B)."""
    largest = max((abs(change) for change in zero_returns if not isnan(change)), default=nan)
    return largest / abs(top_deflection)


def repeatability(first: PerStep, second: PerStep) -> PerStep:
    """Return b′, the difference of two series as a fraction of their mean (DKD-R 3-3, Appendix B)."""
    return np.abs((second - first) / mean([first, second]))


def reproducibility(rotated: Sequence[PerStep]) -> PerStep:
    """Return b, the span over mounting positions as a fraction of the mean (DKD-R 3-3, Appendix B)."""
    return np.abs(np.ptp(rotated, axis=0) / mean(rotated))


def deviation_of_mean(rotated: Sequence[PerStep]) -> PerStep:
    """Return u of the mean over mounting positions, in the reading's unit (DKD-R 3-3, Table 5, row 6)."""
    return np.std(rotated, axis=0, ddof=1) / sqrt(len(rotated))


def hysteresis(cycles: Iterable[Deflections]) -> PerStep:
    """Return the fraction ν = |down − up|/up, averaged over the cycles (DKD-R 3-3, Appendix B)."""
    loops = [np.abs((cycle.down - cycle.up) / cycle.up) for cycle in cycles if cycle.down is not None]
    counts = (~np.isnan(loops)).sum(axis=0)
    return np.nansum(loops, axis=0) / np.where(counts, counts, nan)
