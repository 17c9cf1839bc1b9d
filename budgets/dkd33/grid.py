"""The readings grid of a run: its cells in the order of measuring, and their place on the page."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from calibrations.dkd33.readings import cells
from calibrations.models import Run
from forcemath.dkd33.sequences import SEQUENCES, Series
from laboratory.wording import shown, typed


@dataclass(frozen=True)
class GridCell:
    field: str
    text: str
    label: str
    instruction: str = ""
    force: float = 0.0

    @property
    def timer(self) -> str:
        """The wait that starts with the previous reading. Preloading and remounting come first otherwise."""
        if self.force:
            return "dwell"
        return (
            "zero" if self.field.startswith("readings.cycles") and self.field.endswith("zero_after") else ""
        )


class Grid:
    def __init__(self, run: Run) -> None:
        self.run, self.sequence = run, SEQUENCES[run.method["sequence"]]
        self._stored = cells(run.readings)
        self.preload = list(self._preload()) if "last_preload" in run.readings else []
        self.series = self.sequence.series
        self.columns = [self._column(series) for series in self.series]

    def _cell(self, field: str, label: str, instruction: str = "", force: float = 0.0) -> GridCell:
        path = f"readings.{field}"
        return GridCell(
            path, self.run.unread.get(path) or typed(self._stored[field] or ""), label, instruction, force
        )

    def _preload(self) -> Iterator[GridCell]:
        yield self._cell(
            "last_preload.zero",
            _("Zero before the last preload"),
            _("Read the zero before the last preload."),
        )
        yield self._cell(
            "last_preload.zero_after",
            _("Zero after the last preload"),
            _("Preload with the top step, unload, wait and read the zero."),
        )

    def _column(self, series: Series) -> list[GridCell | None]:
        """From the top: zero, the steps, zero after. None where this series has no such reading."""
        cycle, rising = f"cycles.{series.cycle}", series.direction == "up"
        names = {"series": series.name, "unit": self.run.force_unit}
        column: list[GridCell | None] = [None] * (len(self.run.forces) + 2)
        if rising:
            column[0] = self._cell(f"{cycle}.zero", _("%(series)s, zero before") % names, self._start(series))
        instruction = (
            _("Raise to %(force)s %(unit)s, wait and read.")
            if rising
            else _("Lower to %(force)s %(unit)s, wait and read.")
        )
        for step, force in enumerate(self.run.forces):
            names["force"] = shown(force)
            turning = not rising and step == len(self.run.forces) - 1
            column[step + 1] = self._cell(
                f"{cycle}.{series.direction}.{step}",
                _("%(series)s at %(force)s %(unit)s") % names,
                "" if turning else instruction % names,
                force,
            )
        if not rising or series.cycle not in self.sequence.with_down:
            label = _("%(series)s, zero after") % names
            column[-1] = self._cell(f"{cycle}.zero_after", label, _("Unload, wait and read the zero."))
        return column

    def _start(self, series: Series) -> str:
        if self.rotates_before(series.cycle):
            return _("Turn to the next mounting position, preload once, unload and read the zero.")
        if series.cycle == 0 and not self.preload:
            return _("Preload with the top step, unload, wait and read the zero.")
        return _("Read the zero.")

    def rotates_before(self, cycle: int) -> bool:
        return cycle > 0 and self.sequence.positions[cycle] != self.sequence.positions[cycle - 1]

    @property
    def order(self) -> list[GridCell]:
        """The order of measuring. A decreasing series starts from the top, which needs no second reading."""
        ordered: list[GridCell | None] = list(self.preload)
        for series, (zero, *steps, zero_after) in zip(self.series, self.columns, strict=True):
            ordered += [zero, *(steps if series.direction == "up" else steps[-2::-1]), zero_after]
        return [cell for cell in ordered if cell]

    @property
    def positions(self) -> list[tuple[GridCell, int]]:
        """Each cycle's mounting position, and how many columns it spans."""
        return [
            (
                self._cell(
                    f"cycles.{series.cycle}.position",
                    _("%(series)s, position in degrees") % {"series": series.name},
                ),
                1 + (series.cycle in self.sequence.with_down),
            )
            for series in self.series
            if series.direction == "up"
        ]

    @property
    def rows(self) -> list[dict[str, Any]]:
        forces = [0.0, *self.run.forces, 0.0]
        return [
            {
                "force": force,
                "step": row - 1 if force else None,
                "cells": [column[row] for column in self.columns],
            }
            for row, force in enumerate(forces)
        ]

    @property
    def labels(self) -> dict[str, str]:
        every = [
            *self.preload,
            *(cell for cell, _span in self.positions),
            *(c for column in self.columns for c in column),
        ]
        return {cell.field: cell.label for cell in every if cell}

    @property
    def characteristics(self) -> list[tuple[str, str]]:
        """What this sequence measures, as key and symbol."""
        symbols = {"repeatability": "b′", "reproducibility": "b", "hysteresis": "ν"}
        measured = [
            (f"{name}_pct", symbol) for name, symbol in symbols.items() if name not in self.sequence.apriori
        ]
        return [*measured, ("expanded_pct", "W")]
