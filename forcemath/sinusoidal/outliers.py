"""This module finds the values, all near 1, that a linear model of the others does not predict."""

from math import inf, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from forcemath.schema import Array

Indices = NDArray[np.intp]

# Real scatter has longer tails than Student's distribution.
LEAST_STUDENTISED = 8
FALSE_ALARMS = 0.001
# Slips of one size hide each other, so up to this many values are left out together.
MOST_AT_ONCE = 6
# A value is blamed only if leaving it out gains this many variances more than leaving out any other.
LEAD = 9


class Prediction(NamedTuple):
    """A prediction holds what the other sound values expect of each one, or NaN where they cannot tell."""

    expected: Array
    spread: Array
    """The standard deviation of value less `expected`, in units of `scatter`."""
    scatter: float
    freedom: int


def limit(freedom: int, cells: int) -> float:
    """Return the studentised residual that a slip must exceed, in a search of so many cells."""
    from scipy.special import stdtrit

    return max(LEAST_STUDENTISED, -float(stdtrit(freedom, FALSE_ALARMS / 2 / cells))) if freedom > 0 else inf


def predict(design: Array, values: Array, left_out: list[int]) -> Prediction:
    """Fit the columns of `design` to the values that are not left out, and predict each value without it."""
    kept = np.ones(len(values), dtype=bool)
    kept[left_out] = False
    _, sizes, axes = np.linalg.svd(design[kept], full_matrices=False)
    known = sizes > 1e-9 * sizes[0]
    basis = design @ axes[known].T / sizes[known]
    residuals = values - basis @ (values[kept] @ basis[kept])
    leverage = (basis**2).sum(axis=1)
    rest = np.where(leverage < 1 - 1e-9, 1 - leverage, np.nan)
    expected = values - np.where(kept, residuals / rest, residuals)
    freedom = int(kept.sum() - known.sum())
    scatter = sqrt((residuals[kept] ** 2).sum() / max(freedom, 1))
    return Prediction(expected, np.sqrt(np.where(kept, 1 / rest, 1 + leverage)), scatter, freedom)


def search(design: Array, values: Array, least_scatter: Array, tighter: Array | None = None) -> list[int]:
    """Return the indices of the values whose studentised residual exceeds the limit.

    Where `design` cannot tell which of several values is at fault, the model `tighter` may decide.
    """
    left_out: list[int] = []
    far: list[int] = []
    prediction = predict(design, values, left_out)
    # The scatter of a handful that is left after picking says little.
    while len(left_out) < MOST_AT_ONCE and prediction.freedom > (6 if left_out else 1):
        left_out.append(
            int(_worst_fitting(prediction, values, least_scatter, _kept_indices(values, left_out))[0])
        )
        prediction = predict(design, values, left_out)
        scatter = np.maximum(prediction.scatter, least_scatter) * prediction.spread
        is_far = abs(values - prediction.expected) > limit(prediction.freedom, len(values)) * scatter
        if is_far[left_out[-1]]:
            far = [index for index in left_out if is_far[index]]

    found = set()
    for index in far:
        rest = [each for each in far if each != index]
        rivals = _worst_fitting(
            predict(design, values, rest), values, least_scatter, _kept_indices(values, rest)
        )
        if len(rivals) > 1 and tighter is not None:
            rivals = _worst_fitting(predict(tighter, values, rest), values, least_scatter, rivals)
        if len(rivals) == 1:
            found.add(int(rivals[0]))
    return sorted(found)


def _kept_indices(values: Array, left_out: list[int]) -> Indices:
    return np.delete(np.arange(len(values)), left_out)


def _worst_fitting(prediction: Prediction, values: Array, least_scatter: Array, among: Indices) -> Indices:
    """Return the index of the value that fits worst, followed by those that would explain about as much."""
    gains = np.nan_to_num((values - prediction.expected) / prediction.spread)[among] ** 2
    order = np.argsort(-gains)
    remaining = (prediction.scatter**2 * prediction.freedom - gains.max()) / max(prediction.freedom - 1, 1)
    variance = max(remaining, least_scatter[among[order[0]]] ** 2, 1e-12 * gains.max())
    return among[order[gains[order] >= gains.max() - LEAD * variance]]
