"""This module finds specimens and values far above the rest of their sample, which would set its limit."""

from collections.abc import Iterator

import numpy as np

from forcemath.messages import Finding, Message, Severity, finding, say
from forcemath.rounding import about
from forcemath.type_sample.document import TypeSampleDocument
from forcemath.type_sample.limits import Values

# The chance that a sample of like specimens gets a note at any of its steps, or a warning of a specimen.
NOTE_CHANCE, WARNING_CHANCE = 0.05, 0.0015
# w_rot comes from three readings, b′ from one difference, and ν from two.
DEGREES_OF_FREEDOM = {"reproducibility": 2, "repeatability": 1, "hysteresis": 2}
# A specimen's steps have much in common, so all of them together add little to that.
FREEDOM_OF_SPECIMEN = {"reproducibility": 2, "repeatability": 2, "hysteresis": 4}
# A mistyped value is this many times the one expected, and this many times the sample's scatter above it.
LEAST_RATIO, LEAST_DEVIATIONS = 3.5, 8
# A single difference scatters by nearly its own size, however smooth a small sample may look.
LEAST_SCATTER = {"reproducibility": 0.0, "repeatability": 1.0, "hysteresis": 0.0}


def outliers(document: TypeSampleDocument, values: Values, digits: Values) -> Iterator[Finding]:
    """Report values far above the rest of their sample. `digits` has what one digit gives, in per cent."""
    steps = np.flatnonzero(~np.isnan(values).any(axis=0))
    values, digits = values[:, steps], digits[:, steps]
    if not values.any():
        return
    # A 0 only says "less than a digit". Taken literally, it would make an outlier of any other value.
    floored = np.maximum(values, np.where(digits > 0, digits, values[values > 0].min()))
    far_specimen = _far_specimen(floored, FREEDOM_OF_SPECIMEN[document.characteristic])

    def report(severity: Severity, specimen: int, step: int, message: Message) -> Finding:
        return finding("outlying_specimen", severity, f"specimens.{specimen}.values_pct.{step}", message)

    for column, step in enumerate(steps.tolist()):
        largest = int(values[:, column].argmax())
        value, others = values[largest, column], np.delete(floored[:, column], largest)
        if value <= others.max():
            continue
        named = {
            "force": document.forces[step],
            "unit": document.force_unit,
            "serial": document.specimens[largest].serial,
            "value": about(value, 2),
        }
        if expected := _expected_if_mistyped(
            floored, largest, column, LEAST_SCATTER[document.characteristic]
        ):
            message = say(
                "At {force} {unit}, specimen {serial} has {value} %, but its other steps and the other "
                "specimens suggest about {expected} %. Check the value.",
                **named,
                expected=about(expected, 2),
            )
            yield report("warning", largest, step, message)
            continue
        chance = _cochran_chance(value, others, DEGREES_OF_FREEDOM[document.characteristic])
        is_far = (largest, column) == far_specimen
        if is_far or chance * len(steps) < NOTE_CHANCE:
            message = say(
                "At {force} {unit}, specimen {serial} has {value} % and no other has more than {others} %. "
                "Appendix C expects a sample without outliers.",
                **named,
                others=about(others.max(), 2),
            )
            yield report("warning" if is_far else "note", largest, step, message)


def _far_specimen(values: Values, freedom: int) -> tuple[int, int] | None:
    """Return the specimen that lies far above the others over all steps, and its worst step."""
    relative = values / values.mean(axis=0)
    levels = relative.mean(axis=1)
    largest = int(levels.argmax())
    if _cochran_chance(levels[largest], np.delete(levels, largest), freedom) >= WARNING_CHANCE:
        return None
    return largest, int((values[largest] / np.delete(values, largest, axis=0).max(axis=0)).argmax())


def _expected_if_mistyped(values: Values, specimen: int, step: int, least_scatter: float) -> float | None:
    """Return what the specimen's other steps and the other specimens suggest, if a value is far above it."""
    shape = np.delete(values, specimen, axis=0).mean(axis=0)
    # The others may all be low at one step by chance, so their trend over the steps is a floor.
    order = np.arange(len(shape))
    shape = np.maximum(shape, np.exp(np.polyval(np.polyfit(order, np.log(shape), 1), order)))
    relative = values / shape
    relative[specimen, step] = np.delete(relative[specimen], step).mean()
    levels = relative.mean(axis=1, keepdims=True)
    scatter = np.sqrt(((relative - levels) ** 2).sum() / (levels**2).sum() / (len(shape) - 1))
    expected = float(relative[specimen, step] * shape[step])
    # A specimen that is low at its other steps may be so by chance.
    spread = max(scatter, least_scatter) * max(expected, shape[step])
    value = values[specimen, step]
    return expected if value > max(LEAST_RATIO * expected, expected + LEAST_DEVIATIONS * spread) else None


def _cochran_chance(value: float, others: Values, freedom: int) -> float:
    """Return at most the chance that one of several like standard deviations is as large as `value`."""
    from scipy.special import betainc  # Slow to import, and only type samples need it.

    share = 1 / (1 + ((others / value) ** 2).sum())
    return (len(others) + 1) * float(betainc(len(others) * freedom / 2, freedom / 2, 1 - share))
