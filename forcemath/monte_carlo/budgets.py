"""This module turns a step of a calibration's budget into a model for a Monte Carlo check."""

from math import hypot

from forcemath.monte_carlo.simulation import Subject
from forcemath.procedures import optional_functions
from forcemath.schema import Data

STEP_INPUTS = optional_functions("monte_carlo", "step_inputs")


def step_subject(document: Data, result: Data, index: int) -> Subject:
    """Model a step as the sum of its deviations in per cent. All are symmetric, so signs do not matter."""
    inputs, stated = STEP_INPUTS[result["procedure"]](document, result, index), result["steps"][index]
    return Subject(
        inputs,
        model=lambda drawn: sum(drawn.values()),
        estimate=0.0,
        standard=hypot(*(each.standard for each in inputs.values())),
        stated=(-stated["expanded_pct"], stated["expanded_pct"]),
    )
