"""This module defines and checks the readings of a calibration in cycles from zero to zero."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import isnan
from statistics import median
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from forcemath.messages import Message, say
from forcemath.positions import Position
from forcemath.problems import Problem, missing
from forcemath.schema import MAX_STEPS, SMALLEST, Number, OneOrEach, PerStep, Positive, Schema, check_length

Forces = Annotated[list[Positive], Field(min_length=3, max_length=MAX_STEPS)]
# Some items are calibrated into their overload range. Beyond this, the unit is wrong.
MAX_OVERLOAD = 1.5


class Zeros(Schema):
    zero: Number = Field(description="The reading without force, before loading.")
    zero_after: Number = Field(description="The reading without force, after unloading.")


class Cycle(Zeros):
    """One loading from zero to zero."""

    position: Position = Field(description="Mounting position in degrees.")
    up: list[Number]
    down: list[Number | None] | None = Field(
        None, description="In the order of `forces`. A null top value stands for the top value of `up`."
    )


class Deflections(NamedTuple):
    """Deflections are a cycle's readings minus its zero, with their sign. NaN marks what was not read."""

    up: PerStep
    down: PerStep | None
    zero_return: float

    @classmethod
    def of(cls, cycle: Cycle) -> "Deflections":
        """Subtract the zero before loading from each of the cycle's readings."""
        zero = cycle.zero
        down = None if cycle.down is None else np.array(cycle.down, dtype=float) - zero
        return cls(np.array(cycle.up, dtype=float) - zero, down, cycle.zero_after - zero)

    @property
    def down_from_top(self) -> PerStep:
        """Return the decreasing series, with the top increasing value unless it has one of its own."""
        assert self.down is not None
        return np.append(self.down[:-1], self.up[-1]) if np.isnan(self.down[-1]) else self.down


def check_forces(forces: Sequence[float]) -> Iterator[Problem]:
    """Refuse force steps that do not ascend."""
    for step, (previous, force) in enumerate(pairwise(forces), start=1):
        if force <= previous:
            yield Problem(
                f"forces.{step}",
                say(
                    "Force steps must ascend, but {force} follows {previous}.", force=force, previous=previous
                ),
            )


def check_machine_steps(machine_expanded_pct: OneOrEach, forces: list[float]) -> Iterator[Problem]:
    return check_length("machine_expanded_pct", machine_expanded_pct, forces)


def check_cycles(cycles: list[Cycle], forces: list[float]) -> Iterator[Problem]:
    """Refuse series that are incomplete, or whose deflection does not grow with the force."""
    sign = _signal_sign(cycles)
    for index, cycle in enumerate(cycles):
        for name, readings in (("up", cycle.up), ("down", cycle.down)):
            if readings is not None:
                field = f"cycles.{index}.{name}"
                yield from check_length(field, readings, forces)
                if len(readings) == len(forces):
                    yield from _check_series(field, readings, cycle, sign, forces)


def _signal_sign(cycles: Sequence[Cycle]) -> int:
    """Return 1 if most readings rise with force, else −1. A slip is thus blamed on its own cell."""
    votes = sum((reading > cycle.zero) - (reading < cycle.zero) for cycle in cycles for reading in cycle.up)
    return -1 if votes < 0 else 1


def _check_series(
    field: str, readings: Sequence[float | None], cycle: Cycle, sign: int, forces: list[float]
) -> Iterator[Problem]:
    top = len(forces) - 1
    previous, previous_force = cycle.zero, 0.0

    def distance_from_line(reading: float, force: float) -> float:
        """Return a reading's distance from its series' median line, to blame the right one of a pair."""
        pairs = zip(forces, readings, strict=True)
        gains = [(each - cycle.zero) / at for at, each in pairs if each is not None and not isnan(each)]
        return abs(reading - cycle.zero - median(gains) * force)

    for step, (force, reading) in enumerate(zip(forces, readings, strict=True)):
        if reading is None and step < top:
            yield missing(f"{field}.{step}")
            continue
        blamed = step
        if reading is None:
            # A top value of `up` that is itself wrong has been reported there.
            if len(cycle.up) != len(forces) or sign * (cycle.up[top] - cycle.up[top - 1]) < SMALLEST:
                return
            reading, blamed = cycle.up[top], step - 1
        if sign * (reading - previous) < SMALLEST:
            if previous_force and distance_from_line(previous, previous_force) > distance_from_line(
                reading, force
            ):
                blamed = forces.index(previous_force)
            yield Problem(f"{field}.{blamed}", not_growing(previous, previous_force, reading, force))
        if not isnan(reading):
            previous, previous_force = reading, force


def not_growing(previous: float, previous_force: float, reading: float, force: float) -> Message:
    """Word the complaint that two neighbouring readings do not grow with the force."""
    return say(
        "The deflection must grow with the force, but the reading is {previous} at force "
        "{previous_force} and {reading} at force {force}. One of them is missing or misplaced.",
        previous=previous,
        previous_force=previous_force,
        reading=reading,
        force=force,
    )
