"""This module checks what an ISO 7500-1 document must satisfy across its fields."""

from collections.abc import Iterator, Sequence

from forcemath.cmc_floor import check_cmc_steps
from forcemath.cycles import check_forces
from forcemath.force_standard import Standard, check_standard
from forcemath.iso7500.document import HELD, MachineSeries, Pairs, all_standards, standard_of_steps
from forcemath.messages import say
from forcemath.problems import Problem, missing
from forcemath.rounding import within
from forcemath.schema import check_length
from forcemath.temperature import check_order
from forcemath.validation import Check

# A range that is only verified in part would otherwise make any residual indication look small.
WIDEST_RANGE = 2


def check_standards(
    standard: Standard | None, standards: list[Standard] | None, forces: list[float]
) -> Iterator[Problem]:
    """Require sound standards that each measure some steps, and only steps within their range."""
    if (standard is None) == (standards is None):
        yield Problem("standard", say("Give either one standard or a list of standards."))
        return
    listed = all_standards(standard, standards)
    used = standard_of_steps(forces, [each.up_to for each in listed])
    for index, each in enumerate(listed):
        field = f"standards.{index}" if standards else "standard"
        yield from check_standard(f"{field}.", each)
        own = [force for force, at in zip(forces, used, strict=True) if at == index]
        if each.up_to is None and index < len(listed) - 1:
            yield Problem(f"{field}.up_to", say("Give the top step that this standard measures."))
        elif not own:
            yield Problem(field, say("No force step is left for this standard."))
        elif beyond := [force for force in own if not each.covers(force)]:
            message = say(
                "The step {force} lies outside this standard’s range of {lowest} to {highest}.",
                force=beyond[0],
                lowest=each.lowest_force,
                highest=each.highest_force,
            )
            yield Problem(field, message)


def check_resolution(resolution: float | list[float], forces: list[float]) -> Iterator[Problem]:
    return check_length("resolution", resolution, forces)


def check_range_top(range_top: float | None, forces: list[float]) -> Iterator[Problem]:
    """Require the top of the range to lie between the top step and twice that."""
    if range_top is not None and not within(max(forces), range_top):
        yield Problem("range_top", say("The top of the range is below the top step."))
    elif range_top is not None and not within(range_top, WIDEST_RANGE * max(forces)):
        message = say("The top of the range is more than twice the top step. Check its unit.")
        yield Problem("range_top", message)


def check_series(
    series: list[MachineSeries],
    mode: str,
    forces: list[float],
    standard: Standard | None,
    standards: list[Standard] | None,
) -> Iterator[Problem]:
    """Require of each series the zeros and the readings that its mode needs."""
    listed = all_standards(standard, standards)
    used = standard_of_steps(forces, [each.up_to for each in listed])
    tops, every = _top_steps(used), set(range(len(listed)))
    for index, each in enumerate(series):
        # A standard that was only held at its targets has no readings to take a zero from.
        read = _standards_read(each, used) if HELD[mode] == "readings" else every
        for name, needed in (("zero", read), ("indicated_zero_after", every)):
            if isinstance(zeros := getattr(each, name), list) and len(zeros) != len(listed):
                yield Problem(f"series.{index}.{name}", say("Give one value, or one for each standard."))
            elif isinstance(zeros, list):
                absent = (at for at, zero in enumerate(zeros) if zero is None and at in needed)
                yield from (missing(f"series.{index}.{name}.{at}") for at in absent)
            elif zeros is None and needed:
                yield missing(f"series.{index}.{name}")
        yield from _check_pairs(f"series.{index}", each, mode, forces, set())
        if each.down is not None:
            yield from _check_pairs(f"series.{index}.down", each.down, mode, forces, tops)


def _standards_read(series: MachineSeries, used: Sequence[int]) -> set[int]:
    """Return the indices of the standards that have a reading in this series."""
    columns = (pairs.readings or () for pairs in (series, series.down) if pairs)
    return {at for values in columns for at, value in zip(used, values, strict=False) if value is not None}


def _top_steps(used: Sequence[int]) -> set[int]:
    """Return each standard's top step, where a decreasing series has no reading of its own."""
    return set({at: step for step, at in enumerate(used)}.values())


def _check_pairs(
    field: str, pairs: Pairs, mode: str, forces: list[float], tops: set[int]
) -> Iterator[Problem]:
    for name in ("indicated", "readings"):
        values = getattr(pairs, name)
        yield from check_length(f"{field}.{name}", values, forces)
        if name == HELD[mode]:
            continue
        if values is None:
            yield missing(f"{field}.{name}")
        for step, value in enumerate(values or ()):
            if value is None and step not in tops:
                yield missing(f"{field}.{name}.{step}")


SETUP_CHECKS: tuple[Check, ...] = (
    check_forces,
    check_standards,
    check_resolution,
    check_range_top,
    check_cmc_steps,
)
CHECKS: tuple[Check, ...] = (*SETUP_CHECKS, check_series, check_order)
