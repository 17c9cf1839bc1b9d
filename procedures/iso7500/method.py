"""This module defines how the method of an ISO 7500-1 run is stored, and what follows from it for a step."""

from typing import Annotated, Any

from pydantic import Field

from calibrations.further_components import RunComponents
from calibrations.setup import Method
from forcemath.iso7500.document import (
    FEWEST_SERIES,
    MOST_SERIES,
    Accessories,
    Mode,
    held_display,
    standard_of_steps,
)
from forcemath.positions import Position
from forcemath.schema import MAX_STANDARDS, MAX_STEPS, NonNegative, NonNegativePerStep, Positive, Schema

# The usual number of increasing series.
SERIES = 3
COLUMNS = ("indicated", "readings")


class Load(Schema):
    force: Positive = Field(description="One of the steps.")
    pieces: Annotated[list[str], Field(min_length=1, max_length=100)] = Field(description="By their names.")


class HungWeights(Schema):
    """These say where a set of weights is used, and which of its pieces hang at each step."""

    gravity: Positive = Field(description="At the testing machine, in m/s².")
    gravity_expanded: NonNegative | None = Field(None, description="Its U (k = 2).")
    air_density: Positive = Field(description="In kg/m³.")
    loads: Annotated[list[Load], Field(max_length=MAX_STEPS)] = Field(
        default_factory=list, description="A step that is left out gets the nearest combination."
    )


class UsedStandard(Schema):
    standard: Annotated[int, Field(ge=1, lt=2**63)] = Field(description="The id of a force standard.")
    up_to: Positive | None = Field(None, description="Among several, the top step that this one measures.")
    weights: HungWeights | None = Field(None, description="Only for a set of weights, which needs it.")


class Iso7500Method(Schema):
    mode: Mode
    standards: Annotated[list[UsedStandard], Field(min_length=1, max_length=MAX_STANDARDS)]
    series: Annotated[int, Field(ge=FEWEST_SERIES, le=MOST_SERIES)] = Field(
        SERIES, description="The number of increasing series, without the complementary one."
    )
    decreasing: bool = Field(False, description="A decreasing series follows the last increasing one.")
    resolutions: list[Positive] | None = Field(
        None, description="One for each step, where they differ from the run's, which holds at zero force."
    )
    range_top: Positive | None = None
    approximation_pct: NonNegative | None = None
    cmc_pct: NonNegativePerStep | None = None
    positions: list[Position] | None = Field(None, description="Of the standard in each series, in degrees.")
    threaded_studs: bool = Field(False, description="They take the place of compression platens.")
    accessories: Accessories | None = Field(None, description="They add the `complementary` series.")
    further_components: RunComponents = Field(default_factory=list)


def series_count(method: Method) -> int:
    """Return the number of increasing series. The complementary one does not count."""
    return int(method.get("series", SERIES))


def steps_by_standard(method: Method, forces: list[float]) -> list[list[int]]:
    """Return for each standard the indices of the steps that it measures."""
    tops = [each.get("up_to") for each in method["standards"]]
    used = standard_of_steps(forces, tops)
    return [[step for step, at in enumerate(used) if at == index] for index in range(len(tops))]


def has_weights(used: dict[str, Any]) -> bool:
    """Tell whether one of the standards of a method, or of a document, is a set of weights."""
    return used.get("weights") is not None


def held_by_standard(method: Method) -> list[str]:
    """Return for each standard the display that is held at its steps, and so need not be typed."""
    return [held_display(method["mode"], has_weights(each)) for each in method["standards"]]


def displays(standards: list[dict[str, Any]]) -> tuple[str, ...]:
    """Return the columns of each series. With nothing but weights, there is only the machine's."""
    return COLUMNS[:1] if all(map(has_weights, standards)) else COLUMNS
