"""This module defines the input of a study of the uncertainty in use."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, create_model

from forcemath.calibration_curve import Polynomial, UncertaintyLine
from forcemath.in_use.effects import CONDITIONS, EFFECTS, SWITCHES, TERMS
from forcemath.rulings import Document
from forcemath.schema import MAX_STEPS, NonNegative, Number, Positive, ReadingUnit, Schema, Text
from forcemath.units import ForceUnit

Basis = Literal["reading", "full_scale"]
Equation = Literal["certificate", "steps", "line", "limit_of_reading", "limit_of_full_scale"]
MOMENTS = ("calibration", "use", "tare")


class CalibratedStep(Schema):
    force: Positive
    deflection: Number = Field(description="In `reading_unit`, with its sign.")
    expanded_pct: Positive = Field(description="W, k = 2.")
    hysteresis_pct: NonNegative | None = None


class StatedCalibration(Schema):
    """What the certificate states."""

    reference: Text = ""
    steps: Annotated[list[CalibratedStep], Field(min_length=1, max_length=MAX_STEPS)]
    polynomial: Polynomial | None = Field(
        None, description="Deflection from force; only if W covers the fit."
    )
    uncertainty_line: UncertaintyLine | None = Field(None, description="It takes the place of the steps' W.")
    specific_forces: bool = Field(False, description="It holds only at its steps: ISO 376, cases A and B.")
    either_sign: bool = Field(False, description="It states magnitudes, as ISO 7500-1 does.")
    sensitivity: Number | None = Field(None, description="The single figure. By default fitted to the steps.")
    limit_of_reading_pct: Positive | None = None
    limit_of_full_scale_pct: Positive | None = Field(None, description="Of the top step.")
    restricted_to: Literal["increasing", "decreasing"] | None = None
    hysteresis_included: Literal["none", "third", "all"] = Field("none", description="In W.")


class ConditionValue(Schema):
    """With a standard uncertainty (normal), a half-width (rectangular), or neither."""

    value: Number
    standard: NonNegative | None = None
    half_width: NonNegative | None = None


class UseCondition(Schema):
    calibration: ConditionValue | None = None
    use: ConditionValue | None = None
    tare: ConditionValue | None = Field(None, description="Effects on zero count from here, if it is given.")


class UseTerm(Schema):
    """Known (`value_pct` and `standard_pct`), or bounded (`limit_pct`)."""

    value_pct: Number | None = None
    standard_pct: NonNegative | None = None
    limit_pct: NonNegative | None = None
    corrected: bool = Field(True, description="If not, a known effect is added to the expanded uncertainty.")
    source: Text = ""


class UseCoefficient(UseTerm):
    per: str = Field(description="The change of the condition that the percentage refers to.")
    of: Basis
    valid_from: Number | None = Field(None, description="In the condition's unit.")
    valid_to: Number | None = None


def _model_of_optional_fields(name: str, kind: type[Schema], descriptions: dict[str, str]) -> Any:
    fields: Any = {key: (kind | None, Field(None, description=text)) for key, text in descriptions.items()}
    return create_model(name, __base__=Schema, **fields)


if TYPE_CHECKING:
    UseConditions = Schema
    UseEffects = Schema
    UseTerms = Schema
    Switch = str
else:
    UseConditions = _model_of_optional_fields(
        "UseConditions", UseCondition, {name: f"In {each.unit}." for name, each in CONDITIONS.items()}
    )
    UseEffects = _model_of_optional_fields(
        "UseEffects",
        UseCoefficient,
        {name: f"`per`: {', '.join(CONDITIONS[each.condition].per)}." for name, each in EFFECTS.items()},
    )
    UseTerms = _model_of_optional_fields(
        "UseTerms", UseTerm, {name: str(label) for name, label in TERMS.items()}
    )
    Switch = Literal[SWITCHES]


def given(group: Schema) -> dict[str, Any]:
    """Return the members of a group of conditions, effects or terms that the document gives, by name."""
    return {name: value for name, value in group if value is not None}


class InUseDocument(Document):
    procedure: Literal["in-use"]
    note: Text = ""
    force_unit: ForceUnit
    reading_unit: ReadingUnit
    nominal_force: Positive | None = Field(None, description="Full scale. By default the top step.")
    calibration: StatedCalibration
    reading: Number
    zero: Number = Field(0.0, description="The reading without force.")
    resolution: Positive | None = Field(None, description="In use; half the range if the display flickers.")
    loading: Literal["increasing", "decreasing", "both"] = "increasing"
    equation: Equation = Field("certificate", description="How the force follows from the deflection.")
    conditions: UseConditions = Field(default_factory=UseConditions)
    effects: UseEffects = Field(default_factory=UseEffects)
    terms: UseTerms = Field(default_factory=UseTerms)
    switched_off: Annotated[list[Switch], Field(max_length=len(SWITCHES))] = Field(default_factory=list)
