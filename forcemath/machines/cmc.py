"""This module takes the five steps from transfer standards to a machine's CMC (cg-4, section 5.2)."""

from dataclasses import dataclass
from itertools import combinations
from math import hypot, inf, sqrt
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval

from forcemath import regression
from forcemath.machines.cmc_document import CHECKS, CmcDocument, points
from forcemath.machines.cmc_findings import findings
from forcemath.machines.cmc_point import Point, measure
from forcemath.machines.cmc_result import CmcPoint, CmcResult
from forcemath.uncertainty import COVERAGE_FACTOR, RECTANGULAR, coverage_factor, effective_degrees_of_freedom
from forcemath.validation import validate
from forcemath.version import __version__

TRANSFER = ("reference_machine", "rotation", "resolution")


@dataclass(frozen=True)
class Fit:
    """A fit gives the machine's deviation in per cent as a polynomial of the force, with its scatter."""

    polynomial: list[float]
    residual: float
    degrees_of_freedom: int


def evaluate(data: dict[str, Any]) -> CmcResult:
    """Evaluate a machine's calibration: its CMC in per cent at each force (cg-4, section 5.2)."""
    document = validate(CmcDocument, data, CHECKS)
    measured = [
        measure(document, [document.readings[row] for row in rows])
        for rows in points(document.readings).values()
    ]
    fit = (
        None if document.correction_degree is None else _fit_deviations(measured, document.correction_degree)
    )
    overlaps = [(a, b) for a, b in combinations(measured, 2) if a.force == b.force]
    results = [
        _cmc_at_point(document, point, fit, _overlap_pct(point.standard, overlaps)) for point in measured
    ]
    worst: dict[float, float] = {}
    for each in results:
        worst[each["force"]] = max(worst.get(each["force"], 0.0), each["expanded_pct"])
    return {
        "procedure": document.procedure,
        "engine_version": __version__,
        "rulings": document.rulings,
        "kind": document.kind,
        "force_unit": document.force_unit,
        "deviation_polynomial_pct": fit.polynomial if fit else None,
        "points": results,
        "steps": [{"force": force, "expanded_pct": expanded} for force, expanded in worst.items()],
        "findings": findings(document, measured, overlaps, results),
    }


def _fit_deviations(measured: list[Point], degree: int) -> Fit:
    """Fit a polynomial of the force to all deviations in per cent (cg-4, section 5.2, step 4)."""
    pairs = np.array([(point.force, deviation) for point in measured for deviation in point.deviations])
    forces, deviations = pairs.T
    polynomial, freedom = regression.with_constant(forces, deviations, degree), len(forces) - degree - 1
    residual = sqrt(((deviations - polyval(forces, polynomial)) ** 2).sum() / freedom)
    return Fit(polynomial.tolist(), residual, freedom)


def _correction_pct(point: Point, fit: Fit) -> float:
    """Return w_corr in per cent for cg-4, equation 12. We take the fit's scatter, or its miss if larger."""
    fitted = float(polyval(point.force, fit.polynomial))
    return max(fit.residual, *(abs(deviation - fitted) for deviation in point.deviations))


def _overlap_pct(standard: str, overlaps: list[tuple[Point, Point]]) -> float:
    """Return w in per cent for a standard's largest difference from another at one force.

    The two span a rectangle. The interaction that it shows is taken to be at all of their steps.
    """
    own = (abs(a.deviation - b.deviation) for a, b in overlaps if standard in (a.standard, b.standard))
    return max(own, default=0.0) / 2 / RECTANGULAR


def _cmc_at_point(document: CmcDocument, point: Point, fit: Fit | None, overlap: float) -> CmcPoint:
    """Return one standard's budget and the CMC at one force, in per cent (cg-4, equations 9 to 14)."""
    components = point.components | {
        "correction": _correction_pct(point, fit) if fit else 0.0,
        "overlap": overlap,
        "transducer": (document.transducer_expanded_pct or 0.0) / COVERAGE_FACTOR,
        "instability": (document.instability_expanded_pct or 0.0) / COVERAGE_FACTOR,
    }
    freedom = dict.fromkeys(("rotation", "reproducibility"), point.positions - 1)
    freedom |= {"correction": fit.degrees_of_freedom} if fit else {}

    def combined(*names: str) -> tuple[float, float, float]:
        """Return these components' w in per cent, its k, and its effective degrees of freedom."""
        parts = [(components[name], freedom.get(name, inf)) for name in names]
        effective = effective_degrees_of_freedom(parts)
        k = float(COVERAGE_FACTOR) if document.coverage == "two" else coverage_factor(effective)
        return hypot(*(components[name] for name in names)), k, effective

    transfer, value, (standard, k, effective) = (
        combined(*names) for names in (TRANSFER, (*TRANSFER, "drift"), components)
    )
    uncorrected = 0.0 if fit else max(map(abs, point.deviations))
    return {
        "force": point.force,
        "standard": point.standard,
        "reference_value": point.reference_value,
        "transfer_expanded_pct": transfer[0] * transfer[1],  # Equation 9.
        "drift_half_width_pct": point.drift,
        "reference_value_expanded_pct": value[0] * value[1],  # Equation 11.
        "deviation_pct": point.deviation,
        "decreasing_deviation_pct": point.decreasing,
        "correction_pct": -float(polyval(point.force, fit.polynomial)) if fit else None,
        "uncorrected_pct": uncorrected,
        "components_pct": components,
        "generation_standard_pct": hypot(components["reproducibility"], components["correction"]),
        "standard_pct": standard,
        "degrees_of_freedom": None if effective == inf else effective,
        "coverage_factor": k,
        # Equations 13 and 14. More scatter can lower k, but no CMC lies below its reference (section 5.2).
        "expanded_pct": max(k * standard, value[0] * value[1]) + uncorrected,
    }
