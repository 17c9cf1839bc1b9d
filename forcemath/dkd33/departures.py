"""This module reports where a run departs from DKD-R 3-3, sections 4 and 5."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from forcemath.dkd33.document import Dkd33Document
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.loading import Loading
from forcemath.messages import Finding, finding, say
from forcemath.positions import angle, three_positions
from forcemath.rounding import within
from forcemath.temperature import Temperature

# Deadweights seldom come in round figures: a step may miss its even place by this share of the spacing.
STEP_TOLERANCE = 0.1


def departures(document: Dkd33Document) -> Iterator[Finding]:
    """Yield the findings on temperature, positions, steps and loading (DKD-R 3-3, sections 4 and 5)."""
    yield from _temperature_findings(document.temperature)
    yield from _position_findings(document)
    yield from _step_spacing_findings(document)
    if document.loading:
        yield from _preload_findings(document.loading, rotated=document.sequence == "A")
        yield from _waiting_time_findings(document.loading)


def _temperature_findings(temperature: Temperature) -> Iterator[Finding]:
    if temperature.min < 18 or temperature.max > 28:
        message = say(
            "The temperature of {lowest} °C to {highest} °C is outside 18 °C to 28 °C (section 4).",
            lowest=temperature.min,
            highest=temperature.max,
        )
        yield finding("temperature_range", "departure", "temperature", message)
    if not within(temperature.span, 2):
        message = say(
            "The temperature changed by {change} K, more than the ±1 K of section 4.", change=temperature.span
        )
        yield finding("temperature_drift", "departure", "temperature", message)
    own = temperature.transducer
    if own is not None and not (within(temperature.min - own, 1) and within(own - temperature.max, 1)):
        message = say(
            "The transducer was at {own} °C, more than 1 K from the room, so not in thermal equilibrium "
            "(section 4).",
            own=own,
        )
        yield finding("transducer_temperature", "departure", "temperature.transducer", message)


def _position_findings(document: Dkd33Document) -> Iterator[Finding]:
    sequence = SEQUENCES[document.sequence]
    positions = [angle(cycle.position) for cycle in document.cycles]
    if sequence.repeated and len({positions[index] for index in sequence.repeated}) > 1:
        message = say(
            "The series for the repeatability were not measured in one mounting position (section 5)."
        )
        yield finding("position_changed", "departure", "cycles.1.position", message)
    if not sequence.reduced:
        too_few = say("Sequence A needs three different mounting positions (section 5.1).")
        yield from three_positions({positions[index] for index in sequence.increasing}, too_few)


def _step_spacing_findings(document: Dkd33Document) -> Iterator[Finding]:
    forces = document.forces
    if _has_even_steps(forces, 5):
        return
    gaps = [upper - lower for lower, upper in pairwise(forces)]
    if document.degree == 3:
        message = say("A regression of degree 3 needs five evenly spaced force steps (section 5).")
        yield finding("uneven_steps_for_cubic", "departure", "forces", message)
    elif not within(max(gaps), 1.5 * sum(gaps) / len(gaps)):
        message = say("The force steps are unevenly spread over the range (section 5).")
        yield finding("uneven_steps", "warning", "forces", message)


def _has_even_steps(forces: list[float], count: int) -> bool:
    """Tell whether `count` or more of the steps, evenly spaced from the top, cover the range."""
    top, widest_gap = forces[-1], 0.0
    for start in reversed(range(len(forces) - 1)):
        lowest = forces[start]
        widest_gap = max(widest_gap, forces[start + 1] - lowest)
        for intervals in range(count - 1, len(forces) - start):
            spacing = (top - lowest) / intervals
            slack = STEP_TOLERANCE * spacing
            # Closer places would fall into a gap, or leave more than a spacing of the range below them.
            if not within(widest_gap, spacing + 2 * slack) or not within(lowest - forces[0], spacing + slack):
                break
            places = (lowest + index * spacing for index in range(1, intervals))
            if all(within(_distance_to_step(forces, place), slack) for place in places):
                return True
    return False


def _distance_to_step(forces: list[float], place: float) -> float:
    above = bisect_left(forces, place, 1, len(forces) - 1)
    return min(abs(forces[above] - place), abs(place - forces[above - 1]))


def _preload_findings(loading: Loading, rotated: bool) -> Iterator[Finding]:
    needed = 3 if loading.both_directions and not loading.last_direction_known else 2
    if loading.preloads is not None and loading.preloads < needed:
        message = say(
            "Preloads before the first series: {count}. Section 5 asks for {needed}.",
            count=loading.preloads,
            needed=needed,
        )
        yield finding("too_few_preloads", "departure", "loading.preloads", message)
    if rotated and loading.preloads_after_rotation == 0:
        message = say("There was no preload in the new mounting positions. Section 5 asks for one in each.")
        yield finding("no_preload_after_rotation", "departure", "loading.preloads_after_rotation", message)


def _waiting_time_findings(loading: Loading) -> Iterator[Finding]:
    if loading.thermal_equilibrium is False:
        message = say("The set-up was not in thermal equilibrium (sections 4 and 5).")
        yield finding("no_thermal_equilibrium", "departure", "loading.thermal_equilibrium", message)
    if loading.preload_seconds is not None and loading.preload_seconds < 60:
        message = say(
            "A preload lasted {seconds} s. Section 5 asks for 60 s.", seconds=loading.preload_seconds
        )
        yield finding("short_preload", "departure", "loading.preload_seconds", message)
    if loading.dwell_seconds is not None and loading.dwell_seconds < 30:
        message = say(
            "Readings were taken {seconds} s after the force changed. Section 5 asks for 30 s.",
            seconds=loading.dwell_seconds,
        )
        yield finding("short_dwell", "departure", "loading.dwell_seconds", message)
    # The guideline says "approximately 30 s"; a third either way is our reading of that.
    if loading.zero_wait_seconds is not None and not 20 <= loading.zero_wait_seconds <= 40:
        message = say(
            "The zero was read {seconds} s after unloading. Section 5 asks for about 30 s.",
            seconds=loading.zero_wait_seconds,
        )
        yield finding("zero_wait", "departure", "loading.zero_wait_seconds", message)
