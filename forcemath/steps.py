"""This module reads a calibration's force steps, and takes its values over to the steps of another."""

from collections.abc import Iterator, Mapping, Sequence
from math import isclose
from typing import Any

import numpy as np

from forcemath.messages import say
from forcemath.problems import Problem
from forcemath.rounding import about
from forcemath.rulings import FIRST_EDITION
from forcemath.schema import Data, PerStep
from forcemath.units import factor

# A step that was converted to another unit and rounded to four digits is still the same step.
SAME_STEP = 1e-3


def converted(forces: Sequence[float], from_unit: str, to_unit: str) -> list[float]:
    """Convert forces from one unit to another."""
    return [force * factor(from_unit, to_unit) for force in forces]


def forces_of(result: Data, unit: str) -> list[float]:
    """Return the force steps of a result, converted to `unit`."""
    return converted(column(result, "force"), result["force_unit"], unit)


def is_same(force: float, other: float) -> bool:
    """Tell whether two forces in one unit are the same step, which they are within 0.1 %."""
    return isclose(force, other, rel_tol=SAME_STEP)


def index_of(force: float, known: Sequence[float]) -> int | None:
    """Return the index of the known step that is the same as this force, or None."""
    nearest = min(range(len(known)), key=lambda step: abs(known[step] - force))
    return nearest if is_same(force, known[nearest]) else None


def is_in_range(force: float, known: Sequence[float]) -> bool:
    """Tell whether a force lies between the ascending known steps, or is the same as one of them."""
    return known[0] <= force <= known[-1] or index_of(force, known) is not None


def check_range(forces: Sequence[float], known: Sequence[float], unit: str) -> Iterator[Problem]:
    """Refuse each force step that lies outside the range of the known steps."""
    for step, force in enumerate(forces):
        if not is_in_range(force, known):
            yield Problem(
                f"forces.{step}",
                say(
                    "The step of {force} {unit} lies outside the known range of {lowest} {unit} to "
                    "{highest} {unit}.",
                    force=force,
                    lowest=about(known[0], 6),
                    highest=about(known[-1], 6),
                    unit=unit,
                ),
            )


def values_at(values: PerStep, known: Sequence[float], forces: Sequence[float]) -> list[float]:
    """Return the value at each force in range: that of the same known step, or the larger neighbour's."""

    def at_force(force: float) -> float:
        if (step := index_of(force, known)) is not None:
            return float(values[step])
        above = int(np.searchsorted(known, force))
        return float(max(values[above - 1], values[above]))

    return [at_force(force) for force in forces]


def value_at(force: float, values: Mapping[float, float]) -> float:
    """Return the value at a force: that of the same step, the larger neighbour or the nearest end."""
    known = sorted(values)
    inside = min(max(force, known[0]), known[-1])
    return values_at(np.array([values[each] for each in known]), known, [inside])[0]


def without_repeated_top(hysteresis: PerStep) -> PerStep:
    """Replace a ν of 0 at the top step by NaN, since workbooks only copy the top reading there."""
    known = hysteresis.copy()
    known[..., -1] = np.where(hysteresis[..., -1] == 0, np.nan, hysteresis[..., -1])
    return known


def with_top_from_below(values: PerStep) -> PerStep:
    """Fill an unmeasured top step from the step below, since a 0 would claim what nobody knows."""
    filled = values.copy()
    filled[..., -1] = np.where(np.isnan(values[..., -1]), values[..., -2], values[..., -1])
    return filled


def creep_from_hysteresis(hysteresis: PerStep, rulings: int) -> PerStep:
    """Return each step's ν, in the unit given, where a third of it stands for creep (cg-4, 6.1).

    Both series meet at the top step, but creep does not end there. So from edition 2 on, the top step
    takes the larger of its own ν and that of the step below.
    """
    values = hysteresis.copy()
    values[-1] = np.nan_to_num(values[-1])
    if rulings > FIRST_EDITION:
        values[-1] = np.maximum(values[-1], values[-2])
    return values


def column(result: Data, name: str) -> list[Any]:
    """Return one field of a result at each of its steps."""
    return [step[name] for step in result["steps"]]


def group_column(result: Data, group: str, name: str) -> PerStep:
    """Return one member of a group of fields, such as one of `components_pct`, at each step of a result."""
    return np.array([members[name] for members in column(result, group)])
