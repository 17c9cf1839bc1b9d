"""A calibration's document and result as the start of a study, by procedure; and drift between them."""

from math import nan
from typing import Any

import numpy as np

from forcemath import steps
from forcemath.calibration_curve import largest_change_pct
from forcemath.in_use.curve import Curve
from forcemath.in_use.document import StatedCalibration
from forcemath.procedures import optional_functions
from forcemath.schema import Data
from forcemath.units import reading_factor

CALIBRATIONS = optional_functions("in_use", "study_fields")


def stated(result: Data) -> dict[str, Any]:
    """The fields of a study's document that the calibration settles."""
    fields = CALIBRATIONS[result["procedure"]](result)
    return {"procedure": "in-use", "force_unit": result["force_unit"], **fields}


def change_pct(earlier: Data, later: Data) -> float | None:
    """The largest change of the deflection at the later result's steps. None if they cannot be compared."""
    before, after = stated(earlier), stated(later)
    scale = reading_factor(before["reading_unit"], after["reading_unit"])
    if scale is None:
        return None
    known = steps.column(earlier, "force")
    rising = _increasing(earlier, before)
    curve = Curve.of(StatedCalibration.model_validate(before["calibration"]))
    # The curve may follow the mean of both directions, so it only carries the shape between the steps.
    ratios = np.abs(rising) / curve.deflections

    def at(force: float) -> float:
        if not steps.is_in_range(force, known):
            return nan
        return scale * curve.deflection(force) * float(np.interp(force, known, ratios))

    then = [at(force) for force in steps.forces_of(later, earlier["force_unit"])]
    return largest_change_pct([then, _increasing(later, after)])


def _increasing(result: Data, start: Data) -> list[float]:
    """A change of the evaluation from one year to the next is no drift."""
    pairs = zip(result["steps"], start["calibration"]["steps"], strict=True)
    return [step.get("increasing", calibrated["deflection"]) for step, calibrated in pairs]
