"""This module evaluates the force of a single weight, in SI units (EURAMET cg-4, section 4.1)."""

from collections.abc import Iterator
from math import sqrt
from typing import Any, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from forcemath.machines.weights import Quantity, Site, check_plausible, check_site, check_variances, weigh
from forcemath.messages import Finding, finding, say
from forcemath.problems import Problem, refuse_any
from forcemath.rulings import Document
from forcemath.schema import Text
from forcemath.uncertainty import COVERAGE_FACTOR
from forcemath.validation import validate
from forcemath.version import __version__


class DeadweightDocument(Site, Document):
    procedure: Literal["deadweight"]
    note: Text = ""
    mass: Quantity | None = Field(None, description="The true mass.")
    conventional_mass: Quantity | None = None
    weight_density: Quantity


class DeadweightResult(TypedDict):
    procedure: Literal["deadweight"]
    engine_version: str
    rulings: NotRequired[int]
    force_unit: Literal["N"]
    force: float
    variances: dict[str, float]
    standard: float
    coverage_factor: int
    expanded: float
    expanded_pct: float
    findings: list[Finding]


def _check_weight(
    mass: Quantity | None, conventional_mass: Quantity | None, weight_density: Quantity
) -> Iterator[Problem]:
    if (mass is None) == (conventional_mass is None):
        yield Problem("conventional_mass", say("Give either the true or the conventional mass."))
    yield from check_plausible("weight_density.value", "weight_density", weight_density.value)


def evaluate(data: dict[str, Any]) -> DeadweightResult:
    """Evaluate one weight: its force and uncertainty in N (cg-4, equations 1 to 4)."""
    document = validate(DeadweightDocument, data, (check_site, _check_weight))
    mass = document.mass or document.conventional_mass
    assert mass is not None
    force, variances = weigh(document, mass, document.weight_density, document.mass is None)
    refuse_any(check_variances("mass.u" if document.mass else "conventional_mass.u", variances))
    standard = force * sqrt(sum(variances.values()))
    message = say("This is the weight alone. A machine adds alignment, friction and parasitic forces.")
    return {
        "procedure": document.procedure,
        "engine_version": __version__,
        "rulings": document.rulings,
        "force_unit": "N",
        "force": force,
        "variances": {name: variance * force**2 for name, variance in variances.items()},
        "standard": standard,
        "coverage_factor": COVERAGE_FACTOR,
        "expanded": COVERAGE_FACTOR * standard,
        "expanded_pct": 100 * COVERAGE_FACTOR * standard / force,
        "findings": [finding("weight_alone", "note", "", message)],
    }
