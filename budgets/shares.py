"""This module draws each component's share of the variance (DKD-R 3-3, Figure 12)."""

from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from budgets.plotting import label, share_bars, svg
from budgets.report import Report
from laboratory.tabular import fixed


def draw(report: Report, _name: str, step: int, text_as_paths: bool) -> str:
    names, values = zip(*report.shares(step), strict=True)

    def paint(axes: Axes) -> None:
        share_bars(axes, [label(name) for name in names], values, [fixed(value, 1) for value in values])
        axes.set_xlabel(f"{label(_('Share of the variance'))} in %, {report.step_names[step]}")

    return svg(paint, 0.4 + 0.17 * len(names), text_as_paths)
