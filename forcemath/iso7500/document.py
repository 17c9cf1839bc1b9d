"""This module defines the input of an ISO 7500-1 evaluation."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field, Tag

from forcemath.cycles import Forces
from forcemath.force_standard import Standard
from forcemath.plausibility import LastCalibration
from forcemath.rounding import within
from forcemath.rulings import Document
from forcemath.schema import (
    BY_SHAPE,
    EACH,
    MAX_STANDARDS,
    ONE,
    NonNegativePerStep,
    Number,
    Positive,
    PositivePerStep,
    ReadingUnit,
    Schema,
    Text,
)
from forcemath.temperature import TemperatureRange
from forcemath.units import ForceUnit

Mode = Literal["constant_indicated", "constant_reference"]

HELD = {"constant_indicated": "indicated", "constant_reference": "readings"}

# Null is refused by a check, so that it hides no other problem of the series.
Zeros = Annotated[Annotated[Number, Tag(ONE)] | Annotated[list[Number | None], Tag(EACH)], BY_SHAPE]


class Pairs(Schema):
    """In the order of `forces`. What the mode holds constant may be null or left out: it is the nominal."""

    indicated: list[Number | None] | None = Field(None, description="The machine's display.")
    readings: list[Number | None] | None = Field(None, description="The standard's display.")


class MachineSeries(Pairs):
    zero: Zeros | None = Field(
        None, description="The standard without force, wherever it was read. One, or one for each standard."
    )
    indicated_zero_after: Zeros = Field(description="The machine's residual indication, likewise.")
    down: Pairs | None = Field(None, description="Decreasing force. A standard's top step is null.")


class Iso7500Document(Document):
    procedure: Literal["iso-7500-1"]
    note: Text = ""
    mode: Mode = "constant_indicated"
    force_unit: ForceUnit
    reading_unit: ReadingUnit
    resolution: PositivePerStep = Field(description="The machine's, in `force_unit`.")
    zero_resolution: Positive | None = Field(None, description="At zero force. By default the lowest step's.")
    range_top: Positive | None = Field(None, description="f0 refers to it. By default the top step.")
    forces: Forces
    series: Annotated[list[MachineSeries], Field(min_length=3, max_length=10)]
    standard: Standard | None = None
    standards: Annotated[list[Standard], Field(min_length=1, max_length=MAX_STANDARDS)] | None = Field(
        None, description="In place of `standard`, by ascending force."
    )
    cmc_pct: NonNegativePerStep | None = Field(None, description="No smaller W is stated.")
    temperature: TemperatureRange
    last_calibration: LastCalibration | None = None


def all_standards(standard: Standard | None, standards: list[Standard] | None) -> list[Standard]:
    """Return a document's standards as a list, whichever of its two fields gives them."""
    return standards or ([standard] if standard else [])


def standard_of_steps(forces: Sequence[float], tops: Sequence[float | None]) -> list[int]:
    """Return the index of the standard for each step, from their `up_to`. The last takes the rest."""
    return [
        next((at for at, top in enumerate(tops[:-1]) if top and within(force, top)), len(tops) - 1)
        for force in forces
    ]
