"""This module gives the curves of DKD-R 3-10 sheet 2, Figures 3 to 5, with their U, from a result."""

from math import exp, pi, sqrt
from typing import NamedTuple

import numpy as np

from forcemath.sinusoidal.resonance import transmissibility
from forcemath.sinusoidal.result import SinusoidalLoadResult, SinusoidalMassLine, SinusoidalResonance
from forcemath.uncertainty import COVERAGE_FACTOR


class BandPoint(NamedTuple):
    """A band point holds a curve's value and its expanded uncertainty (k = 2), in one unit."""

    value: float
    expanded: float


def transfer_at(line: SinusoidalMassLine, mass: float) -> BandPoint:
    """Return the signal per m/s² at a load mass in kg (DKD-R 3-10 sheet 2, equation 7)."""
    variance = line["intercept_u"] ** 2 + (mass * line["slope_u"]) ** 2 + 2 * mass * line["covariance"]
    return _band_point(line["intercept"] + line["slope"] * mass, variance)


def sensitivity_at(load: SinusoidalLoadResult, frequency: float, cmc_pct: float = 0.0) -> BandPoint:
    """Return S_f in signal per N at a frequency in Hz (DKD-R 3-10 sheet 2, equations 6, 11 and 12).

    It follows the first line of equation 12, since the second has the covariance's sign wrong.
    """
    omega_squared = (2 * pi * frequency) ** 2
    c_p1, c_p2 = 1 - load["p2"] * omega_squared, -load["p1"] * omega_squared
    variance = (c_p1 * load["p1_u"]) ** 2 + (c_p2 * load["p2_u"]) ** 2 + 2 * c_p1 * c_p2 * load["covariance"]
    value, expanded = _band_point(load["p1"] * c_p1, variance)
    return BandPoint(value, max(expanded, abs(value) * cmc_pct / 100))


def ratio_at(load: SinusoidalLoadResult, frequency: float) -> BandPoint:
    """Return S_f/p1 at a frequency in Hz, where only p2 is uncertain (DKD-R 3-10 sheet 2, Figure 4)."""
    omega_squared = (2 * pi * frequency) ** 2
    return _band_point(1 - load["p2"] * omega_squared, (omega_squared * load["p2_u"]) ** 2)


def resonance_at(resonance: SinusoidalResonance, frequency: float) -> BandPoint:
    """Return load over table acceleration at a frequency in Hz (DKD-R 3-10 sheet 2, Figure 5)."""
    (logarithm,), (derivatives,) = transmissibility(
        np.array([frequency], dtype=float), resonance["frequency"], resonance["quality"], resonance["gain"]
    )
    value = exp(logarithm)
    return _band_point(
        value, value**2 * (derivatives @ np.array(resonance["relative_covariance"]) @ derivatives)
    )


def _band_point(value: float, variance: float) -> BandPoint:
    return BandPoint(value, COVERAGE_FACTOR * sqrt(max(variance, 0.0)))
