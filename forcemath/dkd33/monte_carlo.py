"""This module gives the distributions for a Monte Carlo check of a DKD-R 3-3 budget."""

from forcemath.monte_carlo.inputs import Input, budget_inputs
from forcemath.schema import Data


def step_inputs(document: Data, result: Data, index: int) -> dict[str, Input]:
    """Return a step's components in per cent, with the distributions of DKD-R 3-3, Tables 5 and 8."""
    # The 2007 edition divided its half-span by √2, as for a U shape.
    known = (document.get("apriori") or {}).get("reproducibility") or {}
    return budget_inputs(
        result["steps"][index]["components_pct"],
        resolution="triangular",
        repeatability="rectangular",
        reproducibility="u_shaped" if known.get("given_as") == "legacy_span" else "normal",
        temperature="rectangular",
        hysteresis="rectangular",
    )
