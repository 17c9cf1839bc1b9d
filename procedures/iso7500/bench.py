"""This module lays out a testing machine's grid: each series has the machine's display and the standard's."""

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
from procedures.iso7500.readings import COLUMNS, series_of, steps_by_standard


class Iso7500Grid(Grid):
    template = "iso7500/templates/grid.html"
    has_timer = False

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.held, self.standards = HELD[run.method["mode"]], setup_of(run).standards(run)
        self.series = [(field, name) for field, name, _values in series_of(run.readings)]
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
        """Return a series' machine and standard cells for each row: zero, steps, residual indication."""
        down, own = field.endswith("down"), field.removesuffix(".down")
        names = {"series": name, "unit": self.run.force_unit, "standard": self.standards[at]}
        is_read = self.held == "indicated"
        start = _("With %(standard)s unloaded, zero the machine and read the standard.") if is_read else ""
        label = _("Series %(series)s, zero of the standard") % names
        zero = self.cell(f"{own}.zero.{at}", label, start % names)
        pairs: list[list[GridCell | None]] = [[None, None if down else zero]]
        for step in steps:
            if down and step == steps[-1]:
                pairs.append([None, None])
                continue
            force = self.run.forces[step]
            names["force"] = shown(force)
            if is_read:
                instruction = _("Bring the machine’s display to %(force)s %(unit)s, and read the standard.")
            else:
                instruction = _(
                    "Bring the standard to its target for %(force)s %(unit)s, and read the machine."
                )
            if not (is_read or down) and step == steps[0]:
                instruction = _("With %(standard)s unloaded, zero it and the machine.") + " " + instruction
            pairs.append([])
            for key in COLUMNS:
                label = f"{labels.DISPLAYS[key]} {_('%(series)s at %(force)s %(unit)s') % names}"
                prompt = "" if key == self.held else instruction % names
                pairs[-1].append(self.cell(f"{field}.{key}.{step}", label, prompt, force))
        label = _("Series %(series)s, residual indication") % names
        residual = self.cell(
            f"{own}.indicated_zero_after.{at}", label, _("Unload, wait and read the machine.")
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
        return Live(figures, "expanded_pct" not in found, setup_of(run).finding_messages(slips))
