"""What Appendix C asks of a sample: no outliers, several batches, enough resolution. The rules are ours."""

from collections.abc import Iterator

import numpy as np

from forcemath.dkd33.apriori import REPRODUCIBILITY_DIVISORS
from forcemath.messages import Finding, finding, say
from forcemath.rounding import about
from forcemath.type_sample.document import SampleSpecimen, TypeSampleDocument, folded
from forcemath.type_sample.limits import Limits, Values, steps_above

# The chance that a sample of like specimens has an outlier reported, at any of its steps.
SIGNIFICANCE = 0.05
# w_rot comes from three readings, b′ from one difference, and ν from two.
DEGREES_OF_FREEDOM = {"reproducibility": 2, "repeatability": 1, "hysteresis": 2}


def findings(document: TypeSampleDocument, limits: Limits) -> list[Finding]:
    digits = _one_digit_pct(document, limits)
    return [
        *_outliers(document, limits, digits),
        *_batches(document.specimens),
        *_resolution(document, limits, digits),
        *_all_zero(limits),
    ]


def _one_digit_pct(document: TypeSampleDocument, limits: Limits) -> Values:
    """The value that a difference of one digit gives. 0 where the resolution is unknown."""
    resolutions = np.array([specimen.resolution or 0.0 for specimen in document.specimens])
    divisor = REPRODUCIBILITY_DIVISORS["span"] if document.characteristic == "reproducibility" else 1
    return 100 * resolutions[:, None] / limits.forces / divisor


def _outliers(document: TypeSampleDocument, limits: Limits, digits: Values) -> Iterator[Finding]:
    positive = limits.values[limits.values > 0]
    if not positive.size:
        return
    # A 0 only says "less than a digit". Taken literally, it would make an outlier of any other value.
    floored = np.maximum(limits.values, np.where(digits > 0, digits, positive.min()))
    steps = np.flatnonzero(~np.isnan(limits.values).any(axis=0)).tolist()
    for step in steps:
        largest = int(limits.values[:, step].argmax())
        value, others = limits.values[largest, step], np.delete(floored[:, step], largest)
        share = 1 / (1 + ((others / value) ** 2).sum()) if value > others.max() else 0.0
        chance = _cochran(share, len(others) + 1, DEGREES_OF_FREEDOM[document.characteristic])
        if chance * len(steps) < SIGNIFICANCE:
            message = say(
                "At {force} {unit}, specimen {serial} has {value} % and no other has more than {others} %. "
                "Appendix C expects a sample without outliers.",
                force=document.forces[step],
                unit=document.force_unit,
                serial=document.specimens[largest].serial,
                value=about(value, 2),
                others=about(others.max(), 2),
            )
            yield finding("outlying_specimen", "warning", f"specimens.{largest}.values_pct.{step}", message)


def _cochran(share: float, specimens: int, freedom: int) -> float:
    """Cochran's test: at most this chance that one of several like variances has `share` of their sum."""
    from scipy.special import betainc  # Slow to import, and only type samples need it.

    return specimens * float(betainc((specimens - 1) * freedom / 2, freedom / 2, 1 - share))


def _batches(specimens: list[SampleSpecimen]) -> Iterator[Finding]:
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


def _resolution(document: TypeSampleDocument, limits: Limits, digits: Values) -> Iterator[Finding]:
    """Rounding can hide one digit. That is too much if the margin which t gives does not cover it."""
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


def _all_zero(limits: Limits) -> Iterator[Finding]:
    if count := int((limits.maximum_pct == 0).sum()):
        message = say(
            "At {count} of {steps} steps every specimen has 0, so the limit of that step is 0. "
            "Check the resolution.",
            count=count,
            steps=len(limits.forces),
        )
        yield finding("zero_limit", "warning", "specimens", message)
