"""The five steps from transfer standards to a machine's CMC (section 5.2). Figures are in per cent."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, pairwise
from math import hypot, inf, sqrt
from statistics import fmean, stdev
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval

from forcemath import regression
from forcemath.machines.budget_document import COMPARATORS
from forcemath.machines.cmc_document import CHECKS, DEFLECTIONS, CmcDocument, TransferReading, points
from forcemath.machines.cmc_result import CmcPoint, CmcResult
from forcemath.messages import Finding, finding, say
from forcemath.rounding import about
from forcemath.uncertainty import (
    COVERAGE_FACTOR,
    DIVISORS,
    RECTANGULAR,
    TRIANGULAR,
    coverage_factor,
    effective_degrees_of_freedom,
)
from forcemath.validation import validate
from forcemath.version import __version__

TRANSFER = ("reference_machine", "rotation", "resolution")


@dataclass(frozen=True)
class Point:
    force: float
    standard: str
    positions: int
    reference_value: float
    drift: float
    deviation: float
    decreasing: float | None
    components: dict[str, float]

    @property
    def deviations(self) -> list[float]:
        return [self.deviation] if self.decreasing is None else [self.deviation, self.decreasing]


@dataclass(frozen=True)
class Fit:
    polynomial: list[float]
    residual: float
    degrees_of_freedom: int


def evaluate(data: dict[str, Any]) -> CmcResult:
    document = validate(CmcDocument, data, CHECKS)
    measured = [
        _point(document, [document.readings[row] for row in rows])
        for rows in points(document.readings).values()
    ]
    fit = None if document.correction_degree is None else _fit(measured, document.correction_degree)
    overlaps = [(a, b) for a, b in combinations(measured, 2) if a.force == b.force]
    results = [_cmc(document, point, fit, _overlap(point.standard, overlaps)) for point in measured]
    worst: dict[float, float] = {}
    for each in results:
        worst[each["force"]] = max(worst.get(each["force"], 0.0), each["expanded_pct"])
    return {
        "procedure": document.procedure,
        "engine_version": __version__,
        "kind": document.kind,
        "force_unit": document.force_unit,
        "deviation_polynomial_pct": fit.polynomial if fit else None,
        "points": results,
        "steps": [{"force": force, "expanded_pct": expanded} for force, expanded in worst.items()],
        "findings": [*_plan(document, measured, overlaps), *_deviations(document, results)],
    }


def _point(document: CmcDocument, rows: list[TransferReading]) -> Point:
    """Steps 1 to 3, and the scatter of step 4."""
    series = {
        name: [getattr(row, name) for row in rows]
        for name in DEFLECTIONS
        if getattr(rows[0], name) is not None
    }
    means = {name: fmean(values) for name, values in series.items()}
    scatter = {name: 100 * stdev(values) / abs(means[name]) for name, values in series.items()}
    reference, machine = (
        fmean([means[name], means.get(f"{name}_after", means[name])]) for name in ("reference", "machine")
    )
    # The value taken lies midway between the two calibrations, so half their change bounds the drift.
    changes = [means.get(f"{name}_after", means[name]) - means[name] for name in ("reference", "machine")]
    drift = max(document.drift_pct or 0.0, *(50 * abs(change / reference) for change in changes))
    decreasing = None
    if "machine_down" in means:
        # The decreasing series belong to the first two calibrations, and drift like the increasing ones.
        ratio = means["machine_down"] / means["reference_down"]
        decreasing = 100 * (ratio * (machine / means["machine"]) / (reference / means["reference"]) - 1)
    reference_pct = max(row.reference_expanded_pct or document.reference_expanded_pct for row in rows)
    components = {
        "reference_machine": reference_pct / COVERAGE_FACTOR,
        "rotation": _largest(scatter, "reference") / sqrt(len(rows)),  # Equation 7.
        "resolution": 100 * (document.resolution or 0.0) / TRIANGULAR / abs(reference),
        "drift": drift / DIVISORS[document.drift_distribution],  # Equation 10.
        "reproducibility": _largest(scatter, "machine"),  # Equation 12: of one loading, not of the mean.
    }
    deviation = 100 * (machine / reference - 1)
    return Point(
        rows[0].force, rows[0].standard, len(rows), reference, drift, deviation, decreasing, components
    )


def _largest(scatter: Mapping[str, float], machine: str) -> float:
    return max(value for name, value in scatter.items() if name.startswith(machine))


def _fit(measured: list[Point], degree: int) -> Fit:
    pairs = np.array([(point.force, deviation) for point in measured for deviation in point.deviations])
    forces, deviations = pairs.T
    polynomial, freedom = regression.with_constant(forces, deviations, degree), len(forces) - degree - 1
    residual = sqrt(((deviations - polyval(forces, polynomial)) ** 2).sum() / freedom)
    return Fit(polynomial.tolist(), residual, freedom)


def _correction(point: Point, fit: Fit) -> float:
    """w_corr. The scatter of the whole fit must not hide what it leaves at one force."""
    fitted = float(polyval(point.force, fit.polynomial))
    return max(fit.residual, *(abs(deviation - fitted) for deviation in point.deviations))


def _overlap(standard: str, overlaps: list[tuple[Point, Point]]) -> float:
    """Two standards at one force span a rectangle. The interaction that it shows is at all of their steps."""
    own = (abs(a.deviation - b.deviation) for a, b in overlaps if standard in (a.standard, b.standard))
    return max(own, default=0.0) / 2 / RECTANGULAR


def _cmc(document: CmcDocument, point: Point, fit: Fit | None, overlap: float) -> CmcPoint:
    components = point.components | {
        "correction": _correction(point, fit) if fit else 0.0,
        "overlap": overlap,
        "transducer": (document.transducer_expanded_pct or 0.0) / COVERAGE_FACTOR,
        "instability": (document.instability_expanded_pct or 0.0) / COVERAGE_FACTOR,
    }
    freedom = dict.fromkeys(("rotation", "reproducibility"), point.positions - 1)
    freedom |= {"correction": fit.degrees_of_freedom} if fit else {}

    def combined(*names: str) -> tuple[float, float, float]:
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


def _plan(
    document: CmcDocument, measured: list[Point], overlaps: list[tuple[Point, Point]]
) -> Iterator[Finding]:
    standards = list(dict.fromkeys(point.standard for point in measured))
    joined = {frozenset((a.standard, b.standard)) for a, b in overlaps}
    if len(standards) < 2:
        message = say("Section 5.2 asks for at least two transfer standards.")
        yield finding("one_standard", "departure", "readings", message)
    for first, second in pairwise(standards):
        if frozenset((first, second)) not in joined:
            message = say(
                "{first} and {second} have no force in common (section 5.2).", first=first, second=second
            )
            yield finding("no_overlap", "departure", "readings", message)
    for a, b in overlaps:
        # The reference machine's force is the same for both, so it cannot explain their difference.
        own = (value for each in (a, b) for name, value in each.components.items() if name != TRANSFER[0])
        if (difference := abs(a.deviation - b.deviation)) > COVERAGE_FACTOR * hypot(*own):
            message = say(
                "At {force} {unit}, {first} and {second} differ by {difference} %, more than their scatter "
                "and drift explain. Assess their interaction with the machines (step 4).",
                force=a.force,
                unit=document.force_unit,
                first=a.standard,
                second=b.standard,
                difference=about(difference, 2),
            )
            yield finding("standards_disagree", "warning", "readings", message)
    if not all(
        _evenly_turned([document.readings[row].position for row in rows])
        for rows in points(document.readings).values()
    ):
        message = say("The mounting positions are not evenly spaced, so they may hide an effect of rotation.")
        yield finding("uneven_positions", "departure", "readings", message)
    if all(point.decreasing is None for point in measured):
        message = say("No decreasing forces were measured, so the result holds for increasing forces only.")
        yield finding("increasing_only", "warning", "readings", message)
    if document.kind in COMPARATORS and any(each.machine_after is not None for each in document.readings):
        message = say("With reference transducers, this order cannot tell their drift from the standard’s.")
        yield finding("drift_not_separable", "departure", "readings", message)
    if document.drift_distribution == "triangular":
        message = say(
            "A triangular drift holds only if it follows time, the exercise took about a month, and this "
            "machine was measured midway (step 3)."
        )
        yield finding("triangular_drift", "note", "drift_distribution", message)


def _evenly_turned(positions: list[float]) -> bool:
    turned = sorted(position % 360 for position in positions)
    return all(abs(b - a - 360 / len(turned)) <= 5 for a, b in pairwise([*turned, turned[0] + 360]))


def _deviations(document: CmcDocument, results: list[CmcPoint]) -> Iterator[Finding]:
    if document.correction_degree is not None:
        message = say("This CMC holds only if the machine’s forces are corrected as listed.")
        yield finding("must_be_corrected", "warning", "correction_degree", message)
    elif any(2 * each["uncorrected_pct"] > each["expanded_pct"] for each in results):
        message = say("A deviation is larger than its uncertainty. Step 4 strongly recommends correcting it.")
        yield finding("should_be_corrected", "warning", "correction_degree", message)
