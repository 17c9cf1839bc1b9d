"""A chart's legend and margins, from the widths of its texts. All lengths are in points.

Matplotlib's layout engines lay the chart out twice more to find them, which takes longer than drawing it.
"""

from collections.abc import Sequence
from math import ceil, cos, radians, sin

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from laboratory.typeface import text_width

FONT_SIZE, LINE, EDGE, TICK, GAP = 9, 11, 3, 7, 4
# A legend's row, and what an entry takes beside its text, are in em.
LEGEND_SIZE, LEGEND_ROW, LEGEND_KEY, LEGEND_GAP = 8.5, 1.5, 2.8, 2.0
# As parts of the chart's height and width.
LEAST_PLOTTED, WIDEST_MARGIN = 0.5, 0.49


def arrange(figure: Figure, panels: Sequence[Axes]) -> None:
    """The panels lie one above the other, and share the lowest one's x-axis."""
    # In this order, since the panels' height decides which ticks they get.
    _set_top_and_bottom(figure, panels)
    _set_sides(figure, panels)


def _set_top_and_bottom(figure: Figure, panels: Sequence[Axes]) -> None:
    x_axis = panels[-1].xaxis
    widest, slant = _widest_tick(x_axis), radians(x_axis.get_tick_params().get("rotation", 0))
    ticks = TICK + widest * sin(slant) + FONT_SIZE * cos(slant) if widest else 0
    title = LINE + GAP if panels[0].get_title("left") else 0
    top, between = EDGE + GAP + title, LINE + title
    bottom = EDGE + _legend(figure, panels) + ticks + _label_depth(x_axis)
    margins = top + between * (len(panels) - 1) + bottom
    # A long legend makes the chart taller.
    plotted = max(figure.bbox.height - margins, LEAST_PLOTTED * figure.bbox.height)
    height = plotted + margins
    figure.set_figheight(height / figure.dpi)
    figure.subplots_adjust(
        bottom=bottom / height, top=1 - top / height, hspace=between * len(panels) / plotted
    )
    x_axis.set_label_coords(0.5, -(ticks + GAP) / panels[-1].bbox.height)


def _set_sides(figure: Figure, panels: Sequence[Axes]) -> None:
    """The first panel may have a secondary y-axis, on its right."""
    first = [axes.yaxis for axes in panels]
    second = [axes.yaxis for axes in panels[0].child_axes]
    for axis in second:
        axis.axes.apply_aspect()  # Only now does it take its limits from the first.
    ticks_left, ticks_right = (TICK + max(map(_widest_tick, side), default=0) for side in (first, second))
    overhang = _widest_tick(panels[-1].xaxis) / 2
    left, right = (
        min(
            WIDEST_MARGIN,
            (EDGE + max([overhang, *(ticks + _label_depth(axis) for axis in side)])) / figure.bbox.width,
        )
        for ticks, side in ((ticks_left, first), (ticks_right, second))
    )
    figure.subplots_adjust(left=left, right=1 - right)
    for axis in first:
        axis.set_label_coords(-(ticks_left + GAP) / panels[0].bbox.width, 0.5)
    for axis in second:
        axis.set_label_coords(1 + (ticks_right + GAP) / panels[0].bbox.width, 0.5, panels[0].transAxes)


def _widest_tick(axis: Axis) -> float:
    labels = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    return FONT_SIZE * max((text_width(line) for each in labels for line in each.splitlines()), default=0)


def _label_depth(axis: Axis) -> float:
    lines = axis.get_label_text().splitlines()
    return GAP + LINE * len(lines) if lines else 0


def _legend(figure: Figure, panels: Sequence[Axes]) -> float:
    """Puts the legend of the panel with most labels below, in as few rows as fit. Returns its height."""
    found = (axes.get_legend_handles_labels() for axes in panels)
    handles, texts = max(found, key=lambda each: len(each[1]))
    if not texts:
        return 0
    widths = [LEGEND_KEY + text_width(text) + LEGEND_GAP for text in texts]
    room = (figure.bbox.width - 2 * EDGE) / LEGEND_SIZE + LEGEND_GAP
    fitting = (
        rows for rows in range(1, len(widths)) if _legend_width(widths, ceil(len(widths) / rows)) <= room
    )
    columns = ceil(len(widths) / next(fitting, len(widths)))
    figure.legend(handles, texts, loc="lower center", ncols=columns)
    return GAP + ceil(len(widths) / columns) * LEGEND_ROW * LEGEND_SIZE


def _legend_width(widths: list[float], columns: int) -> float:
    """Matplotlib fills column after column, as `array_split` does."""
    return float(sum(column.max() for column in np.array_split(widths, columns)))
