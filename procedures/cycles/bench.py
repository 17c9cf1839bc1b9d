"""This module lays out the bench's grid for a run that is measured in cycles from zero to zero."""

from collections.abc import Iterator
from typing import Any, cast

from django.utils.translation import gettext as _

from budgets.bench import Live
from budgets.grid import Grid, GridCell
from calibrations.models import Run
from calibrations.readings import filled_cells
from calibrations.setup import setup_of
from forcemath.dkd33.sequences import LAYOUTS, Series
from laboratory.tabular import digits, fixed, uncertainty
from laboratory.wording import shown
from procedures.cycles.diagram import Diagram, loading_diagram
from procedures.cycles.setup import CycleSetup


class CycleGrid(Grid):
    template = "cycles/templates/grid.html"

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.sequence = LAYOUTS[cast(CycleSetup, setup_of(run)).layout(run.method)]
        self.extras = self.preload = list(self._preload()) if "last_preload" in run.readings else []
        self.series = self.sequence.series
        self.headings = [f"{each.name} {'↑' if each.direction == 'up' else '↓'}" for each in self.series]
        self.columns = [self._column(series) for series in self.series]
        self.positions, self.rows = list(self._positions()), self._rows()
        self.order = self.loadings = self._order()

    def _preload(self) -> Iterator[GridCell]:
        before = _("Read the zero before the last preload.")
        after = _("Preload with the top step, unload, wait and read the zero.")
        yield self.cell("last_preload.zero", _("Zero before the last preload"), before)
        yield self.cell("last_preload.zero_after", _("Zero after the last preload"), after)

    def _column(self, series: Series) -> list[GridCell | None]:
        """Return a series' cells from the top: zero, steps, zero after. One that is not read is None."""
        cycle, rising = f"cycles.{series.cycle}", series.direction == "up"
        names = {"series": series.name, "unit": self.run.force_unit}
        column: list[GridCell | None] = [None] * (len(self.run.forces) + 2)
        if rising:
            label = _("%(series)s, zero before") % names
            column[0] = self.cell(f"{cycle}.zero", label, self._first_instruction(series))
            instruction = _("Raise to %(force)s %(unit)s, wait and read.")
        else:
            instruction = _("Lower to %(force)s %(unit)s, wait and read.")
        for step, force in enumerate(self.run.forces):
            names["force"] = shown(force)
            turning = not rising and step == len(self.run.forces) - 1
            field, label = f"{cycle}.{series.direction}.{step}", _("%(series)s at %(force)s %(unit)s") % names
            column[step + 1] = self.cell(field, label, "" if turning else instruction % names, force, "dwell")
        if not rising or series.cycle not in self.sequence.with_down:
            label = _("%(series)s, zero after") % names
            column[-1] = self.cell(
                f"{cycle}.zero_after", label, _("Unload, wait and read the zero."), timer="zero"
            )
        return column

    def _first_instruction(self, series: Series) -> str:
        if self.rotates_before(series.cycle):
            return _("Turn to the next mounting position, preload once, unload and read the zero.")
        if series.cycle == 0 and not self.preload:
            return _("Preload with the top step, unload, wait and read the zero.")
        return _("Read the zero.")

    def rotates_before(self, cycle: int) -> bool:
        return cycle > 0 and self.sequence.positions[cycle] != self.sequence.positions[cycle - 1]

    def _order(self) -> list[GridCell]:
        """Return the cells in the order of measuring. The top step is not read again on the way down."""
        ordered: list[GridCell | None] = list(self.preload)
        for series, (zero, *steps, zero_after) in zip(self.series, self.columns, strict=True):
            ordered += [zero, *(steps if series.direction == "up" else steps[-2::-1]), zero_after]
        return [cell for cell in ordered if cell]

    def _positions(self) -> Iterator[tuple[GridCell, int]]:
        """Yield the cell of each cycle's mounting position, and the number of columns that it spans."""
        for series in self.series:
            if series.direction == "up":
                label = _("%(series)s, position in degrees") % {"series": series.name}
                span = 2 if series.cycle in self.sequence.with_down else 1
                yield self.cell(f"cycles.{series.cycle}.position", label), span

    def _rows(self) -> list[dict[str, Any]]:
        rows = zip([0.0, *self.run.forces, 0.0], *self.columns, strict=True)
        return [
            {"force": force, "step": row - 1 if force else None, "cells": cells}
            for row, (force, *cells) in enumerate(rows)
        ]

    @property
    def diagram(self) -> Diagram:
        cycles = range(len(self.sequence.positions))
        rotations = [f"readings.cycles.{cycle}.zero" for cycle in cycles if self.rotates_before(cycle)]
        columns = {series.name: column for series, column in zip(self.series, self.columns, strict=True)}
        return loading_diagram(self.run, self.loadings, rotations, columns)

    @property
    def characteristics(self) -> list[tuple[str, str]]:
        """Return the key and symbol of each characteristic that this sequence measures, and of W."""
        symbols = {"repeatability": "b′", "reproducibility": "b", "hysteresis": "ν"}
        absent = {*self.sequence.apriori, *([] if self.sequence.with_down else ["hysteresis"])}
        measured = [(f"{name}_pct", symbol) for name, symbol in symbols.items() if name not in absent]
        return [*measured, ("expanded_pct", "W")]

    @staticmethod
    def live(run: Run) -> Live:
        procedure = cast(CycleSetup, setup_of(run))
        live, measured = procedure.preview(run), LAYOUTS[procedure.layout(run.method)].series
        decimals = max(
            (len(value.partition(".")[2]) for value in filled_cells(run.readings).values()), default=0
        )
        zero_error = live["zero_error_pct"]
        figures = {"zero_error_pct": None if zero_error is None else digits(zero_error, 2)}
        for index, step in enumerate(live["steps"]):
            for series in measured:
                field = f"readings.cycles.{series.cycle}.{series.direction}.{index}"
                figures[field] = fixed(step["deflections"][series.name], decimals)
            for key in ("repeatability_pct", "reproducibility_pct", "hysteresis_pct"):
                figures[f"{key}.{index}"] = fixed(step[key], 3)
            if step["expanded_pct"] is not None:
                least = max(step["cmc_pct"] or 0.0, step.get("floor_pct") or 0.0)
                figures[f"expanded_pct.{index}"] = uncertainty(step["expanded_pct"], least)
        return Live(figures, live["provisional"], procedure.finding_messages(live["suspects"]))
