"""This module computes a study's corrected force, its uncertainty to second order, and its budget."""

from collections.abc import Iterator
from math import sqrt
from typing import Any

import numpy as np

from forcemath.in_use import taylor
from forcemath.in_use.checks import CHECKS
from forcemath.in_use.document import InUseDocument
from forcemath.in_use.findings import findings
from forcemath.in_use.model import NO_FORCE_LEFT, Model
from forcemath.in_use.result import InUseResult, UseContribution
from forcemath.messages import say
from forcemath.monte_carlo.simulation import Subject
from forcemath.problems import Problem, refusal, refuse_any
from forcemath.uncertainty import COVERAGE_FACTOR
from forcemath.validation import validate
from forcemath.version import __version__

# The model divides by 1 + effect. Its expansion, and its trials, need that to stay well away from 0.
LARGEST_EFFECT, LARGEST_STANDARD = 0.3, 0.1
# A second-order term with less than this share of the variance gets no row of its own.
SMALLEST_PAIR = 1e-3
TOO_LARGE = say("This effect is too large to be true. Check its figures and units.")


def evaluate(data: dict[str, Any]) -> InUseResult:
    """Evaluate a study: the force and its U in `force_unit` (Röske et al., equation 2; cg-4, 7.1)."""
    return _result(_checked_model(data))


def subject(data: dict[str, Any]) -> Subject:
    """Prepare a study for a Monte Carlo check, about the force with all corrections, applied or not."""
    model = _checked_model(data)
    result = _result(model)
    force, expanded = result["force"], result["expanded"]
    stated = force - expanded, force + expanded
    return Subject(model.inputs, model.force, model.force_without(()), result["standard"], stated)


def _checked_model(data: dict[str, Any]) -> Model:
    model = Model(validate(InUseDocument, data, CHECKS))
    refuse_any(_oversized_effects(model))
    model.add_terms()
    refuse_any(_oversized_terms(model))
    return model


def _oversized_effects(model: Model) -> Iterator[Problem]:
    arguments = taylor.expanded(model.inputs)
    for effect in model.effects:
        share = model.share(effect, arguments)
        if abs(share.value) > LARGEST_EFFECT or share.variance > LARGEST_STANDARD**2:
            yield Problem(effect.field, TOO_LARGE)


def _oversized_terms(model: Model) -> Iterator[Problem]:
    for field in model.terms:
        term = model.inputs[field]
        if abs(term.value) / 100 <= LARGEST_EFFECT and term.standard / 100 <= LARGEST_STANDARD:
            continue
        if field == "calibration":
            yield Problem("reading", say("The calibration is too uncertain at this force to give a result."))
        else:
            yield Problem(field, TOO_LARGE)


def _result(model: Model) -> InUseResult:
    """Propagate the inputs to second order. An uncorrected known effect adds to U linearly."""
    expansion = model.force(taylor.expanded(model.inputs))
    best, force = model.force_without(()), model.force_without(model.uncorrected)
    if not (force > 0 and expansion.variance > 0):
        raise refusal("reading", NO_FORCE_LEFT)
    standard = sqrt(expansion.variance)
    expanded = COVERAGE_FACTOR * standard + abs(force - best)
    corrections = (*(effect.field for effect in model.effects), *model.terms)
    return {
        "procedure": "in-use",
        "engine_version": __version__,
        "rulings": model.document.rulings,
        "force_unit": model.document.force_unit,
        "coverage_factor": COVERAGE_FACTOR,
        "uncorrected_force": model.curve.force(model.deflection),
        "force": force,
        "first_order_standard": sqrt(expansion.first_order.sum()),
        "standard": standard,
        "standard_pct": 100 * standard / force,
        "known_error": force - best,
        "expanded": expanded,
        "expanded_pct": 100 * expanded / force,
        "inputs": [
            {
                "field": field,
                "value": each.value,
                "standard": each.standard,
                "distribution": each.distribution,
            }
            for field, each in model.inputs.items()
        ],
        "corrections": [
            {"field": field, "correction": correction, "applied": field not in model.uncorrected}
            for field in corrections
            if (correction := best - model.force_without([field]))
        ],
        "contributions": _contributions(list(model.inputs), expansion),
        "findings": findings(model, best),
    }


def _contributions(fields: list[str], expansion: taylor.Expansion) -> list[UseContribution]:
    """Return the variance's terms in the unit of force squared, largest first. They add up to it."""
    total, second = expansion.variance, expansion.second_order
    pairs = np.triu(second) + np.tril(second, -1).T
    listed = np.abs(pairs) >= SMALLEST_PAIR * total
    parts = [([field], variance) for field, variance in zip(fields, expansion.first_order, strict=True)]
    parts += [([fields[j], fields[i]], pairs[i, j]) for i, j in np.argwhere(listed)]
    parts.append(([], pairs[~listed].sum()))
    return [
        {"fields": names, "variance": float(variance), "share_pct": float(100 * variance / total)}
        for names, variance in sorted(parts, key=lambda part: -part[1])
        if variance
    ]
