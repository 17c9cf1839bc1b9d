"""This module decides on conformity by ILAC-G8:09/2019, section 4.2."""

from collections.abc import Iterable
from typing import Annotated, Literal, get_args

from pydantic import Field

from forcemath.rounding import within
from forcemath.schema import Number, PerStep, Positive, Schema, Text, per_step

Decision = Literal["pass", "conditional_pass", "conditional_fail", "fail"]
Rule = Literal["binary", "non_binary"]


class Conformity(Schema):
    limit_pct: Positive = Field(description="The tolerance limit TL: of reading, or of `full_scale`.")
    full_scale: Positive | None = Field(None, description="The force that the limit refers to.")
    rule: Rule
    guard_factor: Annotated[float, Field(ge=0, le=10)] = Field(
        1.0, description="The guard band over W. 0 is simple acceptance."
    )
    nominal_sensitivity: Number | None = Field(
        None, description="What the coefficient is compared with. By default the calibrated sensitivity E."
    )
    origin: Text = Field("", description="Where the limit comes from, for the certificate.")


def tolerance_limits_pct(conformity: Conformity, forces: PerStep) -> PerStep:
    """Return the tolerance limit TL at each force, in per cent of reading."""
    limits = per_step(conformity.limit_pct, len(forces))
    return limits if conformity.full_scale is None else limits * conformity.full_scale / forces


def decide(deviation: float, limit: float, guard_band: float, rule: Rule) -> Decision:
    """Judge a deviation by its tolerance limit and guard band, all in one unit (ILAC-G8, 4.2)."""
    deviation = abs(deviation)
    if within(deviation + guard_band, limit):
        return "pass"
    if rule == "binary":
        return "fail"
    if within(deviation, limit):
        return "conditional_pass"
    return "conditional_fail" if within(deviation, limit + guard_band) else "fail"


def worst(decisions: Iterable[Decision]) -> Decision:
    """Return the least favourable of the decisions."""
    return max(decisions, key=get_args(Decision).index)
