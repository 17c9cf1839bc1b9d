"""The floor of a reduced sequence: measuring less never earns a smaller uncertainty (section 1)."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from forcemath import steps
from forcemath.cycles import check_forces, check_machine_steps
from forcemath.dkd33.analysis import analyse
from forcemath.dkd33.checks import check_adapter_steps, check_evaluation, check_indicator_steps
from forcemath.dkd33.document import Dkd33Document
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.rounding import about
from forcemath.schema import per_step
from forcemath.uncertainty import COVERAGE_FACTOR
from forcemath.units import NEWTONS
from forcemath.validation import run_checks, sound_fields

Data = Mapping[str, Any]

MEASURED = ("force_unit", "reading_unit", "resolution", "forces", "temperature")
EQUIPMENT = ("machine_expanded_pct", "indicator_expanded_pct", "adapter_expanded_pct")
SETUP = (check_forces, check_evaluation, check_machine_steps, check_indicator_steps, check_adapter_steps)
# The floor is stored and compared, and the last bits of a regression depend on the processor.
DIGITS = 10


def floor_pct(reduced: Data, full_calibrations: Iterable[tuple[Data, Data]]) -> list[float] | None:
    """Return the largest W of these full calibrations at each step of the reduced run, in per cent.

    Each is a document by sequence A or ISO 376 with its result. It is evaluated like for like: with the
    reduced run's model, evaluation, degree, machine and amplifier. A step between two of its own takes the
    larger of their W. There is no floor without such a calibration, or while the set-up is at fault.
    """
    setup = sound_fields(Dkd33Document, {**reduced, "cycles": []})
    if not setup.keys() >= {"sequence", "model", "evaluation", "degree", "force_unit", "forces", *EQUIPMENT}:
        return None
    if any(run_checks(SETUP, setup)):
        return None
    floors = [_like_for_like(setup, document, result) for document, result in full_calibrations]
    return [about(each, DIGITS) for each in np.max(floors, axis=0).tolist()] if floors else None


def _like_for_like(setup: Data, full: Data, result: Data) -> list[float]:
    known = steps.converted(full["forces"], full["force_unit"], setup["force_unit"])

    def at_its_steps(given: Any) -> list[float]:
        by_force = dict(zip(setup["forces"], per_step(given, len(setup["forces"])).tolist(), strict=True))
        return [steps.carried_to(force, by_force) for force in known]

    cycles, has_decreasing = [dict(cycle) for cycle in full["cycles"]], bool(full["cycles"][-1].get("down"))
    if not has_decreasing:
        for index in SEQUENCES["A"].with_down:
            cycles[index]["down"] = cycles[index]["up"]
    document = {
        "procedure": "dkd-r-3-3",
        "cycles": cycles,
        **{name: full[name] for name in MEASURED},
        **{name: at_its_steps(setup[name]) for name in EQUIPMENT},
        **_method(setup, full),
    }
    expanded_pct = analyse(Dkd33Document.model_validate(document)).calculated_expanded_pct
    if not has_decreasing:
        # ISO 376 measured creep in their place, which is what a third of ν stands for.
        creep_pct = np.array([step["components_pct"]["creep"] for step in result["steps"]])
        expanded_pct = np.hypot(expanded_pct, COVERAGE_FACTOR * creep_pct)
    by_force = dict(zip(known, expanded_pct.tolist(), strict=True))
    return [steps.carried_to(force, by_force) for force in setup["forces"]]


def _method(setup: Data, full: Data) -> dict[str, Any]:
    """Return the reduced run's choices for sequence A, as far as the full calibration allows them."""
    model, degree = setup["model"], setup["degree"]
    if model == "indication" and full["reading_unit"] not in NEWTONS:
        # The two models have the same relative budget, but for a straight line's deviation.
        model, degree = "coefficient", degree if degree in (2, 3) else None
    if degree in (2, 3) and len(full["forces"]) < 5:
        degree = None
    return {
        "sequence": "A",
        "model": model,
        "degree": degree,
        "evaluation": setup["evaluation"] or SEQUENCES[setup["sequence"]].evaluations[0],
        "reference_standard": setup.get("reference_standard", False),
        # Leaving the deviation out of the reduced run must not lower the floor too.
        "fit_in_budget": setup.get("fit_in_budget") or None,
    }
