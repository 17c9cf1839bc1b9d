"""The slips that turn one number into another, and how each is put to the technician."""

from math import log10
from typing import Literal, NamedTuple

from forcemath.messages import say
from forcemath.rounding import exact
from forcemath.suspects.grid import Cell

# A decimal sign left out of a reading in mV/V moves it by five or six places.
MOST_PLACES = 7


class Slip(NamedTuple):
    code: Literal["zero_for_missing", "wrong_sign", "slipped_decimal"]
    meant: float


ZERO_FOR_MISSING = Slip("zero_for_missing", 0.0)


def explain(reading: float, expected: float, tolerance: float) -> Slip | None:
    """The slip whose undoing brings a reading within `tolerance` of what was expected."""
    if reading == 0:
        return ZERO_FOR_MISSING
    if expected == 0:
        return None
    if (reading < 0) != (expected < 0):
        slip = Slip("wrong_sign", -reading)
    else:
        places = round(log10(abs(expected)) - log10(abs(reading)))
        if not 0 < abs(places) <= MOST_PLACES:
            return None
        slip = Slip("slipped_decimal", float(exact(reading).scaleb(places)))
    return slip if abs(slip.meant - expected) <= tolerance else None


def mark(cell: Cell, slip: Slip) -> None:
    if slip.code == "zero_for_missing":
        message = say("A reading of 0 does not fit here. If it was not taken, leave the cell empty.")
    elif slip.code == "wrong_sign":
        message = say(
            "The sign of {reading} looks wrong: {meant} would fit the other readings.",
            reading=cell.reading,
            meant=slip.meant,
        )
    else:
        message = say(
            "The decimal sign of {reading} seems to have slipped: {meant} would fit the other readings.",
            reading=cell.reading,
            meant=slip.meant,
        )
    cell.mark(slip.code, message)
