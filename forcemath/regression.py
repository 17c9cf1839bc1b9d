"""Unweighted least squares through the origin (DKD-R 3-3, section 6)."""

import numpy as np

from forcemath.schema import PerStep


def through_origin(x: PerStep, y: PerStep, degree: int) -> PerStep:
    """Polynomial coefficients, lowest power first; the constant term is 0."""
    # Unscaled, the powers of 30 MN in N span 15 orders of magnitude and the cubic loses its digits.
    scale = np.abs(x).max()
    powers = np.arange(1, degree + 1)
    scaled = np.linalg.lstsq((x / scale)[:, None] ** powers, y, rcond=None)[0]
    return np.concatenate(([0.0], scaled / scale**powers))


def slope(x: PerStep, y: PerStep) -> float:
    return float(x @ y / (x @ x))
