"""This module fits a weighted straight line as a linear map, so that any error can be sent through it."""

from math import sqrt

import numpy as np

from forcemath.schema import Array

# At 5 %, one sound calibration with three loads in five would get a finding.
SIGNIFICANCE = 0.01


def line_map(x: Array, u: Array) -> Array:
    """Return the two rows that turn ordinates with the uncertainties `u` into intercept and slope."""
    weights = (u.min() / u) ** 2
    weights /= weights.sum()
    # Measured from the heaviest point, the offsets keep their digits whatever the weights.
    origin = x[weights.argmax()]
    shift = weights @ (x - origin)
    offsets = x - origin - shift
    slope = weights * offsets / (weights @ offsets**2)
    return np.array([weights - (origin + shift) * slope, slope])


def birge_ratio(x: Array, y: Array, u: Array) -> float:
    """Return the scatter about the line over `u`, or 1 unless a chi-squared test shows an excess."""
    freedom = len(x) - 2
    if freedom < 1 or not np.ptp(x):
        return 1.0
    intercept, slope = line_map(x, u) @ y
    chi_squared = float((((y - intercept - slope * x) / u) ** 2).sum())
    if chi_squared <= freedom:
        return 1.0
    return sqrt(chi_squared / freedom) if chance(chi_squared, freedom) < SIGNIFICANCE else 1.0


def chance(chi_squared: float, freedom: int) -> float:
    """Return the probability that sound points scatter about their line this much or more."""
    from scipy.special import chdtrc

    return float(chdtrc(freedom, chi_squared))
