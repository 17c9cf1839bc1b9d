"""A testing machine's errors between the limits of the class that it reached."""

from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from budgets.plotting import INK, force_axis, label, points, svg, zero_line
from forcemath.iso7500.classes import LIMITS
from laboratory.wording import shown
from procedures.classification import class_name, judged_class
from procedures.iso7500.report import Iso7500Report


def draw(report: Iso7500Report, _name: str, _step: int, text_as_paths: bool) -> str:
    forces, errors, expanded = (report.column(key) for key in ("force", "error_pct", "expanded_pct"))
    judged = judged_class(report)
    limit, text = LIMITS[judged["name"]]["error"], label(class_name(judged["name"]))
    if not judged["lowest_force"]:
        text += f" ({label(_('Not met'))})"
    reach = 1.15 * max(limit, *(abs(error) + each for error, each in zip(errors, expanded, strict=True)))

    def paint(axes: Axes) -> None:
        zero_line(axes)
        points(axes, forces, errors, expanded, label="q ± W")
        ends = [judged["lowest_force"] or forces[0], forces[-1]]
        axes.plot(ends, [limit] * 2, "--", color=INK, linewidth=0.8, label=f"{text}: ±{shown(limit)} %")
        axes.plot(ends, [-limit] * 2, "--", color=INK, linewidth=0.8)
        axes.set_ylim(-reach, reach)
        axes.set_ylabel("q in %")
        force_axis(axes, forces[-1], report.force_unit)

    return svg(paint, 2.8, text_as_paths)
