"""This module corrects DKD-R 3-10 sheet 2, equations 8 and 9 for a connection that is not rigid.

That is our ruling 4. At resonance the connection takes up a share of the load mass's travel: its *stretch*,
m_t·ω0²/k_c.
"""

from dataclasses import dataclass
from math import erf, hypot, pi, sqrt
from typing import NamedTuple

import numpy as np

from forcemath.schema import Array
from forcemath.sinusoidal.head_mass import Mounting
from forcemath.sinusoidal.resonance import SweepFit
from forcemath.sinusoidal.sensitivity import SensitivityFit
from forcemath.sinusoidal.sources import standard
from forcemath.uncertainty import COVERAGE_FACTOR

# Here the connection is about as soft as the transducer. At 1 the correction diverges.
MAX_STRETCH = 0.5


class Correction(NamedTuple):
    """A correction holds the new value, its u and the old value's u, each as a share of the old value."""

    factor: float | None
    corrected_w: float | None
    uncorrected_w: float


# Where p2 cannot tell, U allows for k_c = k_f: twice the stiffness, and four times the damping.
UNKNOWN = Correction(None, None, 1 / COVERAGE_FACTOR), Correction(None, None, 3 / COVERAGE_FACTOR)


@dataclass(frozen=True)
class _Effects:
    """These are rows over the mounting's errors and then the sweep's. All but that of p2 are relative."""

    p2: Array
    load_mass: Array
    head_mass: Array
    moving_mass: Array
    frequency: Array
    quality: Array


def corrections(
    mounting: Mounting, index: int, fit: SensitivityFit, sweep: SweepFit, frequency_w: float
) -> tuple[Correction, Correction]:
    """Return the relative corrections of k_f and b_f, derived from DKD-R 3-10 sheet 2, equations 1 and 4."""
    share = mounting.sources.points[index].load.mass / mounting.moving_mass(index)[0]
    # Equation 4 has k_c only in μ/k_c, which vanishes with the head mass.
    if share == 1 or mounting.mass <= COVERAGE_FACTOR * standard(mounting.mass_effects):
        return UNKNOWN
    of = _collect_effects(mounting, index, fit, sweep, frequency_w)
    if not (found := _solve_stretch(share, fit.p2, sweep, of)):
        return UNKNOWN
    stretch, of_stretch = found
    # A connection cannot stiffen. As with the head mass, a negative estimate becomes an uncertainty.
    stretch, unexplained = max(stretch, 0.0), share * min(stretch, 0.0)
    # The ruling takes all of p2 for μ/k_c. What equation 4 gives to the damping goes into the uncertainty.
    ruled = max(fit.p2, 0.0) * (2 * pi * sweep.frequency) ** 2 / (1 - share)
    if max(ruled, stretch + COVERAGE_FACTOR * hypot(standard(of_stretch), unexplained)) > MAX_STRETCH:
        return UNKNOWN
    growth = 1 / (1 - share * stretch)
    of_growth = growth * share * (of_stretch + stretch * (of.load_mass - of.moving_mass))

    def correction(power: int, of_value: Array, left_out: float) -> Correction:
        """Correct a value that grows with this power of the stiffness: 1 for k_f, and 2 for b_f."""
        factor = (1 - share * ruled) ** -power
        w = growth**power * hypot(standard(of_value + power * of_growth), power * unexplained, left_out)
        # The ruling's factor is of first order in the stretch. This one holds for any.
        full = share / (1 - stretch) ** power + 1 - share
        # The head mass partly cancels in the corrected value, but not in the uncorrected one.
        uncorrected_w = max(_covering_uncertainty(full - 1, w), standard(of_value))
        return Correction(factor, _covering_uncertainty(abs(full - factor), w), uncorrected_w)

    # Nothing measures b_c. It is taken to lie between 0 and b_f.
    connection_damping = (stretch / (1 - stretch)) ** 2 / sqrt(3)
    return (
        correction(1, 2 * of.frequency + of.moving_mass, 0.0),
        correction(2, of.frequency - of.quality + of.moving_mass, connection_damping),
    )


def _covering_uncertainty(error: float, w: float) -> float:
    """Return the u for which ±2u holds, 95.45 times in 100, a truth that lies `error` ± `w` away.

    In quadrature, a known error would be stated twice over.
    """
    from scipy.optimize import brentq

    def surplus(k: float) -> float:
        held = (erf(k / sqrt(2)) + erf((k + 2 * error / w) / sqrt(2))) / 2
        return held - erf(COVERAGE_FACTOR / sqrt(2))

    return (error + w * float(brentq(surplus, 1, 3))) / COVERAGE_FACTOR


def _solve_stretch(share: float, p2: float, sweep: SweepFit, of: _Effects) -> tuple[float, Array] | None:
    """Solve p2 = μ/k_c + (b_f/k_f)²/2 for the stretch and its effects. It expands equation 4.

    Return None if it is too large. `share` is m_t/(m_t + m_i). b_f and k_f are the corrected values, so they
    depend on the stretch.
    """
    from scipy.optimize import brentq

    per_p2 = (2 * pi * sweep.frequency) ** 2 / (1 - share)

    def damping_term(stretch: float) -> float:
        return per_p2 / 2 / (2 * pi * sweep.frequency * sweep.quality * (1 - share * stretch)) ** 2

    def excess(stretch: float) -> float:
        return stretch + damping_term(stretch) - per_p2 * p2

    if not excess(-1.0) < 0 < excess(MAX_STRETCH):
        return None
    stretch = float(brentq(excess, -1.0, MAX_STRETCH))
    damped = damping_term(stretch)
    feedback = 2 * damped * share / (1 - share * stretch)
    effects = (
        per_p2 * (of.p2 + 2 * p2 * of.frequency)
        + 2 * damped * of.quality
        + stretch * (of.moving_mass - of.head_mass - feedback * (of.load_mass - of.moving_mass))
    )
    return stretch, effects / (1 + feedback)


def _collect_effects(
    mounting: Mounting, index: int, fit: SensitivityFit, sweep: SweepFit, frequency_w: float
) -> _Effects:
    """Put the effects of the mounting's errors and of the sweep's into rows of one length."""
    sources, (mass, of_mass) = mounting.sources, mounting.moving_mass(index)
    of_mounting = [
        fit.p2_effects,
        sources.of_mass(index) / sources.points[index].load.mass,
        mounting.mass_effects / mounting.mass,
        of_mass / mass,
    ]
    # Two independent errors that give f0 and Q their covariance.
    variances, axes = np.linalg.eigh(sweep.covariance[:2, :2] + np.diag([frequency_w**2, 0]))
    of_sweep = axes * np.sqrt(variances.clip(0))
    return _Effects(*np.pad(of_mounting, ((0, 0), (0, 2))), *np.pad(of_sweep, ((0, 0), (sources.size, 0))))
