"""This module fits a damped oscillator's curve to a sweep (DKD-R 3-10 sheet 2, 3.3.4 and 3.3.5)."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from forcemath.messages import Message, say
from forcemath.rounding import about
from forcemath.schema import Array
from forcemath.sinusoidal.document import SinusoidalSweep
from forcemath.uncertainty import COVERAGE_FACTOR, coverage_factor

HALF_POWER = sqrt(0.5)
# Further down, other modes and the table's own begin to matter.
FITTED_DOWN_TO = 0.2
MIN_EACH_SIDE = 3


class SweepError(ValueError):
    """This error says why no resonance curve can be fitted to a sweep."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


@dataclass(frozen=True)
class SweepFit:
    """A sweep's fit holds f0 in Hz, the quality factor Q, the gain and the relative residual."""

    frequency: float
    quality: float
    gain: float
    covariance: Array
    """Of the logarithms of the three above: their relative covariance."""
    residual: float
    fitted_range: tuple[float, float]


def transmissibility(frequencies: Array, f0: float, quality: float, gain: float) -> tuple[Array, Array]:
    """Return ln of the ratio of accelerations, and its derivatives by ln f0, ln Q and ln gain."""
    tuning = (frequencies / f0) ** 2
    loss = tuning / quality**2
    above, below = 1 + loss, (1 - tuning) ** 2 + loss
    by_quality = loss / below - loss / above
    by_f0 = by_quality - 2 * tuning * (1 - tuning) / below
    return np.log(gain) + np.log(above / below) / 2, np.column_stack((by_f0, by_quality, np.ones_like(loss)))


def fit_sweep(sweep: SinusoidalSweep) -> SweepFit:
    """Find f0 in Hz and Q from a sweep's peak (DKD-R 3-10 sheet 2, Figure 5), or raise `SweepError`."""
    frequencies, order = np.unique(sweep.frequencies, return_index=True)
    if len(order) < len(sweep.frequencies):
        raise SweepError(say("A frequency occurs twice in the sweep. Give each one once."))
    ratio = np.array(sweep.ratio)[order]
    peak = int(ratio.argmax())
    _check_flanks(frequencies, ratio, peak)

    lower, upper = first_below(ratio, peak, HALF_POWER)
    quality = 1.5 * frequencies[peak] / (frequencies[upper] - frequencies[lower])
    lower, upper = first_below(ratio, peak, FITTED_DOWN_TO)
    near = slice(max(0, min(lower, peak - MIN_EACH_SIDE)), max(upper, peak + MIN_EACH_SIDE) + 1)
    fit = _fit_curve(
        frequencies[near], ratio[near], np.array([frequencies[peak], quality, ratio[peak] / quality])
    )
    # The flanks alone fix f0, but hardly the width.
    if not fit or (np.abs(frequencies / fit.frequency - 1) <= 0.5 / fit.quality).sum() < 2:
        raise SweepError(
            say(
                "The sweep does not resolve the peak near {frequency} Hz. Use finer steps there, so that at "
                "least two lie within its half-width.",
                frequency=about(frequencies[peak], 4),
            )
        )
    return fit


def _check_flanks(frequencies: Array, ratio: Array, peak: int) -> None:
    lowest, highest = float(frequencies[0]), float(frequencies[-1])
    if peak in (0, len(ratio) - 1):
        raise SweepError(
            say(
                "The sweep misses the resonance peak: the ratio is largest at its end, at {frequency} Hz. "
                "Extend the sweep beyond that frequency.",
                frequency=float(frequencies[peak]),
            )
        )
    for flank, end in ((ratio[:peak], lowest), (ratio[peak:], highest)):
        if flank.min() > HALF_POWER * ratio[peak]:
            raise SweepError(
                say(
                    "The sweep misses a flank of the peak: towards {frequency} Hz the ratio does not fall to "
                    "71 % of its maximum. Extend the sweep beyond that frequency.",
                    frequency=end,
                )
            )


def first_below(ratio: Array, peak: int, share: float) -> tuple[int, int]:
    """Return, for each side of the peak, the nearest point below a share of it, or else the last one."""
    below = np.flatnonzero(ratio <= share * ratio[peak])
    return int(below[below < peak].max(initial=0)), int(below[below > peak].min(initial=len(ratio) - 1))


def _fit_curve(frequencies: Array, ratio: Array, start: Array) -> SweepFit | None:
    """Fit f0, Q and gain by least squares from `start`. Return None if the points do not fix them."""
    from scipy.optimize import least_squares

    def curve(logarithms: Array) -> tuple[Array, Array]:
        return transmissibility(frequencies, *(start * np.exp(logarithms)))

    # In logarithms, since a ratio's errors are relative. The bounds only keep the numbers finite.
    measured = np.log(ratio)
    found = least_squares(
        lambda x: curve(x)[0] - measured, np.zeros(3), lambda x: curve(x)[1], (-10, 10), x_scale="jac"
    )
    freedom = len(ratio) - 3
    if not found.success or found.active_mask.any() or np.linalg.cond(found.jac) > 1e10:
        return None
    residual = sqrt(2 * found.cost / freedom)
    inverse = np.linalg.pinv(found.jac)
    # The scatter of a few points is itself uncertain. Student's factor makes k = 2 hold all the same.
    covariance = inverse @ inverse.T * (residual * coverage_factor(freedom) / COVERAGE_FACTOR) ** 2
    f0, quality, gain = (start * np.exp(found.x)).tolist()
    return SweepFit(f0, quality, gain, covariance, residual, (float(frequencies[0]), float(frequencies[-1])))
