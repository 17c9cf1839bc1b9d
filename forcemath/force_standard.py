"""This module defines the force-proving instrument that a testing machine is verified with."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from forcemath.calibration_curve import Polynomial, UncertaintyLine, is_monotonic
from forcemath.messages import say
from forcemath.problems import Problem
from forcemath.rounding import within
from forcemath.schema import NonNegative, Number, Positive, Schema, Text
from forcemath.temperature import Celsius

StandardClass = Literal["00", "0.5", "1", "2"]


class ClassFrom(Schema):
    name: StandardClass
    lowest_force: Positive | None


class Standard(Schema):
    """Its forces are in the document's unit."""

    name: Text = ""
    polynomial: Polynomial = Field(description="Deflection from force, lowest power first.")
    uncertainty_line: UncertaintyLine
    lowest_force: Positive
    highest_force: Positive
    classes: Annotated[list[ClassFrom], Field(max_length=4)] = Field(
        default_factory=list, description="By ISO 376. Without them, the machine gets no class."
    )
    for_decreasing: bool = Field(False, description="It was classified in case D.")
    calibrated_at_temperature: Celsius
    temperature_coefficient_pct_per_k: Number
    drift_pct: NonNegative = Field(description="A half-width.")
    approximation_pct: NonNegative = Field(
        0.0, description="Standard uncertainty, if its equation is not used."
    )
    up_to: Positive | None = Field(None, description="Among several, the top step that this one measured.")

    def covers(self, force: float) -> bool:
        """Tell whether a force lies within the standard's calibrated range."""
        return within(self.lowest_force, force) and within(force, self.highest_force)

    def best_class(self, force: float) -> float | None:
        """Return the standard's best ISO 376 class at a force as a number (0 for 00), or None."""
        held = (each for each in self.classes if each.lowest_force and within(each.lowest_force, force))
        return min((float(each.name) for each in held), default=None)


def check_standard(field: str, standard: Standard) -> Iterator[Problem]:
    """Require a standard's equation to grow, and its uncertainty to be positive, over its range."""
    lowest, highest, line = standard.lowest_force, standard.highest_force, standard.uncertainty_line
    if highest <= lowest:
        yield Problem(f"{field}highest_force", say("The range ends below its start."))
        return
    if not is_monotonic(standard.polynomial, lowest, highest):
        yield Problem(f"{field}polynomial", say("This equation does not grow steadily over the range."))
    if min(line.expanded(lowest), line.expanded(highest)) <= 0:
        yield Problem(f"{field}uncertainty_line", say("The uncertainty must be above zero over the range."))
