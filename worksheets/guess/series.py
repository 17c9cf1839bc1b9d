"""This module guesses the series of each column, and whether the steps are forces that acted."""

import re
from dataclasses import replace
from itertools import pairwise

from worksheets import words
from worksheets.guess.draft import Candidate, Draft
from worksheets.guess.shape import Shape
from worksheets.headings import Heading
from worksheets.mapping import IGNORED
from worksheets.needs import Plan, Series, StepNeeds
from worksheets.series_order import matched
from worksheets.units import may_be_force
from worksheets.wording import gettext as _

_MARKS = ("number", "direction", "angle")
_AND = re.compile(r"[/&+]| and | und ")


def guess_series(draft: Draft, needs: StepNeeds, shape: Shape) -> None:
    series = draft.having(needs.main.key)
    if not series:
        draft.doubt(_("No column was found for “%(role)s”."), [], role=needs.main.label)
        return
    _check_steps_acted(draft, needs, shape, series)
    # Where the forces descend too, a column with readings on the way up holds a whole loading.
    rising = shape.forces.index(max(force or 0 for force in shape.forces)) - 1 if shape.descends else None
    whole = [each for each in series if rising is not None and each.values[rising] is not None]
    ups = sum(each in whole or each.heading.direction != "down" for each in series)
    loadings = sum(each.direction == "up" for each in needs.plans[0]) * needs.parts
    is_open = bool(shape.forces[-1]) and len(series) == 1
    draft.is_short = not shape.is_labelled and (is_open or len(shape.stretches) * ups < loadings)
    partners = {own: [own] for own in series}
    for role in (each for each in needs.measured if each is not needs.main):
        for own, partner in _paired(draft, draft.having(role.key), series).items():
            partners[own].append(partner)
    if len(series) == 1 and (shape.is_labelled or shape.descends or shape.rounds > 1):
        return
    headings = {_with_marks(group, is_whole=group[0] in whole): group for group in partners.values()}
    places, doubts = matched(list(headings), _plans(list(headings), needs, shape))
    for doubt in doubts:
        draft.doubt(doubt.replace("%", "%%"), series)
    if shape.rounds > 1 and ups > 1:
        message = _("The steps come %(count)s times below cell %(cell)s. Are all these one run?")
        draft.doubt(message, [shape.column], count=shape.rounds)
    are_whole = shape.descends and all(each.direction == "up" for each in places.values())
    for heading, group in headings.items():
        for column in group:
            if place := places.get(heading):
                column.series, column.direction = place.loading, "" if are_whole else place.direction
                column.basis = column.basis if heading.is_marked and not doubts else "position"
            else:
                column.give(IGNORED, "position")


def _plans(headings: list[Heading], needs: StepNeeds, shape: Shape) -> list[Plan]:
    """Return the series that the columns may stand for, which in a table of this shape may be fewer."""
    if shape.rounds > 1:
        own: list[Series] = []
        for heading in headings:
            count = sum(each.direction == "up" for each in own)
            is_down = heading.direction == "down" and bool(own) and own[-1].direction == "up"
            own.append(
                Series(heading.text, heading.number or 0, count + (not is_down), "down" if is_down else "up")
            )
        return [own] if own[-1].loading <= needs.plans[-1][-1].loading else list(needs.plans)
    loadings = [
        [each._replace(number=each.loading) for each in plan if each.direction == "up"]
        for plan in needs.plans
    ]
    named = [[each for each in plan if each.direction == "up"] for plan in needs.plans]
    is_both = shape.descends and not any(each.direction == "down" for each in headings)
    is_both = is_both and len(headings) <= max(map(len, loadings))
    return sorted([*loadings, *named], key=len) if is_both else list(needs.plans)


