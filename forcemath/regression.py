"""This module fits polynomials by unweighted least squares. Coefficients have the lowest power first."""

import numpy as np

from forcemath.schema import Array, PerStep


def through_origin(x: PerStep, y: PerStep, degree: int) -> PerStep:
    """Fit a polynomial whose constant term is 0, and return it lowest power first (DKD-R 3-3, 6)."""
    return np.concatenate(([0.0], _fit(x, y, np.arange(1.0, degree + 1))))


def with_constant(x: PerStep, y: PerStep, degree: int) -> PerStep:
    """Fit a polynomial with a constant term, and return it lowest power first."""
    return _fit(x, y, np.arange(degree + 1.0))


def _fit(x: PerStep, y: PerStep, powers: Array) -> PerStep:
    # Unscaled, the powers of 30 MN in N span 15 orders of magnitude and the cubic loses its digits.
    scale = np.abs(x).max()
    return np.linalg.lstsq((x / scale)[:, None] ** powers, y, rcond=None)[0] / scale**powers


def slope(x: PerStep, y: PerStep) -> float:
    """Return Σxy/Σx², the slope of the best line through the origin, in y's unit over x's."""
    return float(x.dot(y) / x.dot(x))
