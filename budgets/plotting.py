"""The look of all charts, the parts that they share, and their way to SVG."""

from collections.abc import Callable, Sequence
from functools import cache
from io import StringIO
from threading import Lock
from typing import Any

import matplotlib
import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from numpy.typing import ArrayLike

from budgets.chart_layout import FONT_SIZE, LEGEND_SIZE, arrange
from budgets.lean_svg import lean_svg
from laboratory.collector import collector_paused
from laboratory.typeface import FAMILY, font_file
from laboratory.wording import decimal_sign, versions

ACCENT, PALE, INK, GREY, RULE, LIMIT = "#14568c", "#a9c4dc", "#1b2530", "#55626f", "#dde3e9", "#a23b12"
STYLE: Any = {
    "font.family": FAMILY,
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.parse_math": False,  # A unit is the user's text, whatever dollar signs it holds.
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": FONT_SIZE,
    "axes.titley": 1,  # Else each chart is laid out once more to place a title.
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "legend.frameon": False,
    "legend.fontsize": LEGEND_SIZE,
    "legend.borderaxespad": 0,
    "figure.facecolor": "none",  # A draft's watermark lies behind the charts.
    "figure.edgecolor": "none",
    "axes.facecolor": "none",
    "svg.hashsalt": "forcelab",
}

# Matplotlib's settings and font cache are global, and a web server has threads.
_lock = Lock()


class LocalFormatter(ScalarFormatter):
    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_scientific(False)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", decimal_sign())


def label(text: StrOrPromise, separator: str = " / ") -> str:
    return separator.join(versions(text))


def force_axis(axes: Axes, highest: float, unit: str) -> None:
    """From zero to the top step."""
    axes.set_xlim(0, 1.04 * highest)
    axes.set_xlabel(f"{label(_('Force'))} in {unit}")
    axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10]))
    axes.grid(axis="y")


def zero_line(axes: Axes) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6)


def points(
    axes: Axes, x: ArrayLike, y: ArrayLike, expanded: ArrayLike, marker: str = "o", **style: Any
) -> None:
    """Values with their expanded uncertainties."""
    axes.errorbar(
        x, y, expanded, fmt=marker, markersize=3.5, color=ACCENT, elinewidth=1, capsize=2.5, **style
    )


def bars(
    axes: Axes, left: ArrayLike, right: ArrayLike, low: ArrayLike, high: ArrayLike, **style: Any
) -> None:
    """One artist for all, where `Axes.bar` makes one for each. The caller sets the axes' limits."""
    corners = np.stack(np.broadcast_arrays(left, low, right, low, right, high, left, high), axis=-1)
    axes.add_collection(PolyCollection(list(corners.reshape(-1, 4, 2)), **style), autolim=False)


def share_bars(axes: Axes, names: Sequence[str], shares: Sequence[float], texts: Sequence[object]) -> None:
    """Shares in per cent, the first on top. Each bar states its figure, so there is no scale."""
    rows, reach = np.arange(len(names)), 1.13 * max(shares)
    bars(axes, 0, shares, rows - 0.3, rows + 0.3, facecolor=ACCENT, linewidth=0)
    for row, (share, text) in enumerate(zip(shares, texts, strict=True)):
        axes.text(share + 0.008 * reach, row, f"{text} %", va="center_baseline")
    axes.set(xlim=(0, reach), ylim=(len(names) - 0.4, -0.6), xticks=[])
    axes.spines["bottom"].set_visible(False)
    axes.tick_params(axis="y", left=False, labelcolor=INK)
    axes.set_yticks(rows, names)


def svg(
    paint: Callable[..., None], height_inches: float, text_as_paths: bool, panels: Sequence[int] = (1,)
) -> str:
    """`paint` gets the axes of each panel, and `panels` are their relative heights. Labels make the legend.

    A browser shows an SVG image without the page's fonts, so it gets outlines; a PDF gets real text.
    """
    with _lock, collector_paused(), matplotlib.rc_context(STYLE):
        _load_font()
        figure = Figure(figsize=(6.7, height_inches), dpi=72)
        stacked = list(figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=panels)[:, 0])
        for axes in stacked:
            axes.xaxis.set_major_formatter(LocalFormatter())
            axes.yaxis.set_major_formatter(LocalFormatter())
        paint(*stacked)
        arrange(figure, stacked)
        return matplotlib_svg(figure) if text_as_paths else lean_svg(figure)


def matplotlib_svg(figure: Figure) -> str:
    text = StringIO()
    # `savefig` would draw it twice.
    FigureCanvasSVG(figure).print_svg(text, metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return text.getvalue()


@cache
def _load_font() -> None:
    font_manager.fontManager.addfont(font_file())
