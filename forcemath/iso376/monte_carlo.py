"""This module gives the distributions for a Monte Carlo check of an ISO 376 budget."""

from forcemath.monte_carlo.inputs import Input, budget_inputs
from forcemath.schema import Data


def step_inputs(document: Data, result: Data, index: int) -> dict[str, Input]:
    """Return a step's components in per cent, with the distributions of EURAMET cg-4, section 6.1."""
    return budget_inputs(
        result["steps"][index]["components_pct"],
        resolution="triangular",
        repeatability="rectangular",
        creep="rectangular",
        temperature="rectangular",
    )
