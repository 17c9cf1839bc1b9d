"""This module computes the limits of DKD-R 3-3, Appendix C: the maximum over the specimens, times t."""

from dataclasses import dataclass
from math import isnan
from typing import Literal

import numpy as np

from forcemath.dkd33.apriori import t_factor
from forcemath.rounding import within
from forcemath.schema import Array, PerStep
from forcemath.steps import with_top_from_below

LimitKind = Literal["of_reading", "of_full_scale", "step_by_step"]
LIMIT_FIELDS: dict[LimitKind, str] = {
    "of_reading": "reading_limit_pct",
    "of_full_scale": "full_scale_limit_pct",
    "step_by_step": "step_limit_pct",
}

Values = Array
"""In per cent of reading: a row for each specimen, a column for each step. NaN where not measured."""


@dataclass(frozen=True)
class Limits:
    """The limits follow from a sample's force steps, and each specimen's values in per cent."""

    forces: PerStep
    values: Values

    @property
    def t_factor(self) -> float:
        """Return Student's factor for the number of specimens (DKD-R 3-3, Table 12)."""
        return t_factor(len(self.values))

    @property
    def maximum_pct(self) -> PerStep:
        """Return each step's largest value in per cent (DKD-R 3-3, Table 14, column H)."""
        return np.fmax.reduce(self.values, axis=0)

    @property
    def maximum(self) -> PerStep:
        """Return each step's largest value in the unit of force (DKD-R 3-3, Table 13)."""
        return self.maximum_pct * self.forces / 100

    @property
    def of_reading_pct(self) -> float:
        """Return the limit of procedure 1 in per cent of reading (DKD-R 3-3, equation 18)."""
        return float(np.nanmax(self.maximum_pct)) * self.t_factor

    @property
    def absolute(self) -> float:
        """Return the limit of procedure 2 in the unit of force (DKD-R 3-3, Table 13)."""
        return float(np.nanmax(self.maximum)) * self.t_factor

    def by_kind(self) -> dict[LimitKind, PerStep]:
        """Return each kind of limit at each step, in per cent of reading."""
        return {
            "of_reading": np.full(len(self.forces), self.of_reading_pct),
            "of_full_scale": 100 * self.absolute / self.forces,
            "step_by_step": with_top_from_below(self.values).max(axis=0) * self.t_factor,
        }

    def without(self, specimen: int) -> "Limits":
        """Return the limits that the sample would have without one specimen."""
        return Limits(self.forces, np.delete(self.values, specimen, axis=0))


def steps_above(values_pct: PerStep, limits_pct: PerStep) -> list[int]:
    """Return the indices of the steps whose value was measured and exceeds its limit."""
    pairs = enumerate(zip(values_pct.tolist(), limits_pct.tolist(), strict=True))
    return [step for step, (value, limit) in pairs if not (isnan(value) or within(value, limit))]
