"""This module holds the measurement model, which runs on numbers, expansions and Monte Carlo trials."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import copysign, sqrt
from typing import Any

from forcemath.in_use import curve
from forcemath.in_use.document import ConditionValue, InUseDocument, UseCoefficient, UseTerm, given
from forcemath.in_use.effects import CONDITIONS, EFFECTS, RANGE, TENTH_OF_NOMINAL
from forcemath.messages import say
from forcemath.monte_carlo.inputs import Input
from forcemath.problems import refusal
from forcemath.uncertainty import COVERAGE_FACTOR, RECTANGULAR
from forcemath.units import factor

Values = Mapping[str, Any]
"""By the name of an input, which is its field in the document."""

# Of ν, what W does not hold yet. With a third in it, the two add up in quadrature to the whole.
MISSING_HYSTERESIS = {"none": 1.0, "third": sqrt(8 / 9), "all": 0.0}
NO_FORCE_LEFT = say("No force is left after the corrections. Check the reading and the coefficients.")


@dataclass(frozen=True)
class ActiveEffect:
    """An active effect is a coefficient times the change of its condition from `reference` to `use`."""

    name: str
    coefficient: UseCoefficient
    use: str
    reference: str
    size: float

    @property
    def field(self) -> str:
        return f"effects.{self.name}"


class Model:
    """The model is F = G((|X| − offsets) / Π(1 + effects)) / Π(1 + terms), G being the calibration."""

    def __init__(self, document: InUseDocument) -> None:
        self.document, self.curve = document, curve.Curve.of(document.calibration, document.equation)
        self.sign = copysign(1, document.reading - document.zero)
        self.deflection = abs(document.reading - document.zero)
        self.nominal_force = document.nominal_force or document.calibration.steps[-1].force
        self.full_scale = self.curve.deflection(self.nominal_force)
        self.inputs: dict[str, Input] = {}
        self.effects: list[ActiveEffect] = []
        self.terms: list[str] = []
        self.uncorrected: list[str] = []
        if document.resolution and "resolution" not in document.switched_off:
            # The reading and its zero each have a rectangle of r/2; their difference has this triangle.
            self.inputs["resolution"] = Input.bounded(0.0, document.resolution, "triangular")
        for name, coefficient in given(document.effects).items():
            self._add_effect(name, coefficient)

    def add_terms(self) -> None:
        """Add the calibration's W and the terms of cg-4, section 7.1, in per cent at this force."""
        document, force = self.document, self.operating_point[1]
        stated = curve.stated_pct(document.calibration, document.equation, force)
        is_limit = document.equation.startswith("limit")
        self.inputs["calibration"] = (
            Input.bounded(0, stated) if is_limit else Input(0, stated / COVERAGE_FACTOR)
        )
        self.terms.append("calibration")
        terms = given(document.terms)
        if approximation := self._approximation():
            terms.setdefault("approximation", approximation)
        if not self.needs_reversibility:
            terms.pop("reversibility", None)
        elif "reversibility" not in (*terms, *document.switched_off):
            terms["reversibility"] = self._reversibility(force)
        elif (
            document.loading == "both"
            and "reversibility" not in document.switched_off
            and terms["reversibility"].limit_pct is None
        ):
            message = say("With forces that rise and fall, no one correction holds. Give a limit.")
            raise refusal("terms.reversibility.limit_pct", message)
        for name, term in terms.items():
            if name not in document.switched_off:
                self._add_known_or_bounded(f"terms.{name}", term)
                self.terms.append(f"terms.{name}")

    @property
    def needs_reversibility(self) -> bool:
        """Tell whether the loading in use has hysteresis that the calibration's W does not hold."""
        calibration = self.document.calibration
        calibrated = calibration.restricted_to or "increasing"
        return calibration.hysteresis_included != "all" and self.document.loading != calibrated

    @property
    def estimates(self) -> dict[str, float]:
        """Return the best estimate of each input, by its field."""
        return {name: each.value for name, each in self.inputs.items()}

    @cached_property
    def operating_point(self) -> tuple[float, float, float]:
        """Return the corrected deflection, its force, and the curve's slope there."""
        deflection = self.corrected_deflection(self.estimates)
        force = self.curve.force(deflection) if deflection > 0 else 0.0
        if not force > 0:
            raise refusal("reading", NO_FORCE_LEFT)
        return deflection, force, self.curve.slope(force)

    def share(self, effect: ActiveEffect, values: Values) -> Any:
        """Return an effect as a fraction of the reading or of full scale (compare cg-4, equations 28, 29)."""
        if effect.coefficient.per == RANGE:
            use, reference = self.inputs[effect.use], self.inputs[effect.reference]
            differs = use.value != reference.value or use.standard > 0
            return values[effect.field] * (differs / 100)
        return values[effect.field] * (values[effect.use] - values[effect.reference]) / (100 * effect.size)

    def corrected_deflection(self, values: Values) -> Any:
        """Return the deflection in the reading's unit, freed of the effects on zero and sensitivity."""
        deflection, gain = self.deflection + values.get("resolution", 0.0), 1.0
        for effect in self.effects:
            share = self.share(effect, values)
            if effect.coefficient.of == "reading":
                gain = gain * (1 + share)
            else:
                # A shift of the zero keeps its sign, whichever way the force moves the signal.
                sign = self.sign if EFFECTS[effect.name].on_zero else 1.0
                deflection = deflection - share * (sign * self.full_scale)
        return deflection / gain

    def force(self, values: Values) -> Any:
        """Return the force for these inputs, with the curve taken as its tangent at the estimate."""
        deflection, force, slope = self.operating_point
        return self._divide_by_terms(force + (self.corrected_deflection(values) - deflection) / slope, values)

    def force_without(self, fields: Collection[str]) -> float:
        """Return the best estimate of the force if the known effects at `fields` are not corrected."""
        values = self.estimates | dict.fromkeys(fields, 0.0)
        return float(self._divide_by_terms(self.curve.force(self.corrected_deflection(values)), values))

    def _divide_by_terms(self, force: Any, values: Values) -> Any:
        for field in self.terms:
            force = force / (1 + values[field] / 100)
        return force

    def _add_effect(self, name: str, coefficient: UseCoefficient) -> None:
        """Add an effect and its conditions as inputs, unless it is off or has no value in use."""
        effect = EFFECTS[name]
        influence = CONDITIONS[effect.condition]
        condition = getattr(self.document.conditions, effect.condition)
        if name in self.document.switched_off or not condition or not condition.use:
            return
        since = "tare" if effect.on_zero and condition.tare else "calibration"
        use, reference = (f"conditions.{effect.condition}.{moment}" for moment in ("use", since))
        # Keyed by field, so that two effects of one condition share its inputs.
        self.inputs[use] = _as_input(condition.use)
        start = getattr(condition, since)
        self.inputs[reference] = _as_input(start) if start else Input(influence.at_calibration or 0.0, 0.0)
        size = influence.per[coefficient.per] or 1.0
        if coefficient.per == TENTH_OF_NOMINAL:
            size = self.nominal_force * factor(self.document.force_unit, influence.unit) / 10
        self.effects.append(active := ActiveEffect(name, coefficient, use, reference, size))
        self._add_known_or_bounded(active.field, coefficient)

    def _add_known_or_bounded(self, field: str, term: UseTerm) -> None:
        """Add an input in per cent: rectangular about 0 for a limit, or else normal about its value."""
        if term.limit_pct is not None:
            self.inputs[field] = Input.bounded(0.0, term.limit_pct)
            return
        self.inputs[field] = Input(term.value_pct or 0.0, term.standard_pct or 0.0)
        if not term.corrected:
            self.uncorrected.append(field)

    def _approximation(self) -> UseTerm | None:
        """Return the chosen equation's error in per cent. A specification limit contains it already."""
        (deflection, force, _slope), equation = self.operating_point, self.document.equation
        if equation == "line":
            # The certificate tells the line's error at this force, so it is known, and left uncorrected.
            stated = curve.Curve.of(self.document.calibration)
            best = stated.force(deflection)
            chord = 0.0 if stated.polynomial else stated.chord_error_pct(best) / RECTANGULAR
            return UseTerm.model_construct(
                value_pct=100 * (force / best - 1), standard_pct=chord, corrected=False
            )
        if self.curve.polynomial or equation.startswith("limit"):
            return None
        chord = self.curve.chord_error_pct(force)
        return UseTerm.model_construct(limit_pct=chord) if chord else None

    def _reversibility(self, force: float) -> UseTerm:
        """Return as a limit the ν in per cent that W does not hold yet (cg-4, equation 27)."""
        calibration = self.document.calibration
        hysteresis = curve.hysteresis_pct(calibration, force)
        if hysteresis is None:
            message = say("The calibration states no hysteresis. Give a limit for this direction of loading.")
            raise refusal("terms.reversibility.limit_pct", message)
        return UseTerm(limit_pct=hysteresis * MISSING_HYSTERESIS[calibration.hysteresis_included])


def _as_input(each: ConditionValue) -> Input:
    if each.half_width:
        return Input.bounded(each.value, each.half_width)
    return Input(each.value, each.standard or 0.0)
