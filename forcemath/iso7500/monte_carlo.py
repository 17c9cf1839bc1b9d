"""This module gives the distributions for a Monte Carlo check of an ISO 7500-1 budget."""

from forcemath.monte_carlo.inputs import Input, budget_inputs
from forcemath.schema import Data


def step_inputs(document: Data, result: Data, index: int) -> dict[str, Input]:
    """Return a step's components in per cent, with the two resolutions of cg-4, equation 31 apart."""
    step = result["steps"][index]
    inputs = budget_inputs(step["components_pct"], temperature="rectangular", drift="rectangular")
    both = inputs["resolution"].standard
    loaded = inputs["resolution"] = Input.bounded(0.0, step["resolution_pct"] / 2)
    at_zero = max(both**2 - loaded.standard**2, 0.0) ** 0.5
    return inputs | {"zero_resolution": Input(0.0, at_zero, "rectangular")}
