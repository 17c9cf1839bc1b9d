"""The temperature during a calibration, and its share of the uncertainty (EURAMET cg-4, section 6.1)."""

from typing import Annotated

from pydantic import Field

from forcemath.schema import NonNegative, Number, Schema

Celsius = Annotated[float, Field(ge=-273.15, le=1000)]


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
        return self.max - self.min

    @property
    def half_width_pct(self) -> float:
        return abs(self.coefficient_pct_per_k or 0.0) * (self.span + 2 * self.thermometer_expanded) / 2
