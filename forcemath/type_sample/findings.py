"""This module judges a sample's outliers, batches and resolution (DKD-R 3-3, Appendix C) by our rules."""

from collections.abc import Iterator

import numpy as np

from forcemath.dkd33.apriori import REPRODUCIBILITY_DIVISORS
from forcemath.messages import Finding, finding, say
from forcemath.type_sample.document import SampleSpecimen, TypeSampleDocument, folded
from forcemath.type_sample.limits import Limits, Values, steps_above
from forcemath.type_sample.outliers import outliers


def findings(document: TypeSampleDocument, limits: Limits) -> list[Finding]:
    """Return all notes and warnings about a type sample."""
    digits = _one_digit_pct(document, limits)
    return [
        *outliers(document, limits.values, digits),
        *_batch_findings(document.specimens),
        *_resolution_findings(document, limits, digits),
        *_zero_limit_findings(limits),
    ]


def _one_digit_pct(document: TypeSampleDocument, limits: Limits) -> Values:
    """Return the value in per cent that a difference of one digit gives, or 0 if r is unknown."""
    resolutions = np.array([specimen.resolution or 0.0 for specimen in document.specimens])
    divisor = REPRODUCIBILITY_DIVISORS["span"] if document.characteristic == "reproducibility" else 1
    return 100 * resolutions[:, None] / limits.forces / divisor


def _batch_findings(specimens: list[SampleSpecimen]) -> Iterator[Finding]:
    batches = {folded(specimen.batch) for specimen in specimens}
    if len(batches - {""}) > 1:
        return
    if "" in batches:
        message = say("The record does not show that the specimens come from different batches (Appendix C).")
        yield finding("batches_unknown", "note", "specimens", message)
    else:
        message = say(
            "All specimens come from batch {batch}. Appendix C asks for different batches.",
            batch=specimens[0].batch,
        )
        yield finding("single_batch", "warning", "specimens", message)


def _resolution_findings(document: TypeSampleDocument, limits: Limits, digits: Values) -> Iterator[Finding]:
    """Warn if the one digit that rounding can hide would put a specimen above a step's limit."""
    step_limits = limits.by_kind()["step_by_step"]
    for index, specimen in enumerate(document.specimens):
        if steps := steps_above(limits.values[index] + digits[index], step_limits):
            message = say(
                "The resolution of specimen {serial} is too coarse at {count} of {steps} steps, first at "
                "{force} {unit}: one more digit would put it above the limit of that step.",
                serial=specimen.serial,
                count=len(steps),
                steps=len(document.forces),
                force=document.forces[steps[0]],
                unit=document.force_unit,
            )
            yield finding("coarse_resolution", "warning", f"specimens.{index}.resolution", message)


def _zero_limit_findings(limits: Limits) -> Iterator[Finding]:
    if count := int((limits.maximum_pct == 0).sum()):
        message = say(
            "At {count} of {steps} steps every specimen has 0, so the limit of that step is 0. "
            "Check the resolution.",
            count=count,
            steps=len(limits.forces),
        )
        yield finding("zero_limit", "warning", "specimens", message)
