"""A testing machine's grid: for each series, the machine's display beside the standard's."""

from math import isfinite
from typing import Any

from django.utils.translation import gettext as _

from budgets.bench import Live
from budgets.grid import Grid, GridCell
from calibrations.models import Run
from calibrations.setup import setup_of
from forcemath.iso7500.document import HELD
from forcemath.iso7500.preview import preview
from laboratory.tabular import Figure, digits, entered, fixed, uncertainty
from laboratory.wording import shown
from procedures.iso7500 import labels
from procedures.iso7500.readings import COLUMNS, columns, steps_by_standard


class Iso7500Grid(Grid):
    template = "iso7500/templates/grid.html"
    has_timer = False

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.held, self.standards = HELD[run.method["mode"]], setup_of(run).standards(run)
        self.series = [(field, name) for field, name, _values in columns(run.readings)]
        self.headings = [f"{labels.DISPLAYS[key]} {name}" for _field, name in self.series for key in COLUMNS]
        self.rows, self.order = [], []
        for at, steps in enumerate(steps_by_standard(run.method, run.forces)):
            block: list[dict[str, Any]] = [
                {"force": 0.0, "standard": self.standards[at], "cells": []},
                *({"force": run.forces[step], "step": step, "cells": []} for step in steps),
                {"force": 0.0, "cells": []},
            ]
            for field, name in self.series:
                pairs = self._pairs(field, name, at, steps)
                for row, pair in zip(block, pairs, strict=True):
                    row["cells"] += pair
                in_time = [*pairs[-2::-1], pairs[-1]] if field.endswith("down") else pairs
                self.order += [cell for pair in in_time for cell in pair if cell and cell.instruction]
            self.rows += block

    def _pairs(self, field: str, name: str, at: int, steps: list[int]) -> list[list[GridCell | None]]:
        """From the top: zero, the steps, the residual indication."""
        down, own = field.endswith("down"), field.removesuffix(".down")
        names = {"series": name, "unit": self.run.force_unit, "standard": self.standards[at]}
        is_read = self.held == "indicated"
        start = (
            _("With %(standard)s unloaded, zero the machine and read the standard.") % names
            if is_read
            else ""
        )
        zero = self.cell(f"{own}.zero.{at}", _("Series %(series)s, zero of the standard") % names, start)
        pairs: list[list[GridCell | None]] = [[None, None if down else zero]]
        for step in steps:
            names["force"] = shown(self.run.forces[step])
            instruction = (
                _("Bring the machine’s display to %(force)s %(unit)s, and read the standard.")
                if is_read
                else _("Bring the standard to its target for %(force)s %(unit)s, and read the machine.")
            )
            if not (is_read or down) and step == steps[0]:
                instruction = _("With %(standard)s unloaded, zero it and the machine.") + " " + instruction
            pairs.append(
                [
                    None
                    if down and step == steps[-1]
                    else self.cell(
                        f"{field}.{key}.{step}",
                        f"{labels.DISPLAYS[key]} {_('%(series)s at %(force)s %(unit)s') % names}",
                        "" if key == self.held else instruction % names,
                        self.run.forces[step],
                    )
                    for key in COLUMNS
                ]
            )
        residual = self.cell(
            f"{own}.indicated_zero_after.{at}",
            _("Series %(series)s, residual indication") % names,
            _("Unload, wait and read the machine."),
        )
        ends = all(other != f"{field}.down" for other, _name in self.series)
        return [*pairs, [residual if ends else None, None]]

    @property
    def characteristics(self) -> list[tuple[str, str]]:
        reversal = [("hysteresis_pct", "ν")] if self.run.method.get("decreasing") else []
        return [("error_pct", "q"), ("repeatability_pct", "b"), *reversal, ("expanded_pct", "W")]

    @staticmethod
    def live(run: Run) -> Live:
        found, slips = preview(setup_of(run).own_document(run))
        decimals = entered(run.resolution or 1).decimals + 1
        figures: dict[str, Figure | None] = {}
        for key, values in found.items():
            for step, value in enumerate(values.tolist()):
                if not isfinite(value):
                    continue
                if key == "target":
                    figures[f"target.{step}"] = digits(value, 6)
                elif key == "expanded_pct":
                    figures[f"{key}.{step}"] = uncertainty(value)
                elif key.startswith("series"):
                    figures[f"readings.{key}.{step}"] = fixed(value, decimals if "readings" in key else 2)
                else:
                    figures[f"{key}.{step}"] = fixed(value, 2)
        return Live(figures, "expanded_pct" not in found, setup_of(run).worded(slips))
