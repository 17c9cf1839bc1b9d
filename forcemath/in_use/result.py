"""This module defines the output of a study, as docs/methods/in-use.md explains it."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from forcemath.messages import Finding
from forcemath.uncertainty import Distribution
from forcemath.units import ForceUnit


class UseInput(TypedDict):
    """In its own unit. `field` is its place in the document."""

    field: str
    value: float
    standard: float
    distribution: Distribution


class UseContribution(TypedDict):
    """One field is a first-order term, two are a second-order one, and none is all smaller ones of those."""

    fields: list[str]
    variance: float
    share_pct: float


class UseCorrection(TypedDict):
    field: str
    correction: float
    applied: bool


class InUseResult(TypedDict):
    procedure: Literal["in-use"]
    engine_version: str
    rulings: NotRequired[int]
    force_unit: ForceUnit
    coverage_factor: int
    uncorrected_force: float
    force: float
    first_order_standard: float
    standard: float
    standard_pct: float
    known_error: float
    expanded: float
    expanded_pct: float
    inputs: list[UseInput]
    corrections: list[UseCorrection]
    contributions: list[UseContribution]
    findings: list[Finding]
