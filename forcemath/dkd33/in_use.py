"""This module says what a DKD-R 3-3 result gives a study of the uncertainty in use."""

from math import copysign
from typing import Any

from forcemath.calibration_curve import calibrated_steps
from forcemath.dkd33.sequences import HYSTERESIS_SHARE
from forcemath.schema import Data
from forcemath.steps import column
from forcemath.units import factor


def study_fields(result: Data) -> dict[str, Any]:
    """Return the unit of the readings and the calibration, with the hysteresis that W holds by Table 4."""
    evaluation, sensitivity = result["evaluation"], result["sensitivity"]
    if result["model"] == "indication":
        # Its limits are about the display as it stands, not about a fitted line.
        sensitivity = copysign(factor(result["force_unit"], result["reading_unit"]), sensitivity)
    # From the budget, which has the a priori value where ν was not measured.
    rows = (row for budget in column(result, "budget") for row in budget if row["quantity"] == "hysteresis")
    hysteresis = [row["half_width_pct"] / HYSTERESIS_SHARE[evaluation] for row in rows]
    restricted = evaluation.removesuffix("_only") if evaluation.endswith("_only") else None
    calibration = {
        "steps": calibrated_steps(result, column(result, "mean"), [*hysteresis[:-1], hysteresis[-1] or None]),
        # About a straight line, the deviation may be in the margin alone and not in W (section 7.2.3).
        "polynomial": result["polynomial"] if result["degree"] in (2, 3) else None,
        "sensitivity": sensitivity,
        "limit_of_reading_pct": result["limit_of_reading_pct"],
        "limit_of_full_scale_pct": result["limit_of_full_scale_pct"],
        "restricted_to": restricted,
        "hysteresis_included": "third" if restricted else "all",
    }
    return {"reading_unit": result["reading_unit"], "calibration": calibration}
