"""This module keeps track of the independent errors of one mounting.

A quantity's *effects* are its row of the Jacobian: its change for one standard uncertainty of each error.
Their norm is its standard uncertainty, and the product of two rows is a covariance.
"""

from collections.abc import Sequence

import numpy as np

from forcemath.schema import Array
from forcemath.sinusoidal.points import LoadPoints


class ErrorSources:
    """The error sources give each independent error of a mounting its column in the Jacobian."""

    def __init__(self, points: Sequence[LoadPoints], common_standard_pct: float) -> None:
        self.points, self.common = points, common_standard_pct / 100
        self.starts = np.cumsum([0, *(len(each.transfer) for each in points)])
        counts = {
            "random": int(self.starts[-1]),
            "common": 1,
            "load_masses": len(points),
            "k_corr": len(points),
            "line_scatter": len(points),
            "neglected_head_mass": 1,
        }
        self.size = 0
        self.columns: dict[str, slice] = {}
        for name, count in counts.items():
            self.columns[name] = slice(self.size, self.size + count)
            self.size += count

    def single(self, name: str, index: int, standard: float) -> Array:
        """Return the effects of a quantity that has just one error, of the size `standard`."""
        effects = np.zeros(self.size)
        effects[self.columns[name].start + index] = standard
        return effects

    def of_mass(self, index: int) -> Array:
        """Return the effects on one load's mass, in kg."""
        return self.single("load_masses", index, self.points[index].load.mass_u)

    def of_transfer(self, index: int, line_scatter: float = 0.0) -> Array:
        """Return the effects on each point of a load. All share the relative error `line_scatter`."""
        points = self.points[index]
        shared = (
            self.single("common", 0, self.common)
            - self.single("k_corr", index, points.load.k_corr_standard_pct / 100)
            + self.single("line_scatter", index, line_scatter)
        )
        effects = np.outer(points.transfer, shared)
        effects[:, self.starts[index] : self.starts[index + 1]] = np.diag(points.transfer * points.random)
        return effects

    def components(self, effects: Array) -> dict[str, float]:
        """Split a quantity's effects into a standard uncertainty for each kind of error."""
        return {name: standard(effects[columns]) for name, columns in self.columns.items()}


def standard(effects: Array) -> float:
    """Return the standard uncertainty of a quantity, which is the norm of its effects."""
    return float(np.linalg.norm(effects))
