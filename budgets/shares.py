"""The chart of each component's share of the variance (DKD-R 3-3, Figure 12)."""

from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from budgets.plotting import ACCENT, INK, label, svg
from budgets.report import Report
from laboratory.tabular import fixed


def draw(report: Report, _name: str, step: int, text_as_paths: bool) -> str:
    names, values = zip(*report.shares(step), strict=True)

    def paint(axes: Axes) -> None:
        bars = axes.barh(
            range(len(names)), values, 0.62, color=ACCENT, tick_label=[label(name) for name in names]
        )
        axes.bar_label(bars, [f"{fixed(value, 1)} %" for value in values], padding=3)
        axes.invert_yaxis()
        axes.tick_params(axis="y", length=0, labelcolor=INK)
        axes.set_xlim(0, 1.13 * values[0])
        axes.set_xlabel(f"{label(_('Share of the variance'))} in %, {report.step_names[step]}")

    return svg(paint, 0.55 + 0.17 * len(names), text_as_paths)
