"""This module gives exact derivatives for propagation to second order (JCGM 100, note to 5.1.2)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from forcemath.monte_carlo.inputs import Input
from forcemath.schema import Array


@dataclass(frozen=True)
class Expansion:
    """An expansion is a value with ∂f/∂xi, ∂²f/∂xi∂xj and ∂³f/∂xi∂xj², each xi in units of its u."""

    value: float
    first: Array
    second: Array
    third: Array

    def __add__(self, other: "Expansion | float") -> "Expansion":
        if not isinstance(other, Expansion):
            return Expansion(self.value + other, self.first, self.second, self.third)
        return Expansion(*(mine + theirs for mine, theirs in zip(self._parts, other._parts, strict=True)))

    def __mul__(self, other: "Expansion | float") -> "Expansion":
        if not isinstance(other, Expansion):
            return Expansion(*(part * other for part in self._parts))
        halves = zip(self._half_product(other), other._half_product(self), strict=True)
        return Expansion(self.value * other.value, *(one + two for one, two in halves))

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: "Expansion | float") -> "Expansion":
        return self + other * -1.0

    def __rsub__(self, other: float) -> "Expansion":
        return self * -1.0 + other

    def __truediv__(self, other: "Expansion | float") -> "Expansion":
        return self * (1 / other)

    def __rtruediv__(self, other: float) -> "Expansion":
        """Divide a number by the expansion, by the chain rule with three derivatives of 1/x."""
        d1, d2, d3 = -(self.value**-2), 2 * self.value**-3, -6 * self.value**-4
        first, second = self.first, self.second
        third = d3 * np.outer(first, first**2) + d2 * (
            2 * second * first + np.outer(first, second.diagonal())
        )
        inverse = (
            1 / self.value,
            d1 * first,
            d2 * np.outer(first, first) + d1 * second,
            third + d1 * self.third,
        )
        return Expansion(*inverse) * other

    @property
    def _parts(self) -> tuple[Any, ...]:
        return self.value, self.first, self.second, self.third

    def _half_product(self, other: "Expansion") -> tuple[Array, Array, Array]:
        """Return the half of the product rule in which this factor takes the derivative by xi."""
        return (
            self.first * other.value,
            self.second * other.value + np.outer(self.first, other.first),
            self.third * other.value
            + 2 * self.second * other.first
            + np.outer(self.first, other.second.diagonal()),
        )

    @property
    def first_order(self) -> Array:
        """Return the variance that each input gives to first order (Röske et al., equation 1)."""
        return self.first**2

    @property
    def second_order(self) -> Array:
        """Return the variance that each pair of inputs adds (Röske et al., equation 2)."""
        return self.second**2 / 2 + self.first[:, None] * self.third

    @property
    def variance(self) -> float:
        """Return the variance to second order, in the value's unit squared (Röske et al., equation 2)."""
        return float(self.first_order.sum() + self.second_order.sum())


def expanded(inputs: Mapping[str, Input]) -> dict[str, Expansion]:
    """Turn inputs into expansions. A model that is run on them returns its own expansion."""
    count = len(inputs)
    none = np.zeros((count, count))
    return {
        name: Expansion(each.value, each.standard * direction, none, none)
        for (name, each), direction in zip(inputs.items(), np.eye(count), strict=True)
    }
