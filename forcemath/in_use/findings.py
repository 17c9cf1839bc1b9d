"""This module reports what is doubtful about a study, each finding at its effect or condition."""

from collections.abc import Iterator
from math import inf, isclose

from forcemath.in_use.document import given
from forcemath.in_use.effects import CONDITIONS, DERIVED, EFFECTS, effects_of
from forcemath.in_use.model import ActiveEffect, Model
from forcemath.messages import Finding, finding, say
from forcemath.rounding import within
from forcemath.steps import is_same
from forcemath.uncertainty import DIVISORS

# Nobody hits a step exactly. This near to it, the curve's shape no longer matters.
NEAR_A_STEP = 0.01


def findings(model: Model, force: float) -> list[Finding]:
    """Return a study's warnings, followed by its notes."""
    found = [*_range_findings(model, force), *_loading_findings(model), *_omission_findings(model)]
    for effect in model.effects:
        found += _effect_findings(model, effect)
    for field in model.uncorrected:
        message = say("It is known but not corrected, so it is added to the expanded uncertainty.")
        found.append(finding("not_corrected", "note", field, message))
    return sorted(found, key=lambda each: each["severity"] == "note")


def _range_findings(model: Model, force: float) -> Iterator[Finding]:
    calibration, unit = model.document.calibration, model.document.force_unit
    forces = [step.force for step in calibration.steps]
    lowest, highest = forces[0] if len(forces) > 1 else 0.0, forces[-1]
    at_a_step = any(isclose(force, each, rel_tol=NEAR_A_STEP) for each in forces)
    if not (lowest <= force <= highest or is_same(force, lowest) or is_same(force, highest)):
        message = say(
            "The force lies outside the calibrated range of {lowest} {unit} to {highest} {unit}. "
            "The result is extrapolated, and the certificate does not cover it.",
            lowest=lowest,
            highest=highest,
            unit=unit,
        )
        yield finding("outside_range", "warning", "reading", message)
    elif calibration.specific_forces and not at_a_step:
        message = say("The certificate holds only for its force steps, and this force lies between them.")
        yield finding("between_steps", "warning", "reading", message)
    elif len(forces) == 1 and not at_a_step:
        message = say("With one calibrated force, linearity is assumed and not known.")
        yield finding("one_step", "warning", "reading", message)


def _loading_findings(model: Model) -> Iterator[Finding]:
    document = model.document
    if restricted := document.calibration.restricted_to:
        message = {
            "increasing": say("The certificate holds for increasing forces only."),
            "decreasing": say("The certificate holds for decreasing forces only."),
        }[restricted]
        yield finding(
            "restricted", "note" if document.loading == restricted else "warning", "loading", message
        )
    typed = "reversibility" in given(document.terms)
    if document.calibration.hysteresis_included == "all" and (typed or document.loading != "increasing"):
        message = say("The calibration’s uncertainty already contains the hysteresis. It is not added again.")
        yield finding("hysteresis_included", "note", "terms.reversibility", message)
    elif typed and not model.needs_reversibility:
        message = say("It does not apply to this direction of loading.")
        yield finding("no_reversal", "note", "terms.reversibility", message)


def _omission_findings(model: Model) -> Iterator[Finding]:
    document = model.document
    effects, terms, conditions = given(document.effects), given(document.terms), given(document.conditions)
    off = say("It is switched off, and the uncertainty contains nothing for it.")
    for name in dict.fromkeys(document.switched_off):
        if name == "reversibility" and not model.needs_reversibility:
            continue
        if name in (*effects, *terms, *DERIVED) or (name == "resolution" and document.resolution):
            field = (
                f"effects.{name}" if name in EFFECTS else name if name == "resolution" else f"terms.{name}"
            )
            yield finding("switched_off", "warning", field, off)
    for name in CONDITIONS:
        in_use = name in conditions and conditions[name].use
        known = [each for each in effects_of(name) if each in effects]
        if in_use and not known:
            message = say("No coefficient is given for it, so it changes nothing.")
            yield finding("no_coefficient", "warning", f"conditions.{name}", message)
        elif not in_use and set(known) - set(document.switched_off):
            message = say("Its value in use is not given, so its effect is left out.")
            yield finding("no_condition", "warning", f"conditions.{name}", message)
    if document.resolution is None:
        message = say("It is not given, and is left out. EURAMET cg-4 counts it again in use.")
        yield finding("no_resolution", "warning", "resolution", message)
    if "drift" not in terms:
        message = say("Nothing is known about it, and it is left out. Estimate it from similar instruments.")
        yield finding("no_drift", "warning", "terms.drift", message)
    elif {"terms.drift", "effects.storage_sensitivity"} <= model.inputs.keys():
        message = say("It may already contain the effect of storage, which is then counted twice.")
        yield finding("drift_and_storage", "note", "terms.drift", message)


def _effect_findings(model: Model, effect: ActiveEffect) -> Iterator[Finding]:
    coefficient, influence = effect.coefficient, CONDITIONS[EFFECTS[effect.name].condition]
    lowest = -inf if coefficient.valid_from is None else coefficient.valid_from
    highest = inf if coefficient.valid_to is None else coefficient.valid_to
    # A load or a time of 0 at calibration lies in every range.
    fields = (effect.use, effect.reference) if influence.at_calibration is None else (effect.use,)
    reached = []
    for each in (model.inputs[field] for field in fields):
        half_width = each.standard * DIVISORS.get(each.distribution, 0.0)
        reached += [each.value - half_width, each.value + half_width]
    for value, limit, holds in (
        (min(reached), lowest, within(lowest, min(reached))),
        (max(reached), highest, within(max(reached), highest)),
    ):
        if not holds:
            message = say(
                "The condition reaches {value} {unit}, beyond the coefficient’s limit of {limit} {unit}.",
                value=value,
                limit=limit,
                unit=influence.unit,
            )
            yield finding("outside_validity", "warning", effect.field, message)
    if EFFECTS[effect.name].on_zero and effect.reference.endswith("calibration"):
        message = say("It counts from the calibration. If the zero was taken later, give the condition then.")
        yield finding(
            "since_calibration", "warning" if coefficient.value_pct else "note", effect.field, message
        )
