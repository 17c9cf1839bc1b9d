"""This module finds the static sensitivity that a sinusoidal calibration compares p1 with."""

from typing import Any

from apriori.earlier_runs import earlier_runs
from calibrations.models import Run
from forcemath.units import factor, reading_factor
from worksheets.units import same_unit


def nearest_sensitivity(run: Run, force: float) -> dict[str, Any] | None:
    """Return the sensitivity at the step nearest `force` in N, from the last certificate that suits."""
    for earlier in earlier_runs(run):
        result, unit = earlier.result, earlier.result["reading_unit"]
        scale = 1.0 if same_unit(unit, run.reading_unit) else reading_factor(unit, run.reading_unit)
        if scale is None:
            continue
        newtons = factor(result["force_unit"], "N")
        step = min(result["steps"], key=lambda each: abs(each["force"] * newtons - force))
        return {
            "sensitivity": scale * step["mean"] / (step["force"] * newtons),
            "expanded_pct": step["expanded_pct"],
            "label": f"{earlier.certificate.number}, {earlier.calibrated_on}",
            "force": step["force"] * newtons,
        }
    return None
