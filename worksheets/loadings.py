"""This module sorts the rows and columns of any layout into loadings, each from zero to zero."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from worksheets.cells import Cell, Row
from worksheets.errors import FileError, listed
from worksheets.headings import direction_in
from worksheets.kinds import is_missing
from worksheets.labelled_rows import in_time_order
from worksheets.mapping import Column
from worksheets.needs import Plan, StepNeeds
from worksheets.numbers import decimal_string
from worksheets.positions import Position, position_of
from worksheets.rounds import agreed_steps, in_rounds, note_zeros, step_count
from worksheets.steps import Stretch, read_steps, stretches_of
from worksheets.values import Values, is_empty
from worksheets.wording import gettext as _
from worksheets.wording import shown

Columns = dict[str, Column]


class Point(NamedTuple):
    """A point is one row of a series, with its column for each role. Without a row, `lack` says why."""

    row: Row | None
    columns: Columns
    lack: str = ""


class Zeros(NamedTuple):
    before: Point
    after: list[Point]
    """The zero after unloading may be at any of these places, and the likeliest comes first."""


@dataclass
class Loading:
    """A loading has a point for each step, and `zeros` for each machine or standard that the file parts."""

    up: list[Point]
    down: list[Point] | None
    zeros: list[Zeros]
    position: Position | None = None


@dataclass
class _Found:
    """A loading is found in a file as its rows, and the columns of its two directions."""

    stretches: list[Stretch]
    up: Columns
    down: Columns = field(default_factory=dict)


class Loadings:
    """A table is sorted into its `steps`, and the `loadings` of the `plan` that fits it."""

    def __init__(self, values: Values, needs: StepNeeds) -> None:
        self.values, self.needs, self.report = values, needs, values.report
        groups, rows = self._groups(), read_steps(values, needs)
        numbers: list[int] = []
        if values.mapped.mapping.has_row_labels:
            stretches, numbers = in_time_order(rows, values, needs)
        else:
            stretches = stretches_of(rows)
            note_zeros(rows, stretches, self.report, is_log=len(groups) == 1)
        if not stretches:
            raise step_count([], rows[0].cell)
        self.preloads, self.rounds = in_rounds(stretches, needs)
        self.steps = agreed_steps(self.rounds, self.report)
        found = self._found(self.rounds, groups, numbers)
        self.plan = self._plan(found)
        self.loadings = [
            self._loading(found.get(each.loading), each.loading)
            for each in self.plan
            if each.direction == "up"
        ]
        for index, step in enumerate(self.steps):
            values.cells[f"forces.{index}"] = step.cell.address

    @property
    def forces(self) -> list[str]:
        return [decimal_string(step.force) for step in self.steps]

    def cell(self, point: Point, role: str) -> Cell | None:
        """Return the point's cell for a role, if it has one that is not empty."""
        cell = (
            self.values.cell(point.row, point.columns[role]) if point.row and role in point.columns else None
        )
        return None if cell is None or is_empty(cell) else cell

    def take(self, field: str, point: Point, role: str, *, optional: bool = False) -> str | None:
        """Return the point's value for a role, as it is stored under `field`."""
        if optional and not self.cell(point, role):
            return None
        if point.row and role in point.columns:
            return self.values.take(field, point.row, point.columns[role])
        lack = _("A series has no column for “%(role)s”.") % {
            "role": getattr(self.needs.role(role), "label", role)
        }
        self.values.leave_out(field, "", point.lack or lack)
        return None

    def _groups(self) -> dict[tuple[int, str], Columns]:
        """Return the columns of each series. A column without a series serves all of them."""
        mapping, keys = self.values.mapped.mapping, {role.key for role in self.needs.measured}
        if not any(each.role in keys for each in mapping.columns):
            message = _("The table needs a column for “%(step)s”, and one or more for “%(role)s”.")
            raise FileError(
                message % {"step": _("Force step"), "role": self.needs.main.label}, option="mapping"
            )
        shared = {each.role: each for each in mapping.columns if each.role in keys and each.series is None}
        groups: dict[tuple[int, str], Columns] = {}
        for column in (each for each in mapping.columns if each.role in keys):
            if column.series:
                groups.setdefault((column.series, column.direction or "up"), dict(shared))[column.role] = (
                    column
                )
        return groups or {(1, "up"): shared}

    def _found(
        self, rounds: list[list[Stretch]], groups: dict[tuple[int, str], Columns], numbers: list[int]
    ) -> dict[int, _Found]:
        """Return the loadings by number: those of the columns, or else counted through the rounds."""
        own = sorted({number for number, _direction in groups})
        found = [
            _Found(one, groups.get((number, "up"), {}), groups.get((number, "down"), {}))
            for one in rounds
            for number in own
        ]
        if len(rounds) == 1 and not numbers:
            return dict(zip(own, found, strict=True))
        # Below headings of its own, a column may hold the decreasing series of the one before it.
        for before, each in pairwise(found):
            if before.stretches is each.stretches and not before.down and self._is_headed_down(each):
                before.down, each.up = each.up, {}
        filled = [each for each in found if len(own) == 1 or self._is_filled(each.stretches, "up", each.up)]
        return dict(
            zip(numbers if numbers and len(own) == 1 else range(1, len(filled) + 1), filled, strict=False)
        )

    def _is_headed_down(self, found: _Found) -> bool:
        since, first = self._since(found), found.stretches[0].loaded[0].row.index
        above = [row for row in self.values.mapped.around if since < row.index < first and len(row.cells) > 1]
        cells = (self.values.cell(row, each) for row in above for each in found.up.values())
        return any(direction_in(cell.text) == "down" for cell in cells)

    def _since(self, found: _Found) -> int:
        """Return the last row of the loading above this one."""
        ends = (each.loaded[-1].row.index for one in self.rounds for each in one)
        return max((end for end in ends if end < found.stretches[0].loaded[0].row.index), default=-1)

    def _is_filled(self, stretches: list[Stretch], direction: str, columns: Columns) -> bool:
        steps = [step for each in stretches for step in getattr(each, direction)]
        own = [each for each in columns.values() if each.series] or list(columns.values())
        return any(not is_missing(self.values.cell(step.row, each)) for step in steps for each in own)

    def _has_down(self, found: _Found) -> bool:
        return bool(found.down) or self._is_filled(found.stretches, "down", found.up)

    def _plan(self, found: dict[int, _Found]) -> Plan:
        present = {(number, "up") for number in found}
        downs = {(number, "down") for number, each in found.items() if self._has_down(each)}
        places = [{(each.loading, each.direction) for each in plan} for plan in self.needs.plans]
        fitting = [at for at, own in enumerate(places) if present | downs <= own]
        # A decreasing series too many can be left out, but only where it cannot stand for a lost loading.
        fitting += [
            at for at, own in enumerate(places) if present == {each for each in own if each[1] == "up"}
        ]
        if not fitting:
            message = _(
                "The table has %(count)s loadings from zero to zero, preloads aside (from cells %(cells)s), "
                "and the set-up has the series %(series)s. Look for a missing or extra row with force 0."
            )
            cells = listed(dict.fromkeys(each.stretches[0].loaded[0].cell.address for each in found.values()))
            series = listed(each.name for each in self.needs.plans[0])
            raise FileError(message % {"count": len(found), "cells": cells, "series": series})
        for number, _way in sorted(downs - places[fitting[0]]):
            cell = (found[number].stretches[0].down or found[number].stretches[0].up)[0].cell
            message = _("Cell %(cell)s: the set-up has no decreasing series in loading %(number)s.")
            self.values.leave_out("", cell.address, message % {"cell": cell.address, "number": number})
        return self.needs.plans[fitting[0]]

    def _loading(self, found: _Found | None, number: int) -> Loading:
        names: dict[str, str] = {each.direction: each.name for each in self.plan if each.loading == number}
        lacks = {way: _("The file has no series %(name)s.") % {"name": name} for way, name in names.items()}
        if found is None:
            points = {way: [Point(None, {}, lack)] * len(self.steps) for way, lack in lacks.items()}
            return Loading(points["up"], points.get("down"), [Zeros(points["up"][0], points["up"][:1])])
        descends = any(each.down for each in found.stretches)

        def series(way: str, columns: Columns, rows: str) -> list[Point]:
            if not columns:
                return [Point(None, {}, lacks[way])] * len(self.steps)
            own = {step.force: step.row for each in found.stretches for step in getattr(each, rows)}
            message = _("Series %(name)s has no row for the force %(force)s. Look at rows %(rows)s.")
            place = {"name": names[way], "rows": listed(each.rows for each in found.stretches)}
            return [
                Point(own[force], columns)
                if force in own
                else Point(None, columns, message % (place | {"force": shown(decimal_string(force))}))
                for force, _cell, _row in self.steps
            ]

        down = None
        if "down" in names:
            columns = found.down or (found.up if self._has_down(found) else {})
            down = series("down", columns, "down" if descends else "up")
        zeros = [_zeros(each, found, lacks["up"], descends) for each in found.stretches]
        position = position_of(found.stretches[0], self._since(found), [found.up, found.down], self.values)
        return Loading(series("up", found.up, "up"), down, zeros, position)


def _zeros(stretch: Stretch, found: _Found, lack: str, descends: bool) -> Zeros:
    begins = _(
        "Cell %(cell)s: the readings begin at force %(text)s. "
        "Put a row with force 0 and the zero reading above it."
    )
    ends = _(
        "Cell %(cell)s: the readings end at force %(text)s. "
        "Put a row with force 0 and the zero readings after unloading below it."
    )
    top, bottom = (step and step.row for step in (stretch.zero, stretch.zero_after))
    before = Point(top, found.up, begins % stretch.loaded[0].cell.named if found.up else lack)
    after = [
        Point(bottom, each, ends % stretch.loaded[-1].cell.named) for each in (found.down, found.up) if each
    ]
    if found.down and not descends:
        # A decreasing column that is read from the bottom up ends with its zero at the top.
        after.append(Point(top, found.down))
    return Zeros(before, after)
