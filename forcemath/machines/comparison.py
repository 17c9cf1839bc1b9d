"""This module compares a machine with a national one (EURAMET cg-4, section 4.5)."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from forcemath.messages import Finding, finding, say
from forcemath.problems import Problem
from forcemath.rounding import within
from forcemath.rulings import Document
from forcemath.schema import MAX_STEPS, SMALLEST, Number, Positive, Schema, Text
from forcemath.uncertainty import e_n
from forcemath.units import ForceUnit
from forcemath.validation import validate
from forcemath.version import __version__


class ComparedValue(Schema):
    """A transfer standard's mean deflection in both machines, each with its W, k = 2."""

    force: Positive
    machine: Number
    machine_expanded_pct: Positive
    reference: Number
    reference_expanded_pct: Positive


class ComparisonDocument(Document):
    procedure: Literal["machine-comparison"]
    note: Text = ""
    force_unit: ForceUnit
    values: Annotated[list[ComparedValue], Field(min_length=1, max_length=2 * MAX_STEPS)]


class ComparisonStep(TypedDict):
    force: float
    deviation_pct: float
    machine_expanded_pct: float
    reference_expanded_pct: float
    e_n: float
    compatible: bool


class ComparisonResult(TypedDict):
    procedure: Literal["machine-comparison"]
    engine_version: str
    rulings: NotRequired[int]
    force_unit: ForceUnit
    compatible: bool
    steps: list[ComparisonStep]
    findings: list[Finding]


def _check_values(values: list[ComparedValue]) -> Iterator[Problem]:
    for index, each in enumerate(values):
        if abs(each.reference) < SMALLEST:
            yield Problem(f"values.{index}.reference", say("A deflection under force cannot be zero."))
        elif each.machine * each.reference <= 0:
            yield Problem(f"values.{index}.machine", say("The two deflections must have the same sign."))


def evaluate(data: dict[str, Any]) -> ComparisonResult:
    """Evaluate a comparison: the deviation in per cent and E_n at each force (cg-4, section 4.5)."""
    document = validate(ComparisonDocument, data, [_check_values])
    steps = [_compare_step(each) for each in sorted(document.values, key=lambda each: each.force)]
    findings = []
    if failed := [step for step in steps if not step["compatible"]]:
        message = say(
            "Steps that are not compatible: {count}. A larger CMC is no remedy: review the whole budget "
            "(section 4.5).",
            count=len(failed),
        )
        findings.append(finding("not_compatible", "warning", "values", message))
    if not all(within(2 * step["reference_expanded_pct"], step["machine_expanded_pct"]) for step in steps):
        message = say("The reference value should be at least twice as good as the machine (section 4.5).")
        findings.append(finding("weak_reference", "note", "values", message))
    return {
        "procedure": document.procedure,
        "engine_version": __version__,
        "rulings": document.rulings,
        "force_unit": document.force_unit,
        "compatible": not failed,
        "steps": steps,
        "findings": findings,
    }


def _compare_step(value: ComparedValue) -> ComparisonStep:
    ratio = value.machine / value.reference
    number = e_n(100 * ratio, value.machine_expanded_pct * ratio, 100, value.reference_expanded_pct)
    return {
        "force": value.force,
        "deviation_pct": 100 * (ratio - 1),
        "machine_expanded_pct": value.machine_expanded_pct,
        "reference_expanded_pct": value.reference_expanded_pct,
        "e_n": number,
        "compatible": within(abs(number), 1),
    }
