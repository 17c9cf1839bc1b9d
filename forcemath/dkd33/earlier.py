"""This module prepares a finished calibration for later ones: as a specimen or an a priori value."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from forcemath import characteristics, steps
from forcemath.dkd33.result import Dkd33Result
from forcemath.dkd33.sequences import SEQUENCES, Characteristic
from forcemath.messages import say
from forcemath.problems import refusal, refuse_any
from forcemath.schema import PerStep, nullable
from forcemath.uncertainty import TRIANGULAR
from forcemath.units import factor

GIVEN_AS: dict[Characteristic, dict[str, str]] = {
    "reproducibility": {"given_as": "standard_uncertainty"},
    "repeatability": {},
    "hysteresis": {},
}


def is_full(result: Dkd33Result) -> bool:
    """Tell whether a result is of sequence A in three positions, as DKD-R 3-3, equation 17 needs."""
    turned = all(finding["code"] != "too_few_positions" for finding in result["findings"])
    return turned and not SEQUENCES[result["sequence"]].reduced


def measured_pct(result: Dkd33Result, characteristic: Characteristic) -> PerStep:
    """Return w_rot (DKD-R 3-3, equation 17), b′ or ν in per cent at each step, NaN if not measured."""
    if characteristic != "reproducibility":
        values = np.array(steps.column(result, f"{characteristic}_pct"), dtype=float)
        return steps.without_repeated_top(values) if characteristic == "hysteresis" else values
    if not is_full(result):
        return np.full(len(result["steps"]), np.nan)
    # Equation 17 divides by the mean, whereas the budget of the indication model divides by the force.
    rotated = [steps.group_column(result, "deflections", name) for name in ("X1", "X3", "X5")]
    return 100 * characteristics.deviation_of_mean(rotated) / np.abs(characteristics.mean(rotated))


def specimen_values(result: Dkd33Result, characteristic: Characteristic) -> list[float | None] | None:
    """Return a full calibration's `values_pct` for a type sample, or None if it measured none."""
    _require_full(result)
    values = measured_pct(result, characteristic)
    return None if np.isnan(values).all() else nullable(values)


def specimen_resolution(result: Dkd33Result, resolution: float, force_unit: str) -> float:
    """Convert the resolution of a calibration's display from the reading's unit to `force_unit`."""
    return resolution / abs(result["sensitivity"]) * factor(result["force_unit"], force_unit)


def apriori_from_calibration(
    result: Dkd33Result, characteristic: Characteristic, forces: Sequence[float], force_unit: str
) -> dict[str, Any]:
    """Return an a priori value in per cent, before its factor (DKD-R 3-3, Table 10, case II).

    `InvalidDocument` says why the calibration does not apply to these forces.
    """
    if specimen_values(result, characteristic) is None:
        raise refusal("cycles", say("That calibration has no decreasing series."))
    known = steps.forces_of(result, force_unit)
    refuse_any(steps.check_range(forces, known, force_unit))
    # A display hides any difference below one digit. Of three values, that gives at most r/3 for their mean.
    digit = TRIANGULAR * steps.group_column(result, "components_pct", "resolution")
    least = digit / 3 if characteristic == "reproducibility" else digit
    values = np.maximum(steps.with_top_from_below(measured_pct(result, characteristic)), least)
    machine = result["coverage_factor"] * steps.group_column(result, "components_pct", "force")
    return {
        "source": "previous_calibration",
        "value_pct": steps.values_at(values, known, forces),
        "machine_expanded_pct": steps.values_at(machine, known, forces),
        **GIVEN_AS[characteristic],
    }


def _require_full(result: Dkd33Result) -> None:
    if SEQUENCES[result["sequence"]].reduced:
        message = say(
            "A priori knowledge needs a calibration by sequence A or ISO 376, not by sequence {sequence}.",
            sequence=result["sequence"],
        )
        raise refusal("sequence", message)
    if not is_full(result):
        raise refusal("cycles", say("Sequence A needs three different mounting positions (section 5.1)."))
