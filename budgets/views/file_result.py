"""This module lays out what a file would make of a run: its grid, the figures so far, and their chart."""

from base64 import b64encode
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes

from budgets import plotting
from budgets.grid import Grid, GridCell
from calibrations.file_import import Proposal
from calibrations.models import Run
from laboratory.tabular import Figure
from laboratory.wording import shown

MARKERS = "os^vD<>p"
COLOURS = (plotting.ACCENT, "#a23b12", "#1c6638", "#6b3fa0", "#8a6100", "#0b7285", plotting.GREY)


def result_context(run: Run, proposal: Proposal, grid_class: type[Grid]) -> dict[str, Any]:
    grid, old_labels = grid_class(proposal.run), grid_class(run).labels
    suspects = proposal.suspects
    marks = {each["field"]: "suspect" for each in suspects} | {each["field"]: "gap" for each in proposal.gaps}

    def cell_context(cell: GridCell | None) -> dict[str, Any] | None:
        return cell and {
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
        "headings": grid.headings,
        "preload": [cell_context(cell) for cell in grid.extras],
        "positions": grid.positions,
        "rows": [(row["force"], [cell_context(cell) for cell in row["cells"]]) for row in grid.rows],
        "suspects": [each | {"label": grid.labels.get(each["field"] or "")} for each in suspects],
        "gaps": list(dict.fromkeys(each["message"] for each in proposal.gaps)),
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
    curves = {name: [each.value if each else np.nan for each, _mark in column] for name, column in series}
    return {
        "title": grid.charted_title,
        "headings": [heading for heading, _column in series],
        "rows": list(zip(forces, zip(*(column for _heading, column in series), strict=True), strict=False)),
        "chart": _chart(grid, forces, curves),
    }


def _chart(grid: Grid, forces: list[float], curves: dict[str, list[float]]) -> str:
    """Return the chart as a data URL, since the mapping has no address. It is empty if there is no figure."""
    curves = {name: values for name, values in curves.items() if np.isfinite(values).any()}
    if not curves:
        return ""
    x, y = np.array(forces), np.array(list(curves.values()))
    panels = [(grid.charted_title, y)]
    # Deflections lie on top of each other, so their distance from one line shows how the series differ.
    if grid.is_proportional and (slope := np.nanmedian(y / x)):
        panels.append((_("Deviation from a straight line in %"), 100 * (y / x / slope - 1)))

    def paint(*stacked: Axes) -> None:
        for axes, (title, values) in zip(stacked, panels, strict=True):
            for index, (name, line) in enumerate(zip(curves, values, strict=True)):
                style = {"marker": MARKERS[index % len(MARKERS)], "color": COLOURS[index % len(COLOURS)]}
                axes.plot(x, line, label=name, markersize=4, linewidth=0.8, **style)
            axes.set_title(title)
            axes.grid(axis="y")
            plotting.zero_line(axes)
        plotting.force_axis(stacked[-1], max(forces), grid.run.force_unit)

    chart = plotting.svg(paint, 1.6 + 1.1 * len(panels), True, [1] * len(panels), width_inches=4.6)
    return f"data:image/svg+xml;base64,{b64encode(chart.encode()).decode()}"
