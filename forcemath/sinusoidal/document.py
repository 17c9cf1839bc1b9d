"""This module defines the input of a sinusoidal calibration, in kg, Hz and m/s²."""

from typing import Annotated, Literal

from pydantic import Field

from forcemath.plausibility import LastCalibration
from forcemath.rulings import Document
from forcemath.schema import (
    MAX_STEPS,
    NonNegative,
    Number,
    Positive,
    PositivePerStep,
    ReadingUnit,
    Schema,
    Text,
)

MAX_LOADS = 20
MAX_SWEEP = 5000
# First-order propagation means nothing beyond this.
StandardPct = Annotated[float, Field(ge=0, le=20)]


class SinusoidalSweep(Schema):
    frequencies: Annotated[list[Positive], Field(min_length=5, max_length=MAX_SWEEP)]
    ratio: Annotated[list[Positive], Field(max_length=MAX_SWEEP)] = Field(
        description="Acceleration of the load mass over that of the table."
    )


class SinusoidalLoad(Schema):
    name: Annotated[str, Field(max_length=40)] = ""
    mass: Positive = Field(description="m_t in kg, with adapters and any accelerometer on it.")
    mass_u: NonNegative = Field(description="Standard uncertainty in kg.")
    frequencies: Annotated[list[Positive], Field(max_length=MAX_STEPS)]
    acceleration: Annotated[list[PositivePerStep], Field(max_length=MAX_STEPS)] = Field(
        description="Amplitude of the load mass in m/s² at each frequency: one, or a list of scan points."
    )
    signal: Annotated[list[Positive], Field(max_length=MAX_STEPS)] = Field(
        description="Amplitude in `signal_unit` at each frequency."
    )
    k_corr: PositivePerStep = Field(1.0, description="Multiplies the measured acceleration.")
    k_corr_standard_pct: StandardPct = Field(0.0, description="Shared by this load's points.")
    resonance: SinusoidalSweep | None = None


class SinusoidalAmplifierResponse(Schema):
    frequencies: Annotated[list[NonNegative], Field(min_length=2, max_length=MAX_SWEEP)]
    gain: Annotated[list[Positive], Field(max_length=MAX_SWEEP)] = Field(description="1 is ideal.")


class SinusoidalStatic(Schema):
    sensitivity: Number = Field(description="In `signal_unit` per N. Its magnitude is compared.")
    expanded_pct: Positive
    label: Text = ""
    force: Positive | None = Field(None, description="In N: the step at which it holds.")


class SinusoidalAgreement(Schema):
    """What section 3.2 has the laboratory agree with the customer."""

    lowest_frequency: Positive
    highest_frequency: Positive
    accelerations: Annotated[list[Positive], Field(min_length=1, max_length=MAX_LOADS)]
    acceleration_of: Literal["load", "table"] = "load"
    stiffness: bool = False
    damping: bool = False
    base_mass: bool = False
    amplifier_suited: bool = Field(False, description="The customer's amplifier suits the set-up.")
    note: Text = ""


class SinusoidalDocument(Document):
    procedure: Literal["sinusoidal"]
    note: Text = ""
    signal_unit: ReadingUnit
    low_frequency_limit: Positive = Field(description="The head mass uses frequencies up to this one.")
    random_standard_pct: Annotated[Positive, Field(le=20)] = Field(
        description="Of signal over acceleration, independent from point to point."
    )
    common_standard_pct: StandardPct = Field(description="Amplifier and vibrometer: shared by all points.")
    frequency_standard_pct: StandardPct = Field(0.0, description="Of a sweep's frequencies, all alike.")
    cmc_pct: NonNegative | None = Field(None, description="No smaller expanded uncertainty is stated.")
    amplifier_response: SinusoidalAmplifierResponse | None = None
    static: SinusoidalStatic | None = None
    agreement: SinusoidalAgreement | None = None
    data_sheet_sensitivity: Positive | None = Field(
        None, description="In `signal_unit` per N. It only warns."
    )
    last_calibration: LastCalibration | None = None
    loads: Annotated[list[SinusoidalLoad], Field(max_length=MAX_LOADS)]
    inverted_loads: Annotated[list[SinusoidalLoad], Field(max_length=MAX_LOADS)] | None = Field(
        None, description="With the transducer upside down, for the base mass."
    )
