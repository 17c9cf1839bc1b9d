"""This module evaluates a type sample: its limits, the leave-one-out check and the findings."""

from typing import Any, cast, get_args

import numpy as np

from forcemath.schema import by_step
from forcemath.steps import without_repeated_top
from forcemath.type_sample.document import CHECKS, FEWEST_SPECIMENS, TypeSampleDocument
from forcemath.type_sample.findings import findings
from forcemath.type_sample.limits import LIMIT_FIELDS, LimitKind, Limits, steps_above
from forcemath.type_sample.result import CoveredByOthers, TypeSampleResult, TypeSampleStep
from forcemath.validation import validate
from forcemath.version import __version__

CURVE_POINTS = 61


def evaluate(data: dict[str, Any]) -> TypeSampleResult:
    """Evaluate a type sample: its limits in per cent and in `force_unit` (DKD-R 3-3, Appendix C)."""
    document = validate(TypeSampleDocument, data, CHECKS)
    forces = np.array(document.forces)
    values = np.array([specimen.values_pct for specimen in document.specimens], dtype=float)
    limits = Limits(
        forces, without_repeated_top(values) if document.characteristic == "hysteresis" else values
    )
    columns = {
        "force": forces,
        "maximum_pct": limits.maximum_pct,
        "maximum": limits.maximum,
        **{LIMIT_FIELDS[kind]: limit for kind, limit in limits.by_kind().items()},
    }
    # Closer together at small forces, where the hyperbola bends.
    curve = np.geomspace(forces[0], forces[-1], CURVE_POINTS)
    return {
        "procedure": document.procedure,
        "engine_version": __version__,
        "rulings": document.rulings,
        "characteristic": document.characteristic,
        "force_unit": document.force_unit,
        "lowest_force": document.forces[0],
        "highest_force": document.forces[-1],
        "degrees_of_freedom": len(document.specimens) - 1,
        "t_factor": limits.t_factor,
        "maximum_pct": float(np.nanmax(limits.maximum_pct)),
        "maximum": float(np.nanmax(limits.maximum)),
        "of_reading_pct": limits.of_reading_pct,
        "absolute": limits.absolute,
        "of_full_scale_pct": 100 * limits.absolute / document.forces[-1],
        "steps": cast(list[TypeSampleStep], by_step(columns)),
        "specimens": [
            {
                "serial": specimen.serial,
                "batch": specimen.batch,
                "values_pct": specimen.values_pct,
                "covered_by_others": _leave_one_out(limits, index),
            }
            for index, specimen in enumerate(document.specimens)
        ],
        "full_scale_curve": {
            "forces": curve.tolist(),
            "limits_pct": (100 * limits.absolute / curve).tolist(),
        },
        "findings": findings(document, limits),
    }


def _leave_one_out(limits: Limits, specimen: int) -> CoveredByOthers:
    """Tell, for each kind of limit, whether that of the other specimens alone covers this one."""
    others = limits.without(specimen)
    if len(others.values) < FEWEST_SPECIMENS:
        return cast(CoveredByOthers, dict.fromkeys(get_args(LimitKind)))
    values = limits.values[specimen]
    return cast(
        CoveredByOthers, {kind: not steps_above(values, limit) for kind, limit in others.by_kind().items()}
    )
