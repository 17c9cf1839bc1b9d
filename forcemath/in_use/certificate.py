"""A calibration's document and result as the start of a study, by procedure; and drift between them."""

from collections.abc import Callable, Iterable, Mapping
from math import copysign, nan
from typing import Any, cast

import numpy as np

from forcemath import steps
from forcemath.calibration_curve import largest_change_pct
from forcemath.dkd33.sequences import HYSTERESIS_SHARE
from forcemath.in_use.curve import Curve
from forcemath.in_use.document import StatedCalibration
from forcemath.iso376.document import DECREASING, INTERPOLATED
from forcemath.iso376.earlier import uncertainty_line
from forcemath.iso376.result import Iso376Result
from forcemath.units import factor, reading_factor

Data = Mapping[str, Any]


def _steps(result: Data, deflections: Iterable[float], hysteresis: Iterable[float | None]) -> list[Any]:
    return [
        {
            "force": step["force"],
            "deflection": deflection,
            "expanded_pct": step["expanded_pct"],
            "hysteresis_pct": None if value is None else abs(value),
        }
        for step, deflection, value in zip(result["steps"], deflections, hysteresis, strict=True)
    ]


def _column(result: Data, name: str) -> list[Any]:
    return [step[name] for step in result["steps"]]


def _dkd33(result: Data) -> dict[str, Any]:
    evaluation, sensitivity = result["evaluation"], result["sensitivity"]
    if result["model"] == "indication":
        # Its limits are about the display as it stands, not about a fitted line.
        sensitivity = copysign(factor(result["force_unit"], result["reading_unit"]), sensitivity)
    # From the budget, which has the a priori value where ν was not measured.
    rows = (row for budget in _column(result, "budget") for row in budget if row["quantity"] == "hysteresis")
    hysteresis = [row["half_width_pct"] / HYSTERESIS_SHARE[evaluation] for row in rows]
    restricted = evaluation.removesuffix("_only") if evaluation.endswith("_only") else None
    return {
        "steps": _steps(result, _column(result, "mean"), [*hysteresis[:-1], hysteresis[-1] or None]),
        # About a straight line, the deviation may be in the margin alone and not in W (section 7.2.3).
        "polynomial": result["polynomial"] if result["degree"] in (2, 3) else None,
        "sensitivity": sensitivity,
        "limit_of_reading_pct": result["limit_of_reading_pct"],
        "limit_of_full_scale_pct": result["limit_of_full_scale_pct"],
        "restricted_to": restricted,
        "hysteresis_included": "third" if restricted else "all",
    }


def _iso376(result: Data) -> dict[str, Any]:
    *below, top = _column(result, "hysteresis_pct")
    return {
        "steps": _steps(result, _column(result, "mean"), [*below, top or None]),
        "polynomial": result["polynomial"],
        "uncertainty_line": result["uncertainty_line"] and uncertainty_line(cast(Iso376Result, result)),
        "specific_forces": result["case"] not in INTERPOLATED,
        "restricted_to": None if result["case"] in DECREASING else "increasing",
    }


def _iso7500(result: Data) -> dict[str, Any]:
    indications = [step["force"] * (1 + step["error_pct"] / 100) for step in result["steps"]]
    hysteresis = _column(result, "hysteresis_pct")
    return {
        "steps": _steps(result, indications, hysteresis),
        "sensitivity": 1.0,
        # Many machines show compression as negative, and the display that was held need not be recorded.
        "either_sign": True,
        "restricted_to": "increasing" if all(each is None for each in hysteresis) else None,
    }


CALIBRATIONS: dict[str, Callable[[Data], dict[str, Any]]] = {
    "dkd-r-3-3": _dkd33,
    "iso-376": _iso376,
    "iso-7500-1": _iso7500,
}


def stated(result: Data) -> dict[str, Any]:
    """The fields of a study's document that the calibration settles."""
    is_machine = result["procedure"] == "iso-7500-1"  # Its `reading_unit` is that of the standard.
    return {
        "procedure": "in-use",
        "force_unit": result["force_unit"],
        "reading_unit": result["force_unit" if is_machine else "reading_unit"],
        "calibration": CALIBRATIONS[result["procedure"]](result),
    }


def change_pct(earlier: Data, later: Data) -> float | None:
    """The largest change of the deflection at the later result's steps. None if they cannot be compared."""
    before, after = stated(earlier), stated(later)
    scale = reading_factor(before["reading_unit"], after["reading_unit"])
    if scale is None:
        return None
    known = _column(earlier, "force")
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
