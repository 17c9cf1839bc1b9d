"""The upper limits of Appendix C: the maximum over the specimens, not their mean, times t."""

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
    forces: PerStep
    values: Values

    @property
    def t_factor(self) -> float:
        return t_factor(len(self.values))

    @property
    def maximum_pct(self) -> PerStep:
        """Table 14, column H."""
        return np.fmax.reduce(self.values, axis=0)

    @property
    def maximum(self) -> PerStep:
        """The same in the unit of force (Table 13)."""
        return self.maximum_pct * self.forces / 100

    @property
    def of_reading_pct(self) -> float:
        """Procedure 1 (equation 18)."""
        return float(np.nanmax(self.maximum_pct)) * self.t_factor

    @property
    def absolute(self) -> float:
        """Procedure 2 (Table 13), in the unit of force."""
        return float(np.nanmax(self.maximum)) * self.t_factor

    def by_kind(self) -> dict[LimitKind, PerStep]:
        """Each kind of limit at each step, in per cent of reading."""
        return {
            "of_reading": np.full(len(self.forces), self.of_reading_pct),
            "of_full_scale": 100 * self.absolute / self.forces,
            "step_by_step": with_top_from_below(self.values).max(axis=0) * self.t_factor,
        }

    def without(self, specimen: int) -> "Limits":
        return Limits(self.forces, np.delete(self.values, specimen, axis=0))


def steps_above(values_pct: PerStep, limits_pct: PerStep) -> list[int]:
    """A value that was not measured exceeds nothing."""
    pairs = enumerate(zip(values_pct.tolist(), limits_pct.tolist(), strict=True))
    return [step for step, (value, limit) in pairs if not (isnan(value) or within(value, limit))]
