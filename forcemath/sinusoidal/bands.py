"""The curves of Figures 3 to 5 at any abscissa, from a result alone. Each comes with its U for k = 2."""

from math import exp, pi, sqrt
from typing import NamedTuple

import numpy as np

from forcemath.sinusoidal.resonance import transmissibility
from forcemath.sinusoidal.result import SinusoidalLoadResult, SinusoidalMassLine, SinusoidalResonance
from forcemath.uncertainty import COVERAGE_FACTOR


class BandPoint(NamedTuple):
    value: float
    expanded: float


def transfer_at(line: SinusoidalMassLine, mass: float) -> BandPoint:
    """Figure 3: signal over acceleration at a load mass."""
    variance = line["intercept_u"] ** 2 + (mass * line["slope_u"]) ** 2 + 2 * mass * line["covariance"]
    return _point(line["intercept"] + line["slope"] * mass, variance)


def sensitivity_at(load: SinusoidalLoadResult, frequency: float, cmc_pct: float = 0.0) -> BandPoint:
    """Equations 6 and 11, and the first line of 12: its second has the covariance's sign wrong."""
    omega_squared = (2 * pi * frequency) ** 2
    c_p1, c_p2 = 1 - load["p2"] * omega_squared, -load["p1"] * omega_squared
    variance = (c_p1 * load["p1_u"]) ** 2 + (c_p2 * load["p2_u"]) ** 2 + 2 * c_p1 * c_p2 * load["covariance"]
    value, expanded = _point(load["p1"] * c_p1, variance)
    return BandPoint(value, max(expanded, abs(value) * cmc_pct / 100))


def ratio_at(load: SinusoidalLoadResult, frequency: float) -> BandPoint:
    """Figure 4: S_f over p1. What scales all frequencies alike cancels, so only p2 is uncertain."""
    omega_squared = (2 * pi * frequency) ** 2
    return _point(1 - load["p2"] * omega_squared, (omega_squared * load["p2_u"]) ** 2)


def resonance_at(resonance: SinusoidalResonance, frequency: float) -> BandPoint:
    """Figure 5: the acceleration of the load mass over that of the table."""
    (logarithm,), (derivatives,) = transmissibility(
        np.array([frequency], dtype=float), resonance["frequency"], resonance["quality"], resonance["gain"]
    )
    value = exp(logarithm)
    return _point(value, value**2 * (derivatives @ np.array(resonance["relative_covariance"]) @ derivatives))


def _point(value: float, variance: float) -> BandPoint:
    return BandPoint(value, COVERAGE_FACTOR * sqrt(max(variance, 0.0)))
