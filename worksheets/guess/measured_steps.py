"""This module tells whether the column that orders the rows holds the steps, or forces that were measured."""

from bisect import bisect
from collections import Counter
from itertools import pairwise
from math import inf

from forcemath.applied_force import FURTHEST
from worksheets import words
from worksheets.guess.draft import Candidate, Draft
from worksheets.guess.shape import Shape
from worksheets.needs import StepNeeds
from worksheets.units import may_be_force

_EXACT = 1e-9


def check_steps_acted(draft: Draft, needs: StepNeeds, shape: Shape, series: list[Candidate]) -> None:
    """Give the column of steps the role of a measured force, if it is one. The run's steps then apply."""
    column, role = shape.column, needs.force_role
    beside, scale = draft.having(role.key), shape.scale(shape.unit)
    steps = sorted(float(each) / scale for each in needs.forces)
    is_said = column.named_among(needs.measured) is role or column.heading.says(words.MEASURED)
    are_steps = all(_miss(force, steps) < _EXACT for force in shape.forces if force)
    sayings = (words.NOMINAL, words.MEASURED, words.APPLIED, words.REFERENCE, words.MACHINE, words.ITEM)
    if len(series) == len(beside) == 1 and all(
        each.heading.is_force and not each.heading.says(*sayings) for each in (column, *beside)
    ):
        draft.doubt_steps([column, *beside])
    if role is needs.main or column.heading.says(words.NOMINAL) or len(beside) + 1 != len(series):
        return
    if (is_said or not are_steps) if beside else _are_measured(shape, steps, is_said):
        column.give(role.key, column.basis if is_said else "numbers")
        is_told = (
            column.named_among(needs.measured) is role or series[0].named_among(needs.measured) is needs.main
        )
        if may_be_force(needs.main.unit) and not is_told:
            draft.doubt_roles([column, *series], needs.main, role)


def _miss(force: float, steps: list[float]) -> float:
    """Return how far a force is from the nearest of the ascending steps, as a share of that step."""
    at = bisect(steps, force)
    return min((abs(force - step) / step for step in steps[max(0, at - 1) : at + 1] if step), default=inf)


def _are_measured(shape: Shape, steps: list[float], is_said: bool) -> bool:
    """Tell whether a log's only forces are those that acted. Steps with a slip among them are not."""
    forces = [abs(each) for each in shape.column.numbers]
    unloaded = min(steps[0] / 10, max(forces) / 100) if steps else max(forces) / 1000
    loaded = [force for force in forces if force > unloaded]
    rise = longest = 1
    for before, force in pairwise(loaded):
        rise = rise + 1 if force > before else 1
        longest = max(longest, rise)
    # Nominal forces take no more values than one loading has steps.
    values = sorted(set(loaded))
    if shape.is_labelled:
        longest = 1 + sum(count > 1 for count in Counter(loaded).values())
    scatter = any(_miss(lower, [higher]) <= FURTHEST for lower, higher in pairwise(values))
    surplus = len(values) - longest if scatter else 0
    are_near = bool(steps) and all(_miss(force, steps) <= FURTHEST for force in loaded)
    misses = sum(_miss(force, steps) >= _EXACT for force in loaded)
    most_miss = 2 * misses > len(loaded)
    if shape.needs.records_forces and are_near and (most_miss or (misses and is_said)):
        return True
    if is_said:
        return surplus > 0 or (are_near and 0 < max(forces[0], forces[-1]) <= unloaded)
    return surplus > 1 and most_miss
