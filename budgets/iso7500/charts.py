"""A testing machine's errors between the limits of its classes."""

from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from budgets.iso7500.report import Iso7500Report
from budgets.plotting import INK, force_axis, label, points, svg, zero_line
from forcemath.iso7500.classes import LIMITS
from laboratory.wording import shown


def draw(report: Iso7500Report, _name: str, _step: int, text_as_paths: bool) -> str:
    forces, errors, expanded = (report.column(key) for key in ("force", "error_pct", "expanded_pct"))
    reach = 1.15 * max(0.5, *(abs(error) + each for error, each in zip(errors, expanded, strict=True)))

    def paint(axes: Axes) -> None:
        zero_line(axes)
        points(axes, forces, errors, expanded, label="q ± W")
        for (name, limits), dashes in zip(LIMITS.items(), (":", "--", "-.", "-"), strict=True):
            if limits["error"] <= reach:
                text = f"{label(_('Class'))} {shown(name)}"
                axes.axhline(limits["error"], color=INK, linewidth=0.7, linestyle=dashes, label=text)
                axes.axhline(-limits["error"], color=INK, linewidth=0.7, linestyle=dashes)
        axes.set_ylim(-reach, reach)
        axes.set_ylabel("q in %")
        force_axis(axes, forces[-1], report.force_unit)

    return svg(paint, 2.8, text_as_paths)
