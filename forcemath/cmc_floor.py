"""This module decides where a stated uncertainty is raised to the CMC, or to another floor."""

from collections.abc import Iterator, Sequence
from typing import Literal

from forcemath.messages import Finding, finding, say
from forcemath.problems import Problem
from forcemath.rounding import within
from forcemath.schema import OneOrEach, check_length

RaisedTo = Literal["cmc", "floor"]


def check_cmc_steps(cmc_pct: OneOrEach, forces: list[float]) -> Iterator[Problem]:
    return check_length("cmc_pct", cmc_pct, forces)


def raised_to(calculated_pct: float, cmc_pct: float, floor_pct: float = 0.0) -> RaisedTo | None:
    """Say which limit is stated in place of a step's calculated W, if any. All three are in per cent."""
    if within(max(cmc_pct, floor_pct), calculated_pct):
        return None
    return "cmc" if within(floor_pct, cmc_pct) else "floor"


def raised_to_cmc(raised: Sequence[RaisedTo | None]) -> Iterator[Finding]:
    """Note how many steps state the CMC. `raised` has an entry for each step."""
    if count := raised.count("cmc"):
        message = say(
            "At {count} of {steps} steps the calculated uncertainty is below the laboratory's CMC, "
            "so the CMC is stated.",
            count=count,
            steps=len(raised),
        )
        yield finding("raised_to_cmc", "note", "cmc_pct", message)
