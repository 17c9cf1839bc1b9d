"""This module defines and checks the input of a machine's own budget (cg-4, sections 4.1 to 4.4)."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from forcemath.machines.weights import Quantity, check_plausible, check_site
from forcemath.messages import say
from forcemath.problems import Problem, missing
from forcemath.rulings import Document
from forcemath.schema import MAX_STEPS, NonNegative, Positive, Schema, Text
from forcemath.units import ForceUnit
from forcemath.validation import Check

MachineKind = Literal["deadweight", "lever", "hydraulic", "reference_transducer", "build_up"]
Effect = Literal[
    "parasitic",
    "friction",
    "alignment",
    "pressure_difference",
    "temperature",
    "distortion",
    "control",
    "zero_setting",
    "position",
    "knife_edges",
    "other",
]
Distribution = Literal["standard", "expanded", "rectangular", "triangular"]

COMPARATORS = ("reference_transducer", "build_up")
AMPLIFIED = ("lever", "hydraulic")
# What each section lists beside the weights, the ratio and the transducers. None may be passed over.
LISTED: dict[str, tuple[Effect, ...]] = {
    "deadweight": ("parasitic", "friction", "alignment"),
    "hydraulic": (
        "parasitic",
        "pressure_difference",
        "temperature",
        "distortion",
        "control",
        "friction",
        "zero_setting",
    ),
    "lever": (
        "parasitic",
        "friction",
        "temperature",
        "distortion",
        "control",
        "alignment",
        "position",
        "knife_edges",
    ),
    **dict.fromkeys(COMPARATORS, ("alignment", "control")),
}


class Weight(Schema):
    """In kg and kg/m³, with standard uncertainties."""

    nominal_force: Positive = Field(description="What runs call the machine's force with this weight on.")
    mass: Positive
    mass_u: NonNegative
    density: Positive
    density_u: NonNegative


class ReferenceTransducer(Schema):
    """One transducer at one step. Those with the same `force` work in parallel."""

    force: Positive = Field(description="The machine's whole force at this step.")
    name: Text = ""
    capacity: Positive | None = Field(None, description="The force is shared in this ratio; else equally.")
    calibration_expanded_pct: Positive = Field(description="W from its certificate, k = 2.")
    use_standard_pct: NonNegative = Field(description="Drift, temperature and the rest of section 7.1.")


class Contribution(Schema):
    effect: Effect
    distribution: Distribution = Field(description="What the two figures are; a half-width for the last two.")
    relative_pct: NonNegative | None = None
    absolute: NonNegative | None = Field(None, description="In `force_unit`. It adds to the relative part.")
    correction_pct: Annotated[float, Field(ge=-10, le=10)] | None = Field(None, description="Of the force.")
    note: Text = ""


class MachineBudgetDocument(Document):
    procedure: Literal["machine-budget"]
    note: Text = ""
    kind: MachineKind
    force_unit: ForceUnit
    mass_kind: Literal["conventional", "true"] | None = None
    weights: Annotated[list[Weight], Field(max_length=MAX_STEPS)] = Field(
        default_factory=list, description="In the order of loading; each one adds a step."
    )
    gravity: Quantity | None = None
    air_density: Quantity | None = None
    air_density_at_weighing: Positive | None = None
    air_density_worst_case: Positive | None = None
    ratio: Quantity | None = Field(None, description="Of the lever arms or the piston areas.")
    transducers: Annotated[list[ReferenceTransducer], Field(max_length=5 * MAX_STEPS)] = Field(
        default_factory=list
    )
    use_uncorrelated: bool = Field(False, description="Shown for the transducers of a build-up system.")
    contributions: Annotated[list[Contribution], Field(max_length=50)]


def check_parts(
    kind: str,
    mass_kind: str | None,
    weights: list[Weight],
    gravity: Quantity | None,
    air_density: Quantity | None,
    air_density_at_weighing: float | None,
    ratio: Quantity | None,
    transducers: list[ReferenceTransducer],
) -> Iterator[Problem]:
    """Require exactly the parts that this kind of machine has."""
    weighs = kind not in COMPARATORS
    parts = {
        "mass_kind": (mass_kind, weighs),
        "weights": (weights, weighs),
        "gravity": (gravity, weighs),
        "air_density": (air_density, weighs),
        "air_density_at_weighing": (air_density_at_weighing, weighs),
        "ratio": (ratio, kind in AMPLIFIED),
        "transducers": (transducers, not weighs),
    }
    for field, (value, needed) in parts.items():
        if needed and not value:
            yield missing(field)
        elif value and not needed:
            yield Problem(field, say("This type of machine has no such part."))


def check_weights(weights: list[Weight]) -> Iterator[Problem]:
    for index, weight in enumerate(weights):
        yield from check_plausible(f"weights.{index}.density", "weight_density", weight.density)
        if index and weight.nominal_force <= weights[index - 1].nominal_force:
            message = say("Give the machine’s whole force, which grows with each weight.")
            yield Problem(f"weights.{index}.nominal_force", message)


def check_transducers(kind: str, transducers: list[ReferenceTransducer]) -> Iterator[Problem]:
    first: dict[float, ReferenceTransducer] = {}
    for index, each in enumerate(transducers):
        other = first.setdefault(each.force, each)
        if other is not each and kind != "build_up":
            message = say("Only a build-up system has several transducers at one force.")
            yield Problem(f"transducers.{index}.force", message)
        elif (other.capacity is None) != (each.capacity is None):
            message = say("Give the capacity of every transducer at this force, or of none.")
            yield Problem(f"transducers.{index}.capacity", message)


def check_contributions(kind: str, contributions: list[Contribution]) -> Iterator[Problem]:
    """Require a figure for every effect that EURAMET cg-4 lists for this kind of machine."""
    for index, each in enumerate(contributions):
        if each.relative_pct is None and each.absolute is None:
            message = say("Give a figure. 0 says that the effect was considered and is negligible.")
            yield Problem(f"contributions.{index}.relative_pct", message)
    if absent := [name for name in LISTED[kind] if all(each.effect != name for each in contributions)]:
        message = say(
            "EURAMET cg-4 lists further effects for this type: {effects}.", effects=", ".join(absent)
        )
        yield Problem("contributions", message)


CHECKS: tuple[Check, ...] = (check_parts, check_site, check_weights, check_transducers, check_contributions)
