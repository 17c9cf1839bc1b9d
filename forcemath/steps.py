"""Carrying values from the force steps of one calibration to those of another."""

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
    return [force * factor(from_unit, to_unit) for force in forces]


def forces_of(result: Data, unit: str) -> list[float]:
    """The force steps of a result, in another unit."""
    return converted(column(result, "force"), result["force_unit"], unit)


def is_same(force: float, other: float) -> bool:
    return isclose(force, other, rel_tol=SAME_STEP)


def index_of(force: float, known: Sequence[float]) -> int | None:
    nearest = min(range(len(known)), key=lambda step: abs(known[step] - force))
    return nearest if is_same(force, known[nearest]) else None


def is_in_range(force: float, known: Sequence[float]) -> bool:
    return known[0] <= force <= known[-1] or index_of(force, known) is not None


def check_range(forces: Sequence[float], known: Sequence[float], unit: str) -> Iterator[Problem]:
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


def carried(values: PerStep, known: Sequence[float], forces: Sequence[float]) -> list[float]:
    """The value of the same step, or else the larger of its two neighbours'. Forces must be in range."""

    def at(force: float) -> float:
        if (step := index_of(force, known)) is not None:
            return float(values[step])
        above = int(np.searchsorted(known, force))
        return float(max(values[above - 1], values[above]))

    return [at(force) for force in forces]


def carried_to(force: float, values: Mapping[float, float]) -> float:
    """The same for one force, from values by force. Beyond their range, the value at its end."""
    known = sorted(values)
    inside = min(max(force, known[0]), known[-1])
    return carried(np.array([values[each] for each in known]), known, [inside])[0]


def without_repeated_top(hysteresis: PerStep) -> PerStep:
    """Workbooks copy the top reading into the decreasing series. The ν of 0 that follows was not measured."""
    known = hysteresis.copy()
    known[..., -1] = np.where(hysteresis[..., -1] == 0, np.nan, hysteresis[..., -1])
    return known


def with_top_from_below(values: PerStep) -> PerStep:
    """ν is seldom measured at the top step, and an a priori 0 there would claim what nobody knows."""
    filled = values.copy()
    filled[..., -1] = np.where(np.isnan(values[..., -1]), values[..., -2], values[..., -1])
    return filled


def creep_from_hysteresis(hysteresis: PerStep, rulings: int) -> PerStep:
    """Return the measured ν of each step where a third of it stands for creep, in the unit it is given in.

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
