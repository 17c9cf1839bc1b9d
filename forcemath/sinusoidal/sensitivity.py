"""This module fits the dynamic sensitivity with one load mass (DKD-R 3-10 sheet 2, 3.3.2 and 3.4)."""

from dataclasses import dataclass

import numpy as np

from forcemath.schema import Array
from forcemath.sinusoidal.head_mass import Mounting
from forcemath.sinusoidal.line import line_map


@dataclass(frozen=True)
class SensitivityFit:
    """This fit holds S_f and p1 in signal per N and p2 in s², each with the effects of all errors."""

    measured: Array
    measured_effects: Array
    fitted: Array
    fitted_effects: Array
    p1: float
    p1_effects: Array
    p2: float
    p2_effects: Array


def fit_sensitivity(mounting: Mounting, index: int) -> SensitivityFit | None:
    """Fit S_f = p1·(1 − p2·ω²) (DKD-R 3-10 sheet 2, equations 2 and 6); None unless it stays above 0."""
    points = mounting.sources.points[index]
    mass, of_mass = mounting.moving_mass(index)
    measured = points.transfer / mass
    of_transfer = mounting.sources.of_transfer(index, mounting.line_scatter[index])
    effects = (of_transfer - np.outer(measured, of_mass)) / mass

    # Equation 6 is a straight line over ω², with the intercept p1 and the slope −p1·p2.
    to_line = line_map(points.omega_squared, points.random * measured)
    p1, slope = (to_line @ measured).tolist()
    fitted = p1 + slope * points.omega_squared
    if not (p1 > 0 and (fitted > 0).all()):
        return None
    of_p1, of_slope = to_line @ effects
    p2 = -slope / p1
    of_fitted = of_p1 + np.outer(points.omega_squared, of_slope)
    return SensitivityFit(measured, effects, fitted, of_fitted, p1, of_p1, p2, -(of_slope + p2 * of_p1) / p1)
