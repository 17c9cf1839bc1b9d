"""This module defines an instrument's earlier calibrations, as a later one is compared with them."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from forcemath.dkd33.sequences import Evaluation
from forcemath.messages import say
from forcemath.plausibility import LastCalibration, LastStep
from forcemath.problems import Problem
from forcemath.regression import slope
from forcemath.schema import MAX_STEPS, SMALLEST, NonNegative, Number, Positive, ReadingUnit, Schema
from forcemath.units import ForceUnit, factor, reading_factor


class EarlierStep(Schema):
    force: Positive
    increasing: Number = Field(description="The mean deflection with increasing force.")
    expanded_pct: Positive = Field(description="W as it was stated.")
    hysteresis_pct: NonNegative | None = Field(None, description="ν, to compare W across evaluations.")
    fit_pct: NonNegative = Field(0.0, description="The regression's component of w, if it had one.")


class EarlierCalibration(Schema):
    label: Annotated[str, Field(min_length=1, max_length=200)] = Field(
        description="Such as its certificate's number."
    )
    date: Annotated[str, Field(max_length=40)] = ""
    sequence: Literal["A", "B", "C", "D", "ISO 376"]
    evaluation: Evaluation = "standard"
    force_unit: ForceUnit
    reading_unit: ReadingUnit
    zero_signal: Number | None = None
    steps: Annotated[list[EarlierStep], Field(min_length=1, max_length=MAX_STEPS)]

    @property
    def full(self) -> bool:
        """Tell whether the calibration was a full one, by sequence A or ISO 376."""
        return self.sequence in ("A", "ISO 376")


def check_history(history: list[EarlierCalibration]) -> Iterator[Problem]:
    for index, earlier in enumerate(history):
        for number, step in enumerate(earlier.steps):
            if abs(step.increasing) < SMALLEST:
                field = f"history.{index}.steps.{number}.increasing"
                yield Problem(field, say("A deflection under force cannot be zero."))


def last_calibration(
    history: list[EarlierCalibration], force_unit: str, reading_unit: str
) -> LastCalibration | None:
    """Return the latest entry of the history in these units, to judge a result's plausibility by."""
    if not history:
        return None
    last, to_unit = history[-1], factor(history[-1].force_unit, force_unit)
    forces, deflections = np.array([(step.force * to_unit, step.increasing) for step in last.steps]).T
    scale = reading_factor(last.reading_unit, reading_unit)
    return LastCalibration.model_construct(
        label=last.label,
        steps=[
            LastStep.model_construct(at=s.force * to_unit, expanded_pct=s.expanded_pct) for s in last.steps
        ],
        sensitivity=scale and abs(scale * slope(forces, deflections)),
    )
