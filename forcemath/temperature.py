"""This module defines the temperature during a calibration, and its share of the uncertainty."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from forcemath.messages import Finding, finding, say
from forcemath.problems import Problem
from forcemath.rounding import within
from forcemath.schema import NonNegative, Number, Schema

Celsius = Annotated[float, Field(ge=-273.15, le=1000)]


class TemperatureRange(Schema):
    min: Celsius
    max: Celsius


class Temperature(Schema):
    min: Celsius = Field(description="The lowest temperature during the run, in °C.")
    max: Celsius = Field(description="The highest temperature during the run, in °C.")
    coefficient_pct_per_k: Number | None = Field(None, description="K, the effect on the sensitivity.")
    thermometer_expanded: NonNegative = Field(0.0, description="The thermometer's uncertainty in K, k = 2.")
    transducer: Celsius | None = Field(
        None, description="Its own temperature, if measured. It changes no figure."
    )

    @property
    def span(self) -> float:
        """Return the change of temperature during the run, in K."""
        return self.max - self.min

    @property
    def half_width_pct(self) -> float:
        """Return K·ΔT/2 in per cent (cg-4, equation 23), with the thermometer's U at both ends of ΔT."""
        return abs(self.coefficient_pct_per_k or 0.0) * (self.span + 2 * self.thermometer_expanded) / 2


def check_order(temperature: Temperature | TemperatureRange) -> Iterator[Problem]:
    """Refuse a highest temperature that is below the lowest."""
    if temperature.max < temperature.min:
        yield Problem("temperature.max", say("The highest temperature is below the lowest."))


def temperature_departures(
    room: Temperature | TemperatureRange, lowest: float, highest: float, span: float, standard: str
) -> Iterator[Finding]:
    """Report a room that left a standard's range in °C, or changed by more than `span` in K."""
    if room.min < lowest or room.max > highest:
        message = say(
            "The temperature left the range of {lowest} °C to {highest} °C that {standard} prescribes.",
            lowest=lowest,
            highest=highest,
            standard=standard,
        )
        yield finding("temperature_range", "departure", "temperature", message)
    if not within(change := room.max - room.min, span):
        message = say(
            "The temperature changed by {change} K, more than the {span} K that {standard} allows.",
            change=change,
            span=span,
            standard=standard,
        )
        yield finding("temperature_drift", "departure", "temperature", message)


def no_thermometer(temperature: Temperature) -> Iterator[Finding]:
    """Note a temperature component that leaves out the thermometer's own uncertainty."""
    if temperature.coefficient_pct_per_k and not temperature.thermometer_expanded:
        message = say(
            "The thermometer’s uncertainty is not given, so the temperature component counts it as zero."
        )
        yield finding("no_thermometer_uncertainty", "note", "temperature.thermometer_expanded", message)
