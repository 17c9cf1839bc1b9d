"""This module says what an ISO 376 result gives a study of the uncertainty in use."""

from typing import Any, cast

from forcemath.calibration_curve import calibrated_steps
from forcemath.iso376.document import DECREASING, INTERPOLATED
from forcemath.iso376.earlier import uncertainty_line
from forcemath.iso376.result import Iso376Result
from forcemath.schema import Data
from forcemath.steps import column


def study_fields(result: Data) -> dict[str, Any]:
    """Return the unit of the readings and the calibration, whose W has no reversibility term (cg-4, 7.1)."""
    *below, top = column(result, "hysteresis_pct")
    calibration = {
        "steps": calibrated_steps(result, column(result, "mean"), [*below, top or None]),
        "polynomial": result["polynomial"],
        "uncertainty_line": result["uncertainty_line"] and uncertainty_line(cast(Iso376Result, result)),
        "specific_forces": result["case"] not in INTERPOLATED,
        "restricted_to": None if result["case"] in DECREASING else "increasing",
    }
    return {"reading_unit": result["reading_unit"], "calibration": calibration}
