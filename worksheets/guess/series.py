"""This module guesses the series of each column, and pairs the columns of one series."""

import re
from dataclasses import replace

from worksheets.guess.draft import Candidate, Draft
from worksheets.guess.measured_steps import check_steps_acted
from worksheets.guess.shape import Shape
from worksheets.headings import Heading
from worksheets.mapping import IGNORED
from worksheets.needs import Plan, Series, StepNeeds
from worksheets.series_order import matched
from worksheets.wording import gettext as _

_MARKS = ("number", "direction", "angle")
_BY_TOP = "(↓)"
_AND = re.compile(r"[/&+]| and | und ")


def guess_series(draft: Draft, needs: StepNeeds, shape: Shape) -> None:
    series = draft.having(needs.main.key)
    if not series:
        draft.doubt(_("No column was found for “%(role)s”."), [], role=needs.main.label)
        return
    check_steps_acted(draft, needs, shape, series)
    # Where the forces descend too, a column with readings on the way up holds a whole loading.
    rising = shape.top - 1 if shape.descends else None
    whole = [each for each in series if rising is not None and each.values[rising] is not None]
    ups = sum(each in whole or each.heading.direction != "down" for each in series)
    loadings = sum(each.direction == "up" for each in needs.plans[0]) * needs.parts
    is_open = draft.ends_loaded and len(series) == 1
    draft.is_short = not shape.is_labelled and (is_open or len(shape.stretches) * ups < loadings)
    partners = {own: [own] for own in series}
    for role in (each for each in needs.measured if each is not needs.main):
        for own, partner in _paired(draft, draft.having(role.key), series).items():
            partners[own].append(partner)
    # Where a run may have more loadings, one beyond those needed may still be a preload or another run's.
    is_long = len(shape.stretches) > loadings and needs.plans[-1][-1].loading > needs.plans[0][-1].loading
    if (shape.rounds > 1 and ups > 1) or (is_long and not (shape.is_numbered or shape.is_labelled)):
        message = _("The steps come %(count)s times below cell %(cell)s. Are all these one run?")
        draft.doubt(message, [shape.column], count=shape.rounds)
    if len(series) == 1 and (shape.is_labelled or shape.descends or shape.rounds > 1):
        return
    headings = {_with_marks(group, is_whole=group[0] in whole): group for group in partners.values()}
    places, doubts = matched(list(headings), _plans(list(headings), needs, shape))
    if doubts and not shape.descends:
        by_top = {_with_direction(heading, group, shape): group for heading, group in headings.items()}
        again = matched(list(by_top), _plans(list(by_top), needs, shape))
        if not again[1]:
            headings, (places, doubts) = by_top, again
    for doubt in doubts:
        draft.doubt(doubt.replace("%", "%%"), series)
    are_whole = shape.descends and all(each.direction == "up" for each in places.values())
    for heading, group in headings.items():
        for column in group:
            if place := places.get(heading):
                column.series, column.direction = place.loading, "" if are_whole else place.direction
                is_told = heading.is_marked and not doubts and heading.parts[:1] != (_BY_TOP,)
                column.basis = column.basis if is_told else "position"
            else:
                column.give(IGNORED, "position")


def _with_direction(heading: Heading, group: list[Candidate], shape: Shape) -> Heading:
    """Mark a series as decreasing if it lacks the top step, whatever word its heading has for that."""
    is_down = not heading.direction and all(each.values[shape.top] is None for each in group)
    return replace(heading, parts=(_BY_TOP, *heading.parts)) if is_down else heading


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
    # A column that holds a whole loading may bear that one's number, or its increasing series'.
    ups = [[each for each in plan if each.direction == "up"] for plan in needs.plans]
    if (
        not shape.descends
        or len(headings) > len(ups[-1])
        or any(each.direction == "down" for each in headings)
    ):
        return list(needs.plans)
    return sorted(ups + [[each._replace(number=each.loading) for each in plan] for plan in ups], key=len)


def _paired(draft: Draft, beside: list[Candidate], series: list[Candidate]) -> dict[Candidate, Candidate]:
    """Give each series its column: the only one that its name fits, or else its neighbour."""

    def may_belong(one: Candidate, other: Candidate) -> bool:
        marks = ((getattr(one.heading, name), getattr(other.heading, name)) for name in _MARKS)
        return all(None in pair or pair[0] == pair[1] for pair in marks)

    if not beside or len(beside) == len(series) == 1:
        return dict(zip(series, beside, strict=False))
    fitting = {own: [each for each in beside if may_belong(each, own)] for own in series}
    # Where only the decreasing series is marked, "Machine 3" goes with "Standard 3", and not with "3′".
    for own in (each for each in series if fitting[each][1:]):
        is_down = own.heading.direction == "down"
        fitting[own] = [each for each in fitting[own] if (each.heading.direction == "down") == is_down]
    found = {own: each[0] for own, each in fitting.items() if len(each) == 1}
    if len(set(found.values())) == len(beside) == len(series):
        return found
    order, count = sorted(beside + series, key=lambda each: each.at), len(beside)
    are_neighbours = beside in (order[::2], order[1::2], order[:count], order[-count:])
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
