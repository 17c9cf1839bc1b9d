"""This module computes a machine's force and its uncertainty from its own model (cg-4, 4.1 to 4.4)."""

from collections import defaultdict
from collections.abc import Iterator
from math import prod, sqrt
from typing import Any, Literal, NotRequired, cast

import numpy as np
from typing_extensions import TypedDict

from forcemath.machines.budget_document import CHECKS, MachineBudgetDocument, MachineKind
from forcemath.machines.weights import Quantity, Site, check_variances, weigh
from forcemath.messages import Finding, finding, say
from forcemath.problems import Problem, refusal, refuse_any
from forcemath.rounding import about
from forcemath.schema import PerStep, by_step
from forcemath.uncertainty import COVERAGE_FACTOR, RECTANGULAR, TRIANGULAR, in_quadrature
from forcemath.units import ForceUnit, factor
from forcemath.validation import validate
from forcemath.version import __version__

DIVISORS = {
    "standard": 1.0,
    "expanded": COVERAGE_FACTOR,
    "rectangular": RECTANGULAR,
    "triangular": TRIANGULAR,
}
# Section 5.1: about the best that a budget of weights reaches.
BEST_KNOWN_PCT = 0.001
FURTHEST_PCT = 5


class MachineBudgetStep(TypedDict):
    nominal_force: float
    force: float
    deviation_pct: float
    components_pct: dict[str, float]
    standard_pct: float
    expanded_pct: float
    expanded: float


class MachineBudgetResult(TypedDict):
    procedure: Literal["machine-budget"]
    engine_version: str
    rulings: NotRequired[int]
    kind: MachineKind
    force_unit: ForceUnit
    coverage_factor: int
    steps: list[MachineBudgetStep]
    findings: list[Finding]


def evaluate(data: dict[str, Any]) -> MachineBudgetResult:
    """Evaluate a machine's own budget: each step's force, and W in per cent (cg-4, 4.1 to 4.4)."""
    document = validate(MachineBudgetDocument, data, CHECKS)
    forces, components = (
        _budget_of_weights(document) if document.weights else _budget_of_transducers(document)
    )
    nominal = np.array([each.nominal_force for each in document.weights]) if document.weights else forces
    if document.ratio:
        forces = forces * document.ratio.value
        components["ratio"] = np.full(len(forces), 100 * document.ratio.u / document.ratio.value)
    forces = forces * prod(1 + (each.correction_pct or 0) / 100 for each in document.contributions)
    for each in document.contributions:
        size = ((each.relative_pct or 0) + 100 * (each.absolute or 0) / forces) / DIVISORS[each.distribution]
        components[each.effect] = np.hypot(components.get(each.effect, 0.0), size)
    standard_pct = in_quadrature(components.values())
    if not standard_pct.all():
        raise refusal("contributions", say("Every uncertainty in this budget is zero."))
    # Runs state the nominal force, so its distance from the true one is a known error (section 5.2, step 4).
    deviation_pct = 100 * (forces / nominal - 1)
    if document.weights and (slips := np.flatnonzero(np.abs(deviation_pct) > FURTHEST_PCT)).size:
        message = say(
            "The machine’s force here is {force}, far from this. Check masses and units.",
            force=about(forces[slips[0]], 6),
        )
        raise refusal(f"weights.{slips[0]}.nominal_force", message)
    expanded_pct = COVERAGE_FACTOR * standard_pct + np.abs(deviation_pct)
    columns = {
        "nominal_force": nominal,
        "force": forces,
        "deviation_pct": deviation_pct,
        "standard_pct": standard_pct,
        "expanded_pct": expanded_pct,
        "expanded": expanded_pct * forces / 100,
    }
    return {
        "procedure": document.procedure,
        "engine_version": __version__,
        "rulings": document.rulings,
        "kind": document.kind,
        "force_unit": document.force_unit,
        "coverage_factor": COVERAGE_FACTOR,
        "steps": cast(list[MachineBudgetStep], by_step(columns, components_pct=components)),
        "findings": list(_findings(deviation_pct, COVERAGE_FACTOR * standard_pct)),
    }


def _budget_of_weights(document: MachineBudgetDocument) -> tuple[PerStep, dict[str, PerStep]]:
    """Return the stack's forces in `force_unit`, and their components in per cent (cg-4, 4.1).

    The weights share their reference and their air, so their uncertainties add linearly.
    """
    site = Site(**{name: getattr(document, name) for name in Site.model_fields})
    forces, parts = [], defaultdict(list)
    problems: list[Problem] = []
    for index, weight in enumerate(document.weights):
        mass = Quantity(value=weight.mass, u=weight.mass_u)
        density = Quantity(value=weight.density, u=weight.density_u)
        force, variances = weigh(site, mass, density, document.mass_kind == "conventional")
        problems += check_variances(f"weights.{index}.mass_u", variances)
        variances["mass"] = max(variances["mass"] + variances.pop("weight_density"), 0)
        forces.append(force)
        for name, variance in variances.items():
            parts[name].append(force * sqrt(variance))
    refuse_any(problems)
    stack = np.cumsum(forces)
    components = {name: 100 * np.cumsum(each) / stack for name, each in parts.items()}
    return stack * factor("N", document.force_unit), components


def _budget_of_transducers(document: MachineBudgetDocument) -> tuple[PerStep, dict[str, PerStep]]:
    """Return the forces of reference transducers, and their components in per cent (cg-4, 4.4).

    Transducers in parallel were calibrated in one machine, so that part never averages down.
    """
    steps = defaultdict(list)
    for each in document.transducers:
        steps[each.force].append(each)
    forces, calibration, use = sorted(steps), [], []
    for force in forces:
        capacities = np.array([each.capacity or 1.0 for each in steps[force]])
        shares = capacities / capacities.sum()
        calibration.append(
            shares @ [each.calibration_expanded_pct / COVERAGE_FACTOR for each in steps[force]]
        )
        in_use = shares * [each.use_standard_pct for each in steps[force]]
        use.append(np.linalg.norm(in_use) if document.use_uncorrelated else in_use.sum())
    return np.array(forces), {"calibration": np.array(calibration), "use": np.array(use)}


def _findings(deviation_pct: PerStep, calculated_pct: PerStep) -> Iterator[Finding]:
    message = say(
        "A calculated uncertainty is validated by a comparison with a national machine (section 4.5)."
    )
    yield finding("needs_comparison", "note", "", message)
    if (np.abs(deviation_pct) > calculated_pct).any():
        message = say("A deviation from the nominal force makes up most of W. Name the true forces instead.")
        yield finding("far_from_nominal", "warning", "weights", message)
    if calculated_pct.min() < BEST_KNOWN_PCT:
        message = say("W is below 0.001 %, which national institutes state for their best machines.")
        yield finding("better_than_national", "warning", "contributions", message)
