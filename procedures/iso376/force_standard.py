"""This module turns an ISO 376 result into the calibration of a force standard for ISO 7500-1."""

from typing import Any

from certificates.issued_runs import IssuedRun
from forcemath.iso376.earlier import uncertainty_line


def calibration_of(run: IssuedRun) -> dict[str, Any]:
    """Return the equation, uncertainty and classes that a force standard takes from an issued run."""
    result, room = run.result, run.document["temperature"]
    classes = [{"name": each["name"], "lowest_force": each["lowest_force"]} for each in result["classes"]]
    return {
        **{name: result[name] for name in ("polynomial", "lowest_force", "highest_force")},
        "uncertainty_line": uncertainty_line(result),
        "classes": classes,
        "for_decreasing": result["case"] == "D",
        "calibrated_at_temperature": round((room["min"] + room["max"]) / 2, 6),
    }
