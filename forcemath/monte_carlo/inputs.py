"""This module defines input quantities, and draws from their distributions (JCGM 101, section 6.4)."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import pi

import numpy as np

from forcemath.schema import Array
from forcemath.uncertainty import DIVISORS, Distribution


@dataclass(frozen=True)
class Input:
    """An input quantity has a value, a standard uncertainty in the same unit, and a distribution."""

    value: float
    standard: float
    distribution: Distribution = "normal"

    @classmethod
    def bounded(cls, value: float, half_width: float, distribution: Distribution = "rectangular") -> "Input":
        """Make an input from the half-width of its distribution."""
        return cls(value, half_width / DIVISORS[distribution], distribution)

    def draw(self, random: np.random.Generator, count: int) -> Array | float:
        """Draw `count` values (JCGM 101, section 6.4). An exact input gives just its value."""
        if not self.standard:
            return self.value
        if self.distribution == "normal":
            return random.normal(self.value, self.standard, count)
        half_width = self.standard * DIVISORS[self.distribution]
        if self.distribution == "rectangular":
            return random.uniform(self.value - half_width, self.value + half_width, count)
        if self.distribution == "triangular":
            return self.value + half_width * (random.random(count) - random.random(count))
        return self.value + half_width * np.cos(pi * random.random(count))


def budget_inputs(standards: Mapping[str, float], **distributions: Distribution) -> dict[str, Input]:
    """Turn a budget's standard uncertainties into inputs about 0, normal unless a distribution is named."""
    # Sorted, because a database may reorder a stored result's keys, and the draws follow this order.
    return {
        name: Input(0.0, standards[name], distributions.get(name, "normal")) for name in sorted(standards)
    }
