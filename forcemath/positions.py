"""Mounting positions, in degrees."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from forcemath.messages import Finding, Message, finding, say
from forcemath.rounding import within

Position = Annotated[float, Field(ge=-360, le=360)]


def angle(position: float) -> float:
    """From 0 to below 360. Rounded, or -120.1° and 239.9° would differ in their last binary place."""
    return round(position % 360, 6) % 360


def evenly_spaced(angles: Iterable[float], tolerance: float) -> bool:
    turned = sorted(angles)
    gaps = (second - first for first, second in pairwise([*turned, turned[0] + 360]))
    return all(within(abs(gap - 360 / len(turned)), tolerance) for gap in gaps)


def three_positions(angles: set[float], too_few: Message) -> Iterator[Finding]:
    if len(angles) < 3:
        yield finding("too_few_positions", "departure", "cycles", too_few)
    elif not evenly_spaced(angles, 1):
        message = say("The mounting positions are not 120° apart, so they may hide an effect of rotation.")
        yield finding("uneven_positions", "warning", "cycles", message)
