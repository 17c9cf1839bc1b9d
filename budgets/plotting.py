"""This module gives all charts their look and their shared parts, and turns them into SVG."""

from collections.abc import Callable, Sequence
from functools import cache
from io import StringIO
from math import ceil
from threading import Lock
from typing import Any

import matplotlib
import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from numpy.typing import ArrayLike

from laboratory.typeface import FAMILY, font_file
from laboratory.wording import decimal_sign, versions

ACCENT, PALE, INK, GREY, RULE, LIMIT = "#14568c", "#a9c4dc", "#1b2530", "#55626f", "#dde3e9", "#a23b12"
STYLE: Any = {
    "font.family": FAMILY,
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,  # A unit is the user's text, whatever dollar signs it holds.
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.borderaxespad": 0,
    "legend.markerscale": 1.3,
    "figure.constrained_layout.h_pad": 4 / 72,
    "figure.facecolor": "none",  # A draft's watermark lies behind the charts.
    "figure.edgecolor": "none",
    "axes.facecolor": "none",
    "svg.hashsalt": "forcelab",
}

# Matplotlib's settings and font cache are global, and a web server has threads.
_lock = Lock()


class LocalFormatter(ScalarFormatter):
    """This formatter writes a tick's number in full, with the decimal sign of the active language."""

    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_scientific(False)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", decimal_sign())


def label(text: StrOrPromise, separator: str = " / ") -> str:
    """Return the text in each language of the certificate, joined by the separator."""
    return separator.join(versions(text))


def force_axis(axes: Axes, highest: float, unit: str) -> None:
    """Make the x-axis a force axis from zero to the top step."""
    axes.set_xlim(0, 1.04 * highest)
    axes.set_xlabel(f"{label(_('Force'))} in {unit}")
    axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10]))
    axes.grid(axis="y")


def zero_line(axes: Axes) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6)


def points(
    axes: Axes, x: ArrayLike, y: ArrayLike, expanded: ArrayLike, marker: str = "o", **style: Any
) -> None:
    """Draw values as marks, with their expanded uncertainties as error bars."""
    style = {"color": ACCENT} | style
    axes.errorbar(x, y, expanded, fmt=marker, markersize=3.5, elinewidth=1, capsize=2.5, **style)


def bars(
    axes: Axes, left: ArrayLike, right: ArrayLike, low: ArrayLike, high: ArrayLike, **style: Any
) -> None:
    """Draw bars from their four edges. The caller sets the axes' limits.

    They keep their place among the legend's lines, whereas those of `Axes.bar` always come last.
    """
    corners = np.stack(np.broadcast_arrays(left, low, right, low, right, high, left, high), axis=-1)
    axes.add_collection(PolyCollection(list(corners.reshape(-1, 4, 2)), **style), autolim=False)


def share_bars(axes: Axes, names: Sequence[str], shares: Sequence[float], texts: Sequence[object]) -> None:
    """Draw shares in per cent as bars, the first on top. Each states its figure, so there is no scale."""
    rows, reach = np.arange(len(names)), 1.13 * max(shares)
    axes.barh(rows, shares, height=0.6, color=ACCENT)
    for row, (share, text) in enumerate(zip(shares, texts, strict=True)):
        axes.text(share + 0.008 * reach, row, f"{text} %", va="center_baseline")
    axes.set(xlim=(0, reach), ylim=(len(names) - 0.4, -0.6), xticks=[])
    axes.spines["bottom"].set_visible(False)
    axes.tick_params(axis="y", left=False, labelcolor=INK)
    axes.set_yticks(rows, names)


def svg(
    paint: Callable[..., None], height_inches: float, text_as_paths: bool, panels: Sequence[int] = (1,)
) -> str:
    """Return the chart that `paint` draws as SVG, with a legend of all that it has labelled.

    `paint` gets the axes of each panel, and `panels` are their relative heights.
    A browser shows an SVG image without the page's fonts, so it needs `text_as_paths`. A PDF gets real text.
    """
    style = STYLE | {"svg.fonttype": "path" if text_as_paths else "none"}
    with _lock, matplotlib.rc_context(style):
        _load_font()
        figure = Figure(figsize=(6.7, height_inches), dpi=72, layout="constrained")
        stacked = list(figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=panels)[:, 0])
        for axes in stacked:
            axes.xaxis.set_major_formatter(LocalFormatter())
            axes.yaxis.set_major_formatter(LocalFormatter())
        paint(*stacked)
        _add_legend(figure, stacked)
        text = StringIO()
        figure.savefig(text, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
        return text.getvalue()


def _add_legend(figure: Figure, panels: Sequence[Axes]) -> None:
    """Put the legend of the panel with the most labels below the chart, in as few rows as fit its width."""
    found = (axes.get_legend_handles_labels() for axes in panels)
    handles, texts = max(found, key=lambda each: len(each[1]))
    for rows in range(1, len(texts) + 1):
        legend = figure.legend(handles, texts, loc="outside lower center", ncols=ceil(len(texts) / rows))
        extent = legend.get_window_extent()
        if extent.width <= figure.bbox.width or rows == len(texts):
            # A legend that takes more than a quarter of the height makes the chart taller.
            height = figure.get_figheight()
            figure.set_figheight(max(height, 0.75 * height + extent.height / figure.dpi))
            return
        legend.remove()


@cache
def _load_font() -> None:
    font_manager.fontManager.addfont(font_file())
