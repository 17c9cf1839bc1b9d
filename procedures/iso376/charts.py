"""The uncertainty against force, as in EURAMET cg-4, Annex A."""

import numpy as np
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from budgets.plotting import ACCENT, INK, force_axis, label, svg
from forcemath.calibration_curve import UncertaintyLine
from forcemath.iso376.earlier import uncertainty_line
from procedures.iso376.report import Iso376Report


def draw(report: Iso376Report, _name: str, _step: int, text_as_paths: bool) -> str:
    line, steps = UncertaintyLine.model_validate(uncertainty_line(report.result)), report.column("force")
    forces = np.union1d(np.linspace(steps[0], steps[-1], 200), steps)

    def paint(axes: Axes) -> None:
        own, stated = report.column("calculated_expanded"), [line.expanded(force) for force in forces]
        axes.plot(forces, stated, color=INK, linewidth=1, label=label(_("Stated uncertainty")))
        axes.plot(steps, own, "o", color=ACCENT, markersize=4, label=label(_("Each step by itself")))
        axes.set_ylim(0, 1.12 * max(*own, *stated))
        axes.set_ylabel(f"U in {report.force_unit}")
        force_axis(axes, steps[-1], report.force_unit)

    return svg(paint, 2.6, text_as_paths)
