"""This module finds the head mass or, upside down, the base mass (DKD-R 3-10 sheet 2, 3.3.1 and 3.3.3)."""

from dataclasses import dataclass
from math import hypot

import numpy as np

from forcemath.messages import say
from forcemath.problems import refusal
from forcemath.schema import Array
from forcemath.sinusoidal.document import SinusoidalDocument, SinusoidalLoad
from forcemath.sinusoidal.line import birge_ratio, line_map
from forcemath.sinusoidal.points import load_points
from forcemath.sinusoidal.result import SinusoidalMassLine
from forcemath.sinusoidal.sources import ErrorSources, standard


@dataclass(frozen=True)
class Mounting:
    """A mounting holds its loads, and the transducer's own mass in kg that moves with them."""

    sources: ErrorSources
    mass: float
    mass_effects: Array
    line_scatter: Array
    line: SinusoidalMassLine

    def moving_mass(self, index: int) -> tuple[float, Array]:
        """Return a load's m_t + m_i in kg, and the effect of each error on it."""
        total = self.sources.points[index].load.mass + self.mass
        return total, self.sources.of_mass(index) + self.mass_effects


def evaluate_mounting(document: SinusoidalDocument, loads: list[SinusoidalLoad], field: str) -> Mounting:
    """Find the transducer's moving mass in kg as intercept over slope (DKD-R 3-10 sheet 2, equation 7)."""
    points = [load_points(document, load) for load in loads]
    sources = ErrorSources(points, document.common_standard_pct)
    masses, masses_u, k_corr_pct = np.array([(x.mass, x.mass_u, x.k_corr_standard_pct) for x in loads]).T
    transfer = np.array([each.low_weights @ each.transfer for each in points])
    random = np.array([standard(each.low_weights * each.transfer * each.random) for each in points])

    # Only what differs from load to load may weight the line, or explain scatter about it.
    rough_slope = (line_map(masses, transfer) @ transfer)[1]
    own = np.sqrt(random**2 + (transfer * k_corr_pct / 100) ** 2 + (rough_slope * masses_u) ** 2)
    to_line = line_map(masses, own)
    intercept, slope = (to_line @ transfer).tolist()
    birge = birge_ratio(masses, transfer, own)
    if not slope > 2 * birge * standard(to_line[1] * own):
        message = say(
            "Signal over acceleration does not clearly grow with the load mass. Check the masses and which "
            "amplitudes belong to them, or use masses that differ more."
        )
        raise refusal(field, message)

    # A load that lies off the line is taken to be off at all of its frequencies.
    scatter = own / transfer * np.sqrt(birge**2 - 1)
    effects = np.array([x.low_weights @ sources.of_transfer(i, scatter[i]) for i, x in enumerate(points)])
    of_masses = np.array([sources.of_mass(index) for index in range(len(loads))])
    of_intercept, of_slope = to_line @ (effects - slope * of_masses)
    estimate = intercept / slope
    of_estimate = (of_intercept - estimate * of_slope) / slope
    line: SinusoidalMassLine = {
        "intercept": intercept,
        "intercept_u": standard(of_intercept),
        "slope": slope,
        "slope_u": standard(of_slope),
        "covariance": float(of_intercept @ of_slope),
        "estimate": estimate,
        "birge_ratio": birge,
        "points": [
            {
                "mass": load.mass,
                "mass_u": load.mass_u,
                "transfer": value,
                "transfer_u": standard(row),
                "residual_u": its,
            }
            for load, value, row, its in zip(loads, transfer.tolist(), effects, own.tolist(), strict=True)
        ],
    }
    if estimate >= 0:
        return Mounting(sources, estimate, of_estimate, scatter, line)
    # Zero does not depend on the points, so its error is correlated with none of them.
    neglected = sources.single("neglected_head_mass", 0, hypot(standard(of_estimate), estimate))
    return Mounting(sources, 0.0, neglected, scatter, line)
