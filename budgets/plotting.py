"""The look of all charts, and their way to SVG."""

from collections.abc import Callable
from functools import cache
from io import StringIO
from threading import Lock
from typing import Any

import matplotlib
from django.conf import settings
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from lxml import etree
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from laboratory.collector import collector_paused
from laboratory.wording import decimal_sign, languages, versions

ACCENT, PALE, INK, GREY, RULE, LIMIT = "#14568c", "#a9c4dc", "#1b2530", "#55626f", "#dde3e9", "#a23b12"
STYLE: Any = {
    "font.family": "Source Sans Pro",
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,  # A unit is the user's text, whatever dollar signs it holds.
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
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
    """From zero to the top step, with the legend below."""
    axes.set_xlim(0, 1.04 * highest)
    axes.set_xlabel(f"{label(_('Force'))} in {unit}")
    axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10]))
    axes.grid(axis="y")
    axes.figure.legend(loc="outside lower center", ncols=3 if len(languages()) == 1 else 2)


@cache
def _load_font() -> None:
    font_manager.fontManager.addfont(settings.FONT_DIR / "SourceSansPro-Regular.ttf")


def svg(paint: Callable[..., None], height_inches: float, text_as_paths: bool, panels: int = 1) -> str:
    """A browser shows an SVG image without the page's fonts, so it gets outlines; a PDF gets real text."""
    style = STYLE | {"svg.fonttype": "path" if text_as_paths else "none"}
    with _lock, collector_paused(), matplotlib.rc_context(style):
        _load_font()
        figure = Figure(figsize=(6.7, height_inches), layout="constrained")
        stacked = figure.subplots(panels, sharex=True, squeeze=False)[:, 0]
        for axes in stacked:
            axes.xaxis.set_major_formatter(LocalFormatter())
            axes.yaxis.set_major_formatter(LocalFormatter())
        paint(*stacked)
        text = StringIO()
        # `savefig` would draw it twice.
        FigureCanvasSVG(figure).print_svg(text, metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return _flattened(text.getvalue())


def _flattened(drawing: str) -> str:
    """Most of Matplotlib's elements are groups that only name their content. WeasyPrint pays for each."""
    root = etree.fromstring(drawing.encode(), etree.XMLParser(remove_blank_text=True, remove_comments=True))
    for group in root.iter("{*}g"):
        if set(group.attrib) <= {"id"}:
            group.tag = "idle"
    etree.strip_tags(root, "idle")
    return str(etree.tostring(root, encoding="unicode"))
