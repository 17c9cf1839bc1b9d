"""This module checks what a study's document must satisfy across its fields."""

from collections.abc import Iterator
from itertools import pairwise

from numpy.polynomial.polynomial import polyval

from forcemath.calibration_curve import is_monotonic
from forcemath.in_use.document import StatedCalibration, UseCoefficient, UseTerm, given
from forcemath.in_use.effects import CONDITIONS, EFFECTS, RANGE
from forcemath.messages import say
from forcemath.problems import Problem
from forcemath.schema import SMALLEST, Schema
from forcemath.validation import Check

# An equation that misses a step by more than this is in another unit, or the inverse one.
MISFIT = 0.2


def check_calibration(calibration: StatedCalibration) -> Iterator[Problem]:
    """Require the calibration's forces and deflections to grow, and its equations to fit them."""
    steps, problems = calibration.steps, []
    if abs(steps[0].deflection) < SMALLEST:
        problems.append(
            Problem("calibration.steps.0.deflection", say("The deflection must grow with force."))
        )
    for index, (below, step) in enumerate(pairwise(steps), start=1):
        if step.force < below.force * (1 + 1e-9):
            problems.append(Problem(f"calibration.steps.{index}.force", say("The forces must ascend.")))
        elif step.deflection * below.deflection <= below.deflection**2:
            message = say("The deflection must grow with force.")
            problems.append(Problem(f"calibration.steps.{index}.deflection", message))
    yield from problems or _check_equations(calibration)


def _check_equations(calibration: StatedCalibration) -> Iterator[Problem]:
    steps, polynomial, line = calibration.steps, calibration.polynomial, calibration.uncertainty_line
    lowest, top = steps[0], steps[-1]
    if polynomial and len(steps) < 2:
        yield Problem(
            "calibration.polynomial", say("An equation needs at least the ends of its range as steps.")
        )
    elif polynomial and not (
        all(abs(polyval(each.force, polynomial) / each.deflection - 1) < MISFIT for each in steps)
        and is_monotonic(polynomial, lowest.force, top.force)
    ):
        message = say("This equation does not give the steps’ deflections. Start with its constant term.")
        yield Problem("calibration.polynomial", message)
    sensitivity = calibration.sensitivity
    if sensitivity is not None and abs(sensitivity * top.force / top.deflection - 1) > MISFIT:
        yield Problem("calibration.sensitivity", say("This is not the deflection per unit of force."))
    if line and min(line.expanded(lowest.force), line.expanded(top.force)) < SMALLEST:
        yield Problem(
            "calibration.uncertainty_line", say("The uncertainty must be above zero over the range.")
        )


def check_reading(calibration: StatedCalibration, reading: float, zero: float) -> Iterator[Problem]:
    """Require a reading under load, with the sign of the calibration's deflections."""
    deflection = calibration.steps[-1].deflection
    if abs(reading - zero) < SMALLEST:
        yield Problem("reading", say("The reading equals the zero. Give a reading under load."))
    elif (reading - zero) * deflection < 0 and not calibration.either_sign:
        message = say("The calibration’s deflections have the other sign. Check the direction of force.")
        yield Problem("reading", message)


def check_limit(calibration: StatedCalibration, equation: str) -> Iterator[Problem]:
    if equation.startswith("limit") and getattr(calibration, f"{equation}_pct") is None:
        yield Problem("equation", say("The calibration states no such specification limit."))


def check_conditions(conditions: Schema) -> Iterator[Problem]:
    """Require each condition to be possible, and to have at most one kind of uncertainty."""
    for name, condition in given(conditions).items():
        influence = CONDITIONS[name]
        for moment, each in given(condition).items():
            field = f"conditions.{name}.{moment}"
            if each.standard is not None and each.half_width is not None:
                yield Problem(field, say("Give either a standard uncertainty or a half-width."))
            if each.value < influence.lowest:
                message = say("Give a number of at least {limit}.", limit=influence.lowest)
                yield Problem(f"{field}.value", message)
            elif each.value > influence.highest:
                message = say("Give a number of at most {limit}.", limit=influence.highest)
                yield Problem(f"{field}.value", message)


def check_references(conditions: Schema, effects: Schema, switched_off: list[str]) -> Iterator[Problem]:
    """Require the value at calibration of each condition that an effect counts from."""
    missing = []
    for name in given(effects):
        effect = EFFECTS[name]
        condition = getattr(conditions, effect.condition)
        if name in switched_off or not condition or not condition.use or (effect.on_zero and condition.tare):
            continue
        if condition.calibration is None and CONDITIONS[effect.condition].at_calibration is None:
            missing.append(f"conditions.{effect.condition}.calibration.value")
    for field in dict.fromkeys(missing):
        yield Problem(field, say("An effect needs this condition at calibration, too."))


def term_problems(prefix: str, term: UseTerm) -> Iterator[Problem]:
    """Require either a limit, or a value with its uncertainty. `prefix` starts each problem's field."""
    known = (term.value_pct, term.standard_pct)
    if (term.limit_pct is None) == (known == (None, None)):
        yield Problem(f"{prefix}limit_pct", say("Give either a limit, or a value with its uncertainty."))
    elif term.limit_pct is None and None in known:
        missing = "value_pct" if term.value_pct is None else "standard_pct"
        yield Problem(prefix + missing, say("A known effect needs both its value and its uncertainty."))


def coefficient_problems(prefix: str, name: str, coefficient: UseCoefficient) -> Iterator[Problem]:
    """Require a coefficient's figures, unit, basis and range to suit the effect `name`."""
    yield from term_problems(prefix, coefficient)
    effect = EFFECTS[name]
    units = CONDITIONS[effect.condition].per
    if coefficient.per not in units:
        yield Problem(f"{prefix}per", say("Choose one of: {choices}.", choices=", ".join(units)))
    elif coefficient.per == RANGE and coefficient.value_pct is not None:
        yield Problem(f"{prefix}per", say("Only a limit can hold for a whole range."))
    if effect.on_zero and coefficient.of != "full_scale":
        yield Problem(f"{prefix}of", say("An effect on zero does not grow with force: it is of full scale."))
    lowest, highest = coefficient.valid_from, coefficient.valid_to
    if lowest is not None and highest is not None and highest < lowest:
        yield Problem(f"{prefix}valid_to", say("The range ends below its start."))


def check_effects(effects: Schema) -> Iterator[Problem]:
    for name, coefficient in given(effects).items():
        yield from coefficient_problems(f"effects.{name}.", name, coefficient)


def check_terms(terms: Schema) -> Iterator[Problem]:
    for name, term in given(terms).items():
        yield from term_problems(f"terms.{name}.", term)


CHECKS: tuple[Check, ...] = (
    check_calibration,
    check_reading,
    check_limit,
    check_conditions,
    check_references,
    check_effects,
    check_terms,
)
