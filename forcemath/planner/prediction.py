"""This module predicts the W of a run that is not yet measured, by the budget that will evaluate it."""

from dataclasses import replace
from math import nan
from typing import Any, cast

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from forcemath.dkd33.analysis import analyse, combine
from forcemath.dkd33.checks import SETUP_CHECKS, check_temperature
from forcemath.dkd33.document import Dkd33Document, Dkd33Setup
from forcemath.dkd33.draft import NO_TEMPERATURE_EFFECT, read_draft
from forcemath.dkd33.estimates import Estimates
from forcemath.dkd33.sequences import Evaluation, SequenceName
from forcemath.planner.expected import Expected, check_expected
from forcemath.regression import slope
from forcemath.schema import PerStep, by_step, per_step
from forcemath.temperature import Temperature
from forcemath.units import factor
from forcemath.validation import Check, validate

NOT_SETUP = Dkd33Document.model_fields.keys() - Dkd33Setup.model_fields.keys()
CHECKS: tuple[Check, ...] = (*SETUP_CHECKS, check_temperature, check_expected)


class Forecast(Dkd33Setup):
    """A forecast is a run's set-up together with what its instrument is expected to show."""

    temperature: Temperature = NO_TEMPERATURE_EFFECT
    expected: Expected = Field(default_factory=Expected)


class PredictedStep(TypedDict):
    force: float
    components_pct: dict[str, float]
    calculated_expanded_pct: float
    expanded_pct: float


class Prediction(TypedDict):
    sequence: SequenceName
    evaluation: Evaluation
    steps: list[PredictedStep]
    largest_expanded_pct: float
    unknown: list[str]
    """Components that count as 0 at some step for want of knowledge. With any, W is a lower bound."""


def predict(document: dict[str, Any], expected: dict[str, Any] | None = None) -> Prediction:
    """Predict W in per cent (DKD-R 3-3, section 7). Readings in `document` replace what is expected."""
    setup = {name: value for name, value in document.items() if name not in NOT_SETUP and value is not None}
    forecast = validate(Forecast, setup | {"expected": expected or {}}, CHECKS)
    with np.errstate(all="ignore"):
        estimates, fit_pct = _with_readings(document, *_expected_estimates(forecast))
        analysis = combine(forecast, estimates, fit_pct)
    unknown = [name for name, variance in analysis.variances.items() if not np.isfinite(variance).all()]
    variances = {name: np.where(np.isfinite(each), each, 0.0) for name, each in analysis.variances.items()}
    analysis = replace(analysis, variances=variances)

    columns = {
        "force": analysis.forces,
        "calculated_expanded_pct": analysis.calculated_expanded_pct,
        "expanded_pct": analysis.expanded_pct,
    }
    steps = by_step(columns, components_pct=analysis.components_pct)
    return {
        "sequence": forecast.sequence,
        "evaluation": forecast.chosen_evaluation,
        "steps": cast(list[PredictedStep], steps),
        "largest_expanded_pct": float(analysis.expanded_pct.max()),
        "unknown": unknown,
    }


def _expected_estimates(forecast: Forecast) -> tuple[Estimates, PerStep]:
    """Return the estimates, and f_c in per cent, that the expected behaviour would give."""
    expected, forces = forecast.expected, np.array(forecast.forces)

    def per_step_or_nan(value: float | list[float] | None) -> PerStep:
        return per_step(nan if value is None else value, len(forces))

    sensitivity = expected.sensitivity
    if sensitivity is None and forecast.model == "indication":
        sensitivity = factor(forecast.force_unit, forecast.reading_unit)
    deflections = per_step_or_nan(sensitivity) * forces
    # w_rot is relative to the deflection, so any deflection serves where the true one is unknown.
    increasing = forces if sensitivity is None else deflections
    hysteresis = per_step_or_nan(expected.hysteresis_pct)
    if not isinstance(expected.hysteresis_pct, list):
        hysteresis[-1] = nan
    estimates = Estimates(
        series={},
        increasing=increasing,
        decreasing=per_step_or_nan(None),
        best=deflections,
        zero_error_pct=nan if expected.zero_error_pct is None else expected.zero_error_pct,
        repeatability_pct=per_step_or_nan(expected.repeatability_pct),
        reproducibility_pct=per_step_or_nan(None),
        rotation_deviation=per_step_or_nan(expected.rotation_pct) / 100 * increasing,
        hysteresis_pct=hysteresis,
    )
    if forecast.states_straight_line and isinstance(sensitivity, list):
        # A sensitivity for each step holds the non-linearity.
        return estimates, 100 * (np.array(sensitivity) / slope(forces, deflections) - 1)
    return estimates, per_step_or_nan(expected.fit_pct)


def _with_readings(
    document: dict[str, Any], expected: Estimates, fit_pct: PerStep
) -> tuple[Estimates, PerStep]:
    """Replace expected estimates, and f_c in per cent, by what the readings so far show."""
    draft = read_draft(document)
    if draft is None:
        return expected, fit_pct
    analysis = analyse(draft.document)
    measured = analysis.estimates
    if draft.complete:
        return measured, analysis.fit_deviation_pct

    def measured_or_expected(name: str) -> PerStep:
        read = getattr(measured, name)
        return np.where(np.isfinite(read), read, getattr(expected, name))

    columns = ("increasing", "best", "repeatability_pct", "rotation_deviation", "hysteresis_pct")
    # f0 is the largest of all zero returns, so those still to come may exceed the ones read.
    zero_error = float(np.fmax(measured.zero_error_pct, expected.zero_error_pct))
    changes: dict[str, Any] = {name: measured_or_expected(name) for name in columns}
    fit_pct = np.where(np.isfinite(analysis.fit_deviation_pct), analysis.fit_deviation_pct, fit_pct)
    return replace(expected, zero_error_pct=zero_error, **changes), fit_pct
