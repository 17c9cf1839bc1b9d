"""This module turns one load's amplitudes into the transfer function, signal over acceleration."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from forcemath.rounding import within
from forcemath.schema import Array
from forcemath.sinusoidal.document import SinusoidalDocument, SinusoidalLoad
from forcemath.sinusoidal.line import birge_ratio


@dataclass(frozen=True)
class LoadPoints:
    """These are one load's points: ω² in 1/s², the acceleration in m/s², and the signal over it."""

    load: SinusoidalLoad
    omega_squared: Array
    acceleration: Array
    transfer: Array
    random: Array
    """The relative standard uncertainty of each point alone, with `birge_ratio` in it."""
    birge_ratio: float
    is_low: NDArray[np.bool_]

    @property
    def low_weights(self) -> Array:
        """Return the weights that turn the points into their mean at low frequencies."""
        weights = self.is_low / self.random**2
        return weights / weights.sum()


def load_points(document: SinusoidalDocument, load: SinusoidalLoad) -> LoadPoints:
    """Compute each frequency's signal per m/s² of acceleration (DKD-R 3-10 sheet 2, equation 2).

    It is corrected for K_corr and for the amplifier's response.
    """
    frequencies = np.array(load.frequencies)
    measured, scan = np.array([scan_mean(each) for each in load.acceleration]).T
    acceleration = measured * np.array(load.k_corr)
    transfer = np.array(load.signal) / acceleration
    if response := document.amplifier_response:
        transfer /= np.interp(frequencies, response.frequencies, response.gain)
    random = np.hypot(document.random_standard_pct / 100, scan)
    omega_squared = (2 * np.pi * frequencies) ** 2
    # The masses only scale a load's points, so their scatter can be judged before the head mass is known.
    birge = birge_ratio(omega_squared, transfer, random * transfer)
    is_low = np.array([within(each, document.low_frequency_limit) for each in load.frequencies])
    return LoadPoints(load, omega_squared, acceleration, transfer, random * birge, birge, is_low)


def scan_mean(scan: float | list[float]) -> tuple[float, float]:
    """Return the mean of the scan points in m/s², and its relative standard error."""
    if not isinstance(scan, list):
        return scan, 0.0
    mean = float(np.mean(scan))
    return mean, float(np.std(scan, ddof=1) / np.sqrt(len(scan)) / mean) if len(scan) > 1 else 0.0
