"""This module lays out what a file would make of a run: its grid, the figures so far, and their chart."""

from math import isfinite, nan
from statistics import median
from typing import Any

from django.utils.translation import gettext as _

from budgets.grid import Grid, GridCell
from budgets.quick_chart import Chart, chart
from calibrations.file_import import Proposal
from calibrations.models import Run
from laboratory.tabular import Figure
from laboratory.wording import shown


def result_context(run: Run, proposal: Proposal, grid_class: type[Grid]) -> dict[str, Any]:
    grid, old_labels = grid_class(proposal.run), grid_class(run).labels
    suspects = proposal.suspects
    marked = [*(("suspect", each) for each in suspects), *(("gap", each) for each in proposal.gaps)]
    marks = {each["field"]: kind for kind, each in marked if each["field"]}

    def cell_context(cell: GridCell | None) -> dict[str, Any] | None:
        if cell is None:
            return None
        return {
            "label": cell.label,
            "text": cell.text.replace("-", "−"),
            "address": proposal.addresses.get(cell.field, "").rpartition("!")[2],
            "mark": marks.get(cell.field),
        }

    changes = [
        (old_labels[each.field], run.unread.get(each.field) or shown(each.old), each.new and shown(each.new))
        for each in sorted(proposal.changes, key=lambda change: change.new is not None)
    ]
    return {
        "proposal": proposal,
        "notes": proposal.notes,
        "headings": grid.headings,
        "units": grid.units,
        "preload": [cell_context(cell) for cell in grid.extras],
        "positions": grid.positions,
        "rows": [(row["force"], [cell_context(cell) for cell in row["cells"]]) for row in grid.rows],
        "suspects": [each | {"label": grid.labels.get(each["field"] or "")} for each in suspects],
        "gaps": proposal.gap_messages,
        "marked_cells": {each["cell"]: kind for kind, each in marked if each["cell"]},
        "steps_change": proposal.run.forces != run.forces,
        "changes": changes,
        "outcome": _outcome(grid, marks),
    }


def _outcome(grid: Grid, marks: dict[Any, str]) -> dict[str, Any]:
    """Return the figure that each series gives at each step, as the rows of a table and as a chart."""
    figures, steps = grid.live(grid.run).figures, [row for row in grid.rows if row["force"]]
    series: list[tuple[str, list[tuple[Figure | None, str | None]]]] = []
    for heading, cells in zip(
        grid.headings, zip(*(row["cells"] for row in steps), strict=True), strict=False
    ):
        fields = [cell.field if cell else "" for cell in cells]
        if any(map(grid.charted.search, fields)):
            series.append((heading, [(figures.get(field), marks.get(field)) for field in fields]))
    forces = [row["force"] for row in steps]
    curves = {name: [each.value if each else nan for each, _mark in column] for name, column in series}
    return {
        "title": grid.charted_title,
        "headings": [heading for heading, _column in series],
        "rows": list(zip(forces, zip(*(column for _heading, column in series), strict=True), strict=False)),
        "charts": _charts(grid, forces, curves),
    }


def _charts(grid: Grid, forces: list[float], series: dict[str, list[float]]) -> list[Chart]:
    series = {name: line for name, line in series.items() if any(map(isfinite, line))}
    ratios = [y / x for line in series.values() for x, y in zip(forces, line, strict=True) if isfinite(y)]
    if not ratios:
        return []
    charts = [chart(grid.charted_title, forces, series)]
    # Deflections lie on top of each other, so their distance from one line shows how the series differ.
    if grid.is_proportional and (slope := median(ratios)):
        off = {
            name: [100 * (y / x / slope - 1) for x, y in zip(forces, line, strict=True)]
            for name, line in series.items()
        }
        charts.append(chart(_("Deviation from a straight line in %"), forces, off))
    return charts
