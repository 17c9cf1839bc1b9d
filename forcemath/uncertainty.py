"""This module holds what all budgets share: divisors, the sum in quadrature, coverage factors and E_n."""

from collections.abc import Iterable, Sequence
from math import floor, hypot, inf, sqrt
from typing import Literal

import numpy as np

from forcemath.schema import PerStep

COVERAGE_FACTOR = 2
# The probability of k = 2, so that many degrees of freedom give exactly that.
PROBABILITY = 0.9544997361036416

Distribution = Literal["normal", "rectangular", "triangular", "u_shaped"]

# Half-width over standard uncertainty.
RECTANGULAR, TRIANGULAR, U_SHAPED = sqrt(3), sqrt(6), sqrt(2)
DIVISORS: dict[Distribution, float] = {
    "rectangular": RECTANGULAR,
    "triangular": TRIANGULAR,
    "u_shaped": U_SHAPED,
}


def in_quadrature(components: Iterable[PerStep]) -> PerStep:
    """Combine uncorrelated standard uncertainties in one unit at each step (cg-4, equation 15)."""
    return np.sqrt(sum(each**2 for each in components))


def effective_degrees_of_freedom(parts: Sequence[tuple[float, float]]) -> float:
    """Apply Welch-Satterthwaite (JCGM 100, G.4.1) to pairs of u and its degrees of freedom."""
    total = hypot(*(standard for standard, _freedom in parts))
    weight = sum((standard / total) ** 4 / freedom for standard, freedom in parts if standard)
    return 1 / weight if weight > 1e-12 else inf


def coverage_factor(degrees_of_freedom: float) -> float:
    """Return Student's k for a coverage of 95.45 %, with the degrees of freedom rounded down."""
    from scipy.special import stdtrit  # SciPy takes long to load, and most procedures need none of it.

    if degrees_of_freedom == inf:
        return float(COVERAGE_FACTOR)
    return float(stdtrit(floor(degrees_of_freedom + 1e-9), (1 + PROBABILITY) / 2))


def e_n(value: float, expanded: float, reference: float, reference_expanded: float) -> float:
    """Return E_n: a value less its reference, over their expanded uncertainties in quadrature."""
    return (value - reference) / hypot(expanded, reference_expanded)
