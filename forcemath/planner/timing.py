"""This module estimates how long a sequence keeps the machine busy (DKD-R 3-3, section 5)."""

from pydantic import Field
from typing_extensions import TypedDict

from forcemath.dkd33.sequences import SEQUENCES, SequenceName
from forcemath.loading import Count
from forcemath.schema import NonNegative, Schema


class Timing(Schema):
    """The defaults are section 5's least values. Those for mounting are our own estimates."""

    preloads: Count = Field(2, description="Before the first series; 3 for an item used in both directions.")
    preload_seconds: NonNegative = 60.0
    dwell_seconds: NonNegative = Field(
        30.0, description="From the start of a change of force to its reading."
    )
    zero_wait_seconds: NonNegative = Field(30.0, description="From unloading to the zero reading.")
    pause_seconds: NonNegative = Field(0.0, description="A further rest between two cycles.")
    mounting_seconds: NonNegative = Field(900.0, description="Mounting the item, and taking it out again.")
    rotation_seconds: NonNegative = Field(300.0, description="Remounting it in the next position.")


class MachineTime(TypedDict):
    mounting_seconds: float
    preload_seconds: float
    series_seconds: float
    total_seconds: float


def machine_time(sequence: SequenceName, steps: int, timing: Timing) -> MachineTime:
    """Return the seconds that a sequence takes in one direction of force (DKD-R 3-3, section 5)."""
    layout = SEQUENCES[sequence]
    cycles, rotations = len(layout.positions), len(set(layout.positions)) - 1
    # A decreasing series starts from the top reading of the increasing one.
    readings = cycles * steps + len(layout.with_down) * (steps - 1)
    mounting = timing.mounting_seconds + rotations * timing.rotation_seconds
    # Each new position takes one more preload.
    preloads = (timing.preloads + rotations) * (timing.preload_seconds + timing.zero_wait_seconds)
    series = (
        readings * timing.dwell_seconds
        + cycles * timing.zero_wait_seconds
        + (cycles - 1) * timing.pause_seconds
    )
    return {
        "mounting_seconds": mounting,
        "preload_seconds": preloads,
        "series_seconds": series,
        "total_seconds": mounting + preloads + series,
    }