def _paired(draft: Draft, beside: list[Candidate], series: list[Candidate]) -> dict[Candidate, Candidate]:
    """Give each series its column: the only one that its name fits, or else its neighbour."""

    def may_belong(one: Candidate, other: Candidate) -> bool:
        marks = ((getattr(one.heading, name), getattr(other.heading, name)) for name in _MARKS)
        return all(None in pair or pair[0] == pair[1] for pair in marks)

    def is_marked_alike(one: Candidate, other: Candidate) -> bool:
        return may_belong(one, other) and (one.heading.direction == "down") == (
            other.heading.direction == "down"
        )

    if not beside or len(beside) == len(series) == 1:
        return dict(zip(series, beside, strict=False))
    for test in (may_belong, is_marked_alike):
        fitting = {own: [each for each in beside if test(each, own)] for own in series}
        found = {own: each[0] for own, each in fitting.items() if len(each) == 1}
        if len(set(found.values())) == len(found) == len(beside) == len(series):
            return found
    in_order = sorted(beside + series, key=lambda each: each.at)
    are_neighbours = beside in (
        in_order[::2],
        in_order[1::2],
        in_order[: len(beside)],
        in_order[-len(beside) :],
    )
    if len(beside) == len(series) and are_neighbours and all(map(may_belong, beside, series)):
        return dict(zip(series, beside, strict=True))
    draft.doubt(_("The columns of cells %(cells)s cannot be matched to the series, one to each."), beside)
    if len(beside) == 1 and not beside[0].heading.is_marked:
        return {}
    found = found if len(set(found.values())) == len(found) > 0 else dict(zip(series, beside, strict=False))
    for column in (each for each in beside if each not in found.values()):
        column.give(IGNORED, "position")
    return found


def _with_marks(group: list[Candidate], *, is_whole: bool) -> Heading:
    """Add to a series' heading what only a partner's says. A merged heading is in the left cell alone."""
    heading = group[0].heading
    for partner in (each.heading for each in group[1:]):
        marks = {"number": f"X{partner.number}", "direction": partner.direction, "angle": f"{partner.angle}°"}
        lacking = [
            name for name in _MARKS if getattr(heading, name) is None and getattr(partner, name) is not None
        ]
        heading = replace(heading, parts=(*(str(marks[name]) for name in lacking), *heading.parts))
    # Of "X3/X4′" or "up and down", the first half names the loading.
    return (
        replace(heading, parts=tuple(_AND.split(each)[0] for each in heading.parts)) if is_whole else heading
    )


def _check_steps_acted(draft: Draft, needs: StepNeeds, shape: Shape, series: list[Candidate]) -> None:
    """Give the column of steps the role of a measured force, if it is one. The run's steps then apply."""
    column, role = shape.column, needs.force_role
    beside, scale = draft.having(role.key), shape.scale(shape.unit)
    steps = [float(each) / scale for each in needs.forces]
    is_said = column.named_among(needs.measured) is role or column.heading.says(words.MEASURED)
    are_steps = all(any(abs(force - each) < 1e-9 * each for each in steps) for force in shape.forces if force)
    sayings = (words.NOMINAL, words.MEASURED, words.APPLIED, words.REFERENCE, words.MACHINE, words.ITEM)
    if len(series) == len(beside) == 1 and all(
        each.heading.is_force and not each.heading.says(*sayings) for each in (column, *beside)
    ):
        draft.doubt(
            _("Cells %(cells)s each head a column of forces. Which holds the steps?"), [column, *beside]
        )
    if role is needs.main or column.heading.says(words.NOMINAL) or len(beside) + 1 != len(series):
        return
    if (is_said or not are_steps) if beside else _misses(shape, steps, is_said):
        column.give(role.key, column.basis if is_said else "numbers")
        is_told = (
            column.named_among(needs.measured) is role or series[0].named_among(needs.measured) is needs.main
        )
        if may_be_force(needs.main.unit) and not is_told:
            draft.doubt_roles([column, *series], needs.main, role)


def _misses(shape: Shape, steps: list[float], is_said: bool) -> bool:
    """Tell whether a log's only forces are those that acted. Steps with a slip among them are not."""

    def is_near(force: float, other: float) -> bool:
        return abs(force - other) <= other / 10

    forces = [abs(each) for each in shape.column.numbers]
    unloaded = min(steps[0] / 10, max(forces) / 100) if steps else max(forces) / 1000
    loaded = [force for force in forces if force > unloaded]
    rise = longest = 1
    for before, force in pairwise(loaded):
        rise = rise + 1 if force > before else 1
        longest = max(longest, rise)
    # Nominal forces take no more values than one loading has steps.
    values = sorted(set(loaded))
    surplus = len(values) - longest if any(is_near(*each) for each in pairwise(values)) else 0
    are_near = bool(steps) and all(any(is_near(force, each) for each in steps) for force in loaded)
    misses = sum(not any(abs(force - each) < 1e-9 * each for each in steps) for force in loaded)
    most_miss = 2 * misses > len(loaded)
    if shape.needs.records_forces and are_near and (most_miss or (misses and is_said)):
        return True
    if is_said:
        return surplus > 0 or (are_near and 0 < max(forces[0], forces[-1]) <= unloaded)
    return surplus > 1 and most_miss
