"""This module evaluates a sinusoidal calibration, from its document to its result."""

from collections.abc import Iterator
from math import hypot, pi, sqrt
from typing import Any

import numpy as np

from forcemath.messages import say
from forcemath.problems import Problem, refuse_any
from forcemath.rulings import FIRST_EDITION
from forcemath.sinusoidal.checks import CHECKS, SALVAGE
from forcemath.sinusoidal.connection import Correction, corrections
from forcemath.sinusoidal.document import SinusoidalDocument, SinusoidalSweep
from forcemath.sinusoidal.findings import findings
from forcemath.sinusoidal.head_mass import Mounting, evaluate_mounting
from forcemath.sinusoidal.resonance import SweepFit, fit_sweep
from forcemath.sinusoidal.result import SinusoidalLoadResult, SinusoidalResult, SinusoidalStep
from forcemath.sinusoidal.sensitivity import SensitivityFit, fit_sensitivity
from forcemath.sinusoidal.sources import standard
from forcemath.uncertainty import COVERAGE_FACTOR, e_n
from forcemath.validation import validate
from forcemath.version import __version__


def evaluate(data: dict[str, Any]) -> SinusoidalResult:
    """Evaluate a sinusoidal document: masses, sensitivity and resonance (DKD-R 3-10 sheet 2, 3.3, 3.4)."""
    document = validate(SinusoidalDocument, data, CHECKS, SALVAGE)
    upright, inverted = evaluate_mounting(document, document.loads, "loads"), None
    if document.inverted_loads:
        inverted = evaluate_mounting(document, document.inverted_loads, "inverted_loads")
    fits = list(enumerate(_fit_each_load(upright)))
    loads = [_load_result(document, upright, index, fit) for index, fit in fits]
    steps = [step for index, fit in fits for step in _result_steps(document, upright, index, fit)]
    return {
        "procedure": document.procedure,
        "engine_version": __version__,
        "rulings": document.rulings,
        "signal_unit": document.signal_unit,
        "force_unit": "N",
        "coverage_factor": COVERAGE_FACTOR,
        "head_mass": upright.mass,
        "head_mass_u": standard(upright.mass_effects),
        "head_mass_line": upright.line,
        "base_mass": inverted.mass if inverted else None,
        "base_mass_u": standard(inverted.mass_effects) if inverted else None,
        "base_mass_line": inverted.line if inverted else None,
        "loads": loads,
        "steps": steps,
        "findings": list(findings(document, upright, inverted, loads, steps)),
    }


def _fit_each_load(mounting: Mounting) -> list[SensitivityFit]:
    fits = [fit_sensitivity(mounting, index) for index in range(len(mounting.sources.points))]
    message = say("The fitted sensitivity does not stay above zero. Check the amplitudes and frequencies.")
    refuse_any(Problem(f"loads.{index}.signal", message) for index, fit in enumerate(fits) if not fit)
    return [fit for fit in fits if fit]


def _load_result(
    document: SinusoidalDocument, mounting: Mounting, index: int, fit: SensitivityFit
) -> SinusoidalLoadResult:
    """Return a load's p1 in signal per N, p2 in s² and their covariance (DKD-R 3-10 sheet 2, 3.4)."""
    load = document.loads[index]
    mass, of_mass = mounting.moving_mass(index)
    forces = mass * mounting.sources.points[index].acceleration
    p1_u, p2_u = standard(fit.p1_effects), standard(fit.p2_effects)
    covariance = float(fit.p1_effects @ fit.p2_effects)
    expanded_pct = max(100 * COVERAGE_FACTOR * p1_u / fit.p1, document.cmc_pct or 0.0)
    result: SinusoidalLoadResult = {
        "mass": load.mass,
        "mass_u": load.mass_u,
        "p1": fit.p1,
        "p1_u": p1_u,
        "p1_expanded_pct": expanded_pct,
        "p2": fit.p2,
        "p2_u": p2_u,
        "covariance": covariance,
        "correlation": covariance / p1_u / p2_u,
        "birge_ratio": mounting.sources.points[index].birge_ratio,
        "e_n": None,
        "lowest_frequency": min(load.frequencies),
        "highest_frequency": max(load.frequencies),
        "lowest_force_amplitude": float(forces.min()),
        "highest_force_amplitude": float(forces.max()),
        "stiffness": None,
        "stiffness_u": None,
        "damping": None,
        "damping_u": None,
        "corrected_stiffness": None,
        "corrected_stiffness_u": None,
        "corrected_damping": None,
        "corrected_damping_u": None,
        "resonance": None,
    }
    if static := document.static:
        reference = abs(static.sensitivity)
        result["e_n"] = e_n(
            fit.p1, fit.p1 * expanded_pct / 100, reference, reference * static.expanded_pct / 100
        )
    if load.resonance:
        peak, frequency_w = fit_sweep(load.resonance), document.frequency_standard_pct / 100
        _add_resonance(result, load.resonance, peak, mass, standard(of_mass) / mass, frequency_w)
        if document.rulings > FIRST_EDITION:
            _add_connection(result, *corrections(mounting, index, fit, peak, frequency_w))
    return result


