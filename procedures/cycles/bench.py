"""This module lays out the bench's grid for a run that is measured in cycles from zero to zero."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar, cast

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from budgets.bench import Live
from budgets.grid import Grid, GridCell
from calibrations.models import Machine, Run
from calibrations.setup import setup_of
from forcemath.cycles import Mounting, mountings
from forcemath.dkd33.sequences import LAYOUTS, Series
from laboratory.tabular import digits, fixed, uncertainty
from laboratory.wording import shown
from procedures.cycles.diagram import Diagram, loading_diagram
from procedures.cycles.machines import reference_transducer, referenced_steps
from procedures.cycles.readings import beside_readings, item_readings
from procedures.cycles.setup import CycleSetup

T = TypeVar("T")
BESIDE = {"forces": gettext_lazy("force that acted"), "reference": gettext_lazy("reference transducer")}


class CycleGrid(Grid):
    """Each series has a column of readings, after that of the force that acted if the run records it."""

    template = "cycles/templates/grid.html"
    charted, is_proportional = re.compile(r"\.(up|down)\.\d+$"), True

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.sequence = LAYOUTS[cast(CycleSetup, setup_of(run)).layout(run.method)]
        self.series, self.beside = self.sequence.series, beside_readings(run.method)
        self.transducer = reference_transducer(run)
        self.mountings = mountings(run.forces, run.method.get("second_machine_from"))
        self.extras = self.preload = list(self._preload()) if "last_preload" in run.readings else []
        names = [f"{each.name} {'↑' if each.direction == 'up' else '↓'}" for each in self.series]
        self.headings = [
            each for name in names for each in self._beside_and(f"{name} {BESIDE.get(self.beside)}", name)
        ]
        beside_unit = self.transducer.reading_unit if self.transducer else run.force_unit
        self.units = self._beside_and(beside_unit, run.reading_unit) * len(names)
        self.positions = list(self._positions())
        self.rows, self.order = [], []
        self.diagrams: list[Diagram] = []
        for mounting, machine in zip(self.mountings, (run.machine, run.second_machine), strict=False):
            self._add_block(mounting, machine if len(self.mountings) > 1 else None)

    def _beside_and(self, beside: T, reading: T) -> list[T]:
        """Return what stands in a series' columns, of which there is one unless forces are recorded."""
        return [beside, reading] if self.beside else [reading]

    def _preload(self) -> Iterator[GridCell]:
        before = _("Read the zero before the last preload.")
        after = _("Preload with the top step, unload, wait and read the zero.")
        where = f" ({self.run.second_machine})" if self.run.second_machine else ""
        if where:
            before = _("Mount the item in the second machine, preload, unload, wait and read the zero.")
        yield self.cell("last_preload.zero", _("Zero before the last preload") + where, before)
        yield self.cell("last_preload.zero_after", _("Zero after the last preload") + where, after)

    def _add_block(self, mounting: Mounting, machine: Machine | None) -> None:
        """Add the rows of one machine, from zero to zero. All its series are measured before the next's."""
        rows: list[dict[str, Any]] = [
            {"force": 0.0, "machine": machine, "cells": []},
            *({"force": self.run.forces[step], "step": step, "cells": []} for step in mounting.steps),
            {"force": 0.0, "cells": []},
        ]
        preload = self.preload if mounting == self.mountings[-1] else []
        order, loadings, columns = list(preload), list(preload), {}
        for series in self.series:
            readings = columns[series.name] = self._readings(series, mounting, bool(preload))
            pairs = list(map(self._beside_and, self._beside(series, mounting, readings), readings))
            for row, pair in zip(rows, pairs, strict=True):
                row["cells"] += pair
            in_time = pairs if series.direction == "up" else [*pairs[-2::-1], pairs[-1]]
            order += [cell for pair in in_time for cell in pair if cell and cell.instruction]
            loadings += [cell for *_beside, cell in in_time if cell and cell.instruction]
        turned = filter(self.rotates_before, range(len(self.sequence.positions)))
        rotations = [f"readings.cycles.{cycle}.{mounting.zero}" for cycle in turned]
        self.diagrams.append(loading_diagram(self.run, loadings, rotations, columns))
        self.rows, self.order = self.rows + rows, self.order + order

    def _readings(self, series: Series, mounting: Mounting, has_preload: bool) -> list[GridCell | None]:
        """Return a series' cells from the top: zero, steps, zero after. One that is not read is None."""
        cycle, rising, forces = f"cycles.{series.cycle}", series.direction == "up", self.run.forces
        names = {"series": series.name, "unit": self.run.force_unit}
        where = f" ({self.run.second_machine})" if mounting.steps.start else ""
        before = after = None
        if rising:
            instruction = self._first_instruction(series, mounting, has_preload)
            before = self.cell(
                f"{cycle}.{mounting.zero}", _("%(series)s, zero before") % names + where, instruction
            )
        if not rising or series.cycle not in self.sequence.with_down:
            label, instruction = (
                _("%(series)s, zero after") % names + where,
                _("Unload, wait and read the zero."),
            )
            after = self.cell(f"{cycle}.{mounting.zero_after}", label, instruction, timer="zero")
        column: list[GridCell | None] = []
        for step in mounting.steps:
            names["force"] = shown(forces[step])
            if rising:
                instruction = _("Raise to %(force)s %(unit)s, wait and read.")
            elif step == len(forces) - 1:
                instruction = ""  # The top step is not read again on the way down.
            elif step == mounting.steps[-1]:
                instruction = _("Go above %(force)s %(unit)s if the machine can, lower to it, wait and read.")
            else:
                instruction = _("Lower to %(force)s %(unit)s, wait and read.")
            field, label = f"{cycle}.{series.direction}.{step}", _("%(series)s at %(force)s %(unit)s") % names
            column.append(self.cell(field, label, instruction % names, forces[step], "dwell"))
        return [before, *column, after]

    def _beside(
        self, series: Series, mounting: Mounting, readings: list[GridCell | None]
    ) -> list[GridCell | None]:
        """Return the cells of the force that acted, or of the reference transducer, beside these readings.

        They are read first, so they take over each reading's instruction and timer.
        """
        column: list[GridCell | None] = [None] * len(readings)
        if not self.beside or (
            self.transducer and referenced_steps(self.run, self.transducer) != mounting.steps
        ):
            return column
        cycle = f"cycles.{series.cycle}"
        fields = [f"{cycle}.{series.direction}_{self.beside}.{step}" for step in mounting.steps]
        for row, field in enumerate([f"{cycle}.reference_zero" if self.transducer else "", *fields]):
            if field and (own := readings[row]):
                label = f"{own.label}, {BESIDE[self.beside]}"
                column[row] = self.cell(field, label, own.instruction, own.force, own.timer)
                readings[row] = replace(
                    own, instruction=own.instruction and _("Read the calibration item."), timer=""
                )
        return column

    def _first_instruction(self, series: Series, mounting: Mounting, has_preload: bool) -> str:
        if self.rotates_before(series.cycle):
            return _("Turn to the next mounting position, preload once, unload and read the zero.")
        if series.cycle > 0 or has_preload:
            return _("Read the zero.")
        if mounting.steps.start:
            return _("Mount the item in the second machine, preload, unload, wait and read the zero.")
        if len(self.mountings) > 1:
            return _("Preload with the first machine’s top step, unload, wait and read the zero.")
        return _("Preload with the top step, unload, wait and read the zero.")

    def rotates_before(self, cycle: int) -> bool:
        return cycle > 0 and self.sequence.positions[cycle] != self.sequence.positions[cycle - 1]

    def _positions(self) -> Iterator[tuple[GridCell, int]]:
        """Yield the cell of each cycle's mounting position, and the number of columns that it spans."""
        for series in self.series:
            if series.direction == "up":
                label = _("%(series)s, position in degrees") % {"series": series.name}
                span = (2 if series.cycle in self.sequence.with_down else 1) * (2 if self.beside else 1)
                yield self.cell(f"cycles.{series.cycle}.position", label), span

    @property
    def characteristics(self) -> list[tuple[str, str]]:
        """Return the key and symbol of each characteristic that this sequence measures, and of W."""
        symbols = {"repeatability": "b′", "reproducibility": "b", "hysteresis": "ν"}
        absent = {*self.sequence.apriori, *([] if self.sequence.with_down else ["hysteresis"])}
        measured = [(f"{name}_pct", symbol) for name, symbol in symbols.items() if name not in absent]
        return [*measured, ("expanded_pct", "W")]

    @property
    def charted_title(self) -> str:
        return f"{_('Deflection')} in {self.run.reading_unit}"

    @staticmethod
    def live(run: Run) -> Live:
        procedure = cast(CycleSetup, setup_of(run))
        live, measured = procedure.preview(run), LAYOUTS[procedure.layout(run.method)].series
        decimals = max((len(value.partition(".")[2]) for value in item_readings(run.readings)), default=0)
        zero_error = live["zero_error_pct"]
        figures = {"zero_error_pct": None if zero_error is None else digits(zero_error, 2)}
        for index, step in enumerate(live["steps"]):
            for series in measured:
                field = f"readings.cycles.{series.cycle}.{series.direction}.{index}"
                figures[field] = fixed(step["deflections"][series.name], decimals)
                if acted := step.get("forces_acted", {}).get(series.name):
                    figures[f"readings.cycles.{series.cycle}.{series.direction}_reference.{index}"] = digits(
                        acted, 6
                    )
            for key in ("repeatability_pct", "reproducibility_pct", "hysteresis_pct"):
                figures[f"{key}.{index}"] = fixed(step[key], 3)
            if step["expanded_pct"] is not None:
                least = max(step["cmc_pct"] or 0.0, step.get("floor_pct") or 0.0)
                figures[f"expanded_pct.{index}"] = uncertainty(step["expanded_pct"], least)
        return Live.of(run, figures, live["provisional"], live["suspects"])
