"""This module defines and checks the input of a calibration with transfer standards (cg-4, 5.2)."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from forcemath.machines.budget_document import COMPARATORS, MachineKind
from forcemath.messages import say
from forcemath.positions import Position, angle
from forcemath.problems import Problem, missing
from forcemath.rulings import Document
from forcemath.schema import SMALLEST, NonNegative, Number, Positive, Schema, Text
from forcemath.units import ForceUnit
from forcemath.validation import Check

DEFLECTIONS = ("reference", "machine", "reference_after", "machine_after", "reference_down", "machine_down")
# No two force machines differ by this share. A cell that does is a slip.
FURTHEST = 0.05


class TransferReading(Schema):
    """One transfer standard's deflections at one force, in one mounting position."""

    standard: Annotated[str, Field(min_length=1, max_length=60)]
    force: Positive
    position: Position
    reference: Number = Field(description="In the reference machine.")
    machine: Number = Field(description="In the machine being calibrated.")
    reference_after: Number | None = Field(None, description="In the reference machine again.")
    machine_after: Number | None = Field(None, description="Or in this machine again, after the reference.")
    reference_down: Number | None = None
    machine_down: Number | None = None
    reference_expanded_pct: Positive | None = Field(None, description="Where it is not the document's.")


class CmcDocument(Document):
    procedure: Literal["machine-cmc"]
    note: Text = ""
    kind: MachineKind
    force_unit: ForceUnit
    reference_expanded_pct: Positive = Field(description="Step 1: W of the reference machine, k = 2.")
    resolution: Positive | None = Field(None, description="In the unit of the deflections, if it matters.")
    drift_pct: NonNegative | None = Field(None, description="a_drift from history. The larger one counts.")
    drift_distribution: Literal["rectangular", "triangular"] = "rectangular"
    coverage: Literal["welch_satterthwaite", "two"] = "welch_satterthwaite"
    correction_degree: Annotated[int, Field(ge=0, le=3)] | None = Field(
        None, description="Of the fit that corrects the deviations. Without it they are added to W."
    )
    transducer_expanded_pct: Positive | None = Field(None, description="A comparator's W_ref_tra.")
    instability_expanded_pct: NonNegative | None = Field(None, description="A comparator's W_ref_instab.")
    readings: Annotated[list[TransferReading], Field(min_length=3, max_length=2000)]


def points(readings: list[TransferReading]) -> dict[tuple[float, str], list[int]]:
    """Return the indices of the readings for each force and standard, by ascending force."""
    rows = defaultdict(list)
    for index, each in enumerate(readings):
        rows[each.force, each.standard].append(index)
    return dict(sorted(rows.items()))


def check_points(readings: list[TransferReading], drift_pct: float | None) -> Iterator[Problem]:
    """Require of each force and standard three positions, complete deflections and a known drift."""
    for (force, standard), rows in points(readings).items():
        own, field = [readings[row] for row in rows], f"readings.{rows[0]}"
        if len({angle(each.position) for each in own}) < max(3, len(own)):
            message = say(
                "{standard} at {force} needs three or more mounting positions, with one row for each.",
                standard=standard,
                force=force,
            )
            yield Problem(f"{field}.position", message)
        given = {name for name in DEFLECTIONS if any(getattr(each, name) is not None for each in own)}
        if given & {"reference_down", "machine_down"}:
            given |= {"reference_down", "machine_down"}
        if drift_pct is None and not given & {"reference_after", "machine_after"}:
            message = say("The drift needs a second calibration, or a value from the standard’s history.")
            yield Problem(f"{field}.reference_after", message)
        typical = sorted(value for each in own for value in (each.reference, each.machine))[len(own)]
        for row in rows:
            for name in (name for name in DEFLECTIONS if name in given):
                value = getattr(readings[row], name)
                if value is None:
                    yield missing(f"readings.{row}.{name}")
                elif abs(value) < SMALLEST or abs(value - typical) > FURTHEST * abs(typical):
                    message = say("This deflection is more than 5 % from the others at its force.")
                    yield Problem(f"readings.{row}.{name}", message)


def check_comparator(
    kind: str, transducer_expanded_pct: float | None, instability_expanded_pct: float | None
) -> Iterator[Problem]:
    given = {
        "transducer_expanded_pct": transducer_expanded_pct,
        "instability_expanded_pct": instability_expanded_pct,
    }
    for field, value in given.items():
        if kind in COMPARATORS and value is None:
            yield Problem(field, say("A machine with reference transducers needs this (equation 14)."))
        elif kind not in COMPARATORS and value is not None:
            yield Problem(field, say("This type of machine has no such part."))


def check_degree(correction_degree: int | None, readings: list[TransferReading]) -> Iterator[Problem]:
    if correction_degree is not None and len({each.force for each in readings}) < correction_degree + 2:
        message = say(
            "A correction of degree {degree} needs at least {count} forces.",
            degree=correction_degree,
            count=correction_degree + 2,
        )
        yield Problem("correction_degree", message)


CHECKS: tuple[Check, ...] = (check_points, check_comparator, check_degree)
