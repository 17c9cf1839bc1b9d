"""This module defines the output of a machine's calibration, as docs/methods/machines.md explains it."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from forcemath.machines.budget_document import MachineKind
from forcemath.messages import Finding
from forcemath.units import ForceUnit


class CmcPoint(TypedDict):
    """One transfer standard at one force."""

    force: float
    standard: str
    reference_value: float
    transfer_expanded_pct: float
    drift_half_width_pct: float
    reference_value_expanded_pct: float
    deviation_pct: float
    decreasing_deviation_pct: float | None
    correction_pct: float | None
    uncorrected_pct: float
    components_pct: dict[str, float]
    generation_standard_pct: float
    standard_pct: float
    degrees_of_freedom: float | None
    coverage_factor: float
    expanded_pct: float


class CmcStep(TypedDict):
    force: float
    expanded_pct: float


class CmcResult(TypedDict):
    procedure: Literal["machine-cmc"]
    engine_version: str
    rulings: NotRequired[int]
    kind: MachineKind
    force_unit: ForceUnit
    deviation_polynomial_pct: list[float] | None
    points: list[CmcPoint]
    steps: list[CmcStep]
    findings: list[Finding]
