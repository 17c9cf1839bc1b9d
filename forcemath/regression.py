"""Unweighted least squares. Coefficients have the lowest power first."""

import numpy as np

from forcemath.schema import Array, PerStep


def through_origin(x: PerStep, y: PerStep, degree: int) -> PerStep:
    """DKD-R 3-3, section 6. The constant term is 0."""
    return np.concatenate(([0.0], _fit(x, y, np.arange(1.0, degree + 1))))


def with_constant(x: PerStep, y: PerStep, degree: int) -> PerStep:
    return _fit(x, y, np.arange(degree + 1.0))


def _fit(x: PerStep, y: PerStep, powers: Array) -> PerStep:
    # Unscaled, the powers of 30 MN in N span 15 orders of magnitude and the cubic loses its digits.
    scale = np.abs(x).max()
    return np.linalg.lstsq((x / scale)[:, None] ** powers, y, rcond=None)[0] / scale**powers


def slope(x: PerStep, y: PerStep) -> float:
    return float(x.dot(y) / x.dot(x))
