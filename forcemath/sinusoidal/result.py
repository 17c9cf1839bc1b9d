"""This module defines the output of a sinusoidal calibration, as docs/methods/sinusoidal.md explains it.

A name ending in `_u` is a standard uncertainty.
"""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from forcemath.messages import Finding


class SinusoidalMassPoint(TypedDict):
    mass: float
    mass_u: float
    transfer: float
    transfer_u: float
    residual_u: float


class SinusoidalMassLine(TypedDict):
    intercept: float
    intercept_u: float
    slope: float
    slope_u: float
    covariance: float
    estimate: float
    birge_ratio: float
    points: list[SinusoidalMassPoint]


class SinusoidalResonance(TypedDict):
    frequency: float
    frequency_u: float
    quality: float
    quality_u: float
    half_width: float
    gain: float
    relative_covariance: list[list[float]]
    residual_pct: float
    lowest_fitted_frequency: float
    highest_fitted_frequency: float
    frequencies: list[float]
    ratio: list[float]


class SinusoidalLoadResult(TypedDict):
    mass: float
    mass_u: float
    p1: float
    p1_u: float
    p1_expanded_pct: float
    p2: float
    p2_u: float
    covariance: float
    correlation: float
    birge_ratio: float
    e_n: float | None
    lowest_frequency: float
    highest_frequency: float
    lowest_force_amplitude: float
    highest_force_amplitude: float
    stiffness: float | None
    stiffness_u: float | None
    damping: float | None
    damping_u: float | None
    corrected_stiffness: NotRequired[float | None]
    corrected_stiffness_u: NotRequired[float | None]
    corrected_damping: NotRequired[float | None]
    corrected_damping_u: NotRequired[float | None]
    resonance: SinusoidalResonance | None


class SinusoidalStep(TypedDict):
    load: int
    mass: float
    frequency: float
    acceleration: float
    force_amplitude: float
    sensitivity: float
    sensitivity_u: float
    fitted: float
    ratio: float
    components_pct: dict[str, float]
    standard_pct: float
    cmc_pct: float
    expanded_pct: float
    expanded: float


class SinusoidalResult(TypedDict):
    procedure: Literal["sinusoidal"]
    engine_version: str
    rulings: NotRequired[int]
    signal_unit: str
    force_unit: Literal["N"]
    coverage_factor: int
    head_mass: float
    head_mass_u: float
    head_mass_line: SinusoidalMassLine
    base_mass: float | None
    base_mass_u: float | None
    base_mass_line: SinusoidalMassLine | None
    loads: list[SinusoidalLoadResult]
    steps: list[SinusoidalStep]
    findings: list[Finding]
