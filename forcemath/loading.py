"""This module defines the record of preloads and waiting times. Each procedure has its own limits."""

from typing import Annotated

from pydantic import Field

from forcemath.schema import NonNegative, Schema

Count = Annotated[int, Field(ge=0, le=1000)]


class Loading(Schema):
    """How the force was applied (section 5). What is recorded is checked against the guideline."""

    preloads: Count | None = Field(None, description="Before the first series.")
    preloads_after_rotation: Count | None = Field(None, description="In each new mounting position.")
    both_directions: bool = Field(False, description="The item is made for tension and compression.")
    last_direction_known: bool = Field(False, description="The customer named its last direction of load.")
    preload_seconds: NonNegative | None = None
    dwell_seconds: NonNegative | None = Field(None, description="From a change of force to its reading.")
    zero_wait_seconds: NonNegative | None = Field(None, description="From unloading to the zero reading.")
    thermal_equilibrium: bool | None = None
