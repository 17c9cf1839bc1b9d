"""This module defines the output of a type sample, as docs/methods/type-sample.md explains it."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from forcemath.dkd33.sequences import Characteristic
from forcemath.messages import Finding
from forcemath.units import ForceUnit


class TypeSampleStep(TypedDict):
    force: float
    maximum_pct: float | None
    maximum: float | None
    reading_limit_pct: float
    full_scale_limit_pct: float
    step_limit_pct: float


class CoveredByOthers(TypedDict):
    """By kind of limit. Null where the others are too few for a limit."""

    of_reading: bool | None
    of_full_scale: bool | None
    step_by_step: bool | None


class SpecimenResult(TypedDict):
    serial: str
    batch: str
    values_pct: list[float | None]
    covered_by_others: CoveredByOthers


class LimitCurve(TypedDict):
    """Procedure 2's hyperbola, finely enough to be drawn (Figure 17)."""

    forces: list[float]
    limits_pct: list[float]


class TypeSampleResult(TypedDict):
    procedure: Literal["type-sample"]
    engine_version: str
    rulings: NotRequired[int]
    characteristic: Characteristic
    force_unit: ForceUnit
    lowest_force: float
    highest_force: float
    degrees_of_freedom: int
    t_factor: float
    maximum_pct: float
    maximum: float
    of_reading_pct: float
    absolute: float
    of_full_scale_pct: float
    steps: list[TypeSampleStep]
    specimens: list[SpecimenResult]
    full_scale_curve: LimitCurve
    findings: list[Finding]
