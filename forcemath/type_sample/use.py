"""This module applies a sample's limit: to a reduced run, and to a new specimen."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from forcemath import steps
from forcemath.dkd33.earlier import GIVEN_AS
from forcemath.messages import say
from forcemath.problems import Problem, refuse_any
from forcemath.rounding import about
from forcemath.schema import PerStep, check_length
from forcemath.type_sample.limits import LIMIT_FIELDS, LimitKind, steps_above
from forcemath.type_sample.result import TypeSampleResult


def limits_pct(sample: TypeSampleResult, kind: LimitKind) -> PerStep:
    """Return one kind of limit at each of the sample's steps, in per cent of reading."""
    return np.array(steps.column(sample, LIMIT_FIELDS[kind]))


def exceeded_forces(
    sample: TypeSampleResult, kind: LimitKind, values_pct: Sequence[float | None]
) -> list[float]:
    """Return the forces at which a specimen, with a value for each step, lies above the sample's limit."""
    refuse_any(check_length("values_pct", list(values_pct), sample["steps"]))
    above = steps_above(np.array(values_pct, dtype=float), limits_pct(sample, kind))
    return [sample["steps"][step]["force"] for step in above]


def apriori_from_sample(
    sample: TypeSampleResult, kind: LimitKind, forces: Sequence[float], force_unit: str
) -> dict[str, Any]:
    """Return the a priori value in per cent of DKD-R 3-3, Table 10, case I, or raise `InvalidDocument`."""
    known = steps.forces_of(sample, force_unit)
    refuse_any(steps.check_range(forces, known, force_unit))
    refuse_any(_check_steps(kind, forces, known, force_unit))

    value: dict[str, Any] = {
        "source": "type_sample",
        "specimens": len(sample["specimens"]),
        "factor_included": True,
        **GIVEN_AS[sample["characteristic"]],
    }
    if kind == "of_reading":
        return value | {"value_pct": sample["of_reading_pct"]}
    if kind == "of_full_scale":
        # Referred to the run's own top step, which rounding may put a little above the sample's.
        top = max(forces)
        return value | {"value_pct": sample["of_full_scale_pct"] * known[-1] / top, "full_scale": top}
    return value | {"value_pct": steps.values_at(limits_pct(sample, kind), known, forces)}


def _check_steps(
    kind: LimitKind, forces: Sequence[float], known: Sequence[float], unit: str
) -> Iterator[Problem]:
    if not forces or not steps.is_same(max(forces), known[-1]):
        yield Problem(
            "forces",
            say(
                "The sample was calibrated up to {highest} {unit}. A partial range needs a sample of its "
                "own (Appendix C).",
                highest=about(known[-1], 6),
                unit=unit,
            ),
        )
    for step, force in enumerate(forces):
        if kind == "step_by_step" and steps.index_of(force, known) is None:
            yield Problem(
                f"forces.{step}",
                say(
                    "A step-by-step limit holds only at the sample's steps, and {force} {unit} is not one.",
                    force=force,
                    unit=unit,
                ),
            )