def _add_resonance(
    result: SinusoidalLoadResult,
    sweep: SinusoidalSweep,
    fit: SweepFit,
    mass: float,
    mass_w: float,
    frequency_w: float,
) -> None:
    """Add the stiffness in N/m and the damping in kg/s (DKD-R 3-10 sheet 2, equations 8 and 9).

    `mass` is m_t + m_i in kg. Each `_w` is a relative standard uncertainty.
    """

    def relative_u(power_of_f0: int, power_of_quality: int) -> float:
        powers = np.array([power_of_f0, power_of_quality, 0])
        return hypot(sqrt(max(0.0, powers @ fit.covariance @ powers)), power_of_f0 * frequency_w)

    stiffness = (2 * pi * fit.frequency) ** 2 * mass
    damping = sqrt(stiffness * mass) / fit.quality
    result["stiffness"], result["stiffness_u"] = stiffness, stiffness * hypot(relative_u(2, 0), mass_w)
    result["damping"], result["damping_u"] = damping, damping * hypot(relative_u(1, -1), mass_w)
    result["resonance"] = {
        "frequency": fit.frequency,
        "frequency_u": fit.frequency * relative_u(1, 0),
        "quality": fit.quality,
        "quality_u": fit.quality * relative_u(0, 1),
        "half_width": fit.frequency / fit.quality,
        "gain": fit.gain,
        "relative_covariance": fit.covariance.tolist(),
        "residual_pct": 100 * fit.residual,
        "lowest_fitted_frequency": fit.fitted_range[0],
        "highest_fitted_frequency": fit.fitted_range[1],
        "frequencies": list(sweep.frequencies),
        "ratio": list(sweep.ratio),
    }


def _add_connection(result: SinusoidalLoadResult, of_stiffness: Correction, of_damping: Correction) -> None:
    """Add the corrected stiffness in N/m and damping in kg/s, and widen the uncorrected ones' u."""
    stiffness, damping = result["stiffness"] or 0.0, result["damping"] or 0.0
    result["corrected_stiffness"], result["corrected_stiffness_u"], result["stiffness_u"] = (
        None if each is None else each * stiffness for each in of_stiffness
    )
    result["corrected_damping"], result["corrected_damping_u"], result["damping_u"] = (
        None if each is None else each * damping for each in of_damping
    )


def _result_steps(
    document: SinusoidalDocument, mounting: Mounting, index: int, fit: SensitivityFit
) -> Iterator[SinusoidalStep]:
    """Yield S_f in signal per N and W in per cent at each frequency (DKD-R 3-10 sheet 2, equation 11)."""
    load, cmc_pct = document.loads[index], document.cmc_pct or 0.0
    for point, frequency in enumerate(load.frequencies):
        acceleration = float(mounting.sources.points[index].acceleration[point])
        fitted = float(fit.fitted[point])
        effects_pct = 100 * fit.fitted_effects[point] / fitted
        expanded_pct = max(COVERAGE_FACTOR * standard(effects_pct), cmc_pct)
        yield {
            "load": index,
            "mass": load.mass,
            "frequency": frequency,
            "acceleration": acceleration,
            "force_amplitude": (load.mass + mounting.mass) * acceleration,
            "sensitivity": float(fit.measured[point]),
            "sensitivity_u": standard(fit.measured_effects[point]),
            "fitted": fitted,
            "ratio": fitted / fit.p1,
            "components_pct": mounting.sources.components(effects_pct),
            "standard_pct": standard(effects_pct),
            "cmc_pct": cmc_pct,
            "expanded_pct": expanded_pct,
            "expanded": fitted * expanded_pct / 100,
        }
