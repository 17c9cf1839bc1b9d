"""This module warns of a result that is implausible as a whole, though no reading stands out."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from forcemath import steps
from forcemath.messages import Finding, finding, say
from forcemath.rounding import about, within
from forcemath.schema import MAX_STEPS, Positive, Schema
from forcemath.units import factor, reading_factor

LARGEST_EXPANDED_PCT = 5
TIMES_THE_LAST = 5
SENSITIVITY_PCT = 2


class LastStep(Schema):
    at: Positive = Field(description="The force in this document's unit, or the frequency in Hz.")
    expanded_pct: Positive


class LastCalibration(Schema):
    """The instrument's last calibration. It changes no figure."""

    label: Annotated[str, Field(min_length=1, max_length=200)]
    steps: Annotated[list[LastStep], Field(min_length=1, max_length=MAX_STEPS)]
    sensitivity: Positive | None = Field(None, description="Its magnitude, in this document's units.")


def last_calibration_from(
    result: Mapping[str, Any], label: str, force_unit: str, reading_unit: str
) -> dict[str, Any]:
    """Turn an earlier result into the `last_calibration` of a document with these units."""
    to_unit = factor(result["force_unit"], force_unit)
    largest: dict[float, float] = {}
    for step in result["steps"]:
        at = step.get("frequency") or step["force"] * to_unit
        largest[at] = max(step["expanded_pct"], largest.get(at, 0.0))
    sensitivities = [load["p1"] for load in result.get("loads", ())] or [result.get("sensitivity", 0.0)]
    scale = reading_factor(result.get("signal_unit") or result["reading_unit"], reading_unit) or 0.0
    return {
        "label": label,
        "steps": [{"at": at, "expanded_pct": largest[at]} for at in sorted(largest)[:MAX_STEPS]],
        "sensitivity": abs(scale * fmean(sensitivities) / to_unit) or None,
    }


def implausible_uncertainty(
    places: Sequence[float], expanded_pct: Sequence[float], last: LastCalibration | None
) -> Iterator[Finding]:
    """Warn of a W above 5 %, or five times the last calibration's at the same force or frequency."""
    if not within(largest := max(expanded_pct), LARGEST_EXPANDED_PCT):
        message = say(
            "The expanded uncertainty reaches {expanded} %. Above 5 %, a reading, a unit or the resolution "
            "is most likely wrong.",
            expanded=about(largest, 2),
        )
        yield finding("implausible_uncertainty", "warning", "", message)
    elif last and (pairs := _pairs_with_last(places, expanded_pct, last)):
        now, then = max(pairs, key=lambda pair: pair[0] / pair[1])
        if not within(now, TIMES_THE_LAST * then):
            message = say(
                "The expanded uncertainty is {expanded} % where {label} stated {last} %: more than five "
                "times as much. Check the readings and the set-up.",
                expanded=about(now, 2),
                label=last.label,
                last=about(then, 2),
            )
            yield finding("uncertainty_jump", "warning", "", message)


def _pairs_with_last(
    places: Sequence[float], expanded_pct: Sequence[float], last: LastCalibration
) -> list[tuple[float, float]]:
    """Pair each W within the last calibration's range with the W that it stated there."""
    known, stated = zip(*sorted((each.at, each.expanded_pct) for each in last.steps), strict=True)
    shared = [pair for pair in zip(places, expanded_pct, strict=True) if steps.is_in_range(pair[0], known)]
    then = steps.values_at(np.array(stated), known, [at for at, _now in shared])
    return list(zip((now for _at, now in shared), then, strict=True))


def implausible_sensitivity(
    sensitivity: float, last: LastCalibration | None, data_sheet: float | None
) -> Iterator[Finding]:
    """Warn of a sensitivity more than 2 % from the last calibration's or the data sheet's, by magnitude."""
    if last and (change := _change_pct(sensitivity, last.sensitivity)):
        message = say(
            "The sensitivity differs by {change} % from that of {label}. Check the units, the force steps "
            "and the amplifier’s range.",
            change=change,
            label=last.label,
        )
        yield finding("sensitivity_far_from_last", "warning", "", message)
    if change := _change_pct(sensitivity, data_sheet):
        message = say(
            "The sensitivity differs by {change} % from the data sheet’s. Check the units, the force steps "
            "and the amplifier’s range.",
            change=change,
        )
        yield finding("sensitivity_far_from_data_sheet", "warning", "", message)


def _change_pct(sensitivity: float, expected: float | None) -> float | None:
    """Return the change from the expected sensitivity in per cent, or None if it is plausible."""
    change = 100 * (abs(sensitivity / expected) - 1) if expected else 0.0
    return None if within(abs(change), SENSITIVITY_PCT) else about(change, 3)
