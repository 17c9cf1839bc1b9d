"""This module gives the distributions for a Monte Carlo check of a sinusoidal budget."""

from forcemath.monte_carlo.inputs import Input, budget_inputs
from forcemath.schema import Data


def step_inputs(document: Data, result: Data, index: int) -> dict[str, Input]:
    """Return a point's components in per cent, all normally distributed."""
    return budget_inputs(result["steps"][index]["components_pct"])
