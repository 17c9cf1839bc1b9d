"""This module says what an ISO 7500-1 result gives a study of the uncertainty in use."""

from typing import Any

from forcemath.calibration_curve import calibrated_steps
from forcemath.schema import Data
from forcemath.steps import column


def study_fields(result: Data) -> dict[str, Any]:
    """Return the unit of the machine's display, and its mean indications as the calibration's deflections."""
    indications = [step["force"] * (1 + step["error_pct"] / 100) for step in result["steps"]]
    hysteresis = column(result, "hysteresis_pct")
    calibration = {
        "steps": calibrated_steps(result, indications, hysteresis),
        "sensitivity": 1.0,
        # Many machines show compression as negative, and the display that was held need not be recorded.
        "either_sign": True,
        "restricted_to": "increasing" if all(each is None for each in hysteresis) else None,
    }
    # The result's `reading_unit` is that of the standard.
    return {"reading_unit": result["force_unit"], "calibration": calibration}
