"""The force of a weight in air (section 4.1), by the corrected forms of equations 2 and 4. All in SI."""

from collections.abc import Iterator
from math import sqrt
from typing import Any, Literal

from pydantic import Field
from typing_extensions import TypedDict

from forcemath.messages import Finding, finding, say
from forcemath.problems import Problem, refuse_any
from forcemath.schema import NonNegative, Positive, Schema, Text
from forcemath.uncertainty import COVERAGE_FACTOR
from forcemath.validation import validate
from forcemath.version import __version__

# What defines conventional mass, in kg/m³.
REFERENCE_AIR, REFERENCE_WEIGHT = 1.2, 8000.0
# Anywhere on Earth, and any metal. Beyond them, the unit is wrong.
PLAUSIBLE = {"gravity": (9.7, 9.9), "air_density": (0.5, 1.6), "weight_density": (1000, 23_000)}


class Quantity(Schema):
    value: Positive
    u: NonNegative = Field(description="Standard uncertainty, with its variation over time.")


class Site(Schema):
    gravity: Quantity
    air_density: Quantity
    air_density_at_weighing: Positive = Field(description="ρ_cal.")
    air_density_worst_case: Positive | None = Field(None, description="ρ_a in the weight-density term only.")


class DeadweightDocument(Site):
    procedure: Literal["deadweight"]
    note: Text = ""
    mass: Quantity | None = Field(None, description="The true mass.")
    conventional_mass: Quantity | None = None
    weight_density: Quantity


class DeadweightResult(TypedDict):
    procedure: Literal["deadweight"]
    engine_version: str
    force_unit: Literal["N"]
    force: float
    variances: dict[str, float]
    standard: float
    coverage_factor: int
    expanded: float
    expanded_pct: float
    findings: list[Finding]


def weigh(
    site: Site, mass: Quantity, density: Quantity, conventional: bool
) -> tuple[float, dict[str, float]]:
    """The force, and the relative variances. That of the density can be negative: it is in the mass's too."""
    air, weighed = site.air_density.value, site.air_density_at_weighing
    worst = site.air_density_worst_case or air
    if conventional:
        buoyancy = 1 - REFERENCE_AIR / REFERENCE_WEIGHT + (REFERENCE_AIR - air) / density.value
        density_term = (worst - weighed) ** 2 - (weighed - REFERENCE_AIR) ** 2
    else:
        buoyancy = 1 - air / density.value
        density_term = -worst * (2 * weighed - worst)
    return mass.value * site.gravity.value * buoyancy, {
        "mass": (mass.u / mass.value) ** 2,
        "gravity": (site.gravity.u / site.gravity.value) ** 2,
        "air_density": (site.air_density.u / density.value) ** 2,
        "weight_density": density_term / density.value**2 * (density.u / density.value) ** 2,
    }


def check_plausible(field: str, kind: str, value: float | None) -> Iterator[Problem]:
    lowest, highest = PLAUSIBLE[kind]
    if value is not None and not lowest <= value <= highest:
        yield Problem(
            field, say("Give this in SI units: {lowest} to {highest}.", lowest=lowest, highest=highest)
        )


def check_site(
    gravity: Quantity | None,
    air_density: Quantity | None,
    air_density_at_weighing: float | None,
    air_density_worst_case: float | None,
) -> Iterator[Problem]:
    yield from check_plausible("gravity.value", "gravity", gravity.value if gravity else None)
    yield from check_plausible("air_density.value", "air_density", air_density.value if air_density else None)
    yield from check_plausible("air_density_at_weighing", "air_density", air_density_at_weighing)
    yield from check_plausible("air_density_worst_case", "air_density", air_density_worst_case)


def check_variances(field: str, variances: dict[str, float]) -> Iterator[Problem]:
    if variances["mass"] + variances["weight_density"] < 0:
        message = say(
            "The uncertainty of the mass is smaller than its density alone would make it. Use the density "
            "and the uncertainties of the weight’s own certificate."
        )
        yield Problem(field, message)


def _check_weight(
    mass: Quantity | None, conventional_mass: Quantity | None, weight_density: Quantity
) -> Iterator[Problem]:
    if (mass is None) == (conventional_mass is None):
        yield Problem("conventional_mass", say("Give either the true or the conventional mass."))
    yield from check_plausible("weight_density.value", "weight_density", weight_density.value)


def evaluate(data: dict[str, Any]) -> DeadweightResult:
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
        "force_unit": "N",
        "force": force,
        "variances": {name: variance * force**2 for name, variance in variances.items()},
        "standard": standard,
        "coverage_factor": COVERAGE_FACTOR,
        "expanded": COVERAGE_FACTOR * standard,
        "expanded_pct": 100 * COVERAGE_FACTOR * standard / force,
        "findings": [finding("weight_alone", "note", "", message)],
    }
