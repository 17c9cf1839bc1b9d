"""This module compares mounting positions, which are given in degrees."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from forcemath.messages import Finding, Message, finding, say
from forcemath.rounding import within

Position = Annotated[float, Field(ge=-360, le=360)]


def angle(position: float) -> float:
    """Return a position from 0° to below 360°, rounded so that −120.1° equals 239.9°."""
    return round(position % 360, 6) % 360


def evenly_spaced(angles: Iterable[float], tolerance: float) -> bool:
    """Tell whether the angles divide the circle evenly, within `tolerance` degrees."""
    turned = sorted(angles)
    gaps = (second - first for first, second in pairwise([*turned, turned[0] + 360]))
    return all(within(abs(gap - 360 / len(turned)), tolerance) for gap in gaps)


def three_positions(angles: set[float], too_few: Message) -> Iterator[Finding]:
    """Report fewer than three mounting positions with `too_few`, or three that are not 120° apart."""
    if len(angles) < 3:
        yield finding("too_few_positions", "departure", "cycles", too_few)
    elif not evenly_spaced(angles, 1):
        message = say("The mounting positions are not 120° apart, so they may hide an effect of rotation.")
        yield finding("uneven_positions", "warning", "cycles", message)
