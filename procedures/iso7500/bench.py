"""This module lays out a testing machine's grid: each series has the machine's display and the standard's."""

import re
from math import isfinite
from typing import Any

from django.utils.translation import gettext as _

from budgets.bench import Live
from budgets.grid import Grid, GridCell
from calibrations.models import Run
from calibrations.setup import setup_of
from forcemath.iso7500.preview import preview
from laboratory.tabular import Figure, digits, entered, fixed, uncertainty
from laboratory.wording import shown
from procedures.iso7500 import labels
from procedures.iso7500.method import displays, held_by_standard
from procedures.iso7500.readings import series_of
from procedures.iso7500.standards import StandardInRun

Pair = dict[str, GridCell]
"""The cells of one series in one row, by display."""


class Iso7500Grid(Grid):
    template = "iso7500/templates/grid.html"
    has_timer = False
    charted = re.compile(r"\.indicated\.\d+$")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.standards = StandardInRun.all_in(run, setup_of(run).standards(run))
        self.held, self.displays = held_by_standard(run.method), displays(run.method["standards"])
        self.has_weights = any(each.record.is_weights for each in self.standards)
        self.corrects = any(each.record.calibration.get("correct_temperature") for each in self.standards)
        if self.corrects:
            self.before_loading += ("temperature_min", "temperature_max")
        self.has_targets = run.method["mode"] == "constant_reference" and "readings" in self.displays
        self.series = [(field, name, self._way(field)) for field, name, _values in series_of(run.readings)]
        self.headings = [
            f"{labels.DISPLAYS[key]} {name}" for _field, name, _way in self.series for key in self.displays
        ]
        self.units = [run.force_unit, run.reading_unit][: len(self.displays)] * len(self.series)
        self.rows, self.order = [], []
        for at, standard in enumerate(self.standards):
            block: list[dict[str, Any]] = [
                {"force": 0.0, "standard": standard, "cells": []},
                *(
                    {"force": force, "step": step, "pieces": standard.loads.get(force), "cells": []}
                    for step, force in zip(standard.steps, standard.forces, strict=True)
                ),
                {"force": 0.0, "cells": []},
            ]
            for field, name, _way in self.series:
                pairs = self._pairs(field, name, at)
                for row, pair in zip(block, pairs, strict=True):
                    row["cells"] += [pair.get(key) for key in self.displays]
                in_time = [*pairs[-2::-1], pairs[-1]] if field.endswith("down") else pairs
                self.order += [cell for pair in in_time for cell in pair.values() if cell.instruction]
            self.rows += block

    def _position(self, field: str) -> float | None:
        """Return the standard's position in a series. The complementary one stays in that of the last."""
        positions = self.run.method.get("positions")
        return positions and positions[-1 if field == "complementary" else int(field.split(".")[1])]

    def _accessories(self, field: str) -> str | None:
        """Tell whether a series is taken `with` or `without` the accessories, if the machine has any."""
        normally = self.run.method.get("accessories", {}).get("normally")
        return labels.OTHER_WAY[normally] if field == "complementary" else normally

    def _way(self, field: str) -> str:
        """Say how a series is taken, for its heading."""
        position, way = self._position(field), self._accessories(field)
        parts = [None if position is None else f"{shown(position)}°", way and labels.ACCESSORIES[way]]
        return " · ".join(map(str, filter(None, parts)))

    def _preparation(self, field: str, standard: StandardInRun) -> list[str]:
        """Return what to do before the first reading of an increasing series."""
        steps = []
        if field in ("series.0", "complementary") and (way := self._accessories(field)):
            message = _("Connect: %(accessories)s.") if way == "with" else _("Disconnect: %(accessories)s.")
            steps.append(message % {"accessories": self.run.method["accessories"]["name"]})
        position = self._position(field)
        if position is not None and field != "complementary" and not standard.record.is_weights:
            steps.append(_("Turn the standard to %(position)s°.") % {"position": shown(position)})
        return steps

    def _pairs(self, field: str, name: str, at: int) -> list[Pair]:
        """Return a series' cells for each row: zero, steps, residual indication."""
        standard, held = self.standards[at], self.held[at]
        down, own, is_weights = (
            field.endswith("down"),
            field.removesuffix(".down"),
            standard.record.is_weights,
        )
        names = {"series": name, "unit": self.run.force_unit, "standard": standard.record}
        first = [] if down else self._preparation(field, standard)
        if down:
            zero = None
        elif is_weights:
            zero, first = None, [*first, _("With no weight on it, zero the machine.")]
        elif held == "indicated":
            start = _("With %(standard)s unloaded, zero the machine and read the standard.") % names
            zero, first = " ".join([*first, start]), []
        else:
            zero, first = "", [*first, _("With %(standard)s unloaded, zero it and the machine.") % names]
        label = _("Series %(series)s, zero of the standard") % names
        pairs: list[Pair] = [{} if zero is None else {"readings": self.cell(f"{own}.zero.{at}", label, zero)}]
        for step, force in zip(standard.steps, standard.forces, strict=True):
            pairs.append({})
            if down and step == standard.steps[-1]:
                continue
            names |= {"force": shown(force), "pieces": " + ".join(standard.loads.get(force, ()))}
            instruction, first = " ".join([*first, _instruction(held, is_weights) % names]), []
            for key in displays([standard.entry]):
                label = f"{labels.DISPLAYS[key]} {_('%(series)s at %(force)s %(unit)s') % names}"
                pairs[-1][key] = self.cell(
                    f"{field}.{key}.{step}", label, "" if key == held else instruction, force
                )
        label = _("Series %(series)s, residual indication") % names
        residual = self.cell(
            f"{own}.indicated_zero_after.{at}", label, _("Unload, wait and read the machine.")
        )
        ends = all(other != f"{field}.down" for other, _name, _way in self.series)
        return [*pairs, {"indicated": residual} if ends else {}]

    @property
    def characteristics(self) -> list[tuple[str, str]]:
        reversal = [("hysteresis_pct", "ν")] if self.run.method.get("decreasing") else []
        return [("error_pct", "q"), ("repeatability_pct", "b"), *reversal, ("expanded_pct", "W")]

    @property
    def charted_title(self) -> str:
        return _("Indication error q in %")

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
                elif key.startswith(("series", "complementary")):
                    figures[f"readings.{key}.{step}"] = fixed(value, decimals if "readings" in key else 2)
                else:
                    figures[f"{key}.{step}"] = fixed(value, 2)
        return Live.of(run, figures, "expanded_pct" not in found, slips)


def _instruction(held: str, is_weights: bool) -> str:
    if is_weights:
        return _("Let %(pieces)s hang, and read the machine.")
    if held == "indicated":
        return _("Bring the machine’s display to %(force)s %(unit)s, and read the standard.")
    return _("Bring the standard to its target for %(force)s %(unit)s, and read the machine.")
