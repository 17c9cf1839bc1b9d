"""This module reports what is doubtful about a machine's calibration with transfer standards."""

from collections.abc import Iterator
from itertools import pairwise
from math import hypot

from forcemath.machines.budget_document import COMPARATORS
from forcemath.machines.cmc_document import CmcDocument, points
from forcemath.machines.cmc_point import Point
from forcemath.machines.cmc_result import CmcPoint
from forcemath.messages import Finding, finding, say
from forcemath.positions import angle, evenly_spaced
from forcemath.rounding import about
from forcemath.uncertainty import COVERAGE_FACTOR


def findings(
    document: CmcDocument, measured: list[Point], overlaps: list[tuple[Point, Point]], results: list[CmcPoint]
) -> list[Finding]:
    """Return the findings on how the machine was calibrated, and on its deviations (cg-4, 5.2)."""
    return [*_measurement_findings(document, measured, overlaps), *_deviation_findings(document, results)]


def _measurement_findings(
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
        own = (
            value for each in (a, b) for name, value in each.components.items() if name != "reference_machine"
        )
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
        evenly_spaced([angle(document.readings[row].position) for row in rows], 5)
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


def _deviation_findings(document: CmcDocument, results: list[CmcPoint]) -> Iterator[Finding]:
    if document.correction_degree is not None:
        message = say("This CMC holds only if the machine’s forces are corrected as listed.")
        yield finding("must_be_corrected", "warning", "correction_degree", message)
    elif any(2 * each["uncorrected_pct"] > each["expanded_pct"] for each in results):
        message = say("A deviation is larger than its uncertainty. Step 4 strongly recommends correcting it.")
        yield finding("should_be_corrected", "warning", "correction_degree", message)
