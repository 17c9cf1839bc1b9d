"""Coverage factors and the E_n number."""

from collections.abc import Sequence
from math import floor, hypot, inf

# The probability of k = 2, so that many degrees of freedom give exactly that.
PROBABILITY = 0.9544997361036416


def effective_degrees_of_freedom(parts: Sequence[tuple[float, float]]) -> float:
    """Welch-Satterthwaite (JCGM 100, G.4.1), from standard uncertainties and their degrees of freedom."""
    total = hypot(*(standard for standard, _freedom in parts))
    weight = sum((standard / total) ** 4 / freedom for standard, freedom in parts if standard)
    return 1 / weight if weight > 1e-12 else inf


def coverage_factor(degrees_of_freedom: float) -> float:
    from scipy.special import stdtrit  # SciPy takes long to load, and most procedures need none of it.

    if degrees_of_freedom == inf:
        return 2.0
    return float(stdtrit(floor(degrees_of_freedom + 1e-9), (1 + PROBABILITY) / 2))


def e_n(value: float, expanded: float, reference: float, reference_expanded: float) -> float:
    return (value - reference) / hypot(expanded, reference_expanded)
