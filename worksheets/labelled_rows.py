"""This module puts a table with a row for each reading into time order, by the labels of its rows."""

from collections import defaultdict
from collections.abc import Iterator

from worksheets.cells import Cell
from worksheets.errors import FileError, listed
from worksheets.headings import Heading, direction_in
from worksheets.kinds import is_numeric
from worksheets.mapping import Column
from worksheets.needs import StepNeeds
from worksheets.series_order import matched
from worksheets.steps import Step, Stretch
from worksheets.values import Values
from worksheets.wording import gettext as _


def in_time_order(rows: list[Step], values: Values, needs: StepNeeds) -> tuple[list[Stretch], list[int]]:
    """Return a stretch for each loading, and the loadings' numbers."""
    groups = _groups(rows, values)
    # A zero marked as decreasing may be all that there is of that direction.
    series = [heading for heading, own in groups.items() if any(step.force for step in own)]
    series.sort(key=lambda each: (each.angle or 0, each.number or 0, each.direction == "down"))
    descends = any(_descends(groups[each]) for each in series if not each.direction)
    plans = [[each for each in plan if each.direction == "up" or not descends] for plan in needs.plans]
    places, doubts = matched(series, plans)
    if len(series) > len(plans[0]) and len({each.stem for each in series}) > 1:
        message = _("The headings in %(cells)s are not understood. Are these further series?")
        doubts.append(message % {"cells": listed(each.cell.address for each in series)})
    for doubt in doubts:
        values.leave_out("", "", doubt)
    loadings: dict[int, dict[str, list[Step]]] = defaultdict(lambda: {"up": [], "down": []})
    for heading, own in groups.items():
        alike = (each for each in places if (each.number, each.angle) == (heading.number, heading.angle))
        if place := places.get(heading) or places.get(next(alike, heading)):
            loadings[place.loading][place.direction if heading in places else heading.direction or "up"] += (
                own
            )
        elif heading not in series:
            values.leave_out(
                "", heading.cell.address, _("Cell %(cell)s belongs to no series.") % heading.cell.named
            )
    numbers = sorted(loadings)
    return [
        _stretch(loadings[number]["up"], loadings[number]["down"], descends) for number in numbers
    ], numbers


def _groups(rows: list[Step], values: Values) -> dict[Heading, list[Step]]:
    """Group the rows by their labels, which read like a column's heading. An empty label repeats the last."""
    columns = [
        each for role in ("series", "position", "direction") for each in values.mapped.mapping.having(role)
    ]
    groups: dict[tuple[str, ...], list[Step]] = defaultdict(list)
    headings: dict[tuple[str, ...], Heading] = {}
    labels: dict[str, Cell] = {}
    ways = {
        text: way for each in columns if each.role == "direction" for text, way in _ways(rows, each, values)
    }
    for step in rows:
        labels |= {each.role: cell for each in columns if (cell := values.cell(step.row, each)).text}
        parts = tuple(_part(role, labels[role], ways) for role in sorted(labels, reverse=True))
        headings.setdefault(parts, Heading(next(iter(labels.values()), step.cell), parts))
        groups[parts].append(step)
    return {headings[parts]: own for parts, own in groups.items()}


def _ways(rows: list[Step], column: Column, values: Values) -> Iterator[tuple[str, str]]:
    """Yield what each label of a direction means. Of two unknown ones, only “up” comes at the top step."""
    cells = [
        (step.force, cell) for step in rows if step.force and (cell := values.cell(step.row, column)).text
    ]
    labels, top = {cell.text: cell for _force, cell in cells}, max(step.force for step in rows)
    at_top = {cell.text for force, cell in cells if force == top}
    for text, cell in labels.items():
        by_top = len(labels) == 2 and len(at_top) == 1 and ("up" if text in at_top else "down")
        if not (way := direction_in(text) or by_top):
            raise FileError(
                _("Cell %(cell)s: “%(text)s” names no direction. Write “up” or “down”.") % cell.named
            )
        yield text, way


def _part(role: str, cell: Cell, ways: dict[str, str]) -> str:
    if role == "direction":
        return ways.get(cell.text) or direction_in(cell.text) or ""
    return f"{cell.text}°" if role == "position" and is_numeric(cell) else cell.text


def _descends(rows: list[Step]) -> bool:
    forces = [step.force for step in rows if step.force]
    return len(set(forces)) < len(forces)


def _stretch(up: list[Step], down: list[Step], is_in_order: bool) -> Stretch:
    def loaded(rows: list[Step], *, reverse: bool) -> list[Step]:
        own = [step for step in rows if step.force]
        return own if is_in_order else sorted(own, key=lambda step: step.force, reverse=reverse)

    zeros, zeros_down = ([step for step in rows if not step.force] for rows in (up, down))
    if len(zeros + zeros_down) > 2 or len(zeros_down) > 1:
        message = _("Cell %(cell)s: this loading has more than one zero reading before it and one after it.")
        raise FileError(message % (zeros + zeros_down)[-1].cell.named)
    after = next(iter(zeros_down or zeros[1:]), None)
    return Stretch(next(iter(zeros), None), loaded(up, reverse=False) + loaded(down, reverse=True), after)
