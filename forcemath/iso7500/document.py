"""This module defines the input of an ISO 7500-1 evaluation."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field, Tag

from forcemath.cycles import Forces
from forcemath.force_standard import Standard
from forcemath.further_components import FurtherComponents
from forcemath.loading import Count
from forcemath.plausibility import LastCalibration
from forcemath.positions import Position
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

FEWEST_SERIES, MOST_SERIES = 3, 10

HELD = {"constant_indicated": "indicated", "constant_reference": "readings"}

# Null is refused by a check, so that it hides no other problem of the series.
Zeros = Annotated[Annotated[Number, Tag(ONE)] | Annotated[list[Number | None], Tag(EACH)], BY_SHAPE]


class Pairs(Schema):
    """In the order of `forces`. What the mode holds constant may be null or left out: it is the nominal."""

    indicated: list[Number | None] | None = Field(None, description="The machine's display.")
    readings: list[Number | None] | None = Field(None, description="The standard's display.")


class RisingSeries(Pairs):
    zero: Zeros | None = Field(
        None, description="The standard without force, wherever it was read. One, or one for each standard."
    )
    indicated_zero_after: Zeros = Field(description="The machine's residual indication, likewise.")


class MachineSeries(RisingSeries):
    down: Pairs | None = Field(None, description="Decreasing force. A standard's top step is null.")


class Accessories(Schema):
    """These are a drag pointer, a recorder or the like, which the machine's display has to move."""

    name: Annotated[str, Field(min_length=1, max_length=100)]
    normally: Literal["with", "without"] = Field(
        description="How the machine is used, and `series` were taken. `complementary` is the other way."
    )


Positions = Annotated[list[Position], Field(max_length=11)]


class MachineLoading(Schema):
    """This is how the force was applied. What is recorded is checked, and changes no figure."""

    preloads: Count | None = Field(None, description="To the top step, before the first series.")
    preloads_after_rotation: Count | None = Field(None, description="In each new position.")
    positions: Positions | None = Field(None, description="Of the standard in each of `series`, in degrees.")
    threaded_studs: bool = Field(False, description="They take the place of compression platens.")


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
    series: Annotated[list[MachineSeries], Field(min_length=FEWEST_SERIES, max_length=MOST_SERIES)]
    accessories: Accessories | None = None
    complementary: RisingSeries | None = Field(None, description="It enters neither the mean, b nor W.")
    standard: Standard | None = None
    standards: Annotated[list[Standard], Field(min_length=1, max_length=MAX_STANDARDS)] | None = Field(
        None, description="In place of `standard`, by ascending force."
    )
    cmc_pct: NonNegativePerStep | None = Field(None, description="No smaller W is stated.")
    further_components: FurtherComponents = Field(default_factory=list)
    temperature: TemperatureRange
    loading: MachineLoading | None = None
    last_calibration: LastCalibration | None = None


def all_standards(standard: Standard | None, standards: list[Standard] | None) -> list[Standard]:
    """Return a document's standards as a list, whichever of its two fields gives them."""
    return standards or ([standard] if standard else [])


def held_display(mode: str, has_weights: bool) -> str:
    """Name the display that is held at a step. Weights make a constant force, whatever the mode."""
    return "readings" if has_weights else HELD[mode]


def standard_of_steps(forces: Sequence[float], tops: Sequence[float | None]) -> list[int]:
    """Return the index of the standard for each step, from their `up_to`. The last takes the rest."""
    return [
        next((at for at, top in enumerate(tops[:-1]) if top and within(force, top)), len(tops) - 1)
        for force in forces
    ]
