"""This module starts a study from a calibration's result, and finds the drift between two results."""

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
    """Return the fields of a study's document that a calibration's result settles."""
    fields = CALIBRATIONS[result["procedure"]](result)
    return {"procedure": "in-use", "force_unit": result["force_unit"], **fields}


def change_pct(earlier: Data, later: Data) -> float | None:
    """Return the largest change of deflection in per cent (cg-4, 7.1), or None if not comparable."""
    before, after = stated(earlier), stated(later)
    scale = reading_factor(before["reading_unit"], after["reading_unit"])
    if scale is None:
        return None
    known = steps.column(earlier, "force")
    rising = _increasing_deflections(earlier, before)
    curve = Curve.of(StatedCalibration.model_validate(before["calibration"]))
    # The curve may follow the mean of both directions, so it only carries the shape between the steps.
    ratios = np.abs(rising) / curve.deflections

    def earlier_deflection(force: float) -> float:
        if not steps.is_in_range(force, known):
            return nan
        return scale * curve.deflection(force) * float(np.interp(force, known, ratios))

    then = [earlier_deflection(force) for force in steps.forces_of(later, earlier["force_unit"])]
    return largest_change_pct([then, _increasing_deflections(later, after)])


def _increasing_deflections(result: Data, start: Data) -> list[float]:
    """Return the deflections with increasing force, so that a change of evaluation shows no drift."""
    pairs = zip(result["steps"], start["calibration"]["steps"], strict=True)
    return [step.get("increasing", calibrated["deflection"]) for step, calibrated in pairs]
